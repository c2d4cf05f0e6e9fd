//! One long-lived matcher, and the rewriter, against the naive ones.

use std::collections::{BTreeMap, BTreeSet};

use portwright_graphs::{Graph, Mark, NodeId};
use portwright_rules::{Chance, Interrupt, Match, Matcher, Remaining, Rewriter, RuleId};

use crate::generate::{Generator, RULES};
use crate::naive::{self, Binding, Bound, Plain};
use crate::{Case, form, seeds};

/// A match as its nodes, its edges and the ports of its variables.
type Key = (Vec<u64>, Vec<u64>, BTreeMap<String, String>);

fn key_of(binding: &Binding) -> Key {
    let mut key = Key::default();
    for (name, bound) in &binding.0 {
        match bound {
            Bound::Node(node) => key.0.push(*node),
            Bound::Edge(edge) => key.1.push(*edge),
            Bound::Port(port) => drop(key.2.insert((*name).to_owned(), port.clone())),
            Bound::Value(_) | Bound::Type(_) => {}
        }
    }
    key
}

struct Trial<'c> {
    case: &'c Case,
    context: String,
    random: Generator,
    graph: Graph,
    matcher: Matcher,
    chance: Chance,
    marks: Vec<(Mark, crate::Form)>,
    /// How many questions had no match, and how many had some.
    answers: [usize; 2],
}

impl<'c> Trial<'c> {
    fn key(&self, id: RuleId, found: &Match) -> Key {
        let rule = self.case.program.rule(id);
        let image = rule.image(&self.graph, found);
        let ports = image.ports.iter().map(|name| self.graph.signature().port_name_text(*name).to_owned());
        (
            image.nodes.iter().map(|serial| serial.0).collect(),
            rule.matched_edges(found).map(|edge| edge.index() as u64).collect(),
            rule.port_variable_names().map(str::to_owned).zip(ports).collect(),
        )
    }

    fn expected(&mut self, id: RuleId, busy: &[NodeId]) -> BTreeMap<Key, Binding<'c>> {
        let rule = naive::rules(&self.case.model).nth(id.index()).unwrap();
        let found = naive::matches(rule, &Plain::of(&self.graph));
        let mut found: BTreeMap<_, _> =
            found.into_iter().map(|binding| (key_of(&binding), binding)).collect();
        found.retain(|key, _| !busy.iter().any(|node| key.0.contains(&self.graph.serial(*node).0)));
        self.answers[usize::from(!found.is_empty())] += 1;
        found
    }

    fn rewrite(&mut self, id: RuleId, found: &Match, binding: &Binding<'c>) {
        let (before, rule) = (Plain::of(&self.graph), self.case.program.rule(id));
        let declared = naive::rules(&self.case.model).nth(id.index()).unwrap();
        let (wanted, right) = naive::rewrite(&self.case.model, declared, binding, &before);
        if wanted.edges.len() > 90 || wanted.nodes.len() > 45 {
            return;
        }
        let mut rewriter = Rewriter::new(usize::MAX);
        rewriter.apply(rule, found, &mut self.graph, &mut self.chance).unwrap();
        let after = Plain::of(&self.graph);
        let same =
            form(&self.graph) == wanted.form(&self.graph) && after.nodes.keys().eq(wanted.nodes.keys());
        assert!(
            same,
            "{id:?} at {binding:?}\non {before:?}\ngives {after:?}\nnot {wanted:?}\n{}",
            self.context
        );
        assert_eq!(right, rewriter.right_side(rule).map(|node| self.graph.serial(node).0).collect());
    }

    fn ask_first(&mut self, id: RuleId, busy: &[NodeId]) {
        let (expected, mut found) = (self.expected(id, busy), Match::default());
        let any = self.matcher.first(id, &mut self.graph, busy, &mut self.chance, &mut found).unwrap();
        assert_eq!(any, !expected.is_empty(), "first of {id:?} in {}", self.context);
        if any {
            let binding = expected.get(&self.key(id, &found));
            let binding = binding.unwrap_or_else(|| panic!("a false match of {id:?} in {}", self.context));
            self.rewrite(id, &found, binding);
        }
    }

    fn ask_all(&mut self, id: RuleId, busy: &[NodeId], may_detour: bool) {
        let expected = self.expected(id, busy);
        let (mut remaining, mut found, mut listed) = (Remaining::default(), Match::default(), Vec::new());
        while self
            .matcher
            .next(id, &mut self.graph, busy, &mut self.chance, &mut remaining, &mut found)
            .unwrap()
        {
            listed.push(self.key(id, &found));
            if may_detour && self.random.percent(60 / listed.len()) {
                let mark = self.graph.mark();
                if let Some(binding) = expected.get(&self.key(id, &found)) {
                    self.rewrite(id, &found, binding);
                }
                if self.random.percent(50) {
                    self.ask_first(id, &[]);
                }
                self.graph.undo_to(mark);
            }
        }
        listed.sort();
        assert_eq!(listed, expected.into_keys().collect::<Vec<_>>(), "all of {id:?} in {}", self.context);
    }

    fn ask_draws(&mut self, ids: &[RuleId]) {
        let expected: Vec<_> = ids.iter().map(|id| self.expected(*id, &[])).collect();
        let total: usize = expected.iter().map(BTreeMap::len).sum();
        // Few draws leave stale entries behind for later; many must reach every match.
        let exhaustive = total <= 20 && self.random.percent(50);
        let (mut drawn, mut found, mut last) = (BTreeSet::new(), Match::default(), None);
        for _ in 0..if exhaustive { 1 + 30 * total } else { 1 } {
            last = self.matcher.draw(ids, &mut self.graph, &mut self.chance, &mut found).unwrap();
            assert_eq!(last.is_some(), total > 0, "a draw of {ids:?} in {}", self.context);
            let Some(place) = last else { break };
            let key = self.key(ids[place], &found);
            assert!(expected[place].contains_key(&key), "a false draw of {ids:?} in {}", self.context);
            drawn.insert((place, key));
            if drawn.len() == total {
                break;
            }
        }
        assert!(!exhaustive || drawn.len() == total, "a match of {ids:?} is never drawn in {}", self.context);
        if let Some(place) = last {
            self.rewrite(ids[place], &found, &expected[place][&self.key(ids[place], &found)]);
        }
    }

    fn step(&mut self) {
        let nodes = self.graph.sorted_nodes();
        let id = RuleId(self.random.below(RULES) as u32);
        let some: Vec<_> =
            (0..nodes.len().min(1 + self.random.below(5))).map(|_| self.random.pick(&nodes)).collect();
        let busy = if self.random.percent(15) { &some[..] } else { &[] };
        match self.random.below(24) {
            0..=5 => self.ask_first(id, busy),
            6..=9 => self.ask_all(id, busy, true),
            10..=12 => self.ask_draws(&[id]),
            13 => self.ask_draws(&[id, RuleId((id.0 + 1) % RULES as u32)]),
            14 => nodes.iter().for_each(|node| self.graph.set_position(*node, some.contains(node))),
            15 | 16 => nodes.iter().for_each(|node| self.graph.set_position(*node, true)),
            17 => some.iter().for_each(|node| self.graph.set_position(*node, self.random.percent(50))),
            18 => some.iter().take(2).for_each(|node| self.graph.set_banned(*node, true)),
            19 => nodes.iter().for_each(|node| self.graph.set_banned(*node, false)),
            20 | 21 => self.marks.push((self.graph.mark(), form(&self.graph))),
            _ if !self.marks.is_empty() => {
                self.marks.truncate(1 + self.random.below(self.marks.len()));
                let (mark, wanted) = &self.marks[self.marks.len() - 1];
                self.graph.undo_to(*mark);
                assert!(form(&self.graph) == *wanted, "undo in {}", self.context);
            }
            _ => self.graph.release_marks(),
        }
        self.graph.validate().unwrap();
    }
}

#[test]
fn the_matcher_and_rewriter_agree_with_the_naive_ones() {
    let mut answers = [0, 0];
    for seed in seeds(150) {
        let mut random = Generator::new(seed);
        let text = random.rules_and_graph(seed % 8 == 7);
        let case = &Case::new(&text);
        let mut graph = case.graph.detached();
        let matcher = Matcher::new(case.program.rules().clone(), &mut graph, Interrupt::default());
        let (context, chance) = (format!("case {seed}:\n{text}"), Chance::new(seed));
        let mut trial = Trial { case, context, random, graph, matcher, chance, marks: Vec::new(), answers };
        (0..40).for_each(|_| trial.step());
        (0..RULES as u32).for_each(|id| trial.ask_all(RuleId(id), &[], false));
        answers = trial.answers;
    }
    println!("questions without and with a match: {answers:?}");
    assert!(answers[0] < 4 * answers[1] && answers[1] < 4 * answers[0]);
}
