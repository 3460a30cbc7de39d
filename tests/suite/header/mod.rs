//! The committed C header against the source, and against the baseline of what has been released.

mod baseline;
mod layout;

use std::fs;
use std::path::Path;

use self::baseline::Baseline;
use self::layout::{Declaration, declarations};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// `make header` sets `ZEROSET_UPDATE`, which rewrites the header and adds what is new to the baseline.
#[test]
fn the_header_is_current_and_only_adds_to_the_baseline() {
    let (header_file, baseline_file) = (root().join("include/zeroset.h"), root().join("tests/abi-baseline.txt"));
    let declarations = declarations(root());
    let declared: Vec<String> = declarations.iter().map(Declaration::on_one_line).collect();
    let mut baseline = Baseline::parse(&fs::read_to_string(&baseline_file).unwrap());
    declared.iter().for_each(|line| baseline.add(line.clone()));
    let header = layout::header(root(), &declarations, &baseline);
    if std::env::var_os("ZEROSET_UPDATE").is_some() {
        fs::write(&header_file, &header).unwrap();
        fs::write(&baseline_file, baseline.to_string()).unwrap();
    }
    let lost: Vec<_> = baseline.declarations().filter(|line| !declared.contains(line)).collect();
    assert!(lost.is_empty(), "the ABI may only grow, but these changed or went: {lost:#?}");
    assert!(fs::read_to_string(header_file).unwrap() == header, "include/zeroset.h is stale; run `make header`");
    let recorded = fs::read_to_string(baseline_file).unwrap();
    assert!(recorded == baseline.to_string(), "the baseline lacks new declarations; run `make header`");
}
