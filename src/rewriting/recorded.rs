//! The type at which each term and pattern of a program is used, read off the checker's own run.

use rustc_hash::FxHashMap;

use crate::infer::{Checker, Event, Place, Replay, Types};
use crate::source::deeper;
use crate::trs::flat::{Bindings, Tag, TagId, Tags};
use crate::trs::lift::Recorded;
use crate::trs::{Program, TypeTerm};
use crate::types::{Entity, Naming, Node, Type, TypeId, World, known};

const FRACTIONAL: [Entity; 4] =
    [known::FRACTIONAL, known::FLOATING, known::REAL_FRAC, known::REAL_FLOAT];

pub fn record(
    program: &Program,
    world: &dyn World,
    naming: &dyn Naming,
    tags: &mut Tags,
) -> Recorded {
    let mut checker = Checker::run(program, world, naming);
    let units: Vec<_> = checker.units().map(|(id, _)| id).collect();
    let replay = Replay { units: &units, records: true, ..Replay::default() };
    checker.replay(replay, |checker, replayed| {
        let mut reader = Reader { types: checker.types(), tags, read: FxHashMap::default() };
        let (mut recorded, mut open) = (Recorded::default(), Vec::new());
        for event in &replayed.events {
            match *event {
                Event::Enter(place) => open.push(Some(place)),
                Event::EnterRule(_) => open.push(None),
                Event::Leave(found) => {
                    match open.pop().flatten() {
                        Some(Place::Term(id)) => recorded.terms.insert(id, reader.tag(found)),
                        Some(Place::Pattern(id)) => recorded.patterns.insert(id, reader.tag(found)),
                        Some(Place::Constructor(id)) => {
                            recorded.constructors.insert(id, reader.tag(found))
                        }
                        _ => None,
                    };
                }
                _ => {}
            }
        }
        recorded
    })
}

struct Reader<'a> {
    types: Types<'a>,
    tags: &'a mut Tags,
    read: FxHashMap<TypeId, TagId>,
}

impl Reader<'_> {
    fn tag(&mut self, id: TypeId) -> TagId {
        let id = self.types.expand(id);
        if let Some(&tag) = self.read.get(&id) {
            return tag;
        }
        let tag = deeper(|| match self.types.node(id) {
            Node::Meta { .. } | Node::Skolem(_) | Node::Bound(_) => self.tags.variable(),
            Node::Constructor(entity) => self.tags.named(entity, &[]),
            Node::Apply(function, argument) => {
                let both = Tag::Apply(self.tag(function), self.tag(argument));
                self.tags.add(both)
            }
            Node::KindApply(function, _) => self.tag(function),
            Node::Function(from, to) => {
                let (from, to) = (self.tag(from), self.tag(to));
                self.tags.function(&[from], to)
            }
            _ => Tags::UNKNOWN,
        });
        self.read.insert(id, tag);
        tag
    }
}

/// The query's type with its numeric variables defaulted, as they would be to print its value.
pub fn defaulted(program: &Program, scheme: &Type, tags: &mut Tags) -> TagId {
    let whole = match program.default_types.as_deref().map(|types| types.first()) {
        None => tags.named(known::INTEGER, &[]),
        Some(first) => match first.map(|&first| &program[first].value) {
            Some(TypeTerm::Constructor(entity)) => tags.named(*entity, &[]),
            _ => Tags::UNKNOWN,
        },
    };
    let (parts, double) = (tags.import(scheme), tags.named(known::DOUBLE, &[]));
    let mut bindings = Bindings::default();
    for constraint in scheme.quantified().1.iter().map(|part| parts[part.index()]) {
        let variable = tags.last_argument(constraint);
        match tags.head(constraint) {
            Some(class) if FRACTIONAL.contains(&class) => _ = bindings.insert(variable, double),
            Some(known::NUM | known::REAL | known::INTEGRAL) => {
                bindings.entry(variable).or_insert(whole);
            }
            _ => {}
        }
    }
    tags.substitute(parts[scheme.root.index()], &mut bindings)
}
