//! A rough reading of the text as tokens, for what the grammar cannot do: refusing deep nesting before
//! anything recurses, naming what was found, and finding where to go on after an error.

use portwright_rules::syntax::print::{continues_name, starts_name};

use super::MAX_NESTING;
use super::grammar::DECLARATION_WORDS;

/// The kinds of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// An identifier or keyword.
    Word,
    /// Anything that starts with a digit.
    Number,
    /// A string, or a name in backticks.
    Quoted,
    /// A quote that its line does not close, with the rest of that line.
    Unclosed,
    Comment,
    LineEnd,
    /// An operator, a bracket or any other character.
    Symbol,
}

/// A token and its offset in the text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.kind, Kind::Comment | Kind::LineEnd)
    }
}

const LONG_SYMBOLS: &[&str] = &["|||", "||", "&&", "==", "!=", "<=", ">=", "=~", "=>", "--", "->", "<-"];

/// The offset after the spaces at `at`.
#[inline]
pub(super) fn skip_spaces(text: &str, mut at: usize) -> usize {
    while matches!(text.as_bytes().get(at), Some(b' ' | b'\t' | b'\r')) {
        at += 1;
    }
    at
}

/// The length of the characters at the start of `text` that may be part of a name.
#[inline]
pub(super) fn word_length(text: &str) -> usize {
    let ascii = text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count();
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    text.find(|character| !continues_name(character)).unwrap_or(text.len())
}

/// The length of the quotation that `text` starts with or, if it is not closed, of its line.
pub(super) fn quoted_length(text: &str) -> Result<usize, usize> {
    let bytes = text.as_bytes();
    let mut at = 1;
    loop {
        match bytes.get(at) {
            None | Some(b'\n') => return Err(at),
            Some(b'\\') if !matches!(bytes.get(at + 1), None | Some(b'\n')) => at += 2,
            Some(byte) if *byte == bytes[0] => return Ok(at + 1),
            Some(_) => at += 1,
        }
    }
}

/// The length of the comment that `text` starts with, if it starts with a whole one.
pub(super) fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    Some(text.strip_prefix("/*")?.find("*/")? + "/**/".len())
}

/// The tokens of `text` from `at` on.
pub(super) fn tokens(text: &str, mut at: usize) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        let start = skip_spaces(text, at);
        let rest = &text[start..];
        let (kind, length) = match rest.chars().next()? {
            '\n' => (Kind::LineEnd, 1),
            '"' | '`' => {
                quoted_length(rest).map_or_else(|line| (Kind::Unclosed, line), |all| (Kind::Quoted, all))
            }
            '0'..='9' => (Kind::Number, word_length(rest)),
            first if starts_name(first) => (Kind::Word, word_length(rest)),
            _ if let Some(length) = comment_length(rest) => (Kind::Comment, length),
            first => {
                let long = LONG_SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol));
                (Kind::Symbol, long.map_or(first.len_utf8(), |symbol| symbol.len()))
            }
        };
        at = start + length;
        Some(Token { kind, text: &rest[..length], start })
    })
}

/// Whether a declaration's keyword and then a name or string stand at `at`.
pub(super) fn starts_declaration(text: &str, at: usize) -> bool {
    // This is asked before every item of a graph, so the usual answer is found quickly.
    let rest = &text[skip_spaces(text, at)..];
    if !DECLARATION_WORDS.iter().any(|word| rest.starts_with(word)) {
        return false;
    }
    let mut ahead = tokens(text, at).filter(|token| token.kind != Kind::Comment);
    ahead.next().is_some_and(|first| DECLARATION_WORDS.contains(&first.text))
        && ahead.next().is_some_and(|second| matches!(second.kind, Kind::Word | Kind::Quoted))
}

/// The text of the `///` lines from `at` to the end of `text`, where only separators stand.
pub(super) fn doc_comment(text: &str, at: usize) -> Option<String> {
    let lines: Vec<_> = tokens(text, at)
        .filter_map(|token| {
            let line = token.text.strip_prefix("///").filter(|line| !line.starts_with('/'))?;
            // A remark after a declaration is not about the next one.
            let before = text[..token.start].trim_end_matches([' ', '\t']);
            let starts_line = before.is_empty() || before.ends_with('\n');
            starts_line.then(|| line.strip_prefix(' ').unwrap_or(line).trim_end_matches('\r'))
        })
        .collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

/// The brackets that are open at some point of a run of tokens, outermost first.
#[derive(Default)]
pub(super) struct OpenBrackets<'a>(pub Vec<Token<'a>>);

impl<'a> OpenBrackets<'a> {
    /// Takes note of the next token. Returns false if it closes a bracket that is not open.
    pub fn pass(&mut self, token: Token<'a>) -> bool {
        let opening = match token.text {
            "(" | "{" => {
                // Mismatched brackets get past the barrier, and must not make each search longer.
                self.0.truncate(MAX_NESTING);
                self.0.push(token);
                return true;
            }
            ")" => "(",
            "}" => "{",
            _ => return true,
        };
        let index = self.0.iter().rposition(|open| open.text == opening);
        index.map(|index| self.0.truncate(index)).is_some()
    }
}

/// Why the text cannot be read past some offset.
#[derive(Clone, Copy, Debug)]
pub(super) enum Barrier {
    TooDeep,
    UnclosedComment,
}

/// The first place that the parser must not pass.
pub(super) fn find_barrier(text: &str) -> Option<(usize, Barrier)> {
    let mut depth = 0;
    let mut at = 0;
    loop {
        let matters = |byte: &u8| matches!(byte, b'(' | b')' | b'{' | b'}' | b'"' | b'`' | b'/');
        at += text.as_bytes()[at..].iter().position(matters)?;
        let rest = &text[at..];
        match rest.as_bytes()[0] {
            b'(' | b'{' if depth == MAX_NESTING => return Some((at, Barrier::TooDeep)),
            b'(' | b'{' => depth += 1,
            b')' | b'}' => depth = depth.saturating_sub(1),
            b'"' | b'`' => at += quoted_length(rest).unwrap_or_else(|line| line) - 1,
            _ if let Some(length) = comment_length(rest) => at += length - 1,
            _ if rest.starts_with("/*") => return Some((at, Barrier::UnclosedComment)),
            _ => {}
        }
        at += 1;
    }
}

/// Where the next declaration starts after an error at `fault` in the one at `start`.
pub(super) fn next_declaration(text: &str, start: usize, fault: usize) -> usize {
    // The comments before a declaration may document it, so they are not skipped.
    let mut blanks_from = None;
    let mut on_new_line = false;
    for token in tokens(text, start) {
        if token.is_blank() {
            blanks_from = blanks_from.or(Some(token.start));
            on_new_line |= token.kind == Kind::LineEnd;
            continue;
        }
        if on_new_line && token.start >= fault && starts_declaration(text, token.start) {
            return blanks_from.unwrap_or(token.start);
        }
        (blanks_from, on_new_line) = (None, false);
    }
    text.len()
}

/// Where the item at `start`, which has an error at `fault`, seems to end.
pub(super) fn end_of_item(text: &str, start: usize, fault: usize) -> usize {
    let mut open = OpenBrackets::default();
    let mut continued = false;
    for token in tokens(text, start).filter(|token| token.kind != Kind::Comment) {
        let balanced = open.pass(token);
        let is_past = token.start >= fault;
        let ends = match token.text {
            "=>" => true,
            "}" => !balanced,
            ";" => is_past && open.0.is_empty(),
            "\n" => is_past && open.0.is_empty() && !continued || starts_declaration(text, token.end()),
            _ => false,
        };
        if ends && token.start > start {
            return token.start;
        }
        if token.kind == Kind::Unclosed {
            // The quotation has swallowed whatever closed the brackets on its line.
            open.0.clear();
        }
        continued = token.text == ",";
    }
    text.len()
}
