//! From written strategies to operators.

use std::sync::Arc;

use portwright_rules::syntax::Name;
use portwright_rules::{Diagnostic, Span, Spanned};

use super::analysis::{self, Application};
use super::{Callable, Op, OpId, OpKind, Operator, Program};
use crate::focus::{SetTest, SetUpdate, Target};
use crate::syntax::{Focus, Strategy, StrategyKind};

/// How far the probabilities of a `ppick` may be from summing to 1; 0.333 three times is too far.
const PROBABILITY_TOLERANCE: f64 = 1e-5;

impl Program {
    pub(super) fn push_op(&mut self, kind: OpKind, operator: Operator) -> OpId {
        self.ops.push(Op::new(kind, operator));
        OpId(self.ops.len() as u32 - 1)
    }

    pub(super) fn declare_strategies(
        &mut self,
        strategies: &[(&Name, &Strategy)],
        report: &mut Vec<Diagnostic>,
    ) {
        let mut lowering = Lowering { program: self, report, strategy: None, applications: Vec::new() };
        // Each name gets its operator first, so that strategies can call each other.
        let mut entries = Vec::new();
        for (name, body) in strategies {
            lowering.strategy = Some(name.as_str().into());
            let entry = lowering.add(OpKind::Fail, name.as_str().into(), None, body.span);
            lowering.program.callables.insert(name.value.clone(), Some(Callable::Strategy(entry)));
            entries.push(entry);
        }
        for ((name, body), entry) in strategies.iter().zip(entries) {
            lowering.strategy = Some(name.as_str().into());
            lowering.program.ops[entry.index()].kind = OpKind::Call(lowering.lower(body, None));
        }
        lowering.finish(0);
    }

    pub(super) fn lower_extra(&mut self, strategy: &Strategy, report: &mut Vec<Diagnostic>) -> OpId {
        let first_new = self.ops.len();
        let mut lowering = Lowering { program: self, report, strategy: None, applications: Vec::new() };
        let op = lowering.lower(strategy, None);
        lowering.finish(first_new);
        op
    }
}

struct Lowering<'a> {
    program: &'a mut Program,
    report: &'a mut Vec<Diagnostic>,
    strategy: Option<Arc<str>>,
    /// Operands that must be applications. That can be told only once every name has its body.
    applications: Vec<Application>,
}

impl Lowering<'_> {
    fn finish(self, first_new: usize) {
        analysis::check_applications(
            &mut self.program.ops,
            &self.applications,
            &self.program.rules,
            self.report,
        );
        analysis::classify(&mut self.program.ops, first_new, &self.program.rules);
    }

    fn add(&mut self, kind: OpKind, text: Arc<str>, within: Option<&'static str>, span: Span) -> OpId {
        let operator = Operator { text, within, strategy: self.strategy.clone(), span };
        self.program.push_op(kind, operator)
    }

    fn lower(&mut self, strategy: &Strategy, within: Option<&'static str>) -> OpId {
        let span = strategy.span;
        let symbol = symbol(strategy);
        let inner = symbol.or(within);
        let operand = |this: &mut Self, operand: &Strategy| this.lower(operand, inner);
        let operands =
            |this: &mut Self, list: &[Strategy]| list.iter().map(|item| this.lower(item, inner)).collect();
        let implied = |this: &mut Self, kind| this.add(kind, symbol.unwrap_or_default().into(), within, span);
        let kind = match &strategy.value {
            StrategyKind::Id => OpKind::Id,
            StrategyKind::Fail => OpKind::Fail,
            StrategyKind::Named(name) => self.named(name, span),
            StrategyKind::All(body) => return operand(self, body),
            StrategyKind::One(body) => return self.one(body, strategy.to_string().into(), within, span),
            StrategyKind::First(body) => OpKind::First(operand(self, body)),
            StrategyKind::Match(test) => OpKind::If {
                condition: operand(self, test),
                then: implied(self, OpKind::Id),
                otherwise: implied(self, OpKind::Fail),
            },
            StrategyKind::Not(test) => OpKind::If {
                condition: operand(self, test),
                then: implied(self, OpKind::Fail),
                otherwise: implied(self, OpKind::Id),
            },
            StrategyKind::Try(body) => {
                OpKind::OrElse(Box::new([operand(self, body), implied(self, OpKind::Id)]))
            }
            StrategyKind::IsEmpty(focus) => {
                self.selector(focus).map_or(OpKind::Fail, |set| OpKind::Test(SetTest::IsEmpty(set)))
            }
            StrategyKind::Compare(relation, left, right) => match (self.selector(left), self.selector(right))
            {
                (Some(left), Some(right)) => OpKind::Test(SetTest::Compare(*relation, left, right)),
                _ => OpKind::Fail,
            },
            StrategyKind::SetPos(focus) => self.update(Target::Position, focus),
            StrategyKind::SetBan(focus) => self.update(Target::Ban, focus),
            StrategyKind::Sequence(list) => OpKind::Sequence(operands(self, list)),
            StrategyKind::Choice(list) => OpKind::Choice(operands(self, list)),
            StrategyKind::OrElse(list) => OpKind::OrElse(operands(self, list)),
            StrategyKind::Parallel(a, b) | StrategyKind::WeakParallel(a, b) => {
                let [a, b] = [a, b].map(|side| operand(self, side));
                self.applications.extend([a, b].map(|op| Application {
                    op,
                    user: symbol.unwrap_or_default(),
                    survey: None,
                }));
                let both = OpKind::Parallel(Box::new([a, b]));
                match strategy.value {
                    StrategyKind::Parallel(..) => both,
                    _ => OpKind::OrElse(Box::new([implied(self, both), a, b])),
                }
            }
            StrategyKind::If { condition, then, otherwise } => OpKind::If {
                condition: operand(self, condition),
                then: self.lower(then, Some("then")),
                otherwise: match otherwise {
                    Some(otherwise) => self.lower(otherwise, Some("else")),
                    None => implied(self, OpKind::Id),
                },
            },
            StrategyKind::While { condition, body, max } => OpKind::While {
                condition: operand(self, condition),
                body: self.lower(body, Some("do")),
                max: *max,
            },
            StrategyKind::Repeat { body, max } => OpKind::Repeat { body: operand(self, body), max: *max },
            StrategyKind::For { count, body } => OpKind::For { body: operand(self, body), count: *count },
            StrategyKind::Pick(branches) => self.pick(branches, span, operand),
        };
        let text = symbol.map_or_else(|| strategy.to_string().into(), Arc::from);
        self.add(kind, text, within, span)
    }

    fn named(&mut self, name: &str, span: Span) -> OpKind {
        match self.program.callables.get(name) {
            Some(Some(Callable::Rule(rule))) => return OpKind::Rule(*rule),
            Some(Some(Callable::Strategy(entry))) => return OpKind::Call(*entry),
            Some(None) => {}
            None => {
                let mut unknown = Diagnostic::error(span, format!("there is no rule or strategy `{name}`"))
                    .suggesting(
                        name,
                        self.program.callables.keys().map(String::as_str).chain(["Id", "Fail"]),
                    );
                if self.program.focuses.has(name) {
                    unknown = unknown
                        .with_help(format!("`{name}` is a focus; to move there, write `setPos({name})`"));
                }
                self.report.push(unknown);
            }
        }
        OpKind::Fail
    }

    fn one(&mut self, body: &Strategy, text: Arc<str>, within: Option<&'static str>, span: Span) -> OpId {
        if let StrategyKind::Pick(branches) = &body.value {
            // PORGY's `one(ppick(a, b, {p, q}))` draws a rule, and then one of its matches.
            let branch = |this: &mut Self, rule: &Strategy| {
                this.one(rule, format!("one({})", rule.value).into(), Some("ppick"), rule.span)
            };
            let kind = self.pick(branches, body.span, branch);
            return self.add(kind, text, within, span);
        }
        let op = self.lower(body, Some("one"));
        let survey = self.add(OpKind::Survey(op), text, within, span);
        self.applications.push(Application { op, user: "one", survey: Some(survey) });
        survey
    }

    fn pick(
        &mut self,
        branches: &[(Strategy, Spanned<f64>)],
        span: Span,
        lower: impl Fn(&mut Self, &Strategy) -> OpId,
    ) -> OpKind {
        let total: f64 = branches.iter().map(|(_, probability)| probability.value).sum();
        if let Some((_, wrong)) =
            branches.iter().find(|(_, probability)| !(0.0..=1.0).contains(&probability.value))
        {
            self.report.push(Diagnostic::error(wrong.span, "a probability must be between 0 and 1"));
        } else if (total - 1.0).abs() > PROBABILITY_TOLERANCE {
            let rounded = (total * 1e9).round() / 1e9;
            self.report.push(Diagnostic::error(
                span,
                format!("the probabilities of `ppick` must sum to 1, but sum to {rounded}"),
            ));
        }
        OpKind::Pick(
            branches.iter().map(|(branch, probability)| (lower(self, branch), probability.value)).collect(),
        )
    }

    fn update(&mut self, target: Target, focus: &Focus) -> OpKind {
        self.selector(focus).map_or(OpKind::Fail, |set| OpKind::Update(SetUpdate::new(target, set)))
    }

    fn selector(&mut self, focus: &Focus) -> Option<crate::focus::Selector> {
        self.program.selector(focus, self.report)
    }
}

/// The keyword or symbol of an operator that has strategies as operands.
fn symbol(strategy: &StrategyKind) -> Option<&'static str> {
    Some(match strategy {
        StrategyKind::All(_) => "all",
        StrategyKind::One(_) => "one",
        StrategyKind::First(_) => "first",
        StrategyKind::Match(_) => "match",
        StrategyKind::Not(_) => "not",
        StrategyKind::Try(_) => "try",
        StrategyKind::Sequence(_) => ";",
        StrategyKind::Choice(_) => "|",
        StrategyKind::OrElse(_) => "orelse",
        StrategyKind::Parallel(..) => "||",
        StrategyKind::WeakParallel(..) => "|||",
        StrategyKind::If { .. } => "if",
        StrategyKind::While { .. } => "while",
        StrategyKind::Repeat { .. } => "repeat",
        StrategyKind::For { .. } => "for",
        StrategyKind::Pick(_) => "ppick",
        _ => return None,
    })
}
