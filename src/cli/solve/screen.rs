//! Standard output, which answers share with what the program writes.

use std::io::{self, BufWriter, ErrorKind, Stdout, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use portwright_logic::native::{Console, Stream};
use portwright_rules::Interrupt;

use crate::Error;

#[derive(Clone)]
pub(super) struct Screen {
    shared: Arc<Mutex<Shared>>,
    /// Whether standard output is kept for answers alone.
    is_reserved: bool,
}

struct Shared {
    out: BufWriter<Stdout>,
    is_mid_line: bool,
    has_written: bool,
    /// Once nothing more can be written, the search is stopped.
    failure: Option<io::Error>,
    interrupt: Interrupt,
}

impl Shared {
    fn attempt(&mut self, action: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>) {
        if self.failure.is_none()
            && let Err(cause) = action(&mut self.out)
        {
            self.failure = Some(cause);
            self.interrupt.raise();
        }
    }
}

impl Screen {
    pub fn new(is_reserved: bool, interrupt: Interrupt) -> Self {
        let shared = Shared {
            out: BufWriter::new(io::stdout()),
            is_mid_line: false,
            has_written: false,
            failure: None,
            interrupt,
        };
        Self { shared: Arc::new(Mutex::new(shared)), is_reserved }
    }

    fn lock(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn console(&self) -> Console {
        let screen = self.clone();
        Arc::new(move |stream, text| match stream {
            Stream::Output if !screen.is_reserved => screen.write(text),
            _ => {
                screen.flush();
                screen.lock().has_written = true;
                let _ = io::stderr().write_all(text.as_bytes());
            }
        })
    }

    pub fn write(&self, text: &str) {
        let mut shared = self.lock();
        shared.attempt(|out| out.write_all(text.as_bytes()));
        (shared.is_mid_line, shared.has_written) = (!text.ends_with('\n'), true);
    }

    /// Ends the line that the program has left unfinished, if it has.
    pub fn start_line(&self) {
        if self.lock().is_mid_line {
            self.write("\n");
        }
    }

    /// Notes that the user has pressed Enter.
    pub fn line_was_ended(&self) {
        self.lock().is_mid_line = false;
    }

    pub fn flush(&self) {
        self.lock().attempt(Write::flush);
    }

    pub fn has_written(&self) -> bool {
        self.lock().has_written
    }

    /// Whether the reader has gone away, as `head` does. Any other failure is an error.
    pub fn is_closed(&self) -> Result<bool, Error> {
        match &self.lock().failure {
            Some(cause) if cause.kind() != ErrorKind::BrokenPipe => {
                Err(Error::new(format!("cannot write to standard output: {cause}")))
            }
            failure => Ok(failure.is_some()),
        }
    }
}
