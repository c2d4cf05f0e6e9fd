//! Characters that come from word processors and web pages, and pass for those of the language.

/// The name of such a character, or of one that cannot be seen, and what to do about it.
pub(super) fn look_alike(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '“' | '”' | '„' | '‟' | '‘' | '’' | '‚' => ("a curly quote", "write a straight `\"`"),
        '«' | '»' => ("an angle quote", "write a straight `\"`"),
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a non-breaking space", "write an ordinary space"),
        '–' => ("an en dash", "write `--` for an edge, or `-` for a minus sign"),
        '—' | '―' => ("an em dash", "write `--` for an edge, or `-` for a minus sign"),
        '−' | '‐' | '‑' | '‒' => ("a typographic minus sign or hyphen", "write `-`"),
        '→' | '⟶' | '➔' | '↦' => ("a typographic arrow", "write `->` for an edge, or `=>` in a rule"),
        '⇒' | '⟹' => ("a typographic arrow", "write `=>`"),
        '≠' => ("a typographic inequality sign", "write `!=`"),
        '≤' => ("a typographic inequality sign", "write `<=`"),
        '≥' => ("a typographic inequality sign", "write `>=`"),
        '×' => ("a multiplication sign", "write `*`"),
        '∖' => ("a typographic set difference", "write `\\`"),
        '\u{feff}' => ("a byte-order mark", "delete it"),
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' => {
            ("an invisible character", "delete it")
        }
        '\n' => return None,
        _ if character.is_control() => ("a control character", "delete it"),
        _ if character.is_whitespace() => ("an unusual space", "write an ordinary space"),
        _ => return None,
    })
}
