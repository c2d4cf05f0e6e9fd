//! Colours, type and spacing, for the light and the dark theme.

use egui::{Color32, CornerRadius, FontFamily, FontId, Stroke, Style, TextStyle, Theme, vec2};

/// The colours that have a meaning. Each is legible as text on `surface` and `panel`, those two and
/// `raised`, `border` and `tint` apart.
#[derive(Clone, Copy, Debug)]
pub struct Palette {
    /// Behind drawings and text.
    pub surface: Color32,
    /// Behind lists, bars and inspectors.
    pub panel: Color32,
    /// Buttons.
    pub raised: Color32,
    /// Lines between things.
    pub border: Color32,
    /// Behind what is selected.
    pub tint: Color32,
    /// Ordinary text.
    pub text: Color32,
    /// Captions and comments.
    pub faint: Color32,
    /// What is selected or is the main action.
    pub accent: Color32,
    /// Successes.
    pub good: Color32,
    /// Warnings and limits.
    pub warning: Color32,
    /// Errors and failures.
    pub bad: Color32,
    /// The language's keywords.
    pub keyword: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

const LIGHT: Palette = Palette {
    surface: rgb(0xffffff),
    panel: rgb(0xf4f5f7),
    raised: rgb(0xe5e8ed),
    border: rgb(0xd3d8df),
    tint: rgb(0xd5e4fc),
    text: rgb(0x161b22),
    faint: rgb(0x5a6472),
    accent: rgb(0x1a5fd0),
    good: rgb(0x16773a),
    warning: rgb(0x9a5b00),
    bad: rgb(0xc4262e),
    keyword: rgb(0x8037c9),
};

const DARK: Palette = Palette {
    surface: rgb(0x16191e),
    panel: rgb(0x1f232a),
    raised: rgb(0x30363f),
    border: rgb(0x383f4a),
    tint: rgb(0x25406a),
    text: rgb(0xe3e7ed),
    faint: rgb(0x97a1af),
    accent: rgb(0x7db2ff),
    good: rgb(0x6fce8a),
    warning: rgb(0xe8b45a),
    bad: rgb(0xff8484),
    keyword: rgb(0xcfa3ff),
};

impl Palette {
    /// The palette of the theme that `ui` is drawn in.
    pub fn of(ui: &egui::Ui) -> &'static Self {
        if ui.visuals().dark_mode { &DARK } else { &LIGHT }
    }
}

/// Sets up the fonts and both themes.
pub fn install(ctx: &egui::Context) {
    // The monospace font has the arrows and the mathematical signs.
    let mut fonts = egui::FontDefinitions::default();
    let fallback = fonts.families.get(&FontFamily::Monospace).and_then(|names| names.first()).cloned();
    fonts.families.entry(FontFamily::Proportional).or_default().extend(fallback);
    ctx.set_fonts(fonts);
    ctx.style_mut_of(Theme::Light, |style| restyle(style, &LIGHT));
    ctx.style_mut_of(Theme::Dark, |style| restyle(style, &DARK));
}

fn restyle(style: &mut Style, palette: &Palette) {
    style.text_styles.extend([
        (TextStyle::Small, FontId::proportional(11.5)),
        (TextStyle::Body, FontId::proportional(14.0)),
        (TextStyle::Button, FontId::proportional(14.0)),
        (TextStyle::Heading, FontId::proportional(18.0)),
        (TextStyle::Monospace, FontId::monospace(13.0)),
    ]);
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.button_padding = vec2(8.0, 3.0);
    style.spacing.interact_size.y = 22.0;
    style.spacing.tooltip_width = 380.0;
    style.interaction.selectable_labels = false;

    let visuals = &mut style.visuals;
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.panel;
    visuals.window_stroke = Stroke::new(1.0, palette.border);
    visuals.extreme_bg_color = palette.surface;
    visuals.code_bg_color = palette.raised;
    visuals.weak_text_color = Some(palette.faint);
    visuals.hyperlink_color = palette.accent;
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = palette.bad;
    visuals.selection.bg_fill = palette.tint;
    visuals.selection.stroke = Stroke::new(1.0, palette.accent);
    // A blinking cursor would keep an idle window repainting.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke = Stroke::new(1.5, palette.accent);

    let hovered = palette.raised.lerp_to_gamma(palette.accent, 0.15);
    let widgets = &mut visuals.widgets;
    for (widget, fill, outline) in [
        (&mut widgets.noninteractive, palette.panel, palette.border),
        (&mut widgets.inactive, palette.raised, palette.border),
        (&mut widgets.hovered, hovered, palette.faint),
        (&mut widgets.active, palette.tint, palette.accent),
        (&mut widgets.open, hovered, palette.border),
    ] {
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
        widget.bg_stroke = Stroke::new(1.0, outline);
        widget.fg_stroke.color = palette.text;
        widget.corner_radius = CornerRadius::same(5);
        widget.expansion = 0.0;
    }
}
