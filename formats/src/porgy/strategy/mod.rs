//! PORGY's strategies, in current and old spellings, as ours.

mod sets;
mod steps;

use portwright_strategy::syntax::{Focus, Strategy};
use rustc_hash::FxHashMap;

use super::attributes::Attributes;
use super::scanner::{Scanned, Scanner};
use super::tulip::Tulip;

/// The longest that a strategy may be with its macros written out.
const MAX_BYTES: usize = 256 << 10;
/// The deepest that macros may nest.
const MAX_MACRO_DEPTH: usize = 64;

/// What a strategy file turns out to hold.
#[derive(Debug)]
pub enum Meaning {
    Strategy(Strategy),
    /// A set of nodes, for other strategies to use as a macro.
    Set(Focus),
    Unreadable,
}

#[derive(Debug)]
pub struct Translated {
    pub meaning: Meaning,
    /// What could not be carried over.
    pub warnings: Vec<String>,
}

/// A strategy file.
pub struct File<'a> {
    pub original_name: &'a str,
    /// Its name in the model.
    pub name: &'a str,
    pub text: &'a str,
}

/// What the names in a strategy can refer to.
pub struct Scope<'a> {
    pub tulip: &'a Tulip,
    pub attributes: &'a mut Attributes,
    /// Each rule's name in PORGY and in the model.
    pub rules: &'a [(&'a str, &'a str)],
}

/// Our name for each macro, and what its text means.
type Macros<'a> = FxHashMap<&'a str, (&'a str, &'a Meaning)>;

/// A macro is mere text, but it becomes a call wherever that means the same.
pub fn translate(files: &[File], scope: &mut Scope) -> Vec<Translated> {
    let mut read_expanded = |file: &File| {
        let mut text = String::new();
        expand(file.text, files, &mut vec![file.original_name], &mut text)?;
        parse(&text, scope, &Macros::default())
    };
    let unreadable = |cause| Translated {
        meaning: Meaning::Unreadable,
        warnings: vec![format!("cannot be read, so it is `Fail` here: {cause}")],
    };
    let expanded: Vec<_> = files.iter().map(|file| read_expanded(file).unwrap_or_else(unreadable)).collect();
    let macros = files.iter().zip(&expanded).rev();
    let macros: Macros =
        macros.map(|(file, read)| (file.original_name, (file.name, &read.meaning))).collect();
    let with_calls: Vec<_> = files
        .iter()
        .map(|file| (file.text.len() <= MAX_BYTES).then(|| parse(file.text, scope, &macros).ok())?)
        .collect();
    with_calls
        .into_iter()
        .zip(expanded)
        .map(|(with_calls, expanded)| with_calls.unwrap_or(expanded))
        .collect()
}

fn expand<'a>(mut text: &str, files: &[File<'a>], open: &mut Vec<&'a str>, out: &mut String) -> Scanned<()> {
    while out.len() + text.len() <= MAX_BYTES {
        let Some((before, after)) = text.split_once('#') else {
            out.push_str(text);
            return Ok(());
        };
        out.push_str(before);
        let named = after.split_once('#');
        match named
            .and_then(|(name, rest)| Some((files.iter().find(|file| file.original_name == name)?, rest)))
        {
            Some((file, _)) if open.contains(&file.original_name) => {
                return Err(format!("the macro `#{}#` contains itself", file.original_name));
            }
            Some(_) if open.len() > MAX_MACRO_DEPTH => {
                return Err(format!("its macros nest more than {MAX_MACRO_DEPTH} deep"));
            }
            Some((file, rest)) => {
                open.push(file.original_name);
                expand(file.text, files, open, out)?;
                open.pop();
                out.push('\n');
                text = rest;
            }
            None => {
                out.push('#');
                text = after;
            }
        }
    }
    Err(format!("it is longer than {} KiB with its macros written out", MAX_BYTES >> 10))
}

fn parse(text: &str, scope: &mut Scope, macros: &Macros) -> Scanned<Translated> {
    let mut parser = Parser { scanner: Scanner::new(text), scope, macros, warnings: Vec::new() };
    if parser.scanner.rest.is_empty() {
        return Err("it is empty".to_owned());
    }
    let meaning = match parser.attempt(|parser| parser.whole(Parser::set)) {
        Some(set) => {
            parser.warnings.push("is only a set of nodes, so it is a `focus` here".to_owned());
            Meaning::Set(set)
        }
        None => Meaning::Strategy(parser.whole(Parser::sequence)?),
    };
    parser.warnings.dedup();
    Ok(Translated { meaning, warnings: parser.warnings })
}

struct Parser<'a, 's> {
    scanner: Scanner<'a>,
    scope: &'a mut Scope<'s>,
    macros: &'a Macros<'a>,
    warnings: Vec<String>,
}

impl<'a> Parser<'a, '_> {
    /// Reads something if it is there, and otherwise nothing.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Scanned<T>) -> Option<T> {
        let (start, warnings) = (self.scanner, self.warnings.len());
        let read = read(self).ok();
        if read.is_none() {
            self.scanner = start;
            self.warnings.truncate(warnings);
        }
        read
    }

    fn whole<T>(&mut self, read: impl FnOnce(&mut Self) -> Scanned<T>) -> Scanned<T> {
        let read = read(self)?;
        if self.scanner.rest.is_empty() { Ok(read) } else { self.scanner.refuse("`;` or the end") }
    }

    fn bracketed<T>(&mut self, read: impl FnOnce(&mut Self) -> Scanned<T>) -> Scanned<T> {
        self.scanner.open()?;
        let read = read(self)?;
        self.scanner.close().map(|()| read)
    }

    /// Passes `#name#` if that is next and its meaning `fits`, and gives our name for it.
    fn call(&mut self, fits: impl Fn(&Meaning) -> bool) -> Option<String> {
        let (name, _) = self.scanner.rest.strip_prefix('#')?.split_once('#')?;
        let (ours, _) = self.macros.get(name).filter(|(_, meaning)| fits(meaning))?;
        self.scanner.advance(name.len() + 2);
        Some((*ours).to_owned())
    }
}
