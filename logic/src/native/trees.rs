//! Running the built-ins that work on trees, and those of the constraint solver.

use portwright_graphs::{NodeId, Value};
use rustc_hash::FxHashMap;

use super::cursor::Solutions;
use super::{Outcome, Step, Stop, Stream};
use crate::builtin::{Builtin, Reply};
use crate::constraint::{Native, Solver};
use crate::graph::{Kind, Planted, Terms, Trees};
use crate::term::Term;

/// Where attributed variables were last seen, by rank. An entry is checked before it is used.
#[derive(Debug, Default)]
pub(super) struct KnownAttvars(FxHashMap<u64, NodeId>);

impl KnownAttvars {
    fn find(&mut self, rank: u64, terms: Terms<'_>) -> Option<NodeId> {
        let is_it = |node: &NodeId| {
            terms.graph.has_node(*node) && terms.kind(*node) == Kind::Attvar && terms.rank(*node) == rank
        };
        self.0.get(&rank).copied().filter(is_it).or_else(|| {
            let all = terms.graph.nodes_of_type(terms.vocabulary.fixed(Kind::Attvar));
            self.0.clear();
            self.0.extend(all.iter().map(|node| (terms.rank(*node), *node)));
            self.0.get(&rank).copied()
        })
    }
}

struct Arguments {
    trees: Vec<Term>,
    planted: Planted,
    cycles: Vec<(u64, Term)>,
}

fn read(step: &Step<'_, '_>, args: &[NodeId]) -> Arguments {
    let mut reader = Trees::new(step.terms());
    let trees = args.iter().map(|arg| reader.of(*arg)).collect();
    let mut planted = Planted::default();
    planted.variables.extend(reader.variables);
    Arguments { trees, planted, cycles: reader.cycles }
}

pub(super) fn run_builtin(builtin: &Builtin, step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let Arguments { trees, planted, cycles } = read(step, args);
    let context = &mut step.state.context;
    context.cycles = cycles;
    let reply = (builtin.run)(context, &trees);
    for (text, stream) in
        context.output.iter_mut().zip([Stream::Output, Stream::Error]).filter(|(text, _)| !text.is_empty())
    {
        (step.state.console)(stream, text);
        text.clear();
    }
    let cycles = std::mem::take(&mut context.cycles);
    follow(step, args, reply?, planted, &cycles)
}

/// The `Store` node holds the solver's mark, so the undo log that restores the node decides how far the solver goes back.
pub(super) fn run_on_store(native: &Native, step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let (Arguments { trees, mut planted, cycles }, vocabulary) = (read(step, args), step.vocabulary);
    let holder = match step.call.graph.nodes_of_type(vocabulary.types.store).first() {
        Some(holder) => *holder,
        None => {
            step.state.solver = Solver::default();
            step.build().node(vocabulary.types.store, 0, &[])
        }
    };
    let (version, solver) = (step.terms().count(holder, vocabulary.keys.version), &mut step.state.solver);
    solver.undo_to(version);
    if step.call.is_final() {
        solver.forget();
    }
    let reply = (native.run)(solver, &trees)?;
    if let Reply::Once(pairs) = &reply {
        let terms = Terms { graph: step.call.graph, vocabulary };
        let mut absent = rustc_hash::FxHashSet::default();
        for rank in pairs.iter().flat_map(|(a, b)| a.variables().chain(b.variables())) {
            if rank <= terms.graph.next_serial().0
                && !planted.variables.contains_key(&rank)
                && !absent.contains(&rank)
            {
                match step.state.attvars.find(rank, terms) {
                    Some(node) => _ = planted.variables.insert(rank, node),
                    None => _ = absent.insert(rank),
                }
            }
        }
        let version = Value::Int(step.state.solver.mark() as i64);
        step.build().set(holder, vocabulary.keys.version, version);
    }
    follow(step, args, reply, planted, &cycles)
}

fn follow(
    step: &mut Step<'_, '_>,
    args: &[NodeId],
    reply: Reply,
    mut planted: Planted,
    cycles: &[(u64, Term)],
) -> Outcome {
    match reply {
        Reply::No => Err(Stop::Fail),
        Reply::Once(pairs) => {
            let tied: Vec<_> = cycles
                .iter()
                .filter(|_| !pairs.is_empty())
                .map(|(cut, tree)| (Term::Var(*cut), tree.clone()))
                .collect();
            for (a, b) in tied.iter().chain(&pairs).rev() {
                let [a, b] = [a, b].map(|tree| step.build().plant(tree, &mut planted));
                step.unify(a, b);
            }
            Ok(())
        }
        Reply::Each(mut solutions) => {
            Solutions::Trees(solutions.next().ok_or(Stop::Fail)?, solutions.peekable()).offer(step, args)
        }
    }
}
