//! Colours, and what each is used for on light and on dark paper.

use color::Srgb;

use super::Role;

/// A colour in sRGB, with an opacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Colour {
    /// Red, green and blue.
    pub rgb: [u8; 3],
    /// 255 is opaque.
    pub alpha: u8,
}

const fn hex(rgb: u32) -> Colour {
    Colour { rgb: [(rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8], alpha: 255 }
}

/// The fill of a term or goal.
pub(super) fn role_colour(role: Role) -> Option<Colour> {
    Some(hex(match role {
        Role::Goal => 0xffdc9b,
        Role::Answer => 0xb9e8c6,
        Role::Name | Role::Variable => 0xe6d3fb,
        Role::Compound => 0xc5defb,
        Role::Constant => 0xe6e9ed,
        Role::Elision => return None,
    }))
}

impl Colour {
    /// The colour that a text names in any of the notations of CSS, made opaque. `transparent` is none.
    pub fn parse(text: &str) -> Option<Self> {
        let colour = color::parse_color(text).ok()?.to_alpha_color::<Srgb>().to_rgba8();
        (colour.a > 0).then_some(Self { rgb: [colour.r, colour.g, colour.b], alpha: 255 })
    }

    /// The colour that lies `share` of the way to another.
    pub fn mix(self, other: Self, share: f64) -> Self {
        let between =
            |from: u8, to: u8| (f64::from(from) * (1.0 - share) + f64::from(to) * share).round() as u8;
        Self { rgb: [0, 1, 2].map(|at| between(self.rgb[at], other.rgb[at])), alpha: self.alpha }
    }

    /// The same colour with its opacity multiplied.
    pub fn faded(self, opacity: f64) -> Self {
        Self { alpha: (f64::from(self.alpha) * opacity).round() as u8, ..self }
    }

    /// The contrast ratio of WCAG 2, from 1 to 21.
    pub fn contrast(self, other: Self) -> f64 {
        let (a, b) = (self.luminance() + 0.05, other.luminance() + 0.05);
        a.max(b) / a.min(b)
    }

    /// White if that is legible on this colour by WCAG 2, and otherwise black, which then is.
    pub fn ink(self) -> Self {
        let (black, white) = (hex(0), hex(0xffffff));
        if self.contrast(white) >= 4.5 { white } else { black }
    }

    fn luminance(self) -> f64 {
        let [red, green, blue] = self.rgb.map(|channel| match f64::from(channel) / 255.0 {
            low if low <= 0.04045 => low / 12.92,
            high => ((high + 0.055) / 1.055).powf(2.4),
        });
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }
}

/// Light or dark paper.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Theme {
    /// Dark ink on white.
    #[default]
    Light,
    /// Light ink on near black.
    Dark,
}

/// The colours of a theme. The signal colours follow Okabe and Ito's colour-blind-safe set.
#[derive(Debug, PartialEq, Eq)]
pub struct Palette {
    /// The background.
    pub paper: Colour,
    /// A region set off from the background.
    pub panel: Colour,
    /// The border of a panel.
    pub border: Colour,
    /// Text.
    pub ink: Colour,
    /// Text of less weight.
    pub muted: Colour,
    /// Edges.
    pub edge: Colour,
    /// The position P, and what is selected.
    pub accent: Colour,
    /// Successes, and what was added.
    pub good: Colour,
    /// The ban Q, failures and obstacles.
    pub bad: Colour,
    /// Matches and changes.
    pub notice: Colour,
    /// The links of a rule's arrow node.
    pub link: Colour,
}

const LIGHT: Palette = Palette {
    paper: hex(0xffffff),
    panel: hex(0xf6f7f9),
    border: hex(0xd3d8df),
    ink: hex(0x1c2128),
    muted: hex(0x59636e),
    edge: hex(0x4b5563),
    accent: hex(0x0072b2),
    good: hex(0x008561),
    bad: hex(0xc94f00),
    notice: hex(0xe69f00),
    link: hex(0xb0558a),
};

const DARK: Palette = Palette {
    paper: hex(0x16191e),
    panel: hex(0x1f242b),
    border: hex(0x3b434e),
    ink: hex(0xe8ebef),
    muted: hex(0xa2abb6),
    edge: hex(0xa9b2be),
    accent: hex(0x56b4e9),
    good: hex(0x35c79b),
    bad: hex(0xff8547),
    notice: hex(0xf0c842),
    link: hex(0xdd93bd),
};

/// Paul Tol's light scheme, which people with any common colour blindness can tell apart.
const TYPE_COLOURS: [u32; 9] =
    [0x99ddff, 0xeedd88, 0xffaabb, 0x44bb99, 0xee8866, 0x77aadd, 0xbbcc33, 0xdddddd, 0xaaaa00];

/// The fill of a node that has no `color`, by the number of its type.
pub(super) fn type_colour(index: usize) -> Colour {
    hex(TYPE_COLOURS[index % TYPE_COLOURS.len()])
}

impl Theme {
    /// Its colours.
    pub fn palette(self) -> &'static Palette {
        match self {
            Self::Light => &LIGHT,
            Self::Dark => &DARK,
        }
    }
}

impl Palette {
    /// A user's colour for a line, moved towards the ink if it would be lost on the paper.
    pub(super) fn visible(&self, colour: Colour) -> Colour {
        let mut steps = (0..10).map(|step| colour.mix(self.ink, f64::from(step) / 10.0));
        steps.find(|colour| colour.contrast(self.paper) >= 2.2).unwrap_or(self.ink)
    }
}
