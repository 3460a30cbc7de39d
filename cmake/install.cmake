# The headers, the libraries, the command, the manual, a relocatable CMake package, pkg-config files, and an archive of
# them all.

include(CMakePackageConfigHelpers)
set(package "${CMAKE_INSTALL_LIBDIR}/cmake/zeroset")
set(manual "${CMAKE_INSTALL_DATAROOTDIR}/doc/zeroset")

# What is installed may be copied to another machine.
if(CMAKE_OBJDUMP AND NOT ZEROSET_SYSTEM_GMP)
  install(CODE "set(library [[$<TARGET_FILE:zeroset>]])
    set(objdump [[${CMAKE_OBJDUMP}]])
    include([[${CMAKE_CURRENT_LIST_DIR}/any-processor.cmake]])")
endif()

install(TARGETS ${libraries} EXPORT zeroset)
install(DIRECTORY include/ TYPE INCLUDE)
install(FILES README.md LICENSE-MIT LICENSE-APACHE DESTINATION "${manual}")
install(DIRECTORY docs c_examples DESTINATION "${manual}" PATTERN CMakeLists.txt EXCLUDE)
if(WIN32)
  install(FILES "${export_list}" TYPE LIB)
endif()
if(ZEROSET_CLI)
  add_custom_target(zeroset_command ALL)
  add_dependencies(zeroset_command zeroset_cargo)
  install(PROGRAMS "${cargo_command}" TYPE BIN)
endif()

install(EXPORT zeroset NAMESPACE zeroset:: FILE zeroset-config.cmake DESTINATION "${package}")
write_basic_package_version_file("${PROJECT_BINARY_DIR}/zeroset-config-version.cmake" COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/zeroset-config-version.cmake" DESTINATION "${package}")

file(RELATIVE_PATH to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " -l" private_libraries)
foreach(name zeroset zeroset-link)
  configure_file(cmake/${name}.pc.in ${name}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/${name}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endforeach()
if(TARGET zeroset_static)
  # zeroset.pc.in says what this folder is for.
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/archive-only")
  file(CREATE_LINK ../libzeroset.a "${PROJECT_BINARY_DIR}/archive-only/libzeroset.a" SYMBOLIC)
  install(DIRECTORY "${PROJECT_BINARY_DIR}/archive-only/" DESTINATION "${CMAKE_INSTALL_LIBDIR}/zeroset")
endif()

if(is_top_level)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_FILE_NAME "zeroset-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
  include(CPack)
endif()
