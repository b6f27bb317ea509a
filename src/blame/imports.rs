//! The import that would bring an unbound name into scope.

use super::Exporters;
use crate::source::{Edit, Fix, Span};
use crate::types::Namespace;
use crate::wording::program_text::ProgramText;

/// How many modules are tried for one name.
const MODULES: usize = 3;

pub struct Importer<'s, 'a> {
    source: &'s ProgramText<'a>,
    exporters: Exporters,
    /// Where a new import goes, and what must follow it for the layout to stay as it is.
    place: Option<(Span, String)>,
}

impl<'s, 'a> Importer<'s, 'a> {
    pub fn new(source: &'s ProgramText<'a>, exporters: Exporters) -> Self {
        Self { source, exporters, place: place(source) }
    }

    /// For the name at a span; the likeliest first.
    pub fn fixes(&self, span: Span) -> Vec<Fix> {
        let Some((at, ending)) = &self.place else { return Vec::new() };
        let (qualifier, name) = split(self.source.slice(span));
        let mut imports = Vec::new();
        // Types come first, because the import for a constructor brings a type of its name too.
        for namespace in [Namespace::Type, Namespace::Value] {
            let mut modules = (self.exporters)(namespace, name);
            if let Some(qualifier) = qualifier {
                modules.sort_by_key(|module| {
                    (
                        *module != qualifier,
                        !module.split('.').skip(1).any(|part| part.starts_with(qualifier)),
                    )
                });
            }
            imports.extend(
                modules
                    .into_iter()
                    .take(MODULES)
                    .map(|module| (module, import(module, qualifier, namespace, name))),
            );
        }
        let fix = |(module, import)| Fix {
            message: format!("import it from `{module}`: add `{import}`"),
            edits: vec![Edit { span: *at, text: format!("{import}{ending}") }],
        };
        imports.into_iter().map(fix).collect()
    }
}

/// A written name as its qualifier and the rest.
fn split(written: &str) -> (Option<&str>, &str) {
    let mut name = written;
    while let Some((module, rest)) = name.split_once('.')
        && module.starts_with(char::is_uppercase)
        && !rest.is_empty()
    {
        name = rest;
    }
    (written[..written.len() - name.len()].strip_suffix('.'), name)
}

fn import(module: &str, qualifier: Option<&str>, namespace: Namespace, name: &str) -> String {
    match qualifier {
        Some(qualifier) if qualifier == module => format!("import qualified {module}"),
        Some(qualifier) => format!("import qualified {module} as {qualifier}"),
        // A constructor can be listed only under its type.
        None if namespace == Namespace::Value
            && name.starts_with(|first: char| first.is_uppercase() || first == ':') =>
        {
            format!("import {module}")
        }
        None if name.starts_with(|first: char| first.is_alphabetic() || first == '_') => {
            format!("import {module} ({name})")
        }
        None => format!("import {module} (({name}))"),
    }
}

/// Before the first import, or else before the first declaration and the comments on it.
fn place(source: &ProgramText) -> Option<(Span, String)> {
    let (program, top) = (source.program, &source.program[source.program.top]);
    let kinds = program.type_declarations.iter().filter_map(|it| it.kind_signature.as_deref());
    let signatures = kinds.chain(program.pattern_synonyms.iter().flat_map(|it| &it.signature));
    let starts =
        (top.definitions.iter().map(|it| it.span).chain(top.signatures.iter().map(|it| it.name)))
            .chain(program.type_declarations.iter().map(|it| it.span))
            .chain(program.instances.iter().map(|it| it.span))
            .chain(program.family_instances.iter().map(|it| it.span))
            .chain(program.pattern_synonyms.iter().map(|it| it.span))
            .chain(signatures.map(|it| program[it.body].span));
    let first = starts.map(|span| span.range().start).min()?;
    let first_line = source.text.get(..first)?.rfind('\n').map_or(0, |end| end + 1);
    let margin = |line: &str| line.len() - line.trim_start_matches(['>', ' ', '\t']).len();
    let mut lines = source.text[..first_line]
        .split_inclusive('\n')
        .scan(0, |next, line| Some((std::mem::replace(next, *next + line.len()), line)));
    let indent = &source.text[first_line..][..margin(&source.text[first_line..])];
    let is_code = |line: &str, word: &str| {
        line.strip_prefix(indent).is_some_and(|code| code.starts_with(word))
    };
    let newline = if source.text[..first_line].ends_with("\r\n") { "\r\n" } else { "\n" };
    let (start, ending) = match lines.clone().find(|(_, line)| is_code(line, "import ")) {
        Some((start, _)) => (start, format!("{newline}{indent}")),
        None => {
            let comments = lines.by_ref().fold(None, |first: Option<usize>, (start, line)| {
                is_code(line, "--").then(|| first.unwrap_or(start))
            });
            (comments.unwrap_or(first_line), format!("{newline}{newline}{indent}"))
        }
    };
    Some((Span::new(start + indent.len(), start + indent.len()), ending))
}

#[test]
fn a_name_is_split_from_its_qualifier() {
    let parts = ["sort", "Data.Map.empty", "M..", "."].map(split);
    assert_eq!(parts, [(None, "sort"), (Some("Data.Map"), "empty"), (Some("M"), "."), (None, ".")]);
}
