//! The syntax trees of rules and expressions.

use portwright_graphs::Value;

use crate::Spanned;

/// A name, without the backticks that it may have been written in.
pub type Name = Spanned<String>;

/// An expression with its place.
pub type Expr = Spanned<ExprKind>;

/// An item of a rule with its place.
pub type Item = Spanned<ItemKind>;

/// The forms of expression.
#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    /// A constant. A minus sign before a number is part of the literal.
    Literal(Value),
    /// A variable in a rule; an attribute, `type` or `interface` in a `Property` test.
    Variable(String),
    /// `$T` or `$p`: the name of the type or port that the variable stands for.
    NameVariable(String),
    /// `x.p`, which may stand only inside `degree(...)`.
    Port(PortRef),
    /// `-a` or `not a`.
    Unary(UnaryOp, Box<Expr>),
    /// `a + b` and the like.
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// `min(a, b)` and the like.
    Call(Name, Vec<Expr>),
}

/// The operators with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    /// `-`
    Negate,
    /// `not`, `!`
    Not,
}

/// The operators with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `%`
    Remainder,
    /// `==`
    Equal,
    /// `!=`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
    /// `=~`
    Matches,
    /// `and`, `&&`
    And,
    /// `or`, `||`
    Or,
}

impl BinaryOp {
    /// How the operator is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Matches => "=~",
            Self::And => "and",
            Self::Or => "or",
        }
    }
}

/// `key: value` between braces.
#[derive(Clone, Debug, PartialEq)]
pub struct Attr {
    /// The attribute's name.
    pub key: Name,
    /// A literal or variable to match, or an expression to assign.
    pub value: Expr,
}

/// `x.p` or `x.$p`.
#[derive(Clone, Debug, PartialEq)]
pub struct PortRef {
    /// The node.
    pub node: Name,
    /// The port's name, or the variable's without its `$`.
    pub port: Name,
    /// Whether the port is a variable.
    pub is_variable: bool,
}

/// What follows the colon in `x: T`.
#[derive(Clone, Debug, PartialEq)]
pub enum TypeRef {
    /// `T`
    Named(Name),
    /// `_`
    Any,
    /// `$T`, without its `$`.
    Variable(Name),
}

/// `x.p -- y.q {attrs}` or `e: x.p -> y.q {attrs}`.
#[derive(Clone, Debug, PartialEq)]
pub struct EdgeItem {
    /// The edge's name, if it has one.
    pub name: Option<Name>,
    /// The port on the left.
    pub tail: PortRef,
    /// The port on the right.
    pub head: PortRef,
    /// Whether it is written `->`.
    pub directed: bool,
    /// Its attributes.
    pub attrs: Vec<Attr>,
}

/// The forms of item. Any may be parsed on either side; the rule checker says which are misplaced.
#[derive(Clone, Debug, PartialEq)]
pub enum ItemKind {
    /// `x: T {attrs}`
    Node {
        /// The node's name in the rule.
        name: Name,
        /// Its type.
        node_type: TypeRef,
        /// Its attributes.
        attrs: Vec<Attr>,
    },
    /// `x` or `x {attrs}`: a node or edge that is named elsewhere in the rule.
    Mention {
        /// Its name.
        name: Name,
        /// Its attributes.
        attrs: Vec<Attr>,
    },
    /// `x.p {attrs}`
    Port {
        /// The port.
        port: PortRef,
        /// Its attributes.
        attrs: Vec<Attr>,
    },
    /// An edge.
    Edge(EdgeItem),
    /// `closed x.p, y.q`
    Closed(Vec<PortRef>),
    /// `where condition`
    Where(Expr),
    /// `rate 0.5`
    Rate(Expr),
    /// `unless { items }`
    Unless(Vec<Item>),
    /// `anchor x, y`
    Anchor(Vec<Name>),
    /// `bridge x.p to y.q, z.r`
    Bridge {
        /// The port whose outside edges move.
        source: PortRef,
        /// Where they move to.
        targets: Vec<PortRef>,
    },
    /// `wire x.p, y.q`
    Wire(PortRef, PortRef),
    /// `drop x.p, y.q`
    Drop(Vec<PortRef>),
    /// `position x, y`; the list is empty for `position none`.
    Position(Vec<Name>),
    /// `ban x, y`; the list is empty for `ban none`.
    Ban(Vec<Name>),
    /// `do cut(k)`, or `do f(x)` for a native function
    Do(Expr),
}

/// `rule name { left => right }`
#[derive(Clone, Debug, PartialEq)]
pub struct RuleDecl {
    /// The rule's name.
    pub name: Name,
    /// The items before `=>`.
    pub left: Vec<Item>,
    /// The items after it.
    pub right: Vec<Item>,
}
