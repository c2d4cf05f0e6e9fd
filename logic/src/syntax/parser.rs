//! The tokens of a clause to a term, by precedence climbing.

use std::sync::{Arc, LazyLock};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::lexer::{Kind, Token};
use super::quotes::needs_quotes;
use super::{Clause, Dialect, DoubleQuotes, Fixity, MAX_NESTING, Operator, SyntaxError};
use crate::term::{Term, Text, deeper};

static COMMA: LazyLock<Text> = LazyLock::new(|| Arc::new(",".to_owned()));
static BAR: LazyLock<Text> = LazyLock::new(|| Arc::new("|".to_owned()));

type Parsed<T = Term> = Result<T, SyntaxError>;

/// Where a term stands, which decides whether `,` and `|` are operators or end it.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Free,
    Argument,
    Item,
}

/// Parses tokens of which the last, and no other, is a full stop or the end of the text.
pub(super) fn parse(
    text: &str,
    tokens: &[Token],
    dialect: &Dialect,
    needs_full_stop: bool,
) -> Parsed<Clause> {
    let mut parser =
        Parser { text, tokens, dialect, at: 0, nesting: 0, names: IndexMap::default(), variables: 0 };
    let term = parser.term(1200, Place::Free)?;
    let end = match parser.peek(0).kind {
        Kind::FullStop => parser.peek(0).range.end,
        Kind::EndOfText if !needs_full_stop => parser.previous_end(),
        _ => return Err(parser.unfinished(None, "a full stop")),
    };
    let names = parser.names.into_iter().map(|(name, number)| (name.to_owned(), number)).collect();
    Ok(Clause { term, names, variables: parser.variables, range: tokens[0].range.start..end })
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    dialect: &'a Dialect,
    at: usize,
    nesting: usize,
    names: IndexMap<&'a str, u64, FxBuildHasher>,
    variables: u64,
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> &'a Token {
        &self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    fn previous_end(&self) -> usize {
        self.tokens[self.at - 1].range.end
    }

    fn spelling(&self, token: &Token) -> &'a str {
        &self.text[token.range.clone()]
    }

    fn accept(&mut self, mark: u8) -> bool {
        let found = matches!(self.peek(0).kind, Kind::Mark(next) if next == mark);
        self.at += usize::from(found);
        found
    }

    fn is_followed_by(&self, token: &Token, mark: u8) -> bool {
        self.text.as_bytes().get(token.range.end) == Some(&mark)
    }

    fn operator(&self, token: &'a Token, fixity: Fixity) -> Option<(&'a Text, Operator)> {
        let name = match &token.kind {
            Kind::Name(name) => name,
            Kind::QuotedName(name) if needs_quotes(name) && !matches!(name.as_str(), "," | "|") => name,
            Kind::Mark(b',') => &*COMMA,
            Kind::Mark(b'|') => &*BAR,
            _ => return None,
        };
        Some((name, self.dialect.operators.get(name, fixity)?))
    }

    fn term(&mut self, limit: u16, place: Place) -> Parsed {
        let (mut left, mut priority) = deeper(|| self.primary(limit, place))?;
        loop {
            let token = self.peek(0);
            match (&token.kind, place) {
                (Kind::Mark(b','), Place::Argument | Place::Item) | (Kind::Mark(b'|'), Place::Item) => break,
                _ => {}
            }
            let postfix = self.operator(token, Fixity::Postfix);
            let infix =
                self.operator(token, Fixity::Infix).filter(|_| postfix.is_none() || self.begins_operand(1));
            let Some((name, operator)) = infix.or(postfix).filter(|(_, op)| op.priority <= limit) else {
                break;
            };
            if priority > operator.left() {
                return Err(self.clash(token));
            }
            self.at += 1;
            left = match infix {
                Some(_) => Term::apply(name.clone(), [left, deeper(|| self.term(operator.right(), place))?]),
                None => Term::apply(name.clone(), [left]),
            };
            priority = operator.priority;
        }
        Ok(left)
    }

    fn begins_term(&self, ahead: usize) -> bool {
        !matches!(
            self.peek(ahead).kind,
            Kind::FullStop | Kind::EndOfText | Kind::Mark(b')' | b']' | b'}' | b',' | b'|')
        )
    }

    /// Whether a token is better read as an operator that continues a term than as the start of one.
    fn continues_term(&self, ahead: usize) -> bool {
        let token = self.peek(ahead);
        self.operator(token, Fixity::Infix).is_some()
            && self.operator(token, Fixity::Prefix).is_none()
            && !self.is_followed_by(token, b'(')
            && self.begins_term(ahead + 1)
    }

    /// In `- = x` the `=` is an operator; in `dynamic mod/2` the `mod` is an operand.
    fn begins_operand(&self, ahead: usize) -> bool {
        self.begins_term(ahead) && (!self.continues_term(ahead) || self.continues_term(ahead + 1))
    }

    /// An operand, and its priority.
    fn primary(&mut self, limit: u16, place: Place) -> Parsed<(Term, u16)> {
        let token = self.peek(0);
        self.at += 1;
        let term = match &token.kind {
            Kind::Name(name) | Kind::QuotedName(name) => return self.named(token, name, limit, place),
            Kind::Variable => self.variable(self.spelling(token)),
            Kind::Number(number) => Term::Number(number.clone()),
            Kind::BackQuoted(text) => Term::codes(text),
            Kind::DoubleQuoted(text) => match self.dialect.double_quotes {
                DoubleQuotes::String => Term::Str(text.clone()),
                DoubleQuotes::Codes => Term::codes(text),
                DoubleQuotes::Chars => Term::chars(text),
                DoubleQuotes::Atom => Term::Atom(text.clone()),
            },
            Kind::Mark(b'(') => self.enclosed(token, b')', "`)`", |parser| parser.term(1200, Place::Free))?,
            Kind::Mark(b'[') if self.accept(b']') => self.atom_or_compound(Term::nil_text())?,
            Kind::Mark(b'[') => self.enclosed(token, b']', "`,`, `|` or `]`", Self::list)?,
            Kind::Mark(b'{') if self.accept(b'}') => self.atom_or_compound(Arc::new("{}".to_owned()))?,
            Kind::Mark(b'{') if self.is_followed_by(token, b'|') => {
                return Err(SyntaxError::new(token.range.clone(), "quasi quotations are not supported"));
            }
            Kind::Mark(b'{') => {
                Term::new("{}", [self.enclosed(token, b'}', "`}`", |parser| parser.term(1200, Place::Free))?])
            }
            Kind::Mark(_) | Kind::FullStop | Kind::EndOfText => {
                let message = format!("expected a term, found {}", self.describe(token));
                return Err(SyntaxError::new(token.range.clone(), message));
            }
        };
        Ok((term, 0))
    }

    fn named(&mut self, token: &'a Token, name: &Text, limit: u16, place: Place) -> Parsed<(Term, u16)> {
        if let Kind::Number(number) = &self.peek(0).kind
            && self.peek(0).range.start == token.range.end
            && self.spelling(token) == "-"
        {
            self.at += 1;
            return Ok((Term::Number(number.negated()), 0));
        }
        if !self.is_followed_by(token, b'(')
            && let Some((_, operator)) = self.operator(token, Fixity::Prefix)
            && self.begins_operand(0)
        {
            if operator.priority > limit {
                return Err(self.clash(token));
            }
            return Ok((Term::apply(name.clone(), [self.term(operator.right(), place)?]), operator.priority));
        }
        Ok((self.atom_or_compound(name.clone())?, 0))
    }

    fn atom_or_compound(&mut self, name: Text) -> Parsed {
        let open = self.peek(0);
        if open.range.start != self.previous_end() || !self.accept(b'(') {
            return Ok(Term::Atom(name));
        }
        if self.accept(b')') {
            let message =
                format!("a compound without arguments, `{name}()`, is not supported; write `{name}`");
            return Err(SyntaxError::new(open.range.start..self.previous_end(), message));
        }
        self.enclosed(open, b')', "`,` or `)`", |parser| {
            Ok(Term::apply(name, parser.sequence(Place::Argument)?))
        })
    }

    fn sequence(&mut self, place: Place) -> Parsed<SmallVec<[Term; 4]>> {
        let mut terms = SmallVec::new();
        loop {
            terms.push(self.term(1200, place)?);
            if !self.accept(b',') {
                return Ok(terms);
            }
        }
    }

    fn list(&mut self) -> Parsed {
        let items = self.sequence(Place::Item)?;
        if !self.accept(b'|') {
            return Ok(Term::list(items));
        }
        let tail = self.term(1200, Place::Item)?;
        if matches!(self.peek(0).kind, Kind::Mark(b',' | b'|')) {
            return Err(SyntaxError::new(
                self.peek(0).range.clone(),
                "only one term may follow a list's `|`",
            ));
        }
        Ok(Term::list_onto(items, tail))
    }

    fn enclosed(
        &mut self,
        open: &Token,
        close: u8,
        wanted: &str,
        inside: impl FnOnce(&mut Self) -> Parsed,
    ) -> Parsed {
        if self.nesting == MAX_NESTING {
            let message = format!("brackets are nested more than {MAX_NESTING} deep");
            return Err(SyntaxError::new(open.range.clone(), message));
        }
        self.nesting += 1;
        let term = inside(self)?;
        self.nesting -= 1;
        if self.accept(close) { Ok(term) } else { Err(self.unfinished(Some(open), wanted)) }
    }

    fn variable(&mut self, name: &'a str) -> Term {
        let number =
            if name == "_" { self.variables } else { *self.names.entry(name).or_insert(self.variables) };
        self.variables += u64::from(number == self.variables);
        Term::Var(number)
    }

    fn describe(&self, token: &Token) -> String {
        let spelling = self.spelling(token);
        match token.kind {
            Kind::FullStop => "a full stop".to_owned(),
            Kind::EndOfText => "the end of the text".to_owned(),
            _ if spelling.len() > 40 || spelling.contains('\n') => "another term".to_owned(),
            _ => format!("`{spelling}`"),
        }
    }

    fn clash(&self, token: &Token) -> SyntaxError {
        let message = format!("operator priority clash at {}; add parentheses", self.describe(token));
        SyntaxError::new(token.range.clone(), message)
    }

    /// The error for a token that neither continues the term before it nor ends it.
    fn unfinished(&self, open: Option<&Token>, wanted: &str) -> SyntaxError {
        let (previous, token) = (&self.tokens[self.at - 1], self.peek(0));
        let (gap, found) = (&self.text[previous.range.end..token.range.start], self.describe(token));
        let is_name = matches!(previous.kind, Kind::Name(_) | Kind::QuotedName(_));
        let is_variable = matches!(previous.kind, Kind::Variable);
        let (culprit, message) = match (&token.kind, open) {
            (Kind::FullStop | Kind::EndOfText, Some(open)) => {
                (open, format!("this {} is never closed", self.describe(open)))
            }
            (Kind::EndOfText, None) => (previous, "missing full stop at the end of this clause".to_owned()),
            (Kind::Mark(b')' | b']' | b'}'), None) => (token, format!("this {found} closes no bracket")),
            (Kind::Mark(b')' | b']' | b'}'), Some(open)) => {
                (token, format!("this {found} does not match the open {}", self.describe(open)))
            }
            (Kind::Mark(b'{'), _) if gap.is_empty() && (is_name || is_variable) => {
                (token, "dicts, as in `tag{key: value}`, are not supported".to_owned())
            }
            (Kind::Name(dot), _) if **dot == "." => (
                token,
                "a full stop needs a space after it; dicts, as in `X.key`, are not supported".to_owned(),
            ),
            (Kind::Mark(b'('), _) if gap.is_empty() && is_variable => {
                (previous, "a variable cannot be the name of a compound; use call/N or =..".to_owned())
            }
            (_, None) if gap.ends_with('\n') => (previous, "missing full stop after this".to_owned()),
            (_, None) if gap.contains('\n') => (previous, "missing comma or full stop after this".to_owned()),
            (Kind::Mark(b'('), _) if is_name => {
                (token, format!("no space may stand between {} and its `(`", self.describe(previous)))
            }
            _ => (token, format!("expected an operator or {wanted}, found {found}")),
        };
        SyntaxError::new(culprit.range.clone(), message)
    }
}
