find_package(Python3 REQUIRED COMPONENTS Interpreter)
set(root "${PROJECT_SOURCE_DIR}")
set(command "${ZEROSET_CARGO_DIR}/release/zeroset")
set(valgrind valgrind --quiet --error-exitcode=1 --leak-check=full --fair-sched=yes
  "--suppressions=${CMAKE_CURRENT_SOURCE_DIR}/valgrind.supp")

file(GLOB fixtures CONFIGURE_DEPENDS fixtures/*.py)
add_custom_command(OUTPUT arguments.c
  COMMAND Python3::Interpreter "${CMAKE_CURRENT_SOURCE_DIR}/arguments.py" "${root}/include/zeroset.h" arguments.c
  DEPENDS arguments.py ${fixtures} "${root}/include/zeroset.h")

function(program name source library)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${library} ${ARGN} pthread m)
  target_include_directories(${name} PRIVATE .)
  target_compile_options(${name} PRIVATE -Wall -Wextra -Werror)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

program(arguments "${CMAKE_CURRENT_BINARY_DIR}/arguments.c" zeroset::zeroset)
program(host host.c zeroset::zeroset)
program(stopping stopping.c zeroset::zeroset)
program(gmp_shared gmp.c zeroset::zeroset gmp)
program(gmp_static gmp.c zeroset::static gmp)
file(GLOB sources CONFIGURE_DEPENDS programs/*.c programs/*.cpp)
foreach(source ${sources})
  get_filename_component(name "${source}" NAME_WE)
  program(${name} "${source}" zeroset::zeroset gmp)
  target_compile_features(${name} PRIVATE cxx_std_17)
  list(APPEND programs ${name})
endforeach()
set_tests_properties(host PROPERTIES FAIL_REGULAR_EXPRESSION ".")
set_tests_properties(stopping PROPERTIES RUN_SERIAL TRUE)

foreach(name arguments host gmp_shared ${programs} demo_example)
  add_test(NAME valgrind_${name} COMMAND ${valgrind} $<TARGET_FILE:${name}> brief)
endforeach()
add_test(NAME valgrind_stopping COMMAND ${valgrind} $<TARGET_FILE:stopping> brief)

add_test(NAME boundary_evaluation COMMAND Python3::Interpreter "${CMAKE_CURRENT_SOURCE_DIR}/vertices.py" $<TARGET_FILE:boundary_evaluation>)
add_test(NAME mpi_batch COMMAND Python3::Interpreter "${CMAKE_CURRENT_SOURCE_DIR}/mpi.py" $<TARGET_FILE:mpi_batch> "${command}")
add_test(NAME headers COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/headers" "${root}")
add_test(NAME samples COMMAND Python3::Interpreter "${CMAKE_CURRENT_SOURCE_DIR}/samples.py" "${root}" "${PROJECT_BINARY_DIR}")
add_test(NAME install COMMAND sh "${root}/tests/consumer/installed" "${PROJECT_BINARY_DIR}")
