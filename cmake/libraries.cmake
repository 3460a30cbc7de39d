# The targets zeroset::zeroset (shared) and, except on Windows, zeroset::static. `libraries` lists them.

set(header "${PROJECT_SOURCE_DIR}/include/zeroset.h")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${header}")
file(READ "${header}" declarations)
string(REGEX MATCHALL "\n[a-z][a-z0-9_ *]*[ *]zs_[a-z0-9_]+\\(" exports "${declarations}")
list(TRANSFORM exports REPLACE "^.*[ *](zs_[a-z0-9_]+)\\($" "\\1")
list(JOIN exports "\n" exports)

if(WIN32)
  # A DLL exports only what its .def file lists. The symbols of an archive cannot be hidden here, so there is none.
  set(export_list "${PROJECT_BINARY_DIR}/zeroset.def")
  file(CONFIGURE OUTPUT "${export_list}" CONTENT "LIBRARY zeroset.dll\nEXPORTS\n${exports}\n")
  set(object "${PROJECT_BINARY_DIR}/zeroset-rust.a")
  set(prepare ${CMAKE_COMMAND} -E copy_if_different "${cargo_archive}" "${object}")
  set(libraries zeroset)
else()
  set(export_list "${PROJECT_BINARY_DIR}/exports.txt")
  file(CONFIGURE OUTPUT "${export_list}" CONTENT "${exports}\n")
  set(object "${PROJECT_BINARY_DIR}/zeroset.o")
  set(prepare sh "${PROJECT_SOURCE_DIR}/cmake/hide-symbols" "${cargo_archive}" "${export_list}" "${object}" "${CMAKE_NM}")
  if(APPLE)
    list(APPEND prepare mach-o "${CMAKE_C_COMPILER}")
  else()
    list(APPEND prepare elf "${CMAKE_LINKER}" "${CMAKE_OBJCOPY}")
  endif()
  set(libraries zeroset zeroset_static)
endif()

# The step rewrites its file only after a change, so that nothing is linked again without need.
add_custom_target(zeroset_object COMMAND ${prepare} BYPRODUCTS "${object}" VERBATIM)
add_dependencies(zeroset_object zeroset_cargo)
set_source_files_properties("${object}" PROPERTIES EXTERNAL_OBJECT TRUE GENERATED TRUE)

add_library(zeroset SHARED)
add_library(zeroset::zeroset ALIAS zeroset)
if(WIN32)
  # The linker takes from the archive what the .def file asks for. CMake would not link without an object of its own.
  file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/empty.c" CONTENT "typedef int zeroset_has_no_c_source;\n")
  target_sources(zeroset PRIVATE "${PROJECT_BINARY_DIR}/empty.c" "${export_list}")
  target_link_libraries(zeroset PRIVATE "${object}")
  # Both MSVC and MinGW find an import library named zeroset.lib. The DLL needs none of MinGW's own DLLs.
  set_target_properties(zeroset PROPERTIES PREFIX "" IMPORT_PREFIX "" IMPORT_SUFFIX .lib)
  target_link_options(zeroset PRIVATE -static "LINKER:--gc-sections")
else()
  add_library(zeroset_static STATIC "${object}")
  add_library(zeroset::static ALIAS zeroset_static)
  set_target_properties(zeroset_static PROPERTIES EXPORT_NAME static)
  target_sources(zeroset PRIVATE "${object}")
  set_target_properties(zeroset PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1)
  if(APPLE)
    # The install name is @rpath/libzeroset.1.dylib. This loader never unloads a library with thread-local variables.
    set_target_properties(zeroset PROPERTIES MACOSX_RPATH TRUE)
    target_link_options(zeroset PRIVATE "LINKER:-dead_strip")
  else()
    # A thread that has called the library keeps destructors in it, so it must stay loaded.
    target_link_options(zeroset PRIVATE "LINKER:-z,nodelete,-z,defs,--gc-sections")
  endif()
endif()

foreach(library ${libraries})
  add_dependencies(${library} zeroset_object)
  set_target_properties(${library} PROPERTIES LINKER_LANGUAGE C OUTPUT_NAME zeroset)
  target_include_directories(${library} INTERFACE
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  target_link_libraries(${library} PRIVATE ${system_libraries})
endforeach()
