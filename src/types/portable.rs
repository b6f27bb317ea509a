//! Types that stand alone: in interfaces, reports and messages.

use std::ops::Index;

use smallvec::SmallVec;

use super::Entity;
use crate::source::{Arena, Id, Name};

pub type PartId = Id<Part>;

/// A type, kind or constraint as a flat graph. A part refers only to earlier parts, and may be
/// shared. Kinds are types built from `known::TYPE` and `known::CONSTRAINT`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Type {
    pub parts: Arena<Part>,
    pub root: PartId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    /// One variable is one part: two parts are different variables, whatever their names.
    Variable {
        /// `None` where inference made it up; printing then chooses a name.
        name: Option<Name>,
        /// `None` for the kind `Type`.
        kind: Option<PartId>,
        /// A type application skips it.
        inferred: bool,
    },
    Constructor(Entity),
    /// Never `known::ARROW` with both arguments: that is a `Function`.
    Apply(PartId, PartId),
    Function(PartId, PartId),
    /// A synonym applied to as many arguments as it has parameters, and what that stands for.
    Alias {
        written: PartId,
        expansion: PartId,
    },
    Forall(Box<Quantified>),
    /// What a failed part has. It matches anything.
    Error,
}

/// `forall variables. context => body`; either list may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quantified {
    pub variables: SmallVec<[PartId; 4]>,
    pub context: SmallVec<[PartId; 4]>,
    pub body: PartId,
}

impl Type {
    /// Looks through synonyms.
    pub fn expanded(&self, mut part: PartId) -> PartId {
        while let Part::Alias { expansion, .. } = self[part] {
            part = expansion;
        }
        part
    }

    /// The head and arguments of an application, looking through synonyms.
    pub fn spine(&self, mut part: PartId) -> (PartId, Vec<PartId>) {
        let mut arguments = Vec::new();
        part = self.expanded(part);
        while let Part::Apply(function, argument) = self[part] {
            arguments.push(argument);
            part = self.expanded(function);
        }
        arguments.reverse();
        (part, arguments)
    }

    /// The variables, context and body of the outermost `forall`; without one, only a body.
    pub fn quantified(&self) -> (&[PartId], &[PartId], PartId) {
        match &self[self.root] {
            Part::Forall(outer) => (&outer.variables, &outer.context, outer.body),
            _ => (&[], &[], self.root),
        }
    }

    pub fn has_error(&self) -> bool {
        self.parts.iter().any(|(_, part)| *part == Part::Error)
    }
}

impl Index<PartId> for Type {
    type Output = Part;

    fn index(&self, part: PartId) -> &Part {
        &self.parts[part]
    }
}
