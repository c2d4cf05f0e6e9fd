//! Checking `do` items.

use std::sync::OnceLock;

use super::scope::Checker;
use crate::Diagnostic;
use crate::native::NativeCall;
use crate::pattern::Slot;
use crate::rewrite::{Cut, Replacement};
use crate::syntax::{Expr, ExprKind, Name};

impl Checker<'_> {
    /// Adds an action. `node` resolves the name of a node of the right side.
    pub(super) fn action(
        &mut self,
        action: &Expr,
        replacement: &mut Replacement,
        node: impl Fn(&mut Self, &Name) -> Option<Slot>,
    ) {
        let ExprKind::Call(name, arguments) = &action.value else {
            let error = Diagnostic::error(action.span, "`do` takes one call, as in `do cut()`");
            return self.report.push(error);
        };
        let is_repeated = match (name.as_str(), &arguments[..]) {
            ("cut", []) => replacement.cut.replace(Cut::Own).is_some(),
            ("cut", [choice]) => {
                self.formula(choice).is_some_and(|choice| replacement.cut.replace(Cut::To(choice)).is_some())
            }
            ("cut", _) => {
                return self.report.push(Diagnostic::error(action.span, "`cut` takes at most one argument"));
            }
            _ => {
                let mut slot = |argument: &Expr| match &argument.value {
                    ExprKind::Variable(name) => node(self, &Name::new(name.clone(), argument.span)),
                    _ => self.refuse(Diagnostic::error(argument.span, "a native function takes only nodes")),
                };
                let nodes = arguments.iter().filter_map(&mut slot).collect();
                replacement
                    .native
                    .replace(NativeCall { name: name.clone(), nodes, linked: OnceLock::new() })
                    .is_some()
            }
        };
        if is_repeated {
            let twice = "a rule may have one `cut` and call one native function, but no more";
            self.report.push(Diagnostic::error(action.span, twice));
        }
    }
}
