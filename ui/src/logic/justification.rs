//! Why an answer holds, as a tree that folds.

use std::sync::Arc;

use egui::{Button, RichText, Role, ScrollArea, Sense, Shape, Stroke, Ui, WidgetInfo, vec2};
use portwright_logic::casp::{Justification, Line, Reason};

use crate::theme::Palette;
use crate::widgets::caption;

const ROW: f32 = 22.0;
const INDENT: f32 = 13.0;
/// Lines deeper than this are indented no further.
const MOST_INDENTS: usize = 60;
/// A tree starts with as many levels open as keep it to this many rows.
const FIRST_ROWS: usize = 40;
/// With more rows than this, each gets one line, and only those in view are laid out.
const MOST_WRAPPED: usize = 200;

#[derive(Debug, Default)]
pub struct JustificationPane {
    tree: Arc<Justification>,
    /// By line.
    is_open: Vec<bool>,
    /// The lines that no folded one hides.
    rows: Vec<usize>,
    chosen: Option<usize>,
}

impl JustificationPane {
    fn open_to(&mut self, depth: usize) {
        self.is_open = self.tree.lines.iter().map(|line| line.depth < depth).collect();
        self.list_rows();
    }

    fn list_rows(&mut self) {
        let mut pending: Vec<_> = self.tree.roots().collect();
        pending.reverse();
        self.rows.clear();
        while let Some(line) = pending.pop() {
            self.rows.push(line);
            pending.extend(self.tree.lines[line].children.iter().rev().filter(|_| self.is_open[line]));
        }
    }

    /// Gives the line that was clicked.
    pub fn show(&mut self, ui: &mut Ui, answer: usize, tree: &Arc<Justification>) -> Option<usize> {
        if !Arc::ptr_eq(&self.tree, tree) {
            (self.tree, self.chosen) = (Arc::clone(tree), None);
            let mut depths: Vec<_> = tree.lines.iter().map(|line| line.depth).collect();
            depths.sort_unstable();
            self.open_to(depths.get(FIRST_ROWS).map_or(usize::MAX, |depth| depth.saturating_sub(1).max(1)));
        }
        ui.add_space(6.0);
        let title = |ui: &mut Ui| caption(ui, &format!("Why answer {} holds", answer + 1));
        egui::Sides::new().show(ui, title, |ui| {
            for (label, depth) in [("Fold all", 0), ("Unfold all", usize::MAX)] {
                if ui.button(RichText::new(label).small()).clicked() {
                    self.open_to(depth);
                }
            }
        });
        let (mut clicked, mut toggled) = (None, None);
        ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
        let deepest =
            self.rows.iter().take(MOST_WRAPPED + 1).map(|row| tree.lines[*row].depth).max().unwrap_or(0);
        let wraps = self.rows.len() <= MOST_WRAPPED && INDENT * deepest as f32 <= ui.available_width() / 2.0;
        let mut rows = |ui: &mut Ui, rows: std::ops::Range<usize>| {
            for &index in &self.rows[rows] {
                let line = &tree.lines[index];
                ui.horizontal_top(|ui| {
                    ui.add_space(INDENT * line.depth.min(MOST_INDENTS) as f32);
                    toggled = toggled.or(fold_sign(ui, line, self.is_open[index]).then_some(index));
                    clicked =
                        clicked.or(sentence(ui, line, self.chosen == Some(index), wraps).then_some(index));
                });
            }
        };
        let area = ScrollArea::new([!wraps, true]).id_salt("justification").auto_shrink(false);
        if wraps {
            area.show(ui, |ui| rows(ui, 0..self.rows.len()));
        } else {
            area.show_rows(ui, ROW, self.rows.len(), rows);
        }
        if let Some(line) = toggled {
            self.is_open[line] ^= true;
            self.list_rows();
        }
        self.chosen = clicked.or(self.chosen);
        clicked
    }
}

/// Whether it was clicked.
fn fold_sign(ui: &mut Ui, line: &Line, is_open: bool) -> bool {
    if line.children.is_empty() {
        ui.add_space(INDENT);
        return false;
    }
    let (rect, response) = ui.allocate_exact_size(vec2(INDENT, ROW), Sense::click());
    let verb = if is_open { "Fold" } else { "Unfold" };
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("{verb} {}", line.literal)));
    let (ahead, palette) = (if is_open { vec2(0.0, 3.5) } else { vec2(3.5, 0.0) }, Palette::of(ui));
    let corners =
        [ahead, -ahead - ahead.rot90() * 1.2, -ahead + ahead.rot90() * 1.2].map(|way| rect.center() + way);
    let ink = if response.hovered() || response.has_focus() { palette.accent } else { palette.faint };
    ui.painter().add(Shape::convex_polygon(corners.to_vec(), ink, Stroke::NONE));
    response.clicked()
}

fn sentence(ui: &mut Ui, line: &Line, is_chosen: bool, wraps: bool) -> bool {
    let palette = Palette::of(ui);
    let colour = match line.reason {
        Reason::Assumed | Reason::Abduced => palette.warning,
        Reason::Check | Reason::Shown | Reason::Test => palette.faint,
        _ => palette.text,
    };
    ui.spacing_mut().button_padding.x = 4.0;
    let width = if wraps { ui.available_width() - 16.0 } else { f32::INFINITY };
    let text = ui.painter().layout(line.to_string(), egui::FontId::proportional(13.0), colour, width);
    let button = Button::selectable(is_chosen, (text, egui::Atom::grow()))
        .min_size(vec2(ui.available_width().max(0.0), ROW));
    let hint = format!("{}\nClick to go to the step that proved it.", line.literal);
    ui.add(button.wrap_mode(egui::TextWrapMode::Extend)).on_hover_text(hint).clicked()
}
