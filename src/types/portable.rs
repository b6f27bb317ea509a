//! Types that stand alone: in interfaces, reports and messages.

use std::fmt;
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
        visibility: Visibility,
    },
    Constructor(Entity),
    /// A data constructor used as a type. Its kind is its scheme.
    Promoted(Entity),
    Literal(TypeLiteral),
    /// Never `known::ARROW` with both arguments: that is a `Function`.
    Apply(PartId, PartId),
    /// An invisible argument. A constructor has one for each invisible variable of its kind.
    KindApply(PartId, PartId),
    Function(PartId, PartId),
    /// A type family's constructor applied to exactly as many arguments as its arity.
    Family(PartId),
    /// A synonym applied to as many arguments as it has parameters, and what that stands for.
    Alias {
        written: PartId,
        expansion: PartId,
    },
    Forall(Box<Quantified>),
    /// What a failed part has. It matches anything.
    Error,
}

/// How a quantified variable gets its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    /// `forall {a}.`: by inference only.
    Inferred,
    /// `forall a.`: by inference, or by an argument with `@`.
    Specified,
    /// `forall a ->`, in a kind: by an ordinary argument.
    Required,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeLiteral {
    /// In decimal digits, with no leading zero.
    Natural(Name),
    /// The string itself, without quotes or escapes.
    Symbol(Name),
    Character(char),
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

    /// The head and the visible arguments of an application, looking through synonyms.
    pub fn spine(&self, mut part: PartId) -> (PartId, Vec<PartId>) {
        let mut arguments = Vec::new();
        part = self.expanded(part);
        while let Part::Apply(function, argument) | Part::KindApply(function, argument) = self[part]
        {
            arguments.extend(matches!(self[part], Part::Apply(..)).then_some(argument));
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

impl fmt::Display for TypeLiteral {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Natural(digits) => formatter.write_str(digits.as_str()),
            Self::Symbol(text) => formatter.write_str(&quoted(text.as_str(), '"')),
            Self::Character(character) => {
                formatter.write_str(&quoted(&character.to_string(), '\''))
            }
        }
    }
}

/// A string or character literal.
fn quoted(text: &str, quote: char) -> String {
    let mut literal = String::from(quote);
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\n' => literal.push_str("\\n"),
            _ if character == quote || character == '\\' => literal.extend(['\\', character]),
            _ if character.is_control() => {
                let ends =
                    if characters.peek().is_some_and(char::is_ascii_digit) { "\\&" } else { "" };
                literal.push_str(&format!("\\{}{ends}", u32::from(character)));
            }
            _ => literal.push(character),
        }
    }
    literal.push(quote);
    literal
}
