//! A rough reading of the text as coloured tokens. It needs no valid syntax.

use std::ops::Range;

use egui::Color32;
use portwright_rules::syntax::print::{continues_name, starts_name};

use crate::model::Buffer;
use crate::theme::Palette;

const KEYWORDS: &[&str] = &[
    "import", "node", "graph", "rule", "focus", "strategy", "where", "rate", "unless", "closed", "anchor",
    "bridge", "to", "wire", "drop", "position", "ban", "none",
];

/// The operators that are words, in any case.
const OPERATORS: &[&str] = &[
    "id", "fail", "orelse", "then", "else", "do", "and", "or", "not", "crtgraph", "crtpos", "crtban", "empty",
];

/// The language of a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Syntax {
    #[default]
    Model,
    Prolog,
}

impl Syntax {
    /// What makes a line a comment.
    pub fn comment(self) -> &'static str {
        match self {
            Self::Model => "// ",
            Self::Prolog => "% ",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Plain,
    Comment,
    Keyword,
    Operator,
    Number,
    Text,
}

impl Class {
    pub fn colour(self, palette: &Palette) -> Color32 {
        match self {
            Self::Plain => palette.text,
            Self::Comment => palette.faint,
            Self::Keyword => palette.keyword,
            Self::Operator => palette.accent,
            Self::Number => palette.warning,
            Self::Text => palette.good,
        }
    }
}

/// The tokens of the lines that were last asked for.
#[derive(Debug, Default)]
pub struct TokenCache {
    key: Option<(u64, Range<usize>)>,
    tokens: Vec<(Range<usize>, Class)>,
}

impl TokenCache {
    /// Tokens that cover a range of whole lines.
    pub fn of(&mut self, syntax: Syntax, buffer: &Buffer, range: Range<usize>) -> &[(Range<usize>, Class)] {
        let key = Some((buffer.state(), range.clone()));
        if self.key != key {
            let text = &buffer.text()[..range.end];
            let in_view = tokens(syntax, text, safe_start(syntax, text, range.start))
                .filter(|(token, _)| token.end > range.start);
            (self.key, self.tokens) = (key, in_view.collect());
        }
        &self.tokens
    }
}

/// The start of the block comment that a line starts in, or else of the line.
fn safe_start(syntax: Syntax, text: &str, line: usize) -> usize {
    // Only a block comment crosses lines, so only lines that may open one need to be read.
    let mut at = 0;
    while let Some(opening) = text.get(at..line).and_then(|rest| rest.find("/*")).map(|found| at + found) {
        let from = text[at..opening].rfind('\n').map_or(at, |end| at + end + 1);
        match tokens(syntax, text, from).map(|(token, _)| token).find(|token| token.end > opening) {
            Some(token) if token.end > line => return token.start,
            Some(token) => at = token.end,
            None => break,
        }
    }
    line
}

fn tokens(syntax: Syntax, text: &str, mut at: usize) -> impl Iterator<Item = (Range<usize>, Class)> {
    let token = if syntax == Syntax::Prolog { super::prolog::token } else { token };
    std::iter::from_fn(move || {
        let (length, class) = token(&text[..at], &text[at..])?;
        at += length;
        Some((at - length..at, class))
    })
}

/// The length and class of the token that `rest` starts with.
fn token(before: &str, rest: &str) -> Option<(usize, Class)> {
    let run = |goes_on: fn(char) -> bool| rest.find(|letter| !goes_on(letter)).unwrap_or(rest.len());
    Some(match rest.chars().next()? {
        '/' if rest.starts_with("//") => (run(|letter| letter != '\n'), Class::Comment),
        '/' if rest.starts_with("/*") => {
            (rest[2..].find("*/").map_or(rest.len(), |end| end + 4), Class::Comment)
        }
        '"' => (quotation(rest), Class::Text),
        '`' => (quotation(rest), Class::Plain),
        '0'..='9' => (run(|letter| letter == '.' || continues_name(letter)), Class::Number),
        '=' | '-' if ["=>", "--", "->"].iter().any(|arrow| rest.starts_with(arrow)) => (2, Class::Keyword),
        '|' => (1, Class::Operator),
        first if starts_name(first) => {
            let (word, after) = rest.split_at(run(continues_name).max(first.len_utf8()));
            (word.len(), word_class(before, word, after))
        }
        first => (first.len_utf8(), Class::Plain),
    })
}

pub fn quotation(text: &str) -> usize {
    let (quote, mut escaped) = (text.as_bytes()[0], false);
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'\n' => return at,
            _ if byte == quote && !escaped => return at + 1,
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    text.len()
}

fn word_class(before: &str, word: &str, after: &str) -> Class {
    // Any word can name a port, a node or an attribute.
    if before.ends_with(['.', '$']) || after.starts_with([':', '.']) || before.ends_with("node ") {
        Class::Plain
    } else if KEYWORDS.contains(&word) {
        Class::Keyword
    } else if matches!(word, "true" | "false") {
        Class::Number
    } else if after.starts_with('(') || OPERATORS.iter().any(|operator| operator.eq_ignore_ascii_case(word)) {
        Class::Operator
    } else {
        Class::Plain
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_a_comment_only_inside_a_real_one() {
        for (text, class) in [
            ("a /* b\nrule", Class::Comment),
            ("/* a */ /* b\n\nrule", Class::Comment),
            ("/* a\n*/\nrule", Class::Keyword),
            ("\"\\\" /*\"\nrule", Class::Keyword),
            ("// a /*\nrule", Class::Keyword),
        ] {
            let buffer = Buffer::new(text.to_owned());
            let last = buffer.line(buffer.line_count() - 1);
            assert_eq!(TokenCache::default().of(Syntax::Model, &buffer, last)[0].1, class, "{text}");
        }
    }
}
