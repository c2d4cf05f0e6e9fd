//! Terms to text.

use rustc_hash::FxHashMap;

use super::characters::{continues_name, is_symbol, is_variable_name};
use super::quotes::{needs_quotes, quote};
use super::{Fixity, Operator, Operators, write_number};
use crate::term::{CONS, NIL, Term, deeper};

/// How to write a term: the options of `write_term/2`.
#[derive(Clone, Copy, Debug)]
pub struct Style<'a> {
    /// Quote atoms and strings, so that they read back.
    pub quoted: bool,
    /// Write `+(1,2)` for `1+2`.
    pub ignore_ops: bool,
    /// Write `'$VAR'(1)` as `B`.
    pub numbervars: bool,
    /// Put a space after each comma.
    pub spaced: bool,
    /// The highest priority that needs no parentheses.
    pub priority: u16,
    /// The names of variables. One that is not here is written `_G` and its number.
    pub names: &'a [(String, u64)],
}

impl Style<'static> {
    /// As `write/1`.
    pub const WRITE: Self = Self {
        quoted: false,
        ignore_ops: false,
        numbervars: true,
        spaced: false,
        priority: 1200,
        names: &[],
    };
    /// As `writeq/1`.
    pub const WRITEQ: Self = Self { quoted: true, ..Self::WRITE };
    /// As `write_canonical/1`, but for the names of variables.
    pub const CANONICAL: Self = Self { ignore_ops: true, numbervars: false, ..Self::WRITEQ };
}

/// The text of a term.
pub fn write(term: &Term, operators: &Operators, style: &Style) -> String {
    let names = style.names.iter().rev().map(|(name, number)| (*number, name.as_str())).collect();
    let mut writer = Writer { text: String::new(), operators, style, names, after_prefix: None };
    writer.term(term, style.priority);
    writer.text
}

/// The name of `'$VAR'(index)`: `A` to `Z`, then `A1` and so on.
pub fn variable_name(index: u64) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.to_string() } else { format!("{letter}{}", index / 26) }
}

struct Writer<'a> {
    text: String,
    operators: &'a Operators,
    style: &'a Style<'a>,
    names: FxHashMap<u64, &'a str>,
    /// The prefix operator that the text ends in.
    after_prefix: Option<&'a str>,
}

impl<'a> Writer<'a> {
    /// Adds a token, after a space if it would otherwise join the one before. Says whether it needed one.
    fn token(&mut self, token: &str) -> bool {
        let Some(next) = token.chars().next() else { return false };
        let prefix = self.after_prefix.take();
        let joins = self.text.chars().next_back().is_some_and(|last| {
            continues_name(last) && continues_name(next)
                || is_symbol(last) && is_symbol(next)
                || next == '\'' && last.is_ascii_digit()
                || next == last && matches!(next, '\'' | '"')
                || prefix.is_some() && matches!(next, '(' | '{')
                || prefix == Some("-") && next.is_ascii_digit()
        });
        if joins {
            self.text.push(' ');
        }
        self.text.push_str(token);
        joins
    }

    fn atom(&mut self, name: &str) -> bool {
        if self.style.quoted && needs_quotes(name) {
            self.token(&quote(name, '\''))
        } else {
            self.token(name)
        }
    }

    fn separator(&mut self, mark: char) {
        self.text.push(mark);
        if self.style.spaced {
            self.text.push(' ');
        }
    }

    fn close(&mut self, mark: char) {
        self.after_prefix = None;
        self.text.push(mark);
    }

    fn embraced(&mut self, needed: bool, inside: impl FnOnce(&mut Self)) {
        if needed {
            self.token("(");
        }
        inside(self);
        if needed {
            self.close(')');
        }
    }

    fn operand(&mut self, term: &'a Term, limit: u16) {
        let is_operator = term.as_atom().is_some_and(|name| self.operators.contains(name));
        self.embraced(is_operator, |writer| writer.term(term, limit));
    }

    fn term(&mut self, term: &'a Term, limit: u16) {
        match term {
            Term::Var(number) if let Some(name) = self.names.get(number) => _ = self.token(name),
            Term::Var(number) => _ = self.token(&format!("_G{number}")),
            Term::Atom(name) => _ = self.atom(name),
            Term::Number(number) => _ = self.token(&write_number(number)),
            Term::Str(text) if self.style.quoted => _ = self.token(&quote(text, '"')),
            Term::Str(text) => _ = self.token(text),
            Term::Compound(compound) => deeper(|| self.compound(term, &compound.name, limit)),
        }
    }

    fn compound(&mut self, term: &'a Term, name: &'a str, limit: u16) {
        let operator = |fixity| self.operators.get(name, fixity).filter(|_| !self.style.ignore_ops);
        match (name, term.args()) {
            (CONS, [_, _]) => self.list(term),
            ("{}", [inside]) if !self.style.ignore_ops => {
                self.token("{");
                self.term(inside, 1200);
                self.close('}');
            }
            ("$VAR", [index])
                if self.style.numbervars
                    && let Some(name) = numbered(index) =>
            {
                _ = self.token(&name)
            }
            (_, [operand]) if let Some(prefix) = operator(Fixity::Prefix) => {
                self.embraced(prefix.priority > limit, |writer| {
                    writer.atom(name);
                    writer.after_prefix = Some(name);
                    writer.operand(operand, prefix.right());
                });
            }
            (_, [operand]) if let Some(postfix) = operator(Fixity::Postfix) => {
                self.embraced(postfix.priority > limit, |writer| {
                    writer.left_operand(operand, postfix);
                    writer.atom(name);
                });
            }
            (_, [left, right]) if let Some(infix) = operator(Fixity::Infix) => {
                self.embraced(infix.priority > limit, |writer| {
                    writer.left_operand(left, infix);
                    match name {
                        "," => writer.separator(','),
                        "|" => writer.separator('|'),
                        _ if writer.atom(name) => writer.text.push(' '),
                        _ => {}
                    }
                    writer.operand(right, infix.right());
                });
            }
            (_, args) => {
                self.atom(name);
                self.text.push('(');
                self.after_prefix = None;
                self.sequence(args);
                self.close(')');
            }
        }
    }

    /// With `fy` and `yfx` at one priority, `-a+b` reads as `-(a+b)`, so `(-a)+b` keeps its parentheses.
    fn left_operand(&mut self, term: &'a Term, operator: Operator) {
        let inner = match term.parts() {
            Some((name, [_])) => self.operators.get(name, Fixity::Prefix),
            Some((name, [_, _])) => self.operators.get(name, Fixity::Infix),
            _ => None,
        };
        let would_absorb = inner.is_some_and(|inner| inner.right() == operator.priority);
        self.operand(term, if would_absorb { operator.priority - 1 } else { operator.left() });
    }

    fn sequence(&mut self, terms: impl IntoIterator<Item = &'a Term>) {
        for (index, term) in terms.into_iter().enumerate() {
            if index > 0 {
                self.separator(',');
            }
            self.term(term, 999);
        }
    }

    fn list(&mut self, list: &'a Term) {
        let (items, tail) = list.list_items();
        self.token("[");
        self.sequence(items);
        if tail.as_atom() != Some(NIL) {
            self.text.push('|');
            self.term(tail, 999);
        }
        self.close(']');
    }
}

fn numbered(index: &Term) -> Option<String> {
    match index.as_int() {
        Some(index @ 0..) => Some(variable_name(index.unsigned_abs())),
        Some(index) => Some(format!("S_{}", index.unsigned_abs())),
        None => index.as_atom().filter(|name| is_variable_name(name)).map(str::to_owned),
    }
}
