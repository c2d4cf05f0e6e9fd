//! Terms as trees: what is read from a file, and what is printed. A running program's terms are graphs.

pub mod error;
mod number;

use std::sync::{Arc, LazyLock};

pub use self::number::Number;

/// The text of an atom or string. A graph's attributes share it.
pub type Text = Arc<String>;

/// The name of the empty list.
pub const NIL: &str = "[]";
/// The name of a list's cells.
pub const CONS: &str = "[|]";

static NIL_TEXT: LazyLock<Text> = LazyLock::new(|| Arc::new(NIL.to_owned()));
static CONS_TEXT: LazyLock<Text> = LazyLock::new(|| Arc::new(CONS.to_owned()));

/// A finite term. It may be a million levels deep, so whatever recurses on one does so through [`deeper`].
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// A variable, by number.
    Var(u64),
    /// An atom.
    Atom(Text),
    /// A number.
    Number(Number),
    /// A string.
    Str(Text),
    /// A name with one or more arguments.
    Compound(Arc<Compound>),
}

/// The parts of a [`Term::Compound`].
#[derive(Debug)]
pub struct Compound {
    /// The functor's name.
    pub name: Text,
    /// The arguments.
    pub args: Box<[Term]>,
}

/// Runs one level of a recursion, on a new stretch of stack if this one is nearly used up.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(96 << 10, 4 << 20, level)
}

impl Term {
    /// An atom.
    pub fn atom(name: impl Into<String>) -> Self {
        Self::Atom(Arc::new(name.into()))
    }

    /// A string.
    pub fn string(text: impl Into<String>) -> Self {
        Self::Str(Arc::new(text.into()))
    }

    /// An integer.
    pub fn int(value: i64) -> Self {
        Self::Number(Number::Int(value))
    }

    /// `name(args)`, which is an atom if there are none.
    pub fn new(name: &str, args: impl IntoIterator<Item = Self>) -> Self {
        Self::apply(Arc::new(name.to_owned()), args)
    }

    /// As [`Term::new`], with a name that is shared.
    pub fn apply(name: Text, args: impl IntoIterator<Item = Self>) -> Self {
        let args: Box<[Self]> = args.into_iter().collect();
        if args.is_empty() { Self::Atom(name) } else { Self::Compound(Arc::new(Compound { name, args })) }
    }

    /// `[]`
    pub fn nil() -> Self {
        Self::Atom(NIL_TEXT.clone())
    }

    /// The name of `[]`, shared.
    pub fn nil_text() -> Text {
        NIL_TEXT.clone()
    }

    /// The list of a text's character codes.
    pub fn codes(text: &str) -> Self {
        Self::list(text.chars().map(|c| Self::int(u32::from(c).into())))
    }

    /// The list of a text's characters, each an atom.
    pub fn chars(text: &str) -> Self {
        Self::list(text.chars().map(Self::atom))
    }

    /// A proper list.
    pub fn list(items: impl IntoIterator<Item = Self, IntoIter: DoubleEndedIterator>) -> Self {
        Self::list_onto(items, Self::nil())
    }

    /// `[items|tail]`
    pub fn list_onto(
        items: impl IntoIterator<Item = Self, IntoIter: DoubleEndedIterator>,
        tail: Self,
    ) -> Self {
        items.into_iter().rev().fold(tail, |tail, item| Self::apply(CONS_TEXT.clone(), [item, tail]))
    }

    /// `name/arity`
    pub fn indicator(name: &str, arity: usize) -> Self {
        Self::new("/", [Self::atom(name), Self::int(arity as i64)])
    }

    /// The goals joined by commas, or `true` if there are none.
    pub fn conjunction(goals: impl IntoIterator<Item = Self, IntoIter: DoubleEndedIterator>) -> Self {
        let joined = goals.into_iter().rev().reduce(|rest, goal| Self::new(",", [goal, rest]));
        joined.unwrap_or_else(|| Self::atom("true"))
    }

    /// The name and arguments of an atom or compound, for matching: `Some(("+", [a, b]))`.
    pub fn parts(&self) -> Option<(&str, &[Self])> {
        match self {
            Self::Atom(name) => Some((name, &[])),
            Self::Compound(compound) => Some((&compound.name, &compound.args)),
            _ => None,
        }
    }

    /// The arguments. Only a compound has any.
    pub fn args(&self) -> &[Self] {
        if let Self::Compound(compound) = self { &compound.args } else { &[] }
    }

    /// The name, if this is an atom.
    pub fn as_atom(&self) -> Option<&str> {
        if let Self::Atom(name) = self { Some(name) } else { None }
    }

    /// The value, if this is an integer that fits in 64 bits.
    pub fn as_int(&self) -> Option<i64> {
        if let Self::Number(Number::Int(value)) = self { Some(*value) } else { None }
    }

    /// The items of a list, and what ends it: `[]` if it is proper.
    pub fn list_items(&self) -> (Vec<&Self>, &Self) {
        let (mut items, mut rest) = (Vec::new(), self);
        while let Some((CONS, [item, tail])) = rest.parts() {
            items.push(item);
            rest = tail;
        }
        (items, rest)
    }

    /// The items of a proper list, or the error for anything else.
    pub fn proper_list(&self) -> Result<Vec<&Self>, Self> {
        match self.list_items() {
            (items, end) if end.as_atom() == Some(NIL) => Ok(items),
            (_, Self::Var(_)) => Err(error::instantiation()),
            _ => Err(error::wrong_type("list", self.clone())),
        }
    }

    /// The operands of a chain of one binary operator, such as `,`, from left to right.
    pub fn operands(&self, operator: &str) -> Vec<&Self> {
        let (mut operands, mut pending) = (Vec::new(), vec![self]);
        while let Some(term) = pending.pop() {
            match term.parts() {
                Some((name, [left, right])) if name == operator => pending.extend([right, left]),
                _ => operands.push(term),
            }
        }
        operands
    }

    /// This term and all within it, depth first from the left.
    pub fn subterms(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|term| pending.extend(term.args().iter().rev())))
    }

    /// A copy with each occurrence of a variable replaced, from the left.
    pub fn map_variables(&self, replace: &mut impl FnMut(u64) -> Self) -> Self {
        match self {
            Self::Var(number) => replace(*number),
            Self::Compound(compound) => deeper(|| {
                Self::apply(compound.name.clone(), compound.args.iter().map(|arg| arg.map_variables(replace)))
            }),
            _ => self.clone(),
        }
    }

    /// Whether this is a variable.
    pub fn is_var(&self) -> bool {
        matches!(self, Self::Var(_))
    }

    /// Each occurrence of a variable, from the left.
    pub fn variables(&self) -> impl Iterator<Item = u64> {
        self.subterms().filter_map(|term| if let Self::Var(number) = term { Some(*number) } else { None })
    }
}

impl PartialEq for Compound {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && deeper(|| self.args == other.args)
    }
}

/// Frees a deep term without recursion.
impl Drop for Compound {
    fn drop(&mut self) {
        let take_owned = |args: &mut Box<[Term]>, pending: &mut Vec<Self>| {
            for arg in std::mem::take(args) {
                if let Term::Compound(compound) = arg {
                    pending.extend(Arc::into_inner(compound));
                }
            }
        };
        let mut pending = Vec::new();
        take_owned(&mut self.args, &mut pending);
        while let Some(mut compound) = pending.pop() {
            take_owned(&mut compound.args, &mut pending);
        }
    }
}
