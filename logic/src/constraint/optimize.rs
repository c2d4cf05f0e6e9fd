//! The natives that find bounds. Each is `(+Objective, +Watched, -Bound, -Vertex)`, and fails if there is no bound.

use super::Solver;
use super::read::{Reader, Stop};
use super::solver::exact;
use crate::builtin::Reply;
use crate::linear::{Expr, Optimum, Store, TooLarge};
use crate::term::{Term, error};

pub fn infimum(solver: &mut Solver, args: &[Term]) -> Result<Reply, Term> {
    optimize(solver, args, |store, objective, watched| Ok(store.infimum(objective, watched)))
}

pub fn supremum(solver: &mut Solver, args: &[Term]) -> Result<Reply, Term> {
    optimize(solver, args, |store, objective, watched| Ok(store.supremum(objective, watched)))
}

/// The watched expressions must be whole.
pub fn integer_infimum(solver: &mut Solver, args: &[Term]) -> Result<Reply, Term> {
    optimize(solver, args, Store::integer_infimum)
}

fn optimize(
    solver: &mut Solver,
    args: &[Term],
    search: impl FnOnce(&mut Store, &Expr, &[Expr]) -> Result<Option<Optimum>, TooLarge>,
) -> Result<Reply, Term> {
    let mark = solver.mark();
    let mut reader = Reader::new(solver);
    let mut exprs = Vec::new();
    for term in [&args[0]].into_iter().chain(args[1].proper_list()?) {
        match reader.sum(term) {
            Ok(sum) if sum.is_linear() => exprs.push(sum.linear_part()),
            Ok(_) => return Err(error::instantiation()),
            Err(Stop::Unsatisfiable) => return Ok(Reply::No),
            Err(Stop::Error(error)) => return Err(error),
        }
    }
    let found = search(&mut solver.store, &exprs[0], &exprs[1..]);
    solver.undo_to(mark);
    let Some(Optimum { value, vertex }) = found.map_err(|TooLarge| error::resource("clpq_branches"))? else {
        return Ok(Reply::No);
    };
    // The bound stays exact even with floats, because the library posts it as a constraint.
    let vertex = Term::list(vertex.iter().map(|value| solver.number(value)));
    Ok(Reply::Once(vec![(args[2].clone(), exact(&value)), (args[3].clone(), vertex)]))
}
