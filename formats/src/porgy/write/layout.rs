//! Breaking a long strategy into indented lines.

use portwright_strategy::syntax::{Strategy, StrategyKind};

const LINE_WIDTH: usize = 100;

/// What follows the `=` of a declaration, of which `used` characters are written.
pub fn body(strategy: &Strategy, used: usize) -> String {
    let line = strategy.to_string();
    if used + line.len() < LINE_WIDTH {
        format!(" {line}")
    } else {
        format!("{}{}", margin(1), lines(strategy, 1))
    }
}

fn margin(depth: usize) -> String {
    format!("\n{}", "  ".repeat(depth))
}

fn lines(strategy: &Strategy, depth: usize) -> String {
    let line = strategy.to_string();
    if 2 * depth + line.len() <= LINE_WIDTH {
        return line;
    }
    let (outer, inner) = (margin(depth), margin(depth + 1));
    let block = |operand: &Strategy| format!("({inner}{}{outer})", lines(operand, depth + 1));
    let test = |operand: &Strategy| match lines(operand, depth + 4) {
        short if !short.contains('\n') => format!("({short})"),
        _ => block(operand),
    };
    let list = |operands: &[Strategy], separator: &str| {
        let item = |operand: &Strategy| match operand.value {
            StrategyKind::Sequence(_) => test(operand),
            _ => lines(operand, depth),
        };
        operands.iter().map(item).collect::<Vec<_>>().join(separator)
    };
    let bound = |max: &Option<u64>| max.map(|max| format!("max({max})")).unwrap_or_default();
    match &strategy.value {
        StrategyKind::Sequence(steps) => list(steps, &format!(";{outer}")),
        StrategyKind::OrElse(options) => list(options, &format!("{outer}orelse ")),
        StrategyKind::Try(body) => format!("try{}", block(body)),
        StrategyKind::Not(body) => format!("not{}", block(body)),
        StrategyKind::Repeat { body, max } => format!("repeat{}{}", block(body), bound(max)),
        StrategyKind::While { condition, body, max } => {
            format!("while{}do{}{}", test(condition), block(body), bound(max))
        }
        StrategyKind::If { condition, then, otherwise } => {
            let otherwise = otherwise.as_ref().map(|otherwise| format!("else{}", block(otherwise)));
            format!("if{}then{}{}", test(condition), block(then), otherwise.unwrap_or_default())
        }
        StrategyKind::Pick(branches) => {
            let branches = branches
                .iter()
                .map(|(branch, weight)| format!("{inner}{}, {:?}", lines(branch, depth + 1), weight.value));
            format!("ppick({}{outer})", branches.collect::<Vec<_>>().join(","))
        }
        _ => line,
    }
}
