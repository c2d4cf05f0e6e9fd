//! What each node type of a logic program stands for.

use std::sync::Arc;

use portwright_graphs::{Key, Signature, TypeId, Value};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::arithmetic::Function;
use crate::term::{CONS, Number, Text};

/// The place of a term's first argument among its ports, after `up`.
pub(crate) const FIRST_TERM_ARG: u16 = 1;
/// The places of a goal's `next` and first argument, after `prev`.
pub(crate) const NEXT: u16 = 1;
pub(crate) const FIRST_GOAL_ARG: u16 = 2;

/// The name of the node type of a functor's terms.
pub(crate) fn compound_type_name(name: &str, arity: usize) -> String {
    format!("{name}({arity})")
}

/// The name of the node type of a predicate's goals.
pub(crate) fn goal_type_name(name: &str, arity: usize) -> String {
    format!("{name}/{arity}")
}

/// The kind and name of a number's node.
pub(crate) fn number_as_node(number: &Number) -> (Kind, Value) {
    match number {
        Number::Int(small) => (Kind::Int, Value::Int(*small)),
        Number::Big(big) => (Kind::Int, Value::Big(Arc::clone(big))),
        Number::Ratio(ratio) => (Kind::Ratio, Value::text(ratio.to_string())),
        Number::Float(float) => {
            let plain = Value::float(*float).filter(|_| *float != 0.0 || float.is_sign_positive());
            (Kind::Float, plain.unwrap_or_else(|| Value::text(float.to_string())))
        }
    }
}

/// What a node is. Terms come in their standard order, but that numbers go by value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A plain variable.
    Var,
    /// A variable with attributes.
    Attvar,
    /// A float.
    Float,
    /// An integer.
    Int,
    /// A fraction.
    Ratio,
    /// A string.
    Str,
    /// `[]`
    Nil,
    /// Any other atom.
    Atom,
    /// A compound whose functor has a node type.
    Compound,
    /// A compound whose functor has none.
    Wide,
    /// Some of the arguments of a wide compound.
    Args,
    /// A goal.
    Goal,
    /// What holds terms but is neither, such as an answer.
    Holder,
}

impl Kind {
    /// Whether it is a variable, with attributes or not.
    pub fn is_var(self) -> bool {
        self <= Self::Attvar
    }

    /// Whether it is a number.
    pub fn is_number(self) -> bool {
        matches!(self, Self::Float | Self::Int | Self::Ratio)
    }

    /// Whether it is an atom, `[]` included.
    pub fn is_atom(self) -> bool {
        matches!(self, Self::Nil | Self::Atom)
    }

    /// Whether it is a constant.
    pub fn is_atomic(self) -> bool {
        (Self::Float..=Self::Atom).contains(&self)
    }

    /// Whether it is a term with arguments.
    pub fn is_compound(self) -> bool {
        matches!(self, Self::Compound | Self::Wide)
    }

    /// Whether it is an atom or a compound.
    pub fn is_callable(self) -> bool {
        self.is_atom() || self.is_compound()
    }

    /// The node type of a kind that has just one.
    pub(crate) fn type_name(self) -> Option<&'static str> {
        FIXED_TERMS.iter().find(|fixed| fixed.0 == self).map(|fixed| fixed.1)
    }
}

/// The term types of `terms.pw` that are not functors, in the order of [`Kind`], with their numbers of ports.
const FIXED_TERMS: [(Kind, &str, usize); 10] = [
    (Kind::Var, "Var", 1),
    (Kind::Attvar, "Attvar", 2),
    (Kind::Float, "Float", 1),
    (Kind::Int, "Int", 1),
    (Kind::Ratio, "Ratio", 1),
    (Kind::Str, "Str", 1),
    (Kind::Nil, "Nil", 1),
    (Kind::Atom, "Atom", 1),
    (Kind::Wide, "Wide", 2),
    (Kind::Args, "Args", 3),
];

/// Where the rules of a predicate come from. One whose clauses are in the store has no origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Program,
    /// The library, the engine's own rules or a native function.
    System,
}

#[derive(Clone, Debug)]
pub(crate) struct Meaning {
    pub kind: Kind,
    /// The functor's or predicate's name.
    pub name: Text,
    pub origin: Option<Origin>,
    /// For a functor, the predicate and the arithmetic function that it names.
    pub goal: Option<TypeId>,
    pub function: Option<Function>,
}

/// The node types of one name and arity.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Functor {
    arity: usize,
    pub term: Option<TypeId>,
    pub goal: Option<TypeId>,
}

/// The engine's own node types that native functions make or look for.
#[derive(Clone, Debug)]
pub(crate) struct Types {
    pub cons: TypeId,
    pub unify: TypeId,
    pub fail: TypeId,
    pub body: TypeId,
    pub commit: TypeId,
    pub caught: TypeId,
    pub unwind: TypeId,
    pub cursor: TypeId,
    pub hypothesis: TypeId,
    pub answer: TypeId,
    pub halted: TypeId,
    pub global: TypeId,
    pub store: TypeId,
}

#[derive(Clone, Debug)]
pub(crate) struct Keys {
    pub name: Key,
    pub rank: Key,
    pub arity: Key,
    pub to: Key,
    pub status: Key,
    pub version: Key,
}

/// The meaning of a program's node types.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    meanings: Vec<Meaning>,
    functors: FxHashMap<Text, SmallVec<[Functor; 1]>>,
    fixed: [TypeId; Kind::Args as usize + 1],
    pub(crate) types: Types,
    pub(crate) keys: Keys,
}

impl Vocabulary {
    /// Reads a signature, or says which of the engine's declarations it lacks.
    pub fn new(signature: &Signature) -> Result<Self, String> {
        let lacks = |what: &str| {
            format!("the native functions of the logic engines need {what}, as `compile` writes it")
        };
        let find = |name: &str, ports: usize| {
            let found = signature.find_type(name).filter(|id| signature.node_type(*id).ports.len() == ports);
            found.ok_or_else(|| lacks(&format!("the node type `{name}`")))
        };
        let key =
            |name: &str| signature.find_key(name).ok_or_else(|| lacks(&format!("the attribute `{name}`")));
        let keys = Keys {
            name: key("name")?,
            rank: key("rank")?,
            arity: key("arity")?,
            to: key("to")?,
            status: key("status")?,
            version: key("version")?,
        };
        let types = Types {
            cons: find(&compound_type_name(CONS, 2), 3)?,
            unify: find("Unify", 4)?,
            fail: find("fail/0", 2)?,
            body: find("Body", 3)?,
            commit: find("Commit", 2)?,
            caught: find("Caught", 2)?,
            unwind: find("Unwind", 2)?,
            cursor: find("Cursor", 3)?,
            hypothesis: find("Hypothesis", 3)?,
            answer: find("Answer", 2)?,
            halted: find("Halted", 0)?,
            global: find("Global", 1)?,
            store: find("Store", 0)?,
        };
        let fixed = [TypeId(0); Kind::Args as usize + 1];
        let mut vocabulary =
            Self { meanings: Vec::new(), functors: FxHashMap::default(), fixed, types, keys };
        signature.type_ids().for_each(|id| vocabulary.learn(id, signature));
        for (kind, name, ports) in FIXED_TERMS {
            let id = find(name, ports)?;
            (vocabulary.fixed[kind as usize], vocabulary.meanings[id.index()].kind) = (id, kind);
        }
        for functor in vocabulary.functors.values().flatten() {
            if let Some(term) = functor.term {
                vocabulary.meanings[term.index()].goal = functor.goal;
            }
        }
        Ok(vocabulary)
    }

    fn learn(&mut self, id: TypeId, signature: &Signature) {
        let (node_type, type_name) = (signature.node_type(id), signature.type_name(id));
        let has_first = |port| signature.find_port(id, port).is_some_and(|index| index.0 == 0);
        let (kind, arity, suffix) = match node_type.ports.len() {
            ports @ 2.. if has_first("up") => (Kind::Compound, ports - 1, compound_type_name("", ports - 1)),
            ports @ 1.. if has_first("prev") => {
                (Kind::Goal, ports.saturating_sub(2), goal_type_name("", ports.saturating_sub(2)))
            }
            _ => (Kind::Holder, 0, String::new()),
        };
        let named =
            type_name.strip_suffix(&suffix).filter(|_| kind != Kind::Holder && node_type.ports.len() > 1);
        let name = Arc::new(named.unwrap_or(type_name).to_owned());
        if named.is_some() {
            let arities = self.functors.entry(Arc::clone(&name)).or_default();
            let place = arities.iter().position(|functor| functor.arity == arity).unwrap_or_else(|| {
                arities.push(Functor { arity, ..Functor::default() });
                arities.len() - 1
            });
            *if kind == Kind::Goal { &mut arities[place].goal } else { &mut arities[place].term } = Some(id);
        }
        let origin = node_type.defaults.iter().find(|(key, _)| signature.key_name(*key) == "origin");
        let origin =
            origin.map(
                |(_, origin)| {
                    if *origin == Value::text("program") { Origin::Program } else { Origin::System }
                },
            );
        let function = Function::find(&name, arity).filter(|_| kind == Kind::Compound);
        self.meanings.push(Meaning { kind, name, origin, goal: None, function });
    }

    #[inline]
    pub(crate) fn meaning(&self, id: TypeId) -> &Meaning {
        &self.meanings[id.index()]
    }

    /// What the nodes of a type are.
    #[inline]
    pub fn kind(&self, id: TypeId) -> Kind {
        self.meaning(id).kind
    }

    /// The one node type of a kind of term other than [`Kind::Compound`].
    #[inline]
    pub(crate) fn fixed(&self, kind: Kind) -> TypeId {
        self.fixed[kind as usize]
    }

    #[inline]
    pub(crate) fn functor(&self, name: &String, arity: usize) -> Functor {
        let arities = self.functors.get(name).into_iter().flatten();
        arities.copied().find(|functor| functor.arity == arity).unwrap_or_default()
    }

    /// The predicates whose clauses are the program's rules, in the order of their node types.
    pub(crate) fn program_predicates(&self, signature: &Signature) -> Vec<(Text, usize)> {
        let types = signature.type_ids().filter(|id| self.meaning(*id).origin == Some(Origin::Program));
        types
            .map(|id| (self.meaning(id).name.clone(), signature.node_type(id).ports.len().saturating_sub(2)))
            .collect()
    }
}
