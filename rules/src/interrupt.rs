//! Stopping a run from outside. Every loop that can be long polls one flag.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use crate::{Fault, FaultKind, Span};

#[derive(Debug, Default)]
struct Flags {
    raised: AtomicBool,
    timed_out: AtomicBool,
}

/// A request to stop, shared by its clones.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<Flags>);

/// Raises an [`Interrupt`] when its time is up, unless it is dropped first.
#[derive(Debug)]
pub struct Timer {
    _disconnects_on_drop: mpsc::Sender<()>,
}

impl Interrupt {
    /// Asks whatever polls this to stop. It is safe to call from a signal handler.
    pub fn raise(&self) {
        self.0.raised.store(true, Ordering::Release);
    }

    /// Withdraws the request, for another run.
    pub fn clear(&self) {
        self.0.timed_out.store(false, Ordering::Release);
        self.0.raised.store(false, Ordering::Release);
    }

    /// Whether a stop was asked for.
    #[inline]
    pub fn is_raised(&self) -> bool {
        self.0.raised.load(Ordering::Acquire)
    }

    /// Whether it was a [`Timer`] that asked.
    pub fn timed_out(&self) -> bool {
        self.0.timed_out.load(Ordering::Acquire)
    }

    /// Starts a timer on a thread of its own, so that polling never has to read the clock.
    #[must_use = "dropping the timer cancels it"]
    pub fn raise_after(&self, delay: Duration) -> Timer {
        let (sender, receiver) = mpsc::channel();
        let interrupt = self.clone();
        std::thread::spawn(move || {
            if receiver.recv_timeout(delay) == Err(mpsc::RecvTimeoutError::Timeout) {
                interrupt.0.timed_out.store(true, Ordering::Release);
                interrupt.raise();
            }
        });
        Timer { _disconnects_on_drop: sender }
    }

    /// An error if a stop was asked for.
    #[inline]
    pub fn check(&self) -> Result<(), Fault> {
        if self.is_raised() { Err(Fault::new(FaultKind::Interrupted, Span::NONE)) } else { Ok(()) }
    }
}
