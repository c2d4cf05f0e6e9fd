//! Statistics over runs.
//!
//! Observables are counts, so each point keeps how often each value occurred. That gives exact
//! quantiles in memory that grows with the spread of the values, not with the number of runs.

use std::collections::BTreeMap;

use super::{Axis, Fate, Run};

/// How many seeds a [`Tally`] names.
const SEEDS_NAMED: usize = 10;

/// How many runs had each value.
#[derive(Clone, Debug, Default, PartialEq)]
struct Histogram(BTreeMap<u64, u64>);

/// The runs that had one fate.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// How many there were.
    pub runs: u64,
    /// The lowest few of their seeds, in order.
    pub seeds: Vec<u64>,
}

/// One observable at one point, over the runs that have a value there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Statistics {
    /// The number of those runs.
    pub n: u64,
    /// The mean.
    pub mean: f64,
    /// The sample standard deviation, if there are two runs or more.
    pub sd: Option<f64>,
    /// The quantiles at each of [`Statistics::LEVELS`], interpolated between the sorted values.
    pub quantiles: [f64; 7],
}

impl Statistics {
    /// The levels of the quantiles, in per cent.
    pub const LEVELS: [u8; 7] = [0, 5, 25, 50, 75, 95, 100];
}

/// The runs of an ensemble, gathered point by point.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    axis: Axis,
    names: Vec<String>,
    points: Vec<f64>,
    /// By point, and then by observable.
    histograms: Vec<Vec<Histogram>>,
    /// The last values of the runs that finished, which hold at points that longer runs add.
    results: Vec<Histogram>,
    fates: BTreeMap<Fate, Tally>,
}

impl Summary {
    /// A summary of no runs, for observables with these names.
    pub fn new(axis: Axis, names: Vec<String>) -> Self {
        let results = vec![Histogram::default(); names.len()];
        Self { axis, names, points: Vec::new(), histograms: Vec::new(), results, fates: BTreeMap::new() }
    }

    /// Adds a run that has the same observables and grid as the others.
    pub fn add(&mut self, run: &Run) {
        for sample in run.samples.iter().skip(self.points.len()) {
            self.points.push(sample.at);
            self.histograms.push(self.results.clone());
        }
        let last = run.samples.last().filter(|_| run.fate == Fate::Finished);
        for (index, histograms) in self.histograms.iter_mut().chain([&mut self.results]).enumerate() {
            let Some(sample) = run.samples.get(index).or(last) else { break };
            for (histogram, value) in histograms.iter_mut().zip(sample.values.as_deref().unwrap_or_default())
            {
                *histogram.0.entry(*value).or_default() += 1;
            }
        }
        let tally = self.fates.entry(run.fate).or_default();
        tally.runs += 1;
        tally.seeds.insert(tally.seeds.partition_point(|seed| *seed < run.seed), run.seed);
        tally.seeds.truncate(SEEDS_NAMED);
    }

    /// What the points are points of.
    pub fn axis(&self) -> Axis {
        self.axis
    }

    /// The names of the observables.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The points, in order. Infinity stands for the end of each run.
    pub fn points(&self) -> &[f64] {
        &self.points
    }

    /// The number of runs.
    pub fn runs(&self) -> u64 {
        self.fates.values().map(|tally| tally.runs).sum()
    }

    /// The fates that occurred, from best to worst.
    pub fn fates(&self) -> &BTreeMap<Fate, Tally> {
        &self.fates
    }

    /// The statistics of an observable at a point, both by index, if any run has a value there.
    pub fn statistics(&self, point: usize, observable: usize) -> Option<Statistics> {
        self.histograms.get(point)?.get(observable)?.statistics()
    }
}

impl Histogram {
    fn statistics(&self) -> Option<Statistics> {
        let n: u64 = self.0.values().sum();
        let last = n.checked_sub(1)?;
        let sum = |term: &dyn Fn(f64) -> f64| -> f64 {
            self.0.iter().map(|(value, runs)| term(*value as f64) * *runs as f64).sum()
        };
        let mean = sum(&|value| value) / n as f64;
        let sd = (last > 0).then(|| (sum(&|value| (value - mean) * (value - mean)) / last as f64).sqrt());
        let quantiles = Statistics::LEVELS.map(|level| {
            let hundredths = last * u64::from(level);
            let [below, above] = [hundredths / 100, hundredths.div_ceil(100)].map(|rank| self.nth(rank));
            let share = (hundredths % 100) as f64;
            (below * (100.0 - share) + above * share) / 100.0
        });
        Some(Statistics { n, mean, sd, quantiles })
    }

    /// The value that has `rank` others before it.
    fn nth(&self, rank: u64) -> f64 {
        let mut seen = 0;
        let found = self.0.iter().find(|(_, runs)| {
            seen += **runs;
            seen > rank
        });
        found.map_or(f64::NAN, |(value, _)| *value as f64)
    }
}
