find_package(Python3 REQUIRED COMPONENTS Interpreter)
set(root "${PROJECT_SOURCE_DIR}")
set(here "${CMAKE_CURRENT_SOURCE_DIR}")

function(program name source)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE ${ARGN} pthread m)
  target_include_directories(${name} PRIVATE .)
  target_compile_features(${name} PRIVATE cxx_std_17)
  target_compile_options(${name} PRIVATE -Wall -Wextra -Werror)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

# These tests run on every platform.

file(GLOB fixtures CONFIGURE_DEPENDS fixtures/*.py)
add_custom_command(OUTPUT arguments.c
  COMMAND Python3::Interpreter "${here}/arguments.py" "${root}/include/zeroset.h" arguments.c
  DEPENDS arguments.py ${fixtures} "${root}/include/zeroset.h")
program(arguments "${CMAKE_CURRENT_BINARY_DIR}/arguments.c" zeroset::zeroset)
program(host host.c zeroset::zeroset)
set_tests_properties(host PROPERTIES FAIL_REGULAR_EXPRESSION ".")

file(GLOB sources CONFIGURE_DEPENDS programs/*.c programs/*.cpp)
foreach(source ${sources})
  get_filename_component(name "${source}" NAME_WE)
  program(${name} "${source}" zeroset::zeroset)
  list(APPEND programs ${name})
endforeach()

if(CMAKE_CROSSCOMPILING)
  # An emulator is too slow for the bound on the delay, which the argument turns off.
  add_executable(stopping stopping.c)
  target_link_libraries(stopping PRIVATE zeroset::zeroset pthread m)
  add_test(NAME stopping COMMAND stopping brief)
  return()
endif()

# The rest needs the tools and libraries that `scripts/setup test` installs.

program(stopping stopping.c zeroset::zeroset)
set_tests_properties(stopping PROPERTIES RUN_SERIAL TRUE)
program(gmp_shared gmp.c zeroset::zeroset gmp)
program(gmp_static gmp.c zeroset::static gmp)
program(gmp_classes gmp_classes.cpp zeroset::zeroset gmp)

program(occt_conversions occt/conversions.cpp zeroset::zeroset occt)
program(occt_intersections occt/intersections.cpp zeroset::zeroset occt)
add_executable(occt_step occt/step.cpp)
target_link_libraries(occt_step PRIVATE zeroset::zeroset occt)
target_include_directories(occt_step PRIVATE .)
target_compile_features(occt_step PRIVATE cxx_std_17)
add_test(NAME occt_step COMMAND occt_step $<TARGET_FILE:step_edges>)

foreach(name arguments host stopping gmp_shared ${programs} demo_example)
  add_test(NAME valgrind_${name} COMMAND valgrind --quiet --error-exitcode=1 --leak-check=full --fair-sched=yes
    "--suppressions=${here}/valgrind.supp" $<TARGET_FILE:${name}> brief)
endforeach()

add_test(NAME boundary_evaluation COMMAND Python3::Interpreter "${here}/vertices.py" $<TARGET_FILE:boundary_evaluation>)
add_test(NAME mpi_batch COMMAND Python3::Interpreter "${here}/mpi.py" $<TARGET_FILE:mpi_batch> "${cargo_command}")
add_test(NAME headers COMMAND sh "${here}/headers" "${root}")
add_test(NAME macros COMMAND Python3::Interpreter "${here}/macros.py" "${root}")
add_test(NAME processors COMMAND sh "${here}/processors" "${root}")
add_test(NAME samples COMMAND Python3::Interpreter "${here}/samples.py" "${root}" "${PROJECT_BINARY_DIR}")
add_test(NAME install COMMAND sh "${root}/tests/consumer/installed" "${PROJECT_BINARY_DIR}")
