# The targets zeroset::zeroset (shared) and zeroset::static.

if(NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  message(FATAL_ERROR "zeroset's CMake build hides symbols with ELF tools; on this platform use `cargo build --release`")
endif()
find_program(ZEROSET_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin")
find_program(ZEROSET_M4 m4)
if(NOT ZEROSET_CARGO OR NOT ZEROSET_M4)
  message(FATAL_ERROR "zeroset needs cargo and m4; `sh ${PROJECT_SOURCE_DIR}/scripts/setup` installs what is missing")
endif()

set(archive "${ZEROSET_CARGO_DIR}/release/libzeroset.a")
set(object "${PROJECT_BINARY_DIR}/zeroset.o")
if(NOT ZEROSET_CLI)
  set(features --lib --no-default-features)
endif()

# The step runs on every build, since cargo knows best what is out of date. It rewrites the object only after a change.
# Make's own flags would reach the build of GMP.
add_custom_target(zeroset_object
  COMMAND ${CMAKE_COMMAND} -E env --unset=MAKEFLAGS --unset=MFLAGS
    ${ZEROSET_CARGO} build --release --locked --target-dir "${ZEROSET_CARGO_DIR}" ${features}
  COMMAND sh "${PROJECT_SOURCE_DIR}/cmake/hide-symbols" "${archive}" "${object}" "${CMAKE_LINKER}" "${CMAKE_NM}" "${CMAKE_OBJCOPY}"
  BYPRODUCTS "${object}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)
set_source_files_properties("${object}" PROPERTIES EXTERNAL_OBJECT TRUE GENERATED TRUE)

set(system_libraries pthread dl m)
add_library(zeroset SHARED "${object}")
add_library(zeroset_static STATIC "${object}")
foreach(library zeroset zeroset_static)
  add_dependencies(${library} zeroset_object)
  set_target_properties(${library} PROPERTIES LINKER_LANGUAGE C OUTPUT_NAME zeroset)
  target_include_directories(${library} INTERFACE
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  target_link_libraries(${library} PRIVATE ${system_libraries})
endforeach()
set_target_properties(zeroset PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1)
set_target_properties(zeroset_static PROPERTIES EXPORT_NAME static)
# A thread that has called the library keeps destructors in it, so it must stay loaded.
target_link_options(zeroset PRIVATE "LINKER:-z,nodelete,-z,defs,--gc-sections")
add_library(zeroset::zeroset ALIAS zeroset)
add_library(zeroset::static ALIAS zeroset_static)
