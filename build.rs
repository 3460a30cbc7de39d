//! Gives the shared library its soname.

use std::env;

const SONAME: &str = "libzeroset.so.1";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The test that compiles a C program tells the `cc` crate what it is for.
    println!("cargo::rustc-env=ZEROSET_TARGET={}", env::var("TARGET").expect("cargo names the target"));
    // Cargo would pass the name on to the shared libraries of crates that depend on this one.
    if option_env!("CARGO_PRIMARY_PACKAGE").is_none() || env::var("CARGO_CFG_TARGET_OS").as_deref() != Ok("linux") {
        return;
    }
    // A thread that has called the library keeps destructors in it, so it must stay loaded.
    println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,{SONAME},-z,nodelete");
    // Programs linked against the file in cargo's output directory look for the soname beside it. `cargo test` leaves
    // the file only in `deps`.
    #[cfg(unix)]
    if let Some(directory) =
        env::var_os("OUT_DIR").map(std::path::PathBuf::from).as_deref().and_then(|out| out.ancestors().nth(3))
    {
        for directory in [directory, &directory.join("deps")] {
            let _already_there = std::os::unix::fs::symlink("libzeroset.so", directory.join(SONAME));
        }
    }
}
