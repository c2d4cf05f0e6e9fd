//! A project as PORGY means it, before it is written in our language.

use rustc_hash::FxHashSet;

use super::archive::Contents;
use super::attributes::{Attributes, Values};
use super::history::{Event, History, Link};
use super::names::Names;
use super::rule::Rule;
use super::strategy::{self, File, Scope, Translated};
use super::tulip::{ROOT, Tulip};

/// The most nodes, ports and edges in all the rules and states, counting each once for each that has it.
const MAX_ELEMENTS: u64 = 20_000_000;
/// The most values that those may have.
const MAX_VALUES: u64 = 200_000_000;

#[derive(Debug)]
pub struct Strategy {
    pub original_name: String,
    /// Its name in the model.
    pub name: String,
    pub text: String,
    pub translated: Translated,
}

#[derive(Debug)]
pub struct Project {
    pub tulip: Tulip,
    pub attributes: Attributes,
    /// The name in the model and the subgraph of each graph that a derivation starts from.
    pub graphs: Vec<(String, u32)>,
    /// Both in order of their names in PORGY.
    pub rules: Vec<Rule>,
    pub strategies: Vec<Strategy>,
    pub history: History,
    pub scripts: Vec<String>,
    /// The names that rules and strategies have taken.
    pub callables: Names,
}

impl Project {
    pub fn read(Contents { graph, strategies, scripts }: Contents) -> Result<Self, String> {
        let tulip = Tulip::read(&graph)?;
        let models = tulip.child_named(ROOT, "Models");
        let models =
            models.ok_or("it is a Tulip graph, but no PORGY project: it has no subgraph `Models`")?;
        let mut rules = tulip.child_named(ROOT, "Rules").map_or(Vec::new(), |id| tulip[id].children.clone());
        rules.sort_by_key(|id| tulip[*id].attribute("name"));
        let tree = History::subgraph(&tulip);
        count_elements(&tulip, tree)?;
        let history = tree.map(|tree| History::read(&tulip, tree)).unwrap_or_default();
        let mut starts: Vec<_> = history.roots.iter().filter_map(|root| history.state(*root)).collect();
        if starts.is_empty() {
            starts.clone_from(&tulip[models].children);
        }
        let count = count_elements(&tulip, rules.iter().chain(&starts).copied().chain(history.states()))?;
        // A replay reads a state again for each edge at it.
        for end in [|link: &Link| link.from, |link: &Link| link.to] {
            count_elements(&tulip, history.links.iter().filter_map(|link| history.state(end(link))))?;
        }

        let mut attributes = Attributes::new(&tulip, starts.first().copied().unwrap_or(ROOT));
        let mut callables = Names::default();
        // Strategies are what a user runs by name, so they keep theirs.
        let strategy_names: Vec<_> = strategies.iter().map(|(name, _)| callables.take(name)).collect();
        let fired: FxHashSet<_> = history.steps().map(|link| &link.event).collect();
        let mut read_rule = |id: u32| {
            let name = tulip[id].attribute("name");
            let is_strategy = strategies.iter().any(|(other, _)| other == name);
            let name = callables.take(&if is_strategy { format!("{name}_rule") } else { name.to_owned() });
            Rule::read(&tulip, id, name, fired.contains(&Event::Rule(Some(id))), &mut attributes)
        };
        let rules: Vec<_> = rules.into_iter().map(&mut read_rule).collect();
        let strategies = read_strategies(strategies, strategy_names, &tulip, &rules, &mut attributes);
        if attributes.all.len() > Attributes::MAX {
            return Err(format!("it has more than {} attributes", Attributes::MAX));
        }
        if count * attributes.all.len() as u64 > MAX_VALUES {
            return Err(format!("its rules and states have more than {MAX_VALUES} values in all"));
        }
        let mut names = Names::default();
        let graphs = starts.into_iter().map(|id| (names.take(tulip[id].attribute("name")), id)).collect();
        Ok(Self { tulip, attributes, graphs, rules, strategies, history, scripts, callables })
    }

    pub fn values(&self, subgraph: u32) -> Values<'_> {
        self.attributes.values(&self.tulip, subgraph)
    }

    /// The name that a rule or state has in PORGY.
    pub fn name(&self, subgraph: u32) -> &str {
        self.tulip[subgraph].attribute("name")
    }

    /// The subgraph of every state, those of the start graphs first.
    pub fn states(&self) -> Vec<u32> {
        let mut later: Vec<_> = self.history.states().collect();
        later.sort_unstable();
        later.dedup();
        let starts = self.graphs.iter().map(|(_, id)| *id);
        later.retain(|id| self.graphs.first().is_none_or(|(_, first)| id != first));
        starts.chain(later).collect()
    }
}

fn size(tulip: &Tulip, subgraph: u32) -> u64 {
    tulip[subgraph].nodes.count().saturating_add(tulip[subgraph].edges.count())
}

/// A range of ids takes a few bytes however long it is, so ranges are measured before they are listed.
fn count_elements(tulip: &Tulip, subgraphs: impl IntoIterator<Item = u32>) -> Result<u64, String> {
    let total = subgraphs.into_iter().try_fold(0u64, |total, id| {
        Some(total.saturating_add(size(tulip, id))).filter(|total| *total <= MAX_ELEMENTS)
    });
    total.ok_or_else(|| format!("its rules and states have more than {MAX_ELEMENTS} elements in all"))
}

fn read_strategies(
    texts: Vec<(String, String)>,
    names: Vec<String>,
    tulip: &Tulip,
    rules: &[Rule],
    attributes: &mut Attributes,
) -> Vec<Strategy> {
    let rules: Vec<_> =
        rules.iter().map(|rule| (tulip[rule.subgraph].attribute("name").trim(), &*rule.name)).collect();
    let files =
        texts.iter().zip(&names).map(|((original_name, text), name)| File { original_name, name, text });
    let translated =
        strategy::translate(&files.collect::<Vec<_>>(), &mut Scope { tulip, attributes, rules: &rules });
    let all = texts.into_iter().zip(names).zip(translated);
    all.map(|(((original_name, text), name), translated)| Strategy { original_name, name, text, translated })
        .collect()
}
