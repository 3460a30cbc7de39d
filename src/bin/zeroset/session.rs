//! What all subcommands share: the flags for limits, a context that obeys them, progress, input and output.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use zeroset::{Context, Limits};

use crate::failure::{CommandResult, Failure};
use crate::overwrite::Inputs;
use crate::watch::{Alarm, Watch};

/// Work shorter than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

#[derive(clap::Args)]
#[command(next_help_heading = "Resources and limits")]
pub struct Settings {
    /// Give up after this many seconds; in a batch, on each line
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Threads to use, or 0 for one on each core; answers do not depend on it
    #[arg(long, global = true, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: u16,
    /// Show no progress bar
    #[arg(long, short, global = true)]
    quiet: bool,
    /// Variables in a system
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().variables)]
    max_variables: usize,
    /// Total degree of a polynomial
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().degree)]
    max_degree: usize,
    /// Terms in a polynomial
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().terms)]
    max_terms: usize,
    /// Decimal digits in a number
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().digits)]
    max_digits: usize,
    /// Depth of parentheses
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().nesting)]
    max_nesting: usize,
    /// Bytes in a file, or in a line of a batch; K, M and G multiply
    #[arg(long, global = true, value_name = "BYTES", default_value_t = Limits::default().file_size, value_parser = bytes)]
    max_file_size: usize,
    /// Bytes in any one large working structure; K, M and G multiply
    #[arg(long, global = true, value_name = "BYTES", default_value_t = Limits::default().memory, value_parser = bytes)]
    max_memory: usize,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let positive = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    positive
        .map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        .ok_or("expected a positive number")
}

fn bytes(text: &str) -> Result<usize, &'static str> {
    let units = [(['K', 'k'], 10), (['M', 'm'], 20), (['G', 'g'], 30)];
    let (digits, shift) =
        units.iter().find_map(|(unit, shift)| Some((text.strip_suffix(unit)?, *shift))).unwrap_or((text, 0));
    digits.parse::<usize>().ok().and_then(|n| n.checked_mul(1 << shift)).ok_or("expected a size such as 4096 or 64M")
}

pub struct Session {
    settings: Settings,
    watch: Watch,
    inputs: Inputs,
}

impl Session {
    pub fn start(settings: Settings) -> Self {
        Self { watch: Watch::start(settings.timeout), settings, inputs: Inputs::default() }
    }

    /// Opens a file, or standard input for `-`, and protects it from the command's output.
    pub fn open(&self, path: &Path) -> CommandResult<Box<dyn Read + Send>> {
        self.inputs.add(path);
        if path == Path::new("-") {
            return Ok(Box::new(io::stdin()));
        }
        Ok(Box::new(File::open(path).map_err(Failure::io(format_args!("read {}", path.display())))?))
    }

    /// The files that have been opened.
    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    pub fn limits(&self) -> Limits {
        let (settings, mut limits) = (&self.settings, Limits::default());
        limits.variables = settings.max_variables;
        limits.degree = settings.max_degree;
        limits.terms = settings.max_terms;
        limits.digits = settings.max_digits;
        limits.nesting = settings.max_nesting;
        limits.file_size = settings.max_file_size;
        limits.memory = settings.max_memory;
        limits
    }

    pub fn threads(&self) -> usize {
        self.settings.threads.into()
    }

    /// A context for one thread, and the alarm that enforces `--timeout` and Ctrl-C on it.
    pub fn worker(&self) -> (Context, Alarm<'_>) {
        let mut ctx = Context::new();
        *ctx.limits_mut() = self.limits();
        let alarm = self.watch.alarm(ctx.cancel_token());
        (ctx, alarm)
    }

    /// Runs a subcommand's whole computation under `--timeout`, Ctrl-C, `--threads` and a progress bar.
    /// Print afterwards, when the bar is gone.
    pub fn compute<T>(&self, work: impl FnOnce(&Context) -> zeroset::Result<T>) -> CommandResult<T> {
        let (mut ctx, alarm) = self.worker();
        ctx.set_threads(self.threads());
        if let Some(meter) = self.meter() {
            ctx.set_progress(move |progress| {
                meter.show(progress.stage, progress.done, progress.total);
                ControlFlow::Continue(())
            });
        }
        alarm.wind();
        Ok(work(&ctx).map_err(|error| alarm.explain(error))?)
    }

    /// A progress bar, if a person is watching standard error.
    pub fn meter(&self) -> Option<Meter> {
        let bar = || ProgressBar::hidden().with_finish(ProgressFinish::AndClear);
        (!self.settings.quiet && io::stderr().is_terminal()).then(|| Meter { bar: bar(), started: Instant::now() })
    }
}

/// A progress bar that appears once the work proves long, and is erased when dropped.
pub struct Meter {
    bar: ProgressBar,
    started: Instant,
}

impl Meter {
    /// `total` is 0 if unknown.
    pub fn show(&self, stage: &'static str, done: u64, total: u64) {
        if self.started.elapsed() < PATIENCE {
            return;
        }
        if self.bar.length() != Some(total) || self.bar.message() != stage {
            let template =
                if total == 0 { "{spinner} {elapsed} {msg}" } else { "{elapsed} {msg} {wide_bar} {percent}%" };
            self.bar.set_style(ProgressStyle::with_template(template).expect("the template is valid"));
            self.bar.set_length(total);
            self.bar.set_message(stage);
        }
        if self.bar.is_hidden() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_position(done);
    }
}

/// Writes to standard output at once. Unlike `println!`, it does not panic on a closed pipe.
pub fn print(text: impl AsRef<[u8]>) -> CommandResult {
    let mut output = io::stdout().lock();
    output.write_all(text.as_ref()).and_then(|()| output.flush()).map_err(Failure::io("write the answer"))
}
