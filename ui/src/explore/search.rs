//! What a session does when its model is a logic program, whose results are answers.

use portwright_strategy::derivation::{StateId, StepKind};

use super::Request;
use super::debugger::{End, Motion, Stride};
use super::session::Session;

/// A place in the search that has been asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Destination {
    /// The result of the search, counting from 0.
    pub result: usize,
    /// The line of its justification whose step is wanted, in place of the result itself.
    pub line: Option<usize>,
}

impl Session {
    pub(super) fn is_logic(&self) -> bool {
        self.derivation.model.logic.is_some()
    }

    /// Whether a state was made by one of the program's clauses.
    pub(super) fn is_resolution(&self, state: StateId) -> bool {
        let link = self.derivation.tree.link(state).zip(self.derivation.model.logic.as_ref());
        link.is_some_and(
            |(link, logic)| matches!(link.kind, StepKind::Rewrite(rule) if logic.resolutions.contains(&rule)),
        )
    }

    /// The stride to the first answer after the selected state.
    pub(super) fn stride_to_answer(&self) -> Stride {
        let selected = self.derivation.selected();
        let run = self.debugger.run.as_ref().filter(|_| !self.debugger.has_finished_at(selected));
        Stride::Result(run.map_or(0, |run| run.results.partition_point(|result| *result <= selected)))
    }

    /// The state on the way to a result in which a line of its justification was proved.
    fn step_of(&mut self, result: StateId, line: usize) -> Option<StateId> {
        let (logic, tree) = (self.derivation.model.logic.as_ref()?, &mut self.derivation.tree);
        let made = logic.compiled.justification(tree.graph(result).graph())?.lines.get(line)?.serial;
        // The node lasts from the step that made it to the result.
        let path = tree.path(result);
        path.get(path.partition_point(|state| tree.graph(*state).find(made).is_none())).copied()
    }

    /// Records the search as far as a destination, and goes there.
    pub(super) fn seek(&mut self) {
        let Some(destination) = self.destination else { return };
        let run = self.debugger.run.as_ref();
        if let Some(&state) = run.and_then(|run| run.results.get(destination.result)) {
            let step = destination.line.and_then(|line| self.step_of(state, line));
            self.look_at(step.unwrap_or(state));
        } else if let Some(end) = run.and_then(|run| run.end.as_ref()) {
            let cause = if let End::Limit(limit, _) = end { limit } else { "ended" };
            self.requests.push(Request::Notify(format!("Before that answer, the recorded search {cause}.")));
            self.destination = None;
        } else {
            self.debugger.go(&mut self.derivation, Motion::Striding(Stride::Result(destination.result)));
        }
    }
}
