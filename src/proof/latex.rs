//! Documents for pdflatex. The output is ASCII, so that no character can stop it.

use super::layout::{GAP, Grid, code_point, prose};
use super::pieces::{self, Page, Pieces, Premise};
use super::{Block, Document, Inference, Row, Step, Tree, visible};
use crate::source::Id;

/// What fits an A4 page in the preamble's code font.
const PAGE: Page = Page { columns: 100, lines: 50, measure };
/// The lines of a conclusion, past which it is shortened in its tree and given in full below.
const CONCLUSION_LINES: usize = 20;

/// Characters and the commands that set them in math mode.
const SYMBOLS: &str = r"→\to ←\gets ↦\mapsto ⇒\Rightarrow ⇓\Downarrow ⊢\vdash ≈\approx ≡\equiv ≠\neq
    ≤\leq ≥\geq ∈\in ∉\notin ∅\varnothing ⊥\bot ⊤\top ∀\forall ∃\exists ∪\cup ∩\cap ∧\wedge ∨\vee
    ¬\neg ×\times ÷\div ∘\circ ·\cdot …{.}{.}{.} ∼\sim ⟨\langle ⟩\rangle ∷{:}{:} ★\star ✓\checkmark
    ⊆\subseteq ℓ\ell α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota
    κ\kappa λ\lambda μ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi
    ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega
    ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9";
/// Each accent's command, and pairs of a letter with that accent and the letter without it.
const ACCENTS: [(&str, &str); 6] = [
    ("`", "àaèeìiòoùuÀAÈEÌIÒOÙU"),
    ("'", "áaéeíióoúuýyćcńnśsźzÁAÉEÍIÓOÚU"),
    ("^", "âaêeîiôoûuÂAÊEÎIÔOÛU"),
    ("\"", "äaëeïiöoüuÿyÄAËEÏIÖOÜU"),
    ("~", "ãañnõoÃAÑNÕO"),
    ("c", "çcÇC"),
];

pub fn render(document: &Document) -> String {
    let mut out = include_str!("preamble.tex").to_owned();
    if !document.title.is_empty() {
        out += &format!("\\section*{{{}}}\n", paragraph(&document.title));
    }
    out.extend(document.source.iter().map(|excerpt| table(&[], &excerpt.rows())));
    out.extend(document.blocks.iter().map(block));
    out + "\\mbox{}\n\\end{document}\n"
}

fn block(block: &Block) -> String {
    match block {
        Block::Heading(text) => format!("\\subsection*{{{}}}\n", paragraph(text)),
        Block::Paragraph(text) => paragraph(text) + "\\par\n",
        Block::Table { header, rows } => table(header, rows),
        Block::Tree(tree) => proof(tree),
        Block::Trace(steps) => trace(steps),
    }
}

fn symbol(character: char) -> Option<&'static str> {
    SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(character))
}

fn accented(character: char) -> Option<String> {
    ACCENTS.iter().find_map(|(command, pairs)| {
        let letter = pairs.split_once(character)?.1.chars().next()?;
        Some(format!(
            "\\{command}{{{}}}",
            if letter == 'i' { "\\i".into() } else { letter.to_string() }
        ))
    })
}

fn measure(character: char) -> usize {
    match character {
        _ if character.is_ascii() || accented(character).is_some() => 1,
        _ if symbol(character).is_some() => 2,
        _ => code_point(character).len(),
    }
}

/// Visible text for the typewriter font, which has every ASCII character.
fn code(text: &str) -> String {
    let mut out = String::new();
    for character in text.chars() {
        match character {
            ' ' => out.push('~'),
            '\'' => out.push_str("{\\char13}"),
            '`' => out.push_str("{\\char18}"),
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '"' => {
                out += &format!("{{\\char{}}}", u32::from(character));
            }
            _ if character.is_ascii() => out.push(character),
            _ => out.extend(
                symbol(character)
                    .map(|command| format!("\\sym{{{command}}}"))
                    .or_else(|| accented(character))
                    .or_else(|| Some(code_point(character))),
            ),
        }
    }
    out
}

fn paragraph(text: &str) -> String {
    let mut out = String::new();
    for (part, is_code) in prose(&visible(text)) {
        for (index, character) in part.chars().enumerate() {
            let plain = character.is_ascii_alphanumeric() || ".,:;()!?'/+=".contains(character);
            match character {
                ' ' => out.push_str(if out.ends_with('\n') { "{} " } else { " " }),
                '-' if !is_code => out.push_str("-{}"),
                _ if plain && !is_code => out.push(character),
                _ if !is_code && accented(character).is_some() => out.extend(accented(character)),
                _ => out += &format!("\\texttt{{{}}}", code(&character.to_string())),
            }
            // TeX reads a line at a time into a buffer of fixed size.
            if index % 60 == 59 {
                out.push_str(if part.len() > 500 { "\\allowbreak%\n" } else { "%\n" });
            }
        }
    }
    out
}

fn table(header: &[String], rows: &[Row]) -> String {
    let grid = Grid::new(header, rows, PAGE.columns, measure);
    let mut out = String::from("\\medskip\n");
    for (index, cells) in grid.lines.iter().enumerate() {
        out.push_str("\\row{");
        for (cell, width) in cells.iter().zip(&grid.widths) {
            out += &format!("\\cell{{{}}}{{{}}}", width + GAP, code(cell));
        }
        out.push_str("}\n");
        if index + 1 == grid.header_lines {
            out.push_str("\\nobreak\\kern2pt\\hrule\\kern2pt\\nobreak\n");
        }
    }
    out
}

fn trace(steps: &[Step]) -> String {
    let mut rows = Vec::new();
    for (number, step) in steps.iter().enumerate() {
        let first = vec![format!("{number}."), format!("{}  {}", step.rule, step.detail)];
        let state = step.state.iter().map(|item| vec![String::new(), format!("    {item}")]);
        rows.extend(std::iter::once(first).chain(state).map(|cells| Row { cells, span: None }));
    }
    table(&[], &rows)
}

fn proof(tree: &Tree) -> String {
    let pieces = Pieces::new(tree, PAGE);
    let mut out = String::new();
    for (number, &root) in pieces.roots.iter().enumerate() {
        if number > 0 {
            out += &format!("\\medskip\\row{{{}:}}\\nobreak\n", pieces::name(number, number));
        }
        let mut shortened = Vec::new();
        out += &format!("\\tree{{{}}}\n", figure(&pieces, root, &mut shortened));
        out += &table(&[], &shortened);
    }
    out
}

fn figure(pieces: &Pieces, id: Id<Inference>, shortened: &mut Vec<Row>) -> String {
    let inference = pieces.inference(id);
    let mut lines = pieces.conclusion(inference);
    if lines.len() > CONCLUSION_LINES {
        lines = vec![lines.swap_remove(0), "… (in full below)".into()];
        shortened.push(Row { cells: vec![inference.conclusion.clone()], span: None });
    }
    if !inference.has_bar() {
        return judgement(&lines);
    }
    let premise = |premise| match premise {
        Premise::Here(id) => figure(pieces, id, shortened),
        Premise::Elsewhere(first, last) => judgement(&[pieces::name(first, last)]),
    };
    let premises: Vec<_> = pieces.premises(inference).into_iter().map(premise).collect();
    let rule = code(&visible(&inference.rule));
    let premises = premises.join("\\premisegap%\n");
    format!("\\infer{{{rule}}}{{%\n{premises}}}{{%\n{}}}", judgement(&lines))
}

fn judgement(lines: &[String]) -> String {
    let lines: Vec<_> = lines.iter().map(|line| code(line)).collect();
    format!("\\judgement{{{}}}", lines.join("\\cr\n"))
}
