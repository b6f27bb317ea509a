//! Turns one line of the bundled text into what the checker works with.

use std::str::Split;

use super::index::{Definition, Fact, File};
use super::{layout, notation};
use crate::source::Name;
use crate::syntax::tree::{Associativity, Overlap};
use crate::types::{
    Class, Constructor, Entity, Family, Fixity, Instance, Namespace, Role, Shape, Type,
    TypeConstructor, Value, ValueRole,
};

/// What is left of a line. The columns past its end are empty.
struct Columns {
    file: File,
    rest: Split<'static, char>,
}

impl Columns {
    fn of(definition: Definition) -> Self {
        Self { file: definition.file(), rest: definition.line().split(';') }
    }

    fn text(&mut self) -> &'static str {
        self.rest.next().unwrap_or_default().trim_ascii_start()
    }

    fn scheme(&mut self) -> Option<Type> {
        notation::read(self.file, self.text())
    }

    fn optional_scheme(&mut self) -> Option<Option<Box<Type>>> {
        match self.text() {
            "" => Some(None),
            text => notation::read(self.file, text).map(|scheme| Some(Box::new(scheme))),
        }
    }
}

pub fn value(definition: Definition) -> Option<Value> {
    let mut columns = Columns::of(definition);
    let (fixity, scheme) = (fixity(columns.text())?, columns.scheme()?);
    let role = match definition.keyword() {
        "function" => ValueRole::Function,
        "method" => {
            ValueRole::Method { class: owner(definition)?, default: columns.optional_scheme()? }
        }
        "field" => {
            ValueRole::Field { owner: owner(definition)?, selectable: columns.text().is_empty() }
        }
        "selector" => {
            let pattern = definition.above().find(|it| it.keyword() != "selector")?.entity();
            ValueRole::PatternField { pattern }
        }
        _ => ValueRole::Constructor(constructor(definition, columns)?),
    };
    Some(Value { scheme, fixity, role, span: None })
}

/// The type or class among whose lines a member is. For a data instance, that is not its parent.
fn owner(member: Definition) -> Option<Entity> {
    member.above().find(|it| it.namespace() == Namespace::Type).map(Definition::entity)
}

fn constructor(definition: Definition, mut columns: Columns) -> Option<Constructor> {
    let synonym = definition.keyword() != "constructor";
    let strict = columns.text().bytes().map(|mark| mark == b'!').collect();
    let (labels, counts) = (names(columns.text()), numbers(columns.text())?);
    Some(Constructor {
        owner: if synonym { definition.entity() } else { owner(definition)? },
        matcher: columns.optional_scheme()?,
        universal: *counts.first()?,
        strict,
        labels,
        required: counts.get(1).copied().unwrap_or(0),
        synonym,
        buildable: definition.keyword() != "matcher",
    })
}

pub fn type_constructor(definition: Definition) -> Option<TypeConstructor> {
    let mut columns = Columns::of(definition);
    let (fixity, kind) = (fixity(columns.text())?, columns.scheme()?);
    let (roles, shape) = match definition.keyword() {
        "class" => (columns.text(), Shape::Class(Box::new(class(definition, columns)?))),
        "synonym" => {
            let (arity, definition) =
                notation::read_synonym(columns.file, columns.text(), columns.text())?;
            ("", Shape::Synonym { arity, definition })
        }
        keyword @ ("data" | "newtype") => {
            let constructors = names_below(definition, "constructor");
            (columns.text(), Shape::Data { constructors, newtype: keyword == "newtype" })
        }
        _ => ("", Shape::Family(Box::new(family(definition, columns)?))),
    };
    let roles = roles.chars().map(role).collect::<Option<_>>()?;
    Some(TypeConstructor { kind, fixity, shape, roles, span: None })
}

fn role(letter: char) -> Option<Role> {
    match letter {
        'n' => Some(Role::Nominal),
        'r' => Some(Role::Representational),
        'p' => Some(Role::Phantom),
        _ => None,
    }
}

fn class(definition: Definition, mut columns: Columns) -> Option<Class> {
    let head = columns.scheme()?;
    let dependencies = columns.text().split_terminator(',').map(|dependency| {
        let (from, to) = dependency.split_once("->")?;
        numbers(from).zip(numbers(to))
    });
    let families = definition.members().filter(|it| layout::is_family(it.keyword()));
    Some(Class {
        head,
        dependencies: dependencies.collect::<Option<_>>()?,
        methods: names_below(definition, "method"),
        families: families.map(|family| Name::new(family.name())).collect(),
        minimal: columns.text().split(',').map(names).collect(),
    })
}

fn family(definition: Definition, mut columns: Columns) -> Option<Family> {
    let (arity, injective) = (columns.text().parse().ok()?, numbers(columns.text())?);
    let shared = columns.text().split_ascii_whitespace().map(|position| position.parse().ok());
    let class = definition.parent().map(|class| (class.entity(), shared.collect()));
    let equations = columns.rest.map(|text| notation::read_equation(columns.file, text));
    let mut equations: Vec<_> = equations.collect::<Option<_>>()?;
    let (default, equations) = match definition.keyword() {
        "closed-family" => (None, Some(equations)),
        _ => (equations.pop(), None),
    };
    let is_data = definition.keyword() == "data-family";
    Some(Family { is_data, arity, equations, injective, class, default })
}

pub fn instance(fact: Fact) -> Option<Instance> {
    let (header, text) = fact.line().split_once(';')?;
    let mut words = header.split(' ');
    let read = if words.next()? == "equation" { notation::read_equation } else { notation::read };
    let overlap = match words.nth(2) {
        Some("overlappable") => Overlap::Overlappable,
        Some("overlapping") => Overlap::Overlapping,
        Some("overlaps") => Overlap::Overlaps,
        Some("incoherent") => Overlap::Incoherent,
        _ => Overlap::None,
    };
    let (class, head) = (fact.subject().entity(), fact.head().map(Definition::entity));
    Some(Instance { class, head, scheme: read(fact.file(), text)?, overlap, place: None })
}

pub fn complete_set(fact: Fact) -> Option<Vec<Entity>> {
    let member = |word| fact.file().resolve(Namespace::Value, word).map(Definition::entity);
    fact.line().split(' ').skip(1).map(member).collect()
}

/// Those of the superclasses that a class has gained.
pub fn positions(fact: Fact) -> Option<Vec<usize>> {
    numbers(fact.line().split_once(';')?.1)
}

fn fixity(header: &str) -> Option<Fixity> {
    let mut words = header.split(' ').skip(2);
    let associativity = match words.next() {
        Some("infixl") => Associativity::Left,
        Some("infixr") => Associativity::Right,
        Some("infix") => Associativity::None,
        _ => return Some(Fixity::default()),
    };
    Some(Fixity { associativity, precedence: words.next()?.parse().ok()? })
}

/// A type's constructors and a class's methods directly follow it.
fn names_below(owner: Definition, keyword: &str) -> Vec<Name> {
    let wanted = owner.below().take_while(|member| member.keyword() == keyword);
    wanted.map(|member| Name::new(member.name())).collect()
}

fn names(text: &str) -> Vec<Name> {
    text.split_ascii_whitespace().map(Name::new).collect()
}

fn numbers(text: &str) -> Option<Vec<usize>> {
    text.split_ascii_whitespace().map(|number| number.parse().ok()).collect()
}
