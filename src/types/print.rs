//! Types as a person would write them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Entity, Namespace, Naming, Part, PartId, Quantified, Type, TypeLiteral, Visibility, known,
};
use crate::source::{deeper, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Synonyms {
    /// Wherever the synonym is in scope; and `[Char]` is `String`.
    Keep,
    Expand,
}

/// Written out, the type would be past [`limits::PRINTED_TYPE_SIZE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

/// A type as it would stand in a signature, with its outermost `forall` left implicit.
pub fn print(portable: &Type, naming: &dyn Naming, synonyms: Synonyms) -> Result<String, TooLarge> {
    Printer::new(portable, naming, synonyms).print(portable.root)
}

/// Like [`print`], with the outermost `forall` written out.
pub fn print_whole(portable: &Type, naming: &dyn Naming) -> Result<String, TooLarge> {
    let mut printer = Printer::new(portable, naming, Synonyms::Keep);
    printer.part(portable.root, Position::Whole)?;
    Ok(printer.output)
}

/// Like [`print`], but a variable that is an argument of a poly-kinded constructor gets its kind at
/// the first such place. Without that, the signature would be read as more general than the type.
pub fn print_kinded(portable: &Type, naming: &dyn Naming) -> Result<String, TooLarge> {
    let annotated = Some(FxHashSet::default());
    Printer { annotated, ..Printer::new(portable, naming, Synonyms::Keep) }.print(portable.root)
}

/// Prints parts of one graph, with one name for each variable throughout.
pub struct Printer<'a> {
    portable: &'a Type,
    naming: &'a dyn Naming,
    synonyms: Synonyms,
    names: FxHashMap<PartId, String>,
    taken: FxHashSet<String>,
    /// For each series of made-up names, how many have been tried.
    tried: FxHashMap<&'static str, usize>,
    /// The variables whose kinds have been written; `None` if none is to be.
    annotated: Option<FxHashSet<PartId>>,
    output: String,
    written: usize,
    largest: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Position {
    Whole,
    BeforeArrow,
    Operand,
    Argument,
}

const PLAIN: &str = "abcdeghijklnopqrsuvwxyz";

impl<'a> Printer<'a> {
    pub fn new(portable: &'a Type, naming: &'a dyn Naming, synonyms: Synonyms) -> Self {
        let mut printer = Self {
            portable,
            naming,
            synonyms,
            names: FxHashMap::default(),
            taken: FxHashSet::default(),
            tried: FxHashMap::default(),
            annotated: None,
            output: String::new(),
            written: 0,
            largest: limits::PRINTED_TYPE_SIZE,
        };
        printer.name_written_variables();
        printer
    }

    /// Lowers the size past which a type is too large.
    pub fn within(self, largest: usize) -> Self {
        Self { largest, ..self }
    }

    pub fn print(&mut self, root: PartId) -> Result<String, TooLarge> {
        (self.written, self.output) = (0, String::new());
        let mut root = root;
        let mut constraints = Vec::new();
        while let Part::Forall(quantified) = &self.portable[self.visible(root)] {
            let Quantified { variables, context, body } = &**quantified;
            // A method's two quantifiers read better as one, but an expanded type is exact.
            if self.synonyms == Synonyms::Expand && !constraints.is_empty() && !variables.is_empty()
            {
                break;
            }
            constraints.extend_from_slice(context);
            root = *body;
        }
        self.name_constructor_variables(&constraints);
        // The body goes first, so that its variables are named in reading order.
        self.part(root, Position::Whole)?;
        let body = std::mem::take(&mut self.output);
        self.context(&constraints)?;
        Ok(std::mem::take(&mut self.output) + &body)
    }

    fn name_written_variables(&mut self) {
        let written = self.portable.parts.iter().filter_map(|(id, part)| match part {
            Part::Variable { name: Some(name), .. } => Some((id, name.as_str())),
            _ => None,
        });
        let mut repeated = Vec::new();
        for (id, name) in written {
            if self.taken.insert(name.to_owned()) {
                self.names.insert(id, name.to_owned());
            } else {
                repeated.push((id, name));
            }
        }
        for (id, name) in repeated {
            let count = self.tried.entry(name).or_default();
            let fresh = loop {
                *count += 1;
                let fresh = format!("{name}{count}");
                if self.taken.insert(fresh.clone()) {
                    break fresh;
                }
            };
            self.names.insert(id, fresh);
        }
    }

    /// By custom a monad is `m` and a foldable `t`.
    fn name_constructor_variables(&mut self, constraints: &[PartId]) {
        for &constraint in constraints {
            let (head, arguments) = self.portable.spine(constraint);
            let (Part::Constructor(class), Some(&last)) = (&self.portable[head], arguments.last())
            else {
                continue;
            };
            if matches!(self.portable[last], Part::Variable { kind: Some(_), .. }) {
                if class.name.as_str().starts_with("Monad") {
                    self.name(last, "mn");
                } else if [known::FOLDABLE, known::TRAVERSABLE].contains(class) {
                    self.name(last, "t");
                }
            }
        }
    }

    fn name(&mut self, variable: PartId, letters: &'static str) {
        while !self.names.contains_key(&variable) {
            let count = self.tried.entry(letters).or_default();
            let (round, letter) = (*count / letters.len(), &letters[*count % letters.len()..][..1]);
            *count += 1;
            let name = if round == 0 { letter.to_owned() } else { format!("{letter}{round}") };
            if self.taken.insert(name.clone()) {
                self.names.insert(variable, name);
            }
        }
    }

    /// The part that is shown for this one: without invisible arguments, and a synonym's expansion
    /// unless the synonym is kept.
    fn visible(&self, mut part: PartId) -> PartId {
        loop {
            part = match self.portable[part] {
                Part::KindApply(inner, _) | Part::Family(inner) => inner,
                Part::Alias { written, .. } if self.is_kept(written) => written,
                Part::Alias { expansion, .. } => expansion,
                _ => return part,
            }
        }
    }

    fn is_kept(&self, mut synonym: PartId) -> bool {
        while let Part::Apply(function, _) | Part::KindApply(function, _) = self.portable[synonym] {
            synonym = function;
        }
        self.synonyms == Synonyms::Keep
            && matches!(self.portable[synonym], Part::Constructor(it) if self.naming.spell(Namespace::Type, it).is_some())
    }

    fn context(&mut self, constraints: &[PartId]) -> Result<(), TooLarge> {
        match constraints {
            [] => return Ok(()),
            [only] => self.part(*only, Position::BeforeArrow)?,
            _ => self.tuple(constraints)?,
        }
        self.output.push_str(" => ");
        Ok(())
    }

    fn tuple(&mut self, parts: &[PartId]) -> Result<(), TooLarge> {
        self.sequence("(", parts, ")")
    }

    fn sequence(&mut self, open: &str, parts: &[PartId], close: &str) -> Result<(), TooLarge> {
        self.output.push_str(open);
        for (index, &part) in parts.iter().enumerate() {
            self.output.push_str(if index == 0 { "" } else { ", " });
            let start = self.output.len();
            self.part(part, Position::Whole)?;
            // `'['A]` would start with a character literal.
            if index == 0 && open.starts_with('\'') && self.output[start..].starts_with('\'') {
                self.output.insert(start, ' ');
            }
        }
        self.output.push_str(close);
        Ok(())
    }

    fn parenthesised(
        &mut self,
        needed: bool,
        inside: impl FnOnce(&mut Self) -> Result<(), TooLarge>,
    ) -> Result<(), TooLarge> {
        self.output.push_str(if needed { "(" } else { "" });
        deeper(|| inside(self))?;
        self.output.push_str(if needed { ")" } else { "" });
        Ok(())
    }

    fn part(&mut self, part: PartId, position: Position) -> Result<(), TooLarge> {
        self.written += 1;
        if self.written > self.largest {
            return Err(TooLarge);
        }
        let (part, portable) = (self.visible(part), self.portable);
        match &portable[part] {
            Part::Variable { kind, .. } => {
                let higher = kind.is_some_and(|kind| matches!(portable[kind], Part::Function(..)));
                self.name(part, if higher { "fgh" } else { PLAIN });
                self.output.push_str(&self.names[&part]);
            }
            Part::Constructor(entity) if entity.name.is_operator() => {
                self.output.push_str(&format!("({})", self.spell(*entity)));
            }
            Part::Constructor(entity) => self.output.push_str(&self.spell(*entity)),
            Part::Promoted(entity) if entity.name.is_operator() => {
                self.output.push_str(&format!("'({})", self.spell_promoted(*entity)));
            }
            Part::Promoted(entity) => {
                self.output.push_str(&format!("'{}", self.spell_promoted(*entity)))
            }
            Part::Literal(literal) => self.output.push_str(&literal.to_string()),
            Part::Apply(..) => deeper(|| self.application(part, position))?,
            Part::Function(from, to) => self.infix(*from, "->", *to, position)?,
            Part::Forall(quantified) => {
                let Quantified { variables, context, body } = &**quantified;
                self.parenthesised(position > Position::Whole, |printer| {
                    printer.binders(variables)?;
                    printer.context(context)?;
                    printer.part(*body, Position::Whole)
                })?
            }
            Part::KindApply(..) | Part::Family(_) | Part::Alias { .. } | Part::Error => {
                self.output.push('_')
            }
        }
        Ok(())
    }

    /// `forall a b. `, with `forall k -> ` for the variables that are visible.
    fn binders(&mut self, variables: &[PartId]) -> Result<(), TooLarge> {
        let portable = self.portable;
        let is_required = |&variable: &PartId| {
            matches!(portable[variable], Part::Variable { visibility: Visibility::Required, .. })
        };
        for run in variables.chunk_by(|left, right| is_required(left) == is_required(right)) {
            self.output.push_str("forall");
            for &variable in run {
                self.output.push(' ');
                self.part(variable, Position::Argument)?;
            }
            self.output.push_str(if is_required(&run[0]) { " -> " } else { ". " });
        }
        Ok(())
    }

    fn infix(
        &mut self,
        left: PartId,
        operator: &str,
        right: PartId,
        position: Position,
    ) -> Result<(), TooLarge> {
        let (loosest, before, after) = match operator {
            "->" => (Position::Whole, Position::BeforeArrow, Position::Whole),
            _ => (Position::BeforeArrow, Position::Operand, Position::Operand),
        };
        self.parenthesised(position > loosest, |printer| {
            printer.part(left, before)?;
            printer.output.extend([" ", operator, " "]);
            printer.part(right, after)
        })
    }

    fn application(&mut self, mut head: PartId, position: Position) -> Result<(), TooLarge> {
        let (mut arguments, mut is_poly_kinded) = (Vec::new(), false);
        while let Part::Apply(function, argument) = self.portable[head] {
            arguments.push(argument);
            is_poly_kinded |= matches!(self.portable[function], Part::KindApply(..));
            head = self.visible(function);
        }
        arguments.reverse();
        if let Part::Constructor(entity) = self.portable[head] {
            match arguments[..] {
                _ if known::tuple_size(entity) == Some(arguments.len()) => {
                    return self.tuple(&arguments);
                }
                [element] if entity == known::LIST => {
                    if let Some(string) = self.string_synonym(element) {
                        self.output.push_str(&string);
                        return Ok(());
                    }
                    self.output.push('[');
                    self.part(element, Position::Whole)?;
                    self.output.push(']');
                    return Ok(());
                }
                [left, right] if entity.name.is_operator() => {
                    return self.infix(left, &self.spell(entity), right, position);
                }
                [name, of] if entity == known::IMPLICIT_PARAMETER => {
                    if let Part::Literal(TypeLiteral::Symbol(name)) =
                        self.portable[self.visible(name)]
                    {
                        return self.parenthesised(position > Position::Whole, |printer| {
                            printer.output.push_str(&format!("?{name}::"));
                            printer.part(of, Position::Whole)
                        });
                    }
                }
                _ => {}
            }
        }
        if let Part::Promoted(entity) = self.portable[head] {
            match arguments[..] {
                _ if known::tuple_size(entity) == Some(arguments.len()) => {
                    return self.sequence("'(", &arguments, ")");
                }
                [first, rest] if entity.name.is_operator() => {
                    return match self.promoted_elements(entity, first, rest) {
                        Some(elements) => self.sequence("'[", &elements, "]"),
                        None => self.infix(
                            first,
                            &format!("'{}", self.spell_promoted(entity)),
                            rest,
                            position,
                        ),
                    };
                }
                _ => {}
            }
        }
        self.parenthesised(position == Position::Argument, |printer| {
            printer.part(head, Position::Argument)?;
            arguments.iter().try_for_each(|&argument| {
                printer.output.push(' ');
                printer.argument(argument, is_poly_kinded)
            })
        })
    }

    fn argument(&mut self, argument: PartId, is_poly_kinded: bool) -> Result<(), TooLarge> {
        let Part::Variable { kind, .. } = self.portable[argument] else {
            return self.part(argument, Position::Argument);
        };
        let needs_kind =
            is_poly_kinded && self.annotated.as_mut().is_some_and(|done| done.insert(argument));
        self.parenthesised(needs_kind, |printer| {
            printer.part(argument, Position::Argument)?;
            if needs_kind {
                printer.output.push_str(" :: ");
                match kind {
                    Some(kind) => printer.part(kind, Position::Whole)?,
                    None => printer.output.push_str(&printer.spell(known::TYPE)),
                }
            }
            Ok(())
        })
    }

    /// How to write `String`, if that is what a list of these is.
    fn string_synonym(&self, element: PartId) -> Option<String> {
        let is_character = self.portable[element] == Part::Constructor(known::CHAR);
        (is_character && self.synonyms == Synonyms::Keep)
            .then(|| self.naming.spell(Namespace::Type, known::STRING))?
    }

    /// The elements of `first ': rest`, if it ends in `'[]`.
    fn promoted_elements(
        &self,
        head: Entity,
        first: PartId,
        mut rest: PartId,
    ) -> Option<Vec<PartId>> {
        let mut elements = (head == known::CONS).then(|| vec![first])?;
        loop {
            let (head, arguments) = self.portable.spine(rest);
            match (&self.portable[head], &arguments[..]) {
                (Part::Promoted(known::NIL), []) => return Some(elements),
                (Part::Promoted(known::CONS), &[element, later]) => {
                    elements.push(element);
                    rest = later;
                }
                _ => return None,
            }
        }
    }

    fn spell_promoted(&self, entity: Entity) -> String {
        self.naming.spell(Namespace::Value, entity).unwrap_or_else(|| entity.name.to_string())
    }

    fn spell(&self, entity: Entity) -> String {
        let built_in = entity == known::ARROW || entity.name.as_str().starts_with(['(', '[']);
        let in_scope = if built_in { None } else { self.naming.spell(Namespace::Type, entity) };
        // A kind annotation has to be read back, and `*` needs no import.
        let star = (entity == known::TYPE && self.annotated.is_some()).then(|| "*".to_owned());
        in_scope.or(star).unwrap_or_else(|| entity.name.to_string())
    }
}
