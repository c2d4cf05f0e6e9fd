//! Replacements in a text that keep the layout around them.

use std::ops::Range;

use portwright_rules::syntax::Item;
use rustc_hash::FxHashMap;

const SPACES: [char; 2] = [' ', '\t'];
const SEPARATORS: [char; 3] = [' ', '\t', ';'];

/// The offset after the blanks, semicolons and comments at `at`.
pub fn skip_blanks(text: &str, at: usize) -> usize {
    let mut rest = &text[at..];
    loop {
        rest = rest.trim_start_matches([' ', '\t', '\r', '\n', ';']);
        let (comment, end) = match (rest.strip_prefix("//"), rest.strip_prefix("/*")) {
            (Some(comment), _) => (comment, "\n"),
            (_, Some(comment)) => (comment, "*/"),
            _ => return text.len() - rest.len(),
        };
        rest = comment.split_once(end).map_or("", |(_, after)| after);
    }
}

pub struct Splices<'a> {
    text: &'a str,
    changes: Vec<(Range<usize>, String)>,
}

impl<'a> Splices<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, changes: Vec::new() }
    }

    pub fn apply(mut self) -> String {
        self.changes.sort_by_key(|(range, _)| (range.start, range.end));
        let (mut result, mut at) = (String::with_capacity(self.text.len()), 0);
        for (range, new) in self.changes {
            result.push_str(&self.text[at..range.start.max(at)]);
            result.push_str(&new);
            at = at.max(range.end);
        }
        result + &self.text[at..]
    }

    pub fn replace(&mut self, range: Range<usize>, new: impl ToString) {
        self.changes.push((range, new.to_string()));
    }

    /// What stands on the line of `at` before it.
    fn before(&self, at: usize) -> &'a str {
        self.text[..at].rsplit('\n').next().unwrap_or_default()
    }

    /// What stands on the line of `at` after it.
    fn after(&self, at: usize) -> &'a str {
        self.text[at..].split('\n').next().unwrap_or_default()
    }

    /// The end of the line of `at`, if only a remark stands between.
    pub fn clear_line_end(&self, at: usize) -> Option<usize> {
        let rest = self.after(at).trim_start_matches(SEPARATORS);
        (rest.is_empty() || rest.starts_with("//")).then(|| at + self.after(at).len())
    }

    /// Removes text with its separator, and its line if nothing else is on that.
    pub fn remove(&mut self, Range { start, end }: Range<usize>) {
        let (before, after) = (self.before(start), self.after(end));
        let (earlier, later) = (before.trim_end_matches(SEPARATORS), after.trim_start_matches(SEPARATORS));
        let range = if earlier.is_empty() && later.is_empty() {
            start - before.len()..self.text.len().min(end + after.len() + 1)
        } else if earlier.is_empty() || !before[earlier.len()..].contains(';') {
            start..end + after.len() - later.len()
        } else {
            start - (before.len() - earlier.len())..end
        };
        self.replace(range, "");
    }

    /// Where a declaration starts, with its indentation and its documentation.
    pub fn documented_start(&self, at: usize) -> usize {
        let mut start = at - (self.before(at).len() - self.before(at).trim_end_matches(SPACES).len());
        while self.text[..start].ends_with('\n') && self.before(start - 1).trim_start().starts_with("///") {
            start -= self.before(start - 1).len() + 1;
        }
        start
    }

    /// Removes a declaration, its documentation, and one of the blank lines around it.
    pub fn remove_declaration(&mut self, Range { mut start, mut end }: Range<usize>) {
        let starts_line = self.before(start).trim_matches(SPACES).is_empty();
        if starts_line && let Some(line_end) = self.clear_line_end(end) {
            (start, end) = (self.documented_start(start), line_end);
            let rest = &self.text[end..];
            if self.text[..start].ends_with("\n\n") && (rest.starts_with("\n\n") || rest.trim().is_empty()) {
                start -= 1;
            }
        }
        self.remove(start..end);
    }

    /// Turns the items `old`, which follow the offset `start`, into `new`. An item of `new` that has a
    /// place is the one that was there.
    pub fn items(
        &mut self,
        start: usize,
        old: &[Item],
        new: &[Item],
        place: &dyn Fn(&Item) -> Option<Range<usize>>,
    ) {
        let mut unclaimed: FxHashMap<_, _> = old.iter().map(|item| (item.span, item)).collect();
        let (mut previous, mut added) = (None, Vec::new());
        for item in new {
            let Some((was, range)) = unclaimed.remove(&item.span).zip(place(item)) else {
                added.push(item.value.to_string());
                continue;
            };
            self.insert(start, previous.replace(range.clone()), &std::mem::take(&mut added));
            if was != item {
                self.replace(range, &item.value);
            }
        }
        self.insert(start, previous, &added);

        // Neighbours on one line go together, or each would leave the other's separator.
        let mut runs: Vec<Range<usize>> = Vec::new();
        for range in old.iter().filter(|item| unclaimed.contains_key(&item.span)).filter_map(place) {
            match runs.last_mut() {
                Some(run) if self.text[run.end..range.start].trim_matches(SEPARATORS).is_empty() => {
                    run.end = range.end;
                }
                _ => runs.push(range),
            }
        }
        runs.into_iter().for_each(|run| self.remove(run));
    }

    /// Writes items after another or, if there is none, at `start`.
    fn insert(&mut self, start: usize, previous: Option<Range<usize>>, items: &[String]) {
        if items.is_empty() {
            return;
        }
        let at = previous.as_ref().map_or(start, |previous| previous.end);
        let line = previous.as_ref().map_or("", |previous| self.before(previous.start));
        let indent = &line[..line.len() - line.trim_start_matches(SPACES).len()];
        let new_line = format!("\n{}", if indent.is_empty() { "  " } else { indent });
        match (self.clear_line_end(at), previous) {
            (Some(end), _) => self.replace(end..end, format!("{new_line}{}", items.join(&new_line))),
            (None, Some(_)) => self.replace(at..at, format!("; {}", items.join("; "))),
            (None, None) => {
                let rest = self.after(at).trim_start_matches(SPACES);
                let is_alone = rest.starts_with('}') || rest.starts_with("=>");
                self.replace(at..at, format!(" {}{}", items.join("; "), if is_alone { "" } else { ";" }));
            }
        }
    }
}
