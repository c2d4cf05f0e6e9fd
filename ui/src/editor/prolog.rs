//! The tokens of Prolog and of answer set programs, as far as their colours go.

use super::highlight::{Class, quotation};

const SYMBOLS: &str = "+-*/\\^<>=~:.?@#&$";

/// What joins goals, or marks a clause as what it is.
const CONTROL: &[&str] = &[":-", "?-", "-->", "->", "*->", "\\+", "=>", "::"];
const KEYWORDS: &[&str] =
    &["is", "not", "mod", "rem", "dynamic", "discontiguous", "table", "coinductive", "initialization"];

fn continues_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// The length and class of the token that `rest` starts with.
pub fn token(before: &str, rest: &str) -> Option<(usize, Class)> {
    let run = |from: usize, goes_on: fn(char) -> bool| {
        rest[from..].find(|letter| !goes_on(letter)).map_or(rest.len(), |length| from + length)
    };
    Some(match rest.chars().next()? {
        '%' => (run(0, |letter| letter != '\n'), Class::Comment),
        '/' if rest.starts_with("/*") => {
            (rest[2..].find("*/").map_or(rest.len(), |end| end + 4), Class::Comment)
        }
        '"' | '\'' | '`' => (quotation(rest), Class::Text),
        '0' if rest.starts_with("0'") => {
            let letters = if rest[2..].starts_with('\\') || rest[2..].starts_with("''") { 2 } else { 1 };
            let code = rest[2..].chars().take(letters).take_while(|letter| *letter != '\n');
            (2 + code.map(char::len_utf8).sum::<usize>(), Class::Number)
        }
        '0'..='9' => {
            let whole = run(0, continues_word);
            let has_fraction =
                rest[whole..].strip_prefix('.').is_some_and(|after| after.starts_with(char::is_numeric));
            (if has_fraction { run(whole + 1, continues_word) } else { whole }, Class::Number)
        }
        '#' if rest[1..].starts_with(char::is_lowercase) => (run(1, continues_word), Class::Operator),
        '!' | ';' => (1, Class::Operator),
        first if first == '_' || first.is_uppercase() => {
            (run(0, continues_word).max(first.len_utf8()), Class::Keyword)
        }
        first if continues_word(first) => {
            let word = &rest[..run(0, continues_word)];
            let is_head = before.is_empty() || before.ends_with('\n');
            (word.len(), if is_head || KEYWORDS.contains(&word) { Class::Operator } else { Class::Plain })
        }
        first if SYMBOLS.contains(first) => {
            let sign = &rest[..run(0, |letter| SYMBOLS.contains(letter))];
            (sign.len(), if CONTROL.contains(&sign) { Class::Operator } else { Class::Plain })
        }
        first => (first.len_utf8(), Class::Plain),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_token_ends_where_prolog_ends_it() {
        for (text, length, class) in [
            ("0'% x", 3, Class::Number),
            ("0'\\n x", 4, Class::Number),
            ("1.5e3.", 5, Class::Number),
            ("1.\n", 1, Class::Number),
            ("'a % b' c", 7, Class::Text),
            ("// 2", 2, Class::Plain),
            ("Été,", 5, Class::Keyword),
            ("#show p/1", 5, Class::Operator),
        ] {
            assert_eq!(token(" ", text), Some((length, class)), "{text}");
        }
    }
}
