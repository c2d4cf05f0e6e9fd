//! Declarations by name, which outlasts edits.

use portwright_rules::Spanned;
use portwright_rules::syntax::Name;
use portwright_strategy::syntax::{Declaration, DeclarationKind, Model};

/// The kinds of named declaration, in the order that a file usually has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Type,
    Graph,
    Rule,
    Focus,
    Strategy,
}

impl Kind {
    pub const ALL: [Self; 5] = [Self::Type, Self::Graph, Self::Rule, Self::Focus, Self::Strategy];

    /// The kind and name of a declaration, unless it is an import.
    pub fn of(declaration: &DeclarationKind) -> Option<(Self, &Name)> {
        Some(match declaration {
            DeclarationKind::Import(_) => return None,
            DeclarationKind::Node(node) => (Self::Type, &node.name),
            DeclarationKind::Graph(graph) => (Self::Graph, &graph.name),
            DeclarationKind::Rule(rule) => (Self::Rule, &rule.name),
            DeclarationKind::Focus(name, _) => (Self::Focus, name),
            DeclarationKind::Strategy(name, _) => (Self::Strategy, name),
        })
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Type => "node type",
            Self::Graph => "graph",
            Self::Rule => "rule",
            Self::Focus => "focus",
            Self::Strategy => "strategy",
        }
    }

    pub fn plural(self) -> &'static str {
        match self {
            Self::Type => "Node types",
            Self::Graph => "Graphs",
            Self::Rule => "Rules",
            Self::Focus => "Focuses",
            Self::Strategy => "Strategies",
        }
    }

    /// The names of the declarations of this kind.
    pub fn names(self, model: &Model) -> impl Iterator<Item = &str> + Clone {
        let named = model.declarations.iter().filter_map(|declaration| Self::of(&declaration.kind));
        named.filter(move |(kind, _)| *kind == self).map(|(_, name)| name.as_str())
    }

    /// Whether a new declaration of this kind cannot have a name. Rules and strategies share theirs.
    pub fn is_taken(self, model: &Model, name: &str) -> bool {
        let rivals: &[Self] = match self {
            Self::Rule | Self::Strategy => &[Self::Rule, Self::Strategy],
            _ => &[self],
        };
        rivals.iter().any(|kind| kind.names(model).any(|other| other == name))
    }
}

/// A declaration that may or may not exist at the moment.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Subject {
    pub kind: Kind,
    pub name: String,
}

impl Subject {
    pub fn new(kind: Kind, name: &str) -> Self {
        Self { kind, name: name.to_owned() }
    }

    pub fn of(declaration: &DeclarationKind) -> Option<Self> {
        Kind::of(declaration).map(|(kind, name)| Self::new(kind, name))
    }

    pub fn find<'m>(&self, model: &'m Model) -> Option<&'m Spanned<Declaration>> {
        let is_it = |(kind, name): (Kind, &Name)| kind == self.kind && name.value == self.name;
        model.declarations.iter().find(|declaration| Kind::of(&declaration.kind).is_some_and(is_it))
    }
}

impl std::fmt::Display for Subject {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "the {} `{}`", self.kind.noun(), self.name)
    }
}
