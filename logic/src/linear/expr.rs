//! Linear expressions.

use dashu_ratio::RBig;

use super::journal::Weigh;

/// A variable, by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub usize);

/// A constant plus multiples of variables, which are in order, distinct, and have no zero coefficient.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Expr {
    terms: Vec<(Var, RBig)>,
    constant: RBig,
}

impl Expr {
    /// The sum of a constant and some terms, in any order and with any repeats.
    pub fn new(mut terms: Vec<(Var, RBig)>, constant: RBig) -> Self {
        terms.sort_by_key(|(var, _)| *var);
        terms.dedup_by(|later, earlier| {
            let same = later.0 == earlier.0;
            if same {
                earlier.1 += &later.1;
            }
            same
        });
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Self { terms, constant }
    }

    /// The variables, in order, with their coefficients.
    pub fn terms(&self) -> &[(Var, RBig)] {
        &self.terms
    }

    /// The variables, in order.
    pub fn vars(&self) -> impl DoubleEndedIterator<Item = Var> {
        self.terms.iter().map(|(var, _)| *var)
    }

    /// The constant part.
    pub fn constant(&self) -> &RBig {
        &self.constant
    }

    /// The value, if there are no variables.
    pub fn as_constant(&self) -> Option<&RBig> {
        self.terms.is_empty().then_some(&self.constant)
    }

    /// The coefficient of a variable that occurs.
    pub fn coefficient(&self, var: Var) -> Option<&RBig> {
        self.terms.binary_search_by_key(&var, |(var, _)| *var).ok().map(|at| &self.terms[at].1)
    }

    /// `factor * self`
    pub fn times(&self, factor: &RBig) -> Self {
        Self::default().plus(factor, self)
    }

    /// `-self`
    pub fn negated(&self) -> Self {
        self.times(&RBig::NEG_ONE)
    }

    /// `self - amount`
    pub fn minus(&self, amount: &RBig) -> Self {
        Self { terms: self.terms.clone(), constant: &self.constant - amount }
    }

    /// `self + factor * other`
    pub fn plus(&self, factor: &RBig, other: &Self) -> Self {
        self.merge(None, factor, other)
    }

    /// This expression with `definition` in the place of `var`.
    pub(super) fn substitute(&self, var: Var, definition: &Self) -> Self {
        self.coefficient(var).map_or_else(|| self.clone(), |factor| self.merge(Some(var), factor, definition))
    }

    /// What `var`, which must occur, equals when this expression is zero.
    pub(super) fn solve_for(&self, var: Var) -> Self {
        let factor = RBig::NEG_ONE / self.coefficient(var).expect("the subject occurs");
        let others = self.terms.iter().filter(|(other, _)| *other != var);
        Self {
            terms: others.map(|(other, coefficient)| (*other, coefficient * &factor)).collect(),
            constant: &self.constant * factor,
        }
    }

    /// This expression over other variables.
    pub(super) fn renamed(&self, mut rename: impl FnMut(Var) -> Var) -> Self {
        let terms = self.terms.iter().map(|(var, coefficient)| (rename(*var), coefficient.clone()));
        Self::new(terms.collect(), self.constant.clone())
    }

    fn merge(&self, without: Option<Var>, factor: &RBig, other: &Self) -> Self {
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        let mut own = self.terms.iter().filter(|(var, _)| Some(*var) != without).peekable();
        for (var, coefficient) in &other.terms {
            while let Some(earlier) = own.next_if(|(own, _)| own < var) {
                terms.push(earlier.clone());
            }
            let mut sum = coefficient * factor;
            if let Some((_, coefficient)) = own.next_if(|(own, _)| own == var) {
                sum += coefficient;
            }
            if !sum.is_zero() {
                terms.push((*var, sum));
            }
        }
        terms.extend(own.cloned());
        Self { terms, constant: add_product(&self.constant, factor, &other.constant) }
    }
}

/// `sum + a * b`, sparing the greatest common divisors that a zero would cost.
pub(super) fn add_product(sum: &RBig, a: &RBig, b: &RBig) -> RBig {
    if a.is_zero() || b.is_zero() {
        sum.clone()
    } else if sum.is_zero() {
        a * b
    } else {
        sum + a * b
    }
}

impl From<Var> for Expr {
    fn from(var: Var) -> Self {
        Self { terms: vec![(var, RBig::ONE)], constant: RBig::ZERO }
    }
}

impl From<RBig> for Expr {
    fn from(constant: RBig) -> Self {
        Self { terms: Vec::new(), constant }
    }
}

impl Weigh for Expr {
    fn heap_bytes(&self) -> usize {
        let digits: usize = self.terms.iter().map(|(_, coefficient)| coefficient.heap_bytes()).sum();
        size_of_val(self.terms.as_slice()) + digits + self.constant.heap_bytes()
    }
}
