//! A line whose first words show that it does not belong in the file.

use super::habits::starts_operand;
use super::{NEARBY, error, lacking, miswritten};
use crate::source::{Diagnostic, Extension, Span};
use crate::syntax::characters::line_length;
use crate::syntax::token::{Kind, Token};
use crate::syntax::tree::Module;

/// The error for a broken item whose first line shows that it is not Haskell as we know it.
pub fn telltale_line(text: &str, tokens: &[Token], module: &Module) -> Option<Diagnostic> {
    let first = tokens[0].span;
    let start = first.start as usize;
    let near = (0..=NEARBY.min(text.len() - start))
        .rev()
        .find_map(|length| text.get(start..start + length))?;
    let line = &near[..line_length(near)];
    if let Some((prompt, _)) = line.split_once("> ")
        && is_prompt(prompt.trim_end())
    {
        let span = Span::new(start, start + prompt.len() + "> ".len());
        return Some(prompt_error(text, span));
    }
    let mut words = line.split_whitespace();
    Some(match (words.next()?, words.next().unwrap_or_default()) {
        ("#if" | "#ifdef" | "#ifndef" | "#else" | "#endif" | "#define" | "#include", _) => {
            lacking(first, "a preprocessor line", "CPP")
        }
        ("type" | "data" | "newtype", "family" | "instance") => {
            lacking(first.to(tokens[1].span), "a type family", "TypeFamilies")
        }
        ("foreign", "import" | "export") if tokens[0].kind == Kind::Variable => module
            .extension_off(Extension::ForeignFunctionInterface, first, "a `foreign` declaration"),
        ("type", "role") => {
            lacking(first.to(tokens[1].span), "a role annotation", "RoleAnnotations")
        }
        (">", _) => {
            error(first, "only in a literate file, which ends in `.lhs`, does code start with `>`")
        }
        (word, _) if word.starts_with("//") || word.starts_with("/*") || word == "#" => {
            error(first, "a comment starts with `--`, or stands between `{-` and `-}`")
        }
        (word, _) if word.starts_with("--") => {
            let after = start + word.len() - word.trim_start_matches('-').len();
            error(first, "`--` with a symbol directly after it is an operator, not a comment")
                .with_fix("add a space", Span::new(after, after), " ")
        }
        (":{" | ":}" | ":t" | ":type" | ":l" | ":load" | ":set" | ":r" | ":i", _) => {
            error(first, "this is a command for the interpreter, which cannot stand in a file")
        }
        ("Import" | "Module" | "Data" | "Type" | "Class" | "Instance", _)
            if tokens[1].kind == Kind::Constructor =>
        {
            let keyword = text[first.range()].to_lowercase();
            miswritten(
                first,
                format!("the keyword `{keyword}` is written in small letters"),
                &keyword,
            )
        }
        _ => return None,
    })
}

/// Whether a word is what an interpreter shows before `>`.
fn is_prompt(word: &str) -> bool {
    matches!(word, "ghci" | "GHCi" | "λ" | ">>" | "Hugs" | "Main" | "*Main")
        || word.starts_with("Prelude")
}

/// `ghci> f x = x` reads as a definition of `>`, but no pattern applies a variable.
#[inline]
pub fn pasted_prompt(text: &str, tokens: &[Token]) -> Option<Diagnostic> {
    let [prompt, sign, function, parameter, ..] = *tokens else { return None };
    let is_pasted = sign.kind == Kind::Operator
        && &text[sign.span.range()] == ">"
        && prompt.span.end == sign.span.start
        && is_prompt(&text[prompt.span.range()])
        && function.kind == Kind::Variable
        && starts_operand(parameter.kind);
    is_pasted.then(|| prompt_error(text, Span { end: function.span.start, ..prompt.span }))
}

/// `span` is the prompt with the blanks after it.
fn prompt_error(text: &str, span: Span) -> Diagnostic {
    let prompt = text[span.range()].trim_end();
    let message =
        format!("`{prompt}` is the interpreter's prompt, which is not part of the program");
    error(span, message).with_fix("remove the prompt", span, "")
}
