//! Shows diagnostics with the lines that they point at.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use portwright_rules::{Diagnostic, Severity, Span};

use super::Sources;

/// The most bytes of a line that are shown before a span's start.
const SHOWN_BEFORE: usize = 80;
/// The most bytes of a line that are shown in all.
const SHOWN: usize = 130;
const ELLIPSIS: &str = "...";

impl Sources {
    /// The diagnostics as a compiler prints them. Each ends in a line end, with a blank line between two.
    pub fn render(&self, diagnostics: &[Diagnostic], colour: bool) -> String {
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        // Lines are clipped here, where a line of many megabytes costs nothing.
        let renderer = renderer.term_width(SHOWN * 8);
        let rendered = diagnostics.iter().map(|diagnostic| renderer.render(&[self.group(diagnostic)]) + "\n");
        rendered.collect::<Vec<_>>().join("\n")
    }

    fn group<'a>(&self, diagnostic: &'a Diagnostic) -> Group<'a> {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut group = Group::with_title(level.primary_title(&diagnostic.message))
            .elements(self.excerpt(diagnostic.span, None).into_iter().flatten());
        if let Some((span, label)) = &diagnostic.related {
            group = group.elements(self.excerpt(*span, Some(label)).into_iter().flatten());
        }
        group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(printable(help))))
    }

    /// A span's place and its first line, marked as the fault or, given a label, as a related place.
    fn excerpt<'a>(&self, span: Span, label: Option<&'a str>) -> Option<[Element<'a>; 2]> {
        let place = self.locate(span)?;
        let (file, marked) = self.find(span)?;
        let (_, line) = file.line_at(marked.start);
        let text = file.text[line.clone()].trim_end_matches('\r');
        let local = |offset: usize| (offset - line.start).min(text.len());
        let (start, end) = (local(marked.start), local(marked.end));

        let from =
            if text.len() <= SHOWN { 0 } else { text.ceil_char_boundary(start.saturating_sub(SHOWN_BEFORE)) };
        let to = text.floor_char_boundary(from + SHOWN);
        let before = if from > 0 { ELLIPSIS } else { "" };
        let after = if to < text.len() { ELLIPSIS } else { "" };
        let shown = |offset: usize| offset.min(to) - from + before.len();

        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        let snippet = Snippet::source(format!("{before}{}{after}", &text[from..to]))
            .line_start(place.line)
            .annotation(kind.span(shown(start)..shown(end)).label(label));
        let origin = Origin::path(printable(&place.file)).line(place.line).char_column(place.column);
        Some([origin.into(), snippet.into()])
    }
}

/// Text that cannot steer a terminal.
fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() && character != '\n', "\u{fffd}")
}
