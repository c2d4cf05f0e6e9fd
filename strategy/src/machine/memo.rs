//! Not expanding a configuration twice, in a search for all results.
//!
//! A configuration is a graph up to isomorphism and the work left to do. Expanding it again could
//! give no new result, but it could still decide an `orelse` or a condition that waits on it. So the
//! memo also notes how many of the waiting `orelse` operators the first expansion decided, and a
//! later visit decides as many. That count can be too low if the expansion was itself cut short by
//! a cycle; it is then trusted only where the very same operators are waiting.

use indexmap::IndexMap;
use portwright_graphs::Canonizer;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::stack::{Alternative, ChoiceRef, Task};
use super::{Core, Ending};
use crate::derivation::{Entry, StateId};
use crate::{OpId, Program};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Progress {
    Expanding,
    /// Expanded, and it decided this many runs of waiting operators.
    Known(usize),
    /// Expanded, but what it decides is not certain.
    Doubtful,
    /// Expanded with random draws, which might decide otherwise next time.
    Unrepeatable,
}

#[derive(Clone, Debug)]
struct Visit {
    state: StateId,
    progress: Progress,
    /// The number of the nearest operator that waited on it, if one did.
    waiter: Option<u64>,
    /// The count of draws when its expansion began.
    draws: u64,
}

/// An expansion in progress.
#[derive(Clone, Debug)]
pub(super) struct Expansion {
    /// Its place in the memo.
    index: usize,
    waiting: Waiting,
    /// The counts of draws and of doubtful cuts when it began.
    draws: u64,
    doubts: u64,
}

impl Expansion {
    pub fn memory_bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.waiting.runs)
    }
}

#[derive(Debug, Default)]
pub(super) struct Memo {
    canonizer: Canonizer,
    /// The canonical form of the graph in `form_state`.
    form: Vec<u8>,
    form_state: Option<StateId>,
    key: Vec<u8>,
    visits: IndexMap<Box<[u8]>, Visit, FxBuildHasher>,
    results: FxHashMap<Box<[u8]>, StateId>,
    doubts: u64,
    key_bytes: usize,
    /// A loop or sequence in which the search came back to a configuration that it was still expanding.
    pub circle: Option<OpId>,
}

/// The `orelse` operators that wait on a configuration, in runs that one success decides together.
#[derive(Clone, Debug, Default)]
struct Waiting {
    /// The first frame of each run, and its choice point.
    runs: Vec<(u32, ChoiceRef)>,
    /// The number of the `first` or condition that waits beyond them.
    barrier: Option<u64>,
}

impl Waiting {
    fn nearest(&self) -> Option<u64> {
        self.runs.first().map(|(_, choice)| choice.number).or(self.barrier)
    }
}

impl Memo {
    pub fn clear(&mut self) {
        self.visits.clear();
        self.results.clear();
        (self.form_state, self.key_bytes, self.circle) = (None, 0, None);
    }

    pub fn memory_bytes(&self) -> usize {
        const BYTES_PER_ENTRY: usize = 128;
        self.key_bytes + (self.visits.len() + self.results.len()) * BYTES_PER_ENTRY
    }
}

impl Core {
    /// Whether the success in hand can be dropped. If not, its expansion is noted as begun.
    pub(super) fn was_expanded(&mut self, program: &Program) -> Result<bool, Box<Ending>> {
        let (Task::Continue { op, .. } | Task::Loop { op, .. }) = self.stacks.frame().task else {
            return Ok(false);
        };
        if self.parallel.is_some() {
            return Ok(false);
        }
        self.update_form()?;
        self.commit_certain(program);
        let waiting = self.write_key(program);
        let (memo, waiter, draws) = (&mut self.memo, waiting.nearest(), self.chance.draws());
        if let Some(visit) = memo.visits.get(&memo.key[..]).cloned() {
            let decided = match visit.progress {
                Progress::Known(runs) => Some(runs),
                // Coming round by chance is no cycle: the next draws may lead out.
                Progress::Expanding if visit.draws != draws => return Ok(false),
                Progress::Expanding | Progress::Doubtful if visit.waiter == waiter => {
                    memo.doubts += 1;
                    if visit.progress == Progress::Expanding {
                        memo.circle = Some(op);
                    }
                    Some(0)
                }
                _ => None,
            };
            if let Some(runs) = decided {
                waiting.runs.iter().take(runs).for_each(|(place, _)| self.commit_run(*place));
                if visit.state != self.state {
                    self.record(Entry::Merge { state: self.state, earlier: visit.state });
                }
                return Ok(true);
            }
        } else {
            memo.key_bytes += memo.key.len();
        }
        let visit = Visit { state: self.state, progress: Progress::Expanding, waiter, draws };
        let (index, _) = memo.visits.insert_full(memo.key[..].into(), visit);
        self.push_choice(Alternative::Expanded(Box::new(Expansion {
            index,
            waiting,
            doubts: self.memo.doubts,
            draws,
        })));
        Ok(false)
    }

    /// Decides the operators that wait only on what cannot fail. Otherwise a configuration would be
    /// expanded once while they wait, and again when they no longer do.
    fn commit_certain(&mut self, program: &Program) {
        let cannot_fail = |(_, task): &(u32, Task)| match *task {
            Task::Continue { op, next } => next >= program.op(op).sure_from,
            Task::Loop { op, .. } => !program.op(op).can_fail,
            Task::Commit { .. } => true,
            _ => false,
        };
        let certain = self.stacks.continuation().take_while(cannot_fail);
        let runs: SmallVec<[u32; 4]> = certain
            .filter_map(|(place, task)| matches!(task, Task::Commit { .. }).then_some(place))
            .collect();
        runs.into_iter().for_each(|place| self.commit_run(place));
    }

    /// Notes what an expansion decided, now that it is over.
    pub(super) fn note_expanded(&mut self, expansion: &Expansion) {
        let Waiting { runs, barrier } = &expansion.waiting;
        let decided = runs.iter().take_while(|(_, choice)| !self.stacks.is_pending(*choice)).count();
        self.memo.visits[expansion.index].progress = if decided == runs.len() && barrier.is_none() {
            Progress::Known(decided)
        } else if expansion.draws != self.chance.draws() {
            Progress::Unrepeatable
        } else if expansion.doubts != self.memo.doubts {
            Progress::Doubtful
        } else {
            Progress::Known(decided)
        };
    }

    /// Whether no result so far is isomorphic to the graph.
    pub(super) fn is_new_result(&mut self) -> Result<bool, Box<Ending>> {
        self.update_form()?;
        let memo = &mut self.memo;
        if let Some(&earlier) = memo.results.get(&memo.form[..]) {
            if earlier != self.state {
                self.record(Entry::Merge { state: self.state, earlier });
            }
            return Ok(false);
        }
        memo.key_bytes += memo.form.len();
        memo.results.insert(memo.form[..].into(), self.state);
        Ok(true)
    }

    fn update_form(&mut self) -> Result<(), Box<Ending>> {
        let memo = &mut self.memo;
        if memo.form_state != Some(self.state) {
            let Some(form) =
                memo.canonizer.form_until(&self.graph, &mut || self.settings.interrupt.is_raised())
            else {
                return Err(self.interrupted());
            };
            memo.form.clear();
            memo.form.extend_from_slice(form);
            memo.form_state = Some(self.state);
        }
        Ok(())
    }

    /// Writes the configuration's key: the work left up to the next barrier, then the graph.
    fn write_key(&mut self, program: &Program) -> Waiting {
        let key = &mut self.memo.key;
        key.clear();
        let mut waiting = Waiting::default();
        for (place, task) in self.stacks.continuation() {
            let (tag, op, count) = match task {
                Task::Commit { choice, .. } if self.stacks.is_pending(choice) => {
                    waiting.runs.push((place, choice));
                    key.push(b'c');
                    continue;
                }
                Task::Commit { .. } | Task::EndParallel | Task::Tally | Task::Finish => continue,
                Task::Cut(number) | Task::Holds { choice: ChoiceRef { number, .. }, .. } => {
                    waiting.barrier = Some(number);
                    key.push(b'b');
                    break;
                }
                Task::Continue { op, next } => (b's', op, next as u64),
                Task::Loop { op, round, .. } => {
                    (b'l', op, if program.op(op).kind.is_unbounded_loop() { 0 } else { round })
                }
            };
            key.push(tag);
            key.extend(op.0.to_le_bytes());
            key.extend(count.to_le_bytes());
        }
        key.push(b'.');
        key.extend_from_slice(&self.memo.form);
        waiting
    }
}
