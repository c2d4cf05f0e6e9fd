//! Moves the spans of syntax that was parsed from a string's value to where the string is written.

use portwright_rules::syntax::{Expr, ExprKind};
use portwright_rules::{Diagnostic, Span};
use portwright_strategy::syntax::{Focus, FocusKind, Strategy, StrategyKind};

/// Where the bytes of a string's value are written.
pub(super) struct Placement {
    /// Offsets in the value and in the file that agree: at the start, and after each escape.
    anchors: Vec<(u32, u32)>,
}

impl Placement {
    /// For a value that was parsed at `value`, and is `written` as a valid string at `place`.
    pub fn new(value: Span, written: &str, place: Span) -> Self {
        let mut at = written.find('"').map_or(0, |quote| quote + 1);
        let mut offset = value.start;
        let mut anchors = vec![(offset, place.start + at as u32)];
        while let Some(plain) = written[at..].find('\\').filter(|_| written.starts_with('"')) {
            let (length, yielded) = measure_escape(&written[at + plain..]);
            at += plain + length;
            offset += (plain + yielded) as u32;
            anchors.push((offset, place.start + at as u32));
        }
        Self { anchors }
    }

    fn shift(&self, span: &mut Span) {
        for offset in [&mut span.start, &mut span.end] {
            // Only `Span::NONE` comes before the first anchor.
            let before = self.anchors.partition_point(|(anchor, _)| anchor <= offset).checked_sub(1);
            if let Some((anchor, place)) = before.map(|index| self.anchors[index]) {
                *offset = place + (*offset - anchor);
            }
        }
    }
}

/// The length of the valid escape that `text` starts with, and of what it stands for.
fn measure_escape(text: &str) -> (usize, usize) {
    match text.as_bytes().get(1) {
        Some(b'x') => (4, 1),
        Some(b'u') if let Some((digits, _)) = text[3..].split_once('}') => {
            let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
            (digits.len() + "\\u{}".len(), character.map_or(1, char::len_utf8))
        }
        Some(b'\n') => (text.len() - text[1..].trim_start_matches([' ', '\t', '\n']).len(), 0),
        _ => (2, 1),
    }
}

/// Something that holds spans.
pub(super) trait Relocate {
    fn relocate(&mut self, to: &Placement);
}

impl Relocate for Diagnostic {
    fn relocate(&mut self, to: &Placement) {
        to.shift(&mut self.span);
        self.related.iter_mut().for_each(|(span, _)| to.shift(span));
    }
}

impl Relocate for Expr {
    fn relocate(&mut self, to: &Placement) {
        to.shift(&mut self.span);
        match &mut self.value {
            ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::NameVariable(_) => {}
            ExprKind::Port(port) => {
                [&mut port.node, &mut port.port].into_iter().for_each(|name| to.shift(&mut name.span))
            }
            ExprKind::Unary(_, operand) => operand.relocate(to),
            ExprKind::Binary(_, left, right) => relocate_all([left, right], to),
            ExprKind::Call(name, arguments) => {
                to.shift(&mut name.span);
                relocate_all(arguments, to);
            }
        }
    }
}

impl Relocate for Focus {
    fn relocate(&mut self, to: &Placement) {
        use FocusKind::*;
        to.shift(&mut self.span);
        match &mut self.value {
            Graph | Position | Ban | Empty | Named(_) => {}
            AllSuc(set) | NextSuc(set) | OneSuc(set) | One(set) | All(set) => set.relocate(to),
            Property(filter) | Neighbours(_, filter) => {
                filter.source.relocate(to);
                relocate_all(&mut filter.test, to);
            }
            Binary(_, left, right) => relocate_all([left, right], to),
        }
    }
}

impl Relocate for Strategy {
    fn relocate(&mut self, to: &Placement) {
        use StrategyKind::*;
        to.shift(&mut self.span);
        match &mut self.value {
            Id | Fail | Named(_) => {}
            All(body) | One(body) | First(body) | Match(body) | Not(body) | Try(body) => body.relocate(to),
            Repeat { body, .. } | For { body, .. } => body.relocate(to),
            IsEmpty(set) | SetPos(set) | SetBan(set) => set.relocate(to),
            Compare(_, left, right) => relocate_all([left, right], to),
            Sequence(steps) | Choice(steps) | OrElse(steps) => relocate_all(steps, to),
            Parallel(left, right) | WeakParallel(left, right) => relocate_all([left, right], to),
            If { condition, then, otherwise } => {
                relocate_all([condition, then].into_iter().chain(otherwise), to)
            }
            While { condition, body, .. } => relocate_all([condition, body], to),
            Pick(branches) => {
                for (branch, weight) in branches {
                    branch.relocate(to);
                    to.shift(&mut weight.span);
                }
            }
        }
    }
}

impl<T: Relocate> Relocate for Box<T> {
    fn relocate(&mut self, to: &Placement) {
        T::relocate(self, to);
    }
}

fn relocate_all<'a, T: Relocate + 'a>(trees: impl IntoIterator<Item = &'a mut T>, to: &Placement) {
    trees.into_iter().for_each(|tree| tree.relocate(to));
}
