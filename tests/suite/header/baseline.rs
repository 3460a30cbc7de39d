//! The record of every declaration and the release that brought it.

use std::collections::BTreeMap;
use std::fmt;

/// The release that the source is on its way to, or is.
const CURRENT: &str = concat!(env!("CARGO_PKG_VERSION_MAJOR"), ".", env!("CARGO_PKG_VERSION_MINOR"));
const FIRST: &str = "1.0";
/// Starts a line that names the release of the declarations below it.
const HEADING: &str = "// Since ";

/// The release of each declaration.
pub struct Baseline(BTreeMap<String, String>);

impl Baseline {
    pub fn parse(text: &str) -> Self {
        let (mut release, mut releases) = (FIRST, BTreeMap::new());
        for line in text.lines() {
            match line.strip_prefix(HEADING) {
                Some(next) => release = next,
                None => drop(releases.insert(line.to_owned(), release.to_owned())),
            }
        }
        Self(releases)
    }

    pub fn declarations(&self) -> impl Iterator<Item = &String> {
        self.0.keys()
    }

    pub fn release_of(&self, declaration: &str) -> &str {
        &self.0[declaration]
    }

    /// Records a declaration under the current release, unless it is known.
    pub fn add(&mut self, declaration: String) {
        self.0.entry(declaration).or_insert_with(|| CURRENT.into());
    }
}

impl fmt::Display for Baseline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut by_release: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for (declaration, release) in &self.0 {
            by_release.entry(release).or_default().push(declaration);
        }
        by_release.iter().try_for_each(|(release, lines)| writeln!(f, "{HEADING}{release}\n{}", lines.join("\n")))
    }
}
