//! Many runs at once, handed over in the order of their seeds.

use std::collections::VecDeque;
use std::io;
use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use super::{Run, Simulation};

/// How many runs each thread may be ahead of the oldest unfinished one. It bounds what is held.
const LEAD_PER_THREAD: usize = 16;

/// The longest that the caller goes without a turn.
const HEARTBEAT: Duration = Duration::from_millis(100);

/// As much as a main thread has, which the limits on nesting count on.
const STACK_BYTES: usize = 8 << 20;

/// A seed, and where its run is to go.
type Order = (u64, Sender<Run>);

impl Simulation {
    /// Runs each seed, and shows the runs to `visit` on this thread, in the order of `seeds`. While
    /// it waits, `visit` gets `None` now and then. After an interrupt, no further run starts.
    ///
    /// An error from `visit`, or from starting a thread, raises the interrupt and is returned.
    pub fn run_all(
        &self,
        seeds: impl IntoIterator<Item = u64>,
        threads: NonZeroUsize,
        visit: impl FnMut(Option<Run>) -> io::Result<()>,
    ) -> io::Result<()> {
        let (orders, queue) = mpsc::channel::<Order>();
        let queue = &Mutex::new(queue);
        thread::scope(|scope| {
            let mut workers = 0;
            // This owns `orders`, so the queue closes when it is dropped, which lets the workers go.
            let start = move |seed| {
                if workers < threads.get() {
                    let builder = thread::Builder::new().stack_size(STACK_BYTES);
                    builder.spawn_scoped(scope, move || self.work(queue))?;
                    workers += 1;
                }
                let (reply, run) = mpsc::channel();
                orders.send((seed, reply)).expect("the queue outlives the threads");
                Ok(run)
            };
            let runs = seeds.into_iter().take_while(|_| !self.interrupt.is_raised()).map(start);
            let ahead = threads.get().saturating_mul(LEAD_PER_THREAD);
            hand_over(runs.fuse(), ahead, visit).inspect_err(|_| self.interrupt.raise())
        })
    }

    fn work(&self, queue: &Mutex<Receiver<Order>>) {
        // The interrupt is read under the lock, so the runs that start are always the first ones.
        let next = || {
            let queue = queue.lock().ok()?;
            queue.iter().find(|_| !self.interrupt.is_raised())
        };
        while let Some((seed, reply)) = next() {
            // No one is waiting if the caller has given up.
            let _ = reply.send(self.run(seed));
        }
    }
}

/// Keeps up to `ahead` of the runs started, and waits for each in turn.
fn hand_over(
    mut runs: impl Iterator<Item = io::Result<Receiver<Run>>>,
    ahead: usize,
    mut visit: impl FnMut(Option<Run>) -> io::Result<()>,
) -> io::Result<()> {
    let mut pending = VecDeque::new();
    loop {
        for run in runs.by_ref().take(ahead - pending.len()) {
            pending.push_back(run?);
        }
        match pending.front().map(|oldest| oldest.recv_timeout(HEARTBEAT)) {
            Some(Ok(run)) => {
                pending.pop_front();
                visit(Some(run))?;
            }
            Some(Err(RecvTimeoutError::Timeout)) => visit(None)?,
            Some(Err(RecvTimeoutError::Disconnected)) | None => return Ok(()),
        }
    }
}
