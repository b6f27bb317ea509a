//! What the name under the cursor stands for, and where that is defined.

use super::FileContext;
use super::mend::semantics_around;
use super::semantics::Semantics;
use super::words::{Word, word_at};
use crate::source::{Name, Span, Spanned};
use crate::syntax::tree::{Item, Path};
use crate::trs::{
    InstanceBody, Pattern, Term, TypeDefinition, TypeTerm, TypeVariableId, VariableId,
};
use crate::types::{Entity, Namespace, known};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Variable(VariableId),
    Value(Entity),
    Type(Entity),
    TypeVariable(TypeVariableId),
    Module(Name),
}

/// The origin of the module that defines the name at an offset, and the place there.
pub fn definition(context: &FileContext<'_>, offset: usize) -> Option<(Name, Span)> {
    let word = word_at(&context.file.text, offset).filter(|word| word.is_name())?;
    let own = context.pipeline.origin;
    semantics_around(context, word.span, |semantics, shifts| {
        let (origin, span) = match meaning(semantics, shifts.word(word))? {
            Meaning::Variable(variable) => (own, semantics.program[variable].span),
            Meaning::TypeVariable(variable) => (own, semantics.program[variable].span),
            Meaning::Value(entity) => (entity.origin, semantics.checker.defining_span(entity)?),
            Meaning::Type(entity) => {
                (entity.origin, semantics.checker.type_constructor(entity)?.span?)
            }
            Meaning::Module(name) => {
                let import = context.imports.iter().find(|import| import.module.value == name)?;
                (import.origin, Span::default())
            }
        };
        Some((origin, if origin == own { shifts.back(span) } else { span }))
    })
}

pub fn meaning(semantics: &Semantics<'_, '_>, word: Word<'_>) -> Option<Meaning> {
    let (qualifier, name) = word.split();
    let qualifier = qualifier.strip_suffix('.').map(Name::new);
    let path = Path { qualifier, name: Name::new(name) };
    let finder = Finder { semantics, span: word.span, path };
    let ways = [Finder::in_header, Finder::in_rules, Finder::in_declarations, Finder::in_scope];
    Some(match ways.iter().find_map(|way| way(&finder))? {
        Meaning::Value(entity) => own_variable(semantics, entity).unwrap_or(Meaning::Value(entity)),
        other => other,
    })
}

/// The top-level variable that an entity is, if an equation of this module defines it.
fn own_variable(semantics: &Semantics<'_, '_>, entity: Entity) -> Option<Meaning> {
    let program = semantics.program;
    let mut variables = program[program.top].definitions.iter().flat_map(|it| it.variables());
    let is_it = |&&id: &&VariableId| program[id].name == entity.name;
    variables
        .find(is_it)
        .filter(|_| entity.origin == program.origin)
        .copied()
        .map(Meaning::Variable)
}

struct Finder<'f, 's, 'a> {
    semantics: &'f Semantics<'s, 'a>,
    span: Span,
    path: Path,
}

impl Finder<'_, '_, '_> {
    /// Whether the word is this mention, whose span may take in parentheses or backquotes.
    fn is(&self, span: Span, name: Name) -> bool {
        span.contains(self.span) && name == self.path.name
    }

    fn value(&self, mention: Spanned<Entity>) -> Option<Meaning> {
        self.is(mention.span, mention.value.name).then_some(Meaning::Value(mention.value))
    }

    fn in_header(&self) -> Option<Meaning> {
        let Semantics { tree, world, scope, .. } = self.semantics;
        let namespace = |items: &Option<Vec<Item>>| {
            let mut items = items.iter().flatten();
            let is_type = |item: &Item| match item {
                Item::Type { name, .. } => name.span.contains(self.span),
                _ => false,
            };
            if items.any(is_type) { Namespace::Type } else { Namespace::Value }
        };
        if namespace(&tree.exports) == Namespace::Type {
            return scope.resolve(Namespace::Type, self.path).map(Meaning::Type);
        }
        let import = tree.imports.iter().find(|import| import.span.contains(self.span))?;
        let (module, namespace) = (import.module.value, namespace(&import.items));
        let export = world.exports(module).and_then(|it| it.find(namespace, self.path.name));
        let is_listed =
            self.semantics.text[import.span.range().start..self.span.range().start].contains('(');
        Some(match (export.filter(|_| is_listed), namespace) {
            (None, _) => Meaning::Module(module),
            (Some(export), Namespace::Value) => Meaning::Value(export.entity),
            (Some(export), Namespace::Type) => Meaning::Type(export.entity),
        })
    }

    fn in_rules(&self) -> Option<Meaning> {
        let program = self.semantics.program;
        let variable =
            |span, id: VariableId| self.is(span, program[id].name).then_some(Meaning::Variable(id));
        let in_term = |&Spanned { ref value, span }: &Spanned<Term>| match value {
            &Term::Variable(id) => variable(span, id),
            &Term::Symbol(known::NEGATE) if span == self.span => {
                Some(Meaning::Value(known::NEGATE))
            }
            &Term::Symbol(value) => self.value(Spanned { value, span }),
            Term::Construct { fields, .. } | Term::Update { fields, .. } => {
                fields.iter().find_map(|field| self.value(field.field))
            }
            _ => None,
        };
        let in_pattern = |pattern: &Pattern| match pattern {
            Pattern::Constructor { constructor, .. } => self.value(*constructor),
            Pattern::Record { constructor, fields } => {
                let labels = fields.iter().map(|field| field.field);
                labels.chain([*constructor]).find_map(|mention| self.value(mention))
            }
            _ => None,
        };
        let nodes = &program.nodes;
        (nodes.variables.iter().find_map(|(id, binder)| variable(binder.span, id)))
            .or_else(|| nodes.terms.iter().find_map(|(_, term)| in_term(term)))
            .or_else(|| nodes.patterns.iter().find_map(|(_, pattern)| in_pattern(&pattern.value)))
    }

    fn in_declarations(&self) -> Option<Meaning> {
        let program = self.semantics.program;
        let own = Entity { origin: program.origin, name: self.path.name };
        let type_variable = |span, id: TypeVariableId| {
            self.is(span, program[id].name).then_some(Meaning::TypeVariable(id))
        };
        let mentioned = program.nodes.type_terms.iter().filter_map(|(_, term)| match term.value {
            TypeTerm::Variable(id) => type_variable(term.span, id),
            TypeTerm::Constructor(entity) => {
                self.is(term.span, entity.name).then_some(Meaning::Type(entity))
            }
            TypeTerm::Promoted(entity) => (term.span.contains(self.span)
                && entity.name == self.path.name)
                .then_some(Meaning::Value(entity)),
            _ => None,
        });
        let bound =
            program.nodes.type_variables.iter().filter_map(|(id, it)| type_variable(it.span, id));
        let names = program.type_declarations.iter().map(|declaration| declaration.name);
        let declared =
            names.filter(|name| self.is(name.span, name.value)).map(|_| Meaning::Type(own));
        let member = self.semantics.checker.defining_span(own);
        let member = member.and_then(|span| self.value(Spanned { value: own, span }));
        mentioned
            .chain(bound)
            .chain(declared)
            .chain(member)
            .next()
            .or_else(|| self.in_method_head())
    }

    fn in_method_head(&self) -> Option<Meaning> {
        let program = self.semantics.program;
        let defaults = program.type_declarations.iter().filter_map(|it| match &it.definition {
            TypeDefinition::Class(class) => Some(&class.defaults),
            _ => None,
        });
        let methods = program.instances.iter().filter_map(|instance| match &instance.body {
            InstanceBody::Methods(methods) => Some(methods),
            InstanceBody::Derived { .. } => None,
        });
        let builders = program.pattern_synonyms.iter().flat_map(|synonym| &synonym.builder);
        defaults.chain(methods).flatten().chain(builders).find_map(|method| {
            let value = method.method?;
            method.rules.iter().find_map(|rule| self.value(Spanned { value, span: rule.head }))
        })
    }

    /// For a name that the rules do not record: in a signature, a later equation, a fixity
    /// declaration or an export list, or in text that could not be read.
    fn in_scope(&self) -> Option<Meaning> {
        let Semantics { program, scope, .. } = self.semantics;
        let is_in_type = program.nodes.type_terms.iter().any(|(_, it)| it.span.contains(self.span));
        if is_in_type || self.path.name == known::ARROW.name {
            return None;
        }
        let variables = self.semantics.variables_at(self.span.range().start).into_iter();
        let mut variables = variables.filter(|_| self.path.qualifier.is_none());
        let resolve = |namespace| scope.resolve(namespace, self.path);
        (variables.rfind(|&id| program[id].name == self.path.name).map(Meaning::Variable))
            .or_else(|| resolve(Namespace::Value).map(Meaning::Value))
            .or_else(|| resolve(Namespace::Type).map(Meaning::Type))
    }
}
