//! The committed C header against the source, and against the baseline of what has been released.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

fn generated() -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let mut header = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(root.join("src/ffi/mod.rs"))
        .generate()
        .unwrap()
        .write(&mut header);
    String::from_utf8(header).unwrap()
}

/// Each constant, type and function on one line, without comments.
fn declarations(header: &str) -> BTreeSet<String> {
    let lines = header.lines().map(str::trim).filter(|line| !line.starts_with("//") && !line.contains("extern \"C\""));
    let (directives, code): (Vec<&str>, Vec<&str>) = lines.partition(|line| line.starts_with('#'));
    let code = code.join(" ");
    let statements =
        code.split(';').map(|statement| statement.trim().to_owned()).filter(|statement| !statement.is_empty());
    directives.into_iter().filter(|line| line.starts_with("#define ZS_")).map(String::from).chain(statements).collect()
}

/// `make header` sets `ZEROSET_UPDATE`, which rewrites the header and adds what is new to the baseline.
#[test]
fn the_header_is_current_and_only_adds_to_the_baseline() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (header, baseline, current) =
        (root.join("include/zeroset.h"), root.join("tests/abi-baseline.txt"), generated());
    let released: BTreeSet<String> = fs::read_to_string(&baseline).unwrap().lines().map(String::from).collect();
    let declared = declarations(&current);
    let lost: Vec<_> = released.difference(&declared).collect();
    assert!(lost.is_empty(), "the ABI may only grow, but these changed or went: {lost:#?}");
    if std::env::var_os("ZEROSET_UPDATE").is_some() {
        fs::write(&header, &current).unwrap();
        fs::write(&baseline, declared.iter().flat_map(|line| [line, "\n"]).collect::<String>()).unwrap();
    } else {
        assert!(fs::read_to_string(header).unwrap() == current, "include/zeroset.h is stale; run `make header`");
        assert!(released == declared, "the baseline lacks new declarations; run `make header`");
    }
}
