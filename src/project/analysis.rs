//! The phases that follow parsing, for one module whose imports are checked.

use super::load::Dialect;
use super::outcome::{is_fault, is_unsupported};
use super::query::Query;
use crate::blame::{self, Checked, Keep};
use crate::lower::{self, Lowered, Scope};
use crate::source::{Code, Diagnostic, Name, SourceFile, Span};
use crate::syntax::{self, Parsed};
use crate::trs::Program;
use crate::types::World;

/// What it takes to check one module's text, or an edited form of it.
#[derive(Clone, Copy)]
pub struct Pipeline<'a> {
    pub origin: Name,
    pub dialect: Dialect,
    pub world: &'a dyn World,
    pub query: Option<&'a Query>,
    pub keep: Keep,
}

/// A module that went through every phase, perhaps with errors.
pub struct Typed<'a> {
    pub program: Program,
    pub scope: Scope<'a>,
    pub checked: Checked,
}

/// One input just after it was checked, while everything about it is still at hand.
pub struct Analysis<'a> {
    pub file: &'a std::sync::Arc<SourceFile>,
    /// Its spans count in [`Analysis::text`].
    pub typed: &'a Typed<'a>,
    pub pipeline: Pipeline<'a>,
}

impl Analysis<'_> {
    /// The file's text, with the query after it if there is one.
    pub fn text(&self) -> &str {
        self.pipeline.query.map_or(&self.file.text, |query| &query.joined)
    }

    pub fn has_errors(&self) -> bool {
        self.typed.checked.diagnostics.iter().any(is_fault)
    }
}

/// Passes diagnostics on, unless one says that the module cannot be judged. Then only such ones
/// are left, because any other may follow from what we did not understand.
pub fn judged(mut diagnostics: Vec<Diagnostic>) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
    if !diagnostics.iter().any(is_unsupported) {
        return Ok(diagnostics);
    }
    diagnostics.retain(|found| is_unsupported(found) || found.code == Code::NonstandardEncoding);
    Err(diagnostics)
}

impl<'a> Pipeline<'a> {
    /// Checks the file that was parsed from `text`.
    pub fn run(&self, text: &str, parsed: Parsed) -> Result<Typed<'a>, Vec<Diagnostic>> {
        let text = self.query.map_or(text, |query| &query.joined);
        self.phases(text, self.query.map(|query| query.start), parsed, true)
    }

    /// Checks an edited form of [`Analysis::text`], without the search for causes and fixes.
    pub fn rerun(&self, text: &str) -> Result<Typed<'a>, Vec<Diagnostic>> {
        let start = match self.query.map(|query| query.start_in(text)) {
            Some(None) => {
                let message = "one fix cannot change both a file and an expression";
                return Err(vec![Diagnostic::new(Code::SyntaxError, Span::default(), message)]);
            }
            start => start.flatten(),
        };
        let parsed = self.dialect.parse(&text[..start.unwrap_or(text.len())]);
        self.phases(text, start, parsed, false)
    }

    fn phases(
        &self,
        text: &str,
        query_start: Option<usize>,
        Parsed { mut module, mut diagnostics }: Parsed,
        thorough: bool,
    ) -> Result<Typed<'a>, Vec<Diagnostic>> {
        if let Some(start) = query_start {
            diagnostics.extend(syntax::parse_query(&mut module, text, start));
        }
        let mut earlier = judged(diagnostics)?;
        let Lowered { program, scope, diagnostics } =
            lower::lower(&module, self.origin, self.world);
        drop(module);
        earlier.extend(diagnostics);
        let recheck = |edited: &str| {
            Self { keep: Keep::NOTHING, ..*self }
                .rerun(edited)
                .map_or_else(|refusal| refusal, |typed| typed.checked.diagnostics)
        };
        let mut checked = blame::check(blame::Input {
            program: &program,
            scope: &scope,
            world: self.world,
            text,
            recheck: &recheck,
            exporters: crate::library::exporters,
            earlier: judged(earlier)?,
            thorough,
            keep: self.keep,
        });
        checked.diagnostics = judged(checked.diagnostics)?;
        Ok(Typed { program, scope, checked })
    }
}
