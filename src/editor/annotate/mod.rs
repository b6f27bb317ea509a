//! Adding the missing top-level signatures to a file. Lines are inserted and nothing else changes.
//!
//! No signature is taken on trust: the edited text is checked again, with all of them at once, and
//! must give the same types. Those that an error points at are dropped, and only where none is
//! pointed at is the set halved.

mod gaps;

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use self::gaps::blanked;
use self::gaps::{Gap, Separator, gaps};
use crate::driver::{Analysis, Typed, is_fault, printed};
use crate::source::{Code, Diagnostic, Name, SourceFile, Span, Spanned};
use crate::types::print_kinded;
use crate::wording::Skipped;

/// How often one file is checked again at most.
const ATTEMPTS: usize = 48;

/// The signatures to add to one file.
pub struct Annotation {
    pub file: Arc<SourceFile>,
    /// Whole lines, each with its offset, in order.
    pub insertions: Vec<(usize, String)>,
}

impl Annotation {
    /// The text with the new lines.
    pub fn text(&self) -> String {
        let (mut text, mut done) = (String::new(), 0);
        for (offset, line) in &self.insertions {
            text.extend([&self.file.text[done..*offset], line]);
            done = *offset;
        }
        text + &self.file.text[done..]
    }
}

/// A signature that may go in.
struct Proposal {
    name: Name,
    /// The name where it is defined.
    span: Span,
    definition: Span,
    /// Its type with synonyms, then without, then with kinds, as far as those differ. The first is
    /// the one to try.
    spellings: Vec<String>,
}

impl Proposal {
    fn declaration(&self) -> String {
        format!("{} :: {}", self.name.prefix_form(), self.spellings[0])
    }

    fn skipped(&self, why: &Skipped) -> Diagnostic {
        why.diagnostic(Spanned { value: self.name, span: self.span }, &self.spellings[0])
    }
}

/// The signatures that a file lacks and can take. `notes` gets a warning for each that it cannot.
/// A file with errors gets none.
pub fn annotate(analysis: &Analysis<'_>, notes: &mut Vec<Diagnostic>) -> Annotation {
    let untouched = Annotation { file: analysis.file.clone(), insertions: Vec::new() };
    let Some(types) = types_of(analysis.typed).filter(|_| !analysis.has_errors()) else {
        return untouched;
    };
    let mut search =
        Search { analysis, proposals: propose(analysis, &types), types, gaps: Vec::new() };
    let mut usable = Vec::new();
    search.choose_gaps();
    for (number, proposal) in search.proposals.iter().enumerate() {
        if search.gaps.is_empty() {
            notes.push(proposal.skipped(&Skipped::NoPlace));
        } else if !analysis.file.encoding.can_hold(&proposal.declaration()) {
            notes.push(proposal.skipped(&Skipped::Encoding));
        } else {
            usable.push(number);
        }
    }
    let accepted = search.verify(usable, notes);
    search.annotation(&accepted)
}

type Types = FxHashMap<Name, [String; 2]>;

fn types_of(typed: &Typed<'_>) -> Option<Types> {
    let types = typed.checked.signatures.iter().map(|inferred| {
        Some((typed.program[inferred.variable].name, printed(typed, &inferred.scheme).ok()?))
    });
    types.collect()
}

fn propose(analysis: &Analysis<'_>, types: &Types) -> Vec<Proposal> {
    let Typed { program, scope, checked } = analysis.typed;
    let inferred = checked.signatures.iter().filter(|inferred| !inferred.declared);
    let unsigned: FxHashMap<_, _> = inferred.map(|it| (it.variable, &it.scheme)).collect();
    let mut proposals = Vec::new();
    for definition in &program[program.top].definitions {
        for &variable in definition.variables().iter().filter(|id| unsigned.contains_key(id)) {
            let (name, span) = (program[variable].name, program[variable].span);
            let mut spellings = types[&name].to_vec();
            let kinded = print_kinded(unsigned[&variable], scope).ok();
            spellings.extend(kinded.filter(|kinded| *kinded != types[&name][0]));
            spellings.dedup();
            proposals.push(Proposal { name, span, definition: definition.span, spellings });
        }
    }
    proposals
}

struct Search<'a> {
    analysis: &'a Analysis<'a>,
    /// In source order. Elsewhere they go by their numbers.
    proposals: Vec<Proposal>,
    types: Types,
    gaps: Vec<Gap>,
}

/// Why a set of signatures will not do: the reason for each that is to blame, and one for the rest.
struct Failure {
    culprits: FxHashMap<usize, Skipped>,
    otherwise: Skipped,
}

impl Search<'_> {
    /// The tree does not record whether the module has braces, but the parser can tell.
    fn choose_gaps(&mut self) {
        if self.proposals.is_empty() {
            return;
        }
        let Analysis { file, typed, pipeline } = self.analysis;
        let module = pipeline.dialect.parse(&file.text).module;
        let definitions = &typed.program[typed.program.top].definitions;
        let spans: Vec<_> = definitions.iter().map(|definition| definition.span).collect();
        for separator in [Separator::Layout, Separator::Semicolon] {
            let gaps = gaps(file, &module, &spans, separator);
            let probes = gaps.iter().map(|gap| (gap.offset, gap.line("x :: ()")));
            let text = Annotation { file: Arc::clone(file), insertions: probes.collect() }.text();
            let parsed = pipeline.dialect.parse(&text);
            let is_whole = parsed.module.top.len() == module.top.len() + gaps.len();
            if is_whole && !parsed.diagnostics.iter().any(is_fault) {
                self.gaps = gaps;
                return;
            }
        }
    }

    /// Each goes in the last gap before its definition, or else in the first after it.
    fn annotation(&self, numbers: &[usize]) -> Annotation {
        let insertions = numbers.iter().map(|&number| {
            let proposal = &self.proposals[number];
            let after =
                self.gaps.partition_point(|gap| gap.offset <= proposal.definition.range().start);
            let gap = &self.gaps[after.saturating_sub(1)];
            (gap.offset, gap.line(&proposal.declaration()))
        });
        Annotation { file: self.analysis.file.clone(), insertions: insertions.collect() }
    }

    /// Those of the proposals that can go in together.
    fn verify(&mut self, usable: Vec<usize>, notes: &mut Vec<Diagnostic>) -> Vec<usize> {
        let (mut accepted, mut groups, mut attempts) = (Vec::new(), vec![usable], 0..ATTEMPTS);
        while let Some(mut group) = groups.pop() {
            if group.is_empty() {
                continue;
            }
            if attempts.next().is_none() {
                let why = &Skipped::NotTried;
                notes.extend(group.iter().map(|&number| self.proposals[number].skipped(why)));
                continue;
            }
            let mut together = [&accepted[..], &group].concat();
            together.sort_unstable();
            let Err(Failure { mut culprits, otherwise }) = self.attempt(&together) else {
                accepted = together;
                continue;
            };
            if let [only] = group[..] {
                culprits.entry(only).or_insert(otherwise);
            }
            if group.iter().any(|number| culprits.contains_key(number)) {
                group.retain(|n| culprits.get(n).is_none_or(|why| self.respell(*n, why, notes)));
            } else {
                groups.push(group.split_off(group.len() / 2));
            }
            groups.push(group);
        }
        accepted
    }

    /// Moves a proposal that failed on to its next spelling, if it has one.
    fn respell(&mut self, number: usize, why: &Skipped, notes: &mut Vec<Diagnostic>) -> bool {
        let proposal = &mut self.proposals[number];
        if proposal.spellings.len() == 1 {
            notes.push(proposal.skipped(why));
            return false;
        }
        proposal.spellings.remove(0);
        true
    }

    fn attempt(&self, numbers: &[usize]) -> Result<(), Failure> {
        let annotation = self.annotation(numbers);
        let typed = match self.analysis.pipeline.recheck(&annotation.text()) {
            Ok(typed) if self.objections(&typed.checked.diagnostics).next().is_none() => typed,
            Ok(typed) => return Err(self.blame(numbers, &annotation, &typed.checked.diagnostics)),
            Err(refusal) => return Err(self.blame(numbers, &annotation, &refusal)),
        };
        let now = types_of(&typed).unwrap_or_default();
        let is_same = |name: &Name| {
            let [written, expanded] = &self.types[name];
            now.get(name).is_some_and(|new| new[0] == *written || new[1] == *expanded)
        };
        let Typed { program, checked, .. } = self.analysis.typed;
        let mut names = checked.signatures.iter().map(|inferred| program[inferred.variable].name);
        let Some(changed) = names.find(|name| !is_same(name)) else { return Ok(()) };
        let otherwise = Skipped::ChangesType(changed);
        Err(Failure { culprits: FxHashMap::default(), otherwise })
    }

    /// The errors in the edited text, and whatever only an older GHC accepts that the file did not
    /// have before.
    fn objections<'d>(
        &self,
        found: &'d [Diagnostic],
    ) -> impl DoubleEndedIterator<Item = &'d Diagnostic> + Clone {
        let older =
            |all: &[Diagnostic]| all.iter().filter(|it| it.code == Code::OlderGhcOnly).count();
        let has_more = older(found) > older(&self.analysis.typed.checked.diagnostics);
        found.iter().filter(move |it| is_fault(it) || has_more && it.code == Code::OlderGhcOnly)
    }

    /// Blames each signature with an error in its line or in its definition.
    fn blame(&self, numbers: &[usize], annotation: &Annotation, found: &[Diagnostic]) -> Failure {
        let mut added = 0;
        let lines = annotation.insertions.iter().map(|(offset, line)| {
            added += line.len();
            offset + added - line.len()..offset + added
        });
        let lines: Vec<Range<usize>> = lines.collect();
        let culprit = |place: usize| {
            let passed = lines.partition_point(|line| line.end <= place);
            if lines.get(passed).is_some_and(|line| line.contains(&place)) {
                return Some(numbers[passed]);
            }
            let last = passed.checked_sub(1)?;
            let original = place - lines[last].end + annotation.insertions[last].0;
            self.proposals[numbers[last]]
                .definition
                .range()
                .contains(&original)
                .then(|| numbers[last])
        };
        let why = |error: &Diagnostic| Skipped::Causes(Box::new(error.clone()));
        let mut errors = self.objections(found);
        let blamed =
            errors.clone().rev().filter_map(|e| Some((culprit(e.span.range().start)?, why(e))));
        Failure {
            culprits: blamed.collect(),
            otherwise: errors.next().map_or(Skipped::NotTried, why),
        }
    }
}
