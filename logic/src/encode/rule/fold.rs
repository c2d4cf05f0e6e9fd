//! Doing in a clause's rule the cut and the integer arithmetic that its body starts with.

use portwright_rules::syntax::{Expr, Item, PortRef};

use super::{Home, Writer};
use crate::encode::body::Goal;
use crate::encode::items::{self, port, variable};
use crate::encode::sums;
use crate::term::Term;

impl<'a> Writer<'a> {
    /// Does what it can of the first goals. Gives the rest, how many sums it did, and the item for a cut.
    pub(super) fn fold(&mut self, mut goals: &'a [Goal]) -> (&'a [Goal], usize, Option<Item>) {
        let (mut sums, mut cut) = (0, None);
        while let [goal, rest @ ..] = goals {
            match goal {
                Goal::Call { sum: Some(sum), .. } if self.case.folds && self.fold_sum(sum) => sums += 1,
                Goal::Cut if self.residue.is_empty() && self.clause.inherits_cut => {
                    cut = Some(items::action("cut", vec![variable("to")]))
                }
                Goal::Cut | Goal::Commit if self.residue.is_empty() && cut.is_none() => {
                    cut = Some(items::action("cut", Vec::new()))
                }
                _ => break,
            }
            goals = rest;
        }
        (goals, sums, cut)
    }

    /// The port of a variable that comes straight from the goal, which is then no longer a pointer.
    fn claim(&mut self, number: u64) -> Option<PortRef> {
        let Some(Home::Pointer(place)) = self.homes.get(&number) else { return None };
        self.pointers[*place].uses = None;
        Some(self.pointers[*place].port.clone())
    }

    fn fold_sum(&mut self, sum: &Term) -> bool {
        let (result, read) = match sum.parts() {
            Some(("is", [Term::Var(result), value])) => (Some(*result), value),
            _ => (None, sum),
        };
        let is_pointer = |number: &u64| matches!(self.homes.get(number), Some(Home::Pointer(_)));
        let is_in_head = |number: u64| {
            self.bindings
                .iter()
                .map(|binding| binding.2)
                .chain(self.residue.iter().map(|left| left.1))
                .any(|term| term.variables().any(|it| it == number))
        };
        // A result that the head has built into a term is made there as an integer, in place of a variable.
        let can_take =
            |number: u64| is_pointer(&number) && !is_in_head(number) || !self.homes.contains_key(&number);
        // Using a value twice doubles its expression, so a long chain of those is cut short.
        let has_room = self.values.len() < 6;
        if !(has_room
            && read.variables().all(|number| is_pointer(&number) || self.values.contains_key(&number))
            && result.is_none_or(can_take))
        {
            return false;
        }
        let mut provisos = Vec::new();
        let value_of = &mut |number| Some(self.integer(number));
        let expression = if result.is_some() {
            sums::expression(read, value_of, &mut provisos)
        } else {
            sums::comparison(read, value_of, &mut provisos)
        };
        let expression = expression.expect("only what `is_sum` accepts is a sum");
        self.left.extend(provisos.into_iter().map(items::condition));
        let Some(result) = result else {
            self.left.push(items::condition(expression));
            return true;
        };
        let node = self.variable_node(result);
        self.right.push(items::node(&node, "Int", Some(("name", expression.clone()))));
        if let Some(from) = self.claim(result) {
            let unbound = self.fresh("v");
            self.left.push(items::node(&unbound, "Var", None));
            self.follow(from, &unbound, &node);
            self.right.push(items::bridge(port(&unbound, "up"), vec![port(&node, "up")]));
        }
        self.homes.insert(result, Home::Node(node));
        self.values.insert(result, expression);
        true
    }

    /// The value of a variable, for which the rule then matches an integer.
    fn integer(&mut self, number: u64) -> Expr {
        if let Some(from) = self.claim(number) {
            let node = match self.integers.first() {
                Some(first) if self.case.is_aliased => first.clone(),
                _ => {
                    let node = self.variable_node(number);
                    self.left.push(items::node(&node, "Int", Some(("name", variable(&node)))));
                    self.right.push(items::keep(&node));
                    node
                }
            };
            self.follow(from, &node, &node);
            self.values.insert(number, variable(&node));
            self.homes.insert(number, Home::Node(node.clone()));
            self.integers.push(node);
        }
        self.values[&number].clone()
    }
}
