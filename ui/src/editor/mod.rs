//! The source editor. It lays out only the text in view, so a frame costs the same in a file of any size.

mod highlight;
mod keys;
mod paint;
mod prolog;

use std::ops::Range;

use egui::{
    CursorIcon, EventFilter, FontId, Id, Key, Pos2, Rect, Response, Role, ScrollArea, Sense, TextEdit,
    TextStyle, Ui, Vec2, WidgetInfo, pos2, vec2,
};

pub use self::highlight::Syntax;
use self::highlight::TokenCache;
use crate::model::{Analysis, Buffer};
use crate::theme::Palette;

/// The number of cells that a tab takes.
const TAB_CELLS: usize = 4;

/// The largest text that is given whole to a screen reader, which otherwise gets the cursor's line.
const MOST_SPOKEN: usize = 1 << 16;

#[derive(Debug, Default)]
pub struct Editor {
    pub syntax: Syntax,
    /// The ends of the selection, as offsets. The cursor is the one that moves.
    anchor: usize,
    cursor: usize,
    /// The cell that moving up and down aims for.
    goal: Option<usize>,
    scroll: Option<Scroll>,
    wants_focus: bool,
    search: Option<Search>,
    /// The cells of the widest line that has been in view.
    widest: usize,
    /// Where the editor was last drawn. In a new place it starts at the cursor.
    drawn_in: Option<Id>,
    tokens: TokenCache,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scroll {
    /// As little as brings the cursor into view.
    ToCursor,
    /// To where the cursor is near the top, so that what follows it can be read.
    ToHeading,
}

#[derive(Debug, Default)]
struct Search {
    text: String,
    is_missing: bool,
    wants_focus: bool,
}

/// The grid of cells that the text is drawn on.
struct Grid {
    font: FontId,
    cell: Vec2,
    /// The corner of the first cell of the first line, which may be far out of view.
    origin: Pos2,
    /// The strip with the line numbers.
    gutter: Rect,
    view: Rect,
}

fn cells(text: &str) -> usize {
    text.chars().count() + text.matches('\t').count() * (TAB_CELLS - 1)
}

/// The cell of an offset in its line.
fn cell_of(buffer: &Buffer, offset: usize) -> usize {
    cells(&buffer.text()[buffer.line(buffer.line_of(offset)).start..offset])
}

/// The offset in a line that is at a cell, or the line's end.
fn offset_at(buffer: &Buffer, line: usize, cell: usize) -> usize {
    let (range, mut passed) = (buffer.line(line), 0);
    let found = buffer.text()[range.clone()].char_indices().find(|(_, letter)| {
        passed += if *letter == '\t' { TAB_CELLS } else { 1 };
        passed > cell
    });
    found.map_or(range.end, |(at, _)| range.start + at)
}

impl Grid {
    fn corner(&self, line: usize, cell: usize) -> Pos2 {
        self.origin + vec2(cell as f32, line as f32) * self.cell
    }

    fn caret(&self, buffer: &Buffer, offset: usize) -> Rect {
        Rect::from_min_size(
            self.corner(buffer.line_of(offset), cell_of(buffer, offset)),
            vec2(0.0, self.cell.y),
        )
    }

    fn line_at(&self, buffer: &Buffer, y: f32) -> usize {
        (((y - self.origin.y) / self.cell.y) as usize).min(buffer.line_count() - 1)
    }

    fn offset_at(&self, buffer: &Buffer, at: Pos2) -> usize {
        offset_at(buffer, self.line_at(buffer, at.y), ((at.x - self.origin.x) / self.cell.x).round() as usize)
    }
}

impl Editor {
    fn id() -> Id {
        Id::unique("source editor")
    }

    pub fn has_focus(ctx: &egui::Context) -> bool {
        ctx.memory(|memory| memory.has_focus(Self::id()))
    }

    pub fn selection(&self) -> Range<usize> {
        self.anchor.min(self.cursor)..self.anchor.max(self.cursor)
    }

    /// Selects some text and brings it into view.
    pub fn select(&mut self, range: Range<usize>) {
        (self.anchor, self.cursor, self.goal) = (range.start, range.end, None);
        self.scroll = Some(Scroll::ToCursor);
    }

    /// Shows the text from an offset on.
    pub fn turn_to(&mut self, offset: usize) {
        self.select(offset..offset);
        self.scroll = Some(Scroll::ToHeading);
    }

    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    pub fn open_search(&mut self) {
        self.search.get_or_insert_default().wants_focus = true;
    }

    /// The line and column of the cursor, from 1.
    pub fn place(&self, buffer: &Buffer) -> (usize, usize) {
        let cursor = buffer.text().floor_char_boundary(self.cursor);
        let line = buffer.line_of(cursor);
        (line + 1, buffer.text()[buffer.line(line).start..cursor].chars().count() + 1)
    }

    /// Draws the editor in all of `ui`. `analysis` must be that of the text as it is, if it is given.
    /// Returns whether the user moved the cursor.
    pub fn show(&mut self, ui: &mut Ui, buffer: &mut Buffer, analysis: Option<&Analysis>) -> bool {
        // The text may have been changed from outside.
        [self.anchor, self.cursor] =
            [self.anchor, self.cursor].map(|at| buffer.text().floor_char_boundary(at));
        let (cursor, state) = (self.cursor, buffer.state());
        if self.drawn_in.replace(ui.scope_id()) != Some(ui.scope_id()) {
            self.scroll.get_or_insert(Scroll::ToHeading);
        }
        self.search_bar(ui, buffer);
        let font = TextStyle::Monospace.resolve(ui.style());
        let cell = ui
            .fonts_mut(|fonts| vec2(fonts.glyph_width(&font, 'm'), (fonts.row_height(&font) + 3.0).round()));
        if Self::has_focus(ui.ctx()) {
            self.handle_events(ui, buffer, (ui.available_height() / cell.y) as usize);
        }
        let analysis = analysis.filter(|_| state == buffer.state());
        let margin = (buffer.line_count().ilog10().max(2) + 4) as f32 * cell.x;
        ui.painter().rect_filled(ui.available_rect_before_wrap(), 0.0, Palette::of(ui).surface);
        ScrollArea::both().id_salt("source").auto_shrink(false).animated(false).show_viewport(
            ui,
            |ui, viewport| {
                let corner = ui.max_rect().min;
                let view = viewport.translate(corner.to_vec2());
                let gutter = view.with_max_x(view.left() + margin - cell.x / 2.0);
                let grid = Grid { font, cell, origin: corner + vec2(margin, 4.0), gutter, view };
                let response = ui.interact(view, Self::id(), Sense::click_and_drag());
                self.handle_pointer(ui, &response, &grid, buffer);
                self.keep_focus(ui, &response, &grid, buffer);
                self.paint(ui, &response, &grid, buffer, analysis);
                self.widest = self.widest.max(cell_of(buffer, self.cursor));
                ui.set_min_size(
                    vec2(margin, 8.0) + vec2((self.widest + 2) as f32, buffer.line_count() as f32) * cell,
                );
                self.scroll_to_cursor(ui, &grid, buffer);
            },
        );
        self.cursor != cursor
    }

    fn scroll_to_cursor(&mut self, ui: &Ui, grid: &Grid, buffer: &Buffer) {
        let Some(scroll) = self.scroll.take() else { return };
        let mut wanted = grid.caret(buffer, self.cursor).expand2(grid.cell);
        wanted.min.x -= grid.gutter.width();
        if scroll == Scroll::ToHeading {
            wanted.set_height((grid.view.height() - grid.cell.y).max(0.0));
        }
        ui.scroll_to_rect_animation(wanted, None, egui::style::ScrollAnimation::none());
    }

    fn handle_pointer(&mut self, ui: &Ui, response: &Response, grid: &Grid, buffer: &Buffer) {
        if response.hovered() {
            ui.ctx().set_cursor_icon(CursorIcon::Text);
        }
        let Some(pointer) = response.interact_pointer_pos() else { return };
        let offset = grid.offset_at(buffer, pointer);
        let (is_press, extends) = ui.input(|input| (input.pointer.primary_pressed(), input.modifiers.shift));
        if response.triple_clicked() {
            self.select(buffer.line(buffer.line_of(offset)));
        } else if response.double_clicked() {
            self.select(keys::word_around(buffer.text(), offset));
        } else if is_press || response.dragged_by(egui::PointerButton::Primary) {
            self.select(if is_press && !extends { offset } else { self.anchor }..offset);
        }
        self.wants_focus = true;
    }

    fn keep_focus(&mut self, ui: &Ui, response: &Response, grid: &Grid, buffer: &Buffer) {
        let line = || &buffer.text()[buffer.line(buffer.line_of(self.cursor))];
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(
                if buffer.text().len() > MOST_SPOKEN { line() } else { buffer.text() }.to_owned(),
            ),
            ..WidgetInfo::labeled(Role::MultilineTextInput, true, "Source text")
        });
        if std::mem::take(&mut self.wants_focus) && !response.has_focus() {
            response.request_focus();
        }
        if response.has_focus() {
            let filter = EventFilter {
                tab: true,
                horizontal_arrows: true,
                vertical_arrows: true,
                ..Default::default()
            };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
            let ime = egui::output::IMEOutput {
                purpose: egui::IMEPurpose::Normal,
                rect: grid.view,
                cursor_rect: grid.caret(buffer, self.cursor),
                should_interrupt_composition: false,
            };
            ui.output_mut(|output| output.ime = Some(ime));
        }
    }

    fn search_bar(&mut self, ui: &mut Ui, buffer: &Buffer) {
        let Some(mut search) = self.search.take() else { return };
        let (mut from, mut closes) = (None, false);
        egui::Frame::NONE.inner_margin(4).show(ui, |ui| {
            ui.horizontal(|ui| {
                let field =
                    ui.add(TextEdit::singleline(&mut search.text).hint_text("Find").desired_width(220.0));
                let field = field.accessible_name("Find in the text");
                let pressed = |key| field.lost_focus() && ui.input(|input| input.key_pressed(key));
                let (entered, escaped) = (pressed(Key::Enter), pressed(Key::Escape));
                if std::mem::take(&mut search.wants_focus) || entered {
                    field.request_focus();
                }
                if ui.button("Next").on_hover_text("Find the next one (Enter)").clicked() || entered {
                    from = Some(self.selection().end);
                }
                from = from.or(field.changed().then(|| self.selection().start));
                closes = ui.button("Done").clicked() || escaped;
                if search.is_missing {
                    ui.colored_label(Palette::of(ui).bad, "Not found");
                }
            });
        });
        if let Some(from) = from {
            let text = buffer.text();
            let found =
                text[from..].find(&search.text).map(|at| from + at).or_else(|| text.find(&search.text));
            search.is_missing = found.is_none();
            found.into_iter().for_each(|at| self.select(at..at + search.text.len()));
        }
        self.wants_focus |= closes;
        self.search = (!closes).then_some(search);
    }
}

/// A zigzag under a stretch of a line.
fn squiggle(rect: Rect) -> Vec<Pos2> {
    let steps = 0..=(rect.width() / 2.0) as usize;
    steps
        .map(|step| pos2(rect.left() + 2.0 * step as f32, rect.bottom() - 1.0 - 2.0 * (step % 2) as f32))
        .collect()
}
