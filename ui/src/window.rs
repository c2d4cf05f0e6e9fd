//! The native window around the application.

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
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([800.0, 480.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let create = |creation: &eframe::CreationContext<'_>| {
        Ok(Box::new(App::new(&creation.egui_ctx, launch)) as Box<dyn eframe::App>)
    };
    eframe::run_native("Portwright", options, Box::new(create))
        .map_err(|error| WindowError::Refused(error.to_string()))
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}
