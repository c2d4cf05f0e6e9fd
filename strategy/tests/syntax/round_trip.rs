//! Random trees, which must print as text that parses back to them.

use portwright_graphs::Value;
use portwright_rules::syntax::*;
use portwright_rules::{Span, Spanned};
use portwright_strategy::syntax::*;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// Every keyword, and names that need care.
const NAMES: &str = "a b x1 _ _0 été 名 1 a-b a`b \\ \\n \n \r \t \u{7} \" // /* { ( ∅ $a  node graph rule focus \
    strategy import where unless closed anchor bridge wire drop position ban none to and or AND not Not true \
    false True Id fail all one first match try isEmpty setPos setBan if then else while do repeat for max \
    ppick orelse CrtGraph crtpos CrtBan Empty AllSuc Property ngb port Edge e e5";

/// A maker of random trees. A `size` bounds the height of what is made.
pub struct Trees(Pcg64);

impl Trees {
    pub fn new(seed: u64) -> Self {
        Self(Pcg64::seed_from_u64(seed))
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0.random_range(0..bound)
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.0).unwrap()
    }

    fn several<T>(&mut self, least: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..least + self.below(3)).map(|_| make(self)).collect()
    }

    fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.0.random::<bool>().then(|| make(self))
    }

    fn name(&mut self) -> Name {
        Spanned::unplaced(self.one_of(&NAMES.split(' ').collect::<Vec<_>>()).to_owned())
    }

    fn value(&mut self) -> Value {
        match self.below(6) {
            0 => Value::Bool(self.0.random()),
            1 => Value::Int(self.one_of(&[0, 1, -1, i64::MIN, i64::MAX])),
            2 => Value::integer(self.0.random::<i128>().into()),
            3 => Value::float(f64::from_bits(self.0.random())).unwrap_or(Value::Float(0.0)),
            4 => Value::Float(self.one_of(&[0.5, -2.0, 1e21])),
            _ => Value::text(self.name().value + &self.name()),
        }
    }

    fn port(&mut self) -> PortRef {
        PortRef { node: self.name(), port: self.name(), is_variable: self.0.random() }
    }

    fn expr(&mut self, size: usize) -> Expr {
        use BinaryOp::*;
        let inner = |trees: &mut Self| Box::new(trees.expr(size - 1));
        Spanned::unplaced(match self.below(if size == 0 { 4 } else { 11 }) {
            0 => ExprKind::Literal(self.value()),
            1 => ExprKind::Variable(self.name().value),
            2 => ExprKind::NameVariable(self.name().value),
            3 => ExprKind::Port(self.port()),
            4 => ExprKind::Call(self.name(), self.several(0, |trees| *inner(trees))),
            5 | 6 => ExprKind::Unary(self.one_of(&[UnaryOp::Negate, UnaryOp::Not]), inner(self)),
            _ => {
                let arithmetic = [Add, Subtract, Multiply, Divide, Remainder, And, Or];
                let comparisons = [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual, Matches];
                ExprKind::Binary(self.one_of(&[arithmetic, comparisons].concat()), inner(self), inner(self))
            }
        })
    }

    fn attrs(&mut self) -> Vec<Attr> {
        self.several(0, |trees| Attr { key: trees.name(), value: trees.expr(1) })
    }

    fn item(&mut self, size: usize) -> Item {
        Spanned::unplaced(match self.below(if size == 0 { 14 } else { 15 }) {
            0 => {
                let types = [TypeRef::Any, TypeRef::Named(self.name()), TypeRef::Variable(self.name())];
                ItemKind::Node {
                    name: self.name(),
                    node_type: types[self.below(3)].clone(),
                    attrs: self.attrs(),
                }
            }
            1 | 2 => ItemKind::Mention { name: self.name(), attrs: self.attrs() },
            3 => ItemKind::Port { port: self.port(), attrs: self.attrs() },
            4 => ItemKind::Edge(EdgeItem {
                name: self.maybe(Self::name),
                tail: self.port(),
                head: self.port(),
                directed: self.0.random(),
                attrs: self.attrs(),
            }),
            5 => ItemKind::Closed(self.several(1, Self::port)),
            6 => ItemKind::Where(self.expr(3)),
            7 => ItemKind::Rate(self.expr(3)),
            8 => ItemKind::Anchor(self.several(1, Self::name)),
            9 => ItemKind::Bridge { source: self.port(), targets: self.several(1, Self::port) },
            10 => ItemKind::Wire(self.port(), self.port()),
            11 => ItemKind::Drop(self.several(1, Self::port)),
            12 => ItemKind::Position(self.several(0, Self::name)),
            13 => ItemKind::Ban(self.several(0, Self::name)),
            _ => ItemKind::Unless(self.several(0, |trees| trees.item(size - 1))),
        })
    }

    fn focus(&mut self, size: usize) -> Focus {
        use FocusKind::*;
        let inner = |trees: &mut Self| Box::new(trees.focus(size - 1));
        let filter = |trees: &mut Self| Filter {
            source: inner(trees),
            element: trees.one_of(&[ElementKind::Node, ElementKind::Port, ElementKind::Edge]),
            test: trees.maybe(|trees| trees.expr(size - 1)),
        };
        Spanned::unplaced(match self.below(if size == 0 { 3 } else { 9 }) {
            0 => [Graph, Position, Ban, Empty][self.below(4)].clone(),
            1 | 2 => Named(self.name().value),
            3 => self.one_of(&[AllSuc, NextSuc, OneSuc, One, All])(inner(self)),
            4 | 5 => Property(filter(self)),
            6 => Neighbours(
                self.one_of(&[Direction::Any, Direction::Incoming, Direction::Outgoing]),
                filter(self),
            ),
            _ => Binary(
                self.one_of(&[SetOp::Union, SetOp::Intersection, SetOp::Difference]),
                inner(self),
                inner(self),
            ),
        })
    }

    fn strategy(&mut self, size: usize) -> Strategy {
        use StrategyKind::*;
        let inner = |trees: &mut Self| Box::new(trees.strategy(size - 1));
        let rounds = |trees: &mut Self| trees.one_of(&[0, 3, u64::MAX]);
        Spanned::unplaced(match self.below(if size == 0 { 3 } else { 15 }) {
            0 => [Id, Fail][self.below(2)].clone(),
            1 | 2 => Named(self.name().value),
            3 => self.one_of(&[All, One, First, Match, Not, Try])(inner(self)),
            4 => self.one_of(&[IsEmpty, SetPos, SetBan])(self.focus(size)),
            5 => {
                let relation = self.one_of(&[SetRelation::Equal, SetRelation::NotEqual, SetRelation::Subset]);
                Compare(relation, Box::new(self.focus(size - 1)), Box::new(self.focus(size - 1)))
            }
            6..=8 => self.one_of(&[Sequence, Choice, OrElse])(self.several(2, |trees| *inner(trees))),
            9 => self.one_of(&[Parallel, WeakParallel])(inner(self), inner(self)),
            10 => If { condition: inner(self), then: inner(self), otherwise: self.maybe(inner) },
            11 => While { condition: inner(self), body: inner(self), max: self.maybe(rounds) },
            12 => Repeat { body: inner(self), max: self.maybe(rounds) },
            13 => For { count: rounds(self), body: inner(self) },
            _ => Pick(self.several(1, |trees| (*inner(trees), Spanned::unplaced(trees.0.random())))),
        })
    }

    fn defaults(&mut self) -> Vec<(Name, Value)> {
        self.several(0, |trees| (trees.name(), trees.value()))
    }

    fn graph(&mut self) -> GraphDecl {
        let mut words = Words::default();
        let pool = self.several(5, |trees| words.intern(&trees.name(), Span::NONE));
        let word = |trees: &mut Self| trees.one_of(&pool);
        let port = |trees: &mut Self| GraphPort { node: word(trees), port: word(trees) };
        let attrs = |trees: &mut Self| trees.several(0, |trees| (word(trees), trees.value())).into();
        GraphDecl {
            name: self.name(),
            words,
            nodes: self.several(0, |trees| GraphNode {
                name: word(trees),
                node_type: word(trees),
                attrs: attrs(trees),
            }),
            ports: self.several(0, |trees| (port(trees), attrs(trees))),
            edges: self.several(0, |trees| GraphEdge {
                tail: port(trees),
                head: port(trees),
                directed: trees.0.random(),
                attrs: attrs(trees),
            }),
            position: self.maybe(|trees| trees.several(0, word)),
            banned: self.several(0, word),
        }
    }

    fn declaration(&mut self) -> Spanned<Declaration> {
        let side = |trees: &mut Self| trees.several(1, |trees| trees.item(2));
        let kind = match self.below(8) {
            0 => DeclarationKind::Import(self.name()),
            1 => DeclarationKind::Node(NodeDecl {
                name: self.name(),
                ports: self.several(0, |trees| PortDecl { name: trees.name(), defaults: trees.defaults() }),
                defaults: self.defaults(),
            }),
            2 => DeclarationKind::Graph(self.graph()),
            3 | 4 => {
                DeclarationKind::Rule(RuleDecl { name: self.name(), left: side(self), right: side(self) })
            }
            5 => DeclarationKind::Focus(self.name(), self.focus(3)),
            _ => DeclarationKind::Strategy(self.name(), self.strategy(3)),
        };
        let doc = self.maybe(|trees| trees.one_of(&["", "One.", " two\n\n/ lines ", "/* \""]).to_owned());
        Spanned::unplaced(Declaration { doc, kind })
    }

    pub fn model(&mut self) -> Model {
        Model { declarations: self.several(2, Self::declaration) }
    }
}

#[test]
fn what_is_printed_parses_to_an_equal_tree() {
    for seed in 0..crate::fuzz::rounds() {
        let model = Trees::new(seed).model();
        let text = model.to_string();
        assert!(crate::model(&text) == model, "seed {seed}:\n{text}");
    }
}
