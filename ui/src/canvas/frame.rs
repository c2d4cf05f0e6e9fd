//! One frame of a canvas: collect finished work, move what is moving, and paint.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use egui::{Align2, FontId, Painter, Role, Sense, Ui, WidgetInfo};
use portwright_formats::picture::{Element, Form, Highlight, Palette, Part, Point, Shape};

use super::input::Gesture;
use super::work::{Done, Job, Succession};
use super::{Camera, Canvas, Event, Mode, Shown, Subject, colour, paint, theme_of};
use crate::task::Task;

const STEP_SECONDS: f64 = 0.4;
const FLIGHT_SECONDS: f64 = 0.3;
/// A subject of up to this many elements is laid out within a frame or so, and is waited for.
const SMALL: usize = 150;
/// Terms are not shown smaller than this unasked, since they are nothing without their labels.
const LEAST_TERM_ZOOM: f64 = 0.7;
const PATIENCE: Duration = Duration::from_millis(if cfg!(debug_assertions) { 1000 } else { 40 });

/// Where the camera is to go.
#[derive(Debug)]
pub enum Aim {
    Fit,
    /// The view that the canvas keeps until the user chooses another.
    Usual,
    At(Element),
}

/// A job on another thread, which is cancelled when this is dropped.
#[derive(Debug)]
pub struct Running {
    task: Option<Task<Option<Done>>>,
    succession: Succession,
    cancelled: Arc<AtomicBool>,
}

impl Drop for Running {
    fn drop(&mut self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}

/// How far an animation has gone, eased at both ends. A style with no animation time turns them off.
fn progress(ui: &Ui, began: f64, seconds: f64) -> f64 {
    if seconds <= 0.0 || ui.style().animation_time <= 0.0 {
        return 1.0;
    }
    let share = ((ui.input(|input| input.time) - began) / seconds).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

impl Canvas {
    /// Shows the canvas in all the room that is left.
    pub fn ui(&mut self, ui: &mut Ui) -> Shown {
        let (response, painter) =
            ui.allocate_painter(ui.available_size_before_wrap(), Sense::click_and_drag());
        let resized = self.camera.screen.size() != response.rect.size();
        self.camera.screen = response.rect;
        self.work(ui);
        if resized && !self.is_steered {
            (self.camera, self.flight) = (self.usual_view(), None);
        }
        self.follow_pointer(ui, &response);
        self.animate(ui);

        let (theme, sight) = (theme_of(ui), self.stage.look(&self.camera));
        let mut events = std::mem::take(&mut self.events);
        let hovered = self.react(ui, &response, &sight, &mut events);
        let name = if self.stage.scene.figure().is_rule() { "Rule canvas" } else { "Graph canvas" };
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, name));
        self.label_elements(ui, response.id, &sight, &mut events);

        painter.rect_filled(response.rect, 0.0, colour(theme.palette().paper));
        let mut marks = self.marks.take().unwrap_or_else(|| self.find_marks());
        marks.extend(hovered.map(|part| (part, Highlight::Hovered)));
        let transition = self.transition.as_ref().map(|(transition, _)| transition);
        self.stage.paint(&painter, (&self.camera, &sight), theme, &marks, transition);
        marks.truncate(marks.len() - usize::from(hovered.is_some()));
        self.marks = Some(marks);
        self.paint_gesture(&painter, &response, theme.palette());
        self.paint_corners(&painter, theme.palette());

        let figure = self.stage.scene.figure();
        if let (Some(part), None) = (hovered, &self.gesture) {
            response.clone().on_hover_ui_at_pointer(|ui| _ = ui.label(figure.describe(part)));
        }
        Shown { response, hovered: hovered.map(|part| figure.element(part)), events }
    }

    pub(super) fn want(&mut self, subject: Option<Subject>, succession: Succession) {
        let (earlier, least) = self.wanted.take().unwrap_or((None, succession));
        self.wanted = Some((subject.or(earlier), succession.max(least)));
        self.running
            .take_if(|running| succession == Succession::Replace || running.succession == Succession::Tidy);
    }

    fn work(&mut self, ui: &Ui) {
        // The parts that a gesture holds are numbered in the stage on show.
        if let Some(Gesture::Move(_) | Gesture::Connect(..)) = self.gesture {
            return;
        }
        self.collect(ui, Duration::ZERO);
        let figure = self.stage.scene.figure();
        if self.running.is_none()
            && self.wanted.is_none()
            && std::mem::take(&mut self.needs_tidying)
            && !self.is_hand_placed
        {
            self.wanted = Some((None, Succession::Tidy));
        }
        let Some((subject, succession)) = self.wanted.take_if(|_| self.running.is_none()) else { return };
        let size = subject.as_ref().map_or(figure.node_count() + figure.edge_count(), Subject::size);
        // With nothing on show, there is nothing to follow.
        let is_first = figure.node_count() == 0 && !figure.is_rule() && self.pins.is_empty();
        let succession = if is_first { Succession::Replace } else { succession };
        self.finish_transition();
        let cancelled = Arc::new(AtomicBool::new(false));
        let job = Job {
            subject,
            succession,
            before: self.stage.scene.clone(),
            algorithm: self.algorithm,
            pins: std::mem::take(&mut self.pins),
            is_frozen: self.mode == Mode::Edit,
            may_tidy: !self.is_hand_placed,
            cancelled: Arc::clone(&cancelled),
        };
        self.running =
            Some(Running { task: Some(Task::spawn(ui.ctx(), || job.run())), succession, cancelled });
        if size <= SMALL {
            self.collect(ui, PATIENCE);
        }
    }

    /// Puts the result of the running job on show, if it comes in time.
    fn collect(&mut self, ui: &Ui, patience: Duration) {
        let Some(running) = &mut self.running else { return };
        let Some(result) = Task::take_within(&mut running.task, patience) else { return };
        let succession = running.succession;
        self.running = None;
        self.has_failed = result.is_err();
        let Ok(Some(Done { stage, transition })) = result else { return };
        if succession == Succession::Tidy && self.is_hand_placed {
            return;
        }
        let may_move = succession == Succession::Replace
            || (succession == Succession::Follow && self.mode == Mode::View);
        self.needs_tidying = may_move && stage.scene.is_untidy();
        let old = std::mem::replace(&mut self.stage, stage);
        // Freeing a large figure takes longer than a frame.
        if old.scene.figure().node_count() > 10_000 {
            Task::spawn(ui.ctx(), || drop(old));
        }
        self.transition = transition.map(|transition| (transition, ui.input(|input| input.time)));
        self.marks = None;
        if self.wanted.is_none() {
            let (figure, count) = (self.stage.scene.figure(), self.selection.len());
            self.selection.retain(|element| figure.find(element).is_some());
            self.events.extend((self.selection.len() != count).then_some(Event::SelectionChanged));
        }
        let fitted = self.usual_view();
        let is_in_view = self.camera.view().contains_rect(self.stage.bounds);
        match succession {
            Succession::Replace if !self.is_steered || self.aim.is_some() => {
                (self.camera, self.flight) = (fitted, None)
            }
            _ if self.is_steered => {}
            Succession::Follow if is_in_view && !self.stage.scene.figure().is_terms() => {}
            _ => self.aim = Some(Aim::Usual),
        }
    }

    /// The whole picture or, of terms that would then be too small to read, the part with the first goal.
    fn usual_view(&self) -> Camera {
        let (scene, bounds) = (&self.stage.scene, self.stage.bounds);
        let whole = Camera::fitting(bounds, self.camera.screen);
        if !scene.figure().is_terms() || whole.zoom >= LEAST_TERM_ZOOM {
            return whole;
        }
        let near = Camera { zoom: LEAST_TERM_ZOOM, ..whole };
        let corner = bounds.inflate(16.0, 16.0).origin() + near.view().size().to_vec2() / 2.0;
        let x = corner.x.max(scene.centre(0).x - near.view().width() / 4.0);
        Camera { centre: Point::new(x.min(whole.centre.x), corner.y.min(whole.centre.y)), ..near }
    }

    pub(super) fn finish_transition(&mut self) {
        if let Some((mut transition, _)) = self.transition.take() {
            transition.advance(1.0, &mut self.stage);
        }
    }

    fn animate(&mut self, ui: &Ui) {
        let is_awaited = self.wanted.is_some()
            || self.running.as_ref().is_some_and(|job| job.succession != Succession::Tidy);
        if let Some(aim) = self.aim.take_if(|aim| matches!(aim, Aim::Fit | Aim::Usual) || !is_awaited) {
            let (scene, camera) = (&self.stage.scene, self.camera);
            let goal = match aim {
                Aim::Fit => Some(Camera::fitting(self.stage.bounds, camera.screen)),
                Aim::Usual => Some(self.usual_view()),
                Aim::At(element) => scene.figure().find(&element).map(|part| Camera {
                    centre: scene.point_on(part),
                    zoom: camera.zoom.max(1.0),
                    ..camera
                }),
            };
            self.flight = goal.map(|goal| (camera, goal, ui.input(|input| input.time)));
        }
        if let Some((from, to, began)) = self.flight {
            let share = progress(ui, began, FLIGHT_SECONDS);
            self.camera = Camera { screen: self.camera.screen, ..from.towards(&to, share) };
            self.flight.take_if(|_| share >= 1.0);
        }
        if let Some((transition, began)) = &mut self.transition {
            let share = progress(ui, *began, self.step_seconds.unwrap_or(STEP_SECONDS));
            transition.advance(share, &mut self.stage);
            self.transition.take_if(|_| share >= 1.0);
        }
        if self.flight.is_some()
            || self.transition.is_some()
            || (self.wanted.is_some() && self.running.is_none())
        {
            ui.ctx().request_repaint();
        }
    }

    fn find_marks(&self) -> Vec<(Part, Highlight)> {
        let highlights = self.highlights.iter().map(|(element, why)| (element, *why));
        let all = highlights.chain(self.selection.iter().map(|element| (element, Highlight::Selected)));
        all.filter_map(|(element, why)| Some((self.stage.scene.figure().find(element)?, why))).collect()
    }

    /// Paints the legend of P and Q, and a word on work in hand.
    fn paint_corners(&self, painter: &Painter, palette: &Palette) {
        let screen = self.camera.screen;
        let mut legend = self.stage.scene.legend(palette);
        if let Some(bounds) = legend.iter().map(Shape::bounds).reduce(|all, one| all.union(one)) {
            let backing = Form::Rect(bounds.inflate(6.0, 4.0), 5.0);
            legend.insert(0, Shape::Area(backing, Some(palette.paper.faded(0.9)), None));
            let mut corner = Camera { screen, centre: Point::ZERO, zoom: 1.15 };
            corner.pan(screen.left_bottom() + egui::vec2(12.0, -28.0) - screen.center());
            paint(painter, &corner, &legend);
        }
        let (word, ink) = match &self.running {
            Some(running) if running.succession != Succession::Follow => ("Laying out…", palette.muted),
            None if self.has_failed => ("This could not be drawn", palette.bad),
            _ => return,
        };
        let corner = screen.right_bottom() - egui::vec2(12.0, 10.0);
        painter.text(corner, Align2::RIGHT_BOTTOM, word, FontId::proportional(13.0), colour(ink));
    }
}
