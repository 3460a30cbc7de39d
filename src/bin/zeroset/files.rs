//! The files that subcommands read and write.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Instant;

use serde_json::Value;
use zeroset::{Context, Domain, Drawing, Problem, Result};

use crate::answer;
use crate::failure::{CommandResult, Failure, found_in};
use crate::session::{self, Session};

/// What the subcommands on one problem share.
#[derive(clap::Args)]
pub struct Input {
    /// The problem, or - for standard input
    pub file: PathBuf,
    /// Print the answer as `zeroset batch` would
    #[arg(long)]
    pub json: bool,
}

/// The bytes of a file, or just more than the limit.
pub fn read(path: &Path, session: &Session) -> CommandResult<Vec<u8>> {
    let (mut bytes, limit) = (Vec::new(), (session.limits().file_size as u64).saturating_add(1));
    session
        .open(path)?
        .take(limit)
        .read_to_end(&mut bytes)
        .map_err(Failure::io(format_args!("read {}", path.display())))?;
    Ok(bytes)
}

/// Writes all the files of a command, with standard output for `-`. If one of them is an input of the command, or two
/// are the same file, it writes none.
pub fn write(files: &[(PathBuf, String)], session: &Session) -> CommandResult {
    session.inputs().check_outputs(files.iter().map(|(path, _)| path.as_path()))?;
    files.iter().try_for_each(|(path, text)| match path == Path::new("-") {
        true => session::print(text),
        false => std::fs::write(path, text).map_err(Failure::io(format_args!("write {}", path.display()))),
    })
}

/// An answer in both forms, and the files that go with it.
pub struct Report {
    pub text: String,
    pub json: Value,
    pub files: Vec<(PathBuf, String)>,
}

impl Input {
    pub fn name(&self) -> String {
        if self.file == Path::new("-") { "standard input".into() } else { self.file.display().to_string() }
    }

    /// Reads the problem, times `work` on it, and prints what `report` makes of the result.
    pub fn answer<T>(
        &self,
        session: &Session,
        method: &str,
        work: impl FnOnce(&Problem, &Context) -> Result<T>,
        report: impl FnOnce(T, &Problem, &Context) -> Result<Report>,
    ) -> CommandResult {
        self.answer_parsed_by(|bytes, ctx| Problem::parse(bytes, ctx), session, method, work, report)
    }

    /// [`answer`](Self::answer) with another reader of the file.
    pub fn answer_parsed_by<P, T>(
        &self,
        parse: impl FnOnce(&[u8], &Context) -> Result<P>,
        session: &Session,
        method: &str,
        work: impl FnOnce(&P, &Context) -> Result<T>,
        report: impl FnOnce(T, &P, &Context) -> Result<Report>,
    ) -> CommandResult {
        let (bytes, mut elapsed) = (read(&self.file, session)?, Default::default());
        let outcome = session.compute(|ctx| {
            let problem = parse(&bytes, ctx).map_err(|error| found_in(self.name(), &error))?;
            let start = Instant::now();
            let found = work(&problem, ctx);
            elapsed = start.elapsed();
            report(found?, &problem, ctx)
        });
        let line = |body| answer::line(self.name().into(), method, elapsed, body);
        if let (true, Err(Failure::Library(error))) = (self.json, &outcome) {
            session::print(line(Err(error.clone())))?;
        }
        let Report { text, json, files } = outcome?;
        write(&files, session)?;
        let is_output_taken = files.iter().any(|(path, _)| path == Path::new("-"));
        if is_output_taken { Ok(()) } else { session::print(if self.json { line(Ok(json)) } else { text }) }
    }

    /// An empty picture with the names of the file and of its variables.
    pub fn drawing(&self, names: &[String], domain: &Domain, title: Option<&str>) -> Result<Drawing> {
        let mut drawing = Drawing::new(domain)?;
        drawing.set_title(
            title.unwrap_or(&self.file.file_name().filter(|name| *name != "-").unwrap_or_default().to_string_lossy()),
        );
        names.iter().enumerate().try_for_each(|(axis, name)| drawing.label_axis(axis, name))?;
        Ok(drawing)
    }
}
