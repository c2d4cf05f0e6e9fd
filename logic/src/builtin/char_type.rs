//! `char_type/2` and `code_type/2`.

use super::arguments::{character, code, optional};
use super::convert::{lowercase, uppercase};
use super::{Builtin, Outcome, Reply, define, each, succeed_if, unify};
use crate::syntax::characters::{
    continues_name, is_letter, is_symbol, is_visible, starts_atom, starts_variable,
};
use crate::term::{Term, error};

pub const BUILTINS: &[Builtin] = &[
    define("char_type", 2, |_, args| classify(args, Term::atom)),
    define("code_type", 2, |_, args| classify(args, code)),
];

/// Makes a character or its code.
type Make = fn(char) -> Term;

#[derive(Clone, Copy)]
enum Class {
    Plain(fn(char) -> bool),
    /// Its argument is another character.
    Paired(fn(char) -> Option<char>),
    /// Its argument is the value of a digit in this radix.
    Digit(u32),
}

const CLASSES: &[(&str, Class)] = &[
    ("alnum", Class::Plain(char::is_alphanumeric)),
    ("alpha", Class::Plain(is_letter)),
    ("csym", Class::Plain(|c| c.is_alphanumeric() || c == '_')),
    ("csymf", Class::Plain(|c| is_letter(c) || c == '_')),
    ("prolog_var_start", Class::Plain(starts_variable)),
    ("prolog_atom_start", Class::Plain(starts_atom)),
    ("prolog_identifier_continue", Class::Plain(continues_name)),
    ("prolog_symbol", Class::Plain(is_symbol)),
    ("ascii", Class::Plain(|c| c.is_ascii())),
    ("white", Class::Plain(|c| matches!(c, ' ' | '\t'))),
    ("cntrl", Class::Plain(char::is_control)),
    ("digit", Class::Plain(|c| c.is_ascii_digit())),
    (
        "space",
        Class::Plain(|c| c.is_whitespace() && !matches!(c, '\u{85}' | '\u{A0}' | '\u{2007}' | '\u{202F}')),
    ),
    ("print", Class::Plain(|c| c == ' ' || is_visible(c))),
    ("graph", Class::Plain(is_visible)),
    ("lower", Class::Plain(char::is_lowercase)),
    ("upper", Class::Plain(char::is_uppercase)),
    ("punct", Class::Plain(|c| is_visible(c) && !c.is_alphanumeric())),
    ("end_of_file", Class::Plain(|_| false)),
    ("end_of_line", Class::Plain(|c| matches!(c, '\n' | '\r'))),
    ("newline", Class::Plain(|c| c == '\n')),
    ("period", Class::Plain(|c| matches!(c, '.' | '?' | '!'))),
    ("quote", Class::Plain(|c| matches!(c, '\'' | '"' | '`'))),
    ("lower", Class::Paired(|c| c.is_lowercase().then(|| uppercase(c)))),
    ("upper", Class::Paired(|c| c.is_uppercase().then(|| lowercase(c)))),
    ("to_lower", Class::Paired(|c| Some(uppercase(c)))),
    ("to_upper", Class::Paired(|c| Some(lowercase(c)))),
    ("paren", Class::Paired(|c| "([{".find(c).map(|index| char::from(b")]}"[index])))),
    ("digit", Class::Digit(10)),
    ("xdigit", Class::Digit(16)),
];

impl Class {
    /// The arguments of the class's term, if the character belongs to it.
    fn of(self, character: char, make: Make) -> Option<Option<Term>> {
        match self {
            Self::Plain(holds) => holds(character).then_some(None),
            Self::Paired(partner) => partner(character).map(make).map(Some),
            Self::Digit(radix) => character.to_digit(radix).map(|weight| Some(Term::int(weight.into()))),
        }
    }
}

fn classify(args: &[Term], make: Make) -> Outcome {
    let (subject, kind) = (&args[0], &args[1]);
    if kind.is_var() {
        let known = character(subject)?;
        let kinds =
            CLASSES.iter().filter_map(move |(name, class)| Some(Term::new(name, class.of(known, make)?)));
        return each(kinds.map(|kind| vec![Term::Var(0), kind]));
    }
    let is_named = |(name, class): &&(&str, Class)| {
        kind.parts().is_some_and(|(given, args)| {
            given == *name && args.len() == usize::from(!matches!(class, Class::Plain(_)))
        })
    };
    let &(name, class) =
        CLASSES.iter().find(is_named).ok_or_else(|| error::wrong_type("char_type", kind.clone()))?;
    if subject.as_int() == Some(-1) {
        return succeed_if(name == "end_of_file");
    }
    let partner = if let Class::Paired(_) = class { optional(&kind.args()[0], character)? } else { None };
    match (optional(subject, character)?, partner) {
        (known, Some(partner)) if matches!(name, "to_lower" | "to_upper") => {
            let converted = if name == "to_lower" { lowercase(partner) } else { uppercase(partner) };
            known.map_or_else(|| unify(subject, make(converted)), |known| succeed_if(known == converted))
        }
        (Some(known), Some(partner)) => succeed_if(class.of(known, make) == Some(Some(make(partner)))),
        (Some(known), None) => {
            class.of(known, make).map_or(Ok(Reply::No), |args| unify(kind, Term::new(name, args)))
        }
        (None, Some(partner)) => {
            let candidates = [lowercase(partner), uppercase(partner), '(', '[', '{'];
            let found = candidates.into_iter().find(|c| class.of(*c, make) == Some(Some(make(partner))));
            found.map_or(Ok(Reply::No), |found| unify(subject, make(found)))
        }
        (None, None) => {
            let last = if matches!(class, Class::Digit(_)) || name == "digit" { 'f' } else { char::MAX };
            let members = ('\0'..=last).filter_map(move |c| Some((c, class.of(c, make)?)));
            each(members.map(move |(member, args)| vec![make(member), Term::new(name, args)]))
        }
    }
}
