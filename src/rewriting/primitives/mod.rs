//! The symbols that compute in one step instead of by rules.

mod numbers;
mod structures;

use std::cmp::Ordering;

use super::machine::{Call, Halt, Justification, Machine};
use super::ordinal::Ordinal;
use super::prelude;
use super::stop::Reason;
use crate::source::Name;
use crate::trs::flat::{Constant, ConstantId, NodeId, Occurrence, System, TagId, Tags};
use crate::types::{Entity, World, known};

/// What primitives build. These need their names before rewriting starts.
const RESULTS: [&str; 11] =
    ["True", "False", "LT", "EQ", "GT", "&&", "==", "<>", "compare", "negate", "fromInteger"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Seq,
    Error,
    Undefined,
    FromString,
    /// A method, or `ord` or `chr`, on the numbers of an [`Ordinal`] type.
    Numbered {
        name: &'static str,
        arity: usize,
    },
}

impl Primitive {
    pub fn function(entity: Entity) -> Option<Self> {
        match (entity.origin.as_str(), entity.name.as_str()) {
            ("GHC.Prim", "seq") => Some(Self::Seq),
            ("GHC.Err", "error" | "errorWithoutStackTrace") => Some(Self::Error),
            ("GHC.Err", "undefined") => Some(Self::Undefined),
            ("GHC.Base", "ord") => Some(Self::Numbered { name: "fromEnum", arity: 1 }),
            ("GHC.Char", "chr") => Some(Self::Numbered { name: "toEnum", arity: 1 }),
            _ => None,
        }
    }

    pub fn method(class: Entity, name: Name) -> Option<Self> {
        let name = name.as_str();
        let arity = match (class, name) {
            (known::BOUNDED, _) => 0,
            (known::NUM, "+" | "-" | "*") | (known::ENUM, "enumFromThen" | "enumFromTo") => 2,
            (known::ENUM, "enumFromThenTo") => 3,
            (known::NUM | known::ENUM, _) | (known::INTEGRAL, "toInteger") => 1,
            (known::EQ | known::ORD | known::INTEGRAL, _) => 2,
            _ => return None,
        };
        Some(Self::Numbered { name, arity })
    }

    /// Whether it also works on constructors with fields.
    pub fn is_structural(self) -> bool {
        matches!(self, Self::Numbered { name: "==" | "compare", .. })
    }

    fn arity(self) -> usize {
        match self {
            Self::Undefined => 0,
            Self::Error | Self::FromString => 1,
            Self::Seq => 2,
            Self::Numbered { arity, .. } => arity,
        }
    }

    pub fn declare_results(system: &mut System, world: &dyn World) {
        RESULTS.into_iter().filter_map(prelude::entity).for_each(|it| _ = system.symbol(world, it));
    }
}

impl Machine<'_> {
    /// `carrier` is the type of a method's instance.
    pub(super) fn compute(
        &mut self,
        call: &Call,
        head: Occurrence,
        primitive: Primitive,
        carrier: TagId,
    ) -> Result<(), Halt> {
        let Some(&at) = call.applications.get(primitive.arity()) else { return Ok(()) };
        let arguments = &call.arguments[..primitive.arity()];
        let outcome = match primitive {
            Primitive::Error | Primitive::Undefined => Err(Reason::Error),
            Primitive::FromString => Ok(arguments[0]),
            Primitive::Seq => self.evaluate(arguments[0]).map(|()| Ok(arguments[1]))?,
            Primitive::Numbered { name, .. } => {
                let values = arguments.iter().map(|&argument| self.force(argument));
                let values = values.collect::<Result<Vec<_>, _>>()?;
                // Only `ord` and `chr` have no instance.
                let owner = self.system.tags.head(carrier).unwrap_or(known::CHAR);
                match Ordinal::of(self.world, owner) {
                    Some(ordinal) => self.on_numbers(name, &ordinal, head, &values),
                    None => self.on_structures(name == "==", carrier, &values[0], &values[1]),
                }
            }
        };
        Err(match outcome {
            Ok(contractum) => {
                Halt::Redex { at, contractum, by: Justification::Primitive(head.symbol) }
            }
            Err(reason) => Halt::Stop { at, reason },
        })
    }

    /// A number is a value at the library's own number types, and a conversion at any other.
    pub(super) fn convert_literal(
        &mut self,
        at: NodeId,
        id: ConstantId,
        tag: TagId,
    ) -> Result<(), Halt> {
        let is_value = |head: Entity| {
            Ordinal::of_numbers(head).is_some()
                || [known::DOUBLE, known::FLOAT].contains(&head)
                || ["GHC.Real", "GHC.Num.Natural"].contains(&head.origin.as_str())
        };
        let head = self.system.tags.head(tag);
        let value = match &self.system.constants[id] {
            Constant::Character(_) => return Ok(()),
            _ if head.is_some_and(is_value) => return Ok(()),
            _ if head.is_none() => return Err(Halt::Stop { at, reason: Reason::UnknownNumber }),
            Constant::Fractional(_) => return Err(Halt::Stop { at, reason: Reason::Literal }),
            Constant::Integer(value) => value.clone(),
        };
        let (name, value, from) = match value.sign() {
            num_bigint::Sign::Minus => ("negate", -value, tag),
            _ => ("fromInteger", value, self.system.tags.named(known::INTEGER, &[])),
        };
        let literal = self.system.literal(Constant::Integer(value), from);
        let function = self.system.tags.function(&[from], tag);
        let contractum = self.standard(name, function, &[literal]);
        Err(Halt::Redex { at, contractum, by: Justification::Literal })
    }

    /// One of [`RESULTS`], applied to terms.
    fn standard(&mut self, name: &str, tag: TagId, arguments: &[NodeId]) -> NodeId {
        let entity = prelude::entity(name).expect("the Prelude exports what primitives build");
        self.system.call(self.world, entity, tag, arguments)
    }

    fn truth(&mut self, holds: bool) -> NodeId {
        self.standard(if holds { "True" } else { "False" }, Tags::UNKNOWN, &[])
    }

    fn ordering(&mut self, ordering: Ordering) -> NodeId {
        self.standard(["LT", "EQ", "GT"][(ordering as i8 + 1) as usize], Tags::UNKNOWN, &[])
    }
}
