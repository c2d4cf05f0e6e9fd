//! The classes of characters that tokens are made of.

use unicode_general_category::{GeneralCategory as Category, get_general_category};

/// May follow the first character of a name or variable.
#[inline]
pub fn continues_name(c: char) -> bool {
    use Category::{ConnectorPunctuation, DecimalNumber, NonspacingMark, SpacingMark};
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || c == '_';
    }
    is_letter(c)
        || matches!(
            get_general_category(c),
            NonspacingMark | SpacingMark | DecimalNumber | ConnectorPunctuation
        )
}

/// A letter of any script.
#[inline]
pub fn is_letter(c: char) -> bool {
    use Category::{
        LetterNumber, LowercaseLetter, ModifierLetter, OtherLetter, TitlecaseLetter, UppercaseLetter,
    };
    if c.is_ascii() {
        return c.is_ascii_alphabetic();
    }
    matches!(
        get_general_category(c),
        UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter | LetterNumber
    )
}

/// May begin a variable.
#[inline]
pub fn starts_variable(c: char) -> bool {
    c == '_' || is_letter(c) && c.is_uppercase()
}

/// May begin an atom of letters.
#[inline]
pub fn starts_atom(c: char) -> bool {
    is_letter(c) && !c.is_uppercase()
}

/// Joins others of its class in an atom such as `=..`.
#[inline]
pub fn is_symbol(c: char) -> bool {
    use Category::{
        CurrencySymbol, DashPunctuation, MathSymbol, ModifierSymbol, OtherPunctuation, OtherSymbol,
    };
    if c.is_ascii() {
        return matches!(c, '#' | '$' | '&' | '*' | '+' | '-'..='/' | ':' | '<'..='@' | '\\' | '^' | '~');
    }
    matches!(
        get_general_category(c),
        MathSymbol | CurrencySymbol | ModifierSymbol | OtherSymbol | DashPunctuation | OtherPunctuation
    )
}

/// A quotation mark as a word processor sets it.
pub fn is_curly_quote(c: char) -> bool {
    matches!(c, '\u{2018}'..='\u{201F}')
}

/// Is an atom by itself.
pub fn is_solo(c: char) -> bool {
    matches!(c, '!' | ';')
        || !c.is_ascii() && is_visible(c) && !continues_name(c) && !is_symbol(c) && !is_curly_quote(c)
}

/// Leaves a mark when printed.
pub fn is_visible(c: char) -> bool {
    use Category::{Control, Format, PrivateUse, Unassigned};
    !c.is_whitespace() && !matches!(get_general_category(c), Control | Format | PrivateUse | Unassigned)
}

/// Whether the whole text is a variable's name.
pub fn is_variable_name(text: &str) -> bool {
    text.starts_with(starts_variable) && text.chars().all(continues_name)
}
