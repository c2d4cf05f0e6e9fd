//! Drawing the next event in continuous time, by Gillespie's direct method with null events.
//!
//! Each combination of entries in a rule's [pools](super::draw) fires at the rule's rate. One that
//! is no match is a *null event*, which only lets time pass. So every match fires at exactly its
//! rate, and since waiting has no memory, the pools may be tidied after any null event.

use portwright_graphs::Graph;
use smallvec::SmallVec;

use super::draw::{Lost, Trial, too_many_matches};
use super::{Matcher, position_is_narrow};
use crate::{Chance, Fault, Match, RuleId};

/// The most combinations that are tried one by one. Among more, a search that prunes does better.
const MOST_COMBINATIONS: f64 = 1e6;

/// A rule in the race for one event.
#[derive(Clone, Debug)]
struct Entrant {
    id: RuleId,
    rate: f64,
    /// The number of combinations or, once they have been listed, of matches.
    channels: f64,
    clashes: f64,
    /// If the matches have been listed, one of them, drawn uniformly.
    listed: Option<Match>,
}

impl Matcher {
    /// Draws the next event of `rules`, each match of which fires at its rule's rate, into `found`.
    /// Gives the rule's place in the list and the wait for the event. A fault comes with that place too.
    pub fn race(
        &mut self,
        rules: &[RuleId],
        graph: &mut Graph,
        chance: &mut Chance,
        found: &mut Match,
    ) -> Result<Option<(usize, f64)>, (usize, Fault)> {
        self.absorb(graph);
        let mut entrants = SmallVec::<[Entrant; 8]>::new();
        for (place, id) in rules.iter().enumerate() {
            entrants.push(self.enter(*id, graph, chance).map_err(|fault| (place, fault))?);
        }
        let mut wait = 0.0;
        loop {
            let propensities = entrants.iter().map(|entrant| entrant.rate * entrant.channels);
            let Some(place) = chance.weighted(propensities.clone()) else { return Ok(None) };
            let total: f64 = propensities.sum();
            if !total.is_finite() {
                return Err((place, too_many_matches(&self.rules[rules[place].index()])));
            }
            wait += chance.exponential() / total;
            let mut entrant = entrants[place].clone();
            if self.attempt(&mut entrant, graph, chance, found).map_err(|fault| (place, fault))? {
                return Ok(Some((place, wait)));
            }
            // A rule that is listed twice has its pools in both places.
            entrants.iter_mut().filter(|twin| twin.id == entrant.id).for_each(|twin| *twin = entrant.clone());
        }
    }

    fn enter(&mut self, id: RuleId, graph: &mut Graph, chance: &mut Chance) -> Result<Entrant, Fault> {
        let rule = &self.rules[id.index()];
        let rate = rule.rate().unwrap_or(0.0);
        let mut entrant = Entrant { id, rate, channels: 0.0, clashes: 0.0, listed: None };
        if position_is_narrow(rule, graph) {
            self.list_by_search(&mut entrant, graph, chance)?;
        } else if self.refresh_pools(id, graph)? > 0.0 {
            // A slow rule has too few trials to clear out what fast ones leave stale.
            self.sweep(id, graph, false)?;
            entrant.channels = self.combinations(id);
        }
        Ok(entrant)
    }

    /// Fires one of a rule's channels, and says whether that was a real event.
    fn attempt(
        &mut self,
        entrant: &mut Entrant,
        graph: &mut Graph,
        chance: &mut Chance,
        found: &mut Match,
    ) -> Result<bool, Fault> {
        if let Some(listed) = &entrant.listed {
            found.clone_from(listed);
            return Ok(true);
        }
        match self.counted_trial(entrant.id, graph, |len| chance.index(len), found)? {
            Trial::Accepted => return Ok(true),
            Trial::Stale => entrant.channels = self.combinations(entrant.id),
            Trial::Clash | Trial::Lost => entrant.clashes += 1.0,
        }
        // Listing waits until the clashes have cost as much, so it at most doubles the work.
        if entrant.clashes >= entrant.channels.clamp(1.0, MOST_COMBINATIONS) {
            if entrant.channels <= MOST_COMBINATIONS {
                self.list_from_pools(entrant, graph, chance)?;
            } else {
                self.list_by_search(entrant, graph, chance)?;
            }
        }
        Ok(false)
    }

    fn counted_trial(
        &mut self,
        id: RuleId,
        graph: &Graph,
        pick: impl FnMut(usize) -> usize,
        found: &mut Match,
    ) -> Result<Trial, Fault> {
        self.interrupt.check()?;
        self.trackers[id.index()].searches += 1;
        self.trial(id, graph, pick, found)
    }

    /// Finds a rule's matches by trying every combination, however large the rest of the graph is.
    fn list_from_pools(
        &mut self,
        entrant: &mut Entrant,
        graph: &Graph,
        chance: &mut Chance,
    ) -> Result<(), Fault> {
        self.sweep(entrant.id, graph, true)?;
        let (mut count, mut found) = (0, Match::default());
        for mut combination in 0..self.combinations(entrant.id) as usize {
            let digit = |len| {
                let place = combination % len;
                combination /= len;
                place
            };
            if self.counted_trial(entrant.id, graph, digit, &mut found)? == Trial::Accepted {
                count += 1;
                if chance.index(count) == 0 {
                    entrant.listed = Some(found.clone());
                }
            }
        }
        entrant.channels = count as f64;
        Ok(())
    }

    fn list_by_search(
        &mut self,
        entrant: &mut Entrant,
        graph: &mut Graph,
        chance: &mut Chance,
    ) -> Result<(), Fault> {
        let mut found = Match::default();
        let listed = self.draw_from_list(&[entrant.id], &Lost::default(), graph, chance, &mut found);
        let (chosen, count) = listed.map_err(|(_, fault)| fault)?;
        (entrant.channels, entrant.listed) = (count as f64, chosen.map(|_| found));
        Ok(())
    }
}
