//! `write/1` and its kin.

use std::borrow::Cow;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::arguments::{afford, character, count, evaluate, options};
use super::numbers::integer;
use super::streams::put;
use super::{Builtin, Context, MAX_TEXT, Outcome, define};
use crate::syntax::characters::is_symbol;
use crate::syntax::{self, Operator, Style};
use crate::term::{CONS, NIL, Term, deeper, error};

pub const BUILTINS: &[Builtin] = &[
    define("write", 1, write),
    define("write", 2, write),
    define("writeln", 1, writeln),
    define("writeln", 2, writeln),
    define("writeq", 1, writeq),
    define("writeq", 2, writeq),
    define("print", 1, writeq),
    define("print", 2, writeq),
    define("write_canonical", 1, write_canonical),
    define("write_canonical", 2, write_canonical),
    define("write_term", 2, write_term),
    define("write_term", 3, write_term),
    define("nl", 0, nl),
    define("nl", 1, nl),
    define("tab", 1, tab),
    define("tab", 2, tab),
    define("put_char", 1, put_char),
    define("put_char", 2, put_char),
    define("put_code", 1, put_char),
    define("put_code", 2, put_char),
    define("put", 1, put_char),
    define("put", 2, put_char),
];

fn write(context: &mut Context, args: &[Term]) -> Outcome {
    put(context, args, 1, |context, args| context.render(&args[0], &Style::WRITE))
}

fn writeln(context: &mut Context, args: &[Term]) -> Outcome {
    put(context, args, 1, |context, args| Ok(context.render(&args[0], &Style::WRITE)? + "\n"))
}

fn writeq(context: &mut Context, args: &[Term]) -> Outcome {
    put(context, args, 1, |context, args| context.render(&args[0], &Style::WRITEQ))
}

fn write_canonical(context: &mut Context, args: &[Term]) -> Outcome {
    put(context, args, 1, |context, args| context.render_canonical(&args[0]))
}

fn write_term(context: &mut Context, args: &[Term]) -> Outcome {
    put(context, args, 2, |context, args| context.render_with_options(&args[0], &args[1]))
}

fn nl(context: &mut Context, args: &[Term]) -> Outcome {
    put(context, args, 0, |_, _| Ok("\n".to_owned()))
}

fn tab(context: &mut Context, args: &[Term]) -> Outcome {
    put(context, args, 1, |_, args| {
        let width = integer(&Term::Number(evaluate(&args[0])?))?.max(0.into());
        let width = usize::try_from(width).unwrap_or(usize::MAX);
        afford(width).map(|()| " ".repeat(width))
    })
}

fn put_char(context: &mut Context, args: &[Term]) -> Outcome {
    put(context, args, 1, |_, args| character(&args[0]).map(String::from))
}

/// A term ready to be written: a cyclic one has become `@(Term, [S_1=...])`.
pub struct Printable<'a> {
    pub term: Cow<'a, Term>,
    /// The names of the variables that stand for cycles.
    pub names: Vec<(String, u64)>,
}

impl Printable<'_> {
    /// Names the other variables `A`, `B` and so on, or `_` if they occur once.
    pub fn name_variables(&mut self) {
        let mut occurrences = IndexMap::<u64, usize>::new();
        self.term.variables().for_each(|number| *occurrences.entry(number).or_default() += 1);
        self.names.iter().for_each(|(_, number)| occurrences[number] = 0);
        let occurring = |times: fn(usize) -> bool| occurrences.iter().filter(move |(_, seen)| times(**seen));
        let shared = occurring(|times| times > 1).zip(0..);
        self.names.extend(shared.map(|((number, _), index)| (syntax::variable_name(index), *number)));
        self.names.extend(occurring(|times| times == 1).map(|(number, _)| ("_".to_owned(), *number)));
    }
}

impl Context {
    pub(super) fn printable<'a>(&self, term: &'a Term) -> Outcome<Printable<'a>> {
        // Shared parts can make a small term's text exponentially long.
        afford(2 * term.subterms().take(MAX_TEXT / 2 + 1).count())?;
        let bound: FxHashMap<_, _> = self.cycles.iter().map(|(number, value)| (*number, value)).collect();
        let mut reached: IndexSet<_> = term.variables().filter(|number| bound.contains_key(number)).collect();
        let mut equations = Vec::new();
        while let Some(&number) = reached.get_index(equations.len()) {
            reached.extend(bound[&number].variables().filter(|number| bound.contains_key(number)));
            equations.push(Term::new("=", [Term::Var(number), bound[&number].clone()]));
        }
        let names =
            reached.into_iter().zip(1..).map(|(number, index)| (format!("S_{index}"), number)).collect();
        let term = match equations.is_empty() {
            true => Cow::Borrowed(term),
            false => Cow::Owned(Term::new("@", [term.clone(), Term::list(equations)])),
        };
        Ok(Printable { term, names })
    }

    fn render_printable(&self, printable: &Printable, style: &Style) -> String {
        syntax::write(&printable.term, &self.dialect.operators, &Style { names: &printable.names, ..*style })
    }

    pub(super) fn render(&self, term: &Term, style: &Style<'static>) -> Outcome<String> {
        Ok(self.render_printable(&self.printable(term)?, style))
    }

    pub(super) fn render_canonical(&self, term: &Term) -> Outcome<String> {
        let mut printable = self.printable(term)?;
        printable.name_variables();
        Ok(self.render_printable(&printable, &Style::CANONICAL))
    }

    pub(super) fn render_with_options(&self, term: &Term, list: &Term) -> Outcome<String> {
        let (mut printable, mut style) = (self.printable(term)?, Style { numbervars: false, ..Style::WRITE });
        let (mut full_stop, mut newline) = (false, false);
        for (option, value) in options(list)? {
            match option {
                "quoted" => style.quoted = boolean(value)?,
                "ignore_ops" => style.ignore_ops = boolean(value)?,
                "numbervars" => style.numbervars = boolean(value)?,
                "portray" => style.numbervars |= boolean(value)?,
                "spacing" => style.spaced = value.as_atom() == Some("next_argument"),
                "priority" => style.priority = Operator::priority_of(value)?,
                "fullstop" => full_stop = boolean(value)?,
                "nl" => newline = boolean(value)?,
                "max_depth" if count(value)? > 0 => {
                    printable.term = Cow::Owned(abridge(&printable.term, count(value)?))
                }
                "variable_names" => printable.names.extend(variable_names(value)?),
                "dotlists" | "no_lists" if boolean(value)? => {
                    return Err(error::unsupported(Term::new(option, [value.clone()])));
                }
                _ => {}
            }
        }
        let mut text = self.render_printable(&printable, &style);
        if full_stop {
            add_full_stop(&mut text);
        }
        text.extend(if newline { Some('\n') } else { full_stop.then_some(' ') });
        Ok(text)
    }
}

pub fn add_full_stop(text: &mut String) {
    text.push_str(if text.ends_with(is_symbol) { " ." } else { "." });
}

fn boolean(term: &Term) -> Outcome<bool> {
    term.as_atom().and_then(|name| name.parse().ok()).ok_or_else(|| error::expected("bool", term))
}

fn variable_names(list: &Term) -> Outcome<Vec<(String, u64)>> {
    let names = list.proper_list()?.into_iter().filter_map(|binding| match binding.parts() {
        Some(("=", [Term::Atom(name), Term::Var(number)])) => Some(Ok((name.to_string(), *number))),
        Some(("=", [Term::Atom(_), _])) => None,
        _ => Some(Err(error::expected("variable_assignment", binding))),
    });
    names.collect()
}

/// The term with `...` for what lies below this depth. Each item of a list is one deeper than the last.
pub fn abridge(term: &Term, depth: usize) -> Term {
    deeper(|| match term {
        _ if depth == 0 => Term::atom("..."),
        Term::Compound(compound) => match (compound.name.as_str(), &*compound.args) {
            (CONS, [item, tail]) => {
                let ends = tail.as_atom() == Some(NIL);
                let tail =
                    if ends { tail.clone() } else { abridge(tail, if depth > 2 { depth - 1 } else { 0 }) };
                Term::list_onto([abridge(item, depth - 1)], tail)
            }
            (_, args) => Term::apply(compound.name.clone(), args.iter().map(|arg| abridge(arg, depth - 1))),
        },
        _ => term.clone(),
    })
}
