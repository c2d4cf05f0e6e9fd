//! When runs are sampled.

use crate::{OpId, Program};

/// The most values, over all points and observables, that one run may record.
pub(super) const MOST_VALUES: usize = 1_000_000;

/// Into how many intervals a grid is cut if only its end is given.
const DEFAULT_INTERVALS: f64 = 100.0;

/// What measures the progress of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// The clock that timed events move.
    Time,
    /// The number of rewrites, less those undone.
    Step,
}

impl Axis {
    /// Time for a strategy that has timed events, and steps for any other.
    pub fn of(program: &Program, strategy: OpId) -> Self {
        if program.is_timed(strategy) { Self::Time } else { Self::Step }
    }

    /// What tables and plots call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Time => "time",
            Self::Step => "step",
        }
    }
}

/// Why there is no such grid.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum GridError {
    /// The end or the interval is not above 0.
    #[error("the end and the interval of sampling must be numbers above 0")]
    NotPositive,
    /// The end or the interval is a fraction of a step.
    #[error(
        "the strategy has no `one` of rules with rates, so it is sampled by step, and {0} is no whole number"
    )]
    Fractional(f64),
    /// There are too many points for so many observables.
    #[error("a run may record at most {MOST_VALUES} values; sample less often, or observe less")]
    TooFine,
}

/// The points at which runs are sampled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    axis: Axis,
    until: Option<f64>,
    every: Option<f64>,
}

impl Grid {
    /// Points `every` so often from 0, for this many observables. The last is `until`; without that,
    /// they go on as long as the run does. With neither, the one point is infinity: the end of the run.
    pub fn new(
        axis: Axis,
        until: Option<f64>,
        every: Option<f64>,
        observables: usize,
    ) -> Result<Self, GridError> {
        for given in until.into_iter().chain(every) {
            if !(given.is_normal() && given > 0.0) {
                return Err(GridError::NotPositive);
            } else if axis == Axis::Step && given.fract() != 0.0 {
                return Err(GridError::Fractional(given));
            }
        }
        let every = every.or(until.map(|until| match axis {
            Axis::Time => until / DEFAULT_INTERVALS,
            Axis::Step => (until / DEFAULT_INTERVALS).ceil(),
        }));
        let grid = Self { axis, until, every };
        match grid.point(MOST_VALUES / observables.max(1)) {
            Some(_) if until.is_some() => Err(GridError::TooFine),
            _ => Ok(grid),
        }
    }

    /// What the points are points of.
    pub fn axis(&self) -> Axis {
        self.axis
    }

    /// Whether there is a last point.
    pub(super) fn is_closed(&self) -> bool {
        self.until.is_some()
    }

    pub(super) fn point(&self, index: usize) -> Option<f64> {
        let Some(every) = self.every else { return (index == 0).then_some(f64::INFINITY) };
        // Three times 0.1 is to be 0.3.
        let multiple = |index: usize| rounded(index as f64 * every, f64::DIGITS as usize);
        let until = self.until.map_or(f64::INFINITY, |until| rounded(until, f64::DIGITS as usize));
        (index == 0 || multiple(index - 1) < until).then(|| multiple(index).min(until))
    }
}

/// A number rounded to this many significant decimal digits.
pub fn rounded(number: f64, digits: usize) -> f64 {
    format!("{number:.*e}", digits.saturating_sub(1)).parse().unwrap_or(number)
}
