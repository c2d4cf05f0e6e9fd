//! The fields that the inspector is made of.

use egui::{Align, Color32, Key, Label, Layout, RichText, TextEdit, TextStyle, Ui, vec2};
use portwright_formats::picture::Colour;
use portwright_graphs::Value;
use portwright_rules::Spanned;
use portwright_rules::syntax::{Expr, ExprKind};

use crate::edit::read_expr;
use crate::widgets::{caption, sign_button};

const LABEL_WIDTH: f32 = 68.0;
const COLOURS: [&str; 12] = [
    "white",
    "silver",
    "slategray",
    "tan",
    "gold",
    "orange",
    "tomato",
    "crimson",
    "orchid",
    "royalblue",
    "skyblue",
    "palegreen",
];
const SHAPES: [&str; 7] = ["box", "circle", "triangle", "diamond", "pentagon", "hexagon", "octagon"];

pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(10.0);
    caption(ui, title);
}

/// A row with a label on its left. Its contents are laid out from the right.
pub fn row<T>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let shown = ui.horizontal(|ui| {
        if !label.is_empty() {
            let size = vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
            ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
                ui.set_min_size(size);
                ui.add(Label::new(label).truncate());
            });
        }
        ui.with_layout(Layout::right_to_left(Align::Center), contents).inner
    });
    shown.inner
}

/// A field that shows `current`, and gives other text once that is entered or the field is left.
pub fn field(ui: &mut Ui, name: &str, current: &str, hint: &str) -> Option<String> {
    let id = ui.make_persistent_id(name);
    let mut text = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_else(|| current.to_owned());
    let edit = TextEdit::singleline(&mut text).id(id).font(TextStyle::Monospace).hint_text(hint.to_owned());
    let response = ui.add(edit.desired_width(ui.available_width())).accessible_name(name);
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text));
        return None;
    }
    let is_entered = response.lost_focus() && !ui.input(|input| input.key_pressed(Key::Escape));
    Some(text.trim().to_owned()).filter(|text| is_entered && text != current && !text.is_empty())
}

/// One attribute of an element.
pub struct Row {
    pub key: String,
    pub value: String,
    /// Whether the value is only the default of the element's type.
    pub is_default: bool,
}

/// A table of attributes. It gives a key, with what was typed for it or `None` to remove it.
pub fn attributes(ui: &mut Ui, rows: &[Row], has_look: bool) -> Option<(String, Option<String>)> {
    let mut change = None;
    for Row { key, value, is_default } in rows {
        row(ui, key, |ui| {
            let remove = ui.add_enabled_ui(!is_default, |ui| sign_button(ui, "×", &format!("Remove {key}")));
            if remove.inner.on_disabled_hover_text("This is the default of the node's type").clicked() {
                change = Some((key.clone(), None));
            }
            let (current, hint) = if *is_default { ("", value.as_str()) } else { (value.as_str(), "") };
            if let Some(typed) = field(ui, &format!("Value of {key}"), current, hint) {
                change = Some((key.clone(), Some(typed)));
            }
        });
    }
    let added = new_attribute(ui).or(has_look.then(|| look_menus(ui)).flatten());
    change.or(added.map(|(key, value)| (key, Some(value))))
}

fn new_attribute(ui: &mut Ui) -> Option<(String, String)> {
    let id = ui.make_persistent_id("new attribute");
    let (mut key, mut value): (String, String) = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_default();
    let is_entered = ui.horizontal(|ui| {
        let key_field =
            TextEdit::singleline(&mut key).id(id.with("key")).hint_text("name").desired_width(LABEL_WIDTH);
        ui.add(key_field).accessible_name("New attribute");
        row(ui, "", |ui| {
            let add = sign_button(ui, "+", "Add the attribute");
            let edit = TextEdit::singleline(&mut value).id(id.with("value")).hint_text("value");
            let field = ui.add(edit.desired_width(ui.available_width())).accessible_name("New value");
            add.clicked() || field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
        })
    });
    if is_entered.inner && !key.trim().is_empty() && !value.trim().is_empty() {
        return Some((key.trim().to_owned(), value.trim().to_owned()));
    }
    if !key.is_empty() || !value.is_empty() {
        ui.data_mut(|data| data.insert_temp(id, (key, value)));
    }
    None
}

fn look_menus(ui: &mut Ui) -> Option<(String, String)> {
    let mut chosen = None;
    ui.horizontal(|ui| {
        ui.menu_button("Colour", |ui| {
            for name in COLOURS {
                let [red, green, blue] = Colour::parse(name).map_or([0; 3], |colour| colour.rgb);
                let swatch = RichText::new("■").color(Color32::from_rgb(red, green, blue));
                chosen = ui.button((swatch, name)).clicked().then_some(("color", name)).or(chosen);
            }
        });
        ui.menu_button("Shape", |ui| {
            for name in SHAPES {
                chosen = ui.button(name).clicked().then_some(("shape", name)).or(chosen);
            }
        });
    });
    chosen.map(|(key, value)| (key.to_owned(), Value::text(value).to_string()))
}

/// The value that was typed where only a constant can stand. What is not one is taken as text.
pub fn literal(typed: &str) -> Value {
    match read_expr(typed).map(|expr| expr.value) {
        Ok(ExprKind::Literal(value)) => value,
        _ => Value::text(typed),
    }
}

pub fn literal_expr(typed: &str) -> Expr {
    Spanned::unplaced(ExprKind::Literal(literal(typed)))
}
