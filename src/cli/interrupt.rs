//! Ctrl-C and termination requests.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use portwright_rules::Interrupt;

/// Some senders, `timeout` among them, deliver one request twice.
const SAME_REQUEST: Duration = Duration::from_millis(500);

/// The status that shells give a process killed by Ctrl-C.
const EXIT_KILLED: i32 = 130;

pub(super) fn exit_as_killed() {
    std::process::exit(EXIT_KILLED);
}

type Reply = Box<dyn Fn() + Send>;

/// What Ctrl-C does in place of exiting, while the process waits for the user to type.
fn reply() -> MutexGuard<'static, Option<Reply>> {
    static REPLY: Mutex<Option<Reply>> = Mutex::new(None);
    REPLY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `read`. Meanwhile each Ctrl-C raises the interrupt and calls `on_press`, and none exits.
pub(super) fn while_typing<T>(on_press: impl Fn() + Send + 'static, read: impl FnOnce() -> T) -> T {
    *reply() = Some(Box::new(on_press));
    let typed = read();
    *reply() = None;
    typed
}

/// An interrupt that Ctrl-C raises, so that the work so far is kept. A second Ctrl-C exits at once.
pub(super) fn on_ctrl_c() -> Interrupt {
    let interrupt = Interrupt::default();
    let (raised, mut first) = (interrupt.clone(), None);
    // Without a handler, Ctrl-C still ends the process, only less gently.
    let _ = ctrlc::set_handler(move || {
        if let Some(on_press) = &*reply() {
            first = None;
            raised.raise();
            return on_press();
        }
        first.take_if(|_| !raised.is_raised());
        if first.get_or_insert_with(Instant::now).elapsed() > SAME_REQUEST {
            exit_as_killed();
        }
        raised.raise();
    });
    interrupt
}
