//! The sample models and logic programs that are built into the binary.

/// A file of `samples/`. Its first line is a comment that sums it up.
pub(crate) struct Sample {
    pub file: &'static str,
    pub text: &'static str,
}

impl Sample {
    pub fn name(&self) -> &'static str {
        self.file.rsplit_once('.').map_or(self.file, |(name, _)| name)
    }

    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches(['/', '%', ' '])
    }
}

macro_rules! samples {
    ($($file:literal,)*) => {
        &[$(Sample { file: $file, text: include_str!(concat!("../samples/", $file)) }),*]
    };
}

/// In the order that a newcomer should meet them. No two have the same name, whatever their extensions.
pub(crate) const SAMPLES: &[Sample] = samples![
    "flag.pw",
    "flag-from-mast.pw",
    "spanning-tree.pw",
    "shortest-paths.pw",
    "sierpinski.pw",
    "arithmetic.pw",
    "outermost.pw",
    "innermost.pw",
    "interface-normal-form.pw",
    "turing-machine.pw",
    "epidemic.pw",
    "outbreak.pw",
    "binding.pw",
    "knights-tour.pw",
    "philosophers.pw",
    // Prolog
    "family.pl",
    "river-crossing.pl",
    "streams.pl",
    "omega-automata.pl",
    "train-gate.pl",
    "dining-philosophers.pl",
    "railroad-crossing.pl",
    // Answer sets
    "eligibility.lp",
    "sensors.lp",
    "yale-shooting.lp",
    "salesman.lp",
    "towers.lp",
    "six-queens.lp",
    "timed-plans.lp",
];

/// The sample with this name or file name.
pub(crate) fn find(name: &str) -> Option<&'static Sample> {
    SAMPLES.iter().find(|sample| [sample.name(), sample.file].contains(&name))
}
