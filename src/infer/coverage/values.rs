//! The values that a program tests. Two that are built alike get one number, so what is learnt of
//! `lookup key table` in one guard is known in the next.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Coverage;
use crate::infer::fault::Head;
use crate::source::{Arena, Extension, Id, Name, deeper};
use crate::syntax::tree::Literal;
use crate::syntax::{integer_value, string_value};
use crate::trs::{Program, Term, TermId, VariableId};
use crate::types::{Entity, TypeId, known};

/// How many of the types that an overloaded value was last matched at are recognised again.
const COMPARED_INSTANCES: usize = 8;
/// A number with more zeros than this is compared by its text.
const LONGEST_EXPONENT: u32 = 400;

pub(super) type ValueId = Id<Value>;
pub(super) type ValueIds = SmallVec<[ValueId; 4]>;

#[derive(Clone, Copy, Default)]
pub(super) struct Value {
    /// The head that it is written with.
    pub built: Option<Head>,
    /// It may be another value at each type, as `read text` is.
    is_overloaded: bool,
    /// It has a part that is never recognised when it is written again.
    pub is_opaque: bool,
    /// No fact before this one is about it.
    pub first_fact: Option<u32>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Symbol(Entity),
    Literal(Head),
    Built(Head, ValueIds),
    Apply(ValueId, ValueId),
    RightSection(ValueId, ValueId),
    AtLeast(ValueId, Head),
}

#[derive(Clone, Copy)]
enum Meaning {
    Unknown,
    /// It is defined as this term, which nothing has asked for yet.
    Defined(TermId),
    Is(ValueId),
}

pub(super) struct Values {
    pub all: Arena<Value>,
    variables: Vec<Meaning>,
    numbers: FxHashMap<Key, ValueId>,
    fields: FxHashMap<(ValueId, Head), ValueIds>,
    /// What an overloaded value is at each type that it has been matched at.
    instances: FxHashMap<ValueId, SmallVec<[(TypeId, ValueId); 1]>>,
}

impl Values {
    pub fn new(program: &Program) -> Self {
        Self {
            all: Arena::default(),
            variables: vec![Meaning::Unknown; program.nodes.variables.len()],
            numbers: FxHashMap::default(),
            fields: FxHashMap::default(),
            instances: FxHashMap::default(),
        }
    }

    pub fn fresh(&mut self) -> ValueId {
        self.all.add(Value::default())
    }

    pub fn bind(&mut self, variable: VariableId, value: ValueId) {
        self.variables[variable.index()] = Meaning::Is(value);
    }

    pub fn define(&mut self, variable: VariableId, term: TermId) {
        self.variables[variable.index()] = Meaning::Defined(term);
    }

    /// The fields that a value has if it has this head.
    pub fn fields(&mut self, value: ValueId, head: Head, arity: usize) -> ValueIds {
        if arity == 0 {
            return ValueIds::new();
        }
        let fresh = || (0..arity).map(|_| self.all.add(Value::default())).collect();
        self.fields.entry((value, head)).or_insert_with(fresh).clone()
    }

    pub fn arity(&self, value: ValueId, head: Head) -> usize {
        self.fields.get(&(value, head)).map_or(0, ValueIds::len)
    }

    /// Whether `value >= bound`, which an `n + k` pattern asks.
    pub fn at_least(&mut self, value: ValueId, bound: Literal) -> ValueId {
        self.number(Key::AtLeast(value, literal_head(bound, false)), Value::default())
    }

    pub fn apply(&mut self, function: ValueId, argument: ValueId) -> ValueId {
        self.number(Key::Apply(function, argument), self.computed(&[function, argument]))
    }

    fn computed(&self, parts: &[ValueId]) -> Value {
        let is_opaque = parts.iter().any(|&part| self.all[part].is_opaque);
        Value { is_overloaded: true, is_opaque, ..Value::default() }
    }

    fn number(&mut self, key: Key, value: Value) -> ValueId {
        *self.numbers.entry(key).or_insert_with(|| self.all.add(value))
    }

    fn build(&mut self, head: Head, fields: ValueIds) -> ValueId {
        let built = Value { built: Some(head), is_overloaded: false, ..self.computed(&fields) };
        let value = self.number(Key::Built(head, fields.clone()), built);
        if !fields.is_empty() {
            self.fields.insert((value, head), fields);
        }
        value
    }

    fn list(&mut self, elements: Vec<ValueId>) -> ValueId {
        let nil = self.build(Head::Constructor(known::NIL), ValueIds::new());
        elements.into_iter().rfold(nil, |rest, element| {
            self.build(Head::Constructor(known::CONS), ValueIds::from_slice(&[element, rest]))
        })
    }
}

impl Coverage<'_, '_> {
    /// The value of a term that is about to be matched, which an annotation does not change.
    pub(super) fn matched_value(&mut self, mut term: TermId) -> ValueId {
        while let Term::Annotated(inner, _) = self.program[term].value {
            term = inner;
        }
        self.value(term)
    }

    pub(super) fn value(&mut self, term: TermId) -> ValueId {
        let opaque = Value { is_opaque: true, ..Value::default() };
        deeper(|| self.comparable_value(term)).unwrap_or_else(|| self.values.all.add(opaque))
    }

    fn comparable_value(&mut self, term: TermId) -> Option<ValueId> {
        let program = self.program;
        Some(match &program[term].value {
            Term::Variable(variable) => self.variable(*variable),
            Term::Symbol(known::OTHERWISE) => {
                self.values.build(Head::Constructor(known::TRUE), ValueIds::new())
            }
            Term::Symbol(entity) if self.builds(*entity, 0) => {
                self.values.build(Head::Constructor(*entity), ValueIds::new())
            }
            Term::Symbol(entity) => {
                self.values.number(Key::Symbol(*entity), self.values.computed(&[]))
            }
            Term::Literal(Literal::String(text)) if !self.has(Extension::OverloadedStrings) => {
                let character = |code| self.values.build(Head::Character(code), ValueIds::new());
                let characters = string_value(*text).into_iter().map(character).collect();
                self.values.list(characters)
            }
            // It is a list at some types and not at others.
            Term::Literal(literal @ Literal::String(_)) => {
                let key = Key::Literal(literal_head(*literal, false));
                self.values.number(key, self.values.computed(&[]))
            }
            Term::Literal(literal) => {
                self.values.build(literal_head(*literal, false), ValueIds::new())
            }
            Term::Apply { function, arguments, .. } => {
                let arguments: ValueIds = arguments.iter().map(|&it| self.value(it)).collect();
                match program[*function].value {
                    Term::Symbol(entity) if self.builds(entity, arguments.len()) => {
                        self.values.build(Head::Constructor(entity), arguments)
                    }
                    // The same call means something else where a parameter is bound anew.
                    _ if self.has(Extension::ImplicitParams) => return None,
                    _ => {
                        let function = self.value(*function);
                        arguments.into_iter().fold(function, |it, next| self.values.apply(it, next))
                    }
                }
            }
            Term::RightSection { operator, operand } => {
                let [operator, operand] = [*operator, *operand].map(|it| self.value(it));
                let section = self.values.computed(&[operator, operand]);
                self.values.number(Key::RightSection(operator, operand), section)
            }
            Term::Tuple(parts) => {
                let parts = parts.iter().map(|&part| Some(self.value(part?)));
                let parts: ValueIds = parts.collect::<Option<_>>()?;
                self.values.build(Head::Tuple, parts)
            }
            Term::List(elements) => {
                let elements = elements.iter().map(|&it| self.value(it)).collect();
                self.values.list(elements)
            }
            _ => return None,
        })
    }

    fn variable(&mut self, variable: VariableId) -> ValueId {
        let meaning = self.values.variables[variable.index()];
        if let Meaning::Is(value) = meaning {
            return value;
        }
        // It gets a number first, since its definition may mention it.
        let scheme = self.variables[variable].scheme;
        let is_overloaded = self.solver.store.is_polymorphic(scheme);
        let mut value = self.values.all.add(Value { is_overloaded, ..Value::default() });
        self.values.bind(variable, value);
        if let (Meaning::Defined(term), false) = (meaning, is_overloaded) {
            value = self.matched_value(term);
            value = self.at_type(value, scheme);
            self.values.bind(variable, value);
        }
        value
    }

    /// Whether a symbol is a data constructor with this many fields.
    fn builds(&self, entity: Entity, arity: usize) -> bool {
        let found = self.solver.environment.constructor(entity);
        found.is_some_and(|it| !it.synonym && it.strict.len() == arity)
    }

    pub(super) fn has(&self, extension: Extension) -> bool {
        self.program.extensions.has(extension)
    }

    /// What a value is at one type.
    pub(super) fn at_type(&mut self, value: ValueId, ty: TypeId) -> ValueId {
        if !self.values.all[value].is_overloaded {
            return value;
        }
        let (store, instances) =
            (&mut *self.solver.store, self.values.instances.entry(value).or_default());
        let mut latest = instances.iter().rev().take(COMPARED_INSTANCES);
        let start = store.steps();
        let found = latest.find(|it| store.equal(it.0, ty)).map(|it| it.1);
        self.budget.spend(store.refund(start));
        found.unwrap_or_else(|| {
            let is_opaque = self.values.all[value].is_opaque;
            let instance = self.values.all.add(Value { is_opaque, ..Value::default() });
            instances.push((ty, instance));
            instance
        })
    }
}

/// The same for all spellings of one number.
pub(super) fn literal_head(literal: Literal, negative: bool) -> Head {
    let text = match literal {
        Literal::Character(code) => return Head::Character(code),
        Literal::String(text) => text,
        Literal::Integer(text) if is_plain_decimal(text.as_str()) => text,
        Literal::Integer(text) => Name::new(&integer_value(text).to_string()),
        Literal::Fractional(text) => plain_fraction(text.as_str()).unwrap_or(text),
    };
    Head::Literal(text, negative && text.as_str() != "0")
}

fn is_plain_decimal(text: &str) -> bool {
    text == "0" || !text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `1.50e1` as `15`, and `25e-2` as `0.25`.
fn plain_fraction(text: &str) -> Option<Name> {
    let text = text.replace('_', "");
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i32>().ok()?.checked_sub(fraction.len().try_into().ok()?)?;
    let zeros = Some(exponent.unsigned_abs()).filter(|&it| it <= LONGEST_EXPONENT)?;
    let digits = BigInt::parse_bytes(format!("{whole}{fraction}").as_bytes(), 10)?;
    if exponent >= 0 {
        return Some(Name::new(&(digits * BigInt::from(10).pow(zeros)).to_string()));
    }
    let padded = format!("{:0>1$}", digits.to_string(), zeros as usize + 1);
    let (whole, fraction) = padded.split_at(padded.len() - zeros as usize);
    Some(Name::new(format!("{whole}.{fraction}").trim_end_matches('0').trim_end_matches('.')))
}
