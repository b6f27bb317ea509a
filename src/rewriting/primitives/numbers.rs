//! Arithmetic, comparison and enumeration on the numbers of an ordinal type.

use num_bigint::{BigInt, Sign};

use crate::rewriting::machine::{Call, Machine};
use crate::rewriting::ordinal::{Ordinal, floored};
use crate::rewriting::stop::Reason;
use crate::trs::flat::{Limit, Node, NodeId, Occurrence, SymbolId, Tags};
use crate::types::known;

impl Machine<'_> {
    pub(super) fn on_numbers(
        &mut self,
        name: &str,
        own: &Ordinal,
        head: Occurrence,
        values: &[Call],
    ) -> Result<NodeId, Reason> {
        let other = if name.ends_with("Integer") { known::INTEGER } else { known::INT };
        let other = Ordinal::of_numbers(other).ok_or(Reason::Literal)?;
        let from = if matches!(name, "toEnum" | "fromInteger") { &other } else { own };
        let to = if matches!(name, "fromEnum" | "toInteger") { &other } else { own };
        let numbers = values.iter().map(|value| from.number(&self.system, value.head));
        let numbers = numbers.collect::<Option<Vec<_>>>().ok_or(Reason::Literal)?;
        let number = match (name, &numbers[..], &own.bounds) {
            ("minBound", _, Some((bound, _))) | ("maxBound", _, Some((_, bound))) => bound.clone(),
            ("+", [x, y], _) => own.wrap(x + y),
            ("-", [x, y], _) => own.wrap(x - y),
            ("*", [x, y], _) => own.wrap(x * y),
            ("negate", [x], _) => own.wrap(-x),
            ("abs", [x], _) => own.wrap(x.magnitude().clone().into()),
            ("signum", [x], _) => (x.cmp(&BigInt::ZERO) as i8).into(),
            ("fromInteger", [x], _) | ("fromEnum", [x], None) => to.wrap(x.clone()),
            ("toInteger" | "toEnum" | "fromEnum", [x], _) => x.clone(),
            ("succ", [x], _) => x + 1,
            ("pred", [x], _) => x - 1,
            ("max", [x, y], _) => x.max(y).clone(),
            ("min", [x, y], _) => x.min(y).clone(),
            ("compare", [x, y], _) => return Ok(self.ordering(x.cmp(y))),
            ("==", [x, y], _) => return Ok(self.truth(x == y)),
            ("/=", [x, y], _) => return Ok(self.truth(x != y)),
            ("<", [x, y], _) => return Ok(self.truth(x < y)),
            ("<=", [x, y], _) => return Ok(self.truth(x <= y)),
            (">", [x, y], _) => return Ok(self.truth(x > y)),
            (">=", [x, y], _) => return Ok(self.truth(x >= y)),
            ("div" | "mod" | "divMod" | "quot" | "rem" | "quotRem", [x, y], _) => {
                return self.divide(name, own, head.symbol, x, y);
            }
            _ if name.starts_with("enumFrom") => return self.range(name, own, head, &numbers),
            _ => return Err(Reason::Method(head.symbol, None)),
        };
        self.value(to, head.symbol, number)
    }

    fn value(&mut self, of: &Ordinal, maker: SymbolId, number: BigInt) -> Result<NodeId, Reason> {
        if number.bits() as f64 > Limit::INTEGER_DIGITS as f64 * std::f64::consts::LOG2_10 {
            return Err(Reason::Limit(Limit::IntegerSize));
        }
        of.value(&mut self.system, self.world, number).ok_or(Reason::OutOfRange(maker))
    }

    fn divide(
        &mut self,
        name: &str,
        own: &Ordinal,
        symbol: SymbolId,
        dividend: &BigInt,
        divisor: &BigInt,
    ) -> Result<NodeId, Reason> {
        let (quotient, remainder) = match name {
            _ if divisor.sign() == Sign::NoSign => return Err(Reason::DivisionByZero),
            "div" | "mod" | "divMod" => floored(dividend, divisor),
            _ => (dividend / divisor, dividend % divisor),
        };
        match name {
            "div" | "quot" => self.value(own, symbol, quotient),
            "mod" | "rem" => self.value(own, symbol, remainder),
            _ => {
                let both =
                    [self.value(own, symbol, quotient)?, self.value(own, symbol, remainder)?];
                Ok(self.system.call(self.world, known::tuple(2), Tags::UNKNOWN, &both))
            }
        }
    }

    /// The first element of a range, and the range of the others.
    fn range(
        &mut self,
        name: &str,
        own: &Ordinal,
        head: Occurrence,
        given: &[BigInt],
    ) -> Result<NodeId, Reason> {
        let (starts, end) = given.split_at(given.len() - usize::from(name.ends_with("To")));
        let step = starts.get(1).map_or(1.into(), |second| second - &starts[0]);
        let is_falling = step.sign() == Sign::Minus;
        let is_within = |number: &BigInt| {
            end.first().is_none_or(|end| if is_falling { number >= end } else { number <= end })
        };
        let later: Vec<BigInt> = starts.iter().map(|start| start + &step).collect();
        let goes_on = is_within(&later[0]) && later.iter().all(|start| own.holds(start));
        let (elements, mut list) = if goes_on {
            let arguments =
                later.iter().chain(end).map(|it| self.value(own, head.symbol, it.clone()));
            let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
            let function = self.system.nodes.add(Node::Symbol(head));
            (&starts[..1], self.system.apply(function, &arguments))
        } else {
            let tag = given.iter().fold(head.tag, |tag, _| self.system.tags.split(tag).1);
            (starts, self.system.call(self.world, known::NIL, tag, &[]))
        };
        for element in elements.iter().rev().filter(|element| is_within(element)) {
            let parts = [self.value(own, head.symbol, element.clone())?, list];
            list = self.system.call(self.world, known::CONS, Tags::UNKNOWN, &parts);
        }
        Ok(list)
    }
}
