//! The outline of a file.

use super::semantics::{Semantics, with_semantics};
use super::{FileContext, NameKind, excerpt};
use crate::source::{Name, Span, Spanned};
use crate::trs::{
    Binding, ConstructorDeclaration, DataDefinition, FamilyBody, FamilyInstance, InstanceBody,
    InstanceDeclaration, TypeDeclaration, TypeDefinition, TypeTermId,
};
use crate::types::Entity;

#[derive(Debug)]
pub struct Symbol {
    pub name: String,
    pub sort: NameKind,
    /// Its type.
    pub detail: Option<String>,
    /// The whole declaration.
    pub span: Span,
    /// Within `span`.
    pub name_span: Span,
    pub children: Vec<Symbol>,
}

impl Symbol {
    fn new(name: Spanned<Name>, sort: NameKind, span: Span) -> Self {
        let (name_span, span) = (name.span, span.to(name.span));
        Self {
            name: name.value.to_string(),
            sort,
            detail: None,
            span,
            name_span,
            children: Vec::new(),
        }
    }

    /// Adds a child, in source order.
    fn adopt(&mut self, child: Self) {
        let at = self.children.partition_point(|it| it.name_span < child.name_span);
        self.children.insert(at, child);
    }
}

/// The top-level declarations, in source order.
pub fn symbols(context: &FileContext<'_>) -> Vec<Symbol> {
    with_semantics(context.pipeline, &context.file.text, |semantics| {
        let (program, mut symbols) = (semantics.program, values(semantics));
        let mut types: Vec<_> =
            program.type_declarations.iter().map(|it| Some(declared_type(semantics, it))).collect();
        for (at, declaration) in program.type_declarations.iter().enumerate() {
            if let Some(class) = declaration.class()
                && let (Some(family), Some(class)) = (types[at].take(), &mut types[class])
            {
                class.adopt(family);
            }
        }
        let mut instances: Vec<_> =
            program.instances.iter().map(|it| instance(semantics, it)).collect();
        for declaration in &program.family_instances {
            let symbol = family_instance(semantics, declaration);
            match declaration.instance {
                Some(at) => instances[at].adopt(symbol),
                None => symbols.push(symbol),
            }
        }
        symbols.extend(types.into_iter().flatten().chain(instances));
        for synonym in &program.pattern_synonyms {
            symbols.push(constructor(
                semantics,
                synonym.name,
                synonym.span,
                synonym.labels.iter().copied(),
            ));
        }
        let imported = program.foreign.iter().filter(|foreign| foreign.exported.is_none());
        symbols.extend(
            imported.map(|it| member(semantics, it.name, NameKind::Function, it.name.span)),
        );
        symbols.sort_by_key(|symbol| symbol.name_span);
        symbols
    })
}

fn values(semantics: &mut Semantics<'_, '_>) -> Vec<Symbol> {
    let (program, mut symbols) = (semantics.program, Vec::new());
    for definition in &program[program.top].definitions {
        let takes_arguments = matches!(&definition.binding, Binding::Function { rules, .. }
            if rules.iter().any(|rule| !rule.patterns.is_empty()));
        let sort = if takes_arguments { NameKind::Function } else { NameKind::Variable };
        for &variable in definition.variables() {
            let name = Spanned { value: program[variable].name, span: program[variable].span };
            let detail = semantics.show_variable(variable);
            symbols.push(Symbol { detail, ..Symbol::new(name, sort, definition.span) });
        }
    }
    symbols
}

fn member(
    semantics: &mut Semantics<'_, '_>,
    name: Spanned<Name>,
    sort: NameKind,
    span: Span,
) -> Symbol {
    let detail =
        semantics.show_symbol(Entity { origin: semantics.program.origin, name: name.value });
    Symbol { detail, ..Symbol::new(name, sort, span) }
}

/// A constructor or a pattern synonym.
fn constructor(
    semantics: &mut Semantics<'_, '_>,
    name: Spanned<Name>,
    span: Span,
    labels: impl Iterator<Item = Spanned<Name>>,
) -> Symbol {
    let children = labels.map(|it| member(semantics, it, NameKind::Field, it.span)).collect();
    Symbol { children, ..member(semantics, name, NameKind::Constructor, span) }
}

fn constructors(semantics: &mut Semantics<'_, '_>, data: &DataDefinition) -> Vec<Symbol> {
    let symbol = |it: &ConstructorDeclaration| {
        constructor(semantics, it.name, it.span, it.fields.iter().filter_map(|field| field.label))
    };
    data.constructors.iter().map(symbol).collect()
}

fn declared_type(semantics: &mut Semantics<'_, '_>, declaration: &TypeDeclaration) -> Symbol {
    let (sort, children) = match &declaration.definition {
        TypeDefinition::Synonym(_) | TypeDefinition::Family(_) => (NameKind::Type, Vec::new()),
        TypeDefinition::Data(data) => (NameKind::Type, constructors(semantics, data)),
        TypeDefinition::Class(class) => {
            let names = class.methods.iter().map(|&(name, _)| name);
            (
                NameKind::Class,
                names.map(|it| member(semantics, it, NameKind::Method, it.span)).collect(),
            )
        }
    };
    Symbol { children, ..Symbol::new(declaration.name, sort, declaration.span) }
}

fn instance(semantics: &Semantics<'_, '_>, declaration: &InstanceDeclaration) -> Symbol {
    let methods = match &declaration.body {
        InstanceBody::Methods(methods) => &methods[..],
        InstanceBody::Derived { .. } => &[],
    };
    let children = methods.iter().filter_map(|method| {
        let name = Spanned { value: method.method?.name, span: method.rules.first()?.head };
        Some(Symbol::new(name, NameKind::Method, method.span))
    });
    instance_of(semantics, "instance", declaration.head, declaration.span, children.collect())
}

fn family_instance(semantics: &mut Semantics<'_, '_>, declaration: &FamilyInstance) -> Symbol {
    let (words, children) = match &declaration.body {
        FamilyBody::Type(_) => ("type instance", Vec::new()),
        FamilyBody::Data { definition, .. } => {
            let words = if definition.newtype { "newtype instance" } else { "data instance" };
            (words, constructors(semantics, definition))
        }
    };
    instance_of(semantics, words, declaration.head.left, declaration.span, children)
}

/// An instance, which is named by its `words` and its `head`.
fn instance_of(
    semantics: &Semantics<'_, '_>,
    words: &str,
    head: TypeTermId,
    span: Span,
    children: Vec<Symbol>,
) -> Symbol {
    let head = semantics.program[head].span;
    Symbol {
        name: format!("{words} {}", excerpt(&semantics.text[head.range()])),
        sort: NameKind::Instance,
        detail: None,
        span: span.to(head),
        name_span: head,
        children,
    }
}
