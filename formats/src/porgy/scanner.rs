//! The words, numbers, strings and comments of PORGY's strategies and formulas.

use portwright_rules::syntax::BinaryOp;

/// Something read, or why it could not be.
pub type Scanned<T> = Result<T, String>;

/// The most brackets that may be open at once.
const MAX_NESTING: usize = 40;
/// The most operators in one statement or step, which bounds the height of its tree.
const MAX_OPERATORS: usize = 500;

/// A place in a text. Copy it to look ahead.
#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    /// What is left, which starts with neither a space nor a comment.
    pub rest: &'a str,
    line: usize,
    nesting: usize,
    operators: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut scanner = Self { rest: text, line: 1, nesting: 0, operators: 0 };
        scanner.advance(0);
        scanner
    }

    pub fn advance(&mut self, length: usize) {
        let rest = after_comments(&self.rest[length..]);
        let passed = &self.rest[..self.rest.len() - rest.len()];
        self.line += passed.matches(['\n', '\r']).count() - passed.matches("\r\n").count();
        self.rest = rest;
    }

    /// Passes a symbol, in any case, if it is next.
    pub fn eat(&mut self, symbol: &str) -> bool {
        let is_next = self.rest.get(..symbol.len()).is_some_and(|next| next.eq_ignore_ascii_case(symbol));
        if is_next {
            self.advance(symbol.len());
        }
        is_next
    }

    pub fn expect(&mut self, symbol: &str) -> Scanned<()> {
        if self.eat(symbol) { Ok(()) } else { self.refuse(&format!("`{symbol}`")) }
    }

    pub fn open(&mut self) -> Scanned<()> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(format!("more than {MAX_NESTING} brackets are open at once"));
        }
        self.expect("(")
    }

    pub fn close(&mut self) -> Scanned<()> {
        self.nesting -= 1;
        self.expect(")")
    }

    /// Starts a statement or step.
    pub fn begin(&mut self) {
        self.operators = 0;
    }

    /// Passes the first of these operators that is next, and gives its meaning.
    pub fn operator<T: Copy>(&mut self, table: &[(&str, T)]) -> Scanned<Option<T>> {
        let found = table.iter().find(|(symbol, _)| self.eat(symbol));
        self.operators += usize::from(found.is_some());
        if self.operators > MAX_OPERATORS {
            return Err(format!("an expression has more than {MAX_OPERATORS} operators"));
        }
        Ok(found.map(|(_, meaning)| *meaning))
    }

    pub fn comparison(&mut self) -> Scanned<BinaryOp> {
        use BinaryOp::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        let table = [Equal, NotEqual, LessOrEqual, GreaterOrEqual, Less, Greater].map(|op| (op.symbol(), op));
        self.operator(&table)?.map_or_else(|| self.refuse("a comparison"), Ok)
    }

    /// The next word, which is empty if something else is next.
    pub fn peek_word(&self) -> &'a str {
        &self.rest[..self.rest.find(|letter| !is_in_word(letter)).unwrap_or(self.rest.len())]
    }

    pub fn word(&mut self) -> &'a str {
        let word = self.peek_word();
        self.advance(word.len());
        word
    }

    pub fn keyword(&mut self, keyword: &str) -> bool {
        self.peek_word().eq_ignore_ascii_case(keyword) && self.eat(keyword)
    }

    /// The text of a number, with any minus sign.
    pub fn number(&mut self) -> Option<&'a str> {
        let mut previous = 'e';
        let ends = |next: char| {
            let may_be_signed = matches!(std::mem::replace(&mut previous, next), 'e' | 'E');
            !(matches!(next, '0'..='9' | '.' | 'e' | 'E') || (may_be_signed && matches!(next, '-' | '+')))
        };
        let text = &self.rest[..self.rest.find(ends).unwrap_or(self.rest.len())];
        text.parse::<f64>().ok().filter(|number| number.is_finite())?;
        self.advance(text.len());
        Some(text)
    }

    /// What stands between double quotes. PORGY has no escapes.
    pub fn string(&mut self) -> Option<&'a str> {
        let (text, _) = self.rest.strip_prefix('"')?.split_once('"')?;
        self.advance(text.len() + 2);
        Some(text)
    }

    pub fn refuse<T>(&self, expected: &str) -> Scanned<T> {
        let found: String =
            self.rest.chars().take(24).take_while(|next| !matches!(next, '\n' | '\r')).collect();
        Err(match found.trim_end() {
            "" => format!("it ends where {expected} should come"),
            found => format!("line {} has `{found}` where {expected} should come", self.line),
        })
    }
}

fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let comment = match text.split_at_checked(2) {
            Some(("//", comment)) => comment.split_once(['\n', '\r']),
            Some(("/*", comment)) => comment.split_once("*/"),
            _ => return text,
        };
        text = comment.map_or("", |(_, after)| after);
    }
}

pub fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}
