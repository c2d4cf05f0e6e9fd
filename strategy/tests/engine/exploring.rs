//! Exploration against plain runs of the machine, brute force, and counts known from combinatorics.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::sync::Arc;

use portwright_graphs::Graph;
use portwright_rules::{Diagnostic, Interrupt};
use portwright_strategy::derivation::{Entry, Verifier};
use portwright_strategy::explore::{self, Bounds, Cutoff, Exploration, Question, Request, State};
use portwright_strategy::{Ending, Goal, Limit, Machine, Settings, Status};

use crate::generate::Generator;
use crate::{Case, Form, form, items, seeds};

const SHAPE: [Question; 3] = [Question::Deadlock, Question::Cycle, Question::Unique];

impl Case {
    fn try_explore(&self, adjust: impl FnOnce(&mut Request)) -> Result<Exploration, Diagnostic> {
        let step = self.program.find_strategy("main").unwrap();
        let mut request = Request { threads: NonZeroUsize::MIN, ..Request::new(step) };
        adjust(&mut request);
        explore::explore(&self.program, self.graph.detached(), request, &mut |_| {})
    }

    fn explore(&self, adjust: impl FnOnce(&mut Request)) -> Exploration {
        self.try_explore(adjust).unwrap()
    }

    /// The results of runs from a graph under this many seeds, if all of them end.
    fn sampled_successors(&self, graph: &Graph, seeds: u64) -> Option<BTreeSet<Form>> {
        let (step, mut all) = (self.program.find_strategy("main").unwrap(), BTreeSet::new());
        for seed in 0..seeds {
            let settings = Settings { goal: Goal::All, seed, ..Settings::default() };
            let mut machine = Machine::new(Arc::clone(&self.program), step, graph.detached(), settings);
            loop {
                match machine.advance(5000) {
                    Status::Result => drop(all.insert(form(machine.graph()))),
                    Status::Ended(Ending::Complete) => break,
                    _ => return None,
                }
            }
        }
        Some(all)
    }
}

fn successors(found: &Exploration, state: State) -> BTreeSet<Form> {
    let leaving = found.space.transitions().filter(|transition| transition.source == state);
    leaving.map(|transition| form(&found.graph(transition.target))).collect()
}

fn size(found: &Exploration) -> (usize, u64, usize) {
    let counts = found.space.counts();
    (counts.states, counts.transitions, counts.terminal)
}

/// All that can be seen of an exploration.
fn everything(found: &Exploration) -> String {
    let forms: Vec<_> =
        (0..found.space.counts().states).map(|state| form(&found.graph(state as State))).collect();
    let transitions: Vec<_> = found.space.transitions().collect();
    format!("{:?}", (found.space.counts(), forms, transitions, &found.answers, &found.cutoff))
}

/// Verifies the witnesses as one tree, and gives its number of steps.
fn verify(found: &Exploration) -> usize {
    let paths: Vec<_> = found.answers.iter().flat_map(|answer| answer.witness.clone()).collect();
    let entries = found.retrace(&paths).unwrap().entries;
    let mut verifier =
        Verifier::new(Arc::clone(found.program()), found.start().detached(), Interrupt::default());
    entries.iter().for_each(|entry| verifier.check(&entry.clone().map_op(|_| None)).unwrap());
    entries.iter().filter(|entry| matches!(entry, Entry::Step(_))).count()
}

fn orders(cells: usize) -> Case {
    let nodes = items(cells, |cell| format!("c{cell}: Cell {{v: {}}}", cells - cell));
    let edges = items(cells - 1, |cell| format!("c{cell}.next -- c{}.prev", cell + 1));
    Case::new(&format!(
        "node Cell(prev, next)\ngraph main {{ {nodes}{edges} }}\nstrategy main = swap
         rule swap {{ a: Cell {{v: x}}; b: Cell {{v: y}}; e: a.next -- b.prev; where x > y => a {{v: y}}; b {{v: x}}; e }}"
    ))
}

/// A model whose state is one number, from 0, with a rule for each pair.
fn digraph(pairs: &[(usize, usize)]) -> Case {
    let rules = items(pairs.len(), |i| {
        format!("rule r{i} {{ x: At {{n: {}}} => x {{n: {}}} }}", pairs[i].0, pairs[i].1)
    });
    let choice: String = (0..pairs.len()).map(|i| format!(" | r{i}")).collect();
    Case::new(&format!("node At() {{n: 0}}\ngraph main {{ x: At }}\n{rules}strategy main = Fail{choice}"))
}

/// Two counters, one at 0 and one at 1.
fn counters(strategy: &str) -> Case {
    Case::new(&format!(
        r#"node C(p) {{n: 0}}
         graph main {{ a: C; b: C {{n: 1}} }}
         rule up {{ x: C {{n: n}}; where n < 3 => x {{n: n + 1}} }}
         rule down {{ x: C {{n: n}}; where n > 0 and n < 9 => x {{n: n - 1}} }}
         rule top {{ x: C {{n: 2}} => x {{n: 9}} }}
         rule flip {{ x: C {{n: n}} => x {{n: 1 - n}} }}
         rule count {{ x: C {{n: n}} => x {{n: n + 1}} }}
         rule grow {{ => x: C }}
         rule roll {{ x: C => x {{n: random(6)}} }}
         rule maybe {{ x: C; where random() < 0.5 => x }}
         rule divide {{ x: C {{n: n}} => x {{n: 1 / n}} }}
         strategy spin = spin
         strategy nested = first(top | nested)
         strategy main = {strategy}"#
    ))
}

#[test]
fn threads_change_nothing() {
    let case = orders(6);
    for (max_states, keep_graph) in [(u32::MAX, true), (u32::MAX, false), (333, true), (500, false)] {
        let [one, several] = [1, 5].map(|threads| {
            case.explore(|request| {
                (request.threads, request.keep_graph) = (NonZeroUsize::new(threads).unwrap(), keep_graph);
                (request.questions, request.bounds.max_states) = (SHAPE.into(), max_states);
            })
        });
        assert_eq!(everything(&one), everything(&several));
        if max_states == u32::MAX {
            assert_eq!((size(&one), verify(&one)), ((720, 1800, 1), 15));
        } else {
            assert_eq!((size(&one).0, &one.cutoff), (max_states as usize, &Some(Cutoff::States(max_states))));
            assert!(one.answers.iter().all(|answer| answer.verdict.is_none()));
        }
    }
}

#[test]
fn a_limit_that_is_just_enough_is_not_reached() {
    let [enough, short] = [24, 23].map(|most| orders(4).explore(|request| request.bounds.max_states = most));
    assert_eq!((enough.space.is_complete(), enough.cutoff), (true, None));
    assert_eq!((short.space.is_complete(), short.cutoff), (false, Some(Cutoff::States(23))));
}

#[test]
fn generated_programs_have_the_successors_that_runs_find() {
    let mut judged = 0;
    for seed in seeds(150) {
        let text =
            if seed % 2 == 0 { Generator::new(seed).automaton() } else { Generator::new(seed).program() };
        let case = Case::new(&text);
        let explore = |threads| {
            case.try_explore(|request| {
                request.bounds = Bounds { max_states: 8, max_work: 600, max_nodes: 30, max_memory: 1 << 26 };
                (request.keep_graph, request.threads) = (true, NonZeroUsize::new(threads).unwrap());
                request.questions = vec![Question::Deadlock, Question::Unique];
            })
        };
        let Ok(found) = explore(1) else { continue };
        assert_eq!(everything(&found), everything(&explore(3).unwrap()), "{text}");
        verify(&found);
        let draws = ["one(", "first(", "onesuc("].iter().any(|word| text.to_lowercase().contains(word));
        for state in 0..found.space.counts().expanded as State {
            let Some(sampled) = case.sampled_successors(&found.graph(state), 2) else { continue };
            let listed = successors(&found, state);
            assert!(
                if draws { sampled.is_subset(&listed) } else { sampled == listed },
                "state {state} of\n{text}"
            );
            judged += 1;
        }
    }
    assert!(judged > 100, "only {judged} states were compared");
}

#[test]
fn a_draw_has_exactly_the_outcomes_of_all_seeds() {
    for strategy in [
        "one(up)",
        "one(up | down); top",
        "one(up || down)",
        "one(Id | top)",
        "ppick(up, 0.5, down, 0.5, count, 0)",
        "try(ppick(up, 0.5, top, 0.5))",
        "top orelse ppick(top, 0.5, down, 0.5) orelse ppick(Fail, 0.5, up, 0.5) orelse flip",
        "setPos(one(CrtGraph)); try(down)",
        "setBan(one(CrtGraph) + one(CrtGraph))",
        "if(isEmpty(one(CrtGraph)))then(down)else(up)",
        "repeat(one(up); try(top))max(2)",
        "first(top | down | up)",
    ] {
        let case = counters(strategy);
        let found = case.explore(|request| (request.keep_graph, request.bounds.max_states) = (true, 30));
        assert_eq!(Some(successors(&found, 0)), case.sampled_successors(&case.graph, 80), "{strategy}");
    }
    assert_eq!(successors(&counters("first(up)").explore(|request| request.keep_graph = true), 0).len(), 2);
}

#[test]
fn what_cannot_be_listed_is_refused() {
    for (strategy, reason) in [
        ("roll", "`roll` calls `random`"),
        ("up; one(maybe | up)", "`maybe` calls `random`"),
        ("setPos(Property(random() < 0.5, CrtGraph))", "focus calls `random`"),
        ("try(one(up); top)", "luck"),
        ("not(first(up); top)", "luck"),
        ("repeat(ppick(up, 0.5, top, 0.5))", "luck"),
        ("while(setPos(one(CrtGraph)); down)do(down)", "luck"),
        ("try(for(2)do(one(down)))", "luck"),
        ("isEmpty(Property(n == 0, one(CrtGraph)))", "which node is drawn"),
        ("divide", "zero"),
    ] {
        let message = counters(strategy).try_explore(|_| {}).unwrap_err().message;
        assert!(message.contains(reason), "{strategy}: {message}");
    }
    assert!(counters("ppick(up, 1, roll, 0)").explore(|_| {}).space.is_complete());
}

#[test]
fn a_step_that_never_ends_meets_a_limit() {
    let cutoff = |strategy, question, bounds| {
        let found = counters(strategy)
            .explore(|request| (request.questions, request.bounds) = (vec![question], bounds));
        assert_eq!(found.answers[0].verdict.is_some(), found.cutoff.is_none(), "{strategy}");
        found.cutoff
    };
    let small = Bounds { max_work: 2000, max_nodes: 20, ..Bounds::default() };
    assert_eq!(cutoff("repeat(count)", Question::Deadlock, small), Some(Cutoff::Work(2000)));
    for strategy in ["spin", "nested"] {
        assert!(matches!(cutoff(strategy, Question::Deadlock, small), Some(Cutoff::Run(Limit::Endless(_)))));
    }
    assert_eq!(cutoff("repeat(grow)", Question::Deadlock, small), Some(Cutoff::Run(Limit::Nodes(20))));
    assert!(matches!(cutoff("repeat(flip)", Question::Deadlock, small), Some(Cutoff::Circle(_))));
    // With a way out, the successors are known, but termination is not.
    assert_eq!(cutoff("repeat(up | down | top)", Question::Deadlock, small), None);
    assert!(matches!(cutoff("repeat(up | down | top)", Question::Cycle, small), Some(Cutoff::Circle(_))));
    let tight = Bounds { max_memory: 1 << 16, ..Bounds::default() };
    for strategy in ["count", "repeat(count)"] {
        assert_eq!(cutoff(strategy, Question::Deadlock, tight), Some(Cutoff::Run(Limit::Memory(1 << 16))));
    }
}

#[test]
fn an_endless_space_is_left_once_all_is_answered() {
    let case = counters("count | flip");
    let reach = Question::Reach(case.program.find_rule("top").unwrap());
    let found = case.explore(|request| request.questions = vec![reach, Question::Cycle]);
    let steps: Vec<_> = found.answers.iter().map(|answer| answer.witness[0].steps()).collect();
    assert_eq!((steps, found.space.is_complete(), found.cutoff), (vec![1, 2], false, None));
}

/// The fewest steps in which a path that starts so can come back to one of its states.
fn shortest_lasso(pairs: &[(usize, usize)], path: &[usize]) -> Option<usize> {
    let onward = pairs.iter().filter(|(from, _)| Some(from) == path.last());
    let steps = |to: usize| {
        if path.contains(&to) { Some(path.len()) } else { shortest_lasso(pairs, &[path, &[to]].concat()) }
    };
    onward.filter_map(|(_, to)| steps(*to)).min()
}

#[test]
fn answers_and_their_lengths_agree_with_brute_force() {
    let mut verdicts = BTreeSet::new();
    for seed in seeds(200) {
        let mut generator = Generator::new(seed);
        let pairs: Vec<_> = (0..8 + generator.below(10))
            .map(|i| (i % 12 / 2 + generator.below(2) * (i / 2), generator.below(10)))
            .collect();
        let mut depths = vec![(0, 0)];
        for place in 0.. {
            let Some(&(state, depth)) = depths.get(place) else { break };
            for &(_, to) in pairs.iter().filter(|(from, _)| *from == state) {
                if depths.iter().all(|(met, _)| *met != to) {
                    depths.push((to, depth + 1));
                }
            }
        }
        let is_end = |state| pairs.iter().all(|(from, _)| *from != state);
        let ends: Vec<_> =
            depths.iter().filter(|(state, _)| is_end(*state)).map(|(_, depth)| *depth).collect();
        let lasso = shortest_lasso(&pairs, &[0]);
        let wanted = [
            (!ends.is_empty(), ends.iter().copied().take(1).collect()),
            (lasso.is_some(), Vec::from_iter(lasso)),
            (ends.len() == 1, ends.get(..2).unwrap_or_default().to_vec()),
        ];
        let case = digraph(&pairs);
        for (place, (question, (verdict, lengths))) in SHAPE.into_iter().zip(wanted).enumerate() {
            let found = case.explore(|request| request.questions = vec![question]);
            let answer = &found.answers[0];
            let steps: Vec<_> = answer.witness.iter().map(|path| path.steps()).collect();
            assert_eq!((answer.verdict, steps), (Some(verdict), lengths), "{question:?} of {pairs:?}");
            assert!(
                answer
                    .witness
                    .iter()
                    .all(|path| path.loop_start().is_some() == (question == Question::Cycle))
            );
            verdicts.insert((place, verdict));
        }
        verify(&case.explore(|request| request.questions = SHAPE.into()));
    }
    assert_eq!(verdicts.len(), 6, "some question was never answered both ways");
}

#[test]
fn symmetric_graphs_have_few_states() {
    let marking = |graph: String, max_states| {
        let case = Case::new(&format!(
            "node Hub(p)\nnode V(p) {{on: false}}\ngraph main {{ {graph} }}\nstrategy main = mark
             rule mark {{ x: V {{on: false}} => x {{on: true}} }}"
        ));
        size(&case.explore(|request| request.bounds.max_states = max_states))
    };
    let star = items(50, |leaf| format!("v{leaf}: V; hub.p -- v{leaf}.p")) + "hub: Hub";
    assert_eq!(marking(star, u32::MAX), (51, 50, 1));
    let components = items(100, |part| format!("v{part}: V; h{part}: Hub; h{part}.p -- v{part}.p"));
    assert_eq!(marking(components, 11), (11, 10, 0));
    let complete = items(16, |a| format!("v{a}: V\n") + &items(a, |b| format!("v{a}.p -- v{b}.p")));
    assert_eq!(marking(complete, u32::MAX), (17, 16, 1));
}

#[test]
fn cutting_a_complete_graph_gives_every_simple_graph() {
    let complete = items(6, |a| format!("v{a}: V\n") + &items(a, |b| format!("v{a}.p -- v{b}.p")));
    let text = format!(
        "node V(p)\ngraph main {{ {complete} }}\nrule cut {{ a: V; b: V; a.p -- b.p => a; b }}\nstrategy main = cut"
    );
    assert_eq!(size(&Case::new(&text).explore(|_| {})).0, 156);
}
