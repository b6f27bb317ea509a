//! The outline of a file.

use super::semantics::{Semantics, with_semantics};
use super::{FileContext, NameKind, excerpt};
use crate::source::{Name, Span, Spanned};
use crate::trs::{Binding, InstanceBody, InstanceDeclaration, TypeDeclaration, TypeDefinition};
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
}

/// The top-level declarations, in source order.
pub fn symbols(context: &FileContext<'_>) -> Vec<Symbol> {
    with_semantics(context.pipeline, &context.file.text, |semantics| {
        let (program, mut symbols) = (semantics.program, values(semantics));
        symbols.extend(program.type_declarations.iter().map(|it| declared_type(semantics, it)));
        symbols.extend(program.instances.iter().map(|it| instance(semantics, it)));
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

fn declared_type(semantics: &mut Semantics<'_, '_>, declaration: &TypeDeclaration) -> Symbol {
    let (sort, children) = match &declaration.definition {
        TypeDefinition::Synonym(_) | TypeDefinition::Family(_) => (NameKind::Type, Vec::new()),
        TypeDefinition::Data(data) => {
            let constructors = data.constructors.iter().map(|constructor| {
                let labels = constructor.fields.iter().filter_map(|field| field.label);
                let children =
                    labels.map(|it| member(semantics, it, NameKind::Field, it.span)).collect();
                let symbol =
                    member(semantics, constructor.name, NameKind::Constructor, constructor.span);
                Symbol { children, ..symbol }
            });
            (NameKind::Type, constructors.collect())
        }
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
    let head = semantics.program[declaration.head].span;
    Symbol {
        name: format!("instance {}", excerpt(&semantics.text[head.range()])),
        sort: NameKind::Instance,
        detail: None,
        span: declaration.span.to(head),
        name_span: head,
        children: children.collect(),
    }
}
