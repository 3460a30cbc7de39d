# Builds the Rust library with cargo, hides every symbol but zs_*, and links both libraries from the result.
cmake_minimum_required(VERSION 3.20)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(zeroset VERSION ${version} DESCRIPTION "Exact real roots of polynomial systems" LANGUAGES C)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" is_top_level)
option(ZEROSET_CLI "Build and install the zeroset command" ${is_top_level})
option(ZEROSET_INSTALL "Add zeroset's files to the install rules" ON)
option(ZEROSET_TESTS "Build the examples and the C and C++ tests" OFF)
set(ZEROSET_CARGO_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")

include(GNUInstallDirs)
include(cmake/libraries.cmake)
if(ZEROSET_INSTALL)
  include(cmake/install.cmake)
endif()
if(ZEROSET_TESTS)
  enable_language(CXX)
  enable_testing()
  add_subdirectory(c_examples)
  add_subdirectory(tests/c)
endif()
