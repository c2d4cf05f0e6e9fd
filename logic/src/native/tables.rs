//! The index of tabled calls, with their answers and the calls that wait for more.
//!
//! Tables that are being filled form a stack. Those that depend on each other are a *group*, which the
//! oldest of them leads, and which is complete once no waiting call has an answer left to see.

use std::collections::VecDeque;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::graph::Stored;

/// What a table and an entry in a hash table take beyond their terms, roughly.
const OVERHEAD_BYTES: usize = 48;

#[derive(Debug, Default)]
pub(super) struct Tables {
    /// By the variant of the call.
    tables: IndexMap<Stored, Table, FxBuildHasher>,
    open: Vec<usize>,
    groups: Vec<Group>,
    pub bytes: usize,
}

#[derive(Debug)]
enum Table {
    /// An exception or the end of a query left it unfinished.
    Abandoned,
    Open(Box<Open>),
    Complete(Arc<[Stored]>),
}

#[derive(Debug, Default)]
struct Open {
    /// Its place in the stack.
    place: usize,
    answers: Answers,
    waiters: Vec<Waiter>,
    /// The waiters that have seen every answer.
    idle: Vec<usize>,
}

#[derive(Debug, Default)]
struct Answers {
    plain: IndexSet<Stored, FxBuildHasher>,
    /// Under modes: each answer until a better one replaces it, and the place of the best for each key.
    moded: Vec<Option<Stored>>,
    best: FxHashMap<Stored, usize>,
}

#[derive(Debug)]
struct Waiter {
    goals: Stored,
    seen: usize,
}

#[derive(Debug)]
struct Group {
    /// The place of its leader.
    place: usize,
    /// Tables and their waiters that may have an answer to see.
    work: VecDeque<(usize, usize)>,
}

impl Answers {
    /// The first answer from a place on, with its place.
    fn from(&self, start: usize) -> Option<(usize, &Stored)> {
        let moded = || {
            self.moded
                .iter()
                .enumerate()
                .skip(start)
                .find_map(|(place, answer)| Some((place, answer.as_ref()?)))
        };
        self.plain.get_index(start).map(|answer| (start, answer)).or_else(moded)
    }
}

impl Tables {
    /// The number of a call's table, and whether that is new and so must be filled.
    pub fn find(&mut self, call: Stored) -> (usize, bool) {
        let bytes = call.memory_bytes() + OVERHEAD_BYTES;
        let entry = self.tables.entry(call);
        let (number, place) = (entry.index(), self.open.len());
        let table = entry.or_insert(Table::Abandoned);
        let is_new = matches!(table, Table::Abandoned);
        if is_new {
            *table = Table::Open(Box::new(Open { place, ..Open::default() }));
            self.open.push(number);
            self.groups.push(Group { place, work: VecDeque::new() });
            self.bytes += bytes;
        }
        (number, is_new)
    }

    pub fn complete_answers(&self, table: usize) -> Option<Arc<[Stored]>> {
        if let Some((_, Table::Complete(answers))) = self.tables.get_index(table) {
            Some(Arc::clone(answers))
        } else {
            None
        }
    }

    pub fn is_open(&self, table: usize) -> bool {
        matches!(self.tables.get_index(table), Some((_, Table::Open(_))))
    }

    fn opened(&mut self, table: usize) -> Option<&mut Open> {
        if let (_, Table::Open(open)) = self.tables.get_index_mut(table)? { Some(open) } else { None }
    }

    /// Adds an answer unless the table has it. With a key, it replaces that key's answer.
    pub fn add(&mut self, table: usize, key: Option<Stored>, answer: Stored) -> Option<()> {
        let (bytes, open) = (answer.memory_bytes() + OVERHEAD_BYTES, self.opened(table)?);
        match key {
            None => open.answers.plain.insert(answer).then_some(())?,
            Some(key) => {
                let Answers { moded, best, .. } = &mut open.answers;
                best.insert(key, moded.len()).into_iter().for_each(|worse| moded[worse] = None);
                moded.push(Some(answer));
            }
        }
        let (place, idle) = (open.place, std::mem::take(&mut open.idle));
        let group = self.groups.iter_mut().rfind(|group| group.place <= place)?;
        group.work.extend(idle.into_iter().map(|waiter| (table, waiter)));
        self.bytes += bytes;
        Some(())
    }

    pub fn best(&mut self, table: usize, key: &Stored) -> Option<&Stored> {
        let answers = &self.opened(table)?.answers;
        answers.moded[*answers.best.get(key)?].as_ref()
    }

    /// Makes goals wait on a table. Every newer table then belongs to its group.
    pub fn suspend(&mut self, table: usize, goals: Stored) -> Option<()> {
        self.bytes += goals.memory_bytes();
        let open = self.opened(table)?;
        let (place, waiter) = (open.place, open.waiters.len());
        open.waiters.push(Waiter { goals, seen: 0 });
        while let Some(mut newer) = self.groups.pop_if(|group| group.place > place) {
            let older = &mut self.groups.last_mut()?.work;
            if older.len() < newer.work.len() {
                std::mem::swap(older, &mut newer.work);
            }
            older.append(&mut newer.work);
        }
        self.groups.last_mut()?.work.push_back((table, waiter));
        Some(())
    }

    /// Waiting goals and an answer that they have not seen, if this table leads a group that has any.
    /// If it leads one that has none, the group is completed.
    pub fn next_work(&mut self, leader: usize) -> Option<(&Stored, &Stored)> {
        let place = self.opened(leader)?.place;
        let (table, waiter) = loop {
            let group = self.groups.last_mut().filter(|group| group.place == place)?;
            let Some(&(table, waiter)) = group.work.front() else {
                self.close(place, true);
                return None;
            };
            if let Table::Open(open) = &mut self.tables[table]
                && waiter < open.waiters.len()
            {
                if let Some((answer, _)) = open.answers.from(open.waiters[waiter].seen) {
                    open.waiters[waiter].seen = answer + 1;
                    break (table, waiter);
                }
                open.idle.push(waiter);
            }
            group.work.pop_front();
        };
        let open = self.opened(table)?;
        let waiter = &open.waiters[waiter];
        Some((&waiter.goals, open.answers.from(waiter.seen - 1)?.1))
    }

    /// Gives up a table that is being filled, with all of its group and any newer.
    pub fn abandon(&mut self, table: usize) {
        let Some(place) = self.opened(table).map(|open| open.place) else { return };
        let leader = self.groups.iter().rfind(|group| group.place <= place);
        self.close(leader.map_or(0, |group| group.place), false);
    }

    pub fn abandon_all(&mut self) {
        self.close(0, false);
    }

    /// Forgets every table, unless some are being filled.
    pub fn clear(&mut self) -> bool {
        let is_idle = self.open.is_empty();
        if is_idle {
            *self = Self::default();
        }
        is_idle
    }

    fn close(&mut self, place: usize, is_complete: bool) {
        self.groups.truncate(self.groups.partition_point(|group| group.place < place));
        for table in self.open.drain(place..) {
            let Table::Open(open) = std::mem::replace(&mut self.tables[table], Table::Abandoned) else {
                continue;
            };
            self.bytes -= open.waiters.iter().map(|waiter| waiter.goals.memory_bytes()).sum::<usize>();
            if is_complete {
                let Answers { plain, moded, .. } = open.answers;
                self.tables[table] =
                    Table::Complete(plain.into_iter().chain(moded.into_iter().flatten()).collect());
            }
        }
    }
}
