//! `zeroset batch`: streams requests through worker threads, and writes the answers in order.
//!
//! Each worker takes a line, parses, solves and formats it, and hands the text to the outbox. So no thread only
//! moves data, and an answer never waits for more input.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::path::PathBuf;
use std::sync::{Condvar, Mutex, PoisonError};

use zeroset::{Error, ErrorKind};

use crate::failure::{CommandResult, Failure, invalid};
use crate::ops;
use crate::session::{self, Meter, Session};
use crate::watch::lock;

/// How many bytes of answers may wait behind a slow line before the other workers pause.
const BACKLOG: usize = 8 << 20;

/// Answer JSON requests, one on each line, in order
#[derive(clap::Args)]
#[command(after_help = r#"Example:
  echo '{"id":1,"op":"solve","vars":["x"],"polys":["x^2-2"],"box":[[0,2]]}' | zeroset batch -

A bad line gets an answer with its error, and the run goes on."#)]
pub struct Args {
    /// The requests, or - for standard input
    file: PathBuf,
}

pub fn run(args: Args, session: &Session) -> CommandResult {
    let inbox = Mutex::new(Inbox {
        input: BufReader::with_capacity(1 << 16, session.open(&args.file)?),
        limit: session.limits().file_size,
        taken: 0,
        bytes: 0,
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
        let Some(number) = lock(inbox).take(&mut line) else { return };
        alarm.wind();
        let mut interruption = None;
        let answer = match text(&line, ctx.limits().file_size) {
            Ok(text) => ops::respond(text, &ctx, |error| {
                let error = alarm.explain(error);
                interruption = (error.kind() == ErrorKind::Cancelled).then(|| error.clone());
                error
            }),
            Err(error) => ops::refuse(error),
        };
        // Another worker may be waiting for input that never comes, so neither failure can wait for it.
        if let Err(failure) = outbox.post(number, answer).and(interruption.map_or(Ok(()), |error| Err(error.into()))) {
            let _no_half_line = lock(&outbox.queue);
            failure.exit();
        }
    }
}

fn text(line: &[u8], limit: usize) -> zeroset::Result<&str> {
    if line.len() > limit {
        return Err(Error::new(ErrorKind::TooLarge, format_args!("the line is above the limit of {limit} bytes")));
    }
    let text = str::from_utf8(line).map_err(|error| invalid(format_args!("the line is not UTF-8: {error}")))?;
    Ok(text.trim_start_matches('\u{feff}').trim_end().trim_end_matches(','))
}

struct Inbox {
    input: BufReader<Box<dyn Read + Send>>,
    limit: usize,
    taken: usize,
    bytes: u64,
    /// Of the whole input, or 0 if unknown.
    size: u64,
    meter: Option<Meter>,
    /// Why no more lines come.
    end: Option<io::Result<()>>,
}

impl Inbox {
    /// Reads the next line that is not blank, and gives its number among those.
    fn take(&mut self, line: &mut Vec<u8>) -> Option<usize> {
        while self.end.is_none() {
            match self.read(line) {
                Ok(0) => self.end = Some(Ok(())),
                Err(error) => self.end = Some(Err(error)),
                Ok(length) => {
                    self.bytes += length as u64;
                    self.meter.iter().for_each(|meter| meter.show("answering", self.bytes, self.size));
                    if !line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii().is_empty() {
                        self.taken += 1;
                        return Some(self.taken - 1);
                    }
                }
            }
        }
        None
    }

    /// Of a line above the limit, keeps just enough to show that it is.
    fn read(&mut self, line: &mut Vec<u8>) -> io::Result<usize> {
        line.clear();
        let length = self.input.by_ref().take((self.limit as u64).saturating_add(1)).read_until(b'\n', line)?;
        let is_cut = line.pop_if(|last| *last == b'\n').is_none() && length > self.limit;
        Ok(length + if is_cut { self.input.skip_until(b'\n')? } else { 0 })
    }
}

#[derive(Default)]
struct Outbox {
    queue: Mutex<Queue>,
    drained: Condvar,
}

#[derive(Default)]
struct Queue {
    written: usize,
    /// The answers from number `written` on, as far as they are ready.
    waiting: VecDeque<Option<String>>,
    bytes: usize,
}

impl Outbox {
    /// Writes this answer if its turn has come, with those that waited for it.
    fn post(&self, number: usize, answer: String) -> CommandResult {
        let mut queue = lock(&self.queue);
        let place = number - queue.written;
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
