use portwright_logic::arithmetic::{self, Function};
use portwright_logic::term::{Number, Term};

use crate::{read, rows, writeq};

fn evaluate(term: &Term) -> Result<Number, Term> {
    let Some((name, args)) = term.parts() else {
        let Term::Number(number) = term else { panic!("{term:?} is no expression") };
        return Ok(number.clone());
    };
    Function::find(name, args.len())
        .unwrap()
        .apply(&args.iter().map(evaluate).collect::<Result<Vec<_>, _>>()?)
}

/// The value or the error, as text.
pub fn outcome(expression: &Term) -> String {
    writeq(&evaluate(expression).map_or_else(|error| error, Term::Number))
}

#[test]
fn functions_have_their_values() {
    let table = r"
        9223372036854775807 + 1 ==> 9223372036854775808
        -9223372036854775808 // -1 ==> 9223372036854775808
        2**64 - (2**64 - 1) ==> 1
        -7 // 2 ==> -3
        -7 div 2 ==> -4
        7 mod -2 ==> -1
        -7 rem 2 ==> -1
        6 / 3 ==> 2
        7 / 2 ==> 3.5
        1r2 / 3 + 5r6 ==> 1
        2 ** -1 ==> 0.5
        2r3 ** -2 ==> 9r4
        -8 ** 1r3 ==> -2
        -1 ** (10**30 + 1) ==> -1
        -5 >> 100 ==> -1
        1 << 70 ==> 1180591620717411303424
        max(1, 1.0) ==> 1.0
        integer(-2.5) ==> -3
        truncate(1.0e20) ==> 100000000000000000000
        rationalize(0.1) ==> 1r10
        log(2, 8) + log2(8) ==> 6.0
        cot(pi / 4) ==> 1.0000000000000002
        gcd(0, 0) + msb(1000) ==> 9
        1 / 0 ==> evaluation_error(zero_divisor)
        sqrt(-1) ==> evaluation_error(undefined)
        1.0e308 * 10 ==> evaluation_error(float_overflow)
        1.0 mod 2 ==> type_error(integer,1.0)
        2 ** (10**20) ==> resource_error(integer_size)
        1 << (2**27) ==> resource_error(integer_size)
        (1 << (2**26)) * (1 << (2**26)) ==> resource_error(integer_size)
    ";
    for (expression, expected) in rows(table) {
        assert_eq!(outcome(&read(expression)), expected, "{expression}");
    }
}

#[test]
fn comparison_is_by_value() {
    let order = |a, b| arithmetic::compare(&evaluate(&read(a)).unwrap(), &evaluate(&read(b)).unwrap());
    assert!(order("1", "1.0").unwrap().is_eq());
    assert!(order("1r3", "0.3").unwrap().is_gt());
    assert!(order("10**400", "inf").unwrap().is_lt());
    assert_eq!(order("nan", "1"), None);
}
