//! One list of rules: the inputs that reach each right side, and those that reach none.

use super::Coverage;
use super::facts::{Nabla, Nablas};
use super::guards::{Test, Tests};
use super::values::ValueId;
use crate::infer::fault::{Matcher, Unreachable, Warning};
use crate::infer::solve::Givens;
use crate::source::Span;
use crate::trs::{Body, PatternId, Rule, Statement, Term, TermId};
use crate::types::known;

/// The most sets that guards may split one rule's inputs into, and that a right side is told of.
const MOST_SETS: usize = 64;
/// With more rules than this, strings are not taken apart.
const MOST_RULES_WITH_CHARACTERS: usize = 8;

/// A list of rules that is being checked.
pub(super) struct Match<'m> {
    pub matcher: Matcher,
    /// Where missing values are reported. `None` for a lambda.
    pub span: Option<Span>,
    pub arguments: &'m [ValueId],
    /// What the matches around it have established.
    pub context: &'m [Nabla],
}

/// What has been found of a match so far.
struct Progress {
    uncovered: Nablas,
    /// Those around the match, known from its first pattern on.
    givens: Option<Givens>,
    opaque: usize,
    unreachable: Vec<(Span, Unreachable)>,
    /// Work on this match, and not just on one inside it, was cut short.
    is_cut_short: bool,
}

impl Coverage<'_, '_> {
    pub(super) fn rules(&mut self, subject: &Match, rules: &[Rule]) {
        let mut progress = Progress {
            uncovered: subject.context.into(),
            givens: None,
            opaque: 0,
            unreachable: Vec::new(),
            is_cut_short: false,
        };
        let keeps_strings_whole = rules.len() > MOST_RULES_WITH_CHARACTERS;
        for rule in rules {
            let mut tests = Tests { keeps_strings_whole, ..Tests::default() };
            self.is_broken |= rule.patterns.len() != subject.arguments.len();
            for (&pattern, &argument) in rule.patterns.iter().zip(subject.arguments) {
                self.lower_pattern(pattern, argument, &mut tests, subject.context);
            }
            self.rule(subject, rule, &tests, &mut progress);
        }
        self.report(subject, progress, false);
    }

    pub(super) fn empty_case(&mut self, subject: &Match, case: TermId) {
        let Some(matched) = self.notes.empty_case(case) else { return };
        let test = [Test::evaluation(subject.arguments[0], matched.ty)];
        let evaluate = |&nabla: &Nabla| self.split(nabla, &test, &mut Nablas::new());
        let uncovered = subject.context.iter().filter_map(evaluate).collect();
        let givens = Some(matched.givens);
        let progress =
            Progress { uncovered, givens, opaque: 0, unreachable: Vec::new(), is_cut_short: false };
        self.report(subject, progress, true);
    }

    /// What is known after a statement has matched `pattern` against a value of which nothing is known.
    pub(super) fn after_pattern(&mut self, pattern: PatternId, context: &[Nabla]) -> Nablas {
        let (value, mut tests) = (self.values.fresh(), Tests::default());
        self.lower_pattern(pattern, value, &mut tests, context);
        let pass = |&nabla: &Nabla| self.split(nabla, &tests.all, &mut Nablas::new());
        inner_context(&context.iter().filter_map(pass).collect::<Nablas>(), context)
    }

    fn rule(&mut self, subject: &Match, rule: &Rule, tests: &Tests, progress: &mut Progress) {
        let (inputs, mut failing) = (std::mem::take(&mut progress.uncovered), Nablas::new());
        let mut matching = self.run(&inputs, tests, &mut failing, progress);
        let around = inner_context(&matching, subject.context);
        if matching.is_empty() && !rule.bodies.iter().any(|it| self.is_considered_accessible(it)) {
            let reason = self.why_unmatched(subject, tests, progress);
            progress.unreachable.push((self.left_side(subject.matcher, rule), reason));
        }
        if let Some(locals) = rule.locals {
            self.define_locals(locals);
            self.block(locals, &around);
        }
        if let Some(value) = unguarded(rule) {
            progress.uncovered = failing;
            return self.term(value, &around);
        }
        let is_matched = !matching.is_empty();
        for body in &rule.bodies {
            let is_shadowed = matching.is_empty();
            let reaching = self.guards(body, &mut matching, &around, progress);
            if reaching.is_empty() && is_matched && !self.is_considered_accessible(body) {
                let reason = if is_shadowed { Unreachable::AfterGuard } else { Unreachable::Guard };
                progress.unreachable.extend(self.guard_span(body).map(|span| (span, reason)));
            }
            self.term(body.value, &inner_context(&reaching, &around));
        }
        progress.uncovered = matching.iter().map(|&it| Nabla { is_guarded: true, ..it }).collect();
        progress.uncovered.extend(failing);
    }

    /// Gives those of the `inputs` that pass a body's guards, and leaves the others.
    fn guards(
        &mut self,
        body: &Body,
        inputs: &mut Nablas,
        around: &[Nabla],
        progress: &mut Progress,
    ) -> Nablas {
        let (mut passing, mut failing) = (inputs.clone(), Nablas::new());
        for &guard in &body.guards {
            let mut tests = Tests::default();
            self.lower_guard(guard, &mut tests, &inner_context(&passing, around));
            passing = self.run(&passing, &tests, &mut failing, progress);
        }
        if failing.len() > MOST_SETS.max(inputs.len()) {
            inputs.iter_mut().for_each(|nabla| nabla.is_approximate = true);
        } else {
            *inputs = failing;
        }
        passing
    }

    /// The sets of `inputs` that pass the tests and have a member. The others are added to `failing`.
    fn run(
        &mut self,
        inputs: &[Nabla],
        tests: &Tests,
        failing: &mut Nablas,
        progress: &mut Progress,
    ) -> Nablas {
        progress.givens = progress.givens.or(tests.givens);
        progress.opaque += tests.opaque;
        let (refusals, mut passing) = (self.budget.refusals, Nablas::new());
        for &input in inputs {
            if progress.is_cut_short || !self.budget.spend(1) {
                break;
            }
            let passed = self.split(input, &tests.all, failing);
            let givens = progress.givens.unwrap_or_default();
            passing.extend(passed.filter(|&it| self.is_inhabited(it, givens)));
        }
        progress.is_cut_short |= self.budget.refusals != refusals;
        if progress.is_cut_short {
            return Nablas::from_elem(Nabla { is_approximate: true, ..Nabla::ALL }, 1);
        }
        passing
    }

    fn why_unmatched(
        &mut self,
        subject: &Match,
        tests: &Tests,
        progress: &Progress,
    ) -> Unreachable {
        let givens = progress.givens.unwrap_or_default();
        let alone = self.split(Nabla::ALL, &tests.all, &mut Nablas::new());
        if alone.is_some_and(|it| !self.is_inhabited(it, givens)) {
            return Unreachable::Inaccessible;
        }
        let is_possible = subject.context.iter().any(|&nabla| {
            let passed = self.split(nabla, &tests.all, &mut Nablas::new());
            passed.is_some_and(|it| self.is_inhabited(it, givens))
        });
        if is_possible { Unreachable::Covered } else { Unreachable::Excluded }
    }

    fn report(&mut self, subject: &Match, progress: Progress, is_empty: bool) {
        let Progress { uncovered, givens, opaque, unreachable, is_cut_short } = progress;
        let givens = givens.unwrap_or_default();
        // Two views or pattern guards that we cannot compare may cover one another.
        let span = subject.span.filter(|_| !uncovered.is_empty() && opaque < 2);
        if is_cut_short || span.is_none() && unreachable.is_empty() || self.is_inaccessible(givens)
        {
            return;
        }
        let (matcher, patterns) = (subject.matcher, subject.arguments.len());
        let warn = |(span, reason)| (span, Warning::Unreachable(matcher, reason));
        self.warnings.extend(unreachable.into_iter().map(warn));
        let Some(span) = span else { return };
        let examples = self.examples(&uncovered, subject.arguments, givens, is_empty);
        if !examples.is_empty() {
            self.warnings.push((span, Warning::Uncovered { matcher, patterns, examples }));
        }
    }

    fn is_considered_accessible(&self, body: &Body) -> bool {
        body.guards.iter().any(|guard| {
            matches!(*guard, Statement::Term(term)
                if matches!(self.program[term].value, Term::Symbol(known::CONSIDER_ACCESSIBLE)))
        })
    }

    fn left_side(&self, matcher: Matcher, rule: &Rule) -> Span {
        let patterns = rule.patterns.iter().map(|&pattern| self.program[pattern].span);
        match matcher {
            Matcher::Function(_) => patterns.fold(rule.head, Span::to),
            _ => patterns.reduce(Span::to).unwrap_or(rule.span),
        }
    }

    fn guard_span(&self, body: &Body) -> Option<Span> {
        let program = self.program;
        let spans = body.guards.iter().filter_map(|guard| match *guard {
            Statement::Bind { pattern, value } => {
                Some(program[pattern].span.to(program[value].span))
            }
            Statement::Term(term) => Some(program[term].span),
            Statement::Let(block) => program[block].definitions.first().map(|it| it.span),
        });
        spans.reduce(Span::to)
    }
}

/// The right side of a rule that has no guards.
pub(super) fn unguarded(rule: &Rule) -> Option<TermId> {
    match &rule.bodies[..] {
        [body] if body.guards.is_empty() => Some(body.value),
        _ => None,
    }
}

/// What the terms on a right side may assume. Where nothing gets, that is only what holds `around` it,
/// so that one dead rule gives one warning.
fn inner_context(reaching: &[Nabla], around: &[Nabla]) -> Nablas {
    let is_too_many = reaching.len() > MOST_SETS;
    let chosen = if reaching.is_empty() || is_too_many { around } else { reaching };
    let inner = |nabla: &Nabla| {
        let mut inner = *nabla;
        (inner.is_doubtful, inner.is_guarded) = (false, false);
        inner.is_approximate |= is_too_many;
        inner
    };
    chosen.iter().map(inner).collect()
}
