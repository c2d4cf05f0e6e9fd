//! A derivation tree, growing to the right.
//!
//! A state's first child stays on its row and the others branch off below. So a run reads as one line,
//! rule names have room on their edges, and nothing moves while a depth-first search adds to the tree.

use std::collections::BTreeSet;

use kurbo::{CubicBez, Point, Rect, Size, Vec2};
use portwright_rules::RuleId;
use portwright_strategy::Program;
use portwright_strategy::derivation::{Outcome, StateId, StepKind, Tree};
use rustc_hash::FxHashSet;

use super::font::{clip, measure};
use super::{Colour, Drawing, Form, Palette, Shape, Stroke, Theme};

const LABEL_SIZE: f64 = 9.5;
/// The most characters of a name on an edge.
const LABEL_LENGTH: usize = 22;
/// From a state to the trunk that its later children branch from.
const TRUNK: f64 = 12.0;
/// The states at each end of a folded chain that stay on show.
const UNFOLDED_ENDS: usize = 2;

/// How a tree is laid out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TreeStyle {
    /// The size of a state: enough for its number, or for a thumbnail.
    pub state: Size,
    /// A chain with more states than this, none of which branches or ends a branch, is folded.
    pub longest_chain: usize,
}

impl Default for TreeStyle {
    fn default() -> Self {
        Self { state: Size::new(30.0, 22.0), longest_chain: 12 }
    }
}

/// A state on show, with the edge that leads to it.
#[derive(Clone, Debug, PartialEq)]
pub struct TreeItem {
    /// The state.
    pub state: StateId,
    /// The item that its edge comes from.
    pub parent: Option<usize>,
    /// The number of steps that the edge stands for. More than one is a fold.
    pub steps: usize,
    /// The middle of the state.
    pub centre: Point,
    /// The height at which its edge leaves the parent, or the edge of the sibling above.
    joins_at: f64,
    /// Whether its edge is named by its last step, whatever it hides.
    is_landmark: bool,
    /// The rules that a fold hides.
    rules: String,
}

/// How a chain of states is folded.
#[derive(Clone, Copy)]
enum Folding<'a> {
    /// In the middle, if it is long.
    ByLength,
    /// Up to each step by one of these rules.
    ByRules(&'a BTreeSet<RuleId>),
}

/// The places of a tree's states.
#[derive(Clone, Debug)]
pub struct TreeLayout {
    items: Vec<TreeItem>,
    state: Size,
    /// From one column to the next, and from one row to the next.
    pitch: Size,
    /// Whether it is about some rules alone, so that the strategy's operators would mean nothing.
    is_by_rules: bool,
}

/// What a step did, as an edge names it.
pub(super) fn step_name(tree: &Tree, program: &Program, state: StateId) -> String {
    let Some(link) = tree.link(state) else { return "start".to_owned() };
    let name = match (link.kind, &link.cause) {
        (StepKind::Rewrite(rule), _) => program.rule(rule).name(),
        (_, Some(cause)) if cause.text.chars().count() <= LABEL_LENGTH => &cause.text,
        (StepKind::SetPos, _) => "setPos",
        (StepKind::SetBan, _) => "setBan",
    };
    clip(name, LABEL_LENGTH)
}

impl TreeLayout {
    /// Lays a tree out, in time proportional to its size. A state that `is_kept` is never folded away.
    pub fn new(tree: &Tree, program: &Program, style: TreeStyle, is_kept: impl Fn(StateId) -> bool) -> Self {
        Self::folded(tree, program, style, Folding::ByLength, &is_kept)
    }

    /// Lays out a tree whose edges are the steps by these rules. Other steps show only where a branch forks or ends.
    pub fn by_rules(
        tree: &Tree,
        program: &Program,
        style: TreeStyle,
        rules: &BTreeSet<RuleId>,
        is_kept: impl Fn(StateId) -> bool,
    ) -> Self {
        let is_kept =
            |state| is_kept(state) || rule_of(tree, state).is_some_and(|rule| rules.contains(&rule));
        Self::folded(tree, program, style, Folding::ByRules(rules), &is_kept)
    }

    fn folded(
        tree: &Tree,
        program: &Program,
        style: TreeStyle,
        folding: Folding<'_>,
        is_kept: &dyn Fn(StateId) -> bool,
    ) -> Self {
        let mut items: Vec<TreeItem> = Vec::new();
        // Until the pitch is known, places are counted in columns and rows.
        let mut add = |state, parent: Option<usize>, (steps, rules), row: f64, joins_at| {
            let column = parent.map_or(0.0, |parent| items[parent].centre.x + 1.0);
            let is_landmark = matches!((folding, rule_of(tree, state)), (Folding::ByRules(all), Some(rule)) if all.contains(&rule));
            let centre = Point::new(column, row);
            items.push(TreeItem { state, parent, steps, centre, joins_at, is_landmark, rules });
            items.len() - 1
        };
        // Each entry is an item, the children that it has left, and the row of the last one placed.
        let mut open = vec![(
            add(StateId(0), None, (0, String::new()), 0.0, 0.0),
            tree.children(StateId(0)).into_iter(),
            None,
        )];
        let mut row = 0.0;
        while let Some((parent, children, above)) = open.last_mut() {
            let Some(first) = children.next() else {
                open.pop();
                continue;
            };
            row += f64::from(above.is_some());
            let (mut last, mut joins_at) = (*parent, above.replace(row).unwrap_or(row));
            let (mut chain, mut next) = (vec![first], tree.children(first));
            while let (&[only], Some(&end)) = (&next[..], chain.last())
                && tree.outcomes(end).next().is_none()
                && !is_kept(end)
            {
                chain.push(only);
                next = tree.children(only);
            }
            let is_long = chain.len() > style.longest_chain.max(2 * UNFOLDED_ENDS + 1);
            let hidden = match folding {
                Folding::ByRules(_) => 0..chain.len() - 1,
                Folding::ByLength if is_long => UNFOLDED_ENDS..chain.len() - UNFOLDED_ENDS,
                Folding::ByLength => 0..0,
            };
            for (place, state) in chain.iter().enumerate().filter(|(place, _)| !hidden.contains(place)) {
                let steps = match folding {
                    _ if hidden.is_empty() || place != hidden.end => (1, String::new()),
                    Folding::ByRules(_) => (hidden.len() + 1, String::new()),
                    Folding::ByLength => {
                        (hidden.len() + 1, rules_of(tree, program, &chain[hidden.start..=place]))
                    }
                };
                last = add(*state, Some(last), steps, row, std::mem::replace(&mut joins_at, row));
            }
            open.push((last, next.into_iter(), None));
        }
        let width = |text: &str| measure(text, LABEL_SIZE, false).width;
        let label = |item: &TreeItem| width(&edge_name(item, tree, program)).max(width(&item.rules));
        let widest = items.iter().map(label).fold(20.0, f64::max);
        let digits = measure(&(tree.state_count() - 1).to_string(), LABEL_SIZE, true).width;
        let state = Size::new(style.state.width.max(digits + 12.0), style.state.height);
        let pitch = state + Size::new(widest + 2.0 * TRUNK + 8.0, 14.0);
        for item in &mut items {
            item.centre = Point::new(item.centre.x * pitch.width, item.centre.y * pitch.height);
            item.joins_at *= pitch.height;
        }
        Self { items, state, pitch, is_by_rules: matches!(folding, Folding::ByRules(_)) }
    }

    /// The states on show, depth first. Their rows never go back up.
    pub fn items(&self) -> &[TreeItem] {
        &self.items
    }

    /// The box of an item's state.
    pub fn state_rect(&self, item: usize) -> Rect {
        Rect::from_center_size(self.items[item].centre, self.state)
    }

    /// The box around the level part of an item's edge, and its name.
    pub fn edge_rect(&self, item: usize) -> Rect {
        let Point { x, y } = self.items[item].centre - Vec2::new(self.state.width / 2.0, 0.0);
        Rect::new(x - (self.pitch.width - self.state.width), y - 14.0, x, y + 6.0)
    }

    /// A rectangle that holds all that is drawn for an item.
    pub fn reach(&self, item: usize) -> Rect {
        let (state, top) = (self.state_rect(item), self.items[item].joins_at);
        Rect::new(
            state.x1 - self.pitch.width,
            top - self.pitch.height / 2.0,
            state.x1 + 190.0,
            state.y1 + 6.0,
        )
    }

    /// The rectangle around the states.
    pub fn bounds(&self) -> Rect {
        super::shape::union((0..self.items.len()).map(|item| self.state_rect(item)))
    }

    /// The items of which something is in an area.
    pub fn within(&self, area: Rect) -> impl Iterator<Item = usize> {
        let first = self.items.partition_point(|item| item.centre.y + self.pitch.height < area.y0);
        (first..self.items.len()).filter(move |item| self.reach(*item).overlaps(area))
    }

    /// Draws an item: its edge, its state, and how the branch ended there.
    pub fn draw(&self, item: usize, tree: &Tree, program: &Program, palette: &Palette, out: &mut Vec<Shape>) {
        let (held, rect) = (&self.items[item], self.state_rect(item));
        let is_tentative = tree.link(held.state).is_some_and(|link| link.tentative);
        if held.parent.is_some() {
            self.draw_edge(item, is_tentative, palette, out);
            let is_rewrite = rule_of(tree, held.state).is_some() || held.steps > 1;
            let ink =
                if held.is_landmark || is_rewrite && !self.is_by_rules { palette.ink } else { palette.muted };
            let above = Point::new(self.edge_rect(item).center().x + TRUNK / 2.0 - 2.0, held.centre.y - 8.0);
            out.push(Shape::text(above, &edge_name(held, tree, program), LABEL_SIZE, ink));
            if !held.rules.is_empty() {
                out.push(Shape::text(above + Vec2::new(0.0, 17.0), &held.rules, LABEL_SIZE, palette.muted));
            }
        }
        let ending = ending(tree, held.state, palette);
        let (fill, outline) = match &ending {
            Some((_, _, colour)) => (palette.paper.mix(*colour, 0.2), Stroke::solid(1.8, *colour)),
            None => (palette.panel, Stroke::solid(1.1, palette.edge)),
        };
        let corner = (self.state.height / 2.0).min(11.0);
        out.push(Shape::Area(Form::Rect(rect, corner), Some(fill), Some(outline.dashed_if(is_tentative))));
        out.push(Shape::text(held.centre, &held.state.0.to_string(), LABEL_SIZE, palette.ink));
        let Some((sign, words, colour)) = ending else { return };
        let words = match sign {
            "✓" if self.is_by_rules => "answer".to_owned(),
            "✗" if self.is_by_rules => "fails".to_owned(),
            _ => words,
        };
        // An edge that goes on leaves room only for the sign, under it.
        let goes_on = self.items.get(item + 1).is_some_and(|next| next.parent == Some(item));
        let (text, drop) = if goes_on { (sign.to_owned(), 9.0) } else { (format!("{sign} {words}"), 0.0) };
        let middle = rect.x1 + if goes_on { 1.0 } else { 6.0 } + measure(&text, LABEL_SIZE, true).width / 2.0;
        out.push(Shape::bold(Point::new(middle, held.centre.y + drop), &text, LABEL_SIZE, colour));
    }

    fn draw_edge(&self, item: usize, is_tentative: bool, palette: &Palette, out: &mut Vec<Shape>) {
        const BEND: f64 = 8.0;
        let (held, rect) = (&self.items[item], self.edge_rect(item));
        let (y, stroke) = (held.centre.y, Stroke::solid(1.2, palette.edge).dashed_if(is_tentative));
        let mut from = Point::new(rect.x0, y);
        if held.joins_at < y {
            let x = rect.x0 + TRUNK;
            let is_second = held.parent.is_some_and(|parent| self.items[parent].centre.y == held.joins_at);
            let top = held.joins_at - if is_second { 0.0 } else { BEND };
            from.x = x + BEND;
            out.push(Shape::Line(
                vec![Point::new(x, top), Point::new(x, y - BEND)],
                Stroke { dash: None, ..stroke },
            ));
            out.push(Shape::Curve(
                vec![CubicBez::new((x, y - BEND), (x, y - 3.0), (x + 3.0, y), (from.x, y))],
                stroke,
            ));
        }
        let tip = Point::new(rect.x1 - 1.0, y);
        let to = tip - Vec2::new(5.0, 0.0);
        if held.steps > 1 {
            let middle = Point::new(rect.center().x + TRUNK / 2.0 - 2.0, y);
            out.push(Shape::Line(vec![from, middle - Vec2::new(11.0, 0.0)], stroke));
            out.extend(
                [-5.5, 0.0, 5.5].map(|x| Shape::disc(middle + Vec2::new(x, 0.0), 1.4, palette.edge, None)),
            );
            from = middle + Vec2::new(11.0, 0.0);
        }
        out.push(Shape::Line(vec![from, to], stroke));
        out.push(Shape::arrowhead(tip, Vec2::new(1.0, 0.0), 6.5, palette.edge));
    }

    /// The whole tree on paper.
    pub fn drawing(&self, tree: &Tree, program: &Program, theme: Theme) -> Drawing {
        let mut shapes = Vec::new();
        (0..self.items.len()).for_each(|item| self.draw(item, tree, program, theme.palette(), &mut shapes));
        Drawing::new(shapes, theme)
    }
}

/// The rule that made a state, if one did.
pub(super) fn rule_of(tree: &Tree, state: StateId) -> Option<RuleId> {
    if let StepKind::Rewrite(rule) = tree.link(state)?.kind { Some(rule) } else { None }
}

/// The names of the rules that made some states, in order of first use, as far as there is room.
fn rules_of(tree: &Tree, program: &Program, states: &[StateId]) -> String {
    let mut seen = FxHashSet::default();
    let rules = states.iter().filter_map(|state| rule_of(tree, *state)).filter(|rule| seen.insert(*rule));
    clip(Vec::from_iter(rules.map(|rule| program.rule(rule).name())).join(", "), LABEL_LENGTH)
}

fn edge_name(item: &TreeItem, tree: &Tree, program: &Program) -> String {
    if item.steps > 1 && !item.is_landmark {
        format!("{} steps", item.steps)
    } else {
        step_name(tree, program, item.state)
    }
}

/// The sign, words and colour for how a branch ended in a state. Success counts before all else.
pub(super) fn ending(
    tree: &Tree,
    state: StateId,
    palette: &Palette,
) -> Option<(&'static str, String, Colour)> {
    Some(match tree.outcomes(state).min_by_key(|outcome| **outcome != Outcome::Success)? {
        Outcome::Success => ("✓", "result".to_owned(), palette.good),
        Outcome::Failure(cause) => {
            ("✗", clip(cause.as_ref().map_or("Fail", |cause| &cause.text), 28), palette.bad)
        }
        Outcome::Merge(earlier) => ("≅", format!("state {}", earlier.0), palette.muted),
    })
}
