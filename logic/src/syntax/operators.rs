//! The operator table.

use std::sync::{Arc, LazyLock};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::term::{NIL, Term, error};

const KINDS: [&str; 7] = ["fx", "fy", "xfx", "xfy", "yfx", "xf", "yf"];

const STANDARD: &[(u16, &str, &str)] = &[
    (1200, "xfx", ":- --> =>"),
    (1200, "fx", ":- ?-"),
    (
        1150,
        "fx",
        "coinductive discontiguous dynamic initialization meta_predicate module_transparent multifile",
    ),
    (1150, "fx", "public table thread_initialization thread_local volatile"),
    (1105, "xfy", "|"),
    (1100, "xfy", ";"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", "\\+ tnot"),
    (800, "xfx", ":="),
    (700, "xfx", "< = =.. =@= \\=@= =:= =< == =\\= > >= @< @=< @> @>= \\= \\== as is >:< :<"),
    (600, "xfy", ":"),
    (500, "yfx", "+ - /\\ \\/"),
    (400, "yfx", "* / // << >> div divmod mod rdiv rem xor"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "fy", "- + \\"),
    (1, "fx", "$"),
];

/// Where an operator stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// Before its operand.
    Prefix,
    /// Between two.
    Infix,
    /// After its operand.
    Postfix,
}

/// One meaning of a name as an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    /// From 1 to 1200. The lower, the tighter it binds.
    pub priority: u16,
    /// As `op/3` spells it, such as `xfy`.
    pub kind: &'static str,
}

impl Operator {
    /// The highest priority of the operand on its left.
    pub fn left(self) -> u16 {
        self.priority - u16::from(self.kind.starts_with('x'))
    }

    /// The highest priority of the operand on its right.
    pub fn right(self) -> u16 {
        self.priority - u16::from(self.kind.ends_with('x'))
    }

    pub(crate) fn priority_of(term: &Term) -> Result<u16, Term> {
        let priority = term.as_int().ok_or_else(|| error::expected("integer", term))?;
        let priority = u16::try_from(priority).ok().filter(|priority| *priority <= 1200);
        priority.ok_or_else(|| error::outside_domain("operator_priority", term.clone()))
    }

    pub(crate) fn kind_of(term: &Term) -> Result<&'static str, Term> {
        let spelling = term.as_atom().ok_or_else(|| error::expected("atom", term))?;
        let known = KINDS.into_iter().find(|known| *known == spelling);
        known.ok_or_else(|| error::outside_domain("operator_specifier", term.clone()))
    }

    fn fixity(self) -> Fixity {
        match self.kind.as_bytes() {
            [b'f', _] => Fixity::Prefix,
            [_, b'f'] => Fixity::Postfix,
            _ => Fixity::Infix,
        }
    }
}

/// The operators in force. The default is SWI-Prolog's table, with `coinductive`. A clone is cheap.
#[derive(Clone, Debug)]
pub struct Operators(Arc<IndexMap<String, [Option<Operator>; 3], FxBuildHasher>>);

impl Default for Operators {
    fn default() -> Self {
        static TABLE: LazyLock<Operators> = LazyLock::new(|| {
            let mut table = Operators(Arc::default());
            for &(priority, kind, names) in STANDARD {
                names.split(' ').for_each(|name| table.set(name, Operator { priority, kind }));
            }
            table
        });
        TABLE.clone()
    }
}

impl Operators {
    /// Does what `op/3` does. After an error the table is unchanged.
    pub fn declare(&mut self, priority: &Term, kind: &Term, names: &Term) -> Result<(), Term> {
        let operator =
            Operator { priority: Operator::priority_of(priority)?, kind: Operator::kind_of(kind)? };
        let names = without_module(names);
        let names = if names.as_atom().is_some_and(|name| name != NIL) {
            vec![names]
        } else {
            names.proper_list()?
        };
        let names = names.into_iter().map(|name| declarable(without_module(name), operator));
        for name in names.collect::<Result<Vec<_>, _>>()? {
            self.set(name, operator);
        }
        Ok(())
    }

    /// What `name` means in this position.
    pub fn get(&self, name: &str, fixity: Fixity) -> Option<Operator> {
        self.0.get(name)?[fixity as usize]
    }

    /// Whether `name` is an operator in any position.
    pub fn contains(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(|meanings| meanings.iter().any(Option::is_some))
    }

    /// Every operator, in a stable order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Operator)> {
        self.0
            .iter()
            .flat_map(|(name, meanings)| meanings.iter().flatten().map(move |op| (name.as_str(), *op)))
    }

    fn set(&mut self, name: &str, operator: Operator) {
        let meanings = Arc::make_mut(&mut self.0).entry(name.to_owned()).or_default();
        meanings[operator.fixity() as usize] = (operator.priority > 0).then_some(operator);
    }
}

fn without_module(mut term: &Term) -> &Term {
    while let Some((":", [Term::Atom(_), inner])) = term.parts() {
        term = inner;
    }
    term
}

fn declarable(name: &Term, operator: Operator) -> Result<&str, Term> {
    let fits_bar = operator.fixity() == Fixity::Infix && !(1..=1000).contains(&operator.priority);
    match name.as_atom().ok_or_else(|| error::expected("atom", name))? {
        "," => Err(error::forbidden("modify", "operator", name.clone())),
        "|" if fits_bar => Ok("|"),
        "|" | "[]" | "{}" => Err(error::forbidden("create", "operator", name.clone())),
        text => Ok(text),
    }
}
