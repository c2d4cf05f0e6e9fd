//! Frames and choice points.
//!
//! Frames form a tree in one vector, as in the Warren abstract machine: a frame is overwritten as
//! soon as neither the current continuation nor a choice point can reach it.
//!
//! A frame is *sure* when nothing from it on can fail before the search commits: at the end of a
//! `first`, of a condition, or of a run that wants one result. Under a sure frame only the first
//! success matters, so choice points are not made, and reaching one discards those that were.

use portwright_graphs::{Mark, NodeId};
use portwright_rules::{Remaining, RuleId};

use super::clock::Moment;
use super::idle::OpenCall;
use super::memo::Expansion;
use super::parallel::ParallelState;
use super::switch::Progress;
use super::{Core, Goal};
use crate::OpId;
use crate::derivation::StateId;
use crate::focus::Target;

/// A choice point, by its place and by a number that tells it from later ones in that place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ChoiceRef {
    pub place: u32,
    pub number: u64,
}

/// What to do with a success.
#[derive(Clone, Copy, Debug)]
pub(super) enum Task {
    /// It is a result.
    Finish,
    /// Run the operands of a sequence or parallel from `next` on.
    Continue {
        op: OpId,
        next: usize,
    },
    /// Start this round of a loop. The rest tells whether the last round changed anything.
    Loop {
        op: OpId,
        round: u64,
        state: StateId,
        draws: u64,
    },
    /// The left side of an `orelse` has a success, so its right side will not be tried.
    /// Such frames come in *runs*, which one success decides together. `beyond` is the frame after the run.
    Commit {
        choice: ChoiceRef,
        beyond: u32,
    },
    /// A `first` has its success. The number tells one `first` from another.
    Cut(u64),
    /// A condition holds: go back to its choice point, and carry on with the `if` or `while`.
    Holds {
        op: OpId,
        round: u64,
        draws: u64,
        choice: ChoiceRef,
    },
    EndParallel,
    /// Count the success in the open survey, and look for the next.
    Tally,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub task: Task,
    pub parent: u32,
    /// If the frame is sure, the choice points above this height are of no use once it is reached.
    pub sure_above: Option<u32>,
    /// A rule cannot cut the choice points below this height, which are outside its `first` or condition.
    pub floor: u32,
    /// Whether it is inside a condition.
    pub tentative: bool,
}

/// What to try on returning to a choice point.
#[derive(Clone, Debug)]
pub(super) enum Alternative {
    /// The remaining matches of a rule.
    Matches { op: OpId, rule: RuleId, remaining: Remaining },
    /// The remaining leaves of a switch.
    Switch { op: OpId, progress: Progress },
    /// The operands of a `|` or `orelse` from `next` on.
    Operands { op: OpId, next: usize },
    /// The remaining outcomes of a `setPos` or `setBan`, each as the nodes that it moves.
    Updates { op: OpId, target: Target, moves: Vec<Vec<NodeId>> },
    /// Run this operator.
    Run(OpId),
    /// Succeed: a loop is over.
    Exit,
    /// A survey has seen every success of this `one`.
    Surveyed(OpId),
    /// Nothing: a configuration has been expanded in full.
    Expanded(Box<Expansion>),
    /// Nothing: it was committed while newer choice points stood on it.
    Spent,
}

#[derive(Clone, Debug)]
pub(super) struct Choice {
    pub alternative: Alternative,
    pub state: StateId,
    number: u64,
    mark: Mark,
    moment: Moment,
    frame: u32,
    /// The frames below this are kept for it or for older choice points.
    frames_kept: u32,
    parallel: Option<Box<ParallelState>>,
}

#[derive(Debug, Default)]
pub(super) struct Stacks {
    frames: Vec<Frame>,
    current: u32,
    choices: Vec<Choice>,
    numbers_used: u64,
    heap_bytes: usize,
    /// A call, with the frame that it returns to and the last choice point made before it.
    watched: Option<(OpenCall, u32, u64)>,
}

impl Stacks {
    pub fn new(goal: Goal) -> Self {
        let mut stacks = Self::default();
        stacks.restart(goal);
        stacks
    }

    pub fn restart(&mut self, goal: Goal) {
        let finish = Frame {
            task: Task::Finish,
            parent: 0,
            sure_above: (goal == Goal::First).then_some(0),
            floor: 0,
            tentative: false,
        };
        self.frames.clear();
        self.frames.push(finish);
        self.choices.clear();
        (self.current, self.heap_bytes, self.watched) = (0, 0, None);
    }

    /// Keeps a call that is starting, until it returns or fails.
    pub fn watch_call(&mut self, call: OpenCall) {
        self.watched = Some((call, self.current, self.numbers_used));
    }

    pub fn open_call(&mut self) -> Option<&mut OpenCall> {
        self.watched.as_mut().map(|(call, ..)| call)
    }

    /// The frame that the next success goes to.
    #[inline]
    pub fn frame(&self) -> &Frame {
        &self.frames[self.current as usize]
    }

    #[inline]
    pub fn is_sure(&self) -> bool {
        self.frame().sure_above.is_some()
    }

    /// The places and tasks of the current frame and those after it, with only the first of each run.
    pub fn continuation(&self) -> impl Iterator<Item = (u32, Task)> {
        let after = |place: &u32| match self.frames[*place as usize] {
            Frame { task: Task::Finish, .. } => None,
            Frame { task: Task::Commit { beyond, .. }, .. } => Some(beyond),
            Frame { parent, .. } => Some(parent),
        };
        std::iter::successors(Some(self.current), after)
            .map(|place| (place, self.frames[place as usize].task))
    }

    /// Pushes the frame that discards this choice point.
    #[inline]
    pub fn push_commit(&mut self, choice: ChoiceRef) {
        let beyond = if let Task::Commit { beyond, .. } = self.frame().task { beyond } else { self.current };
        self.push(Task::Commit { choice, beyond }, false);
    }

    /// Pushes a frame that is sure if the current one is and its own task cannot fail.
    #[inline]
    pub fn push(&mut self, task: Task, can_fail: bool) {
        let frame = *self.frame();
        self.push_frame(Frame {
            task,
            parent: self.current,
            sure_above: frame.sure_above.filter(|_| !can_fail),
            ..frame
        });
    }

    /// Adds to the rounds of the current frame's loop, leaving it as it was for the choice points that hold it.
    #[inline]
    pub fn count_rounds(&mut self, rounds: u32) {
        let (Task::Loop { op, round, state, draws }, 1..) = (self.frame().task, rounds) else { return };
        let task = Task::Loop { op, round: round + u64::from(rounds), state, draws };
        if self.choices.last().is_some_and(|choice| choice.frames_kept > self.current) {
            self.push_frame(Frame { task, ..*self.frame() });
        } else {
            self.frames[self.current as usize].task = task;
        }
    }

    /// Pushes a frame at which the search commits to the success in hand.
    #[inline]
    pub fn push_barrier(&mut self, task: Task) {
        let tentative = self.frame().tentative || matches!(task, Task::Holds { .. });
        let floor = self.choices.len() as u32;
        self.push_frame(Frame { task, parent: self.current, sure_above: Some(floor), floor, tentative });
    }

    #[inline]
    fn push_frame(&mut self, frame: Frame) {
        let place = self.frames_in_use();
        self.frames.truncate(place as usize);
        self.frames.push(frame);
        self.current = place;
    }

    #[inline]
    pub fn pop(&mut self) {
        self.watched.take_if(|(_, frame, _)| *frame == self.current);
        self.current = self.frame().parent;
    }

    #[inline]
    fn frames_in_use(&self) -> u32 {
        self.choices.last().map_or(0, |choice| choice.frames_kept).max(self.current + 1)
    }

    #[inline]
    pub fn height(&self) -> usize {
        self.choices.len()
    }

    pub fn new_number(&mut self) -> u64 {
        self.numbers_used += 1;
        self.numbers_used
    }

    /// Whether the choice point is still there to be returned to.
    pub fn is_pending(&self, choice: ChoiceRef) -> bool {
        let held = self.choices.get(choice.place as usize);
        held.is_some_and(|held| {
            held.number == choice.number && !matches!(held.alternative, Alternative::Spent)
        })
    }

    /// Whether the newest choice point is one of this switch.
    #[inline]
    pub fn would_return_to(&self, switch: OpId) -> bool {
        matches!(self.choices.last(), Some(Choice { alternative: Alternative::Switch { op, .. }, .. }) if *op == switch)
    }

    /// The state in which a failure would carry on, if any.
    pub fn recovery_state(&self) -> Option<StateId> {
        let is_real =
            |choice: &&Choice| !matches!(choice.alternative, Alternative::Spent | Alternative::Expanded(_));
        self.choices.iter().rev().find(is_real).map(|choice| choice.state)
    }

    #[inline]
    fn pop_choice(&mut self) -> Option<Choice> {
        let choice = self.choices.pop()?;
        self.heap_bytes -= choice.heap_bytes();
        Some(choice)
    }

    pub fn memory_bytes(&self) -> usize {
        size_of_val(&*self.frames) + size_of_val(&*self.choices) + self.heap_bytes
    }
}

impl Choice {
    #[inline]
    fn heap_bytes(&self) -> usize {
        let held = match &self.alternative {
            Alternative::Matches { remaining, .. } => remaining.heap_bytes(),
            Alternative::Switch { progress, .. } => progress.heap_bytes(),
            Alternative::Expanded(expansion) => expansion.memory_bytes(),
            Alternative::Updates { moves, .. } => moves.iter().map(|nodes| size_of_val(&**nodes)).sum(),
            _ => 0,
        };
        held + self.parallel.as_ref().map_or(0, |parallel| parallel.memory_bytes())
    }
}

impl Core {
    #[inline]
    pub(super) fn push_choice(&mut self, alternative: Alternative) -> ChoiceRef {
        let (moment, stacks) = (self.moment(), &mut self.stacks);
        let choice = ChoiceRef { place: stacks.choices.len() as u32, number: stacks.new_number() };
        let held = Choice {
            alternative,
            state: self.state,
            number: choice.number,
            mark: self.graph.mark(),
            moment,
            frame: stacks.current,
            frames_kept: stacks.frames_in_use(),
            parallel: self.parallel.clone(),
        };
        stacks.heap_bytes += held.heap_bytes();
        stacks.choices.push(held);
        choice
    }

    /// Returns to the newest choice point and removes it.
    #[inline]
    pub(super) fn take_choice(&mut self) -> Option<Alternative> {
        let choice = self.stacks.pop_choice()?;
        self.graph.undo_to(choice.mark);
        self.matcher.absorb(&mut self.graph);
        self.stacks.current = choice.frame;
        self.stacks.watched.take_if(|(_, _, newest)| choice.number <= *newest);
        self.state = choice.state;
        self.return_to(choice.moment);
        self.parallel = choice.parallel;
        self.cut(self.stacks.height());
        Some(choice.alternative)
    }

    /// Discards the choice points above a height. With none left, nothing can be undone.
    #[inline]
    pub(super) fn cut(&mut self, height: usize) {
        while self.stacks.height() > height {
            self.stacks.pop_choice();
        }
        match self.stacks.choices.last() {
            Some(newest) => self.graph.release_marks_after(newest.mark),
            None => self.graph.release_marks(),
        }
    }

    /// Decides the run that starts at this frame. Its decided frames are always its oldest.
    pub(super) fn commit_run(&mut self, mut place: u32) {
        while let Frame { task: Task::Commit { choice, .. }, parent, .. } = self.stacks.frames[place as usize]
            && self.stacks.is_pending(choice)
        {
            self.commit(choice);
            place = parent;
        }
    }

    /// Discards one choice point, keeping the newer ones.
    #[inline]
    pub(super) fn commit(&mut self, choice: ChoiceRef) {
        if !self.stacks.is_pending(choice) {
            return;
        }
        let place = choice.place as usize;
        if place + 1 == self.stacks.height() {
            self.cut(place);
        } else {
            self.stacks.choices[place].alternative = Alternative::Spent;
        }
    }
}
