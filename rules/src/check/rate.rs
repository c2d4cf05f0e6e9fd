//! Checking a rule's rate.

use std::ops::RangeInclusive;

use super::scope::Checker;
use crate::Diagnostic;
use crate::syntax::{Expr, ExprKind, Item, ItemKind};

/// Within these bounds, no run is long enough to take the clock past the largest float.
const POSITIVE_RATES: RangeInclusive<f64> = 1e-100..=1e100;

impl Checker<'_> {
    /// Reads the rate of a left side whose other items have been checked.
    pub(super) fn rate(&mut self, items: &[Item]) {
        let mut rates = items.iter().filter_map(|item| match &item.value {
            ItemKind::Rate(rate) => Some((rate, item.span)),
            _ => None,
        });
        let Some((rate, first)) = rates.next() else { return };
        for (_, span) in rates {
            let again = Diagnostic::error(span, "a rule can have only one `rate`");
            self.report.push(again.with_related(first, "first given here"));
        }
        if let Some(gamble) = self.pattern.gambles.first() {
            let error = Diagnostic::error(gamble.span(), "a rule that has a rate cannot match by `random`");
            self.report.push(error.with_help("multiply the rate by the probability instead"));
        }
        self.pattern.rate = self.constant_rate(rate);
    }

    fn constant_rate(&mut self, rate: &Expr) -> Option<f64> {
        let formula = self.formula(rate)?;
        if formula.is_random() || !formula.leaves().is_empty() {
            let error = Diagnostic::error(rate.span, "a rate must be a constant, the same for every match");
            return self
                .refuse(error.with_help("write a rule for each rate, and tell them apart with `where`"));
        }
        let number = match formula.evaluate(&|_| None, None) {
            Ok(value) => value.to_f64(),
            Err(fault) => return self.refuse(Diagnostic::error(fault.span(), fault.kind().to_string())),
        };
        if number == Some(0.0) && matches!(rate.value, ExprKind::Binary(..)) {
            let never = Diagnostic::warning(rate.span, "this rate comes to 0, so the rule never fires");
            self.report.push(never.with_help("`/` rounds on integers: write `1.0 / 2`, not `1 / 2`"));
        }
        number.filter(|number| *number == 0.0 || POSITIVE_RATES.contains(number)).or_else(|| {
            self.refuse(Diagnostic::error(rate.span, "a rate must be 0, or a number from 1e-100 to 1e100"))
        })
    }
}
