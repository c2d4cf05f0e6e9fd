//! Any text as LaTeX that prints it, in every engine and with no package.

use std::fmt::{self, Display, Write};

/// The characters that TeX has only in mathematics, each with its command.
const SYMBOLS: &str = "α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ζ\\zeta η\\eta θ\\theta ι\\iota \
    κ\\kappa λ\\lambda μ\\mu ν\\nu ξ\\xi π\\pi ρ\\rho σ\\sigma τ\\tau υ\\upsilon φ\\varphi χ\\chi ψ\\psi \
    ω\\omega Γ\\Gamma Δ\\Delta Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi Σ\\Sigma Φ\\Phi Ψ\\Psi Ω\\Omega ×\\times \
    ÷\\div ±\\pm −- ·\\cdot ¬\\neg ∧\\wedge ∨\\vee ∀\\forall ∃\\exists ∅\\emptyset ∈\\in ∩\\cap ∪\\cup \
    ⊂\\subset ⊆\\subseteq ≤\\leq ≥\\geq ≠\\neq ≅\\cong ≈\\approx ≡\\equiv ∞\\infty ⊤\\top ⊥\\bot ⊢\\vdash \
    ⊕\\oplus ⊗\\otimes ∘\\circ →\\rightarrow ←\\leftarrow ↔\\leftrightarrow ⇒\\Rightarrow ⇔\\Leftrightarrow \
    ✓\\surd ✗\\times …\\ldots << >> || \\\\backslash {\\{ }\\} ~\\sim";

/// The letters beyond ASCII that LaTeX builds from accents in its default encoding.
const ACCENTED: &str =
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĆćČčĚěŁłŃńŇňŐőŒœŘřŚśŞşŠšŮůŰűŹźŻżŽž";

pub fn escaped(text: &str) -> impl Display {
    fmt::from_fn(move |out| text.chars().try_for_each(|character| write_character(out, character)))
}

fn write_character(out: &mut impl Write, character: char) -> fmt::Result {
    if character.is_ascii_alphanumeric() || ACCENTED.contains(character) {
        return out.write_char(character);
    }
    if let Some(command) = SYMBOLS.split(' ').find_map(|entry| entry.strip_prefix(character)) {
        return write!(out, "${command}$");
    }
    match character {
        ' ' => out.write_str("\\ "),
        '_' => out.write_str("\\_"),
        '#' | '$' | '%' | '&' => write!(out, "\\symbol{{{}}}", u32::from(character)),
        '"' | '^' => write!(out, "\\texttt{{\\symbol{{{}}}}}", u32::from(character)),
        // These would form ligatures with what follows.
        '-' | '\'' | '`' | '!' | '?' | ',' => write!(out, "{character}\\kern0pt{{}}"),
        _ if character.is_ascii() => out.write_char(character),
        // Only XeTeX and LuaTeX can read the rest. pdfTeX prints its number.
        _ => write!(out, "\\ifdefined\\Umathchar {character}\\else[U+{:04X}]\\fi{{}}", u32::from(character)),
    }
}
