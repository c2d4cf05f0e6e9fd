//! The lists of nodes: P and Q of a graph, and the anchors, M and N of a rule.

use indexmap::IndexSet;
use portwright_formats::picture::Side;
use portwright_rules::syntax::{ItemKind, Name};

use super::{Body, Refusal, unplaced};

type Names = IndexSet<String>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// P, or M.
    Position,
    /// Q, or N.
    Ban,
    Anchor,
}

impl Mark {
    fn list(self, item: &ItemKind) -> Option<&[Name]> {
        match (self, item) {
            (Self::Position, ItemKind::Position(names))
            | (Self::Ban, ItemKind::Ban(names))
            | (Self::Anchor, ItemKind::Anchor(names)) => Some(names),
            _ => None,
        }
    }

    fn item(self, names: &Names) -> ItemKind {
        let names = names.iter().map(|name| unplaced(name)).collect();
        match self {
            Self::Position => ItemKind::Position(names),
            Self::Ban => ItemKind::Ban(names),
            Self::Anchor => ItemKind::Anchor(names),
        }
    }
}

impl Body {
    fn side_of(&self, mark: Mark) -> Side {
        if self.is_rule() && mark != Mark::Anchor { Side::Right } else { Side::Left }
    }

    fn written(&self, mark: Mark) -> Option<Names> {
        let mut lists = self.items(self.side_of(mark)).iter().filter_map(|item| mark.list(item)).peekable();
        lists.peek().is_some().then(|| lists.flatten().map(|name| name.value.clone()).collect())
    }

    /// The nodes that have a mark when no item speaks of it.
    fn marked_by_default(&self, mark: Mark) -> Names {
        if mark != Mark::Position {
            return Names::new();
        }
        let banned = self.written(Mark::Ban).filter(|_| self.is_rule()).unwrap_or_default();
        let nodes = self.items(self.side_of(mark)).iter().filter_map(|item| match &item.value {
            ItemKind::Node { name, .. } => Some(name),
            ItemKind::Mention { name, .. } => Some(name).filter(|name| self.is_matched(name)),
            _ => None,
        });
        nodes.filter(|name| !banned.contains(name.as_str())).map(|name| name.value.clone()).collect()
    }

    pub fn marked(&self, mark: Mark) -> Names {
        self.written(mark).unwrap_or_else(|| self.marked_by_default(mark))
    }

    /// Gives a mark to just these nodes or, with `None`, to those that have it by default.
    pub fn set_marked(&mut self, mark: Mark, names: Option<Names>) -> Result<(), Refusal> {
        // M and N have no node in common.
        let rival = if mark == Mark::Ban { Mark::Position } else { Mark::Ban };
        if self.side_of(mark) == Side::Right
            && let (Some(names), Some(others)) = (&names, self.written(rival))
        {
            self.write_marked(rival, Some(&others - names))?;
        }
        self.write_marked(mark, names)
    }

    /// Gives a mark to one node, or takes it away.
    pub fn mark(&mut self, mark: Mark, name: &str, is_on: bool) -> Result<(), Refusal> {
        let mut names = self.marked(mark);
        if is_on {
            names.insert(name.to_owned());
        } else {
            names.shift_remove(name);
        }
        self.set_marked(mark, Some(names))
    }

    fn write_marked(&mut self, mark: Mark, names: Option<Names>) -> Result<(), Refusal> {
        let new = names.filter(|names| *names != self.marked_by_default(mark)).map(|names| mark.item(&names));
        self.set_only(self.side_of(mark), |item| mark.list(item).is_some(), new)
    }
}
