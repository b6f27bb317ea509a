//! The signatures that bindings lack: as hints, and as edits that insert them.

use super::FileContext;
use super::annotate::blanked;
use super::semantics::{Semantics, with_semantics};
use crate::source::{Edit, Fix, Name, SourceFile, Span};
use crate::trs::{Definition, VariableId};

/// How many signatures are tried for one request. Each costs a check of the file.
const ATTEMPTS: usize = 8;

/// A binding without a signature.
pub struct Hint {
    /// Its name.
    pub span: Span,
    pub inferred: String,
    name: Name,
    /// Where its definition starts.
    start: usize,
}

/// The bindings, at any depth, whose names lie within `range`, in source order.
pub fn hints(context: &FileContext<'_>, range: Span) -> Vec<Hint> {
    with_semantics(context.pipeline, &context.file.text, |semantics| {
        unsigned(semantics, |name| name.start <= range.end && range.start <= name.end, usize::MAX)
    })
}

fn unsigned(
    semantics: &mut Semantics<'_, '_>,
    is_wanted: impl Fn(Span) -> bool,
    most: usize,
) -> Vec<Hint> {
    let program = semantics.program;
    let definitions = program.nodes.blocks.iter().flat_map(|(_, block)| &block.definitions);
    let mut bindings: Vec<(VariableId, &Definition)> = definitions
        .flat_map(|definition| definition.variables().iter().map(move |&id| (id, definition)))
        .filter(|&(id, _)| is_wanted(program[id].span))
        .collect();
    bindings.sort_by_key(|&(id, _)| program[id].span);
    let hints = bindings.into_iter().filter_map(|(id, definition)| {
        if semantics.checker.declared(id).is_some() || semantics.is_doubtful(id) {
            return None;
        }
        let (span, name, start) =
            (program[id].span, program[id].name, definition.span.range().start);
        Some(Hint { span, inferred: semantics.show_variable(id)?, name, start })
    });
    hints.take(most).collect()
}

/// A fix for each binding named on the lines of `range` that can take its signature: with it, the
/// file has no more errors than before, and every top-level value keeps its type.
pub fn signature_fixes(context: &FileContext<'_>, range: Span) -> Vec<Fix> {
    let (file, pipeline) = (context.file, context.pipeline);
    let line = |offset: u32| file.lines().line_of(offset as usize);
    let lines = line(range.start)..=line(range.end);
    let (hints, before) = with_semantics(pipeline, &file.text, |semantics| {
        let hints = unsigned(semantics, |name| lines.contains(&line(name.start)), ATTEMPTS);
        let before = (!hints.is_empty()).then(|| (semantics.faults, top_types(semantics)));
        (hints, before.unwrap_or_default())
    });
    let is_harmless = |edit: &Edit| {
        let mut text = file.text.clone();
        text.insert_str(edit.span.range().start, &edit.text);
        with_semantics(pipeline, &text, |after| {
            after.faults <= before.0 && top_types(after) == before.1
        })
    };
    let fixes = hints.iter().filter_map(|hint| {
        let signature = format!("{} :: {}", hint.name.prefix_form(), hint.inferred);
        let edit = insertions(file, hint.start, &signature).into_iter().find(is_harmless)?;
        Some(Fix { message: format!("add the signature `{signature}`"), edits: vec![edit] })
    });
    fixes.collect()
}

fn top_types(semantics: &mut Semantics<'_, '_>) -> Vec<Option<String>> {
    let program = semantics.program;
    let variables = program[program.top].definitions.iter().flat_map(Definition::variables);
    variables.map(|&variable| semantics.show_variable(variable)).collect()
}

/// The ways to put a signature before a definition: by layout, or with a semicolon. The definition
/// keeps its column, so that the lines below it keep their meaning.
fn insertions(file: &SourceFile, start: usize, signature: &str) -> [Edit; 2] {
    let line = file.line(file.lines().line_of(start));
    let margin = blanked(&file.text[line.start..start]);
    let line_end = if file.text.contains("\r\n") { "\r\n" } else { "\n" };
    ["", ";"].map(|separator| Edit {
        span: Span::new(start, start),
        text: format!("{signature}{separator}{line_end}{margin}"),
    })
}
