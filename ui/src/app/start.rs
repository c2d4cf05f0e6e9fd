//! The start screen: new and open, recent files, and a gallery of the samples.

use std::sync::Arc;

use egui::{
    Align2, Button, CentralPanel, CursorIcon, FontId, Frame, Panel, Rect, Response, RichText, Role,
    ScrollArea, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2,
};
use portwright_formats::picture::{Figure, Scene};
use portwright_graphs::layout::Algorithm;
use portwright_logic::Engine;

use super::commands::Command;
use super::{App, Departure, Sample};
use crate::canvas::Thumbnail;
use crate::files::file_name;
use crate::model::Analysis;
use crate::task::Task;
use crate::theme::Palette;
use crate::widgets::{caption, list_row, primary_button, sentence};

const LEAST_CARD_WIDTH: f32 = 215.0;
const PICTURE_HEIGHT: f32 = 112.0;
const TEXT_HEIGHT: f32 = 76.0;
const GAP: f32 = 14.0;

pub struct Gallery {
    pub samples: Vec<Sample>,
    /// Those of the first samples. They are made one at a time, so that each shows as soon as it can.
    thumbnails: Vec<Option<Thumbnail>>,
    next: Option<Task<Option<Thumbnail>>>,
}

impl Sample {
    pub(super) fn title(&self) -> String {
        let stem = self.file.rsplit_once('.').map_or(self.file, |(stem, _)| stem);
        sentence(&stem.replace('-', " ")).trim_end_matches('.').to_owned()
    }

    /// The heading that it comes under.
    pub(super) fn kind(&self) -> &'static str {
        match Engine::of_path(self.file.as_ref()) {
            None => "Models",
            Some(Engine::Prolog) => "Prolog",
            Some(Engine::Casp) => "Answer sets",
        }
    }

    /// The query of an answer set program, which stands in for a picture: their start graphs are all alike.
    fn query(&self) -> Option<&'static str> {
        let is_casp = Engine::of_path(self.file.as_ref()) == Some(Engine::Casp);
        self.text.lines().rfind(|line| is_casp && line.starts_with("?-"))
    }

    fn thumbnail(&self) -> Option<Thumbnail> {
        if self.query().is_some() {
            return None;
        }
        let analysis = Analysis::new(self.file, self.text.to_owned());
        let graph = analysis.graph(analysis.document().start_graph().unwrap_or("main"))?;
        Some(Thumbnail::new(&Scene::new(Arc::new(Figure::of_state(graph)), Algorithm::Auto)))
    }
}

impl Gallery {
    pub fn new(samples: Vec<Sample>) -> Self {
        Self { samples, thumbnails: Vec::new(), next: None }
    }

    /// Gives the sample that was clicked.
    fn show(&mut self, ui: &mut Ui) -> Option<Sample> {
        self.thumbnails.extend(Task::take(&mut self.next).map(|made| made.ok().flatten()));
        if let (None, Some(&sample)) = (&self.next, self.samples.get(self.thumbnails.len())) {
            self.next = Some(Task::spawn(ui.ctx(), move || sample.thumbnail()));
        }
        let mut wanted = None;
        ui.horizontal(|ui| {
            ui.heading("Samples");
            ui.weak("Click one to watch it run.");
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                let later =
                    self.samples.chunk_by(|a, b| a.kind() == b.kind()).skip(1).map(|group| group[0].kind());
                for kind in Vec::from_iter(later).into_iter().rev() {
                    wanted = wanted.or(ui.link(format!("{kind} ↓")).clicked().then_some(kind));
                }
            });
        });
        let columns = (((ui.available_width() + GAP) / (LEAST_CARD_WIDTH + GAP)) as usize).max(1);
        let width = ((ui.available_width() + GAP) / columns as f32 - GAP).floor();
        ui.spacing_mut().item_spacing = vec2(GAP, GAP);
        let (mut chosen, mut thumbnails) = (None, self.thumbnails.iter());
        for group in self.samples.chunk_by(|a, b| a.kind() == b.kind()) {
            let heading = caption(ui, group[0].kind());
            if wanted == Some(group[0].kind()) {
                heading.scroll_to_me(Some(egui::Align::Min));
            }
            for row in group.chunks(columns) {
                ui.horizontal(|ui| {
                    for sample in row {
                        let thumbnail = thumbnails.next().and_then(Option::as_ref);
                        chosen = card(ui, width, sample, thumbnail).clicked().then_some(*sample).or(chosen);
                    }
                });
            }
        }
        chosen
    }
}

fn card(ui: &mut Ui, width: f32, sample: &Sample, thumbnail: Option<&Thumbnail>) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(width, PICTURE_HEIGHT + TEXT_HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, sample.title()));
    let (palette, painter) = (Palette::of(ui), ui.painter());
    let (picture, text) = rect.split_top_bottom_at_y(rect.top() + PICTURE_HEIGHT);
    painter.rect_filled(rect, 8.0, palette.surface);
    painter.rect_filled(text, egui::CornerRadius { sw: 8, se: 8, nw: 0, ne: 0 }, palette.panel);
    thumbnail.into_iter().for_each(|thumbnail| thumbnail.paint(ui, picture.shrink(4.0)));
    if let Some(query) = sample.query() {
        let query = painter.layout(query.to_owned(), FontId::monospace(13.0), palette.accent, width - 24.0);
        painter.galley(picture.center() - query.size() / 2.0, query, palette.accent);
    }
    let is_lit = response.hovered() || response.has_focus();
    let outline = if is_lit { Stroke::new(2.0, palette.accent) } else { Stroke::new(1.0, palette.border) };
    painter.rect_stroke(rect, 8.0, outline, StrokeKind::Inside);

    let text: Rect = text.shrink2(vec2(11.0, 7.0));
    painter.text(text.min, Align2::LEFT_TOP, sample.title(), FontId::proportional(15.0), palette.text);
    let mut summary = egui::text::LayoutJob::simple(
        sample.summary.to_owned(),
        FontId::proportional(12.0),
        palette.faint,
        text.width(),
    );
    summary.wrap.max_rows = 3;
    painter.galley(text.min + vec2(0.0, 20.0), painter.layout_job(summary), palette.faint);
    response.on_hover_cursor(CursorIcon::PointingHand)
}

impl App {
    pub(super) fn start_screen(&mut self, ui: &mut Ui) {
        let side = Frame::side_top_panel(ui.style()).inner_margin(22);
        Panel::left("welcome").resizable(false).exact_size(264.0).frame(side).show(ui, |ui| {
            ui.label(RichText::new("Portwright").size(30.0));
            ui.weak("Draw a port graph and its rules, and watch it rewrite.");
            ui.add_space(16.0);
            let size = vec2(ui.available_width(), 32.0);
            if ui.add_sized(size, primary_button(ui, "New model")).clicked() {
                self.perform(Command::New);
            }
            if ui
                .add_sized(size, Button::new("Open a file…"))
                .on_hover_text("A model, a logic program, a project or a trace")
                .clicked()
            {
                self.perform(Command::Open);
            }
            ui.add_space(18.0);
            caption(ui, "Recent files");
            if self.settings.recent.is_empty() {
                ui.weak("Files that you open or save are listed here.");
            }
            for path in self.settings.recent.clone() {
                if list_row(ui, false, file_name(&path)).on_hover_text(path.display().to_string()).clicked() {
                    self.depart(Departure::Open(path));
                }
            }
        });
        CentralPanel::default().frame(Frame::NONE.fill(Palette::of(ui).surface)).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).content_margin(22).show(ui, |ui| {
                self.gallery.show(ui).into_iter().for_each(|sample| self.depart(Departure::Sample(sample)));
            });
        });
    }
}
