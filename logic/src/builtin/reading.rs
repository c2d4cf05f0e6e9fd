//! The built-ins that read terms, declare operators and expand grammar rules.

use indexmap::IndexSet;

use super::arguments::{ATOM, Form, STRING, name, optional, options};
use super::{Builtin, Context, Outcome, Reply, define, each, succeed, unify};
use crate::syntax::{self, Operator, Reader, Style};
use crate::term::{Term, error};

pub const BUILTINS: &[Builtin] = &[
    define("term_to_atom", 2, |context, args| term_to_text(context, args, ATOM)),
    define("term_string", 2, |context, args| term_to_text(context, args, STRING)),
    define("atom_to_term", 3, |context, args| {
        let (term, bindings) = read(context, &args[0])?;
        Ok(Reply::Once(vec![(args[1].clone(), term), (args[2].clone(), bindings)]))
    }),
    define("read_term_from_atom", 3, read_with_options),
    define("op", 3, |context, args| {
        context.dialect.operators.declare(&args[0], &args[1], &args[2])?;
        succeed()
    }),
    define("current_op", 3, current_op),
    define("$grammar_body", 4, |context, args| {
        let (start, end) = (args[1].clone(), args[2].clone());
        unify(&args[3], context.numbering(|next| syntax::expand_grammar_body(&args[0], start, end, next))?)
    }),
    define("$grammar_rule", 2, |context, args| match args[0].parts() {
        Some(("-->", [head, body])) => {
            unify(&args[1], context.numbering(|next| syntax::expand_grammar_rule(head, body, next))?)
        }
        _ => Ok(Reply::No),
    }),
];

/// The term that a text spells, with fresh variables, and the list of their `Name = Variable`.
fn read(context: &mut Context, text: &Term) -> Outcome<(Term, Term)> {
    let text = name(text)?;
    let clause = match syntax::read_term(&text, &context.dialect) {
        Ok(clause) => clause,
        Err(_) if Reader::new(&text).read(&context.dialect).is_none() => {
            return Ok((Term::atom("end_of_file"), Term::nil()));
        }
        Err(error) => return Err(Term::new("syntax_error", [Term::atom(error.message)])),
    };
    let variables: Vec<_> = (0..clause.variables).map(|_| context.fresh()).collect();
    let mut variable = |number: u64| variables[number as usize].clone();
    let term = clause.term.map_variables(&mut variable);
    let bindings =
        clause.names.into_iter().map(|(name, number)| Term::new("=", [Term::atom(name), variable(number)]));
    Ok((term, Term::list(bindings)))
}

fn term_to_text(context: &mut Context, args: &[Term], form: Form) -> Outcome {
    if args[1].is_var() {
        unify(&args[1], form(&context.render(&args[0], &Style { numbervars: false, ..Style::WRITEQ })?))
    } else {
        unify(&args[0], read(context, &args[1])?.0)
    }
}

fn read_with_options(context: &mut Context, args: &[Term]) -> Outcome {
    let (term, bindings) = read(context, &args[0])?;
    let mut pairs = Vec::new();
    for (option, value) in options(&args[2])? {
        let result = match option {
            "variable_names" => bindings.clone(),
            "variables" => Term::list(term.variables().collect::<IndexSet<_>>().into_iter().map(Term::Var)),
            "module" => continue,
            _ => return Err(error::unsupported(Term::new(option, [value.clone()]))),
        };
        pairs.push((value.clone(), result));
    }
    pairs.push((args[1].clone(), term));
    Ok(Reply::Once(pairs))
}

fn current_op(context: &mut Context, args: &[Term]) -> Outcome {
    optional(&args[0], Operator::priority_of)?;
    optional(&args[1], Operator::kind_of)?;
    if !args[2].is_var() && args[2].as_atom().is_none() {
        return Err(error::wrong_type("atom", args[2].clone()));
    }
    let operators = context.dialect.operators.iter();
    let named = operators.filter(|(name, _)| args[2].as_atom().is_none_or(|wanted| wanted == *name));
    let rows =
        named.map(|(name, op)| vec![Term::int(op.priority.into()), Term::atom(op.kind), Term::atom(name)]);
    each(rows.collect::<Vec<_>>().into_iter())
}
