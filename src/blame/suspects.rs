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

use super::places::Parts;
use super::source::{Call, Source};
use super::trial::{Conflicts, Prober, Trial};
use crate::infer::{Change, Place, UnitId};
use crate::source::Span;
use crate::trs::{Pattern, Term, TermId, VariableId};

/// Through how many definitions a conflict is followed.
const DEPTH: usize = 3;
/// How many definitions are searched for one conflict.
const DEFINITIONS: usize = 12;

/// A unit that is searched, with what is met there when nothing is changed.
pub struct Scene {
    pub trial: Trial,
    pub before: Conflicts,
    /// From this unit to the failing one.
    pub path: Vec<UnitId>,
    /// Whether the unit is a definition that the failing one uses.
    pub is_used: bool,
    /// The mention that led here, if one alone takes part in the conflict.
    pub mention: Option<TermId>,
    /// Whether the conflict is an unmet class constraint, whose place says little about its cause.
    pub is_about_class: bool,
}

#[derive(Clone)]
pub struct Suspect {
    pub place: Place,
    pub parent: Option<TermId>,
    pub scene: Rc<Scene>,
    /// What is left when it is relaxed.
    pub left: Conflicts,
}

impl Suspect {
    /// The call of which it is the function.
    pub fn call<'a>(&self, source: &Source<'a>) -> Option<Call<'a>> {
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

pub fn find(prober: &mut Prober, scene: &Rc<Scene>, target: Place) -> Vec<Suspect> {
    let failing = scene.trial.failing;
    let roots = Parts::of_unit(prober.checker, failing).places;
    let mut search = Search {
        prober,
        target,
        queue: BinaryHeap::new(),
        waiting: Vec::new(),
        visited: [failing].into_iter().collect(),
    };
    for place in roots {
        match place {
            Place::Definition(variable) if search.prober.outline.home(variable).is_some() => {
                search.enter(vec![failing], Some(variable), None, scene)
            }
            _ => search.add(place, None, scene),
        }
    }
    search.enter_users(scene);
    let mut found = search.run();
    search.enter_repeated(scene);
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
                self.prober.conflicts(&suspect.scene.trial, &[Change::Relax(suspect.place)])
            else {
                break;
            };
            if !left.own.contains(&self.target) {
                self.look_inside(&suspect);
                // The mention of `main` that the language makes is not in the text.
                if self.prober.checker.program.main.map(Place::Term) != Some(suspect.place) {
                    found.push(Suspect { left, ..suspect });
                }
            } else if matches!(suspect.place, Place::Pattern(_)) {
                self.look_inside(&suspect);
            }
        }
        found
    }

    fn add(&mut self, place: Place, parent: Option<TermId>, scene: &Rc<Scene>) {
        let program = self.prober.checker.program;
        if matches!(place, Place::Pattern(pattern) if matches!(program[pattern].value, Pattern::Wildcard))
        {
            return;
        }
        let distance = gap(place.span(program), self.target.span(program));
        self.queue.push(Reverse((scene.path.len(), distance, self.waiting.len())));
        self.waiting.push(Suspect {
            place,
            parent,
            scene: scene.clone(),
            left: Conflicts::default(),
        });
    }

    fn look_inside(&mut self, suspect: &Suspect) {
        let (program, scene) = (self.prober.checker.program, &suspect.scene);
        let term = match suspect.place {
            Place::Term(term) => Some(term),
            _ => None,
        };
        for place in Parts::of_place(program, suspect.place).places {
            self.add(place, term, scene);
        }
        if let Some(&Term::Variable(variable)) = term.map(|term| &program[term].value) {
            self.follow(variable, term, scene);
        }
    }

    fn follow(&mut self, variable: VariableId, mention: Option<TermId>, scene: &Scene) {
        if let Some(home) = self.prober.outline.home(variable)
            && scene.path.len() <= DEPTH
            && self.visited.len() <= DEFINITIONS
            && self.visited.insert(home)
        {
            let signed = self.prober.checker.declared(variable).map(|_| variable);
            self.enter([&[home], &scene.path[..]].concat(), signed, mention, scene);
        }
    }

    /// In `one + one` neither mention alone makes the conflict, but the definition of `one` may.
    fn enter_repeated(&mut self, scene: &Scene) {
        let contents = self.prober.outline.contents(self.prober.checker, scene.trial.failing);
        for &variable in contents.mentioned().filter(|&&it| contents.mentions(it) > 1) {
            self.follow(variable, None, scene);
        }
    }

    /// In `n = 5; s = n ++ "a"` the conflict is met in `n`, whose one type its user decides.
    fn enter_users(&mut self, scene: &Rc<Scene>) {
        let (prober, failing) = (&mut *self.prober, scene.trial.failing);
        let alone = prober.trial_alone(failing, scene.trial.counts_ambiguity);
        if prober.is_signed(failing)
            || !prober.outline.is_value(failing)
            || prober.conflicts(&alone, &[]).is_none_or(|it| it.own.contains(&self.target))
        {
            return;
        }
        for user in
            prober.outline.users(failing).iter().copied().take(DEFINITIONS).collect::<Vec<_>>()
        {
            self.visited.insert(user);
            self.enter(vec![user, failing], None, None, scene);
        }
    }

    /// Goes on in the first unit of a path: with one signature, or else with all of it.
    fn enter(
        &mut self,
        path: Vec<UnitId>,
        signed: Option<VariableId>,
        mention: Option<TermId>,
        from: &Scene,
    ) {
        let mut trial = self.prober.trial(&path, signed.is_some());
        trial.counts_ambiguity = from.trial.counts_ambiguity;
        let Some((trial, before)) =
            self.prober.reproduce(trial, |before| before.own.contains(&self.target))
        else {
            return;
        };
        let places = match signed {
            Some(variable) => vec![Place::Definition(variable)],
            None => Parts::of_unit(self.prober.checker, path[0]).places,
        };
        let is_user =
            self.prober.outline.users(trial.failing).binary_search(&trial.changed).is_ok();
        let is_used = trial.changed != trial.failing && (signed.is_some() || !is_user);
        let scene = Rc::new(Scene {
            is_used,
            mention,
            trial,
            before,
            path,
            is_about_class: from.is_about_class,
        });
        places.into_iter().for_each(|place| self.add(place, None, &scene));
    }
}

/// The bytes between two spans.
fn gap(first: Span, second: Span) -> u32 {
    first.start.max(second.start).saturating_sub(first.end.min(second.end))
}
