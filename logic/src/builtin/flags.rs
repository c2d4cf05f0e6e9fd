//! Prolog flags, and which libraries there are.

use super::{Builtin, Context, Outcome, Reply, define, each, succeed, succeed_if, unify};
use crate::library;
use crate::syntax::{Dialect, DoubleQuotes, read_number};
use crate::term::{Term, error};

pub const BUILTINS: &[Builtin] = &[
    define("set_prolog_flag", 2, set),
    define("$is_library", 1, |_, args| succeed_if(args[0].as_atom().is_some_and(library::is_known))),
    define("create_prolog_flag", 3, set),
    define("current_prolog_flag", 2, |context, args| match &args[0] {
        Term::Atom(name) => value(context, name).map_or(Ok(Reply::No), |value| unify(&args[1], value)),
        Term::Var(_) => {
            let standard = FACTS.iter().chain(FIXED).map(|(name, _)| *name).chain(["double_quotes"]);
            let names = standard.chain(context.flags.keys().map(String::as_str));
            let rows = names.filter_map(|name| Some(vec![Term::atom(name), value(context, name)?]));
            each(rows.collect::<Vec<_>>().into_iter())
        }
        other => Err(error::wrong_type("atom", other.clone())),
    }),
];

/// The flags that no Prolog lets a program set.
const FACTS: &[(&str, &str)] = &[
    ("argv", "[]"),
    ("bounded", "false"),
    ("dialect", "swi"),
    ("integer_rounding_function", "toward_zero"),
    ("max_arity", "unbounded"),
    ("max_integer", "9223372036854775807"),
    ("min_integer", "-9223372036854775808"),
    ("max_tagged_integer", "72057594037927935"),
    ("min_tagged_integer", "-72057594037927936"),
];

/// The flags that would change a program's answers, each with the one value that is supported.
const FIXED: &[(&str, &str)] = &[
    ("allow_variable_name_as_functor", "false"),
    ("back_quotes", "codes"),
    ("char_conversion", "false"),
    ("character_escapes", "true"),
    ("float_format", ""),
    ("float_overflow", "error"),
    ("float_rounding", "to_nearest"),
    ("float_undefined", "error"),
    ("float_underflow", "ignore"),
    ("float_zero_div", "error"),
    ("iso", "false"),
    ("occurs_check", "false"),
    ("prefer_rationals", "false"),
    ("rational_syntax", "compatibility"),
    ("unknown", "error"),
    ("var_prefix", "false"),
];

const DOUBLE_QUOTES: [(&str, DoubleQuotes); 4] = [
    ("string", DoubleQuotes::String),
    ("codes", DoubleQuotes::Codes),
    ("chars", DoubleQuotes::Chars),
    ("atom", DoubleQuotes::Atom),
];

fn look_up(table: &[(&str, &str)], name: &str) -> Option<Term> {
    let (_, value) = table.iter().find(|(flag, _)| *flag == name)?;
    Some(read_number(value).map_or_else(|| Term::atom(*value), Term::Number))
}

/// A flag's value before any goal has run.
pub fn initial_flag(name: &str, dialect: &Dialect) -> Option<Term> {
    value(&Context { dialect: dialect.clone(), ..Context::default() }, name)
}

fn value(context: &Context, name: &str) -> Option<Term> {
    if name == "double_quotes" {
        let current = DOUBLE_QUOTES.iter().find(|(_, meaning)| *meaning == context.dialect.double_quotes);
        return current.map(|(value, _)| Term::atom(*value));
    }
    look_up(FACTS, name).or_else(|| look_up(FIXED, name)).or_else(|| context.flags.get(name).cloned())
}

fn set(context: &mut Context, args: &[Term]) -> Outcome {
    let (flag, value) = (&args[0], &args[1]);
    let name = flag.as_atom().ok_or_else(|| error::expected("atom", flag))?;
    if value.variables().next().is_some() {
        return Err(error::instantiation());
    }
    if name == "double_quotes" {
        let found = DOUBLE_QUOTES.iter().find(|(spelling, _)| value.as_atom() == Some(spelling));
        context.dialect.double_quotes = found.ok_or_else(|| error::outside_domain(name, value.clone()))?.1;
    } else if look_up(FACTS, name).is_some() {
        return Err(error::forbidden("modify", "flag", flag.clone()));
    } else if let Some(supported) = look_up(FIXED, name) {
        if supported != *value {
            return Err(error::unsupported(Term::new("set_prolog_flag", [flag.clone(), value.clone()])));
        }
    } else {
        context.flags.insert(name.to_owned(), value.clone());
    }
    succeed()
}
