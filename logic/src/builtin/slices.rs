//! Joining texts and taking them apart.

use super::arguments::{ATOM, Form, STRING, afford, atomic, count, optional, text};
use super::{Builtin, Outcome, Reply, define, each, succeed_if, unify};
use crate::term::{CONS, NIL, Term, Text, error};

pub const BUILTINS: &[Builtin] = &[
    define("atom_concat", 3, |_, args| concat(args, |term| atomic(term, "atomic"), ATOM)),
    define("string_concat", 3, |_, args| concat(args, |term| atomic(term, "atomic"), STRING)),
    define("text_concat", 3, |_, args| concat(args, text, common_form(args))),
    define("sub_atom", 5, |_, args| sub_text(args, "atom", ATOM)),
    define("sub_string", 5, |_, args| sub_text(args, "string", STRING)),
    define("atomic_list_concat", 2, |_, args| unify(&args[1], join(&args[0], "")?)),
    define("atomic_list_concat", 3, |_, args| join_or_split(&args[0], &atomic(&args[1], "text")?, &args[2])),
    define("split_string", 4, |_, args| {
        unify(&args[3], split_string(&text(&args[0])?, &text(&args[1])?, &text(&args[2])?))
    }),
];

/// Stands in a solution for an argument that is already known to match.
fn matched(position: u64) -> Term {
    Term::Var(position)
}

fn common_form(args: &[Term]) -> Form {
    let first_item = args.iter().find_map(|arg| match arg.parts() {
        Some((CONS, [item, _])) => Some(item),
        _ => None,
    });
    match first_item {
        _ if args.iter().any(|arg| matches!(arg, Term::Str(_))) => STRING,
        Some(Term::Number(_)) => Term::codes,
        Some(_) => Term::chars,
        None => ATOM,
    }
}

fn concat(args: &[Term], read: fn(&Term) -> Outcome<Text>, form: Form) -> Outcome {
    let rest = |argument, rest: Option<&str>| rest.map_or(Ok(Reply::No), |rest| unify(argument, form(rest)));
    match (optional(&args[0], read)?, optional(&args[1], read)?, optional(&args[2], read)?) {
        (Some(front), Some(back), Some(whole)) => succeed_if(whole.strip_prefix(&**front) == Some(&back)),
        (Some(front), Some(back), None) => {
            afford(front.len() + back.len())?;
            unify(&args[2], form(&format!("{front}{back}")))
        }
        (Some(front), None, Some(whole)) => rest(&args[1], whole.strip_prefix(&**front)),
        (None, Some(back), Some(whole)) => rest(&args[0], whole.strip_suffix(&**back)),
        (None, None, Some(whole)) => each((0..=whole.len()).filter_map(move |cut| {
            whole.split_at_checked(cut).map(|(front, back)| vec![form(front), form(back), matched(2)])
        })),
        _ => Err(error::instantiation()),
    }
}

/// A text that is sliced by characters.
struct Characters {
    text: Text,
    /// Where each character begins, and the last ends. An ASCII text needs none.
    offsets: Option<Vec<usize>>,
}

impl Characters {
    fn new(text: Text) -> Self {
        let offsets = || text.char_indices().map(|(offset, _)| offset).chain([text.len()]).collect();
        Self { offsets: (!text.is_ascii()).then(offsets), text }
    }

    fn len(&self) -> usize {
        self.offsets.as_ref().map_or(self.text.len(), |offsets| offsets.len() - 1)
    }

    fn offset(&self, index: usize) -> usize {
        self.offsets.as_ref().map_or(index, |offsets| offsets[index])
    }

    fn slice(&self, start: usize, length: usize) -> &str {
        &self.text[self.offset(start)..self.offset(start + length)]
    }

    /// Where `part` first occurs, at `from` or later.
    fn find(&self, part: &str, from: usize) -> Option<usize> {
        let start = (from <= self.len()).then(|| self.offset(from))?;
        let found = start + self.text[start..].find(part)?;
        Some(self.offsets.as_ref().map_or(found, |offsets| offsets.partition_point(|offset| *offset < found)))
    }
}

fn sub_text(args: &[Term], kind: &str, form: Form) -> Outcome {
    let whole = Characters::new(atomic(&args[0], kind)?);
    let (before, after) = (optional(&args[1], count)?, optional(&args[3], count)?);
    let part = optional(&args[4], |term| atomic(term, kind))?;
    let length = part.as_ref().map(|part| part.chars().count()).or(optional(&args[2], count)?);
    let size = whole.len();
    let fixed = [before, length, after].into_iter().flatten().fold(0, usize::saturating_add);
    let Some(slack) = size.checked_sub(fixed) else { return Ok(Reply::No) };
    let before = before.or(length.and(after).map(|_| slack));
    let solution = move |start: usize, length: usize, part: Term| {
        let [before, length, after] =
            [start, length, size - start - length].map(|count| Term::int(count as i64));
        vec![matched(0), before, length, after, part]
    };
    match (part.zip(length), before) {
        (Some((part, length)), Some(start)) if whole.slice(start, length) == *part => Ok(Reply::Once(
            args[1..4].iter().cloned().zip(solution(start, length, matched(4)).drain(1..)).collect(),
        )),
        (Some(_), Some(_)) => Ok(Reply::No),
        (Some((part, length)), None) => {
            let starts = std::iter::successors(whole.find(&part, 0), move |last| whole.find(&part, last + 1));
            each(starts.map(move |start| solution(start, length, matched(4))))
        }
        (None, Some(start)) if let Some(length) = length.or(after.map(|_| slack)) => {
            let mut found = solution(start, length, form(whole.slice(start, length)));
            Ok(Reply::Once(args[1..].iter().cloned().zip(found.drain(1..)).collect()))
        }
        (None, _) => {
            let spans = before.map_or(0..=slack, |start| start..=start).flat_map(move |start| {
                let only = length.or(after.map(|after| size - start - after));
                only.map_or(0..=size - start, |length| length..=length).map(move |length| (start, length))
            });
            each(spans.map(move |(start, length)| solution(start, length, form(whole.slice(start, length)))))
        }
    }
}

fn join(list: &Term, separator: &str) -> Outcome<Term> {
    let mut joined = String::new();
    for (index, item) in list.proper_list()?.into_iter().enumerate() {
        joined.extend([if index == 0 { "" } else { separator }, &atomic(item, "text")?]);
        afford(joined.len())?;
    }
    Ok(Term::atom(joined))
}

fn join_or_split(list: &Term, separator: &str, whole: &Term) -> Outcome {
    let (items, end) = list.list_items();
    if whole.is_var() || end.as_atom() == Some(NIL) && !items.iter().any(|item| item.is_var()) {
        return unify(whole, join(list, separator)?);
    }
    if separator.is_empty() {
        return Err(error::outside_domain("non_empty_atom", Term::atom("")));
    }
    unify(list, Term::list(atomic(whole, "text")?.split(separator).map(ATOM).collect::<Vec<_>>()))
}

/// A run of separators that are also padding counts as one.
fn split_string(text: &str, separators: &str, padding: &str) -> Term {
    let is_padding = |c| padding.contains(c);
    let (mut fields, mut rest) = (Vec::new(), text.trim_matches(is_padding));
    while let Some((end, separator)) = rest.char_indices().find(|(_, c)| separators.contains(*c)) {
        fields.push(Term::string(rest[..end].trim_matches(is_padding)));
        rest = &rest[end + separator.len_utf8()..];
        if is_padding(separator) {
            rest = rest.trim_start_matches(is_padding);
        }
    }
    fields.push(Term::string(rest.trim_matches(is_padding)));
    Term::list(fields)
}
