//! The canvas of the design view, and its memory of where the nodes of every drawing are.

use std::collections::BTreeMap;
use std::sync::Arc;

use egui::Ui;
use portwright_formats::picture::{Element, NodeKey, Point, Side};
use portwright_formats::{Centres, Positions};
use portwright_rules::syntax::quoted;
use portwright_strategy::syntax::DeclarationKind;

use crate::canvas::{self, Canvas, Mode, Shown};
use crate::edit::{Body, Target};
use crate::model::{Analysis, Kind, Move, Subject};

pub struct Sheet {
    pub canvas: Canvas,
    /// What is drawn.
    subject: Option<Subject>,
    positions: Positions,
    arrangements: u64,
    /// Whether the canvas has places that `positions` lacks.
    has_news: bool,
    /// Whether it was drawn since [`Sheet::is_busy`] could last change, as only then does it advance.
    was_shown: bool,
    /// What to select once the edit under way is on show.
    next_selection: Option<Vec<Element>>,
}

fn drawings(positions: &mut Positions, side: Side) -> &mut BTreeMap<String, Centres> {
    match side {
        Side::Graph => &mut positions.graphs,
        Side::Left | Side::Unless(_) => &mut positions.left_sides,
        Side::Right => &mut positions.right_sides,
    }
}

impl Sheet {
    pub fn new(positions: Positions) -> Self {
        let canvas = Canvas::new(Mode::Edit);
        Self {
            canvas,
            subject: None,
            positions,
            arrangements: 0,
            has_news: false,
            was_shown: false,
            next_selection: None,
        }
    }

    pub fn subject(&self) -> Option<&Subject> {
        self.subject.as_ref()
    }

    pub fn positions(&self) -> &Positions {
        &self.positions
    }

    pub fn arrangements(&self) -> u64 {
        self.arrangements
    }

    pub fn is_busy(&self) -> bool {
        self.was_shown && self.subject.is_some() && self.canvas.is_busy()
    }

    /// The selected elements that are on show.
    pub fn selected(&self) -> Vec<Target> {
        let figure = self.canvas.scene().figure();
        let selection = self.canvas.selection().iter().filter(|_| self.subject.is_some());
        selection.filter_map(|element| Target::of(figure, element)).collect()
    }

    /// Draws a declaration, or the next version of the one that is drawn.
    pub fn present(&mut self, analysis: &Analysis, subject: Option<&Subject>) {
        let Some((subject, (drawn, sides))) =
            subject.and_then(|subject| Some((subject, drawable(analysis, subject)?)))
        else {
            self.subject = None;
            return;
        };
        let follows = self.subject.replace(subject.clone()).as_ref() == Some(subject);
        if follows {
            self.canvas.follow(drawn);
        } else {
            self.canvas.open(drawn);
        }
        let figure = Arc::clone(self.canvas.scene().figure());
        for side in sides {
            for (name, [x, y]) in drawings(&mut self.positions, side).get(&subject.name).into_iter().flatten()
            {
                let node = NodeKey::new(side, name);
                if !follows || figure.find_node(&node).is_none() {
                    self.canvas.place(node, Point::new(f64::from(*x), f64::from(*y)));
                }
            }
        }
        if let Some(selection) = self.next_selection.take().filter(|_| follows) {
            self.canvas.select(selection);
        }
    }

    pub fn show(&mut self, ui: &mut Ui) -> Shown {
        self.has_news |= self.canvas.is_busy();
        self.was_shown = true;
        let shown = self.canvas.ui(ui);
        if let (Some(subject), false) = (self.subject.clone(), self.canvas.is_busy())
            && std::mem::take(&mut self.has_news)
            && subject.kind != Kind::Type
        {
            // Nodes that have gone keep their places, in case an undo brings them back.
            let figure = Arc::clone(self.canvas.scene().figure());
            for node in 0..figure.node_count() {
                self.put(&subject, figure.node_key(node), self.canvas.scene().centre(node));
            }
        }
        shown
    }

    /// Notes that a frame begins, in which the canvas may not be shown.
    pub fn begin_frame(&mut self) {
        self.was_shown = false;
    }

    fn put(&mut self, subject: &Subject, node: &NodeKey, centre: Point) {
        let centres = drawings(&mut self.positions, node.side).entry(subject.name.clone()).or_default();
        centres.insert(
            node.name.to_string(),
            [centre.x, centre.y].map(|value| (value as f32 * 10.0).round() / 10.0),
        );
    }

    /// Where a node of the drawing is, or was.
    pub fn centre(&mut self, node: &NodeKey) -> Option<Point> {
        let [x, y] =
            drawings(&mut self.positions, node.side).get(&self.subject.as_ref()?.name)?.get(&*node.name)?;
        Some(Point::new(f64::from(*x), f64::from(*y)))
    }

    /// Makes ready for nodes that an edit is adding: they will be selected, and at these places.
    pub fn expect(&mut self, nodes: Vec<(NodeKey, Option<Point>)>) {
        let Some(subject) = self.subject.clone() else { return };
        for (node, centre) in &nodes {
            centre.iter().for_each(|centre| self.put(&subject, node, *centre));
        }
        self.next_selection = Some(nodes.into_iter().map(|(node, _)| Element::Node(node)).collect());
    }

    /// Takes note of dragged nodes, and gives what it takes to undo that.
    pub fn dropped(&mut self, nodes: Vec<(NodeKey, Point)>) -> Option<Move> {
        let nodes = nodes.into_iter().map(|(node, to)| {
            let from = self.centre(&node).unwrap_or(to);
            (node, from, to)
        });
        let nodes = nodes.collect();
        let moved = Move { subject: self.subject.clone()?, nodes };
        self.record(&moved);
        Some(moved)
    }

    fn record(&mut self, moved: &Move) {
        moved.nodes.iter().for_each(|(node, _, to)| self.put(&moved.subject, node, *to));
        self.arrangements += 1;
    }

    /// Moves nodes for an undo or a redo.
    pub fn apply(&mut self, moved: &Move) {
        self.record(moved);
        if self.subject.as_ref() == Some(&moved.subject) {
            moved.nodes.iter().for_each(|(node, _, to)| self.canvas.place(node.clone(), *to));
        }
    }

    /// Lets a graph or rule keep its places under another name.
    pub fn renaming(&mut self, subject: &Subject, new: &str) {
        let sides: &[Side] = match subject.kind {
            Kind::Graph => &[Side::Graph],
            Kind::Rule => &[Side::Left, Side::Right],
            _ => &[],
        };
        for side in sides {
            let all = drawings(&mut self.positions, *side);
            if let Some(centres) = all.get(&subject.name).cloned() {
                all.entry(new.to_owned()).or_insert(centres);
            }
        }
    }
}

/// What the canvas is given for a declaration, and the sides on which nodes keep their places.
fn drawable(analysis: &Analysis, subject: &Subject) -> Option<(canvas::Subject, Vec<Side>)> {
    let graph = |analysis: &Analysis, name: &str| analysis.graph(name).cloned().map(canvas::Subject::Graph);
    Some(match &subject.find(analysis.model())?.kind {
        DeclarationKind::Graph(_) => (graph(analysis, &subject.name)?, vec![Side::Graph]),
        DeclarationKind::Rule(rule) => (
            canvas::Subject::Rule(rule.clone(), analysis.node_types().cloned().collect()),
            Body::of_rule(rule).sides(),
        ),
        DeclarationKind::Node(node) => {
            // A type's usual colour depends on how many come before it.
            let earlier = analysis.node_types().take_while(|other| other.name != node.name);
            let types: String = earlier.chain([node]).map(|node| format!("{node}\n")).collect();
            let example = format!("{types}graph g {{ example: {} }}", quoted(&node.name));
            (graph(&Analysis::new("", example), "g")?, Vec::new())
        }
        _ => return None,
    })
}
