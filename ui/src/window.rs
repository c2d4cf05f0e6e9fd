//! The native window around the application.

use egui::pos2;

use crate::{App, Launch};

/// Why the window could not be opened.
#[derive(Debug, thiserror::Error)]
pub enum WindowError {
    /// Neither an X11 nor a Wayland display is set.
    #[error("there is no display to open the window on")]
    NoDisplay,
    /// The display or its OpenGL driver refused.
    #[error("cannot open the window: {0}")]
    Refused(String),
}

/// Shows the application until its window is closed. It must be called on the main thread.
pub fn open_window(launch: Launch) -> Result<(), WindowError> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos"))) && !is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY") {
        return Err(WindowError::NoDisplay);
    }
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("portwright")
        .with_icon(icon())
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([800.0, 480.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let create = |creation: &eframe::CreationContext<'_>| {
        Ok(Box::new(App::new(&creation.egui_ctx, launch)) as Box<dyn eframe::App>)
    };
    eframe::run_native("Portwright", options, Box::new(create))
        .map_err(|error| WindowError::Refused(cause(&error.to_string()).to_owned()))
}

/// A message of the windowing library, without the place in its own source that it may start with.
fn cause(message: &str) -> &str {
    let after_place = message.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
    after_place.map_or(message, |(_, cause)| cause)
}

/// Two nodes and an edge, in white on a blue tile.
fn icon() -> egui::IconData {
    const SIZE: u32 = 64;
    let tile = egui::Rect::from_min_max(pos2(16.0, 16.0), pos2(48.0, 48.0));
    let (one, other) = (pos2(21.0, 43.0), pos2(43.0, 21.0));
    let pixel = |index: u32| {
        let at = pos2((index % SIZE) as f32 + 0.5, (index / SIZE) as f32 + 0.5);
        let cover = |distance: f32, radius: f32| (radius + 0.5 - distance).clamp(0.0, 1.0);
        let along = ((at - one).dot(other - one) / one.distance_sq(other)).clamp(0.0, 1.0);
        let nodes = cover(at.distance(one).min(at.distance(other)), 9.0);
        let ink = nodes.max(cover(at.distance(one.lerp(other, along)), 2.0));
        let [red, green, blue] = [26.0, 95.0, 208.0].map(|channel| egui::lerp(channel..=255.0, ink) as u8);
        [red, green, blue, (255.0 * cover(tile.distance_to_pos(at), 14.0)) as u8]
    };
    egui::IconData { rgba: (0..SIZE * SIZE).flat_map(pixel).collect(), width: SIZE, height: SIZE }
}

impl eframe::App for App {
    fn logic(&mut self, _: &egui::Context, _: &mut eframe::Frame) {
        self.advance();
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}
