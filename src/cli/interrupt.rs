//! Ctrl-C and termination requests.

use std::time::{Duration, Instant};

use portwright_rules::Interrupt;

/// Some senders, `timeout` among them, deliver one request twice.
const SAME_REQUEST: Duration = Duration::from_millis(500);

/// The status that shells give a process killed by Ctrl-C.
const EXIT_KILLED: i32 = 130;

/// An interrupt that Ctrl-C raises, so that the work so far is kept. A second Ctrl-C exits at once.
pub(super) fn on_ctrl_c() -> Interrupt {
    let interrupt = Interrupt::default();
    let (raised, mut first) = (interrupt.clone(), None);
    // Without a handler, Ctrl-C still ends the process, only less gently.
    let _ = ctrlc::set_handler(move || {
        first.take_if(|_| !raised.is_raised());
        if first.get_or_insert_with(Instant::now).elapsed() > SAME_REQUEST {
            std::process::exit(EXIT_KILLED);
        }
        raised.raise();
    });
    interrupt
}
