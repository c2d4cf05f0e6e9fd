//! Work done off the thread that draws.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// As large as a main thread's stack, which the limits on nesting are measured against.
const STACK_BYTES: usize = 8 << 20;

/// A result being worked out on another thread. Dropping it abandons the result.
#[derive(Debug)]
pub struct Task<T>(Receiver<T>);

/// A task ended with no result, because its thread could not start or panicked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the work stopped unexpectedly")]
pub struct Lost;

impl<T: Send + 'static> Task<T> {
    /// Starts `work`, and asks for a new frame when it is done.
    pub fn spawn(ctx: &egui::Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        /// Asks for the frame even if the work panics.
        struct Wake(egui::Context);
        impl Drop for Wake {
            fn drop(&mut self) {
                self.0.request_repaint();
            }
        }
        let (sender, receiver) = mpsc::channel();
        let wake = Wake(ctx.clone());
        // Either failure drops the sender, which the receiver reports.
        let _ = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let (_wake, sender) = (wake, sender);
            let _ = sender.send(work());
        });
        Self(receiver)
    }

    /// Empties `slot` and gives its result, if that is ready.
    pub fn take(slot: &mut Option<Self>) -> Option<Result<T, Lost>> {
        Self::take_within(slot, Duration::ZERO)
    }

    /// Does the same as [`Task::take`], but waits a little, so that quick work shows in the same frame.
    pub fn take_within(slot: &mut Option<Self>, patience: Duration) -> Option<Result<T, Lost>> {
        let result = match slot.as_ref()?.0.recv_timeout(patience) {
            Ok(value) => Ok(value),
            Err(RecvTimeoutError::Disconnected) => Err(Lost),
            Err(RecvTimeoutError::Timeout) => return None,
        };
        *slot = None;
        Some(result)
    }
}
