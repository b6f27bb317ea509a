//! Reads the notation for types that docs/library.md describes.
//!
//! The text is ours and the tests read all of it, so a malformed type is only a `None`.

use smallvec::SmallVec;

use super::index::Definition;
use crate::source::{Arena, Name};
use crate::types::{Part, PartId, Quantified, Type, Visibility, known};

type Parts = SmallVec<[PartId; 4]>;

pub fn read(text: &'static str) -> Option<Type> {
    let mut parts = Arena::default();
    let root = Reader::new(text, &mut parts).complete()?;
    Some(Type { parts, root })
}

/// A synonym's arity and definition.
pub fn read_synonym(parameters: &'static str, body: &'static str) -> Option<(usize, Type)> {
    let mut parts = Arena::default();
    let mut reader = Reader::new(parameters, &mut parts);
    let variables = reader.binders()?;
    reader.restart(body);
    let body = reader.complete()?;
    let arity = variables.iter().filter(|&&variable| !is_inferred(&parts[variable])).count();
    let root = quantify(&mut parts, variables, Parts::new(), body);
    Some((arity, Type { parts, root }))
}

fn is_inferred(part: &Part) -> bool {
    matches!(part, Part::Variable { visibility: Visibility::Inferred, .. })
}

fn quantify(parts: &mut Arena<Part>, variables: Parts, context: Parts, body: PartId) -> PartId {
    if variables.is_empty() && context.is_empty() {
        return body;
    }
    parts.add(Part::Forall(Box::new(Quantified { variables, context, body })))
}

struct Reader<'a> {
    /// The next token; empty at the end.
    token: &'static str,
    rest: &'static str,
    parts: &'a mut Arena<Part>,
    scope: SmallVec<[(&'static str, PartId); 8]>,
}

impl<'a> Reader<'a> {
    fn new(text: &'static str, parts: &'a mut Arena<Part>) -> Self {
        let mut reader = Self { token: "", rest: "", parts, scope: SmallVec::new() };
        reader.restart(text);
        reader
    }

    fn restart(&mut self, text: &'static str) {
        self.rest = text;
        self.advance();
    }

    /// Returns the token that it passes.
    fn advance(&mut self) -> &'static str {
        let text = self.rest.trim_ascii_start();
        let ends_word =
            |byte| matches!(byte, b' ' | b',' | b'(' | b')' | b'[' | b']' | b'{' | b'}');
        let length = text.bytes().position(ends_word).map_or(text.len(), |length| length.max(1));
        self.rest = &text[length..];
        std::mem::replace(&mut self.token, &text[..length])
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, token: &str) -> Option<()> {
        self.eat(token).then_some(())
    }

    fn complete(&mut self) -> Option<PartId> {
        self.scheme().filter(|_| self.token.is_empty())
    }

    fn scheme(&mut self) -> Option<PartId> {
        let outer = self.scope.len();
        let variables = if self.eat("forall") { self.binders()? } else { Parts::new() };
        let mut context = Parts::new();
        let mut body = self.application()?;
        while self.eat("=>") {
            context.push(body);
            body = self.application()?;
        }
        if self.eat("->") {
            let result = self.scheme()?;
            body = self.parts.add(Part::Function(body, result));
        }
        self.scope.truncate(outer);
        Some(quantify(self.parts, variables, context, body))
    }

    fn binders(&mut self) -> Option<Parts> {
        let mut variables = Parts::new();
        while !self.eat(".") && !self.token.is_empty() {
            let inferred = self.eat("{");
            let bracketed = inferred || self.eat("(");
            let name = self.advance();
            let kind = if self.eat("::") { Some(self.scheme()?) } else { None };
            if bracketed {
                self.expect(if inferred { "}" } else { ")" })?;
            }
            let visibility = if inferred { Visibility::Inferred } else { Visibility::Specified };
            let variable = Part::Variable { name: Some(Name::new(name)), kind, visibility };
            let variable = self.parts.add(variable);
            self.scope.push((name, variable));
            variables.push(variable);
        }
        Some(variables)
    }

    fn application(&mut self) -> Option<PartId> {
        let head = self.head()?;
        let mut arguments = Parts::new();
        while !matches!(self.token, "" | "->" | "=>" | "," | ")" | "]" | "}") {
            let argument = self.head()?;
            arguments.push(self.apply_head(argument, &[])?);
        }
        self.apply_head(head, &arguments)
    }

    fn head(&mut self) -> Option<Head> {
        let part = match self.advance() {
            "?" => self.parts.add(Part::Error),
            "(" => self.parenthesised()?,
            "[" => self.list()?,
            word if word.starts_with(|first: char| first.is_lowercase() || first == '_') => {
                self.scope.iter().rfind(|(name, _)| *name == word)?.1
            }
            word => return Definition::referred_to(word).map(Head::Named),
        };
        Some(Head::Part(part))
    }

    fn list(&mut self) -> Option<PartId> {
        let mut list = self.parts.add(Part::Constructor(known::LIST));
        if self.token != "]" {
            let element = self.scheme()?;
            list = self.apply(list, &[element]);
        }
        self.expect("]").map(|()| list)
    }

    fn parenthesised(&mut self) -> Option<PartId> {
        if self.eat("->") {
            self.expect(")")?;
            return Some(self.parts.add(Part::Constructor(known::ARROW)));
        }
        let (mut items, mut commas) = (Parts::new(), 0);
        while !self.eat(")") {
            if self.eat(",") {
                commas += 1;
            } else {
                items.push(self.scheme()?);
            }
        }
        if let ([only], 0) = (&items[..], commas) {
            return Some(*only);
        }
        let tuple = if commas == 0 { known::UNIT } else { known::tuple(commas + 1) };
        let tuple = self.parts.add(Part::Constructor(tuple));
        Some(self.apply(tuple, &items))
    }

    fn apply_head(&mut self, head: Head, arguments: &[PartId]) -> Option<PartId> {
        let definition = match head {
            Head::Part(part) => return Some(self.apply(part, arguments)),
            Head::Named(definition) => definition,
        };
        let constructor = self.parts.add(Part::Constructor(definition.entity()));
        if definition.keyword() != "synonym" {
            return Some(self.apply(constructor, arguments));
        }
        let (expansion, arity) = self.expand(definition, arguments)?;
        let written = self.apply(constructor, &arguments[..arity]);
        let alias = self.parts.add(Part::Alias { written, expansion });
        Some(self.apply(alias, &arguments[arity..]))
    }

    /// Reads a synonym's body with its parameters bound to the arguments, and says how many it took.
    fn expand(&mut self, synonym: Definition, arguments: &[PartId]) -> Option<(PartId, usize)> {
        let mut columns = synonym.line().split(';').skip(2);
        let mut unused = Arena::default();
        let mut parameters = Reader::new(columns.next()?, &mut unused);
        parameters.binders()?;
        let written =
            parameters.scope.iter().filter(|(_, it)| !is_inferred(&parameters.parts[*it]));
        let mut body = Reader::new(columns.next()?, self.parts);
        for (position, (name, _)) in written.enumerate() {
            body.scope.push((name, *arguments.get(position)?));
        }
        Some((body.complete()?, body.scope.len()))
    }

    fn apply(&mut self, head: PartId, arguments: &[PartId]) -> PartId {
        arguments.iter().fold(head, |function, &argument| {
            let part = match self.parts[function] {
                Part::Apply(arrow, from)
                    if self.parts[arrow] == Part::Constructor(known::ARROW) =>
                {
                    Part::Function(from, argument)
                }
                _ => Part::Apply(function, argument),
            };
            self.parts.add(part)
        })
    }
}

/// A named type waits for its arguments, because it may be a synonym.
enum Head {
    Part(PartId),
    Named(Definition),
}
