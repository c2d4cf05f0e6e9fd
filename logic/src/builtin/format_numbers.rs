//! The numeric directives of `format/2`.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Outcome;
use crate::arithmetic::to_float;
use crate::term::{Number, Term, error};

/// No float has more digits than this that are not zeros.
const FLOAT_DIGITS: usize = 1100;
/// The most decimal places that `~e`, `~f` and `~g` write.
const MAX_PLACES: usize = 1_000_000;

/// `~Nd` and `~ND`: an integer with a point before its last `places` digits.
pub fn scaled(value: &IBig, places: usize, in_groups: bool) -> String {
    let digits = value.unsigned_abs().to_string();
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if *value < IBig::ZERO { "-" } else { "" };
    let point = if places > 0 { "." } else { "" };
    format!("{sign}{}{point}{fraction}", grouped(whole, if in_groups { 3 } else { 0 }, ','))
}

/// A numeral with a separator between its groups of digits. A size of 0 makes no groups.
pub fn grouped(numeral: &str, size: usize, separator: char) -> String {
    let mut text = String::new();
    for (index, digit) in numeral.char_indices() {
        if (numeral.len() - index).is_multiple_of(size) && text.ends_with(|c: char| c.is_ascii_digit()) {
            text.push(separator);
        }
        text.push(digit);
    }
    text
}

/// `~Nr` and `~NR`.
pub fn in_radix(value: &IBig, radix: usize, capitals: bool) -> Outcome<String> {
    if !(2..=36).contains(&radix) {
        return Err(error::outside_domain("radix", Term::int(radix as i64)));
    }
    let digits = value.in_radix(radix as _).to_string();
    Ok(if capitals { digits.to_uppercase() } else { digits })
}

/// `~Ne`, `~Nf` and `~Ng`, as C's `printf` has them. `~Nf` is exact on integers and fractions.
pub fn real(number: &Number, directive: char, places: usize) -> Outcome<String> {
    if places > MAX_PLACES {
        return Err(error::resource("decimal_places"));
    }
    if directive == 'f'
        && !matches!(number, Number::Float(_))
        && let Some(exact) = number.to_rational()
    {
        let rounded = (&exact * RBig::from(UBig::from(10u8).pow(places))).round();
        let lost_sign = if rounded.is_zero() && exact < RBig::ZERO { "-" } else { "" };
        return Ok(format!("{lost_sign}{}", scaled(&rounded, places, false)));
    }
    let float = to_float(number)?;
    Ok(match directive {
        _ if !float.is_finite() => float.to_string().to_lowercase(),
        'f' => fixed(float, places),
        'e' => with_exponent(scientific(float, places)),
        _ => general(float, places.clamp(1, FLOAT_DIGITS)),
    })
}

fn fixed(float: f64, places: usize) -> String {
    let computed = places.min(FLOAT_DIGITS);
    format!("{float:.computed$}") + &"0".repeat(places - computed)
}

fn scientific(float: f64, places: usize) -> (String, i64) {
    let computed = places.min(FLOAT_DIGITS);
    let text = format!("{float:.computed$e}");
    let (digits, exponent) = text.split_once('e').expect("a finite float has an exponent");
    (digits.to_owned() + &"0".repeat(places - computed), exponent.parse().expect("an exponent is an integer"))
}

fn with_exponent((digits, exponent): (String, i64)) -> String {
    format!("{digits}e{exponent:+03}")
}

fn general(float: f64, significant: usize) -> String {
    let trimmed = |digits: String| match digits.contains('.') {
        true => digits.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => digits,
    };
    let (digits, exponent) = scientific(float, significant - 1);
    match usize::try_from(significant as i64 - 1 - exponent) {
        Ok(places) if exponent >= -4 => trimmed(fixed(float, places)),
        _ => with_exponent((trimmed(digits), exponent)),
    }
}
