//! Recorded inference as derivations.
//!
//! Nothing here types anything: the checker replays one unit with its events recorded, and this turns
//! what it did into a [`Document`].

mod classes;
mod conflict;
mod derivation;
mod overview;
mod page;
mod record;
mod refinement;
mod result;
mod subject;
mod typing;
mod unification;
mod worksheet;

use crate::infer::{Checker, Failure, Replay, Rules};
use crate::proof::{Block, Document, Excerpt};
use crate::source::{Lines, limits};
use crate::trs::{Program, Renderer};
use crate::types::{Naming, World};
use page::Page;
use record::Record;
use subject::Target;
use worksheet::Worksheet;

/// What to explain, and how.
pub struct Request<'a> {
    /// The text that the program's spans count in.
    pub text: &'a str,
    /// A top-level name or a method; without one, the program's query.
    pub name: Option<&'a str>,
    /// The finished typing derivation, in place of the constraints.
    pub judgement: bool,
}

/// Why there is no explanation, in words.
#[derive(Debug)]
pub enum Refusal {
    Unknown(String),
    /// A syntax error or an unknown name hides it.
    Unreadable,
    Limit(String),
}

pub fn explain(
    program: &Program,
    world: &dyn World,
    naming: &dyn Naming,
    request: &Request,
) -> Result<Document, Refusal> {
    let (mut checker, lines) = (Checker::run(program, world, naming), Lines::new(request.text));
    let targets = subject::find(&checker, request.name)?;
    let mut document = Document::new(match request.name {
        Some(name) => format!("The type of {name}"),
        None => "The type of the expression".to_owned(),
    });
    for target in &targets {
        let failed = checker
            .failures()
            .iter()
            .any(|failure| failure.unit == Some(target.unit) && failure.is_conflict());
        // The textbook rules cannot type every higher-rank program; the usual ones can.
        let mut attempt = |rules| replay(&mut checker, world, request, target, rules, failed);
        let blocks = attempt(Rules::Textbook).or_else(|| attempt(Rules::Bidirectional));
        document.blocks.extend(blocks.transpose()?.unwrap_or_default());
        for span in target.excerpts(&checker) {
            let excerpt = Excerpt::around(request.text, &lines, span);
            // An expression stands after the module in the text, but is a file of its own to the user.
            let first_line = if request.name.is_some() { excerpt.first_line } else { 1 };
            document.source.push(Excerpt { first_line, ..excerpt });
        }
    }
    document.source.sort_by_key(|excerpt| excerpt.start);
    document.source.dedup_by(|later, earlier| {
        later.start + later.text.len() <= earlier.start + earlier.text.len()
    });
    Ok(document)
}

/// `None` if the textbook's rules may not tell the story of the check, which has `failed` or not.
fn replay(
    checker: &mut Checker,
    world: &dyn World,
    request: &Request,
    target: &Target,
    rules: Rules,
    failed: bool,
) -> Option<Result<Vec<Block>, Refusal>> {
    // A later use may decide the type of a binding under the monomorphism restriction.
    let units = checker.units().map(|(id, _)| id).skip(target.unit.index());
    let units: Vec<_> =
        units.take(if target.is_restricted(checker) { usize::MAX } else { 1 }).collect();

    checker.replay(
        Replay { units: &units, rules, records: true, ..Replay::default() },
        |checker, replayed| {
            let failures: Vec<&Failure> = replayed
                .failures
                .iter()
                .filter(|failure| failure.unit == Some(target.unit) && failure.is_conflict())
                .collect();
            let record = Record::new(&replayed.events, &target.variables(), units.len() == 1);
            // Under given equalities the order of the constraints decides which of them fails.
            let has_equalities = record.equations.iter().any(|it| checker.refines(it.givens));
            if rules == Rules::Textbook
                && (failed == failures.is_empty() || failed && has_equalities)
            {
                return None;
            }
            if record.has_gap(checker.program) {
                return Some(Err(Refusal::Unreadable));
            }
            if record.nodes.len() + record.equations.len() > limits::EXPLAINED_STEPS {
                let message = format!(
                    "this has more than {} subterms and constraints, the limit for an explanation",
                    limits::EXPLAINED_STEPS
                );
                return Some(Err(Refusal::Limit(message)));
            }
            let worksheet = Worksheet::new(checker, &record, replayed.first_new);
            let renderer = Renderer::new(checker.program, world, checker.naming);
            let page = Page {
                is_first_order: !has_equalities && !worksheet.store.has_families(),
                checker,
                text: request.text,
                renderer,
                record: &record,
                worksheet,
                target,
                failure: failures.first().copied(),
                document: Document::default(),
            };
            Some(page.write(request.judgement))
        },
    )
}
