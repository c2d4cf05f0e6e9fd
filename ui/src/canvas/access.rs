//! The elements in view, as screen readers and tests find them.

use egui::accesskit::Action;
use egui::{Id, Role, Sense, Ui, WidgetInfo};
use portwright_formats::picture::{Detail, Part, Side};

use super::stage::Sight;
use super::{Canvas, Event};

/// More nodes and edges than this are of no use as a list.
const MOST_LABELS: usize = 200;

impl Canvas {
    /// Labels nodes as `x: T`, ports as `x.p` and edges as `x.p -- y.q`. In a rule, all but the links of
    /// the arrow node have `left `, `unless ` or `right ` before that.
    pub(super) fn label_elements(&mut self, ui: &Ui, id: Id, sight: &Sight, events: &mut Vec<Event>) {
        let is_wanted = ui.ctx().accesskit_node_builder(id, |_| ()).is_some();
        if !is_wanted || sight.nodes.len() + sight.curves.len() > MOST_LABELS {
            return;
        }
        let figure = std::sync::Arc::clone(self.stage.scene.figure());
        let ports = sight.nodes.iter().filter(|_| sight.detail >= Some(Detail::Titles));
        let ports = ports.flat_map(|node| {
            (0..figure.port_count(*node)).take(MOST_LABELS).map(|port| Part::Port(*node, port))
        });
        let nodes = sight.nodes.iter().map(|node| Part::Node(*node));
        for part in nodes.chain(ports).chain(sight.curves.iter().map(|edge| Part::Edge(*edge))) {
            let at = self.stage.scene.point_on(part);
            let (side, reach) = match part {
                Part::Node(node) => (figure.node_key(node).side, self.stage.scene.radius(node)),
                Part::Port(node, _) => (figure.node_key(node).side, 4.0),
                Part::Edge(edge) if figure.is_link(edge) => (Side::Graph, 4.0),
                Part::Edge(edge) => (
                    figure
                        .ends_of(edge)
                        .map(|node| figure.node_key(node).side)
                        .into_iter()
                        .max()
                        .unwrap_or(Side::Graph),
                    4.0,
                ),
            };
            let pos = self.camera.to_screen(at);
            if !self.camera.screen.contains(pos) {
                continue;
            }
            let prefix = match side {
                Side::Graph => "",
                Side::Left => "left ",
                Side::Unless(_) => "unless ",
                Side::Right => "right ",
            };
            let (element, description) = (figure.element(part), figure.describe(part));
            let label = format!("{prefix}{}", description.lines().next().unwrap_or_default());
            let rect =
                egui::Rect::from_center_size(pos, egui::Vec2::splat((2.0 * reach * self.camera.zoom) as f32));
            let response = ui.interact(rect, id.with(&element), Sense::hover());
            let is_selected = self.selection.contains(&element);
            response.widget_info(|| WidgetInfo::selected(Role::GraphicsObject, true, is_selected, &label));
            ui.ctx().accesskit_node_builder(response.id, |node| node.add_action(Action::Click));
            if ui.input(|input| input.has_accesskit_action_request(response.id, Action::Click)) {
                self.click(Some(element), at, false, events);
            }
        }
    }
}
