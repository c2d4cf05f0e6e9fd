//! Strategies.

use portwright_rules::{Diagnostic, Spanned};

use super::{Builder, Infix, Node, Parsed, Parts, Rule, both, lowered, only_part};
use crate::syntax::print::Connective;
use crate::syntax::{SetRelation, Strategy, StrategyKind};

impl Builder {
    pub fn strategy(&mut self, node: Node<'_>) -> Parsed<Strategy> {
        self.chain(&mut Parts::of(node), 0)
    }

    fn boxed(&mut self, node: Node<'_>) -> Parsed<Box<Strategy>> {
        self.strategy(node).map(Box::new)
    }

    fn step(&mut self, node: Node<'_>) -> Parsed<StrategyKind> {
        let build = match node.as_rule() {
            Rule::outcome if lowered(&node) == "id" => return Ok(StrategyKind::Id),
            Rule::outcome => return Ok(StrategyKind::Fail),
            Rule::name => return Ok(StrategyKind::Named(self.name(node)?.value)),
            Rule::pick_step => return self.pick(node),
            Rule::comparison => Self::comparison,
            Rule::wrapper => Self::wrapper,
            Rule::set_step => Self::set_step,
            Rule::if_step => Self::if_step,
            Rule::while_step => Self::while_step,
            Rule::repeat_step => Self::repeat_step,
            _ => Self::for_step,
        };
        build(self, Parts::of(node))
    }

    fn comparison(&mut self, mut parts: Parts<'_>) -> Parsed<StrategyKind> {
        let left = self.focus(parts.required())?;
        let relation = match parts.required().as_str() {
            "=" => SetRelation::Equal,
            "!=" => SetRelation::NotEqual,
            _ => SetRelation::Subset,
        };
        Ok(StrategyKind::Compare(relation, Box::new(left), Box::new(self.focus(parts.required())?)))
    }

    fn wrapper(&mut self, mut parts: Parts<'_>) -> Parsed<StrategyKind> {
        let wrap = match lowered(&parts.required()).as_str() {
            "all" => StrategyKind::All,
            "one" => StrategyKind::One,
            "first" => StrategyKind::First,
            "match" => StrategyKind::Match,
            "not" => StrategyKind::Not,
            _ => StrategyKind::Try,
        };
        self.boxed(parts.required()).map(wrap)
    }

    fn set_step(&mut self, mut parts: Parts<'_>) -> Parsed<StrategyKind> {
        let wrap = match lowered(&parts.required()).as_str() {
            "isempty" => StrategyKind::IsEmpty,
            "setpos" => StrategyKind::SetPos,
            _ => StrategyKind::SetBan,
        };
        self.focus(parts.required()).map(wrap)
    }

    fn if_step(&mut self, mut parts: Parts<'_>) -> Parsed<StrategyKind> {
        Ok(StrategyKind::If {
            condition: self.boxed(parts.required())?,
            then: self.boxed(parts.required())?,
            otherwise: parts.next().map(|otherwise| self.boxed(otherwise)).transpose()?,
        })
    }

    fn while_step(&mut self, mut parts: Parts<'_>) -> Parsed<StrategyKind> {
        Ok(StrategyKind::While {
            condition: self.boxed(parts.required())?,
            body: self.boxed(parts.required())?,
            max: parts.next().map(|max| self.rounds(max)).transpose()?,
        })
    }

    fn repeat_step(&mut self, mut parts: Parts<'_>) -> Parsed<StrategyKind> {
        let body = self.boxed(parts.required())?;
        Ok(StrategyKind::Repeat { body, max: parts.next().map(|max| self.rounds(max)).transpose()? })
    }

    fn for_step(&mut self, mut parts: Parts<'_>) -> Parsed<StrategyKind> {
        Ok(StrategyKind::For { count: self.rounds(parts.required())?, body: self.boxed(parts.required())? })
    }

    fn rounds(&self, node: Node<'_>) -> Parsed<u64> {
        let message = || format!("a number of rounds must be a whole number from 0 to {}", u64::MAX);
        Ok(node.as_str().parse().map_err(|_| self.error(&node, message()))?)
    }

    fn pick(&mut self, node: Node<'_>) -> Parsed<StrategyKind> {
        let span = self.span(&node);
        let mut parts: Vec<_> = Parts::of(node).collect();
        let (branches, weights): (Vec<_>, Vec<_>) = match parts.pop_if(|last| last.as_rule() == Rule::weights)
        {
            Some(braces) => (parts, Parts::of(braces).collect()),
            None => {
                (parts.iter().step_by(2).cloned().collect(), parts.into_iter().skip(1).step_by(2).collect())
            }
        };
        let all = |nodes: &[Node<'_>], rule| nodes.iter().all(|node| node.as_rule() == rule);
        if branches.len() != weights.len() || !all(&branches, Rule::strategy) || !all(&weights, Rule::number)
        {
            let error = Diagnostic::error(span, "`ppick` needs one probability for each strategy");
            return Err(error.with_help("write `ppick(a, 0.3, b, 0.7)` or `ppick(a, b, {0.3, 0.7})`").into());
        }
        let mut weighted = Vec::new();
        for (branch, weight) in branches.into_iter().zip(weights) {
            weighted.push((self.strategy(branch)?, self.probability(weight)?));
        }
        Ok(StrategyKind::Pick(weighted))
    }

    fn probability(&self, node: Node<'_>) -> Parsed<Spanned<f64>> {
        let value = self.number(&node)?.to_f64().filter(|value| value.is_finite());
        let value = value.ok_or_else(|| self.error(&node, "this number is too large for a probability"))?;
        Ok(Spanned::new(value, self.span(&node)))
    }
}

impl Infix for StrategyKind {
    type Op = Connective;

    fn operand(builder: &mut Builder, parts: &mut Parts<'_>) -> Parsed<Strategy> {
        let node = only_part(parts.required());
        match node.as_rule() {
            Rule::strategy => builder.strategy(node),
            _ => builder.level(builder.span(&node), |builder| builder.step(node)),
        }
    }

    fn operator(written: &str) -> Connective {
        match written {
            ";" => Connective::Sequence,
            "|" => Connective::Choice,
            "||" => Connective::Parallel,
            "|||" => Connective::WeakParallel,
            _ => Connective::OrElse,
        }
    }

    fn precedence(op: Connective) -> u8 {
        op.precedence()
    }

    fn makes_list(op: Connective) -> bool {
        op.makes_list()
    }

    fn join(op: Connective, operands: Vec<Strategy>) -> Self {
        let pair = match op {
            Connective::Sequence => return Self::Sequence(operands),
            Connective::Choice => return Self::Choice(operands),
            Connective::OrElse => return Self::OrElse(operands),
            Connective::Parallel => Self::Parallel,
            Connective::WeakParallel => Self::WeakParallel,
        };
        let (left, right) = both(operands);
        pair(left, right)
    }
}
