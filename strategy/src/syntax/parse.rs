//! Reads a text one declaration and one item at a time, going on after errors.

use pest::Parser as _;
use pest::error::{ErrorVariant, InputLocation};
use portwright_rules::syntax::{Expr, Item, RuleDecl};
use portwright_rules::{Diagnostic, Span, Spanned};

use super::build::Builder;
use super::explain::{Failure, never_closed};
use super::grammar::{Grammar, Node, Rule};
use super::plain_items::read_plain_item;
use super::scan::{self, Barrier};
use super::{
    Declaration, DeclarationKind, Focus, GraphDecl, MAX_ERRORS, MAX_NESTING, Model, Parsed, Strategy,
};
use crate::source::{FileId, Sources};

/// Parses a file, and returns what was understood along with the errors. Imports are not followed.
pub fn parse_model(sources: &Sources, file: FileId) -> (Model, Vec<Diagnostic>) {
    let mut parser = Parser::new(sources, file);
    let declarations = parser.declarations();
    (Model { declarations }, parser.finish())
}

/// Parses a text that is one strategy.
pub fn parse_strategy(sources: &Sources, file: FileId) -> Result<Strategy, Vec<Diagnostic>> {
    Parser::new(sources, file).whole(|parser| parser.only(Rule::only_strategy, Builder::strategy))
}

/// Parses a text that is one focusing expression.
pub fn parse_focus(sources: &Sources, file: FileId) -> Result<Focus, Vec<Diagnostic>> {
    Parser::new(sources, file).whole(|parser| parser.only(Rule::only_focus, Builder::focus))
}

/// Parses a text that is one expression.
pub fn parse_expr(sources: &Sources, file: FileId) -> Result<Expr, Vec<Diagnostic>> {
    Parser::new(sources, file).whole(|parser| parser.only(Rule::only_expr, Builder::expr))
}

/// Parses a text that is one side of a rule.
pub fn parse_items(sources: &Sources, file: FileId) -> Result<Vec<Item>, Vec<Diagnostic>> {
    Parser::new(sources, file).whole(|parser| {
        let mut items = Vec::new();
        while !parser.skip_separators().is_empty() {
            items.extend(parser.item());
        }
        Some(items)
    })
}

struct Parser<'a> {
    /// The file's text, up to the barrier if there is one.
    text: &'a str,
    /// The offset of the text in the sources.
    origin: u32,
    at: usize,
    errors: Vec<Diagnostic>,
    /// Why the text stops short of the file's end.
    barrier: Option<Diagnostic>,
}

/// Where the grammar failed; the error has been recorded.
struct FailedAt(usize);

impl<'a> Parser<'a> {
    fn new(sources: &'a Sources, file: FileId) -> Self {
        let text = sources.file_text(file);
        let origin = sources.file_span(file).start;
        let mut parser = Self { text, origin, at: 0, errors: Vec::new(), barrier: sources.refusal(file) };
        if let Some((at, barrier)) = scan::find_barrier(text) {
            parser.text = &text[..at];
            parser.barrier = Some(match barrier {
                Barrier::TooDeep => {
                    let message = format!("brackets are nested more than {MAX_NESTING} deep here");
                    Diagnostic::error(parser.span(at, at + 1), message)
                }
                Barrier::UnclosedComment => never_closed(parser.span(at, at + 2), "comment", "*/"),
            });
        }
        parser
    }

    fn finish(mut self) -> Vec<Diagnostic> {
        let gave_up = self.errors.len() > MAX_ERRORS;
        self.errors.extend(self.barrier.filter(|_| !gave_up));
        self.errors
    }

    fn whole<T>(mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Result<T, Vec<Diagnostic>> {
        let tree = read(&mut self);
        let errors = self.finish();
        tree.filter(|_| errors.is_empty()).ok_or(errors)
    }

    fn only<T>(&mut self, rule: Rule, build: fn(&mut Builder, Node<'_>) -> Parsed<T>) -> Option<T> {
        self.read(rule, build).ok().flatten()
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span { start: self.origin + start as u32, end: self.origin + end as u32 }
    }

    fn report(&mut self, error: Diagnostic) {
        if self.errors.len() < MAX_ERRORS {
            self.errors.push(error);
        } else if self.errors.len() == MAX_ERRORS {
            let message = format!("there are more than {MAX_ERRORS} errors, so the rest was not read");
            self.errors.push(Diagnostic::error(error.span, message));
        }
    }

    /// Whether the text ends at `at` only because of the barrier, which is then the error to report.
    fn is_at_barrier(&self, at: usize) -> bool {
        self.barrier.is_some() && at == self.text.len()
    }

    /// Reads `rule` and builds its tree. There is none if the text has the right shape but no meaning.
    fn read<T>(
        &mut self,
        rule: Rule,
        build: fn(&mut Builder, Node<'_>) -> Parsed<T>,
    ) -> Result<Option<T>, FailedAt> {
        let start = self.at;
        let error = match Grammar::parse(rule, &self.text[start..]) {
            Ok(mut nodes) => {
                let node = nodes.next().expect("each rule that is asked for makes a node");
                self.at += node.as_span().end();
                let tree = build(&mut Builder::new(self.origin + start as u32), node);
                return Ok(tree.map_err(|error| self.report(*error)).ok());
            }
            Err(error) => error,
        };
        let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
        let at = start + offset;
        match error.variant {
            ErrorVariant::ParsingError { .. } if self.is_at_barrier(at) => {}
            ErrorVariant::ParsingError { positives: expected, .. } => {
                self.report(Failure { text: self.text, origin: self.origin, start, at, expected }.explain());
            }
            // The only other error is pest's own guard, on a thread with an unusually small stack.
            ErrorVariant::CustomError { .. } => {
                self.report(Diagnostic::error(self.span(at, at), "brackets are nested too deeply here"));
            }
        }
        Err(FailedAt(at))
    }

    /// Passes blanks, comments and semicolons, and returns the text after them.
    #[inline]
    fn skip_separators(&mut self) -> &'a str {
        if self.errors.len() > MAX_ERRORS {
            self.at = self.text.len();
        }
        loop {
            match self.text.as_bytes().get(self.at) {
                Some(b' ' | b'\n' | b'\t' | b'\r' | b';') => self.at += 1,
                Some(b'/') if let Some(length) = scan::comment_length(&self.text[self.at..]) => {
                    self.at += length
                }
                _ => return &self.text[self.at..],
            }
        }
    }

    fn declarations(&mut self) -> Vec<Spanned<Declaration>> {
        let mut declarations = Vec::new();
        loop {
            let gap = self.at;
            if self.skip_separators().is_empty() {
                return declarations;
            }
            let start = self.at;
            match self.read(Rule::declaration, Builder::declaration) {
                Ok(Some(mut kind)) => {
                    match &mut kind {
                        DeclarationKind::Graph(graph) => self.graph_body(graph),
                        DeclarationKind::Rule(rule) => self.rule_body(rule),
                        _ => {}
                    }
                    let doc = scan::doc_comment(&self.text[..start], gap);
                    declarations.push(Spanned::new(Declaration { doc, kind }, self.span(start, self.at)));
                }
                Ok(None) => self.at = scan::next_declaration(self.text, self.at, self.at),
                Err(FailedAt(fault)) => self.at = scan::next_declaration(self.text, start, fault),
            }
        }
    }

    /// Calls `read_item` at each item of the body whose `{` has just been read. Returns the span of the
    /// `}`, if there is one.
    fn body(&mut self, mut read_item: impl FnMut(&mut Self)) -> Option<Span> {
        let opening = self.span(self.at - 1, self.at);
        let errors_before = self.errors.len();
        loop {
            let end_of_last = self.at;
            let rest = self.skip_separators();
            if rest.starts_with('}') {
                self.at += 1;
                return Some(self.span(self.at - 1, self.at));
            }
            if rest.is_empty() || scan::starts_declaration(self.text, self.at) {
                // An item with an error may have taken the brace with it.
                if self.errors.len() == errors_before && !self.is_at_barrier(self.at) {
                    self.report(never_closed(opening, "`{`", "}"));
                }
                self.at = end_of_last;
                return None;
            }
            read_item(self);
        }
    }

    fn item(&mut self) -> Option<Item> {
        self.read(Rule::item, Builder::item).unwrap_or_else(|FailedAt(fault)| {
            self.at = scan::end_of_item(self.text, self.at, fault);
            None
        })
    }

    fn graph_body(&mut self, graph: &mut GraphDecl) {
        self.body(|parser| {
            if let Some(end) = read_plain_item(parser.text, parser.origin, parser.at, graph) {
                parser.at = end;
            } else if let Some(Err(error)) = parser.item().map(|item| graph.add_item(item)) {
                parser.report(*error);
            }
        });
    }

    fn rule_body(&mut self, rule: &mut RuleDecl) {
        let errors_before = self.errors.len();
        let mut arrow = None;
        let closing = self.body(|parser| {
            if !parser.text[parser.at..].starts_with("=>") {
                let side = if arrow.is_some() { &mut rule.right } else { &mut rule.left };
                return side.extend(parser.item());
            }
            let span = parser.span(parser.at, parser.at + 2);
            parser.at += 2;
            let first = *arrow.get_or_insert(span);
            if first != span {
                let error = Diagnostic::error(span, "a rule has only one `=>`");
                parser.report(error.with_related(first, "the first is here"));
            }
        });
        if let (None, Some(closing), true) = (arrow, closing, self.errors.len() == errors_before) {
            let error = Diagnostic::error(closing, "this rule ends without a `=>`")
                .with_related(rule.name.span, "the rule starts here")
                .with_help("`=>` stands between what a rule matches and what it leaves");
            self.report(error);
        }
    }
}
