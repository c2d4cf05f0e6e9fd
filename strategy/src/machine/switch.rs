//! Running a [switch](crate::program::switch), and a loop that walks P across the graph by one.

use portwright_graphs::NodeId;
use portwright_rules::{Found, Menu, Remaining, sole_position};

use super::actions::LONGEST_SPRINT;
use super::stack::{Alternative, Frame, Task};
use super::{Control, Core, Ending, Limit, Next};
use crate::program::{Leaf, OpKind};
use crate::{OpId, Program};

/// A switch's leaves and their index.
#[derive(Debug)]
pub(super) struct Switch {
    leaves: Vec<Leaf>,
    menu: Menu,
}

/// How far a switch has been tried.
#[derive(Clone, Debug, Default)]
pub(super) struct Progress {
    /// The first leaf left.
    place: u32,
    /// Its matches, if it has had one and may have more.
    remaining: Option<Box<Remaining>>,
    /// The rounds that the loop around it has made since its frame was written.
    rounds: u32,
}

impl Progress {
    pub fn heap_bytes(&self) -> usize {
        self.remaining.as_ref().map_or(0, |remaining| size_of::<Remaining>() + remaining.heap_bytes())
    }
}

type Outcome<T> = Result<T, Box<Ending>>;

/// The places from `start` on.
#[inline(always)]
fn from(places: &[u32], start: u32) -> &[u32] {
    &places[places.partition_point(|place| *place < start)..]
}

impl Core {
    /// Makes the switch's next rewrite, and any that follow without another operator having a say.
    pub(super) fn switch(&mut self, op: OpId, progress: Progress, program: &Program) -> Next {
        let mut switch = self.switches.remove(&op).unwrap_or_else(|| {
            let leaves = program.leaves(op);
            leaves.iter().for_each(|leaf| self.rewriter.prepare(program.rule(leaf.rule)));
            let menu = Menu::new(leaves.iter().map(|leaf| leaf.rule).collect(), program.rules());
            Box::new(Switch { leaves, menu })
        });
        let next = self.walk(op, &mut switch, progress, program);
        self.switches.insert(op, switch);
        next
    }

    fn walk(&mut self, op: OpId, switch: &mut Switch, mut progress: Progress, program: &Program) -> Next {
        let sprints = !self.settings.record && !self.memoises(program);
        let mut budget = if sprints { self.steps_left.min(LONGEST_SPRINT) } else { 0 };
        self.steps_left -= budget;
        let (max_memory, mut most_rounds) = (self.settings.limits.max_memory, self.rounds_left(op, program));
        let next = loop {
            let (is_retry, rounds) = (progress.place > 0 || progress.remaining.is_some(), progress.rounds);
            let rewrote = self.choose(op, switch, progress, program)?;
            let goes_on = budget > 0 && self.rewriter.host_bytes() <= max_memory;
            progress = if rewrote {
                if !(goes_on && rounds < most_rounds && !self.graph.position().is_empty()) {
                    self.stacks.count_rounds(rounds);
                    break Control::Succeed;
                }
                Progress { rounds: rounds + 1, ..Progress::default() }
            } else {
                let next = if is_retry { Control::Backtrack } else { self.fail(op) };
                if !(goes_on && self.stacks.would_return_to(op)) {
                    break next;
                }
                let Some(Alternative::Switch { progress, .. }) = self.take_choice() else {
                    unreachable!("the newest choice point was this switch's")
                };
                most_rounds = self.rounds_left(op, program);
                progress
            };
            budget -= 1;
        };
        self.steps_left += budget;
        Ok(next)
    }

    /// How many more rounds may start, if the switch is the body of a loop that goes on while P is not empty.
    #[inline]
    fn rounds_left(&self, switch: OpId, program: &Program) -> u32 {
        if let Frame { task: Task::Loop { op, round, .. }, sure_above: None, .. } = *self.stacks.frame()
            && let OpKind::While { condition, body, max } = program.op(op).kind
            && body == switch
            && program.op(condition).tests_for_position
        {
            max.and_then(|max| u32::try_from(max - round).ok()).unwrap_or(u32::MAX)
        } else {
            0
        }
    }

    /// Rewrites by the first leaf left that matches, and says whether one did.
    #[inline(always)]
    fn choose(
        &mut self,
        op: OpId,
        switch: &mut Switch,
        mut progress: Progress,
        program: &Program,
    ) -> Outcome<bool> {
        let Switch { leaves, menu } = switch;
        let root = sole_position(&self.graph);
        let candidates = match root {
            Some(root) => menu.candidates(root, &self.graph, program.rules()),
            None => menu.everything(),
        };
        let mut places = menu.places(candidates);
        if progress.place > 0 {
            places = from(places, progress.place);
        }
        self.chance.set_choice(self.stacks.height());
        while let [place, later @ ..] = places {
            places = later;
            let leaf = leaves[*place as usize];
            let rule = program.rule(leaf.rule);
            let found = match root {
                Some(root) if progress.remaining.is_none() => {
                    self.rewriter.find_rooted(rule, root, &self.graph, &self.settings.interrupt)
                }
                _ => Found::Unsure,
            };
            match found {
                Found::No => continue,
                _ if leaf.is_veto => {
                    if found == Found::Yes || self.probe(leaf.op, program)? {
                        places = from(later, leaf.after);
                    }
                    continue;
                }
                Found::Yes => {}
                Found::Unsure => {
                    let has_matched = progress.remaining.is_some();
                    if self.search_leaf(
                        op,
                        leaf,
                        Progress { place: *place, remaining: progress.remaining.take(), ..progress },
                        program,
                    )? {
                        return Ok(true);
                    }
                    if has_matched {
                        places = from(later, leaf.after);
                    }
                    continue;
                }
            }
            if later.last().is_some_and(|last| *last >= leaf.after)
                && !rule.commits()
                && !self.stacks.is_sure()
                && let Some(place) =
                    root.and_then(|root| self.next_possible(later, leaf.after, root, leaves, program))
            {
                self.push_choice(Alternative::Switch {
                    op,
                    progress: Progress { place, remaining: None, rounds: progress.rounds },
                });
            }
            self.rewrite_rooted(leaf, program)?;
            return Ok(true);
        }
        Ok(false)
    }

    /// The first of these places, from `start` on, whose rule may match.
    #[inline]
    fn next_possible(
        &mut self,
        places: &[u32],
        start: u32,
        root: NodeId,
        leaves: &[Leaf],
        program: &Program,
    ) -> Option<u32> {
        let mut places = from(places, start);
        while let [place, later @ ..] = places {
            let leaf = leaves[*place as usize];
            places = match self.rewriter.peek_rooted(
                program.rule(leaf.rule),
                root,
                &self.graph,
                &self.settings.interrupt,
            ) {
                Found::No => later,
                Found::Yes if leaf.is_veto => from(later, leaf.after),
                _ => return Some(*place),
            };
        }
        None
    }

    /// Rewrites at a leaf's next match, as the general matcher finds it.
    #[inline(never)]
    fn search_leaf(&mut self, op: OpId, leaf: Leaf, progress: Progress, program: &Program) -> Outcome<bool> {
        let (rule, mut remaining) = (program.rule(leaf.rule), progress.remaining.unwrap_or_default());
        let found = self.matcher.next(
            leaf.rule,
            &mut self.graph,
            &[],
            &mut self.chance,
            &mut remaining,
            &mut self.found,
        );
        if !found.map_err(|fault| self.ending(&fault, Some(rule)))? {
            return Ok(false);
        }
        if !rule.commits() && !self.stacks.is_sure() {
            self.push_choice(Alternative::Switch {
                op,
                progress: Progress { remaining: Some(remaining), ..progress },
            });
        }
        self.rewrite(leaf.op, leaf.rule, program)?;
        self.follow_cut();
        Ok(true)
    }

    /// Makes the cut that the last rewrite asked for, if it did.
    #[inline(always)]
    fn follow_cut(&mut self) {
        if let Some(choice) = self.rewriter.take_cut() {
            self.cut(choice.max(self.stacks.frame().floor as usize));
        }
    }

    #[inline(always)]
    fn rewrite_rooted(&mut self, leaf: Leaf, program: &Program) -> Outcome<()> {
        let (rule, limits) = (program.rule(leaf.rule), &self.settings.limits);
        if self.rewrites == limits.max_steps {
            return Err(Limit::Steps(limits.max_steps).into());
        }
        if rule.would_outgrow(limits.max_nodes, &self.graph) {
            return Err(Limit::Nodes(limits.max_nodes).into());
        }
        let applied = if self.settings.record {
            self.found = self.rewriter.rooted_match(rule);
            self.apply_recorded(leaf.op, leaf.rule, None, program, |rewriter, _, graph, chance| {
                rewriter.apply_rooted(rule, graph, chance)
            })
        } else {
            self.rewriter.apply_rooted(rule, &mut self.graph, &mut self.chance)
        };
        applied.map_err(|fault| self.ending(&fault, Some(rule)))?;
        self.rewrites += 1;
        self.enter_new_state();
        self.matcher.absorb(&mut self.graph);
        self.follow_cut();
        Ok(())
    }
}
