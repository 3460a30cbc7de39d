# The target zeroset_cargo, which leaves `cargo_archive` and `cargo_command`. The archive needs `system_libraries`.

if(MSVC)
  message(FATAL_ERROR "MSVC cannot build zeroset's GMP. Build and install zeroset with MinGW, and use the result from "
    "MSVC with find_package(zeroset). See ${PROJECT_SOURCE_DIR}/docs/installing.md")
endif()
find_program(ZEROSET_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH)
find_program(ZEROSET_M4 m4 NO_CMAKE_FIND_ROOT_PATH)
if(NOT ZEROSET_CARGO OR NOT (ZEROSET_M4 OR ZEROSET_SYSTEM_GMP))
  message(FATAL_ERROR "zeroset needs cargo and m4; `sh ${PROJECT_SOURCE_DIR}/scripts/setup` installs what is missing")
endif()

# Make's own flags would reach the build of GMP.
set(environment --unset=MAKEFLAGS --unset=MFLAGS)
set(arguments --locked --profile ${ZEROSET_CARGO_PROFILE} --target-dir "${ZEROSET_CARGO_DIR}" ${ZEROSET_CARGO_FLAGS})
if(NOT ZEROSET_CLI)
  list(APPEND arguments --lib --no-default-features)
endif()

if(WIN32)
  set(system_libraries kernel32 ntdll userenv ws2_32 dbghelp)
elseif(APPLE)
  set(system_libraries m)
else()
  set(system_libraries pthread dl m)
endif()

if(ZEROSET_SYSTEM_GMP)
  # These are the least versions that the crate gmp-mpfr-sys accepts. It would say so only after a long build.
  include(CheckCSourceCompiles)
  check_c_source_compiles([[
    #include <mpc.h>
    #if __GNU_MP_RELEASE < 60300 || MPFR_VERSION < MPFR_VERSION_NUM(4, 2, 0) || MPC_VERSION < MPC_VERSION_NUM(1, 4, 0)
    #error too old
    #endif
    int main(void) { return 0; }]] ZEROSET_HAS_SYSTEM_GMP)
  if(NOT ZEROSET_HAS_SYSTEM_GMP)
    unset(ZEROSET_HAS_SYSTEM_GMP CACHE)
    message(FATAL_ERROR "ZEROSET_SYSTEM_GMP needs the headers of GMP 6.3, MPFR 4.2 and MPC 1.4 or later. "
      "Turn it off to build the bundled ones")
  endif()
  list(APPEND arguments --features system-gmp)
  list(PREPEND system_libraries mpc mpfr gmp)
endif()

set(rust_target "${ZEROSET_RUST_TARGET}")
if(WIN32 AND NOT rust_target)
  # Rust's default on Windows is MSVC.
  set(rust_target x86_64-pc-windows-gnu)
endif()
if(rust_target)
  list(APPEND arguments --target ${rust_target})
endif()
if(CMAKE_CROSSCOMPILING)
  if(NOT rust_target)
    message(FATAL_ERROR "A cross build of zeroset needs ZEROSET_RUST_TARGET, such as aarch64-unknown-linux-gnu")
  endif()
  string(MAKE_C_IDENTIFIER "CARGO_TARGET_${rust_target}_LINKER" linker)
  string(TOUPPER ${linker} linker)
  list(APPEND environment "CC=${CMAKE_C_COMPILER}" "${linker}=${CMAKE_C_COMPILER}")
  list(APPEND arguments --features cross)
endif()

string(REGEX REPLACE "^dev$" debug folder "${ZEROSET_CARGO_PROFILE}")
cmake_path(APPEND ZEROSET_CARGO_DIR ${rust_target} ${folder} OUTPUT_VARIABLE folder)
set(cargo_archive "${folder}/libzeroset.a")
set(cargo_command "${folder}/zeroset${CMAKE_EXECUTABLE_SUFFIX}")

# The step runs on every build, since cargo knows best what is out of date. It runs in the source folder, where cargo
# finds .cargo/config.toml.
add_custom_target(zeroset_cargo
  COMMAND ${CMAKE_COMMAND} -E env ${environment} ${ZEROSET_CARGO} build ${arguments}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)
