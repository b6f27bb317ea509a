//! The built-in families of numbers, strings and characters.

use std::cmp::Ordering;

use num_bigint::BigUint;

use crate::source::{Name, limits};
use crate::types::known::*;
use crate::types::{Entity, Exhausted, Node, Store, TypeId, TypeLiteral};

/// An argument or a result, as far as it is known.
#[derive(Clone, PartialEq, Eq)]
enum Value {
    Number(BigUint),
    Text(String),
    Character(char),
    Other(TypeId),
}

use Value::{Character, Number, Other, Text};

fn read(store: &mut Store, id: TypeId) -> Value {
    match store.view(id) {
        Node::Literal(TypeLiteral::Natural(digits)) => {
            digits.as_str().parse().map_or(Other(id), Number)
        }
        Node::Literal(TypeLiteral::Symbol(text)) => Text(text.as_str().to_owned()),
        Node::Literal(TypeLiteral::Character(character)) => Character(character),
        _ => Other(id),
    }
}

fn write(store: &mut Store, value: Value) -> TypeId {
    let bits = match &value {
        Number(number) => number.bits(),
        Text(text) => text.len() as u64,
        _ => 0,
    };
    if bits > limits::TYPE_NUMBER_BITS {
        store.exhaust(Exhausted::TypeSize);
        return Store::ERROR;
    }
    store.spend(bits as usize / 8);
    match value {
        Number(number) => store.literal(TypeLiteral::Natural(Name::new(&number.to_string()))),
        Text(text) => store.literal(TypeLiteral::Symbol(Name::new(&text))),
        Character(character) => store.literal(TypeLiteral::Character(character)),
        Other(id) => id,
    }
}

fn is_built_in(family: Entity) -> bool {
    [PLUS, COMPARE_NATURALS, APPEND_SYMBOL, COMPARE_SYMBOLS]
        .iter()
        .any(|it| it.origin == family.origin)
}

fn is(number: &BigUint, small: u32) -> bool {
    *number == BigUint::from(small)
}

/// What a built-in family gives for these arguments.
pub fn reduce(store: &mut Store, family: Entity, arguments: &[TypeId]) -> Option<TypeId> {
    if !is_built_in(family) {
        return None;
    }
    let values: Vec<Value> = arguments.iter().map(|&argument| read(store, argument)).collect();
    let result = match (family, &values[..]) {
        (PLUS, [Number(a), Number(b)]) => Number(a + b),
        (TIMES, [Number(a), Number(b)]) => Number(a * b),
        (MINUS, [Number(a), Number(b)]) if a >= b => Number(a - b),
        (DIV, [Number(a), Number(b)]) if !is(b, 0) => Number(a / b),
        (MOD, [Number(a), Number(b)]) if !is(b, 0) => Number(a % b),
        (LOG2, [Number(a)]) => Number(a.bits().checked_sub(1)?.into()),
        (POWER, [_, Number(b)]) if is(b, 0) => Number(1_u32.into()),
        (POWER, [Number(a), _]) if is(a, 1) => Number(1_u32.into()),
        (POWER, [Number(a), Number(b)]) => {
            // One bit past the limit is enough for `write` to refuse it.
            let most = limits::TYPE_NUMBER_BITS / a.bits().saturating_sub(1).max(1) + 1;
            Number(a.pow(u64::try_from(b).map_or(most, |b| b.min(most)) as u32))
        }
        (PLUS, [Number(unit), other] | [other, Number(unit)]) | (MINUS, [other, Number(unit)])
            if is(unit, 0) =>
        {
            other.clone()
        }
        (TIMES, [Number(zero), _] | [_, Number(zero)]) if is(zero, 0) => Number(zero.clone()),
        (TIMES, [Number(unit), other] | [other, Number(unit)])
        | (POWER | DIV, [other, Number(unit)])
            if is(unit, 1) =>
        {
            other.clone()
        }
        (MOD, [_, Number(unit)]) if is(unit, 1) => Number(BigUint::ZERO),
        (APPEND_SYMBOL, [Text(a), Text(b)]) => Text(format!("{a}{b}")),
        (APPEND_SYMBOL, [Text(unit), other] | [other, Text(unit)]) if unit.is_empty() => {
            other.clone()
        }
        (CONS_SYMBOL, [Character(a), Text(b)]) => Text(format!("{a}{b}")),
        (UNCONS_SYMBOL, [Text(text)]) => Other(uncons(store, text)),
        (CHAR_TO_NAT, [Character(a)]) => Number(u32::from(*a).into()),
        (NAT_TO_CHAR, [Number(a)]) => Character(char::from_u32(a.try_into().ok()?)?),
        (COMPARE_NATURALS | COMPARE_SYMBOLS | COMPARE_CHARACTERS, both) => {
            let order = match both {
                [Number(a), Number(b)] => a.cmp(b),
                [Text(a), Text(b)] => a.cmp(b),
                [Character(a), Character(b)] => a.cmp(b),
                [Other(a), Other(b)] if store.equal(*a, *b) => Ordering::Equal,
                _ => return None,
            };
            Other(store.promoted([LESS, EQUAL, GREATER][(order as isize + 1) as usize]))
        }
        _ => return None,
    };
    Some(write(store, result))
}

fn uncons(store: &mut Store, text: &str) -> TypeId {
    let kinds = [CHAR, SYMBOL].map(|kind| store.constructor(kind));
    let (pair_kind, mut characters) = (store.tuple_of(&kinds), text.chars());
    let Some(first) = characters.next() else {
        let nothing = store.promoted(NOTHING);
        return store.kind_apply(nothing, pair_kind);
    };
    let parts = [Character(first), Text(characters.collect())].map(|part| write(store, part));
    let (pair, just) = (store.promoted(tuple(2)), store.promoted(JUST));
    let pair = store.apply_kinded(pair, &kinds, &parts);
    store.apply_kinded(just, &[pair_kind], &[pair])
}

/// The equalities that must hold if a built-in family with these arguments is to give `result`.
pub fn invert(
    store: &mut Store,
    family: Entity,
    arguments: &[TypeId],
    result: TypeId,
) -> Vec<(TypeId, TypeId)> {
    if !is_built_in(family) {
        return Vec::new();
    }
    let values: Vec<Value> = arguments.iter().map(|&argument| read(store, argument)).collect();
    let forced = match (family, &values[..], read(store, result)) {
        (PLUS, [Other(a), Other(b)], Number(sum)) if is(&sum, 0) => {
            vec![(*a, Number(sum.clone())), (*b, Number(sum))]
        }
        (TIMES, [Other(a), Other(b)], Number(product)) if is(&product, 1) => {
            vec![(*a, Number(product.clone())), (*b, Number(product))]
        }
        (PLUS, [Other(a), Number(b)] | [Number(b), Other(a)], Number(sum)) if sum >= *b => {
            vec![(*a, Number(sum - b))]
        }
        (MINUS, [Other(a), Number(b)], Number(difference)) => vec![(*a, Number(difference + b))],
        (TIMES, [Other(a), Number(b)] | [Number(b), Other(a)], Number(product))
            if !is(b, 0) && is(&(&product % b), 0) =>
        {
            vec![(*a, Number(product / b))]
        }
        (POWER, [Number(base), Other(exponent)], Number(power)) if base.bits() > 1 => {
            let powers = std::iter::successors(Some(BigUint::from(1_u32)), |it| Some(it * base));
            let found =
                powers.take_while(|it| *it <= power && store.step()).position(|it| it == power);
            found.map(|it| (*exponent, Number(it.into()))).into_iter().collect()
        }
        (APPEND_SYMBOL, [Other(a), Other(b)], Text(whole)) if whole.is_empty() => {
            vec![(*a, Text(whole.clone())), (*b, Text(whole))]
        }
        (APPEND_SYMBOL, [Text(a), Other(b)], Text(whole)) => {
            whole.strip_prefix(a).map(|it| (*b, Text(it.to_owned()))).into_iter().collect()
        }
        (APPEND_SYMBOL, [Other(a), Text(b)], Text(whole)) => {
            whole.strip_suffix(b).map(|it| (*a, Text(it.to_owned()))).into_iter().collect()
        }
        (CONS_SYMBOL, _, Text(whole)) => {
            let mut characters = whole.chars();
            let parts =
                characters.next().map(|first| [Character(first), Text(characters.collect())]);
            arguments.iter().copied().zip(parts.into_iter().flatten()).collect()
        }
        (CHAR_TO_NAT, [Other(a)], Number(code)) => code
            .try_into()
            .ok()
            .and_then(char::from_u32)
            .map(|it| (*a, Character(it)))
            .into_iter()
            .collect(),
        (NAT_TO_CHAR, [Other(a)], Character(it)) => vec![(*a, Number(u32::from(it).into()))],
        (COMPARE_NATURALS | COMPARE_SYMBOLS | COMPARE_CHARACTERS, _, _)
            if store.view(result) == Node::Promoted(EQUAL) =>
        {
            vec![(arguments[0], Other(arguments[1]))]
        }
        _ => Vec::new(),
    };
    forced.into_iter().map(|(argument, value)| (argument, write(store, value))).collect()
}

/// The equalities that must hold if a built-in family gives the same for two lists of arguments.
pub fn cancel(
    store: &mut Store,
    family: Entity,
    first: &[TypeId],
    second: &[TypeId],
) -> Option<(TypeId, TypeId)> {
    let (&[a, b], &[c, d]) = (first, second) else { return None };
    let mut is_above =
        |id, least: u32| matches!(read(store, id), Number(it) if it > BigUint::from(least));
    // Whether the family is injective in its second argument once the first is fixed, and the reverse.
    let (in_second, in_first) = match family {
        PLUS | APPEND_SYMBOL | CONS_SYMBOL => (true, true),
        TIMES => (is_above(a, 0), is_above(b, 0)),
        POWER => (is_above(a, 1), is_above(b, 0)),
        _ => return None,
    };
    match (store.equal(a, c), store.equal(b, d)) {
        (true, _) if in_second => Some((b, d)),
        (_, true) if in_first => Some((a, c)),
        _ => None,
    }
}
