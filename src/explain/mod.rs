//! Recorded inference as derivations.
//!
//! Nothing here types anything: the checker replays one unit with its recorder on, and this turns
//! what it did into a [`Document`].

mod classes;
mod conflict;
mod derivation;
mod overview;
mod record;
mod sections;
mod subject;
mod unification;
mod worksheet;

use crate::infer::{Checker, Failure, Recording, Replay};
use crate::proof::{Document, Excerpt};
use crate::source::limits;
use crate::trs::{Program, Renderer};
use crate::types::{Naming, World};
use record::Record;
use sections::Page;
use subject::Target;
use worksheet::Worksheet;

pub struct Request<'a> {
    pub program: &'a Program,
    pub world: &'a dyn World,
    pub naming: &'a dyn Naming,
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
    /// A syntax error hides it.
    Unreadable,
    Limit(String),
}

pub fn explain(request: &Request) -> Result<Document, Refusal> {
    let mut checker = Checker::run(request.program, request.world, request.naming);
    let targets = subject::find(&checker, request.name)?;
    let mut document = Document::new(match request.name {
        Some(name) => format!("The type of {name}"),
        None => "The type of the expression".to_owned(),
    });
    for target in &targets {
        let failed = checker
            .failures
            .iter()
            .any(|failure| failure.unit == Some(target.unit) && failure.is_conflict());
        // The textbook rules cannot type every higher-rank program; the checker's shortcuts can.
        let blocks = match replay(&mut checker, request, target, Recording::Stepwise, failed) {
            Some(blocks) => blocks?,
            None => replay(&mut checker, request, target, Recording::Plain, true)
                .unwrap_or(Ok(Vec::new()))?,
        };
        document.source.extend(target.excerpts(&checker).into_iter().map(
            |span| match request.name {
                Some(_) => Excerpt::around(request.text, span),
                None => Excerpt { first_line: 1, ..Excerpt::around(request.text, span) },
            },
        ));
        document.blocks.extend(blocks);
    }
    document.source.sort_by_key(|excerpt| excerpt.start);
    document.source.dedup_by(|later, earlier| {
        later.start + later.text.len() <= earlier.start + earlier.text.len()
    });
    Ok(document)
}

/// `None` if the replay fails and is not `allowed_to_fail`.
fn replay(
    checker: &mut Checker,
    request: &Request,
    target: &Target,
    recording: Recording,
    allowed_to_fail: bool,
) -> Option<Result<Vec<crate::proof::Block>, Refusal>> {
    // A later use may decide the type of a binding under the monomorphism restriction.
    let units = checker.units().map(|(id, _)| id).skip(target.unit.index());
    let units: Vec<_> =
        units.take(if target.is_restricted(checker) { usize::MAX } else { 1 }).collect();
    let first_new = checker.store.unknown();
    checker.replay(
        Replay { units: &units, relaxed: &[], recording },
        |checker, failures, events| {
            let failures: Vec<&Failure> = failures
                .iter()
                .filter(|failure| failure.unit == Some(target.unit) && failure.is_conflict())
                .collect();
            if !failures.is_empty() && !allowed_to_fail {
                return None;
            }
            let record = Record::new(events, &target.variables(), units.len() == 1);
            if record.nodes.len() + record.equations.len() > limits::EXPLAINED_STEPS {
                let message = format!(
                    "this has more than {} subterms and constraints, the limit for an explanation",
                    limits::EXPLAINED_STEPS
                );
                return Some(Err(Refusal::Limit(message)));
            }
            let worksheet = Worksheet::new(checker, &record, first_new);
            let renderer = Renderer::new(request.program, request.world, request.naming);
            let page = Page {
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
