//! C programs against the library that cargo has just built. CMake runs the other C and C++ tests.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;

/// Compiles a program with the `cc` crate's choice of compiler, runs it, and gives what it printed.
fn output_of(source: &str) -> String {
    let (root, scratch) = (Path::new(env!("CARGO_MANIFEST_DIR")), Path::new(env!("CARGO_TARGET_TMPDIR")));
    let test_program = std::env::current_exe().unwrap();
    let libraries = test_program.parent().unwrap();
    let program = scratch.join(Path::new(source).file_stem().unwrap());
    let target = env!("ZEROSET_TARGET");
    let compiler = cc::Build::new()
        .target(target)
        .host(target)
        .opt_level(0)
        .debug(false)
        .cargo_metadata(false)
        .emit_rerun_if_env_changed(false)
        .std("c99")
        .warnings_into_errors(true)
        .includes([root.join("include"), root.join("tests/c")])
        .get_compiler();
    let mut compile = compiler.to_command();
    compile.arg(root.join(source)).arg("-L").arg(libraries).args(["-lzeroset", "-lpthread", "-o"]).arg(&program);
    // Cargo puts the directory of the libraries on the loader's path, but a test program can be run without it.
    let compiled = compile.arg(format!("-Wl,-rpath,{}", libraries.display())).output().unwrap();
    assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stderr));
    let ran = Command::new(program).env_remove("LD_LIBRARY_PATH").output().unwrap();
    let printed = String::from_utf8(ran.stdout).unwrap();
    assert!(ran.status.success(), "{source} ended with {}: {printed}", ran.status);
    printed
}

#[test]
fn the_c_demo_finds_a_double_root() {
    assert!(output_of("c_examples/demo.c").contains("multiplicity 2"));
}

#[test]
fn a_forked_child_solves_and_exits() {
    assert_eq!(output_of("tests/c/fork.c"), "");
}
