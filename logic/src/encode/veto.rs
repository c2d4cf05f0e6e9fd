//! Vetoes: rules that are never applied, but show by matching that a clause would fail.
//!
//! The strategy tests them with `not`, which costs far less than applying the clause and undoing that.

use std::collections::BTreeSet;

use portwright_rules::syntax::{BinaryOp, Item, ItemKind, PortRef, RuleDecl};

use super::body::Plain;
use super::items::{self, arg, refer, variable};
use super::rule::Path;
use crate::graph::compound_type_name;
use crate::term::Term;

/// How deep in a head a repeated variable is looked for, and how many are used.
const MOST_DEPTH: usize = 3;
const MOST_REPEATS: usize = 2;

/// The rule that matches this left side whatever else is joined to it.
pub(super) fn of_left_side(name: String, left: Vec<Item>) -> RuleDecl {
    let kept = |item: &Item| {
        if let ItemKind::Node { name, .. } = &item.value { Some(items::keep(name)) } else { None }
    };
    RuleDecl { name: items::name(name), right: left.iter().filter_map(kept).collect(), left }
}

/// The vetoes for where a head repeats a variable, and the goal has two different constants, or two terms with
/// different atoms at one of the `atom_places` among their arguments.
pub(super) fn clashes(clause: &Plain, goal_type: &str, atom_places: &BTreeSet<usize>) -> Vec<RuleDecl> {
    let mut vetoes = Vec::new();
    for paths in repeats(&clause.args) {
        let shapes =
            atom_places.iter().map(|place| ("Atom", Some(*place))).chain([("Atom", None), ("Int", None)]);
        for (kind, place) in shapes {
            let mut left = vec![items::node("g", goal_type, None)];
            // Edges are followed in the order written, so most goals are let by at the first constant.
            for (path, (term, constant)) in paths.iter().zip([("p", "a"), ("q", "b")]) {
                let mut port = reach(&clause.args, path, &mut left);
                if let Some(place) = place {
                    left.extend([items::any_node(term, None), refer(port, term)]);
                    port = arg(term, place);
                }
                left.extend([
                    items::node(constant, kind, Some(("name", variable(constant)))),
                    refer(port, constant),
                ]);
            }
            left.extend([
                items::condition(items::binary(BinaryOp::NotEqual, variable("a"), variable("b"))),
                items::anchor("g"),
            ]);
            vetoes.push(of_left_side(format!("{} clash {}", clause.name, vetoes.len() + 1), left));
        }
    }
    vetoes
}

/// Where variables of a head first occur, and where they occur again.
fn repeats(args: &[Term]) -> Vec<[Path; 2]> {
    let mut places: Vec<(Path, &Term)> =
        args.iter().enumerate().map(|(place, arg)| (vec![place], arg)).collect();
    let mut next = 0;
    while let Some((path, term)) = places.get(next).cloned().filter(|(path, _)| path.len() < MOST_DEPTH) {
        places.extend(
            term.args().iter().enumerate().map(|(place, part)| ([&path[..], &[place]].concat(), part)),
        );
        next += 1;
    }
    places.retain(|(_, term)| term.is_var());
    let pair = |(later, (path, term)): (usize, &(Path, &Term))| {
        places[..later]
            .iter()
            .find(|earlier| earlier.1 == *term)
            .map(|earlier| [earlier.0.clone(), path.clone()])
    };
    places.iter().enumerate().filter_map(pair).take(MOST_REPEATS).collect()
}

/// Adds the compounds on the way to a place in a head, unless they are there, and gives the port at that place.
fn reach(args: &[Term], path: &[usize], left: &mut Vec<Item>) -> PortRef {
    let (mut port, mut term, mut node) = (arg("g", path[0]), &args[path[0]], "t".to_owned());
    for pair in path.windows(2) {
        node = format!("{node}_{}", pair[0] + 1);
        let (name, parts) = term.parts().unwrap_or_default();
        let matched = items::node(&node, &compound_type_name(name, parts.len()), None);
        if !left.contains(&matched) {
            left.extend([matched, refer(port, &node)]);
        }
        (port, term) = (arg(&node, pair[1]), &parts[pair[1]]);
    }
    port
}
