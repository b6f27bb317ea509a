//! The one pipeline: from a module's tree to its types, once its imports are checked.
//!
//! `Pipeline::run` is the only caller of the phases. The command line, the editor and the checking
//! of fixes differ in whether they stop at what is unsupported, and in what they do with the types.

use std::borrow::Borrow;
use std::convert::Infallible;

use super::dialect::Dialect;
use super::dialect::Parsed;
use super::outcome::{is_fault, is_unsupported};
use super::query::Query;
use crate::blame::{self, Checked, Keep};
use crate::habits;
use crate::infer::Checker;
use crate::lower::{self, Lowered, Scope};
use crate::source::{Code, Diagnostic, Name, SourceFile};
use crate::syntax::{self, tree};
use crate::trs::Program;
use crate::types::World;
use crate::wording::FileFault;

/// What it takes to check one module's text, or an edited form of it.
#[derive(Clone, Copy)]
pub struct Pipeline<'a> {
    pub origin: Name,
    pub dialect: Dialect,
    pub world: &'a dyn World,
    pub query: Option<&'a Query>,
    pub keep: Keep,
}

/// A module straight after inference, before anything has been made of its failures.
pub struct Inference<'a> {
    pub program: &'a Program,
    pub scope: &'a Scope<'a>,
    pub checker: Checker<'a>,
    /// Those of the phases before inference.
    pub diagnostics: Vec<Diagnostic>,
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
pub fn stop_if_unsupported(
    mut diagnostics: Vec<Diagnostic>,
) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
    if !diagnostics.iter().any(is_unsupported) {
        return Ok(diagnostics);
    }
    diagnostics.retain(|found| is_unsupported(found) || found.code == Code::NonstandardEncoding);
    Err(diagnostics)
}

impl<'a> Pipeline<'a> {
    /// Checks the file that was parsed from `text`, and finds the causes and fixes of its errors.
    pub fn check(&self, text: &str, parsed: Parsed) -> Result<Typed<'a>, Vec<Diagnostic>> {
        let text = self.query.map_or(text, |query| &query.joined);
        self.diagnose(text, self.query.map(|query| query.start), parsed, true)
    }

    /// Checks an edited form of [`Analysis::text`], without the search for causes and fixes.
    pub fn recheck(&self, text: &str) -> Result<Typed<'a>, Vec<Diagnostic>> {
        let start = match self.query.map(|query| query.start_in(text)) {
            Some(None) => return Err(vec![FileFault::EditedWithQuery.diagnostic()]),
            start => start.flatten(),
        };
        let parsed = self.dialect.parse(&text[..start.unwrap_or(text.len())]);
        self.diagnose(text, start, parsed, false)
    }

    /// Types as much of a module as can be typed, whatever is wrong with it or unsupported.
    pub fn inspect<R>(&self, parsed: &Parsed, look: impl FnOnce(Inference<'_>) -> R) -> R {
        let go_on = Ok::<_, Infallible>;
        let Ok((result, ..)) = self.run(&parsed.module, parsed.diagnostics.clone(), go_on, look);
        result
    }

    /// Lowers and types a tree, and hands the result to `finish`. After each phase, `gate` gets the
    /// diagnostics so far and may end the run.
    fn run<R, E>(
        &self,
        tree: impl Borrow<tree::Module>,
        diagnostics: Vec<Diagnostic>,
        gate: fn(Vec<Diagnostic>) -> Result<Vec<Diagnostic>, E>,
        finish: impl FnOnce(Inference<'_>) -> R,
    ) -> Result<(R, Program, Scope<'a>), E> {
        let mut earlier = gate(diagnostics)?;
        let Lowered { program, scope, faults } =
            lower::lower(tree.borrow(), self.origin, self.world);
        let diagnostics = habits::scope_errors(tree.borrow(), &faults);
        // A tree that was handed over is freed now, so that inference can use its memory.
        drop(tree);
        earlier.extend(diagnostics);
        let diagnostics = gate(earlier)?;
        let checker = Checker::run(&program, self.world, &scope);
        let result = finish(Inference { program: &program, scope: &scope, checker, diagnostics });
        Ok((result, program, scope))
    }

    fn diagnose(
        &self,
        text: &str,
        query_start: Option<usize>,
        Parsed { mut module, mut diagnostics }: Parsed,
        thorough: bool,
    ) -> Result<Typed<'a>, Vec<Diagnostic>> {
        if let Some(start) = query_start {
            diagnostics.extend(habits::syntax_errors(&syntax::parse_query(
                &mut module,
                text,
                start,
            )));
        }
        let recheck = |edited: &str| {
            Self { keep: Keep::NOTHING, ..*self }
                .recheck(edited)
                .map_or_else(|refusal| refusal, |typed| typed.checked.diagnostics)
        };
        let blame = |Inference { program, scope, checker, diagnostics }: Inference<'_>| {
            let input = blame::Input {
                program,
                scope,
                text,
                recheck: &recheck,
                exporters: crate::library::exporters,
                earlier: diagnostics,
                thorough,
                keep: self.keep,
            };
            blame::check(checker, input)
        };
        let (mut checked, program, scope) =
            self.run(module, diagnostics, stop_if_unsupported, blame)?;
        checked.diagnostics = stop_if_unsupported(checked.diagnostics)?;
        Ok(Typed { program, scope, checked })
    }
}
