//! Naming the constructs of clingo that a refused clause uses.

use std::ops::Range;

const AGGREGATE: &str = "use findall/3 and recursion";

/// What marks a construct, its name, and what to write instead. Earlier ones are more telling.
const CONSTRUCTS: &[(&str, &str, &str)] = &[
    ("#count", "the aggregate `#count`", AGGREGATE),
    ("#sum", "the aggregate `#sum`", AGGREGATE),
    ("#minimi", "the optimisation statement `#minimize`", "bound the cost with a constraint"),
    ("#maximi", "the optimisation statement `#maximize`", "bound the cost with a constraint"),
    ("#min", "the aggregate `#min`", AGGREGATE),
    ("#max", "the aggregate `#max`", AGGREGATE),
    (":~", "a weak constraint", "bound the cost with a constraint"),
    ("#const", "`#const`", "state the value as a fact"),
    ("#external", "`#external`", "use `#abducible`"),
    ("#program", "`#program`", "pass the step as an argument"),
    ("#script", "`#script`", "state it as rules"),
    ("#heuristic", "`#heuristic`", "put the rules in the order to try"),
    ("#defined", "`#defined`", "use `:- dynamic`"),
    ("#theory", "`#theory`", "use `#=` and its kin"),
    ("#compute", "`#compute`", "write the query as `?- goal.`"),
    ("{", "a choice rule or aggregate in braces", "choose with an even loop or `#abducible`"),
    ("..", "an interval", "list the values as facts, or bound them with `#>=` and `#=<`"),
    ("!=", "`!=`", r"write `\=`"),
    ("<=", "`<=`", "write `=<`"),
];

/// The message for the first clause of `text`, if it uses a construct that other systems have.
pub fn construct(text: &str) -> Option<String> {
    let code = code_of_clause(text);
    let (_, name, instead) = CONSTRUCTS.iter().find(|(mark, ..)| code.contains(mark))?;
    Some(format!("{name} is not supported: {instead}"))
}

/// The bytes of the `*%` that ends a block comment of clingo's, if one spans lines. Here `%` ends with its line, so
/// the rest of that comment would be read as rules.
pub fn block_comment(text: &str) -> Option<Range<usize>> {
    let start = text.find("%*")? + 2;
    let end = start + text[start..].find("*%")?;
    let (_, last_line) = text[start..end].rsplit_once('\n')?;
    let ends_line = text[end + 2..].lines().next().is_none_or(|rest| rest.trim().is_empty());
    (ends_line && !last_line.contains('%')).then_some(end..end + 2)
}

/// The text up to the first full stop, without comments and quotations.
fn code_of_clause(mut text: &str) -> String {
    let mut code = String::new();
    while let Some(first) = text.chars().next() {
        let rest = &text[first.len_utf8()..];
        let after = |end: &str| rest.split_once(end).map_or("", |(_, after)| after);
        text = match first {
            '%' => after("\n"),
            '/' if rest.starts_with('*') => after("*/"),
            '\'' => after("'"),
            '"' => after("\""),
            '.' if !code.ends_with(['.', '=', '<', '>']) && rest.starts_with(char::is_whitespace) => break,
            _ => {
                code.push(first);
                rest
            }
        };
    }
    code
}
