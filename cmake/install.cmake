# The headers, both libraries, the command, a relocatable CMake package, a pkg-config file, and an archive of them all.

include(CMakePackageConfigHelpers)
set(package "${CMAKE_INSTALL_LIBDIR}/cmake/zeroset")

install(TARGETS zeroset zeroset_static EXPORT zeroset)
install(DIRECTORY include/ TYPE INCLUDE)
install(FILES README.md LICENSE-MIT LICENSE-APACHE DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/zeroset")
if(ZEROSET_CLI)
  add_custom_target(zeroset_command ALL)
  add_dependencies(zeroset_command zeroset_object)
  install(PROGRAMS "${ZEROSET_CARGO_DIR}/release/zeroset" TYPE BIN)
endif()

install(EXPORT zeroset NAMESPACE zeroset:: FILE zeroset-config.cmake DESTINATION "${package}")
write_basic_package_version_file("${PROJECT_BINARY_DIR}/zeroset-config-version.cmake" COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/zeroset-config-version.cmake" DESTINATION "${package}")

file(RELATIVE_PATH to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " -l" private_libraries)
configure_file(cmake/zeroset.pc.in zeroset.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/zeroset.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(is_top_level)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_FILE_NAME "zeroset-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
  include(CPack)
endif()
