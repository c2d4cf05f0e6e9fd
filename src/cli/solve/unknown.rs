//! Advice on a call to a predicate that nothing defines.

use portwright_logic::syntax::quote_atom;
use portwright_logic::term::Term;
use portwright_logic::{Conclusion, GraphProgram};
use portwright_rules::{Diagnostic, closest_name};
use portwright_strategy::source::Sources;
use portwright_strategy::{Machine, Settings, Status};

/// Adds to an "unknown predicate" error the program's predicates of that name, or of one like it.
pub(super) fn advise(error: Diagnostic, compiled: &GraphProgram, machine: &mut Machine) -> Diagnostic {
    let indicator = error.message.strip_prefix("unknown predicate ");
    let Some((name, _)) = indicator.and_then(|indicator| indicator.rsplit_once('/')) else { return error };
    let mut known = own_predicates(compiled, machine).unwrap_or_default();
    known.sort_unstable();
    known.dedup();
    let names = || known.iter().map(|(name, _)| name.as_str());
    let Some(meant) = names().find(|known| *known == name).or_else(|| closest_name(name, names())) else {
        return error;
    };
    let choices = known.iter().filter(|(name, _)| name == meant);
    let choices: Vec<_> = choices.map(|(name, arity)| format!("`{name}/{arity}`")).collect();
    error.with_help(format!("did you mean {}?", choices.join(" or ")))
}

/// Asks the engine, since only it knows what has been asserted. `machine` must have ended.
fn own_predicates(compiled: &GraphProgram, machine: &mut Machine) -> Option<Vec<(String, i64)>> {
    let mut asking =
        compiled.follow_up(machine, &mut Sources::new(), "'$predicates'(All)", Settings::default()).ok()?;
    let conclusion = (asking.advance(u64::MAX) == Status::Result).then(|| compiled.conclusion(&mut asking));
    // The next query at the prompt needs the clauses back.
    *machine.host() = asking.host().take();
    let Conclusion::Answer(answer) = conclusion? else { return None };
    let indicators = answer.bindings.first()?.1.subterms().filter_map(|term| match term.parts()? {
        ("/", [Term::Atom(name), arity]) if !name.starts_with('$') => {
            Some((quote_atom(name), arity.as_int()?))
        }
        _ => None,
    });
    Some(indicators.collect())
}
