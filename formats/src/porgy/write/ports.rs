//! How a rule refers to ports that PORGY matches in any arrangement.
//!
//! Such ports become port variables that must differ. Ports that the rule treats alike are put in
//! order, and those that it leaves alone are not mentioned, so that one rewrite is not found once for
//! each way of permuting them.

use portwright_graphs::Value;
use portwright_rules::Spanned;
use portwright_rules::syntax::PortRef;
use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::Outline;
use crate::porgy::attributes::AttrId;
use crate::porgy::census::ClassId;
use crate::porgy::formula::Term;
use crate::porgy::names::Names;
use crate::porgy::rule::{Setting, Test};
use crate::porgy::tulip::Element;

/// All that a rule does with a port that could change places with another.
#[derive(PartialEq)]
struct Role<'a> {
    tests: Vec<&'a Test>,
    least_degree: Option<i64>,
    target: Option<Target>,
}

/// The port that one is bridged to.
#[derive(PartialEq)]
struct Target {
    centre: u32,
    class: ClassId,
    /// `None` is a copy over that bridge.
    settings: Vec<(AttrId, Option<Setting>)>,
}

#[derive(Default)]
pub struct Ports {
    /// `x.p` or `x.$p`, for each port that the rule may mention.
    pub references: FxHashMap<u32, PortRef>,
    /// What the variables must satisfy.
    pub conditions: Vec<String>,
}

impl Ports {
    pub fn new(outline: &Outline) -> Self {
        let (mut ports, mut names) = (Self::default(), Names::default());
        let singled_out = singled_out(outline);
        for node in &outline.rule.left.nodes {
            let all: Vec<_> = outline.placed[&node.id].ports().collect();
            for group in all.chunk_by(|a, b| a.2 == b.2) {
                let role = |(id, ..): &(u32, _, _)| (!singled_out.contains(id)).then(|| role(*id, outline));
                let roles: Vec<_> = group.iter().map(role).collect();
                let owner = &outline.names[&node.id];
                if group.len() == 1 || roles.iter().all(|role| role.is_some() && *role == roles[0]) {
                    ports
                        .references
                        .extend(group.iter().map(|(id, name, _)| (*id, reference(owner, name, false))));
                    continue;
                }
                let is_left_alone = |id: u32| is_left_alone(id, outline) && !singled_out.contains(&id);
                let mentioned = group.iter().zip(roles).filter(|((id, ..), _)| !is_left_alone(*id));
                let variables = mentioned.enumerate().map(|(index, ((id, ..), role))| {
                    (*id, names.take(&format!("{owner}{}", index + 1)), role)
                });
                let places: Vec<_> = group.iter().map(|(_, name, _)| *name).collect();
                ports.add_variables(
                    owner,
                    &variables.collect::<Vec<_>>(),
                    (group.len() < all.len()).then_some(&places),
                );
            }
        }
        for node in &outline.rule.right.nodes {
            for (id, name, _) in outline.placed[&node.id].ports() {
                let written = match outline.kept.get(&id) {
                    Some(old) => ports.references.get(old).cloned(),
                    None => Some(reference(&outline.names[&node.id], name, false)),
                };
                ports.references.extend(written.map(|written| (id, written)));
            }
        }
        ports
    }

    /// Adds variables for different ports of a node, which must be among `places` if those are given.
    fn add_variables(
        &mut self,
        owner: &str,
        variables: &[(u32, String, Option<Role>)],
        places: Option<&[&str]>,
    ) {
        for (index, (id, name, role)) in variables.iter().enumerate() {
            self.references.insert(*id, reference(owner, name, true));
            if let Some(places) = places {
                let options: Vec<_> =
                    places.iter().map(|place| format!("${name} == {}", Value::text(*place))).collect();
                self.conditions.push(options.join(" or "));
            }
            let (alike, others): (Vec<_>, Vec<_>) =
                variables[..index].iter().partition(|(_, _, other)| role.is_some() && other == role);
            let order = alike.last().map(|(_, earlier, _)| format!("${earlier} < ${name}"));
            let apart = others.iter().map(|(_, earlier, _)| format!("${earlier} != ${name}"));
            let all: Vec<_> = apart.chain(order).collect();
            self.conditions.extend((!all.is_empty()).then(|| all.join(" and ")));
        }
    }
}

fn reference(owner: &str, port: &str, is_variable: bool) -> PortRef {
    let [node, port] = [owner, port].map(|name| Spanned::unplaced(name.to_owned()));
    PortRef { node, port, is_variable }
}

/// The left ports that have a part of their own in the rule.
fn singled_out(outline: &Outline) -> FxHashSet<u32> {
    let rule = outline.rule;
    let edges = rule.left.edges.iter().chain(&rule.anti_edges).chain(&rule.right.edges);
    let mut ports: FxHashSet<_> =
        edges.map(|edge| edge.ends).chain(rule.wires.iter().copied()).flatten().collect();
    rule.visit_terms(&mut |term| match term {
        Term::Degree(id) if outline.centre(*id) == *id => ports.extend(&outline.placed[id].ports),
        Term::Degree(id) | Term::Read(Element::Node(id), _) => drop(ports.insert(*id)),
        _ => {}
    });
    for end in [|bridge: &(u32, u32)| bridge.0, |bridge: &(u32, u32)| bridge.1] {
        let mut seen = FxHashSet::default();
        ports.extend(rule.bridges.iter().map(end).filter(|port| !seen.insert(*port)));
    }
    for ((element, _), setting) in &rule.settings {
        if let (Element::Node(id), Setting::Formula(_)) = (element, setting) {
            ports.insert(*id);
        }
    }
    let sources: Vec<_> = rule.bridges.iter().filter(|(_, target)| ports.contains(target)).collect();
    ports.extend(sources.into_iter().map(|(source, _)| source));
    ports
}

fn role<'a>(port: u32, outline: &'a Outline) -> Role<'a> {
    let target = outline.rule.targets(port).next().map(|target| {
        let settings = outline.settings(Element::Node(target)).into_iter();
        let settings =
            settings.map(|(attr, setting)| (attr, Some(setting).filter(|it| *it != Setting::Copy(port))));
        Target {
            centre: outline.centre(target),
            class: outline.class(Element::Node(target)),
            settings: settings.collect(),
        }
    });
    Role {
        tests: outline.tests(Element::Node(port)).collect(),
        least_degree: outline.rule.least_degree(port),
        target,
    }
}

fn is_left_alone(port: u32, outline: &Outline) -> bool {
    outline.stays(port)
        && outline.tests(Element::Node(port)).next().is_none()
        && outline.rule.least_degree(port).is_none()
        && outline.rule.targets(port).all(|target| outline.assignments(Element::Node(target)).is_empty())
}
