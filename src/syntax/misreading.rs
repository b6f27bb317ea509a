//! Text that the grammar accepts, but reads in a way that was surely not meant.
//!
//! These cases cannot wait for `habits`, because the parser must drop the item's tree.

use super::characters::word_length;
use super::fault::{Fault, Habit, MisplacedStatement, NEARBY};
use super::token::{Kind, Token};
use crate::source::Span;

/// Whether a word is what an interpreter shows before `>`.
pub fn is_prompt(word: &str) -> bool {
    matches!(word, "ghci" | "GHCi" | "λ" | ">>" | "Hugs" | "Main" | "*Main")
        || word.starts_with("Prelude")
}

/// `ghci> f x = x` reads as a definition of `>`, but no pattern applies a variable.
pub fn pasted_prompt(text: &str, tokens: &[Token]) -> Option<Fault> {
    let [prompt, sign, function, parameter, ..] = *tokens else { return None };
    let is_pasted = sign.kind == Kind::Operator
        && &text[sign.span.range()] == ">"
        && prompt.span.end == sign.span.start
        && is_prompt(&text[prompt.span.range()])
        && function.kind == Kind::Variable
        && parameter.kind.starts_operand();
    is_pasted.then(|| Fault::new(Span { end: function.span.start, ..prompt.span }, Habit::Prompt))
}

/// For `name :: annotation = ...`, if the annotation's last line starts an equation of that name.
pub fn indented_equation(text: &str, name: Span, annotation: Span) -> Option<Fault> {
    let (earlier, line) = text[annotation.range()].rsplit_once(['\n', '\r'])?;
    let (word, line) = (&text[name.range()], line.trim_start());
    let mut earlier = earlier.split(|next: char| !next.is_alphanumeric());
    (&line[..word_length(line)] == word && earlier.all(|other| other != word)).then(|| {
        let start = annotation.end as usize - line.len();
        Fault::new(
            Span::new(start, start + word.len()),
            Habit::IndentedEquation { signature: name },
        )
    })
}

/// For a `do` block that is used as a function, if its argument was meant as its next statement.
pub fn outdented_statement(tokens: &[Token], block: Span) -> Option<Fault> {
    let (keyword, line) = (index_at(tokens, block.start), index_at(tokens, block.end));
    let (first, token) = (tokens[keyword + 1], tokens[line]);
    (token.starts_line && first.kind != Kind::OpenBrace && token.column < first.column).then(|| {
        Fault::new(token.span, Habit::OutdentedStatement(MisplacedStatement { keyword, line }))
    })
}

/// For the `value` of a `<-` that ends a block, if it has taken in the statement after it.
pub fn indented_statement(tokens: &[Token], keyword: Span, value: Span) -> Option<Fault> {
    let keyword = index_at(tokens, keyword.start);
    if tokens[keyword + 1].kind == Kind::OpenBrace {
        return None;
    }
    let mut depth = 0;
    let inside = index_at(tokens, value.start) + 1..index_at(tokens, value.end);
    let line = inside.take(NEARBY).find(|&index| {
        let (before, token) = (tokens[index - 1].kind, tokens[index]);
        // What follows a keyword may be a block with columns of its own.
        depth += i32::from(before.is_opener() || before.is_keyword());
        depth -= i32::from(before.is_closer());
        depth == 0 && token.starts_line && before.ends_operand() && token.kind.starts_operand()
    })?;
    let habit = Habit::IndentedStatement(MisplacedStatement { keyword, line });
    Some(Fault::new(tokens[line].span, habit))
}

fn index_at(tokens: &[Token], offset: u32) -> usize {
    tokens.partition_point(|token| token.span.start < offset)
}
