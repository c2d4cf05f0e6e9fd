//! Finding the places where a strategy acts on a failure that is a matter of luck.
//!
//! In `(one(r); test) orelse T`, an unlucky draw runs T although another match would have passed.
//! A search that tries every match would never run T, and so would miss states.

use portwright_rules::Diagnostic;

use super::{OpId, OpKind, Program};
use crate::focus::Selector;

/// What a draw may decide about an operator, each with the first such draw that was found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Luck {
    /// Which successes it has.
    outcome: Option<OpId>,
    /// Whether it has any.
    failure: Option<OpId>,
}

impl Luck {
    fn or(self, other: Self) -> Self {
        Self { outcome: self.outcome.or(other.outcome), failure: self.failure.or(other.failure) }
    }

    /// The luck of this, followed by something that can fail.
    fn then_tested(self) -> Self {
        Self { failure: self.failure.or(self.outcome), ..self }
    }
}

impl Program {
    /// Refuses a test that luck may decide: one of `tests`, or an operand of one of the `used` operators.
    pub(super) fn refuse_luck(&self, used: &[OpId], tests: &[OpId]) -> Result<(), Diagnostic> {
        let mut users = vec![Vec::new(); self.ops.len()];
        for id in used {
            self.op(*id).kind.operands().iter().for_each(|operand| users[operand.index()].push(*id));
        }
        let (mut known, mut pending) = (vec![Luck::default(); self.ops.len()], used.to_vec());
        while let Some(id) = pending.pop() {
            let luck = known[id.index()].or(self.luck(id, &known));
            if std::mem::replace(&mut known[id.index()], luck) != luck {
                pending.extend(&users[id.index()]);
            }
        }
        let mut tested = tests.iter().chain(used.iter().flat_map(|id| tested_operands(&self.op(*id).kind)));
        let Some((test, draw)) = tested.find_map(|test| Some((*test, known[test.index()].failure?))) else {
            return Ok(());
        };
        let [test, draw] = [test, draw].map(|op| self.operator(op).span);
        let message =
            "this cannot be explored as a test or a loop's body, since luck may decide whether it fails";
        let error = Diagnostic::error(test, message).with_help(
            "write a choice in place of the draw, such as `r` for `one(r)` and `S | T` for `ppick`, or explore the body of the loop",
        );
        Err(if draw == test { error } else { error.with_related(draw, "this makes the draw") })
    }

    /// The luck of an operator, from what is known of its operands.
    fn luck(&self, id: OpId, known: &[Luck]) -> Luck {
        let (op, of) = (self.op(id), |op: &OpId| known[op.index()]);
        let operands = op.kind.possible_operands();
        let inherited = operands.iter().map(of).fold(Luck::default(), Luck::or);
        let drawn = Luck { outcome: Some(id), failure: None };
        let luck = match &op.kind {
            OpKind::Draw(..) | OpKind::Survey(_) | OpKind::First(_) => drawn.or(inherited),
            OpKind::Update(_) if op.kind.has_focus(Selector::is_random) => drawn,
            OpKind::Pick(_) if operands.len() > 1 => drawn.then_tested(),
            OpKind::Sequence(list) => {
                let tested = &list[..op.sure_from.saturating_sub(1)];
                tested.iter().map(|op| of(op).then_tested()).fold(inherited, Luck::or)
            }
            OpKind::If { then, otherwise, .. } => of(then).or(of(otherwise)),
            OpKind::While { body, .. } | OpKind::For { body, .. } => of(body).then_tested(),
            _ => inherited,
        };
        Luck { failure: luck.failure.filter(|_| op.can_fail), ..luck }
    }
}

/// The operands whose failure an operator acts on.
fn tested_operands(kind: &OpKind) -> &[OpId] {
    match kind {
        OpKind::OrElse(list) => &list[..list.len() - 1],
        OpKind::If { condition: test, .. }
        | OpKind::While { condition: test, .. }
        | OpKind::Repeat { body: test, .. } => std::slice::from_ref(test),
        _ => &[],
    }
}
