# A project that uses zeroset in one of three ways: installed, as a subdirectory, or fetched with git.
cmake_minimum_required(VERSION 3.20)
project(consumer CXX)
set(CMAKE_CXX_STANDARD 17)

if(SOURCE)
  add_subdirectory("${SOURCE}" zeroset)
elseif(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(zeroset GIT_REPOSITORY "${REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(zeroset)
else()
  find_package(zeroset 1 REQUIRED)
endif()

add_executable(shared main.cpp)
add_executable(static main.cpp)
target_link_libraries(shared PRIVATE zeroset::zeroset)
target_link_libraries(static PRIVATE zeroset::static)
