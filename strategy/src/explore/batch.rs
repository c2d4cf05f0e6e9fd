//! Sharing a range of states among threads.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use super::forms::FormSet;
use super::worker::{Chunk, Worker};
use super::{State, Test};

/// Enough to even out the threads' loads.
const CHUNKS_PER_THREAD: usize = 16;

const MOST_STATES_IN_A_CHUNK: usize = 128;

/// The most states that a batch should have for each thread.
pub(super) const STATES_PER_THREAD: usize = CHUNKS_PER_THREAD * MOST_STATES_IN_A_CHUNK;

/// Other threads join in only after this long, since a narrow space has many tiny batches.
const TIME_ALONE: Duration = Duration::from_micros(200);

/// As much as a main thread has, since matching recurses with the size of a rule.
const STACK_BYTES: usize = 8 << 20;

/// Expands the first of `states`, and as many more as it can before a stop or a lack of room.
/// The chunks are in order, but there may be a gap after one that was cut short.
pub(super) fn expand(
    workers: &mut [Worker<'_>],
    states: Range<usize>,
    known: &FormSet,
    tests: &[Test],
) -> Vec<Chunk> {
    let size = states.len().div_ceil(workers.len() * CHUNKS_PER_THREAD);
    let (next, halted) = (AtomicUsize::new(states.start), AtomicBool::new(false));
    let take_chunk = |worker: &mut Worker<'_>| {
        let first = (!halted.load(Ordering::Relaxed)).then(|| next.fetch_add(size, Ordering::Relaxed));
        let first = first.filter(|first| *first < states.end)?;
        let mut chunk = Chunk { first: first as State, ..Chunk::default() };
        for state in first..states.end.min(first + size) {
            chunk.stop = worker.expand(state as State, known, tests, &mut chunk).err();
            if chunk.stop.is_some() || chunk.memory_bytes() > worker.allowance / CHUNKS_PER_THREAD {
                halted.store(true, Ordering::Relaxed);
                break;
            }
        }
        Some(chunk)
    };
    let take_all = |worker: &mut Worker<'_>| std::iter::from_fn(|| take_chunk(worker)).collect::<Vec<_>>();

    let (own, others) = workers.split_first_mut().expect("there is at least one thread");
    let (started, mut chunks) = (Instant::now(), Vec::new());
    while let Some(chunk) = take_chunk(own) {
        chunks.push(chunk);
        if started.elapsed() > TIME_ALONE {
            break;
        }
    }
    let chunks_left = states.end.saturating_sub(next.load(Ordering::Relaxed)).div_ceil(size);
    thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let spawn = |worker| {
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || take_all(worker)).ok()
        };
        let threads: Vec<_> =
            others.iter_mut().take(chunks_left.saturating_sub(1)).map_while(spawn).collect();
        chunks.extend(take_all(own));
        for thread in threads {
            chunks.extend(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
    });
    chunks.sort_unstable_by_key(|chunk| chunk.first);
    chunks
}
