//! The error terms of ISO Prolog. Each is the first argument of an `error/2`, which the thrower adds.

use super::Term;

/// An argument is unbound.
pub fn instantiation() -> Term {
    Term::atom("instantiation_error")
}

/// `culprit` is not of the type `expected`.
pub fn wrong_type(expected: &str, culprit: Term) -> Term {
    Term::new("type_error", [Term::atom(expected), culprit])
}

/// `culprit` is of the right type, but outside `domain`.
pub fn outside_domain(domain: &str, culprit: Term) -> Term {
    Term::new("domain_error", [Term::atom(domain), culprit])
}

/// There is no such thing of this kind.
pub fn missing(kind: &str, culprit: Term) -> Term {
    Term::new("existence_error", [Term::atom(kind), culprit])
}

/// `action` may not be done to this thing of this kind.
pub fn forbidden(action: &str, kind: &str, culprit: Term) -> Term {
    Term::new("permission_error", [Term::atom(action), Term::atom(kind), culprit])
}

/// Arithmetic has no result, as in `zero_divisor`.
pub fn evaluation(cause: &str) -> Term {
    Term::new("evaluation_error", [Term::atom(cause)])
}

/// A result would be too large.
pub fn resource(what: &str) -> Term {
    Term::new("resource_error", [Term::atom(what)])
}

/// Other systems have this feature, and Portwright does not.
pub fn unsupported(feature: Term) -> Term {
    Term::new("unsupported", [feature])
}

/// The error for an argument that is unbound, or else not of the type `expected`.
pub fn expected(expected: &str, culprit: &Term) -> Term {
    if matches!(culprit, Term::Var(_)) { instantiation() } else { wrong_type(expected, culprit.clone()) }
}
