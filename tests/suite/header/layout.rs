//! Lays cbindgen's declarations out as a manual.
//!
//! Each file of `src/ffi` becomes a section, headed by the file's own comment, with its declarations in the order of
//! the source. A function's comment gains the lines that can be worked out: who frees its outputs, and its release.

use std::fs;
use std::path::{Path, PathBuf};

use super::baseline::Baseline;

/// The files or folders of `src/ffi`, in reading order.
const SECTIONS: &[&str] = &[
    "status",
    "handles",
    "context",
    "rational",
    "poly",
    "poly_ops",
    "domain",
    "options",
    "solve",
    "estimates",
    "point",
    "number",
    "coordinates",
    "contact",
    "object",
    "crossings",
    "distance",
    "graph",
    "surfaces",
    "bezier",
    "intersect",
    "arrays",
    "curve",
    "drawing",
    "rur",
    "complex",
    "eliminate",
];

const WIDTH: usize = 120;

/// A constant, a type or a function, with the comment above it.
#[derive(Clone)]
pub struct Declaration {
    pub comment: Vec<String>,
    pub code: String,
}

impl Declaration {
    /// The code with single spaces and no semicolon, as the baseline has it.
    pub fn on_one_line(&self) -> String {
        self.code.trim_end_matches(';').split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn is_function(&self) -> bool {
        !self.code.starts_with('#') && !self.code.starts_with("typedef")
    }

    fn is_handle(&self) -> bool {
        self.code.starts_with("typedef struct")
    }

    pub fn name(&self) -> &str {
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let before_parameters = if self.is_function() { self.code.split('(').next().unwrap() } else { &self.code };
        let mut words =
            before_parameters.split(|c| !is_in_name(c)).filter(|word| word.to_lowercase().starts_with("zs_"));
        let name = if self.is_function() { words.next_back() } else { words.next() };
        name.unwrap_or_else(|| panic!("`{}` lacks the prefix zs_", self.code))
    }

    /// The name of each output that is a new handle or string, with the function that frees it.
    pub fn owned_outputs(&self) -> Vec<(String, String)> {
        let line = self.on_one_line();
        let parameters = line.split(['(', ')']).nth(1).unwrap_or_default().split(", ");
        let outputs = parameters.filter_map(|parameter| parameter.split_once(" **"));
        let free = |kind: &str| format!("{}_free", if kind == "char" { "zs_string" } else { kind });
        outputs.filter(|(kind, _)| !kind.starts_with("const")).map(|(kind, name)| (name.into(), free(kind))).collect()
    }

    /// The comment, with its lines on ownership, statuses and the release last.
    fn completed_comment(&self, baseline: &Baseline) -> Vec<String> {
        let text = self.comment.join("\n");
        let (text, statuses) = text.split_once("Statuses:").map_or((&text[..], None), |(a, b)| (a, Some(b)));
        let (text, lent) = text.split_once("Ownership:").map_or((text, None), |(a, b)| (a, Some(b)));
        let mut lines: Vec<String> = text.trim_end().lines().map(String::from).collect();
        let frees: Vec<_> = self.owned_outputs().iter().map(|(name, free)| format!("`{name}` with {free}")).collect();
        let owned = (!frees.is_empty()).then(|| format!("the caller frees {}.", frees.join(", and ")));
        let ownership: Vec<&str> = owned.as_deref().into_iter().chain(lent).collect();
        lines.push(String::new());
        if !ownership.is_empty() {
            lines.extend(wrapped(&format!("Ownership: {}", ownership.join(" "))));
        }
        lines.extend(statuses.into_iter().flat_map(|statuses| wrapped(&format!("Statuses: {statuses}"))));
        lines.push(format!("Since: {}.", baseline.release_of(&self.on_one_line())));
        lines
    }

    fn printed(&self, baseline: &Baseline) -> String {
        let comment = if self.is_function() { self.completed_comment(baseline) } else { self.comment.clone() };
        format!("{}{}\n\n", commented(&comment), self.code)
    }
}

fn wrapped(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if "// ".len() + line.len() + 1 + word.len() <= WIDTH => *line += &format!(" {word}"),
            Some(_) => lines.push(format!("  {word}")),
            None => lines.push(word.into()),
        }
    }
    lines
}

fn commented(lines: &[String]) -> String {
    lines.iter().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect()
}

/// Everything that cbindgen finds in `src/ffi`.
pub fn declarations(root: &Path) -> Vec<Declaration> {
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let bindings = cbindgen::Builder::new().with_config(config).with_src(root.join("src/ffi/mod.rs")).generate();
    let mut output = Vec::new();
    bindings.unwrap().write(&mut output);
    let declaration = |paragraph: &str| {
        let (comment, code): (Vec<&str>, Vec<&str>) = paragraph.lines().partition(|line| line.starts_with("//"));
        let comment = comment.iter().map(|line| line.get("// ".len()..).unwrap_or_default().to_owned()).collect();
        Declaration { comment, code: code.join("\n").trim().to_owned() }
    };
    String::from_utf8(output).unwrap().split("\n\n").map(declaration).filter(|item| !item.code.is_empty()).collect()
}

/// The source of a section: one file, or those of a folder with `mod.rs` first.
fn source(root: &Path, section: &str) -> String {
    let folder = root.join("src/ffi").join(section);
    let mut files: Vec<PathBuf> = match fs::read_dir(&folder) {
        Ok(entries) => entries.map(|entry| entry.unwrap().path()).collect(),
        Err(_) => vec![folder.with_extension("rs")],
    };
    files.sort_by_key(|file| (!file.ends_with("mod.rs"), file.clone()));
    files.iter().filter_map(|file| fs::read_to_string(file).ok()).collect()
}

fn place_in(source: &str, name: &str) -> Option<usize> {
    [format!("fn {name}("), format!("const {name}:"), format!("type {name} ")].iter().find_map(|text| source.find(text))
}

/// The whole of `zeroset.h`.
pub fn header(root: &Path, declarations: &[Declaration], baseline: &Baseline) -> String {
    let (mut contents, mut body, mut placed) = (Vec::new(), String::new(), Vec::new());
    for &section in SECTIONS {
        let source = source(root, section);
        // Every handle is declared early, since the functions of one section take the handles of another.
        let place = |item: &Declaration| {
            if item.is_handle() { (section == "handles").then_some(0) } else { place_in(&source, item.name()) }
        };
        let mut items: Vec<&Declaration> = declarations.iter().filter(|item| place(item).is_some()).collect();
        items.sort_by_key(|item| (place(item), item.name()));
        if items.is_empty() {
            continue;
        }
        let comment = source.lines().map_while(|line| line.strip_prefix("//!"));
        let mut heading: Vec<String> = comment.map(|line| line.strip_prefix(' ').unwrap_or(line).into()).collect();
        heading[0] = format!("{}. {}", contents.len() + 1, heading[0].trim_end_matches('.'));
        contents.push(format!("  {}", heading[0]));
        let rule = format!("// {}\n", "=".repeat(WIDTH - "// ".len()));
        body += &format!("{rule}{}{rule}\n", commented(&heading));
        body.extend(items.iter().map(|item| item.printed(baseline)));
        placed.extend(items.iter().map(|item| item.name()));
    }
    let homeless: Vec<&str> =
        declarations.iter().map(Declaration::name).filter(|name| !placed.contains(name)).collect();
    assert!(homeless.is_empty(), "SECTIONS lacks the files of {homeless:?}");
    let template = fs::read_to_string(root.join("src/ffi/zeroset.h.in")).unwrap();
    template.replace("@contents@\n", &commented(&contents)).replace("@sections@\n", &body)
}
