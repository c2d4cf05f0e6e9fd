//! Thrown terms in plain English.

use super::print::abridge;
use super::{Builtin, define, unify};
use crate::syntax::{self, Operators, Style};
use crate::term::Term;

/// How deep a term is shown in a message, and in how many characters.
const DEPTH: usize = 12;
const WIDTH: usize = 200;

pub const BUILTINS: &[Builtin] = &[define("$describe", 2, |context, args| {
    let operators = &context.dialect.operators;
    let is_error = matches!(args[0].parts(), Some(("error", [_, _])));
    let text =
        if is_error { describe_error(&args[0], operators) } else { Wording { operators }.term(&args[0]) };
    unify(&args[1], Term::string(text))
})];

/// One line that says what a thrown term means.
pub fn describe_error(ball: &Term, operators: &Operators) -> String {
    let wording = Wording { operators };
    let Some(("error", [formal, context])) = ball.parts() else {
        return format!("uncaught exception: {}", wording.term(ball));
    };
    let undecided = if let Some(("undecided", [why])) = formal.parts() {
        crate::casp::describe_undecided(why)
    } else {
        None
    };
    let Some(mut message) = undecided.or_else(|| wording.cause(formal)) else {
        return format!("uncaught exception: {}", wording.term(ball));
    };
    if let Some(("context", [place, detail])) = context.parts() {
        if !place.is_var() && formal.args().last() != Some(place) && !is_missing_predicate(formal) {
            message = format!("{}: {message}", wording.term(place));
        }
        if !detail.is_var() {
            message = format!("{message} ({})", wording.text(detail));
        }
    }
    message
}

/// The context of such an error is the `call/1` that looked for it, which the user need not have written.
fn is_missing_predicate(formal: &Term) -> bool {
    match formal.parts() {
        Some(("existence_error", [kind, _])) => kind.as_atom() == Some("procedure"),
        Some(("unsupported", [feature])) => matches!(feature.parts(), Some(("/", [_, _]))),
        _ => false,
    }
}

struct Wording<'a> {
    operators: &'a Operators,
}

impl Wording<'_> {
    fn written(&self, term: &Term, style: &Style) -> String {
        if let Some(("/", [Term::Atom(name), arity])) = term.parts()
            && let Some(arity) = arity.as_int()
        {
            return format!("{}/{arity}", syntax::quote_atom(name));
        }
        let term = abridge(term, DEPTH);
        let names: Vec<_> = term.variables().map(|number| ("_".to_owned(), number)).collect();
        let text =
            syntax::write(&term, self.operators, &Style { names: &names, ..*style }).replace('\n', " ");
        match text.char_indices().nth(WIDTH) {
            Some((cut, _)) => format!("{}...", &text[..cut]),
            None => text,
        }
    }

    fn term(&self, term: &Term) -> String {
        self.written(term, &Style::WRITEQ)
    }

    fn text(&self, term: &Term) -> String {
        self.written(term, &Style::WRITE)
    }

    fn words(&self, term: &Term) -> String {
        if term.as_atom().is_some() { self.text(term).replace('_', " ") } else { self.term(term) }
    }

    fn kind(&self, kind: &Term) -> String {
        let phrase = match kind.as_atom() {
            Some("atomic") => "an atom, number or string",
            Some("bool" | "boolean") => "true or false",
            Some("callable") => "a goal",
            Some("compound") => "a compound term",
            Some("not_less_than_zero" | "nonneg") => "an integer that is not negative",
            Some("not_less_than_one") => "a positive integer",
            Some("predicate_indicator") => "a predicate as Name/Arity",
            Some("rational") => "an integer or a fraction",
            _ => {
                let words = self.words(kind);
                return format!(
                    "{} {words}",
                    if words.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" }
                );
            }
        };
        phrase.to_owned()
    }

    fn cause(&self, formal: &Term) -> Option<String> {
        let (name, args) = formal.parts()?;
        Some(match (name, args.first().and_then(Term::as_atom), args) {
            ("instantiation_error", _, []) => "an argument is unbound where a value is needed".to_owned(),
            ("uninstantiation_error", _, [found]) => {
                format!("expected an unbound variable, found {}", self.term(found))
            }
            ("type_error", Some("evaluable"), [_, found]) => {
                format!("{} is not an arithmetic function", self.term(found))
            }
            ("type_error" | "domain_error", _, [kind, found]) => {
                format!("expected {}, found {}", self.kind(kind), self.term(found))
            }
            ("existence_error", Some("procedure"), [_, name]) if *name == Term::indicator("[|]", 2) => {
                "consulting with `[File]` is not supported; name the file on the command line, or include it"
                    .to_owned()
            }
            ("existence_error", Some("procedure"), [_, name]) => {
                format!("unknown predicate {}", self.term(name))
            }
            ("existence_error", Some("matching_rule"), [_, goal]) => {
                format!("no rule matches {}", self.term(goal))
            }
            ("assertion_error", _, [_, goal]) => format!("the assertion {} does not hold", self.term(goal)),
            ("existence_error", _, [kind, name, ..]) => {
                format!("there is no {} {}", self.words(kind), self.term(name))
            }
            ("permission_error", _, [action, kind, name]) => {
                format!(
                    "no permission to {} the {} {}",
                    self.words(action),
                    self.words(kind),
                    self.term(name)
                )
            }
            ("evaluation_error", Some("zero_divisor"), _) => "division by zero".to_owned(),
            ("evaluation_error", Some("undefined"), _) => "the result is undefined".to_owned(),
            ("evaluation_error", Some("float_overflow"), _) => {
                "the result is too large for a float".to_owned()
            }
            ("evaluation_error", _, [cause]) => format!("arithmetic has no result: {}", self.words(cause)),
            ("representation_error", _, [what]) => format!("cannot represent this: {}", self.words(what)),
            ("resource_error", _, [what]) => format!("the limit on {} is exceeded", self.words(what)),
            ("syntax_error", Some("illegal_number"), _) => {
                "syntax error: the text is not a number".to_owned()
            }
            ("syntax_error", _, [message]) => format!("syntax error: {}", self.text(message)),
            ("format", _, [message]) => self.text(message),
            ("format_argument_type", _, [directive, found]) => {
                format!("~{} cannot write {}", self.text(directive), self.term(found))
            }
            ("unsupported", Some(_), [feature]) => format!("not supported: {}", self.text(feature)),
            ("unsupported", _, [feature]) => format!("{} is not supported", self.term(feature)),
            _ => return None,
        })
    }
}
