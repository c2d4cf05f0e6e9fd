//! A rule's formulas and conditions. PORGY converts no value to another type, so each is typed here.

use portwright_graphs::Value;
use portwright_rules::syntax::{BinaryOp, Expr, ExprKind};
use rustc_hash::FxHashSet;

use super::attributes::{AttrId, Attributes, Holder};
use super::scanner::{Scanned, Scanner};
use super::tulip::{Element, Kind, Tulip};

/// An expression over the left side of a rule.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Literal(Value),
    Read(Element, AttrId),
    /// The number of edge ends at a port, or at all those of a node.
    Degree(u32),
    Negate(Box<Term>),
    Binary(BinaryOp, Box<[Term; 2]>),
    /// `min` or `max`.
    Call(&'static str, Box<[Term; 2]>),
    Random(Box<Term>),
}

impl Term {
    /// Shows this term and all those within it.
    pub fn visit(&self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        match self {
            Self::Literal(_) | Self::Read(..) | Self::Degree(_) => {}
            Self::Negate(inner) | Self::Random(inner) => inner.visit(visit),
            Self::Binary(_, pair) | Self::Call(_, pair) => pair.iter().for_each(|term| term.visit(visit)),
        }
    }

    pub fn is_random(&self) -> bool {
        let mut any = false;
        self.visit(&mut |term| any |= matches!(term, Self::Random(_)));
        any
    }
}

/// An operation in our language.
pub fn binary(op: BinaryOp, left: ExprKind, right: ExprKind) -> ExprKind {
    ExprKind::Binary(op, Box::new(Expr::unplaced(left)), Box::new(Expr::unplaced(right)))
}

#[derive(Debug)]
pub enum Condition {
    Holds(Term),
    /// No node of the whole graph has an attribute that compares so with the term.
    NoNode(AttrId, BinaryOp, Term),
}

/// An attribute of the right side, and its value.
pub type Formula = ((Element, AttrId), Term);

/// A statement, or why its types keep it from working.
pub type Checked<T> = Result<T, String>;

/// Reads the texts of one rule.
pub struct Reader<'a> {
    pub tulip: &'a Tulip,
    pub attributes: &'a mut Attributes,
    pub subgraph: u32,
    pub left: FxHashSet<Element>,
    pub right: FxHashSet<Element>,
    /// Whether ints and doubles may meet, which current PORGY does not allow.
    pub mixes_numbers: bool,
}

impl Reader<'_> {
    pub fn formulas(&mut self, text: &str) -> Scanned<Vec<Checked<Formula>>> {
        self.statements(text, Kind::Double, |parser| parser.formula())
    }

    pub fn conditions(&mut self, text: &str) -> Scanned<Vec<Checked<Condition>>> {
        self.statements(text, Kind::Int, |parser| parser.condition())
    }

    fn statements<T>(
        &mut self,
        text: &str,
        numbers: Kind,
        statement: impl Fn(&mut Parser) -> Scanned<T>,
    ) -> Scanned<Vec<Checked<T>>> {
        let mut parser = Parser { rule: self, scanner: Scanner::new(text), numbers, flaw: None };
        let mut statements = Vec::new();
        while !parser.scanner.rest.is_empty() {
            parser.scanner.begin();
            let start = parser.scanner.rest;
            let read = statement(&mut parser)?;
            let written = start[..start.len() - parser.scanner.rest.len()].trim_end();
            statements
                .push(parser.flaw.take().map_or(Ok(read), |flaw| Err(format!("`{written:.80}` {flaw}"))));
            if !parser.scanner.rest.is_empty() {
                parser.scanner.expect(";")?;
            }
        }
        Ok(statements)
    }
}

struct Parser<'a, 'r> {
    rule: &'a mut Reader<'r>,
    scanner: Scanner<'a>,
    /// The type of a number that is written out.
    numbers: Kind,
    /// The first misuse of a type in this statement.
    flaw: Option<String>,
}

type Typed = (Term, Kind);

impl Parser<'_, '_> {
    fn formula(&mut self) -> Scanned<Formula> {
        let (element, name) = self.reference(true)?;
        let target = self.attribute(&name)?;
        self.scanner.expect("=")?;
        let (value, kind) = self.sum()?;
        let wanted = target.map_or(kind, |attr| self.rule.attributes[attr].kind);
        self.require(kind == wanted, || format!("gives {} to {}", kind.noun(), wanted.noun()));
        self.require_computable(kind);
        Ok(((element, target.unwrap_or_default()), value))
    }

    fn condition(&mut self) -> Scanned<Condition> {
        if !self.scanner.keyword("NotNode") {
            let (left, op, right) = (self.sum()?, self.scanner.comparison()?, self.sum()?);
            return Ok(Condition::Holds(Term::Binary(op, self.operands(left, right).0)));
        }
        self.scanner.open()?;
        let name = self.property_name()?;
        let (attr, op, (value, kind)) = (self.attribute(&name)?, self.scanner.comparison()?, self.sum()?);
        self.scanner.close()?;
        self.require(!value.is_random(), || "compares every node with a random value".to_owned());
        self.require_computable(kind);
        let Some(attr) = attr else { return Ok(Condition::Holds(value)) };
        if !self.agree(self.rule.attributes[attr].kind, kind) {
            // No node passes a test across types.
            return Ok(Condition::Holds(Term::Literal(Value::Bool(true))));
        }
        self.rule.attributes.all[attr].watched.push(Holder::Node);
        Ok(Condition::NoNode(attr, op, value))
    }

    fn sum(&mut self) -> Scanned<Typed> {
        self.chain([BinaryOp::Add, BinaryOp::Subtract], Self::product)
    }

    fn product(&mut self) -> Scanned<Typed> {
        self.chain([BinaryOp::Multiply, BinaryOp::Divide], Self::factor)
    }

    fn chain(&mut self, ops: [BinaryOp; 2], operand: fn(&mut Self) -> Scanned<Typed>) -> Scanned<Typed> {
        let mut left = operand(self)?;
        while let Some(op) = self.scanner.operator(&ops.map(|op| (op.symbol(), op)))? {
            let right = operand(self)?;
            let (operands, kind) = self.operands(left, right);
            if op != BinaryOp::Add {
                self.require_number(kind);
            }
            left = (Term::Binary(op, operands), kind);
        }
        Ok(left)
    }

    fn factor(&mut self) -> Scanned<Typed> {
        if let Some(number) = self.scanner.number() {
            return Ok((Term::Literal(self.literal(number)), self.numbers));
        }
        if let Some(text) = self.scanner.string() {
            return Ok((Term::Literal(Value::text(text)), Kind::Text));
        }
        if self.scanner.operator(&[("-", ())])?.is_some() {
            let (term, kind) = self.factor()?;
            self.require_number(kind);
            return Ok((Term::Negate(Box::new(term)), kind));
        }
        if self.scanner.rest.starts_with('(') {
            return self.bracketed();
        }
        if self.scanner.keyword("random") {
            let (bound, kind) = self.bracketed()?;
            self.require_number(kind);
            return Ok((Term::Random(Box::new(bound)), Kind::Double));
        }
        if let Some(function) = ["min", "max"].into_iter().find(|name| self.scanner.keyword(name)) {
            self.scanner.open()?;
            let (first, (), second) = (self.sum()?, self.scanner.expect(",")?, self.sum()?);
            self.scanner.close()?;
            let (operands, kind) = self.operands(first, second);
            return Ok((Term::Call(function, operands), kind));
        }
        match self.reference(false)? {
            (Element::Node(id), name) if name == "Arity" => Ok((Term::Degree(id), Kind::Int)),
            (element, name) => {
                let attr = self.attribute(&name)?.unwrap_or_default();
                Ok((Term::Read(element, attr), self.rule.attributes[attr].kind))
            }
        }
    }

    fn bracketed(&mut self) -> Scanned<Typed> {
        self.scanner.open()?;
        let inner = self.sum()?;
        self.scanner.close().map(|()| inner)
    }

    fn literal(&mut self, number: &str) -> Value {
        let value = self.numbers.parse(number);
        let value = value.or_else(|| Kind::Double.parse(number).filter(|_| self.rule.mixes_numbers));
        self.require(value.is_some(), || "has a number that is not whole".to_owned());
        value.unwrap_or(Value::Int(0))
    }

    /// Reads `n(16)."X"` or the like, which must be on the given side.
    fn reference(&mut self, is_target: bool) -> Scanned<(Element, String)> {
        let make = match () {
            () if self.scanner.keyword("n") || self.scanner.keyword("node") => Element::Node,
            () if self.scanner.keyword("e") || self.scanner.keyword("edge") => Element::Edge,
            () => return self.scanner.refuse("a value such as `n(1).\"x\"`"),
        };
        self.scanner.open()?;
        let Ok(id) = self.scanner.peek_word().parse() else { return self.scanner.refuse("an id") };
        self.scanner.word();
        self.scanner.close()?;
        self.scanner.expect(".")?;
        let (side, members) = if is_target { ("right", &self.rule.right) } else { ("left", &self.rule.left) };
        if !members.contains(&make(id)) {
            let noun = if let Element::Node(_) = make(id) { "node" } else { "edge" };
            return Err(format!("the id {id} is stale: the {side} side has no such {noun}"));
        }
        Ok((make(id), self.property_name()?))
    }

    fn property_name(&mut self) -> Scanned<String> {
        self.scanner
            .string()
            .map_or_else(|| self.scanner.refuse("a property in quotes"), |name| Ok(name.into()))
    }

    /// The attribute for a property; `None`, with a flaw, if only the rule has that property.
    fn attribute(&mut self, name: &str) -> Scanned<Option<AttrId>> {
        let found = self.rule.attributes.find(self.rule.tulip, name);
        if found.is_none() && self.rule.tulip.column(self.rule.subgraph, name).0.is_none() {
            return Err(format!("there is no property `{name}`"));
        }
        self.require(found.is_some(), || format!("uses `{name}`, which is no attribute of graphs"));
        Ok(found)
    }

    fn operands(&mut self, (left, kind): Typed, (right, other): Typed) -> (Box<[Term; 2]>, Kind) {
        self.require(self.agree(kind, other), || format!("mixes {} with {}", kind.noun(), other.noun()));
        self.require_computable(kind);
        (Box::new([left, right]), kind)
    }

    fn agree(&self, one: Kind, other: Kind) -> bool {
        one == other || (self.rule.mixes_numbers && one.is_number() && other.is_number())
    }

    fn require_computable(&mut self, kind: Kind) {
        if kind != Kind::Text {
            self.require_number(kind);
        }
    }

    fn require_number(&mut self, kind: Kind) {
        self.require(kind.is_number(), || format!("computes with {}", kind.noun()));
    }

    fn require(&mut self, holds: bool, flaw: impl FnOnce() -> String) {
        if !holds {
            self.flaw.get_or_insert_with(flaw);
        }
    }
}
