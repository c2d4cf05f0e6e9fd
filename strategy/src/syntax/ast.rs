//! The syntax trees of declarations, strategies and focusing expressions.

use portwright_graphs::Value;
use portwright_rules::Spanned;
use portwright_rules::syntax::{Expr, Name, RuleDecl};

use super::GraphDecl;

/// A strategy with its place.
pub type Strategy = Spanned<StrategyKind>;

/// A focusing expression with its place.
pub type Focus = Spanned<FocusKind>;

/// The declarations of a file, or of a file and all that it imports.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    /// The declarations in the order written. Each span leaves out the doc comment.
    pub declarations: Vec<Spanned<Declaration>>,
}

/// A declaration and its documentation.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    /// The `///` lines before it, without the slashes, joined by line ends.
    pub doc: Option<String>,
    /// What is declared.
    pub kind: DeclarationKind,
}

/// The forms of declaration.
#[derive(Clone, Debug, PartialEq)]
pub enum DeclarationKind {
    /// `import "path"`
    Import(Spanned<String>),
    /// `node T(ports) {defaults}`
    Node(NodeDecl),
    /// `graph name { items }`
    Graph(GraphDecl),
    /// `rule name { left => right }`
    Rule(RuleDecl),
    /// `focus name = F`
    Focus(Name, Focus),
    /// `strategy name = S`
    Strategy(Name, Strategy),
}

/// A node type.
#[derive(Clone, Debug, PartialEq)]
pub struct NodeDecl {
    /// The type's name.
    pub name: Name,
    /// Its ports.
    pub ports: Vec<PortDecl>,
    /// The node's default attributes.
    pub defaults: Vec<(Name, Value)>,
}

/// A port of a node type.
#[derive(Clone, Debug, PartialEq)]
pub struct PortDecl {
    /// The port's name.
    pub name: Name,
    /// Its default attributes.
    pub defaults: Vec<(Name, Value)>,
}

/// The forms of strategy. Lists hold two or more operands, so long chains do not nest.
#[derive(Clone, Debug, PartialEq)]
pub enum StrategyKind {
    /// `Id`
    Id,
    /// `Fail`
    Fail,
    /// A rule or a named strategy.
    Named(String),
    /// `all(S)`
    All(Box<Strategy>),
    /// `one(A)`
    One(Box<Strategy>),
    /// `first(S)`
    First(Box<Strategy>),
    /// `match(S)`
    Match(Box<Strategy>),
    /// `not(S)`
    Not(Box<Strategy>),
    /// `try(S)`
    Try(Box<Strategy>),
    /// `isEmpty(F)`
    IsEmpty(Focus),
    /// `F = G`, `F != G` or `F [subSet] G`
    Compare(SetRelation, Box<Focus>, Box<Focus>),
    /// `setPos(F)`
    SetPos(Focus),
    /// `setBan(F)`
    SetBan(Focus),
    /// `S; T; ...`
    Sequence(Vec<Strategy>),
    /// `S | T | ...`
    Choice(Vec<Strategy>),
    /// `S orelse T orelse ...`
    OrElse(Vec<Strategy>),
    /// `A || B`. It groups to the left with `|||`.
    Parallel(Box<Strategy>, Box<Strategy>),
    /// `A ||| B`
    WeakParallel(Box<Strategy>, Box<Strategy>),
    /// `if(S)then(T)else(U)`
    If {
        /// S
        condition: Box<Strategy>,
        /// T
        then: Box<Strategy>,
        /// U, if it is given.
        otherwise: Option<Box<Strategy>>,
    },
    /// `while(S)do(T)max(n)`
    While {
        /// S
        condition: Box<Strategy>,
        /// T
        body: Box<Strategy>,
        /// n, if it is given.
        max: Option<u64>,
    },
    /// `repeat(S)max(n)`
    Repeat {
        /// S
        body: Box<Strategy>,
        /// n, if it is given.
        max: Option<u64>,
    },
    /// `for(n)do(S)`
    For {
        /// n
        count: u64,
        /// S
        body: Box<Strategy>,
    },
    /// `ppick(S1, p1, S2, p2)` or `ppick(S1, S2, {p1, p2})`
    Pick(Vec<(Strategy, Spanned<f64>)>),
}

/// The tests between two sets of nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetRelation {
    /// `=`
    Equal,
    /// `!=`
    NotEqual,
    /// `[subSet]`
    Subset,
}

/// The forms of focusing expression.
#[derive(Clone, Debug, PartialEq)]
pub enum FocusKind {
    /// `CrtGraph`
    Graph,
    /// `CrtPos`
    Position,
    /// `CrtBan`
    Ban,
    /// `Empty`, `∅`, `[emptySet]`
    Empty,
    /// A named focus.
    Named(String),
    /// `AllSuc(F)`
    AllSuc(Box<Focus>),
    /// `NextSuc(F)`
    NextSuc(Box<Focus>),
    /// `OneSuc(F)`
    OneSuc(Box<Focus>),
    /// `one(F)`
    One(Box<Focus>),
    /// `all(F)`
    All(Box<Focus>),
    /// `Property(ρ, F)`, which tests nodes, or `property(F, node|port|edge, ρ)`.
    Property(Filter),
    /// `ngb(F, node|port|edge, ρ)`, `ngbIn(...)` or `ngbOut(...)`.
    Neighbours(Direction, Filter),
    /// `F + G`, `F & G` or `F \ G`
    Binary(SetOp, Box<Focus>, Box<Focus>),
}

/// The operands of `property` and `ngb`.
#[derive(Clone, Debug, PartialEq)]
pub struct Filter {
    /// F
    pub source: Box<Focus>,
    /// What is tested.
    pub element: ElementKind,
    /// ρ, if it is given.
    pub test: Option<Expr>,
}

/// What a [`Filter`] tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ElementKind {
    /// `node`
    Node,
    /// `port`
    Port,
    /// `edge`
    Edge,
}

/// The edges that a neighbourhood follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// `ngb`
    Any,
    /// `ngbIn`
    Incoming,
    /// `ngbOut`
    Outgoing,
}

/// The operations on two sets of nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetOp {
    /// `+`, `∪`, `[cup]`
    Union,
    /// `&`, `∩`, `[cap]`
    Intersection,
    /// `\`
    Difference,
}
