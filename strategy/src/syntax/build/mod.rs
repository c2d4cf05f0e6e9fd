//! Turns what the grammar has read into syntax trees, applying precedence and the limit on depth.

mod declaration;
mod expr;
mod focus;
mod item;
mod strategy;

use std::iter::Peekable;

use pest::iterators::Pairs;
use portwright_graphs::Value;
use portwright_rules::syntax::Name;
use portwright_rules::{Diagnostic, Span, Spanned};

pub(super) use self::declaration::constant;
use super::grammar::{Node, Rule};
use super::{MAX_DEPTH, Parsed, literal};

/// The children of a node, without its punctuation.
pub(super) struct Parts<'a> {
    nodes: Peekable<Pairs<'a, Rule>>,
    /// Where the part that was taken last ends.
    end: usize,
}

impl<'a> Parts<'a> {
    pub fn of(node: Node<'a>) -> Self {
        Self { nodes: node.into_inner().peekable(), end: 0 }
    }

    /// The next part, which the grammar guarantees.
    pub fn required(&mut self) -> Node<'a> {
        self.next().expect("the grammar requires this part")
    }

    fn peek(&mut self) -> Option<&Node<'a>> {
        while self.nodes.next_if(|node| node.as_rule().is_punctuation()).is_some() {}
        self.nodes.peek()
    }

    /// Where the next part starts.
    fn start(&mut self) -> usize {
        let end = self.end;
        self.peek().map_or(end, |node| node.as_span().start())
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = Node<'a>;

    fn next(&mut self) -> Option<Node<'a>> {
        let node = self.nodes.find(|node| !node.as_rule().is_punctuation())?;
        self.end = node.as_span().end();
        Some(node)
    }
}

/// The one part of a node that has only one.
pub(super) fn only_part(node: Node<'_>) -> Node<'_> {
    Parts::of(node).required()
}

/// Builds the trees of one piece of text.
pub(super) struct Builder {
    /// The offset in the sources of the text that the grammar was given.
    origin: u32,
    /// The number of trees being built around the current one.
    depth: usize,
    /// The height of the tallest finished child of the current tree.
    height: usize,
}

impl Builder {
    pub fn new(origin: u32) -> Self {
        Self { origin, depth: 0, height: 0 }
    }

    pub fn span(&self, node: &Node<'_>) -> Span {
        self.between(node.as_span().start(), node.as_span().end())
    }

    fn between(&self, start: usize, end: usize) -> Span {
        Span { start: self.origin + start as u32, end: self.origin + end as u32 }
    }

    fn error(&self, node: &Node<'_>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span(node), message)
    }

    /// Builds a tree that is one level taller than the children that `build` makes.
    fn level<T>(&mut self, span: Span, build: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Spanned<T>> {
        self.depth += 1;
        within_limit(self.depth, span)?;
        let siblings = std::mem::take(&mut self.height);
        let value = build(self)?;
        self.grow(span)?;
        self.height = self.height.max(siblings);
        self.depth -= 1;
        Ok(Spanned::new(value, span))
    }

    /// Counts one more level above the children built so far.
    fn grow(&mut self, span: Span) -> Parsed<()> {
        self.height += 1;
        within_limit(self.height, span)
    }

    /// Builds `operand (operator operand)*` by precedence climbing, as far as the operators bind at
    /// least as tightly as `loosest`.
    fn chain<T: Infix>(&mut self, parts: &mut Parts<'_>, loosest: u8) -> Parsed<Spanned<T>> {
        let siblings = std::mem::take(&mut self.height);
        let start = parts.start();
        let mut tree = T::operand(self, parts)?;
        let mut previous = None;
        while let Some(op) = parts.peek().map(|node| T::operator(node.as_str()))
            && T::precedence(op) >= loosest
        {
            let written = self.span(&parts.required());
            T::check_order(previous, op, written)?;
            let mut operands = vec![tree, self.chain(parts, T::precedence(op) + 1)?];
            while T::makes_list(op) && parts.peek().is_some_and(|node| T::operator(node.as_str()) == op) {
                parts.next();
                operands.push(self.chain(parts, T::precedence(op) + 1)?);
            }
            self.grow(written)?;
            tree = Spanned::new(T::join(op, operands), self.between(start, parts.end));
            previous = Some(op);
        }
        self.height = self.height.max(siblings);
        Ok(tree)
    }

    /// A name, without any backticks.
    pub fn name(&self, node: Node<'_>) -> Parsed<Name> {
        if node.as_str().starts_with('`') {
            return self.unquoted(node);
        }
        Ok(Spanned::new(node.as_str().to_owned(), self.span(&node)))
    }

    fn unquoted(&self, node: Node<'_>) -> Parsed<Spanned<String>> {
        let text = literal::unquote(node.as_str()).map_err(|fault| self.error(&node, fault))?;
        Ok(Spanned::new(text.into_owned(), self.span(&node)))
    }

    fn number(&self, node: &Node<'_>) -> Parsed<Value> {
        Ok(literal::number(node.as_str()).map_err(|fault| self.error(node, fault))?)
    }
}

fn within_limit(levels: usize, span: Span) -> Parsed<()> {
    if levels <= MAX_DEPTH {
        return Ok(());
    }
    let error = Diagnostic::error(span, format!("operators are nested more than {MAX_DEPTH} deep here"));
    Err(error.with_help("each operator of a chain is one level; group a long chain with parentheses").into())
}

/// A kind of tree that is written with operators between operands.
trait Infix: Sized {
    type Op: Copy + PartialEq;

    fn operand(builder: &mut Builder, parts: &mut Parts<'_>) -> Parsed<Spanned<Self>>;

    fn operator(written: &str) -> Self::Op;

    /// How tightly an operator binds; higher is tighter.
    fn precedence(op: Self::Op) -> u8;

    /// Whether a run of this operator is one tree with many operands.
    fn makes_list(_: Self::Op) -> bool {
        false
    }

    /// Refuses an operator that may not take the result of the previous one as its left operand.
    fn check_order(_previous: Option<Self::Op>, _: Self::Op, _: Span) -> Parsed<()> {
        Ok(())
    }

    fn join(op: Self::Op, operands: Vec<Spanned<Self>>) -> Self;
}

/// The two operands of an operator that makes no list.
fn both<T>(operands: Vec<T>) -> (Box<T>, Box<T>) {
    let mut boxed = operands.into_iter().map(Box::new);
    boxed.next().zip(boxed.next()).expect("an operator has two operands")
}

/// A keyword's text in lower case, since operators ignore case.
fn lowered(node: &Node<'_>) -> String {
    node.as_str().to_ascii_lowercase()
}
