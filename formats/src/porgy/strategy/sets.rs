//! The sets of nodes in a strategy, and their tests.

use portwright_graphs::Value;
use portwright_rules::Spanned;
use portwright_rules::syntax::{BinaryOp, Expr, ExprKind};
use portwright_strategy::syntax::{Direction, ElementKind, Filter, Focus, FocusKind, SetOp};

use super::{Meaning, Parser};
use crate::porgy::attributes::Holder;
use crate::porgy::formula::binary;
use crate::porgy::scanner::Scanned;
use crate::porgy::tulip::Kind;

const KEYWORDS: [&str; 10] =
    ["crtgraph", "crtpos", "crtban", "property", "ngb", "ngbin", "ngbout", "nextsuc", "allsuc", "onesuc"];

fn filter(source: Focus, element: ElementKind, test: Option<ExprKind>) -> Filter {
    Filter { source: Box::new(source), element, test: test.map(Expr::unplaced) }
}

impl Parser<'_, '_> {
    pub fn set(&mut self) -> Scanned<Focus> {
        self.chain(&[("[cup]", SetOp::Union), ("[cap]", SetOp::Intersection)], |parser| {
            parser.chain(&[("\\", SetOp::Difference)], |parser| parser.atom().map(Spanned::unplaced))
        })
    }

    pub fn starts_set(&self) -> bool {
        KEYWORDS.contains(&&*self.scanner.peek_word().to_ascii_lowercase())
    }

    fn chain(&mut self, ops: &[(&str, SetOp)], operand: fn(&mut Self) -> Scanned<Focus>) -> Scanned<Focus> {
        let mut left = operand(self)?;
        while let Some(op) = self.scanner.operator(ops)? {
            left = Spanned::unplaced(FocusKind::Binary(op, Box::new(left), Box::new(operand(self)?)));
        }
        Ok(left)
    }

    fn atom(&mut self) -> Scanned<FocusKind> {
        // As text, a macro that has an operator at its top could bind to its neighbours differently.
        let is_whole = |meaning: &Meaning| match meaning {
            Meaning::Set(set) => !matches!(set.value, FocusKind::Binary(..)),
            _ => false,
        };
        if let Some(name) = self.call(is_whole) {
            return Ok(FocusKind::Named(name));
        }
        if self.scanner.eat("[emptySet]") {
            return Ok(FocusKind::Empty);
        }
        let start = self.scanner;
        let around = |set| FocusKind::Neighbours(Direction::Any, filter(set, ElementKind::Node, None));
        Ok(match &*self.scanner.word().to_ascii_lowercase() {
            "crtgraph" => FocusKind::Graph,
            "crtpos" => FocusKind::Position,
            "crtban" => FocusKind::Ban,
            "" | "all" if self.scanner.rest.starts_with('(') => self.bracketed(Self::set)?.value,
            "one" => FocusKind::One(Box::new(self.bracketed(Self::set)?)),
            "property" => FocusKind::Property(self.bracketed(Self::filter)?),
            "ngb" => FocusKind::Neighbours(Direction::Any, self.bracketed(Self::filter)?),
            "ngbin" => FocusKind::Neighbours(Direction::Incoming, self.bracketed(Self::filter)?),
            "ngbout" => FocusKind::Neighbours(Direction::Outgoing, self.bracketed(Self::filter)?),
            "allsuc" => around(self.bracketed(Self::set)?),
            "onesuc" => FocusKind::One(Box::new(Spanned::unplaced(around(self.bracketed(Self::set)?)))),
            "nextsuc" => {
                let test = self.equality("state", "next", Holder::Port)?;
                let ports = filter(self.bracketed(Self::set)?, ElementKind::Port, Some(test));
                FocusKind::Neighbours(Direction::Any, ports)
            }
            _ => return start.refuse("a set of nodes"),
        })
    }

    /// Reads `F, node, tests`, or the old `"attribute", "value", F`.
    fn filter(&mut self) -> Scanned<Filter> {
        if let Some(name) = self.scanner.string() {
            self.scanner.expect(",")?;
            let Some(value) = self.scanner.string() else { return self.scanner.refuse("a value in quotes") };
            self.scanner.expect(",")?;
            let test = self.equality(name, value, Holder::Node)?;
            return Ok(filter(self.set()?, ElementKind::Node, Some(test)));
        }
        let source = self.set()?;
        self.scanner.expect(",")?;
        let (element, holder) = match () {
            () if self.scanner.keyword("node") => (ElementKind::Node, Holder::Node),
            () if self.scanner.keyword("port") => (ElementKind::Port, Holder::Port),
            () if self.scanner.keyword("edge") => (ElementKind::Edge, Holder::Edge),
            () => return self.scanner.refuse("`node`, `port` or `edge`"),
        };
        if !self.scanner.eat(",") || self.scanner.keyword("true") {
            return Ok(filter(source, element, None));
        }
        let mut test = self.test(holder)?;
        while let Some(op) = self.scanner.operator(&[("&&", BinaryOp::And)])? {
            test = binary(op, test, self.test(holder)?);
        }
        Ok(filter(source, element, Some(test)))
    }

    fn test(&mut self, holder: Holder) -> Scanned<ExprKind> {
        let name = self.scanner.string().unwrap_or_else(|| self.scanner.word());
        if name.is_empty() {
            return self.scanner.refuse("an attribute");
        }
        let (attribute, kind) = self.attribute(name, holder);
        if self.scanner.eat("=~") {
            let Some(pattern) = self.scanner.string() else {
                return self.scanner.refuse("a pattern in quotes");
            };
            if let Some(kind) = kind.filter(|kind| *kind != Kind::Text) {
                return Err(format!("`=~` needs a string, and `{name}` is {}", kind.noun()));
            }
            let whole = ExprKind::Literal(Value::text(format!("^(?:{pattern})$")));
            return Ok(binary(BinaryOp::Matches, attribute, whole));
        }
        let op = self.scanner.comparison()?;
        let mut after = self.scanner;
        let is_boolean = after.keyword("true") || after.keyword("false");
        let other = match self.scanner.string().or_else(|| self.scanner.number()) {
            Some(text) => literal(name, kind, text)?,
            None => match self.scanner.word() {
                "" => return self.scanner.refuse("a number, a string or an attribute"),
                word if is_boolean => literal(name, kind, word)?,
                word => self.attribute(word, holder).0,
            },
        };
        Ok(binary(op, attribute, other))
    }

    fn equality(&mut self, name: &str, value: &str, holder: Holder) -> Scanned<ExprKind> {
        let (attribute, kind) = self.attribute(name, holder);
        Ok(binary(BinaryOp::Equal, attribute, literal(name, kind, value)?))
    }

    /// How a test reads a property, and its type if the project has it.
    fn attribute(&mut self, name: &str, holder: Holder) -> (ExprKind, Option<Kind>) {
        let attributes = &mut *self.scope.attributes;
        let is_degree = matches!(name, "Arity" | "InArity" | "OutArity");
        // Degrees that a graph owns are a cache. Only the root's are the user's, and so already known.
        let is_users = attributes.all.iter().any(|attribute| attribute.name == name);
        match (is_users || !is_degree).then(|| attributes.find(self.scope.tulip, name)).flatten() {
            Some(attr) => {
                attributes.all[attr].watched.push(holder);
                (ExprKind::Variable(attributes[attr].key.clone()), Some(attributes[attr].kind))
            }
            None => (ExprKind::Variable(name.to_owned()), is_degree.then_some(Kind::Int)),
        }
    }
}

/// A value to compare an attribute with. In quotes or not, it has the attribute's type.
fn literal(name: &str, kind: Option<Kind>, text: &str) -> Scanned<ExprKind> {
    let number = || Kind::Int.parse(text).or_else(|| Kind::Double.parse(text));
    let value = match kind {
        None => number().or_else(|| Kind::Text.parse(text)),
        Some(Kind::Int | Kind::Double) => number(),
        Some(Kind::Bool) => Kind::Bool.parse(text).or_else(|| Some(Value::Bool(number()? != Value::Int(0)))),
        Some(kind) => kind.parse(text),
    };
    let misfit = || format!("`{name}` is {}, and `{text}` is not", kind.unwrap_or(Kind::Text).noun());
    value.map(ExprKind::Literal).ok_or_else(misfit)
}
