//! The steps of a strategy.

use portwright_rules::Spanned;
use portwright_strategy::syntax::{SetRelation, Strategy, StrategyKind};

use super::{Meaning, Parser};
use crate::porgy::scanner::{Scanned, is_in_word};

/// `one`, `all` or `match`.
type Application = fn(Box<Strategy>) -> StrategyKind;

fn boxed(kind: StrategyKind) -> Box<Strategy> {
    Box::new(Spanned::unplaced(kind))
}

/// The only operand, or the list that `join` makes.
fn listed(mut operands: Vec<Strategy>, join: fn(Vec<Strategy>) -> StrategyKind) -> Strategy {
    if operands.len() == 1 { operands.remove(0) } else { Spanned::unplaced(join(operands)) }
}

impl Parser<'_, '_> {
    pub fn sequence(&mut self) -> Scanned<Strategy> {
        let mut steps = vec![self.alternatives()?];
        while self.scanner.eat(";") && !self.scanner.rest.is_empty() && !self.scanner.rest.starts_with(')') {
            steps.push(self.alternatives()?);
        }
        Ok(listed(steps, StrategyKind::Sequence))
    }

    fn alternatives(&mut self) -> Scanned<Strategy> {
        let mut options = Vec::new();
        loop {
            match self.step()? {
                StrategyKind::OrElse(inner) => options.extend(inner),
                step => options.push(Spanned::unplaced(step)),
            }
            if !self.scanner.keyword("orelse") {
                return Ok(listed(options, StrategyKind::OrElse));
            }
        }
    }

    fn step(&mut self) -> Scanned<StrategyKind> {
        self.scanner.begin();
        if let Some(name) = self.call(|meaning| matches!(meaning, Meaning::Strategy(_))) {
            return Ok(StrategyKind::Named(name));
        }
        if let Some(comparison) = self.attempt(Self::comparison) {
            return Ok(comparison);
        }
        let mut after = self.scanner;
        let word = after.word().to_ascii_lowercase();
        let is_keyword = after.rest.starts_with('(') || word == "id" || word == "fail";
        if self.next_rule().is_some_and(|(length, _)| length > word.len() || !is_keyword) {
            return Ok(StrategyKind::One(self.rules()?));
        }
        let start = std::mem::replace(&mut self.scanner, after);
        Ok(match &*word {
            "" if is_keyword => self.operand()?.value,
            "id" => StrategyKind::Id,
            "fail" => StrategyKind::Fail,
            "one" => self.application(StrategyKind::One)?,
            "all" => self.application(StrategyKind::All)?,
            "match" => self.application(StrategyKind::Match)?,
            "ppick" | "nppick" => self.pick(&Self::sequence)?,
            "try" => StrategyKind::Try(self.operand()?),
            "not" => StrategyKind::Not(self.operand()?),
            "if" => StrategyKind::If {
                condition: self.operand()?,
                then: self.scanner.expect("then").and_then(|()| self.operand())?,
                otherwise: self.scanner.keyword("else").then(|| self.operand()).transpose()?,
            },
            "repeat" => self.looped(false)?,
            "while" => self.looped(true)?,
            "setpos" => StrategyKind::SetPos(self.bracketed(Self::set)?),
            "setban" => StrategyKind::SetBan(self.bracketed(Self::set)?),
            "isempty" => StrategyKind::IsEmpty(self.bracketed(Self::set)?),
            "update" => self.bracketed(Self::update)?,
            _ => {
                // A comparison of sets that went wrong has the more telling error.
                self.scanner = start;
                return if self.starts_set() {
                    self.comparison()
                } else {
                    start.refuse("a rule or an operator")
                };
            }
        })
    }

    fn operand(&mut self) -> Scanned<Box<Strategy>> {
        self.bracketed(Self::sequence).map(Box::new)
    }

    fn comparison(&mut self) -> Scanned<StrategyKind> {
        use SetRelation::{Equal, NotEqual, Subset};
        let left = self.set()?;
        match self.scanner.operator(&[("==", Equal), ("=", Equal), ("!=", NotEqual), ("[subSet]", Subset)])? {
            Some(relation) => Ok(StrategyKind::Compare(relation, Box::new(left), Box::new(self.set()?))),
            None => self.scanner.refuse("`=`, `!=` or `[subSet]`"),
        }
    }

    fn application(&mut self, apply: Application) -> Scanned<StrategyKind> {
        self.bracketed(|parser| {
            let mut after = parser.scanner;
            if !((after.keyword("ppick") || after.keyword("nppick")) && after.rest.starts_with('(')) {
                return parser.rules().map(apply);
            }
            parser.scanner = after;
            parser.pick(&|parser| parser.rules().map(apply).map(Spanned::unplaced))
        })
    }

    /// Reads `a || b || ...`.
    fn rules(&mut self) -> Scanned<Box<Strategy>> {
        let mut rules = self.rule()?;
        while self.scanner.operator(&[("||", ())])?.is_some() {
            rules = boxed(StrategyKind::Parallel(rules, self.rule()?));
        }
        Ok(rules)
    }

    fn rule(&mut self) -> Scanned<Box<Strategy>> {
        let Some((length, name)) = self.next_rule() else { return self.scanner.refuse("the name of a rule") };
        self.scanner.advance(length);
        Ok(boxed(StrategyKind::Named(name)))
    }

    /// The length of the longest name of a rule that is next, and our name for that rule.
    fn next_rule(&self) -> Option<(usize, String)> {
        let is_next = |name: &str| {
            let after = self.scanner.rest.strip_prefix(name).filter(|_| !name.is_empty());
            after.is_some_and(|after| !(name.ends_with(is_in_word) && after.starts_with(is_in_word)))
        };
        let fitting = self.scope.rules.iter().rev().filter(|(name, _)| is_next(name));
        fitting.max_by_key(|(name, _)| name.len()).map(|(name, ours)| (name.len(), (*ours).to_owned()))
    }

    fn pick(&mut self, branch: &dyn Fn(&mut Self) -> Scanned<Strategy>) -> Scanned<StrategyKind> {
        self.scanner.open()?;
        let (mut branches, mut weights) = (Vec::new(), Vec::new());
        loop {
            let is_owed = weights.len() < branches.len();
            if self.scanner.eat("{") {
                weights.push(self.weight()?);
                while self.scanner.eat(",") {
                    weights.push(self.weight()?);
                }
                self.scanner.expect("}")?;
            } else if let Some(script) = self.scanner.string() {
                let warning = format!("draws with equal weights, not those of the Python script `{script}`");
                self.warnings.push(warning);
                weights = vec![1.0; branches.len()];
            } else if is_owed && self.is_at_weight() {
                weights.push(self.weight()?);
            } else {
                branches.push(branch(self)?);
                weights.extend(self.scanner.eat("/").then(|| self.weight()).transpose()?);
            }
            if !self.scanner.eat(",") {
                break;
            }
        }
        self.scanner.close()?;
        let total: f64 = weights.iter().sum();
        if weights.len() != branches.len() || !total.is_normal() {
            return Err("a `ppick` needs one weight for each branch, and not all of them 0".to_owned());
        }
        let scale = if (total - 1.0).abs() < 1e-9 { 1.0 } else { total };
        let weights = weights.into_iter().map(|weight| Spanned::unplaced(weight / scale));
        Ok(StrategyKind::Pick(branches.into_iter().zip(weights).collect()))
    }

    /// A rule's name may be a number too, and then the longer reading wins.
    fn is_at_weight(&self) -> bool {
        let number = { self.scanner }.number();
        number.is_some_and(|number| self.next_rule().is_none_or(|(length, _)| length < number.len()))
    }

    fn weight(&mut self) -> Scanned<f64> {
        let weight = self.scanner.number().and_then(|text| text.parse().ok()).filter(|weight| *weight >= 0.0);
        weight.map_or_else(|| self.scanner.refuse("a weight"), |weight: f64| Ok(weight.abs()))
    }

    fn looped(&mut self, is_while: bool) -> Scanned<StrategyKind> {
        let condition = is_while.then(|| self.operand()).transpose()?;
        if is_while {
            self.scanner.expect("do")?;
        }
        let body = self.operand()?;
        let least = self.scanner.keyword("min").then(|| self.rounds()).transpose()?.flatten().unwrap_or(0);
        let has_most = self.scanner.keyword("max") || self.scanner.rest.starts_with('(');
        let max =
            has_most.then(|| self.rounds()).transpose()?.flatten().map(|most| most.saturating_sub(least));
        let round = (least > 0).then(|| {
            let test = condition.clone().map(|condition| Spanned::unplaced(StrategyKind::Match(condition)));
            listed(test.into_iter().chain([(*body).clone()]).collect(), StrategyKind::Sequence)
        });
        let rest = match condition {
            Some(condition) => StrategyKind::While { condition, body, max },
            None => StrategyKind::Repeat { body, max },
        };
        let Some(round) = round else { return Ok(rest) };
        // The body is written twice, so loops of this kind within each other would grow exponentially.
        if round.to_string().len() > super::MAX_BYTES / 16 {
            return Err("a loop with `min` is too long".to_owned());
        }
        let first = StrategyKind::For { count: least, body: Box::new(round) };
        Ok(StrategyKind::Sequence([first, rest].map(Spanned::unplaced).into()))
    }

    /// Reads `(n)`. A negative number is no bound.
    fn rounds(&mut self) -> Scanned<Option<u64>> {
        self.bracketed(|parser| match parser.scanner.number().and_then(|text| text.parse::<i64>().ok()) {
            Some(count) => Ok(count.try_into().ok()),
            None => parser.scanner.refuse("a number of rounds"),
        })
    }

    fn update(&mut self) -> Scanned<StrategyKind> {
        let Some(plug_in) = self.scanner.string() else { return self.scanner.refuse("a plug-in in quotes") };
        self.warnings.push(format!("has `Id` in place of the plug-in `{plug_in}`"));
        self.scanner.eat(",");
        if self.scanner.eat("{") {
            while !self.scanner.eat("}") {
                match (self.scanner.string(), self.scanner.rest.chars().next()) {
                    (Some(_), _) => {}
                    (None, Some(next)) => self.scanner.advance(next.len_utf8()),
                    (None, None) => return self.scanner.refuse("`}`"),
                }
            }
        }
        Ok(StrategyKind::Id)
    }
}
