//! Telling a format from the text alone.

use portwright_rules::Span;

use super::Cursor;
use crate::Format;

const DECLARATIONS: [&str; 6] = ["node", "graph", "rule", "focus", "strategy", "import"];

/// How many lines must be free of declarations for a text to be taken for an edge list.
const LINES_LOOKED_AT: usize = 200;

/// The graph format that a text starts like, or else `.pw`. No valid `.pw` file starts like another.
pub fn guess_format(text: &str) -> Format {
    let mut cursor = Cursor::new(text, Span::NONE);
    while cursor.skip_comments().is_ok() && (cursor.eat("#") || cursor.eat("%")) {
        cursor.take_line();
    }
    let start = cursor.at;
    match cursor.peek() {
        Some(b'{') => return Format::Json,
        Some(b'<') => return Format::GraphMl,
        Some(b'[') if cursor.accept("[").and(cursor.accept("{")) == Ok(true) => return Format::Json,
        Some(b'[') => return Format::Gp2,
        _ => {}
    }
    match name(&mut cursor) {
        "graph" if !continues_as_dot(&mut cursor) => Format::Pw,
        word if ["graph", "digraph", "strict"].iter().any(|dot| word.eq_ignore_ascii_case(dot)) => {
            Format::Dot
        }
        _ if is_edge_list(&text[start..]) => Format::EdgeList,
        _ => Format::Pw,
    }
}

fn name<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let _ = cursor.skip_comments();
    cursor.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii())
}

/// Whether what follows `graph` can only be DOT.
fn continues_as_dot(cursor: &mut Cursor) -> bool {
    if name(cursor).is_empty() {
        return matches!(cursor.peek(), Some(b'{' | b'"'));
    }
    cursor.accept("{") == Ok(true) && {
        name(cursor);
        ["--", "[", "=", "\""].iter().any(|mark| cursor.accept(mark) == Ok(true))
    }
}

fn is_edge_list(text: &str) -> bool {
    let declares =
        |line: &str| line.split_whitespace().next().is_some_and(|word| DECLARATIONS.contains(&word));
    let first = text.lines().next().unwrap_or_default();
    let cells = first.split(" {").next().unwrap_or_default().trim();
    cells.contains([',', ';', '\t', ' ', '|'])
        && !cells.contains(['(', '`', '*'])
        && !text.lines().take(LINES_LOOKED_AT).any(declares)
}
