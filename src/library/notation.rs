//! Reads the notation for types that docs/library.md describes.
//!
//! The text is ours and the tests read all of it, so a malformed type is only a `None`.

use smallvec::SmallVec;

use super::index::{Definition, File};
use crate::source::{Arena, Name};
use crate::types::{Namespace, Part, PartId, Quantified, Type, TypeLiteral, Visibility, known};

type Parts = SmallVec<[PartId; 4]>;

pub fn read(file: File, text: &'static str) -> Option<Type> {
    let mut parts = Arena::default();
    let root = Reader::new(file, text, &mut parts).complete()?;
    Some(Type { parts, root })
}

/// A synonym's arity and definition.
pub fn read_synonym(
    file: File,
    parameters: &'static str,
    body: &'static str,
) -> Option<(usize, Type)> {
    let mut parts = Arena::default();
    let mut reader = Reader::new(file, parameters, &mut parts);
    let variables = reader.binders()?;
    reader.restart(body);
    let (arity, body) = (variables.len(), reader.complete()?);
    let root = quantify(&mut parts, variables, Parts::new(), body);
    Some((arity, Type { parts, root }))
}

/// An equation of a family.
pub fn read_equation(file: File, text: &'static str) -> Option<Type> {
    let mut parts = Arena::default();
    let mut reader = Reader::new(file, text, &mut parts);
    let variables = if reader.eat("forall") { reader.binders()? } else { Parts::new() };
    let family = file.resolve(Namespace::Type, reader.advance())?;
    let family = reader.parts.add(Part::Constructor(family.entity()));
    let arguments = reader.arguments()?;
    let left = reader.apply(family, &arguments);
    reader.expect("=")?;
    let right = reader.complete()?;
    let sides = parts.add(Part::Function(left, right));
    let root = quantify(&mut parts, variables, Parts::new(), sides);
    Some(Type { parts, root })
}

fn quantify(parts: &mut Arena<Part>, variables: Parts, context: Parts, body: PartId) -> PartId {
    if variables.is_empty() && context.is_empty() {
        return body;
    }
    parts.add(Part::Forall(Box::new(Quantified { variables, context, body })))
}

/// A named type waits for its arguments, because it may be a synonym or a family.
enum Head {
    Part(PartId),
    Named(Definition),
}

#[derive(Clone, Copy)]
struct Argument {
    part: PartId,
    is_visible: bool,
}

type Arguments = SmallVec<[Argument; 4]>;

fn visible(part: PartId) -> Argument {
    Argument { part, is_visible: true }
}

struct Reader<'a> {
    file: File,
    /// The next token; empty at the end.
    token: &'static str,
    rest: &'static str,
    parts: &'a mut Arena<Part>,
    scope: SmallVec<[(&'static str, PartId); 8]>,
}

impl<'a> Reader<'a> {
    fn new(file: File, text: &'static str, parts: &'a mut Arena<Part>) -> Self {
        let mut reader = Self { file, token: "", rest: "", parts, scope: SmallVec::new() };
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
        let (token, rest) = text.split_at(token_length(text.as_bytes()));
        self.rest = rest;
        std::mem::replace(&mut self.token, token)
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
            let (visibility, closing) = match self.token {
                "{" => (Visibility::Inferred, Some("}")),
                "[" => (Visibility::Required, Some("]")),
                "(" => (Visibility::Specified, Some(")")),
                _ => (Visibility::Specified, None),
            };
            if closing.is_some() {
                self.advance();
            }
            let name = self.advance();
            let kind = if self.eat("::") { Some(self.scheme()?) } else { None };
            closing.map_or(Some(()), |closing| self.expect(closing))?;
            let variable = Part::Variable { name: Some(Name::new(name)), kind, visibility };
            let variable = self.parts.add(variable);
            self.scope.push((name, variable));
            variables.push(variable);
        }
        Some(variables)
    }

    fn application(&mut self) -> Option<PartId> {
        let head = self.head()?;
        let arguments = self.arguments()?;
        self.apply_head(head, &arguments)
    }

    fn arguments(&mut self) -> Option<Arguments> {
        let mut arguments = Arguments::new();
        while !matches!(self.token, "" | "->" | "=>" | "=" | "," | ")" | "]" | "}") {
            let is_visible = !self.eat("@");
            let head = self.head()?;
            arguments.push(Argument { part: self.apply_head(head, &[])?, is_visible });
        }
        Some(arguments)
    }

    fn head(&mut self) -> Option<Head> {
        let word = self.advance();
        let part = match word.chars().next()? {
            '?' if word == "?" => Part::Error,
            '(' if word == "(" => return self.parenthesised().map(Head::Part),
            '[' if word == "[" => return self.list().map(Head::Part),
            '%' => Part::Constructor(known::constraint_tuple(word[1..].parse().ok()?)),
            '0'..='9' => Part::Literal(TypeLiteral::Natural(Name::new(word))),
            '"' => Part::Literal(TypeLiteral::Symbol(Name::new(&unquoted(word)?))),
            '\'' => self.promoted()?,
            first if first.is_lowercase() || first == '_' => {
                return Some(Head::Part(self.scope.iter().rfind(|(name, _)| *name == word)?.1));
            }
            _ => return self.file.resolve(Namespace::Type, word).map(Head::Named),
        };
        Some(Head::Part(self.parts.add(part)))
    }

    fn promoted(&mut self) -> Option<Part> {
        let word = self.advance();
        Some(match unquoted(word) {
            Some(text) => Part::Literal(TypeLiteral::Character(text.chars().next()?)),
            None => Part::Promoted(self.file.resolve(Namespace::Value, word)?.entity()),
        })
    }

    fn list(&mut self) -> Option<PartId> {
        let list = self.parts.add(Part::Constructor(known::LIST));
        let element = self.scheme()?;
        self.expect("]").map(|()| self.apply(list, &[visible(element)]))
    }

    fn parenthesised(&mut self) -> Option<PartId> {
        if self.eat("->") {
            self.expect(")")?;
            return Some(self.parts.add(Part::Constructor(known::ARROW)));
        }
        let mut items = Arguments::from_elem(visible(self.scheme()?), 1);
        while self.eat(",") {
            items.push(visible(self.scheme()?));
        }
        self.expect(")")?;
        if let [only] = items[..] {
            return Some(only.part);
        }
        let tuple = self.parts.add(Part::Constructor(known::tuple(items.len())));
        Some(self.apply(tuple, &items))
    }

    fn apply_head(&mut self, head: Head, arguments: &[Argument]) -> Option<PartId> {
        let definition = match head {
            Head::Part(part) => return Some(self.apply(part, arguments)),
            Head::Named(definition) => definition,
        };
        let constructor = self.parts.add(Part::Constructor(definition.entity()));
        let (saturated, arity) = match definition.keyword() {
            "synonym" => {
                let (expansion, arity) = self.expand(definition, arguments)?;
                let written = self.apply(constructor, &arguments[..arity]);
                (Part::Alias { written, expansion }, arity)
            }
            "family" | "closed-family" => {
                let arity = definition.line().split(';').nth(2)?.trim_ascii().parse().ok()?;
                (Part::Family(self.apply(constructor, arguments.get(..arity)?)), arity)
            }
            _ => return Some(self.apply(constructor, arguments)),
        };
        let saturated = self.parts.add(saturated);
        Some(self.apply(saturated, &arguments[arity..]))
    }

    /// Reads a synonym's body with its parameters bound to the arguments, and says how many it took.
    fn expand(&mut self, synonym: Definition, arguments: &[Argument]) -> Option<(PartId, usize)> {
        let mut columns = synonym.line().split(';').skip(2);
        let mut unused = Arena::default();
        let mut parameters = Reader::new(synonym.file(), columns.next()?, &mut unused);
        parameters.binders()?;
        let mut body = Reader::new(synonym.file(), columns.next()?, self.parts);
        for (position, (name, _)) in parameters.scope.iter().enumerate() {
            body.scope.push((name, arguments.get(position)?.part));
        }
        Some((body.complete()?, body.scope.len()))
    }

    fn apply(&mut self, head: PartId, arguments: &[Argument]) -> PartId {
        arguments.iter().fold(head, |function, &Argument { part: argument, is_visible }| {
            let part = match self.parts[function] {
                _ if !is_visible => Part::KindApply(function, argument),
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

/// The constructors `[]`, `()`, `(,)` and so on are words, though they are made of punctuation.
fn token_length(text: &[u8]) -> usize {
    let is_punctuation = |&byte: &u8| b" ,()[]{}".contains(&byte);
    match text {
        [] => 0,
        [b'[', b']', ..] => 2,
        [b'(', b',' | b')', ..] => 2 + text[1..].iter().take_while(|&&byte| byte == b',').count(),
        [b'@' | b'\'', ..] => 1,
        _ => text.iter().position(is_punctuation).map_or(text.len(), |length| length.max(1)),
    }
}

/// The text between double quotes, where `%` and two hexadecimal digits stand for a character.
fn unquoted(word: &str) -> Option<String> {
    let mut pieces = word.strip_prefix('"')?.strip_suffix('"')?.split('%');
    let mut text = pieces.next()?.to_owned();
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        text.push(char::from(u8::from_str_radix(digits, 16).ok()?));
        text.push_str(rest);
    }
    Some(text)
}
