//! The native built-ins that work on terms as trees: text, printing, operators and flags.
//!
//! None of them sees a graph. The engine reads their arguments out of it, and unifies their results by rules.

use crate::term::Term;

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

/// What a built-in found.
pub enum Reply {
    /// It fails.
    No,
    /// It succeeds once, if each pair unifies. A variable of an argument stands for itself here.
    Once(Vec<(Term, Term)>),
    /// It succeeds for each list of terms that unifies with its arguments. All variables in these are new.
    Each(Box<dyn Iterator<Item = Vec<Term>> + Send>),
}

/// What built-ins read and change. Backtracking does not undo it.
#[derive(Debug, Default)]
pub struct Context {
    /// While a built-in runs, what the variables that stand for the cycles in its arguments are bound to.
    pub cycles: Vec<(u64, Term)>,
    /// What has been written to `user_output` and to `user_error`. The engine takes it after each call.
    pub output: [String; 2],
    variables_made: u64,
}

impl Context {
    /// A variable that differs from those of any argument.
    pub fn fresh(&mut self) -> Term {
        self.variables_made += 1;
        Term::Var((1 << 62) + self.variables_made)
    }
}

/// Every such built-in.
pub fn all() -> impl Iterator<Item = &'static Builtin> {
    [].iter()
}
