//! The places that take part in a conflict: relaxing one of them makes it go away.
//!
//! Relaxing a term relaxes all that is inside it, so the search goes from the outside in and
//! leaves a term as soon as relaxing it does not help. A relaxed pattern still ties its parts
//! together, so those are always tried. A name that takes part leads on to its definition, or to
//! its signature if it has one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::places::Children;
use super::prober::{Affected, Conflicts, Prober};
use crate::infer::{Change, Place, UnitId};
use crate::source::Span;
use crate::trs::{Pattern, Term, TermId, VariableId};
use crate::wording::program_text::{Call, ProgramText};

/// Through how many definitions a conflict is followed.
const DEPTH: usize = 3;
/// How many definitions are searched for one conflict.
const DEFINITIONS: usize = 12;

/// A unit in which suspects are looked for.
pub struct SearchArea {
    pub affected: Affected,
    /// The conflicts when nothing is changed.
    pub before: Conflicts,
    /// The chain of uses from this unit to the failing one.
    pub path: Vec<UnitId>,
    /// Whether the unit is a definition that the failing one uses.
    pub is_used: bool,
    /// The mention that led here, if one alone takes part in the conflict.
    pub mention: Option<TermId>,
    /// Whether the conflict is an unmet class constraint, whose place says little about its cause.
    pub is_about_class: bool,
}

/// A place that takes part in the conflict.
#[derive(Clone)]
pub struct Suspect {
    pub place: Place,
    pub parent: Option<TermId>,
    pub area: Rc<SearchArea>,
    /// The conflicts that remain when it is relaxed.
    pub left: Conflicts,
}

impl Suspect {
    /// The call of which it is the function.
    pub fn call<'a>(&self, source: &ProgramText<'a>) -> Option<Call<'a>> {
        source.call(self.parent?).filter(|call| self.place == Place::Term(call.function))
    }
}

struct Search<'s, 'c, 'a> {
    prober: &'s mut Prober<'c, 'a>,
    target: Place,
    /// Nearest to the conflict first, so that a small budget is spent where it counts.
    queue: BinaryHeap<Reverse<(usize, u32, usize)>>,
    waiting: Vec<Suspect>,
    visited: FxHashSet<UnitId>,
}

pub fn find(prober: &mut Prober, area: &Rc<SearchArea>, target: Place) -> Vec<Suspect> {
    let failing = area.affected.failing;
    let roots = Children::of_unit(prober.checker, failing).places;
    let mut search = Search {
        prober,
        target,
        queue: BinaryHeap::new(),
        waiting: Vec::new(),
        visited: [failing].into_iter().collect(),
    };
    for place in roots {
        match place {
            Place::Definition(variable) if search.prober.use_graph.definer(variable).is_some() => {
                search.enter(vec![failing], Some(variable), None, area)
            }
            _ => search.add(place, None, area),
        }
    }
    search.enter_users(area);
    let mut found = search.run();
    search.enter_repeated(area);
    found.extend(search.run());
    found
}

impl Search<'_, '_, '_> {
    /// Tries the places that wait, and those that they lead to.
    fn run(&mut self) -> Vec<Suspect> {
        let mut found = Vec::new();
        while let Some(Reverse((.., next))) = self.queue.pop() {
            let suspect = self.waiting[next].clone();
            let Some(left) =
                self.prober.conflicts(&suspect.area.affected, &[Change::Relax(suspect.place)])
            else {
                break;
            };
            if !left.own.contains(&self.target) {
                self.look_inside(&suspect);
                // The program's implicit call of `main` is not in the text, so it cannot be blamed.
                if self.prober.checker.program.main.map(Place::Term) != Some(suspect.place) {
                    found.push(Suspect { left, ..suspect });
                }
            } else if matches!(suspect.place, Place::Pattern(_)) {
                self.look_inside(&suspect);
            }
        }
        found
    }

    fn add(&mut self, place: Place, parent: Option<TermId>, area: &Rc<SearchArea>) {
        let program = self.prober.checker.program;
        if matches!(place, Place::Pattern(pattern) if matches!(program[pattern].value, Pattern::Wildcard))
        {
            return;
        }
        let distance = gap(place.span(program), self.target.span(program));
        self.queue.push(Reverse((area.path.len(), distance, self.waiting.len())));
        self.waiting.push(Suspect {
            place,
            parent,
            area: area.clone(),
            left: Conflicts::default(),
        });
    }

    fn look_inside(&mut self, suspect: &Suspect) {
        let (program, area) = (self.prober.checker.program, &suspect.area);
        let term = match suspect.place {
            Place::Term(term) => Some(term),
            _ => None,
        };
        for place in Children::of_place(program, suspect.place).places {
            self.add(place, term, area);
        }
        if let Some(&Term::Variable(variable)) = term.map(|term| &program[term].value) {
            self.follow(variable, term, area);
        }
    }

    fn follow(&mut self, variable: VariableId, mention: Option<TermId>, area: &SearchArea) {
        if let Some(definer) = self.prober.use_graph.definer(variable)
            && area.path.len() <= DEPTH
            && self.visited.len() <= DEFINITIONS
            && self.visited.insert(definer)
        {
            let signed = self.prober.checker.declared(variable).map(|_| variable);
            self.enter([&[definer], &area.path[..]].concat(), signed, mention, area);
        }
    }

    /// In `one + one` neither mention alone makes the conflict, but the definition of `one` may.
    fn enter_repeated(&mut self, area: &SearchArea) {
        let contents = self.prober.use_graph.contents(self.prober.checker, area.affected.failing);
        for &variable in contents.mentioned().filter(|&&it| contents.mentions(it) > 1) {
            self.follow(variable, None, area);
        }
    }

    /// In `n = 5; s = n ++ "a"` the conflict is met in `n`, whose one type its user decides.
    fn enter_users(&mut self, area: &Rc<SearchArea>) {
        let (prober, failing) = (&mut *self.prober, area.affected.failing);
        let alone = prober.affected_alone(failing, area.affected.counts_ambiguity);
        if prober.is_signed(failing)
            || !prober.use_graph.is_value(failing)
            || prober.conflicts(&alone, &[]).is_none_or(|it| it.own.contains(&self.target))
        {
            return;
        }
        for user in
            prober.use_graph.users(failing).iter().copied().take(DEFINITIONS).collect::<Vec<_>>()
        {
            self.visited.insert(user);
            self.enter(vec![user, failing], None, None, area);
        }
    }

    /// Extends the search to the first unit of `path`: to the signature of `signed`, or else to
    /// all its places.
    fn enter(
        &mut self,
        path: Vec<UnitId>,
        signed: Option<VariableId>,
        mention: Option<TermId>,
        from: &SearchArea,
    ) {
        let mut affected = self.prober.affected_by(&path, signed.is_some());
        affected.counts_ambiguity = from.affected.counts_ambiguity;
        let Some((affected, before)) =
            self.prober.reproduce(affected, |before| before.own.contains(&self.target))
        else {
            return;
        };
        let places = match signed {
            Some(variable) => vec![Place::Definition(variable)],
            None => Children::of_unit(self.prober.checker, path[0]).places,
        };
        let is_user =
            self.prober.use_graph.users(affected.failing).binary_search(&affected.changed).is_ok();
        let is_used = affected.changed != affected.failing && (signed.is_some() || !is_user);
        let area = Rc::new(SearchArea {
            is_used,
            mention,
            affected,
            before,
            path,
            is_about_class: from.is_about_class,
        });
        places.into_iter().for_each(|place| self.add(place, None, &area));
    }
}

/// The bytes between two spans.
fn gap(first: Span, second: Span) -> u32 {
    first.start.max(second.start).saturating_sub(first.end.min(second.end))
}
