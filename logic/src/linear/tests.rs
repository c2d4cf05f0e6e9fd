//! The solver against a naive Fourier-Motzkin procedure, and on long chains.

use dashu_ratio::RBig;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::Relation::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
use super::{Constraint, Expr, Relation, Store, Var};

const VARS: usize = 4;

fn sum(terms: &[(Var, i64)], constant: i64) -> Expr {
    Expr::new(terms.iter().map(|(var, factor)| (*var, RBig::from(*factor))).collect(), constant.into())
}

fn says(terms: &[(Var, i64)], relation: Relation, right: i64) -> Constraint {
    Constraint::new(sum(terms, -right), relation)
}

fn compared(expr: &Expr, relation: Relation, value: &RBig) -> Constraint {
    Constraint::new(expr.minus(value), relation)
}

/// Splits each disequality, substitutes each equation, and combines every pair of opposite bounds.
fn satisfiable(known: &[Constraint], more: &[Constraint]) -> bool {
    let mut all = [known, more].concat();
    if let Some(at) = all.iter().position(|c| c.relation == Equal && c.expr.as_constant().is_none()) {
        let var = all[at].expr.terms()[0].0;
        let definition = all[at].expr.solve_for(var);
        all.iter_mut().for_each(|c| c.expr = c.expr.substitute(var, &definition));
        return satisfiable(&all, &[]);
    }
    if let Some(at) = all.iter().position(|c| c.relation == Unequal) {
        let expr = all.remove(at).expr;
        return [Less, Greater]
            .into_iter()
            .any(|half| satisfiable(&all, &[Constraint::new(expr.clone(), half)]));
    }
    for var in (0..VARS).map(Var) {
        let (with, without): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|c| c.expr.coefficient(var).is_some());
        let (lower, upper): (Vec<_>, Vec<_>) =
            (with.iter().map(|c| c.divided(c.expr.coefficient(var).unwrap())))
                .partition(|c| matches!(c.relation, Greater | AtLeast));
        all = without;
        for (low, high) in lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high))) {
            let relation = Relation::above(low.relation == Greater || high.relation == Less);
            all.push(Constraint::new(low.expr.plus(&RBig::NEG_ONE, &high.expr), relation));
        }
    }
    all.iter().all(|c| c.relation.admits(c.expr.constant().cmp(&RBig::ZERO)))
}

/// Small coefficients make ties, and so implicit equalities, common.
fn random_expr(rng: &mut Pcg64) -> Expr {
    let terms: Vec<_> = (0..rng.random_range(1..=3))
        .map(|_| (Var(rng.random_range(0..VARS)), [-2, -1, -1, 1, 1, 2][rng.random_range(0..6)]))
        .collect();
    sum(&terms, [-1, 0, 0, 0, 1, 2][rng.random_range(0..6)])
}

fn random_constraint(rng: &mut Pcg64) -> Constraint {
    let relations =
        [Equal, Greater, Less, Unequal, Unequal, AtLeast, AtLeast, AtLeast, AtLeast, AtMost, AtMost, AtMost];
    Constraint::new(random_expr(rng), relations[rng.random_range(0..relations.len())])
}

fn random_stores(count: u64) -> impl Iterator<Item = (Pcg64, Store, Vec<Constraint>)> {
    (0..count).map(|seed| {
        let (mut rng, mut store) = (Pcg64::seed_from_u64(seed), Store::with_variables(VARS));
        let mut posted: Vec<_> = (0..rng.random_range(2..9)).map(|_| random_constraint(&mut rng)).collect();
        posted.retain(|constraint| store.post(constraint).is_some());
        (rng, store, posted)
    })
}

#[test]
fn posting_and_undoing_agree_with_the_naive_procedure() {
    for seed in 0..300 {
        let (mut rng, mut store) = (Pcg64::seed_from_u64(seed), Store::with_variables(VARS));
        let (mut posted, mut marks) = (Vec::new(), Vec::new());
        for _ in 0..24 {
            if posted.len() > 7 || !posted.is_empty() && rng.random_range(0..8) == 0 {
                posted.truncate(rng.random_range(0..posted.len()));
                store.undo_to(marks[posted.len()]);
                marks.truncate(posted.len());
            }
            let open: Vec<Var> = (0..VARS).map(Var).filter(|var| store.value(*var).is_none()).collect();
            let (constraint, mark) = (random_constraint(&mut rng), store.mark());
            let outcome = store.post(&constraint);
            assert_eq!(
                outcome.is_some(),
                satisfiable(&posted, std::slice::from_ref(&constraint)),
                "seed {seed}"
            );
            let Some(fixed) = outcome else { continue };
            posted.push(constraint);
            marks.push(mark);
            for var in open {
                let sample = store
                    .value(var)
                    .unwrap_or(&store.simplex.evaluate(&store.simplify(&var.into())).real)
                    .clone();
                let varies = satisfiable(&posted, &[compared(&var.into(), Unequal, &sample)]);
                assert_eq!(fixed.contains(&var), !varies, "seed {seed}");
            }
        }
    }
}

#[test]
fn infima_are_greatest_lower_bounds_found_at_their_vertices() {
    let everything: Vec<Expr> = (0..VARS).map(|index| Var(index).into()).collect();
    for (mut rng, mut store, posted) in random_stores(500) {
        let objective = random_expr(&mut rng);
        let Some(optimum) = store.infimum(&objective, &everything) else {
            assert!(satisfiable(&posted, &[compared(&objective, Less, &RBig::from(-1_000_000))]));
            continue;
        };
        let just_above = &optimum.value + RBig::ONE / RBig::from(1_000_000);
        assert!(!satisfiable(&posted, &[compared(&objective, Less, &optimum.value)]));
        assert!(satisfiable(&posted, &[compared(&objective, Less, &just_above)]));
        let at = |expr: &Expr| {
            expr.terms()
                .iter()
                .fold(expr.constant().clone(), |sum, (var, factor)| sum + factor * &optimum.vertex[var.0])
        };
        assert_eq!(at(&objective), optimum.value);
        assert!(
            posted.iter().all(|c| at(&c.expr).is_zero() || c.relation.admits(at(&c.expr).cmp(&RBig::ZERO)))
        );
    }
}

#[test]
fn integer_infima_agree_with_enumeration() {
    let integers = [Expr::from(Var(0)), Expr::from(Var(1))];
    for (mut rng, mut store, _) in random_stores(200) {
        let mut walls =
            (0..VARS).flat_map(|i| [says(&[(Var(i), 2)], AtLeast, -5), says(&[(Var(i), 1)], Less, 3)]);
        if !walls.all(|wall| store.post(&wall).is_some()) {
            continue;
        }
        let objective = random_expr(&mut rng);
        let least = (0..25).filter_map(|cell| {
            store.trying(|store| {
                store.post(&says(&[(Var(0), 1)], Equal, cell / 5 - 2))?;
                store.post(&says(&[(Var(1), 1)], Equal, cell % 5 - 2))?;
                Some(store.infimum(&objective, &[])?.value)
            })
        });
        assert_eq!(least.min(), store.integer_infimum(&objective, &integers).unwrap().map(|best| best.value));
    }
}

#[test]
fn projections_admit_exactly_the_points_that_extend() {
    for (mut rng, store, posted) in random_stores(600) {
        let targets: Vec<Var> = (0..rng.random_range(1..=3)).map(Var).collect();
        let projection = store.project(&targets).unwrap();
        let (constraints, exact) = (&projection.constraints, projection.obstacles.is_empty());
        assert!(exact || targets.len() > 1);
        for (index, constraint) in constraints.iter().enumerate() {
            assert!(!satisfiable(&posted, &[constraint.negated()]), "{posted:?}");
            let mut others = [&constraints[..index], &constraints[index + 1..]].concat();
            others.retain(|other| other.relation != Unequal || constraint.relation == Unequal);
            assert!(satisfiable(&others, &[constraint.negated()]), "{constraints:?}");
        }
        for _ in 0..if exact { 20 } else { 0 } {
            let point: Vec<_> =
                targets.iter().map(|var| says(&[(*var, 2)], Equal, rng.random_range(-2..=2))).collect();
            assert_eq!(satisfiable(constraints, &point), satisfiable(&posted, &point), "{posted:?}");
        }
    }
}

#[test]
fn a_hidden_disequality_is_expressed_or_reported() {
    let [x, y, z] = [0, 1, 2].map(Var);
    let mut store = Store::with_variables(3);
    // Where X is 0, so is Z, and then Y may not be.
    for constraint in [says(&[(x, 1), (z, 1)], AtLeast, 0), says(&[(x, 1), (z, -1)], AtLeast, 0)] {
        store.post(&constraint).unwrap();
    }
    store.post(&says(&[(y, 1), (z, -1)], Unequal, 0)).unwrap();
    assert_eq!(store.project(&[x, y]).unwrap().obstacles, [z]);
    store.post(&says(&[(z, 1)], Unequal, 0)).unwrap();
    let projection = store.project(&[x, y]).unwrap();
    assert_eq!((projection.constraints, projection.obstacles), (vec![says(&[(x, 1)], Greater, 0)], vec![]));
}

/// Builds a chain, and checks that it took a bounded amount of memory for each link.
fn chain(link: impl Fn(&mut Store, Var, Var) -> Vec<Constraint>) -> (Store, Var, Var) {
    let mut store = Store::default();
    let first = store.fresh();
    let mut last = first;
    for links in 1..=10_000 {
        let next = store.fresh();
        for constraint in link(&mut store, last, next) {
            assert_eq!(store.post(&constraint), Some(vec![]));
        }
        assert!(store.memory_bytes() < 5_000 * links, "{links} links");
        last = next;
    }
    (store, first, last)
}

#[test]
fn a_long_loan_is_solved_from_either_end() {
    let (mut store, first, last) =
        chain(|_, debt, next| vec![says(&[(debt, 1)], Greater, 0), says(&[(debt, 1), (next, -1)], Equal, 3)]);
    for (given, value, asked, expected) in [(last, 0, first, 30_000), (first, 30_007, last, 7)] {
        store.trying(|store| {
            assert_eq!(store.post(&says(&[(given, 1)], Equal, value)).unwrap().len(), 10_001);
            assert_eq!(store.value(asked), Some(&expected.into()));
        });
    }
}

#[test]
fn long_chains_of_inequalities_stay_sparse() {
    let ordered = chain(|_, time, next| vec![says(&[(next, 1), (time, -1)], Greater, 1)]);
    let delayed = chain(|store, time, next| {
        let delay = store.fresh();
        vec![says(&[(delay, 1)], Greater, 1), says(&[(next, 1), (time, -1), (delay, -1)], Equal, 0)]
    });
    for (store, first, last) in [ordered, delayed] {
        let expected = says(&[(Var(0), 1), (Var(1), -1)], Less, -10_000);
        assert_eq!(store.project(&[first, last]).unwrap().constraints, [expected]);
    }
}

#[test]
fn forgetting_frees_the_past_and_keeps_its_constraints() {
    let mut store = Store::with_variables(1);
    (0..100).for_each(|limit| drop(store.post(&says(&[(Var(0), 1)], AtLeast, limit)).unwrap()));
    let (before, mark) = (store.memory_bytes(), store.mark());
    store.forget();
    store.undo_to(0);
    assert!(store.memory_bytes() < before / 10 && store.mark() == mark);
    assert!(store.entails(&says(&[(Var(0), 1)], Greater, 98)));
}
