//! The s-expressions of `.tlp` files, in which `.tlpb` files also write their graph attributes.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

#[derive(PartialEq)]
pub enum Token<'a> {
    Open,
    Close,
    /// A bare word, or a string without its quotes.
    Atom(Cow<'a, str>),
}

pub struct Tokens<'a> {
    pub rest: &'a [u8],
}

pub const TRUNCATED: &str = "the file is truncated";

impl<'a> Tokens<'a> {
    pub fn next(&mut self) -> Result<Token<'a>, String> {
        let is_gap = |byte: u8| byte.is_ascii_whitespace() || byte == b',';
        loop {
            let (&first, rest) = self.rest.split_first().ok_or(TRUNCATED)?;
            if !is_gap(first) && !b"()\";".contains(&first) {
                let word = self.until(|byte| is_gap(byte) || b"()\";".contains(&byte));
                return Ok(Token::Atom(String::from_utf8_lossy(word)));
            }
            self.rest = rest;
            match first {
                b'(' => return Ok(Token::Open),
                b')' => return Ok(Token::Close),
                b'"' => return self.string().map(|text| Token::Atom(text.into())),
                b';' => drop(self.until(|byte| matches!(byte, b'\n' | b'\r'))),
                _ => {}
            }
        }
    }

    pub fn atom(&mut self) -> Result<Cow<'a, str>, String> {
        match self.next()? {
            Token::Atom(text) => Ok(text),
            _ => Err("expected a value, not a parenthesis".to_owned()),
        }
    }

    /// The first word of the next form within the present one, or `None` once that has closed.
    pub fn form(&mut self) -> Result<Option<Cow<'a, str>>, String> {
        loop {
            match self.next()? {
                Token::Open => return self.atom().map(Some),
                Token::Close => return Ok(None),
                Token::Atom(_) => {}
            }
        }
    }

    /// Closes the present form, and gives the atoms that were left in it at any depth.
    pub fn close(&mut self) -> Result<Vec<String>, String> {
        let (mut atoms, mut depth) = (Vec::new(), 1usize);
        while depth > 0 {
            match self.next()? {
                Token::Open => depth += 1,
                Token::Close => depth -= 1,
                Token::Atom(text) => atoms.push(text.into_owned()),
            }
        }
        Ok(atoms)
    }

    /// Reads `(type "key" value)...)`.
    pub fn attributes(&mut self) -> Result<FxHashMap<String, Vec<String>>, String> {
        let mut attributes = FxHashMap::default();
        while self.form()?.is_some() {
            let mut atoms = self.close()?.into_iter();
            attributes.extend(atoms.next().map(|key| (key, atoms.collect())));
        }
        Ok(attributes)
    }

    fn until(&mut self, stops: impl Fn(u8) -> bool) -> &'a [u8] {
        let length = self.rest.iter().position(|byte| stops(*byte)).unwrap_or(self.rest.len());
        let (passed, rest) = self.rest.split_at(length);
        self.rest = rest;
        passed
    }

    fn string(&mut self) -> Result<String, String> {
        let mut text = Vec::new();
        loop {
            text.extend(self.until(|byte| matches!(byte, b'"' | b'\\')));
            match self.rest {
                [b'"', rest @ ..] => {
                    self.rest = rest;
                    return Ok(String::from_utf8_lossy(&text).into_owned());
                }
                [_, escaped, rest @ ..] => {
                    text.push(if *escaped == b'n' { b'\n' } else { *escaped });
                    self.rest = rest;
                }
                _ => return Err(TRUNCATED.to_owned()),
            }
        }
    }
}
