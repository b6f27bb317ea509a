//! Turns one line of the bundled text into what the checker works with.

use std::str::Split;

use super::index::{self, Definition};
use super::notation;
use crate::source::Name;
use crate::syntax::tree::{Associativity, Overlap};
use crate::types::{
    Class, Constructor, Fixity, Instance, Shape, TypeConstructor, Value, ValueRole,
};

type Columns = Split<'static, char>;

pub fn value(definition: Definition) -> Option<Value> {
    let mut columns = definition.line().split(';');
    let fixity = fixity(columns.next()?)?;
    let scheme = notation::read(columns.next()?)?;
    let role = match (definition.keyword(), definition.parent().map(Definition::entity)) {
        (_, None) => ValueRole::Function,
        ("method", Some(class)) => ValueRole::Method { class, default: None },
        ("field", Some(owner)) => ValueRole::Field { owner, selectable: !scheme.has_error() },
        (keyword, Some(owner)) => ValueRole::Constructor(Constructor {
            owner,
            strict: columns.next()?.split_ascii_whitespace().map(|mark| mark == "!").collect(),
            labels: columns.next().map(names).unwrap_or_default(),
            matcher: None,
            universal: scheme.quantified().0.len(),
            buildable: true,
            required: 0,
            synonym: keyword == "pattern",
        }),
    };
    Some(Value { scheme, fixity, role, span: None })
}

pub fn type_constructor(definition: Definition) -> Option<TypeConstructor> {
    let mut columns = definition.line().split(';');
    let fixity = fixity(columns.next()?)?;
    let kind = notation::read(columns.next()?)?;
    let shape = match definition.keyword() {
        "class" => Shape::Class(Box::new(class(definition, columns)?)),
        "synonym" => {
            let (arity, definition) = notation::read_synonym(columns.next()?, columns.next()?)?;
            Shape::Synonym { arity, definition }
        }
        keyword => Shape::Data {
            constructors: members(definition, "constructor"),
            newtype: keyword == "newtype",
        },
    };
    Some(TypeConstructor { kind, fixity, shape, roles: Vec::new(), span: None })
}

fn class(definition: Definition, mut columns: Columns) -> Option<Class> {
    let head = notation::read(columns.next()?)?;
    let dependencies = columns.next()?.split_terminator(',').map(|dependency| {
        let (from, to) = dependency.split_once("->")?;
        positions(from).zip(positions(to))
    });
    Some(Class {
        head,
        dependencies: dependencies.collect::<Option<_>>()?,
        methods: members(definition, "method"),
        families: Vec::new(),
        minimal: columns.next()?.split(',').map(names).collect(),
    })
}

pub fn instance(number: usize) -> Option<Instance> {
    let (header, scheme) = index::instance_line(number).split_once(';')?;
    let mut words = header.split(' ').skip(1);
    let class = Definition::referred_to(words.next()?)?.entity();
    let head = Definition::referred_to(words.next()?).map(Definition::entity);
    let overlap = match words.next() {
        None => Overlap::None,
        Some("overlappable") => Overlap::Overlappable,
        Some("overlapping") => Overlap::Overlapping,
        Some("overlaps") => Overlap::Overlaps,
        Some("incoherent") => Overlap::Incoherent,
        Some(_) => return None,
    };
    Some(Instance { class, head, scheme: notation::read(scheme)?, overlap, place: None })
}

fn fixity(header: &str) -> Option<Fixity> {
    let mut words = header.split(' ').skip(2);
    let associativity = match words.next() {
        None => return Some(Fixity::default()),
        Some("infixl") => Associativity::Left,
        Some("infixr") => Associativity::Right,
        Some("infix") => Associativity::None,
        Some(_) => return None,
    };
    Some(Fixity { associativity, precedence: words.next()?.parse().ok()? })
}

fn members(parent: Definition, keyword: &str) -> Vec<Name> {
    let wanted = parent.members().filter(|member| member.keyword() == keyword);
    wanted.map(|member| Name::new(member.name())).collect()
}

fn names(text: &str) -> Vec<Name> {
    text.split_ascii_whitespace().map(Name::new).collect()
}

fn positions(text: &str) -> Option<Vec<usize>> {
    text.split_ascii_whitespace().map(|position| position.parse().ok()).collect()
}
