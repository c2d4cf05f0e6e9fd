//! The parser that pest generates, and what its rules are called in messages.

use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/grammar.pest"]
pub(super) struct Grammar;

/// A piece of text that a rule of the grammar has read.
pub(super) type Node<'a> = Pair<'a, Rule>;

/// The words that start a declaration.
pub(super) const DECLARATION_WORDS: &[&str] = &["node", "graph", "rule", "focus", "strategy", "import"];

/// The words that start an item.
pub(super) const ITEM_WORDS: &[&str] =
    &["where", "unless", "closed", "anchor", "bridge", "wire", "drop", "position", "ban", "rate"];

/// The strategy operators that take parentheses.
pub(super) const STRATEGY_WORDS: &[&str] = &[
    "all", "one", "first", "match", "not", "try", "isEmpty", "setPos", "setBan", "if", "while", "repeat",
    "for", "ppick",
];

/// The focusing operators that take parentheses.
pub(super) const FOCUS_WORDS: &[&str] =
    &["AllSuc", "NextSuc", "OneSuc", "one", "all", "Property", "ngb", "ngbIn", "ngbOut"];

impl Rule {
    /// Whether the rule is named only for the sake of messages, and adds nothing to a tree.
    pub(super) fn is_punctuation(self) -> bool {
        use Rule::*;
        matches!(self, open_paren | close_paren | open_brace | close_brace | comma | colon | dot | equals)
            || matches!(self, to | then_word | else_word | do_word | max_word)
    }

    /// What the user could have written where this rule failed.
    pub(super) fn expectation(self) -> &'static [&'static str] {
        use Rule::*;
        match self {
            open_paren => &["`(`"],
            close_paren => &["`)`"],
            open_brace | attrs | weights => &["`{`"],
            close_brace => &["`}`"],
            comma => &["`,`"],
            colon => &["`:`"],
            dot => &["`.`"],
            equals => &["`=`"],
            to => &["`to`"],
            then_word => &["`then`"],
            else_word => &["`else`"],
            do_word => &["`do`"],
            max_word => &["`max`"],
            link => &["`--`", "`->`"],
            element => &["`node`", "`port`", "`edge`"],
            name | variable | attr | port_decl => &["a name"],
            port => &["a port such as `x.p`"],
            string => &["a string"],
            number => &["a number"],
            expr | condition | operand | prefix | call | boolean => &["an expression"],
            infix => &["an operator"],
            focus | set => &["a set of nodes"],
            set_op => &["`+`", "`&`", "`\\`"],
            relation => &["`=`", "`!=`", "`[subSet]`"],
            strategy | step => &["a strategy"],
            strategy_op => &["`;`", "`|`", "`orelse`"],
            item => &["a node", "an edge", "another item"],
            item_end => &["`;`", "the end of the line"],
            declaration => &["a declaration"],
            declaration_end => &["the next declaration"],
            EOI => &["the end of the text"],
            // The rest start where one of those above does, and pest reports that one.
            _ => &[],
        }
    }
}
