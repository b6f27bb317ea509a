//! Missing and unreachable rules, found by splitting the rules on one position after another.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::cases::{Cases, Column, Columns};
use crate::infer::environment::Environment;
use crate::infer::fault::{EXAMPLES, Head, Matcher, Uncovered, Warning};
use crate::infer::log::Log;
use crate::source::{Arena, Name, Span, deeper};
use crate::trs::{Program, Rule, Statement, Term};
use crate::types::{Entity, Shape, known};

/// Splitting can take exponential time. Past this many steps for each pattern, nothing is said.
const STEPS_PER_PATTERN: usize = 200;
/// Nor is anything said of patterns that look at more parts of a value than this.
const DEEPEST: usize = 10_000;

/// An example with more heads than this is not worth showing.
const LONGEST_EXAMPLE: usize = 60;

#[derive(Clone, Copy)]
pub(super) enum Subject {
    Function(Name),
    Case(Span),
}

#[derive(Clone, Copy)]
struct Row {
    columns: Columns,
    rule: usize,
    /// Once its columns match, it cannot fail.
    certain: bool,
}

type Rows = SmallVec<[Row; 4]>;

/// A head with its arity, and the rows that go on if the argument has that head.
type Branch = ((Head, usize), Rows);

pub(super) struct Coverage<'c, 'a> {
    log: &'c mut Log,
    cases: Cases<'c, 'a>,
    steps_left: usize,
    choices: Vec<Option<(Head, usize)>>,
    reached: Vec<bool>,
    gaps: Vec<Uncovered>,
}

impl<'c, 'a> Coverage<'c, 'a> {
    pub fn new(program: &'c Program, environment: &'c Environment<'a>, log: &'c mut Log) -> Self {
        let cases = Cases { program, environment, columns: Arena::default(), opaque: false };
        Self {
            log,
            cases,
            steps_left: 0,
            choices: Vec::new(),
            reached: Vec::new(),
            gaps: Vec::new(),
        }
    }

    pub fn check(&mut self, subject: Subject, rules: &[Rule]) {
        if rules.is_empty() {
            return;
        }
        self.cases.columns.truncate(0);
        // Pattern guards and views can cover one another in ways that we do not see.
        let mut gaps_are_sure = true;
        let mut rows = Rows::new();
        for (position, rule) in rules.iter().enumerate() {
            let columns = self.cases.all(&rule.patterns);
            let opaque = std::mem::take(&mut self.cases.opaque);
            gaps_are_sure &= !opaque
                && !rule
                    .bodies
                    .iter()
                    .flat_map(|body| &body.guards)
                    .any(|guard| matches!(guard, Statement::Bind { .. }));
            rows.push(Row {
                columns,
                rule: position,
                certain: !opaque && self.some_guard_holds(rule),
            });
        }
        self.steps_left = STEPS_PER_PATTERN * (self.cases.columns.len() + rules.len());
        self.reached.clear();
        self.reached.resize(rules.len(), false);
        self.gaps.clear();
        self.split(&rows);
        if self.steps_left > 0 {
            self.report_unreachable(subject, rules);
            if gaps_are_sure && !self.gaps.is_empty() {
                self.report_gaps(subject, &rules[0]);
            }
        }
    }

    fn some_guard_holds(&self, rule: &Rule) -> bool {
        let program = self.cases.program;
        let holds = |guard: &Statement| match *guard {
            Statement::Term(term) => {
                matches!(program[term].value, Term::Symbol(known::OTHERWISE | known::TRUE))
            }
            Statement::Let(_) => true,
            Statement::Bind { .. } => false,
        };
        rule.bodies.iter().any(|body| body.guards.iter().all(holds))
    }

    fn split(&mut self, rows: &[Row]) {
        self.steps_left = self.steps_left.saturating_sub(rows.len() + 1);
        if self.steps_left == 0 {
            return;
        }
        if rows.first().is_none_or(|row| row.columns.is_none()) {
            for row in rows {
                self.reached[row.rule] = true;
                if row.certain {
                    return;
                }
            }
            if self.gaps.len() <= EXAMPLES {
                let choices = self.choices.iter().copied().take(LONGEST_EXAMPLE).collect();
                self.gaps.push(Uncovered { heads: choices, guarded: !rows.is_empty() });
            }
            return;
        }
        let (branches, others) = self.branches(rows);
        let present: SmallVec<[Head; 4]> = branches.iter().map(|((head, _), _)| *head).collect();
        for (head, rows) in branches {
            self.choose(Some(head), &rows);
        }
        if present.is_empty() {
            return self.choose(None, &others);
        }
        // The heads that no rule names all fare alike, so further ones serve only as examples.
        for (head, arity) in self.absent(&present) {
            let gaps = self.gaps.len();
            let rows: Rows = others.iter().map(|&row| self.with_anything(row, arity)).collect();
            self.choose(Some((head, arity)), &rows);
            if self.gaps.len() == gaps {
                break;
            }
        }
    }

    fn choose(&mut self, head: Option<(Head, usize)>, rows: &[Row]) {
        if self.choices.len() == DEEPEST {
            self.steps_left = 0;
        }
        self.choices.push(head);
        deeper(|| self.split(rows));
        self.choices.pop();
    }

    /// The rows that go on for each head in the first position, and for any other head.
    fn branches(&mut self, rows: &[Row]) -> (Vec<Branch>, Rows) {
        let mut branches: Vec<Branch> = Vec::new();
        let (mut positions, mut others) = (FxHashMap::default(), Rows::new());
        for &row in rows {
            let Some(Column { head, arguments, rest }) =
                row.columns.map(|first| self.cases.columns[first])
            else {
                continue;
            };
            let row = Row { columns: rest, ..row };
            match head {
                _ if self.steps_left == 0 => break,
                Some(head) => {
                    let at = *positions.entry(head).or_insert(branches.len());
                    if at == branches.len() {
                        let mut rows = Rows::new();
                        others.iter().for_each(|&row| rows.push(self.with_anything(row, head.1)));
                        branches.push((head, rows));
                    }
                    branches[at].1.push(self.with_arguments(row, arguments));
                }
                None => {
                    others.push(row);
                    branches
                        .iter_mut()
                        .for_each(|((_, arity), rows)| rows.push(self.with_anything(row, *arity)));
                }
            }
        }
        (branches, others)
    }

    fn with_anything(&mut self, row: Row, count: usize) -> Row {
        self.steps_left = self.steps_left.saturating_sub(count + 1);
        Row { columns: (0..count).fold(row.columns, |rest, _| self.cases.anything(rest)), ..row }
    }

    fn with_arguments(&mut self, row: Row, arguments: Columns) -> Row {
        let columns = &mut self.cases.columns;
        let arguments: SmallVec<[Column; 4]> =
            std::iter::successors(arguments, |&id| columns[id].rest)
                .map(|id| columns[id])
                .collect();
        Row {
            columns: arguments
                .iter()
                .rev()
                .fold(row.columns, |rest, &column| Some(columns.add(Column { rest, ..column }))),
            ..row
        }
    }

    /// A few heads of the same type that are not present.
    fn absent(&self, present: &[Head]) -> SmallVec<[(Head, usize); 4]> {
        let environment = self.cases.environment;
        let siblings = match present[0] {
            Head::Tuple => return SmallVec::new(),
            Head::Constructor(entity) => environment
                .constructor(entity)
                .and_then(|found| environment.type_constructor(found.owner))
                .map(|owner| (entity, &owner.shape)),
            _ => None,
        };
        if matches!(siblings, Some((_, Shape::Data { constructors, .. })) if constructors.len() == present.len())
        {
            return SmallVec::new();
        }
        let named: rustc_hash::FxHashSet<Head> = present.iter().copied().collect();
        let literal = |number: u32| match present[0] {
            Head::Character(_) => Head::Character(u32::from(b'a') + number),
            Head::Literal(text, _) if text.as_str().starts_with('"') => {
                Head::Literal(Name::new(&format!("\"{}\"", "x".repeat(number as usize))), false)
            }
            _ => Head::Literal(Name::new(&number.to_string()), false),
        };
        match siblings {
            Some((entity, Shape::Data { constructors, .. })) => {
                let absent = constructors
                    .iter()
                    .map(|&name| Entity { name, ..entity })
                    .filter(|&sibling| !named.contains(&Head::Constructor(sibling)));
                absent
                    .take(EXAMPLES + 1)
                    .map(|sibling| {
                        (
                            Head::Constructor(sibling),
                            environment.constructor(sibling).map_or(0, |found| found.strict.len()),
                        )
                    })
                    .collect()
            }
            _ => (0..)
                .map(literal)
                .filter(|head| !named.contains(head))
                .take(1)
                .map(|head| (head, 0))
                .collect(),
        }
    }

    fn report_unreachable(&mut self, subject: Subject, rules: &[Rule]) {
        let program = self.cases.program;
        for (rule, _) in rules.iter().zip(&self.reached).filter(|(_, reached)| !**reached) {
            let patterns = rule.patterns.iter().map(|&pattern| program[pattern].span);
            let (span, matcher) = match subject {
                Subject::Function(name) => {
                    (patterns.fold(rule.head, Span::to), Matcher::Function(name))
                }
                Subject::Case(_) => (patterns.reduce(Span::to).unwrap_or(rule.span), Matcher::Case),
            };
            self.log.fault(span, Warning::Unreachable(matcher));
        }
    }

    fn report_gaps(&mut self, subject: Subject, first: &Rule) {
        let (span, matcher) = match subject {
            Subject::Function(name) => (first.head, Matcher::Function(name)),
            Subject::Case(span) => (span, Matcher::Case),
        };
        let examples = std::mem::take(&mut self.gaps);
        self.log
            .fault(span, Warning::Uncovered { matcher, patterns: first.patterns.len(), examples });
    }
}
