//! The animation from one scene to the next: kept nodes glide, new ones fade in and deleted ones out.

use portwright_formats::picture::{Detail, Highlight, Palette, Part, Pose, Rect, Scene, Shape};
use rustc_hash::FxHashSet;

use super::stage::{Sight, Stage};

/// A change to more elements than this is shown at once.
const MOST_CHANGES: usize = 1_500;

#[derive(Debug)]
struct Glide {
    /// The node's number in the scene before, and in the scene after.
    numbers: [usize; 2],
    poses: [Pose; 2],
}

#[derive(Debug)]
pub struct Transition {
    before: Scene,
    glides: Vec<Glide>,
    entering: FxHashSet<Part>,
    /// The deleted nodes and edges of the scene before.
    leaving: (Vec<usize>, Vec<usize>),
    /// Its kept nodes whose look changes.
    repainted: Vec<usize>,
    /// How far it has gone, from 0 to 1.
    share: f64,
}

impl Transition {
    /// The transition between two scenes, unless they look alike or differ too much to follow.
    pub fn new(before: Scene, after: &Scene) -> Option<Self> {
        let (old, new) = (before.figure(), after.figure());
        let (mut glides, mut repainted, mut entering) = (Vec::new(), Vec::new(), FxHashSet::default());
        let (mut kept_nodes, mut kept_edges) = (vec![false; old.node_count()], vec![false; old.edge_count()]);
        for node in 0..new.node_count() {
            let Some(was) = old.find_node(new.node_key(node)) else {
                entering.insert(Part::Node(node));
                continue;
            };
            kept_nodes[was] = true;
            let poses = [before.pose(was), after.pose(node)];
            if poses[0] != poses[1] {
                glides.push(Glide { numbers: [was, node], poses });
            }
            if !new.looks_like(node, old, was) {
                repainted.push(was);
            }
        }
        for edge in (0..new.edge_count()).map(Part::Edge) {
            match old.find(&new.element(edge)) {
                Some(Part::Edge(was)) => kept_edges[was] = true,
                _ => _ = entering.insert(edge),
            }
        }
        let lost = |kept: Vec<bool>| Vec::from_iter((0..kept.len()).filter(|number| !kept[*number]));
        let leaving = (lost(kept_nodes), lost(kept_edges));
        let changes = glides.len() + repainted.len() + entering.len() + leaving.0.len() + leaving.1.len();
        (1..=MOST_CHANGES).contains(&changes).then_some(Self {
            before,
            glides,
            entering,
            leaving,
            repainted,
            share: 0.0,
        })
    }

    /// Puts the nodes where they are at this share of the way.
    pub fn advance(&mut self, share: f64, stage: &mut Stage) {
        self.share = share;
        for Glide { numbers: [was, node], poses: [from, to] } in &self.glides {
            let pose = from.towards(to, share);
            self.before.set_pose(*was, &pose);
            stage.scene.set_pose(*node, &pose);
        }
        self.glides.iter().for_each(|glide| stage.reindex(glide.numbers[1]));
    }

    pub fn draw(
        &self,
        after: &Scene,
        (sight, view): (&Sight, Rect),
        marks: &[(Part, Highlight)],
        palette: &Palette,
        detail: Detail,
        out: &mut Vec<Shape>,
    ) {
        let mut layer =
            |scene: &Scene, parts: (&[usize], &[usize]), marks: &[(Part, Highlight)], opacity: f64| {
                let first = out.len();
                scene.draw(parts, marks, palette, detail, out);
                out[first..].iter_mut().for_each(|shape| shape.fade(opacity.clamp(0.0, 1.0)));
            };
        let split = |all: &[usize], part: fn(usize) -> Part| -> (Vec<usize>, Vec<usize>) {
            all.iter().partition(|number| self.entering.contains(&part(**number)))
        };
        let seen = |all: &[usize], reach: fn(&Scene, usize) -> Rect| {
            Vec::from_iter(all.iter().copied().filter(|number| reach(&self.before, *number).overlaps(view)))
        };
        let ((new_nodes, nodes), (new_edges, edges)) =
            (split(&sight.nodes, Part::Node), split(&sight.curves, Part::Edge));
        let (new_marks, marks): (Vec<_>, Vec<_>) =
            marks.iter().partition(|(part, _)| self.entering.contains(part));
        // What goes is nearly gone before what comes appears, since they often share a place.
        let (going, coming) = (1.0 - self.share * 1.6, self.share * 1.6 - 0.6);
        let leaving = (seen(&self.leaving.0, Scene::node_reach), seen(&self.leaving.1, Scene::edge_reach));
        layer(&self.before, (&leaving.0, &leaving.1), &[], going);
        layer(after, (&[], &new_edges), &[], coming);
        layer(after, (&nodes, &edges), &marks, 1.0);
        layer(&self.before, (&seen(&self.repainted, Scene::node_reach), &[]), &[], 1.0 - self.share);
        layer(after, (&new_nodes, &[]), &new_marks, coming);
    }
}
