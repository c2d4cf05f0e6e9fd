//! Collecting solutions across backtracking, for `findall/3`.

use portwright_graphs::NodeId;

use super::table::Predicate;
use super::{Outcome, Step, Stop};
use crate::graph::{Kind, Nodes, Stored};

pub(super) const PREDICATES: &[Predicate] = &[
    ("$bag_open", 1, open),
    ("$bag_add", 2, |step, args| {
        let copied = Stored::of(step.terms(), &args[1..]);
        if copied.variables.iter().any(|variable| step.terms().kind(*variable) == Kind::Attvar) {
            return step.defer_to("$bag_add_constrained", args);
        }
        put(step, args[0], copied.stored)
    }),
    // The third argument is a goal that puts the copy's constraints back.
    ("$bag_put", 3, |step, args| put(step, args[0], Stored::of(step.terms(), &args[1..]).stored)),
    ("$bag_note", 1, note),
    ("$bag_close", 3, close),
];

/// The predicates whose bag would be closed by the time that a suspended call is resumed.
pub(super) const FILLERS: [&str; 2] = ["$bag_add", "$bag_note"];

#[derive(Debug, Default)]
pub(super) struct Bags {
    open: Vec<Bag>,
    pub bytes: usize,
}

#[derive(Debug)]
struct Bag {
    /// The choice point that will close it. Once that is gone, so is the bag.
    choice: usize,
    items: Vec<Stored>,
    bytes: usize,
}

impl Bags {
    fn truncate(&mut self, len: usize) {
        self.bytes -= self.open.drain(len..).map(|bag| bag.bytes).sum::<usize>();
    }
}

fn place(step: &Step<'_, '_>, bag: NodeId) -> Outcome<usize> {
    usize::try_from(step.integer(bag)?)
        .ok()
        .filter(|place| *place < step.state.bags.open.len())
        .ok_or(Stop::Fail)
}

fn open(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let (choice, bags) = (step.call.choice(), &mut step.state.bags);
    let place = bags.open.partition_point(|bag| bag.choice < choice);
    bags.truncate(place);
    bags.open.push(Bag { choice, items: Vec::new(), bytes: 0 });
    step.give_int(args[0], place as i64)
}

fn put(step: &mut Step<'_, '_>, bag: NodeId, item: Stored) -> Outcome {
    let (place, bytes) = (place(step, bag)?, item.memory_bytes());
    let bags = &mut step.state.bags;
    bags.open[place].items.push(item);
    bags.open[place].bytes += bytes;
    bags.bytes += bytes;
    Ok(())
}

/// Notes that the condition of a `*->` has a solution. If that has left no choice point, the `else` goes too.
fn note(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let place = place(step, args[0])?;
    let Bag { choice, ref items, .. } = step.state.bags.open[place];
    let is_first = items.is_empty();
    if step.call.choice() == choice + 1 {
        step.call.cut(choice);
    }
    if is_first { put(step, args[0], Stored::of(step.terms(), args).stored) } else { Ok(()) }
}

fn close(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let place = place(step, args[0])?;
    let stored = std::mem::take(&mut step.state.bags.open[place].items);
    step.state.bags.truncate(place);
    step.make_room(stored.iter().map(|item| item.size() + 1).sum())?;
    let (mut items, mut goals) = (Vec::with_capacity(stored.len()), Nodes::new());
    for item in stored {
        let roots = item.build(&mut step.build());
        items.push(roots[0]);
        goals.extend_from_slice(&roots[1..]);
    }
    let list = step.build().list_onto(&items, args[2]);
    step.unify(args[1], list);
    let choice = if goals.is_empty() { 0 } else { step.call.choice() };
    goals.into_iter().for_each(|goal| step.push_body(goal, choice));
    Ok(())
}
