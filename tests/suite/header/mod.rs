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

/// `make header` sets `ZEROSET_UPDATE`, which rewrites the header. `make baseline` sets `ZEROSET_RELEASE` too, which
/// records the new declarations as released.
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
    }
    if std::env::var_os("ZEROSET_RELEASE").is_some() {
        fs::write(&baseline_file, baseline.to_string()).unwrap();
    }
    let lost: Vec<_> = baseline.declarations().filter(|line| !declared.contains(line)).collect();
    assert!(lost.is_empty(), "the ABI may only grow, but these changed or went: {lost:#?}");
    assert!(fs::read_to_string(header_file).unwrap() == header, "include/zeroset.h is stale; run `make header`");
}

/// What a function's comment lacks, given the names of all declarations. The layout adds its release.
fn faults(function: &Declaration, names: &[&str]) -> Vec<String> {
    let (comment, code) = (function.comment.join(" "), function.on_one_line());
    let mut faults = Vec::new();
    if comment.is_empty() || comment.starts_with("Statuses:") {
        faults.push("a description".to_owned());
    }
    let statuses = comment.split_once("Statuses:").map(|(_, list)| list.trim_end_matches('.'));
    if code.starts_with("zs_status ") != statuses.is_some_and(|list| list.contains("ZS_INVALID")) {
        faults.push("a line `Statuses: ZS_INVALID, ...` exactly if it returns a status".to_owned());
    }
    let listed = statuses.into_iter().flat_map(|list| list.split(',')).map(|status| status.trim().to_owned());
    let frees = function.owned_outputs().into_iter().map(|(_, free)| free);
    faults.extend(
        listed.chain(frees).filter(|name| !names.contains(&&name[..])).map(|name| format!("`{name}` to exist")),
    );
    let (result, parameters) = code.split_once('(').unwrap();
    let lends = |parameter: &str| parameter.starts_with("const") && parameter.contains(" **");
    if (result.contains('*') || parameters.split(", ").any(lends)) && !comment.contains("Ownership:") {
        faults.push("a line `Ownership: ...` for the pointer that it gives out".to_owned());
    }
    faults
}

#[test]
fn each_function_says_what_it_does_who_owns_its_results_and_how_it_fails() {
    let declarations = declarations(root());
    let names: Vec<&str> = declarations.iter().map(Declaration::name).collect();
    let mut report = Vec::new();
    for function in declarations.iter().filter(|item| item.is_function()) {
        report.extend(faults(function, &names).iter().map(|fault| format!("{} needs {fault}", function.name())));
    }
    assert!(report.is_empty(), "{report:#?}");
}

#[test]
fn no_declaration_has_a_type_whose_size_differs_between_platforms() {
    for declaration in declarations(root()) {
        let is_unportable = |word: &str| ["long", "wchar_t", "FILE", "enum"].contains(&word);
        assert!(!declaration.code.split([' ', '(']).any(is_unportable), "{}", declaration.code);
    }
}
