//! The beat to which a run or a branch is played.

use std::ops::RangeInclusive;

#[derive(Debug)]
pub struct Pace {
    /// Steps a second.
    pub speed: f64,
    /// `None` if the next frame is to count as one.
    last_beat: Option<f64>,
}

impl Default for Pace {
    fn default() -> Self {
        Self { speed: 3.0, last_beat: None }
    }
}

impl Pace {
    pub const SPEEDS: RangeInclusive<f64> = 0.5..=60.0;

    /// Whether it is time for a step. If not, a frame is booked for when it is.
    pub fn is_due(&mut self, ctx: &egui::Context) -> bool {
        let now = ctx.input(|input| input.time);
        let wait = *self.last_beat.get_or_insert(now) + 1.0 / self.speed - now;
        if wait > 0.0 {
            ctx.request_repaint_after_secs(wait as f32);
        }
        wait <= 0.0
    }

    /// Notes that a step was made now.
    pub fn beat(&mut self, ctx: &egui::Context) {
        self.last_beat = Some(ctx.input(|input| input.time));
        ctx.request_repaint();
    }

    /// Leaves the state on view there for a whole beat.
    pub fn hold(&mut self) {
        self.last_beat = None;
    }

    /// How long a step may take to animate, and still come to rest before the next.
    pub fn animation_seconds(&self) -> f64 {
        (0.7 / self.speed).min(0.4)
    }
}
