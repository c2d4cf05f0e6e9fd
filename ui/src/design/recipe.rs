//! Everyday strategies, put together from choices instead of typed.

use std::collections::BTreeSet;

use egui::{DragValue, Label, RichText, ScrollArea, Ui};
use portwright_rules::Spanned;
use portwright_strategy::syntax::{Strategy, StrategyKind};

use super::Designer;
use crate::model::{Analysis, Kind};
use crate::widgets::{caption, primary_button};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Round {
    #[default]
    Random,
    Priority,
    Sequence,
    Parallel,
    Every,
}

const ROUNDS: [(Round, &str, &str); 5] = [
    (Round::Random, "One match, at random", "Every match of every rule has the same chance"),
    (Round::Priority, "The first rule that matches", "Rules earlier in the list come first"),
    (Round::Sequence, "Each rule in turn", "The round fails if one of them has no match"),
    (Round::Parallel, "Side by side", "As many of the rules as can be applied to separate nodes"),
    (Round::Every, "Every possibility", "Each match starts a branch of the derivation tree"),
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Rounds {
    #[default]
    WhilePossible,
    AtMost(u64),
    One,
}

#[derive(Debug, Default)]
pub struct Recipe {
    left_out: BTreeSet<String>,
    round: Round,
    rounds: Rounds,
}

fn boxed(strategy: StrategyKind) -> Box<Strategy> {
    Box::new(Spanned::unplaced(strategy))
}

impl Recipe {
    pub fn strategy(&self, analysis: &Analysis) -> StrategyKind {
        let names = Kind::Rule.names(analysis.model()).filter(|name| !self.left_out.contains(*name));
        let rules: Vec<_> = names.map(|name| StrategyKind::Named(name.to_owned())).collect();
        let one = |rule| StrategyKind::One(boxed(rule));
        let list =
            |kind: fn(Vec<Strategy>) -> StrategyKind, parts: Vec<StrategyKind>| match <[_; 1]>::try_from(
                parts,
            ) {
                Ok([only]) => only,
                Err(parts) => kind(parts.into_iter().map(Spanned::unplaced).collect()),
            };
        let round = match self.round {
            _ if rules.is_empty() => return StrategyKind::Id,
            Round::Random => one(list(StrategyKind::Choice, rules)),
            Round::Priority => list(StrategyKind::OrElse, rules.into_iter().map(one).collect()),
            Round::Sequence => list(StrategyKind::Sequence, rules.into_iter().map(one).collect()),
            Round::Every => list(StrategyKind::Choice, rules),
            Round::Parallel => {
                let both = |earlier, rule| StrategyKind::WeakParallel(boxed(earlier), boxed(rule));
                one(rules.into_iter().reduce(both).unwrap_or(StrategyKind::Id))
            }
        };
        match self.rounds {
            Rounds::One => round,
            Rounds::WhilePossible => StrategyKind::Repeat { body: boxed(round), max: None },
            Rounds::AtMost(most) => StrategyKind::Repeat { body: boxed(round), max: Some(most) },
        }
    }

    fn choices(&mut self, [rules, round, rounds]: &mut [Ui; 3], analysis: &Analysis) {
        caption(rules, "Rules");
        ScrollArea::vertical().id_salt("rules").max_height(140.0).show(rules, |ui| {
            for name in Kind::Rule.names(analysis.model()) {
                if ui.checkbox(&mut !self.left_out.contains(name), name).changed()
                    && !self.left_out.remove(name)
                {
                    self.left_out.insert(name.to_owned());
                }
            }
        });
        caption(round, "In each round");
        for (choice, name, hint) in ROUNDS {
            round.radio_value(&mut self.round, choice, name).on_hover_text(hint);
        }
        caption(rounds, "Rounds");
        rounds.radio_value(&mut self.rounds, Rounds::WhilePossible, "As long as possible");
        rounds.radio_value(&mut self.rounds, Rounds::One, "Just one");
        rounds.horizontal(|ui| {
            let limited = if let Rounds::AtMost(_) = self.rounds { self.rounds } else { Rounds::AtMost(10) };
            ui.radio_value(&mut self.rounds, limited, "At most");
            if let Rounds::AtMost(most) = &mut self.rounds {
                ui.add(DragValue::new(most).range(1..=u32::MAX)).accessible_name("The most rounds");
            }
        });
    }
}

impl Designer {
    pub(super) fn recipe_form(&mut self, ui: &mut Ui, analysis: &Analysis) {
        let Some(name) = self.subject.as_ref().map(|subject| subject.name.clone()) else { return };
        ScrollArea::vertical().auto_shrink(false).content_margin(20).show(ui, |ui| {
            ui.heading("Build a strategy");
            ui.weak("These choices cover everyday cases. The text can say much more: conditions, positions, chance.");
            ui.add_space(10.0);
            ui.columns_const(|columns| self.recipe.choices(columns, analysis));
            ui.add_space(10.0);
            let strategy = self.recipe.strategy(analysis);
            ui.add(Label::new(RichText::new(strategy.to_string()).monospace()).wrap());
            if ui.add(primary_button(ui, &format!("Use as {name}"))).on_hover_text("Replace the strategy's text with this").clicked() {
                self.model.edit(move |patch| patch.set_strategy(&name, &strategy));
            }
        });
    }
}
