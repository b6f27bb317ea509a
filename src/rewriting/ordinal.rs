//! The types whose values are numbered: integers, characters and enumerations.

use num_bigint::{BigInt, Sign};

use crate::source::Name;
use crate::trs::flat::{Constant, Node, NodeId, System, constructor_of, constructors_of};
use crate::types::{Entity, World, known};

pub struct Ordinal<'a> {
    owner: Entity,
    /// The least and the greatest number; `None` for `Integer`.
    pub bounds: Option<(BigInt, BigInt)>,
    /// Those of an enumeration.
    constructors: &'a [Name],
}

impl<'a> Ordinal<'a> {
    /// `Int` and `Word` have 64 bits.
    pub fn of_numbers(owner: Entity) -> Option<Self> {
        let sized = |prefix| owner.name.as_str().strip_prefix(prefix)?.parse::<u32>().ok();
        let signed = |bits: u32| (-1_i128 << (bits - 1), (1_i128 << (bits - 1)) - 1);
        let unsigned = |bits: u32| (0, (1_i128 << bits) - 1);
        let bounds = match (owner, owner.origin.as_str()) {
            (known::INTEGER, _) => None,
            (known::INT, _) => Some(signed(64)),
            (known::WORD, _) => Some(unsigned(64)),
            (_, "GHC.Int") => Some(signed(sized("Int")?)),
            (_, "GHC.Word") => Some(unsigned(sized("Word")?)),
            _ => return None,
        };
        let bounds = bounds.map(|(least, greatest)| (least.into(), greatest.into()));
        Some(Self { owner, bounds, constructors: &[] })
    }

    pub fn of(world: &'a dyn World, owner: Entity) -> Option<Self> {
        let up_to = |greatest: usize, constructors| {
            Some(Self { owner, bounds: Some((BigInt::ZERO, greatest.into())), constructors })
        };
        if owner == known::CHAR {
            return up_to(char::MAX as usize, &[]);
        }
        Self::of_numbers(owner).or_else(|| {
            let constructors = constructors_of(world, owner);
            let is_constant = |&name: &Name| {
                constructor_of(world, Entity { name, ..owner })
                    .is_some_and(|it| it.strict.is_empty())
            };
            let last = constructors.len().checked_sub(1)?;
            up_to(last, constructors).filter(|_| constructors.iter().all(is_constant))
        })
    }

    pub fn holds(&self, number: &BigInt) -> bool {
        self.bounds.as_ref().is_none_or(|(least, greatest)| (least..=greatest).contains(&number))
    }

    pub fn wrap(&self, number: BigInt) -> BigInt {
        let Some((least, greatest)) = &self.bounds else { return number };
        least + floored(&(number - least), &(greatest - least + 1)).1
    }

    /// The number of an evaluated term's head.
    pub fn number(&self, system: &System, head: Node) -> Option<BigInt> {
        match head {
            Node::Literal(constant, _) => match &system.constants[constant] {
                Constant::Integer(value) => Some(self.wrap(value.clone())),
                Constant::Character(point) => Some((*point).into()),
                Constant::Fractional(_) => None,
            },
            Node::Symbol(occurrence) => {
                let name = system.symbols[occurrence.symbol].entity.name;
                self.constructors.iter().position(|&own| own == name).map(BigInt::from)
            }
            _ => None,
        }
    }

    /// The value with this number, if there is one.
    pub fn value(&self, system: &mut System, world: &dyn World, number: BigInt) -> Option<NodeId> {
        if !self.holds(&number) {
            return None;
        }
        let tag = system.tags.named(self.owner, &[]);
        Some(if self.owner == known::CHAR {
            system.literal(Constant::Character(number.try_into().ok()?), tag)
        } else if self.constructors.is_empty() {
            system.literal(Constant::Integer(number), tag)
        } else {
            let name = self.constructors[usize::try_from(number).ok()?];
            system.call(world, Entity { name, ..self.owner }, tag, &[])
        })
    }
}

/// `divMod`. The divisor is not zero.
pub fn floored(dividend: &BigInt, divisor: &BigInt) -> (BigInt, BigInt) {
    let (quotient, remainder) = (dividend / divisor, dividend % divisor);
    if remainder.sign() == Sign::NoSign || remainder.sign() == divisor.sign() {
        (quotient, remainder)
    } else {
        (quotient - 1, remainder + divisor)
    }
}
