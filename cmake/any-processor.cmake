# Fails if the GMP in `library` runs only on newer x86-64 processors. gmp.site prevents that, but the bundled GMP can
# come from a cache that another project has filled.
# usage: cmake -D library=FILE -D objdump=PROGRAM -P any-processor.cmake

# This function counts the leading zeros of its divisor. Another objdump than GNU's prints nothing here.
execute_process(COMMAND "${objdump}" --disassemble=__gmpn_tdiv_qr "${library}" OUTPUT_VARIABLE code ERROR_QUIET)
if(code MATCHES "\tlzcnt")
  message(FATAL_ERROR "The GMP in ${library} uses lzcnt, and would compute wrongly on an older processor. Either it "
    "came from a cache that another project filled, or CFLAGS names a processor. Remove the folder gmp-mpfr-sys in "
    "your cache (~/.cache on Linux) and cargo's build folder, and build again")
endif()
