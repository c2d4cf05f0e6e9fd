//! Obstacles in attributes and conditions.

use indexmap::IndexSet;
use portwright_graphs::{Key, Owner, Value};

use super::{Describer, literal};
use crate::formula::Formula;
use crate::pattern::{Reading, Site, Slot, Test, TestKind};
use crate::syntax::{Expr, ExprKind, Name, PortRef};
use crate::why::{Note, ObstacleKind};
use crate::{Fault, Span};

impl Describer<'_> {
    pub fn random_notes(&self) -> Vec<Note> {
        let note = |gamble: &Formula<Reading>| Note {
            message: format!("the condition `{}` calls `random`, and is taken to hold", self.text(gamble)),
            span: gamble.span(),
        };
        self.at.rule.pattern.gambles.iter().map(note).collect()
    }

    /// Reports an attribute that is absent, or is not what is `wanted`.
    pub(super) fn attribute(&mut self, site: Site, key: Key, wanted: Option<String>, span: Span) {
        let graph = self.at.graph;
        // A port variable that names no port of the node is an obstacle of its own.
        let Some(owner) = site.locate(graph, &self.at.slots) else { return };
        let (holder, name) = (self.mention(owner), graph.signature().key_name(key));
        let (kind, fact) = match graph.attr(owner, key) {
            Some(value) => {
                (ObstacleKind::WrongAttribute, format!("`{name}` of {holder} is {}", literal(value)))
            }
            None => (ObstacleKind::MissingAttribute, format!("{holder} has no attribute `{name}`")),
        };
        let need = wanted.map(|wanted| format!(", but the rule needs {wanted}")).unwrap_or_default();
        self.add(kind, span, fact + &need, [owner]);
    }

    pub(super) fn false_condition(&mut self, condition: &Formula<Reading>) {
        for conjunct in condition.conjuncts() {
            if self.at.holds(conjunct) != Ok(false) {
                continue;
            }
            match conjunct.as_equation() {
                Some((Reading::Attr(site, key), wanted)) if self.variable(*site, *key).is_none() => {
                    self.unequal(*site, *key, wanted, conjunct.span());
                }
                // A variable without a value is an absent attribute, which has been said.
                _ if conjunct.leaves().iter().any(|(leaf, _)| self.read(leaf).is_none()) => {}
                _ => {
                    let message =
                        format!("the condition `{}` is false{}", self.text(conjunct), self.values(conjunct));
                    self.add(ObstacleKind::FailedCondition, conjunct.span(), message, self.sources(conjunct));
                }
            }
        }
    }

    /// Reports an attribute whose pattern is an expression, or a variable that is bound elsewhere.
    fn unequal(&mut self, site: Site, key: Key, wanted: &Formula<Reading>, span: Span) {
        let value = wanted.evaluate(&|leaf| self.read(leaf), None).ok();
        let own = Reading::Attr(site, key);
        let Some(value) = value else {
            if self.read(&own).is_none() {
                self.attribute(site, key, None, span);
            }
            return;
        };
        if let Some(first @ Reading::Attr(_, first_key)) = wanted.as_leaf()
            && let (Some(other), Some(a), Some(b)) = (self.read(&own), self.source(first), self.source(&own))
        {
            let signature = self.at.graph.signature();
            let place = |value: &Value, key: Key, owner: Owner| {
                format!("{} (`{}` of {})", literal(value), signature.key_name(key), self.mention(owner))
            };
            let (name, first, second) =
                (self.text(wanted), place(&value, *first_key, a), place(&other, key, b));
            let message = format!("`{name}` would have to be both {first} and {second}");
            return self.add(ObstacleKind::VariableConflict, span, message, [a, b]);
        }
        let need = format!("`{}`, which is {}", self.text(wanted), literal(&value));
        self.attribute(site, key, Some(need), span);
    }

    pub(super) fn fault(&mut self, test: &Test, fault: &Fault) {
        let (subject, involved) = match &test.kind {
            TestKind::Condition(condition) => {
                let faulty = condition.conjuncts().into_iter().find(|part| self.at.holds(part).is_err());
                let faulty = faulty.unwrap_or(condition);
                let subject = format!(
                    "the condition `{}` cannot be evaluated{}",
                    self.text(faulty),
                    self.values(faulty)
                );
                (subject, self.sources(faulty))
            }
            _ => ("a condition under `unless` cannot be evaluated".to_owned(), Vec::new()),
        };
        self.add(
            ObstacleKind::FaultyCondition,
            fault.span(),
            format!("{subject}: {}", fault.kind()),
            involved,
        );
    }

    fn read(&self, leaf: &Reading) -> Option<Value> {
        leaf.value(self.at.graph, &self.at.slots)
    }

    /// The host element that a leaf reads.
    fn source(&self, leaf: &Reading) -> Option<Owner> {
        match *leaf {
            Reading::Attr(site, _) => site.locate(self.at.graph, &self.at.slots),
            Reading::Degree(port) => self.at.port(port).map(Owner::Port),
            Reading::TypeName(slot) => self.at.node(slot).map(Owner::Node),
            Reading::PortName(_) => None,
        }
    }

    fn sources(&self, formula: &Formula<Reading>) -> Vec<Owner> {
        formula.leaves().into_iter().filter_map(|(leaf, _)| self.source(leaf)).collect()
    }

    /// The values of a formula's variables, in brackets after a space; nothing if it has none.
    fn values(&self, formula: &Formula<Reading>) -> String {
        let value = |(leaf, _)| Some(format!("`{}` is {}", self.leaf_text(leaf), literal(&self.read(leaf)?)));
        let values: IndexSet<_> = formula.leaves().into_iter().filter_map(value).collect();
        if values.is_empty() { String::new() } else { format!(" ({})", Vec::from_iter(values).join(", ")) }
    }

    /// The variable that an attribute binds.
    fn variable(&self, site: Site, key: Key) -> Option<&str> {
        let mut variables = self.at.rule.pattern.variables.iter();
        variables.find(|(_, binder)| *binder == (site, key)).map(|(name, _)| name.as_str())
    }

    fn text(&self, formula: &Formula<Reading>) -> ExprKind {
        formula.written(&|leaf| self.leaf_text(leaf)).value
    }

    fn leaf_text(&self, leaf: &Reading) -> ExprKind {
        let name = |text: &str| Name::unplaced(text.to_owned());
        match *leaf {
            Reading::Attr(site, key) => {
                let text = self.variable(site, key).unwrap_or(self.at.graph.signature().key_name(key));
                ExprKind::Variable(text.to_owned())
            }
            Reading::Degree(port) => {
                let port = PortRef {
                    node: name(self.name(port.node)),
                    port: name(self.written_port(port)),
                    is_variable: port.variable().is_some(),
                };
                ExprKind::Call(name("degree"), vec![Expr::unplaced(ExprKind::Port(port))])
            }
            Reading::TypeName(slot) => ExprKind::NameVariable(self.type_variable(slot).to_owned()),
            Reading::PortName(slot) => ExprKind::NameVariable(self.name(slot).to_owned()),
        }
    }

    /// The type variable that the node in a slot binds.
    fn type_variable(&self, slot: Slot) -> &str {
        let mut variables = self.at.rule.pattern.type_variables.iter();
        variables.find(|(_, binder)| *binder == slot).map_or("_", |(name, _)| name)
    }
}
