//! The operators of `.lp` files.

use std::sync::LazyLock;

use crate::syntax::{Dialect, Operators};
use crate::term::Term;

const CONSTRAINTS: &str = r"#= #<> #\= #< #> #=< #>= .=. .<>. .\=. .<. .>. .=<. .>=.";
const PROLOG_DIRECTIVES: &str = "dynamic discontiguous initialization multifile table public coinductive";
const DIRECTIVES: &str = "show pred abducible include scasp_dynamic";

fn declare(operators: &mut Operators, priority: i64, kind: &str, names: &str) {
    let names = Term::list(names.split(' ').map(Term::atom));
    operators.declare(&Term::int(priority), &Term::atom(kind), &names).expect("the operators are valid");
}

/// The operators of rules.
pub fn operators() -> &'static Operators {
    static OPERATORS: LazyLock<Operators> = LazyLock::new(|| {
        let mut operators = Operators::default();
        declare(&mut operators, 0, "fx", PROLOG_DIRECTIVES);
        declare(&mut operators, 700, "xfx", CONSTRAINTS);
        declare(&mut operators, 900, "fy", "not");
        operators
    });
    &OPERATORS
}

/// How rules are read, and how directives are.
pub struct Dialects {
    pub rules: Dialect,
    pub directives: Dialect,
}

impl Default for Dialects {
    fn default() -> Self {
        let rules =
            Dialect { operators: operators().clone(), underscore_functors: true, ..Dialect::default() };
        let mut directives = rules.clone();
        declare(&mut directives.operators, 1190, "fx", "#");
        declare(&mut directives.operators, 1150, "fx", PROLOG_DIRECTIVES);
        declare(&mut directives.operators, 1150, "fx", DIRECTIVES);
        declare(&mut directives.operators, 950, "xfx", "::");
        Self { rules, directives }
    }
}

impl Dialects {
    /// Does what `op/3` does.
    pub fn declare(&mut self, priority: &Term, kind: &Term, names: &Term) -> Result<(), String> {
        [&mut self.rules, &mut self.directives]
            .into_iter()
            .try_for_each(|dialect| dialect.operators.declare(priority, kind, names))
            .map_err(|_| "this declares no valid operator".to_owned())
    }
}
