//! The native built-ins that work on terms as trees: text, printing, operators and flags.
//!
//! None of them sees a graph. The engine reads their arguments out of it, and unifies their results by rules.

mod arguments;
mod char_type;
mod convert;
mod flags;
mod format;
mod format_numbers;
mod messages;
mod numbers;
mod portray;
mod print;
mod reading;
mod slices;
mod streams;

use std::collections::BTreeMap;

pub(crate) use self::flags::initial_flag;
pub use self::messages::describe_error;
use crate::syntax::Dialect;
use crate::term::Term;

/// The most bytes in a text that a built-in makes.
pub const MAX_TEXT: usize = 1 << 27;

/// Variables from this number on are made by built-ins.
const FIRST_FRESH: u64 = 1 << 62;

type Outcome<T = Reply> = Result<T, Term>;

/// A native built-in.
#[derive(Clone, Copy, Debug)]
pub struct Builtin {
    /// The predicate's name.
    pub name: &'static str,
    /// Its arity.
    pub arity: usize,
    /// What it does. An error is the first argument of the `error/2` to throw.
    pub run: fn(&mut Context, &[Term]) -> Result<Reply, Term>,
}

const fn define(name: &'static str, arity: usize, run: fn(&mut Context, &[Term]) -> Outcome) -> Builtin {
    Builtin { name, arity, run }
}

/// What a built-in found.
pub enum Reply {
    /// It fails.
    No,
    /// It succeeds once, if each pair unifies. A variable of an argument stands for itself here.
    Once(Vec<(Term, Term)>),
    /// It succeeds for each list of terms that unifies with its arguments. All variables in these are new.
    Each(Box<dyn Iterator<Item = Vec<Term>> + Send>),
}

fn succeed() -> Outcome {
    succeed_if(true)
}

fn succeed_if(condition: bool) -> Outcome {
    Ok(if condition { Reply::Once(Vec::new()) } else { Reply::No })
}

fn unify(argument: &Term, value: Term) -> Outcome {
    Ok(Reply::Once(vec![(argument.clone(), value)]))
}

fn each(solutions: impl Iterator<Item = Vec<Term>> + Send + 'static) -> Outcome {
    Ok(Reply::Each(Box::new(solutions)))
}

/// What built-ins read and change. Backtracking does not undo it.
#[derive(Clone, Debug, Default)]
pub struct Context {
    /// While a built-in runs, what the variables that stand for the cycles in its arguments are bound to.
    pub cycles: Vec<(u64, Term)>,
    /// What has been written to `user_output` and to `user_error`. The engine takes it after each call,
    /// even one that ends in an error.
    pub output: [String; 2],
    /// The operators and the flag `double_quotes`.
    pub dialect: Dialect,
    streams: streams::Streams,
    /// The flags that have been set and have no effect.
    flags: BTreeMap<String, Term>,
    variables_made: u64,
}

impl Context {
    /// A variable that differs from those of any argument.
    pub fn fresh(&mut self) -> Term {
        self.variables_made += 1;
        Term::Var(FIRST_FRESH + self.variables_made)
    }

    /// Lends the number of the next fresh variable to a function that advances it.
    fn numbering<T>(&mut self, make: impl FnOnce(&mut u64) -> T) -> T {
        let mut next = FIRST_FRESH + self.variables_made + 1;
        let made = make(&mut next);
        self.variables_made = next - FIRST_FRESH - 1;
        made
    }
}

/// Every such built-in.
pub fn all() -> impl Iterator<Item = &'static Builtin> {
    let text = [convert::BUILTINS, slices::BUILTINS, char_type::BUILTINS, reading::BUILTINS];
    let output = [streams::BUILTINS, print::BUILTINS, portray::BUILTINS, format::BUILTINS];
    text.into_iter().chain(output).chain([flags::BUILTINS, numbers::BUILTINS, messages::BUILTINS]).flatten()
}
