//! `zeroset batch`: streams requests through worker threads, and writes the answers in order.
//!
//! Each worker takes a line, parses, solves and formats it, and hands the text to the outbox. So no thread only
//! moves data, and an answer never waits for more input.

use std::collections::VecDeque;
use std::io::{self, IsTerminal};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

use serde_json::{Map, Value};
use zeroset::{Context, Error, ErrorKind, Result};

use crate::failure::{CommandResult, Failure, found_in, invalid};
use crate::lines::Lines;
use crate::request::Request;
use crate::session::{self, Meter, Session};
use crate::watch::lock;
use crate::{answer, ops};

/// How many bytes of answers may wait behind a slow line before the other workers pause.
const BACKLOG: usize = 8 << 20;

/// Answer JSON requests, one on each line, in order
#[derive(clap::Args)]
#[command(after_help = r#"Example:
  echo '{"id":1,"op":"solve","vars":["x"],"polys":["x^2-2"]}' | zeroset batch -

A bad line gets an answer with its error, and the run goes on."#)]
pub struct Args {
    /// The requests, or - for standard input
    file: PathBuf,
}

pub fn run(args: Args, session: &Session) -> CommandResult {
    let inbox = Mutex::new(Inbox {
        lines: Lines::new(session.open(&args.file)?, session.limits().file_size),
        taken: 0,
        size: args.file.metadata().map_or(0, |file| file.len()),
        // Answers on the terminal are progress enough, and a bar would garble them.
        meter: session.meter().filter(|_| !io::stdout().is_terminal()),
        end: None,
    });
    let outbox = Outbox::default();
    let work = || work(&inbox, &outbox, session);
    if session.threads() == 1 {
        work();
    } else {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(session.threads()).build();
        pool.map_err(io::Error::other).map_err(Failure::io("start the threads"))?.broadcast(|_| work());
    }
    let end = lock(&inbox).end.take().unwrap_or(Ok(()));
    end.map_err(Failure::io(format_args!("read {}", args.file.display())))
}

fn work(inbox: &Mutex<Inbox>, outbox: &Outbox, session: &Session) {
    let ((ctx, alarm), mut line) = (session.worker(), Vec::new());
    loop {
        let Some(Ticket { turn, line_number }) = lock(inbox).take(&mut line) else { return };
        alarm.wind();
        let mut interruption = None;
        let answer = respond(&line, &ctx, |error| {
            let error = alarm.explain(error);
            interruption = (error.kind() == ErrorKind::Cancelled).then(|| error.clone());
            found_in(format_args!("line {line_number}"), &error)
        });
        // Another worker may be waiting for input that never comes, so neither failure can wait for it.
        if let Err(failure) = outbox.post(turn, answer).and(interruption.map_or(Ok(()), |error| Err(error.into()))) {
            let _no_half_line = lock(&outbox.queue);
            failure.exit();
        }
    }
}

/// The answer to one line, whatever the line holds. `explain` sees an error before it is written.
fn respond(line: &[u8], ctx: &Context, explain: impl FnOnce(Error) -> Error) -> String {
    let mut fields = match fields(line, ctx.limits().file_size) {
        Ok(fields) => fields,
        Err(error) => return answer::line(Value::Null, "auto", Duration::ZERO, Err(explain(error))),
    };
    let id = fields.shift_remove("id").unwrap_or_default();
    let method = fields.get("method").and_then(Value::as_str).unwrap_or("auto").to_owned();
    let mut request = Request::new(fields, ctx);
    let body = catch_unwind(AssertUnwindSafe(|| ops::run(&mut request)))
        .unwrap_or_else(|panic| Err(Error::from_panic(&*panic)));
    answer::line(id, &method, request.elapsed(), body.map_err(explain))
}

fn fields(line: &[u8], limit: usize) -> Result<Map<String, Value>> {
    const LAYOUT: &str = "each request is one JSON object on one line, with no list around them";
    if line.len() > limit {
        return Err(Error::new(ErrorKind::TooLarge, format_args!("the line is above the limit of {limit} bytes")));
    }
    let text = str::from_utf8(line).map_err(|_| invalid("the line is not Unicode text; save the file as UTF-8"))?;
    match serde_json::from_str(text.trim_start_matches(is_padding).trim_end_matches(|c| is_padding(c) || c == ',')) {
        Ok(Value::Object(fields)) => Ok(fields),
        Ok(_) => Err(invalid(LAYOUT)),
        Err(error) => {
            // The JSON reader saw this line alone, and so calls it line 1.
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
            let column = error.column() + text.chars().take_while(|&c| is_padding(c) && c != '\u{feff}').count();
            Err(invalid(format_args!("the line is not JSON: {cause} at column {column}; {LAYOUT}")))
        }
    }
}

/// Blanks, a byte-order mark, and the mark with which DOS ends a file.
fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}')
}

/// Where a request stands.
struct Ticket {
    /// Its place among the requests, from 0.
    turn: usize,
    /// Its line in the file, from 1, with blank lines counted.
    line_number: usize,
}

struct Inbox {
    lines: Lines,
    taken: usize,
    /// Of the whole input, or 0 if unknown.
    size: u64,
    meter: Option<Meter>,
    /// Why no more lines come.
    end: Option<io::Result<()>>,
}

impl Inbox {
    /// Reads the next line that is not blank.
    fn take(&mut self, line: &mut Vec<u8>) -> Option<Ticket> {
        while self.end.is_none() {
            match self.lines.read(line) {
                Ok(None) => self.end = Some(Ok(())),
                Err(error) => self.end = Some(Err(error)),
                Ok(Some(line_number)) => {
                    self.meter.iter().for_each(|meter| meter.show("answering", self.lines.bytes(), self.size));
                    if line.starts_with(b"{") || !String::from_utf8_lossy(line).chars().all(is_padding) {
                        self.taken += 1;
                        return Some(Ticket { turn: self.taken - 1, line_number });
                    }
                }
            }
        }
        None
    }
}

#[derive(Default)]
struct Outbox {
    queue: Mutex<Backlog>,
    drained: Condvar,
}

#[derive(Default)]
struct Backlog {
    written: usize,
    /// The answers from number `written` on, as far as they are ready.
    waiting: VecDeque<Option<String>>,
    bytes: usize,
}

impl Outbox {
    /// Writes this answer if its turn has come, with those that waited for it.
    fn post(&self, turn: usize, answer: String) -> CommandResult {
        let mut queue = lock(&self.queue);
        let place = turn - queue.written;
        if place > 0 {
            let length = queue.waiting.len().max(place + 1);
            queue.waiting.resize(length, None);
            queue.bytes += answer.len();
            queue.waiting[place] = Some(answer);
            drop(self.drained.wait_while(queue, |queue| queue.bytes > BACKLOG).unwrap_or_else(PoisonError::into_inner));
            return Ok(());
        }
        let (mut text, was_full) = (answer, queue.bytes > BACKLOG);
        queue.waiting.pop_front();
        queue.written += 1;
        while let Some(next) = queue.waiting.front_mut().and_then(Option::take) {
            queue.waiting.pop_front();
            queue.written += 1;
            queue.bytes -= next.len();
            text += &next;
        }
        if was_full {
            self.drained.notify_all();
        }
        session::print(text)
    }
}
