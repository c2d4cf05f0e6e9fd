//! What the pointer does on a canvas.

use egui::{CursorIcon, Key, Painter, PointerButton, Response, Ui};
use portwright_formats::picture::{
    Element, Form, NodeKey, Palette, Part, Point, PortKey, Rect, Shape, Stroke, Vec2,
};

use super::stage::Sight;
use super::{Camera, Canvas, Mode, paint};

/// Something that the user did. Points are in the picture, not on the screen.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// A click on an element, or on nothing. The selection has followed it.
    Clicked(Option<Element>, Point),
    /// A double click. Its clicks are reported too.
    DoubleClicked(Option<Element>, Point),
    /// A click that asks for a menu. An element that was not selected now is.
    MenuAsked(Option<Element>, Point),
    /// The user changed the selection, by a click or with a box.
    SelectionChanged,
    /// These nodes were dragged and dropped here.
    Moved(Vec<(NodeKey, Point)>),
    /// In [`Mode::Edit`], a drag from a port ended on an element, or on nothing.
    Connected(PortKey, Option<Element>, Point),
}

/// A drag in progress.
#[derive(Debug)]
pub enum Gesture {
    Pan,
    /// From this corner.
    Box(Point),
    /// These nodes, each this far from the pointer.
    Move(Vec<(usize, Vec2)>),
    /// From this node's port.
    Connect(usize, usize),
}

/// Pans and zooms a camera with the wheel and with two fingers, and tells whether it moved.
pub fn steer(camera: &mut Camera, ui: &Ui, response: &Response) -> bool {
    let Some(pointer) = response.hover_pos() else { return false };
    let (scroll, pinch) =
        ui.input_mut(|input| (std::mem::take(&mut input.smooth_scroll_delta), input.zoom_delta()));
    if scroll == egui::Vec2::ZERO && pinch == 1.0 {
        return false;
    }
    camera.pan(egui::vec2(scroll.x, 0.0));
    camera.zoom_about(pointer, f64::from(pinch * (scroll.y / 300.0).exp()));
    true
}

impl Canvas {
    /// Follows drags and the wheel. This comes before drawing, so that nothing lags behind the pointer.
    pub(super) fn follow_pointer(&mut self, ui: &Ui, response: &Response) {
        if steer(&mut self.camera, ui, response) {
            self.take_camera();
        }
        if response.drag_started()
            && let Some(origin) = ui.input(|input| input.pointer.press_origin())
        {
            self.finish_transition();
            self.gesture = Some(self.gesture_from(self.camera.to_picture(origin), ui, response));
        }
        if ui.input(|input| input.key_pressed(Key::Escape))
            && matches!(self.gesture, Some(Gesture::Box(_) | Gesture::Connect(..)))
        {
            self.gesture = None;
        }
        let Some(at) = response.interact_pointer_pos().map(|pos| self.camera.to_picture(pos)) else { return };
        match &self.gesture {
            Some(Gesture::Pan) => {
                self.camera.pan(response.drag_delta());
                self.take_camera();
            }
            Some(Gesture::Move(held))
                if response.drag_delta() != egui::Vec2::ZERO || response.drag_started() =>
            {
                let moves: Vec<_> = held.iter().map(|(node, offset)| (*node, at + *offset)).collect();
                self.stage.scene.move_nodes(&moves);
                moves.iter().for_each(|(node, _)| self.stage.reindex(*node));
                self.is_hand_placed = true;
            }
            _ => {}
        }
    }

    fn gesture_from(&mut self, at: Point, ui: &Ui, response: &Response) -> Gesture {
        let (shift, space) = ui.input(|input| (input.modifiers.shift, input.key_down(Key::Space)));
        // Outside an editor the paper can be dragged, and Space belongs to the view around the canvas.
        if (space && self.mode == Mode::Edit) || !response.drag_started_by(PointerButton::Primary) {
            return Gesture::Pan;
        }
        let sight = self.stage.look(&self.camera);
        // From afar there is no gap between the nodes to take hold of.
        match self.stage.hit(at, &self.camera, &sight).filter(|_| sight.detail.is_some()) {
            Some(Part::Port(node, port)) if self.mode == Mode::Edit => Gesture::Connect(node, port),
            Some(Part::Node(node) | Part::Port(node, _)) => {
                let (scene, figure) = (&self.stage.scene, self.stage.scene.figure());
                let mut nodes = vec![node];
                if self.selection.contains(&figure.element(Part::Node(node))) {
                    let selected = self.selection.iter().filter_map(|element| figure.find(element));
                    nodes = selected
                        .filter_map(|part| if let Part::Node(node) = part { Some(node) } else { None })
                        .collect();
                }
                Gesture::Move(nodes.into_iter().map(|node| (node, scene.centre(node) - at)).collect())
            }
            _ if shift || self.mode == Mode::Edit => Gesture::Box(at),
            _ => Gesture::Pan,
        }
    }

    /// Acts on clicks and on the ends of drags, and gives the part under the pointer.
    pub(super) fn react(
        &mut self,
        ui: &Ui,
        response: &Response,
        sight: &Sight,
        events: &mut Vec<Event>,
    ) -> Option<Part> {
        let Some(pos) = response.interact_pointer_pos().or(response.hover_pos()) else {
            self.gesture = None;
            return None;
        };
        let at = self.camera.to_picture(pos);
        let is_pointing = matches!(self.gesture, None | Some(Gesture::Connect(..)));
        let part = is_pointing.then(|| self.stage.hit(at, &self.camera, sight)).flatten();
        let element = part.map(|part| self.stage.scene.figure().element(part));
        let extends = ui.input(|input| input.modifiers.shift || input.modifiers.command);
        if response.clicked() {
            self.click(element.clone(), at, extends, events);
        }
        if response.double_clicked() {
            events.push(Event::DoubleClicked(element.clone(), at));
        }
        if response.secondary_clicked() {
            if element.as_ref().is_some_and(|element| !self.selection.contains(element)) {
                self.choose(element.clone(), false, events);
            }
            events.push(Event::MenuAsked(element.clone(), at));
        }
        if !response.dragged()
            && let Some(gesture) = self.gesture.take()
        {
            self.drop_gesture(gesture, element, at, extends, events);
        }
        ui.ctx().set_cursor_icon(match (&self.gesture, part) {
            (Some(Gesture::Pan | Gesture::Move(_)), _) => CursorIcon::Grabbing,
            (Some(_), _) => CursorIcon::Crosshair,
            (None, Some(Part::Port(..))) if self.mode == Mode::Edit => CursorIcon::Crosshair,
            (None, Some(_)) => CursorIcon::PointingHand,
            (None, None) => CursorIcon::Default,
        });
        part
    }

    pub(super) fn click(
        &mut self,
        element: Option<Element>,
        at: Point,
        extends: bool,
        events: &mut Vec<Event>,
    ) {
        if extends && element.as_ref().is_some_and(|element| self.selection.remove(element)) {
            self.marks = None;
            events.push(Event::SelectionChanged);
        } else {
            self.choose(element.clone(), extends, events);
        }
        events.push(Event::Clicked(element, at));
    }

    fn choose(
        &mut self,
        elements: impl IntoIterator<Item = Element>,
        extends: bool,
        events: &mut Vec<Event>,
    ) {
        let mut selection = if extends { self.selection.clone() } else { Default::default() };
        selection.extend(elements);
        if selection != self.selection {
            self.select(selection);
            events.push(Event::SelectionChanged);
        }
    }

    fn drop_gesture(
        &mut self,
        gesture: Gesture,
        on: Option<Element>,
        at: Point,
        extends: bool,
        events: &mut Vec<Event>,
    ) {
        let (scene, figure) = (&self.stage.scene, self.stage.scene.figure());
        match gesture {
            Gesture::Pan => {}
            Gesture::Box(corner) => {
                let inside = self.stage.nodes_in(Rect::from_points(corner, at));
                let inside: Vec<_> = inside.map(|node| figure.element(Part::Node(node))).collect();
                self.choose(inside, extends, events);
            }
            Gesture::Move(held) => {
                let places =
                    held.iter().map(|(node, _)| (figure.node_key(*node).clone(), scene.centre(*node)));
                events.push(Event::Moved(places.collect()));
                self.stage.bounds = scene.bounds();
            }
            Gesture::Connect(node, port) => {
                events.push(Event::Connected(figure.port_key(node, port), on, at))
            }
        }
    }

    /// Paints the box or the edge that is being dragged out.
    pub(super) fn paint_gesture(&self, painter: &Painter, response: &Response, palette: &Palette) {
        let Some(at) = response.interact_pointer_pos().map(|pos| self.camera.to_picture(pos)) else { return };
        let stroke = Stroke::solid(1.5 / self.camera.zoom, palette.accent);
        let shape = match self.gesture {
            Some(Gesture::Box(corner)) => Shape::Area(
                Form::Rect(Rect::from_points(corner, at), 0.0),
                Some(palette.accent.faded(0.1)),
                Some(stroke),
            ),
            Some(Gesture::Connect(node, port)) => {
                let from = self.stage.scene.point_on(Part::Port(node, port));
                Shape::Line(vec![from, at], Stroke { dash: Some(5.0 / self.camera.zoom), ..stroke })
            }
            _ => return,
        };
        paint(painter, &self.camera, &[shape]);
    }
}
