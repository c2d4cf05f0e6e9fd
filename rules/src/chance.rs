//! The one source of randomness in a run.

use portwright_graphs::Value;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// A seeded generator that can record the results of `random`, and play them back.
#[derive(Clone, Debug)]
pub struct Chance {
    generator: Pcg64Mcg,
    draws: u64,
    playing: Option<std::vec::IntoIter<Value>>,
    recorded: Option<Vec<Value>>,
    odometer: Option<Odometer>,
    /// What `choice()` gives. Like a draw it is not in the graph, so it is recorded and played like one.
    choice: usize,
}

/// Counts through the sequences of integer draws.
#[derive(Clone, Debug, Default)]
struct Odometer {
    /// The value and the bound of each draw.
    dials: Vec<(u64, u64)>,
    read: usize,
}

impl Odometer {
    fn read(&mut self, bound: u64) -> u64 {
        if self.read == self.dials.len() {
            self.dials.push((0, bound));
        }
        self.read += 1;
        self.dials[self.read - 1].0
    }

    /// Moves to the next sequence, and says whether there is one.
    fn turn(&mut self) -> bool {
        self.read = 0;
        while self.dials.pop_if(|(value, bound)| *value + 1 == *bound).is_some() {}
        self.dials.last_mut().map(|(value, _)| *value += 1).is_some()
    }
}

impl Chance {
    /// The generator for a seed.
    pub fn new(seed: u64) -> Self {
        Self {
            generator: Pcg64Mcg::seed_from_u64(seed),
            draws: 0,
            playing: None,
            recorded: None,
            odometer: None,
            choice: 0,
        }
    }

    /// A source whose `random` gives these values in turn, and nothing else.
    pub fn playing(values: Vec<Value>) -> Self {
        Self { playing: Some(values.into_iter()), ..Self::new(0) }
    }

    /// Runs `action` once for each way that its integer draws can fall. Nothing else may sway it.
    pub fn every_way<E>(mut action: impl FnMut(&mut Self) -> Result<(), E>) -> Result<(), E> {
        let mut chance = Self { odometer: Some(Odometer::default()), ..Self::new(0) };
        loop {
            action(&mut chance)?;
            if !chance.odometer.as_mut().is_some_and(Odometer::turn) {
                return Ok(());
            }
        }
    }

    /// Whether this is a source of [`Chance::every_way`], for which each needless draw multiplies the work.
    pub fn takes_every_way(&self) -> bool {
        self.odometer.is_some()
    }

    /// Runs `action`, and also returns each value that `random` gave it.
    pub fn recording<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> (T, Vec<Value>) {
        self.recorded = Some(Vec::new());
        let outcome = action(self);
        (outcome, self.recorded.take().unwrap_or_default())
    }

    /// How many draws could have gone another way. While it stands still, a run is determined.
    pub fn draws(&self) -> u64 {
        self.draws
    }

    /// A uniform integer below `bound`, which must be positive.
    pub fn below(&mut self, bound: u64) -> u64 {
        if bound == 1 {
            return 0;
        }
        self.draws += 1;
        match &mut self.odometer {
            None => self.generator.random_range(0..bound),
            Some(odometer) => odometer.read(bound),
        }
    }

    /// A uniform index into a list of `len` items, which must not be empty.
    pub fn index(&mut self, len: usize) -> usize {
        self.below(len as u64) as usize
    }

    /// A uniform float from 0 up to, but not including, 1.
    pub fn unit(&mut self) -> f64 {
        self.draws += 1;
        self.generator.random()
    }

    /// The wait for an event that happens at rate 1.
    pub fn exponential(&mut self) -> f64 {
        // The system's logarithm may differ in its last bit from one machine to another.
        -libm::log(1.0 - self.unit())
    }

    /// An index drawn in proportion to its weight, or `None` if no weight is positive.
    pub fn weighted(&mut self, weights: impl Iterator<Item = f64> + Clone) -> Option<usize> {
        let positive = weights.enumerate().filter(|(_, weight)| *weight > 0.0);
        let (count, total) =
            positive.clone().fold((0, 0.0), |(count, total), (_, weight)| (count + 1, total + weight));
        let mut left = if count > 1 { self.unit() * total } else { 0.0 };
        let mut chosen = None;
        for (index, weight) in positive {
            chosen = Some(index);
            left -= weight;
            if left < 0.0 {
                break;
            }
        }
        chosen
    }

    /// Sets what `choice()` gives.
    #[inline]
    pub fn set_choice(&mut self, choice: usize) {
        self.choice = choice;
    }

    pub(crate) fn choice(&mut self) -> Option<Value> {
        self.value(|chance| Value::Int(chance.choice as i64))
    }

    pub(crate) fn is_playing(&self) -> bool {
        self.playing.is_some()
    }

    /// The result of one call of `random`; `None` if the values being played have run out.
    pub(crate) fn value(&mut self, draw: impl FnOnce(&mut Self) -> Value) -> Option<Value> {
        let value = match &mut self.playing {
            Some(values) => values.next()?,
            None => draw(self),
        };
        if let Some(values) = &mut self.recorded {
            values.push(value.clone());
        }
        Some(value)
    }
}
