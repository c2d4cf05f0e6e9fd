//! What is remembered from one start to the next.

use std::path::{Path, PathBuf};

use egui::ThemePreference;
use serde::{Deserialize, Serialize};

use crate::design::Arrangement;
use crate::widgets::PaneSizes;

const MOST_RECENT: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Appearance {
    #[default]
    System,
    Light,
    Dark,
}

impl From<Appearance> for ThemePreference {
    fn from(appearance: Appearance) -> Self {
        match appearance {
            Appearance::System => Self::System,
            Appearance::Light => Self::Light,
            Appearance::Dark => Self::Dark,
        }
    }
}

/// Unknown fields are passed over and missing ones take their defaults, so that releases can share the file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    version: u32,
    pub appearance: Appearance,
    pub arrangement: Arrangement,
    pub zoom: f32,
    /// Newest first.
    pub recent: Vec<PathBuf>,
    pub panes: PaneSizes,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: 1,
            appearance: Appearance::default(),
            arrangement: Arrangement::default(),
            zoom: 1.0,
            recent: Vec::new(),
            panes: PaneSizes::new(),
        }
    }
}

impl Settings {
    /// The settings in a text, less any that would leave the window unusable.
    pub fn parse(text: &str) -> Self {
        let mut settings: Self = ron::from_str(text).unwrap_or_default();
        settings.zoom = Some(settings.zoom).filter(|zoom| (0.2..=5.0).contains(zoom)).unwrap_or(1.0);
        settings.panes.retain(|_, size| size.is_finite());
        settings.recent.truncate(MOST_RECENT);
        settings
    }

    pub fn note_recent(&mut self, path: &Path) {
        // A path that is not Unicode could not be written down.
        if path.to_str().is_some() {
            self.recent.retain(|other| other != path);
            self.recent.insert(0, path.to_owned());
            self.recent.truncate(MOST_RECENT);
        }
    }
}
