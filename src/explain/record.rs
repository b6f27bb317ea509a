//! The checker's events, gathered into a tree.

use rustc_hash::FxHashMap;

use crate::infer::{Discharge, Event, Givens, Need, Place, Reason};
use crate::source::{Arena, Id, Span};
use crate::trs::{Pattern, Program, Term, VariableId};
use crate::types::{Store, TypeId};

pub type NodeId = Id<Node>;

#[derive(Default)]
pub struct Record {
    pub nodes: Arena<Node>,
    pub roots: Vec<NodeId>,
    /// In order, up to and including the first that fails.
    pub equations: Vec<Equation>,
    pub assumed: Vec<(VariableId, TypeId)>,
    pub given: Vec<Given>,
    pub wanted: Vec<Wanted>,
    pub discharged: FxHashMap<TypeId, Discharge>,
    pub generalised: Vec<Generalised>,
}

pub struct Node {
    /// A rule is `Other`, with its span.
    pub place: Place,
    pub typed: TypeId,
    pub children: Vec<NodeId>,
    /// For an application by the textbook rule, from the whole inwards: the equation's position, and
    /// the type of what is applied.
    pub applications: Vec<(usize, TypeId)>,
    /// The positions of its other equations.
    pub equations: Vec<usize>,
    /// The scheme that a name has here.
    pub scheme: Option<TypeId>,
    /// It comes after the equation that failed.
    pub unreached: bool,
}

#[derive(Clone, Copy)]
pub struct Equation {
    pub left: TypeId,
    pub right: TypeId,
    pub place: Place,
    pub reason: Reason,
    pub holds: bool,
    pub givens: Givens,
    /// It joins a subterm's own variable to what its surroundings expect.
    pub joins: bool,
    /// It is the textbook rule for an application.
    pub applies: bool,
}

#[derive(Clone, Copy)]
pub struct Given {
    pub constraint: TypeId,
    pub span: Span,
    /// It is a signature's or an instance's, and not a pattern's.
    pub declared: bool,
}

#[derive(Clone, Copy)]
pub struct Wanted {
    pub constraint: TypeId,
    pub place: Place,
    pub need: Need,
}

#[derive(Clone, Copy)]
pub struct Generalised {
    pub variable: VariableId,
    pub monotype: TypeId,
    pub scheme: TypeId,
}

impl Record {
    /// Unless the target was replayed `alone`, its events end when its `variables` are generalised.
    pub fn new(events: &[Event], variables: &[VariableId], alone: bool) -> Self {
        let is_last = |event: &Event| match event {
            Event::Generalised { variable, .. } => Some(variable) == variables.last(),
            _ => false,
        };
        let end = events
            .iter()
            .position(is_last)
            .filter(|_| !alone)
            .map_or(events.len(), |last| last + 1);
        let mut record = Self::default();
        let mut open: Vec<NodeId> = Vec::new();
        for (position, event) in events.iter().enumerate() {
            if position < end {
                record.add(
                    event,
                    &mut open,
                    position > 0 && matches!(events[position - 1], Event::Leave(_)),
                );
            }
            if let Event::Discharged { constraint, how } = event {
                // A repetition says least, so anything else replaces it.
                let known = record.discharged.entry(*constraint).or_insert_with(|| how.clone());
                if matches!(known, Discharge::Repeated) {
                    *known = how.clone();
                }
            }
        }
        record
    }

    /// Whether an equation failed.
    pub fn failed(&self) -> bool {
        self.equations.last().is_some_and(|last| !last.holds)
    }

    /// Whether an error from before typing, such as an unknown name, has left a gap in the terms.
    pub fn has_gap(&self, program: &Program) -> bool {
        self.nodes.iter().any(|(_, node)| match node.place {
            Place::Term(term) => matches!(program[term].value, Term::Error),
            Place::Pattern(pattern) => matches!(program[pattern].value, Pattern::Error(_)),
            _ => false,
        })
    }

    fn add(&mut self, event: &Event, open: &mut Vec<NodeId>, after_leave: bool) {
        match *event {
            Event::Enter(place) => self.enter(place, open),
            Event::EnterRule(span) => self.enter(Place::Other(span), open),
            Event::Leave(typed) => {
                if let Some(node) = open.pop() {
                    self.nodes[node].typed = typed;
                }
            }
            Event::Instantiated { scheme, .. } => {
                if let Some(&node) = open.last() {
                    self.nodes[node].scheme.get_or_insert(scheme);
                }
            }
            Event::Assumed { variable, scheme } => self.assumed.push((variable, scheme)),
            _ if self.failed() => {}
            Event::Equation { expected, actual, place, reason, holds, givens } => {
                let (position, node) = (self.equations.len(), open.last().copied());
                let last_child =
                    node.map_or(self.roots.last(), |node| self.nodes[node].children.last());
                let joins = after_leave
                    && last_child.is_some_and(|&child| {
                        self.nodes[child].typed == actual && self.nodes[child].place == place
                    });
                let applies = matches!(reason, Reason::Applied { .. })
                    && last_child.is_none()
                    && node.is_some();
                match node.map(|node| &mut self.nodes[node]) {
                    Some(node) if applies => node.applications.push((position, expected)),
                    Some(node) => node.equations.push(position),
                    None => {}
                }
                self.equations.push(Equation {
                    left: expected,
                    right: actual,
                    place,
                    reason,
                    holds,
                    givens,
                    joins,
                    applies,
                });
            }
            Event::Wanted { constraint, place, need } => {
                self.wanted.push(Wanted { constraint, place, need })
            }
            Event::Generalised { variable, monotype, scheme } => {
                self.generalised.push(Generalised { variable, monotype, scheme })
            }
            Event::Given { constraint, span, declared } => {
                self.given.push(Given { constraint, span, declared })
            }
            Event::Discharged { .. } | Event::Within(_) => {}
        }
    }

    fn enter(&mut self, place: Place, open: &mut Vec<NodeId>) {
        let (children, applications, equations) = Default::default();
        let node = self.nodes.add(Node {
            place,
            typed: Store::ERROR,
            children,
            applications,
            equations,
            scheme: None,
            unreached: self.failed(),
        });
        match open.last() {
            Some(&parent) => self.nodes[parent].children.push(node),
            None => self.roots.push(node),
        }
        open.push(node);
    }
}

impl Node {
    pub fn rule_span(&self) -> Option<Span> {
        if let Place::Other(span) = self.place { Some(span) } else { None }
    }
}
