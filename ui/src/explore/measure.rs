//! Counts along a branch, made on another thread as the branch grows.

use std::time::{Duration, Instant};

use portwright_graphs::{Delta, Snapshot};
use portwright_rules::{Chance, Interrupt};
use portwright_strategy::Selector;
use portwright_strategy::derivation::StateId;
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::parse_focus;

use super::debugger::first_error;
use super::derivation::{Derivation, START};
use crate::task::Task;

/// The part of a frame that may go on unpacking steps.
const FRAME_SHARE: Duration = Duration::from_millis(3);
/// A curve is drawn by its extremes in this many stretches.
const STRETCHES: usize = 400;

/// A count along a branch, as the corners of a line.
#[derive(Debug)]
pub struct Curve {
    pub name: String,
    pub points: Vec<[f64; 2]>,
}

/// A walker that is ready for more steps, with the curves so far, or why it stopped.
type Walked = Result<(Walker, Vec<Curve>), String>;

/// Keeps the curves of the selected branch up to date.
#[derive(Debug, Default)]
pub struct Measurer {
    pub curves: Vec<Curve>,
    pub error: Option<String>,
    /// The focusing expression that is measured; with none, each node type is.
    focus: Option<String>,
    /// The last state that has been handed over.
    reached: Option<StateId>,
    walker: Option<Walker>,
    task: Option<Task<Walked>>,
    interrupt: Interrupt,
}

impl Drop for Measurer {
    fn drop(&mut self) {
        self.interrupt.raise();
    }
}

impl Measurer {
    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    pub fn work(&mut self, ctx: &egui::Context, derivation: &Derivation, focus: Option<&str>) {
        if self.focus.as_deref() != focus || !self.reached.is_some_and(|state| derivation.is_on_branch(state))
        {
            self.restart(derivation, focus);
        }
        match Task::take(&mut self.task).map(|done| done.map_err(|lost| lost.to_string()).flatten()) {
            Some(Ok((walker, curves))) => (self.walker, self.curves) = (Some(walker), curves),
            Some(Err(error)) => self.error = Some(error),
            None => {}
        }
        let ahead = &derivation.branch()[derivation.tree.depth(self.reached.unwrap_or(START)) + 1..];
        let Some(mut walker) = self.walker.take_if(|walker| walker.states == 0 || !ahead.is_empty()) else {
            return;
        };
        let (began, mut deltas) = (Instant::now(), Vec::new());
        for state in ahead {
            deltas.extend(derivation.tree.step(*state).map(|step| step.delta));
            self.reached = Some(*state);
            if began.elapsed() > FRAME_SHARE {
                break;
            }
        }
        let interrupt = self.interrupt.clone();
        self.task =
            Some(Task::spawn(ctx, move || walker.walk(&deltas, &interrupt).map(|curves| (walker, curves))));
    }

    fn restart(&mut self, derivation: &Derivation, focus: Option<&str>) {
        *self = Self::default();
        (self.focus, self.reached) = (focus.map(str::to_owned), Some(START));
        match Walker::new(derivation, focus) {
            Ok(walker) => self.walker = Some(walker),
            Err(error) => self.error = Some(error),
        }
    }
}

#[derive(Debug)]
struct Walker {
    graph: Snapshot,
    selector: Option<Selector>,
    chance: Chance,
    /// Each count's name, and the depths at which it takes a new value.
    series: Vec<(String, Vec<[u32; 2]>)>,
    states: u32,
}

impl Walker {
    fn new(derivation: &Derivation, focus: Option<&str>) -> Result<Self, String> {
        let program = &derivation.model.program;
        let selector = focus.map(|text| {
            let (mut sources, mut report) = (Sources::new(), Vec::new());
            let file = sources.add("<focus>", text);
            let focus = parse_focus(&sources, file).map_err(|errors| first_error(&sources, &errors))?;
            program.selector(&focus, &mut report).ok_or_else(|| first_error(&sources, &report))
        });
        let signature = program.signature();
        let names = focus.map_or_else(
            || signature.type_ids().map(|id| signature.type_name(id)).collect(),
            |text| vec![text],
        );
        Ok(Self {
            selector: selector.transpose()?,
            graph: Snapshot::new(derivation.tree.start().detached()),
            chance: Chance::new(0),
            series: names.into_iter().map(|name| (name.to_owned(), Vec::new())).collect(),
            states: 0,
        })
    }

    fn walk(&mut self, deltas: &[Delta], interrupt: &Interrupt) -> Result<Vec<Curve>, String> {
        if self.states == 0 {
            self.count(interrupt)?;
        }
        for delta in deltas {
            self.graph.apply(delta).map_err(|error| error.to_string())?;
            self.count(interrupt)?;
        }
        let is_seen = |changes: &[[u32; 2]]| self.selector.is_some() || changes != [[0, 0]];
        let seen = self.series.iter().filter(|(_, changes)| is_seen(changes));
        Ok(seen
            .map(|(name, changes)| Curve { name: name.clone(), points: outline(changes, self.states - 1) })
            .collect())
    }

    fn count(&mut self, interrupt: &Interrupt) -> Result<(), String> {
        let graph = self.graph.graph();
        for (place, (_, changes)) in self.series.iter_mut().enumerate() {
            let count = match &self.selector {
                Some(selector) => {
                    let nodes = selector.evaluate(graph, &mut self.chance, interrupt);
                    nodes.map_err(|fault| format!("At step {}: {}", self.states, fault.kind()))?.len()
                }
                None => graph.signature().type_ids().nth(place).map_or(0, |id| graph.nodes_of_type(id).len()),
            };
            if changes.last().is_none_or(|last| last[1] != count as u32) {
                changes.push([self.states, count as u32]);
            }
        }
        self.states += 1;
        Ok(())
    }
}

/// A line through a count's values as far as a depth. Of a great many changes it keeps the peaks.
fn outline(changes: &[[u32; 2]], depth: u32) -> Vec<[f64; 2]> {
    let mut points: Vec<[u32; 2]> = Vec::new();
    let stretch = changes.len().div_ceil(STRETCHES).max(1);
    for (first, part) in (0..).step_by(stretch).zip(changes.chunks(stretch)) {
        let (places, value) = (first..first + part.len(), |place: &usize| changes[*place][1]);
        let mut kept =
            [places.clone().min_by_key(value), places.max_by_key(value), Some(first + part.len() - 1)];
        kept.sort_unstable();
        for place in kept.into_iter().flatten() {
            // The old value holds until the step before.
            let held = place.checked_sub(1).map(|before| [changes[place][0] - 1, changes[before][1]]);
            for point in held.into_iter().chain([changes[place]]) {
                if points.last().is_none_or(|last| last[0] < point[0]) {
                    points.push(point);
                }
            }
        }
    }
    points.extend(points.last().filter(|last| last[0] < depth).map(|last| [depth, last[1]]));
    points.into_iter().map(|point| point.map(f64::from)).collect()
}

#[cfg(test)]
mod tests {
    use super::outline;

    #[test]
    fn a_value_holds_until_it_changes() {
        assert_eq!(outline(&[[0, 2], [3, 5]], 6), [[0.0, 2.0], [2.0, 2.0], [3.0, 5.0], [6.0, 5.0]]);
    }

    #[test]
    fn a_long_curve_keeps_its_one_peak() {
        let changes: Vec<_> = (0..100_000).map(|at| [at, if at == 54_321 { 99 } else { at % 2 }]).collect();
        let points = outline(&changes, 99_999);
        assert!(points.len() < 2_500 && points.contains(&[54_321.0, 99.0]));
    }
}
