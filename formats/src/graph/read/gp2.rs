//! Host graphs of GP 2: `[ (0(R), 7 # red) (1, empty) | (0, 0, 1, "a":2) ]`.

use portwright_graphs::Value;
use portwright_strategy::syntax::Word;

use super::network::{Attrs, Network, at_node};
use super::{Cursor, Read, advice, cited, fault, scalar};

const MARKS: [&str; 5] = ["red", "green", "blue", "grey", "dashed"];

pub fn read(cursor: Cursor, network: &mut Network) -> Read {
    Host { cursor, network }.graph()
}

struct Host<'a, 'n> {
    cursor: Cursor<'a>,
    network: &'n mut Network,
}

impl<'a> Host<'a, '_> {
    fn graph(&mut self) -> Read {
        self.cursor.expect("[")?;
        if self.skip_position()? {
            self.cursor.expect("|")?;
        }
        while self.cursor.accept("(")? {
            self.node()?;
        }
        self.cursor.expect("|")?;
        while self.cursor.accept("(")? {
            self.edge()?;
        }
        self.cursor.expect("]")?;
        self.cursor.expect_end()
    }

    fn node(&mut self) -> Read {
        let name = self.name()?;
        let (node, mut attrs) = (self.network.declare(name)?, Attrs::new());
        if self.cursor.accept("(R)")? {
            attrs.push((self.network.word("root", name.span), Value::Bool(true)));
        }
        self.label(&mut attrs)?;
        self.skip_position()?;
        self.cursor.expect(")")?;
        self.network.describe(node, attrs)
    }

    fn edge(&mut self) -> Read {
        self.identifier()?;
        let (directed, mut attrs) = (!self.cursor.accept("(B)")?, Attrs::new());
        let mut end = || self.cursor.expect(",").and_then(|()| self.name()).map(at_node);
        let ends = [end()?, end()?];
        self.label(&mut attrs)?;
        self.cursor.expect(")")?;
        self.network.add_edge(ends, directed, attrs)
    }

    fn identifier(&mut self) -> Read<&'a str> {
        self.cursor.skip_comments()?;
        match self.cursor.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
            "" => Err(self.cursor.expected("a name or a number")),
            identifier => Ok(identifier),
        }
    }

    fn name(&mut self) -> Read<Word> {
        let name = self.identifier()?;
        Ok(self.network.word(name, self.cursor.since(self.cursor.at - name.len())))
    }

    /// Reads `, list` and any mark.
    fn label(&mut self, attrs: &mut Attrs) -> Read {
        self.cursor.expect(",")?;
        self.cursor.skip_comments()?;
        let (start, mut atoms) = (self.cursor.at, Vec::from_iter(self.atom()?));
        while self.cursor.accept(":")? {
            atoms.extend(self.atom()?);
        }
        let span = self.cursor.since(start);
        if atoms.len() > 1 {
            let list = atoms.iter().map(Value::to_string).collect::<Vec<_>>().join(":");
            attrs.push((self.network.word("label", span), Value::text(list)));
            let key = |number: usize| self.network.word(&format!("label{number}"), span);
            attrs.extend((1..).map(key).zip(atoms));
        } else if let Some(only) = atoms.pop() {
            attrs.push((self.network.word("label", span), only));
        }
        if self.cursor.accept("#")? {
            let mark = self.identifier()?;
            let span = self.cursor.since(self.cursor.at - mark.len());
            if !MARKS.contains(&mark) {
                let help = format!("the marks are {}", MARKS.join(", "));
                return Err(advice(span, format!("{} is not a mark of a host graph", cited(mark)), help));
            }
            attrs.push((self.network.word("mark", span), Value::text(mark)));
        }
        Ok(())
    }

    /// An integer or a string, or nothing for `empty`.
    fn atom(&mut self) -> Read<Option<Value>> {
        if self.cursor.accept("empty")? {
            return Ok(None);
        }
        let start = self.cursor.at;
        if self.cursor.eat("\"") {
            let text = self.cursor.take_while(|byte| byte != b'"' && byte != b'\n');
            return match self.cursor.eat("\"") {
                true => Ok(Some(Value::text(text))),
                false => Err(fault(self.cursor.since(start), "this string is not closed on its line")),
            };
        }
        let number = scalar::integer(self.cursor.take_while(|byte| byte.is_ascii_digit() || byte == b'-'));
        number.map(Some).ok_or_else(|| {
            self.cursor.at = start;
            self.cursor.expected("an integer, a string or `empty`")
        })
    }

    /// Skips a place in an editor's drawing, `<x, y>`, if one is next.
    fn skip_position(&mut self) -> Read<bool> {
        let is_next = self.cursor.accept("<")?;
        if is_next {
            self.cursor.take_while(|byte| byte.is_ascii_digit() || b"+-.eE, \t\n".contains(&byte));
            self.cursor.expect(">")?;
        }
        Ok(is_next)
    }
}
