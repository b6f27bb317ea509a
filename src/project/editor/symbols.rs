//! The outline of a file.

use super::survey::{Survey, survey};
use super::{Sort, Subject, excerpt};
use crate::source::{Name, Span, Spanned};
use crate::trs::{Binding, InstanceBody, InstanceDeclaration, TypeDeclaration, TypeDefinition};
use crate::types::Entity;

#[derive(Debug)]
pub struct Symbol {
    pub name: String,
    pub sort: Sort,
    /// Its type.
    pub detail: Option<String>,
    /// The whole declaration.
    pub span: Span,
    /// Within `span`.
    pub name_span: Span,
    pub children: Vec<Symbol>,
}

impl Symbol {
    fn new(name: Spanned<Name>, sort: Sort, span: Span) -> Self {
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
pub fn symbols(subject: &Subject<'_>) -> Vec<Symbol> {
    survey(subject.pipeline, &subject.file.text, |survey| {
        let (program, mut symbols) = (survey.program, values(survey));
        symbols.extend(program.type_declarations.iter().map(|it| declared_type(survey, it)));
        symbols.extend(program.instances.iter().map(|it| instance(survey, it)));
        let imported = program.foreign.iter().filter(|foreign| foreign.exported.is_none());
        symbols.extend(imported.map(|it| member(survey, it.name, Sort::Function, it.name.span)));
        symbols.sort_by_key(|symbol| symbol.name_span);
        symbols
    })
}

fn values(survey: &mut Survey<'_, '_>) -> Vec<Symbol> {
    let (program, mut symbols) = (survey.program, Vec::new());
    for definition in &program[program.top].definitions {
        let takes_arguments = matches!(&definition.binding, Binding::Function { rules, .. }
            if rules.iter().any(|rule| !rule.patterns.is_empty()));
        let sort = if takes_arguments { Sort::Function } else { Sort::Variable };
        for &variable in definition.variables() {
            let name = Spanned { value: program[variable].name, span: program[variable].span };
            let detail = survey.show_variable(variable);
            symbols.push(Symbol { detail, ..Symbol::new(name, sort, definition.span) });
        }
    }
    symbols
}

fn member(survey: &mut Survey<'_, '_>, name: Spanned<Name>, sort: Sort, span: Span) -> Symbol {
    let detail = survey.show_symbol(Entity { origin: survey.program.origin, name: name.value });
    Symbol { detail, ..Symbol::new(name, sort, span) }
}

fn declared_type(survey: &mut Survey<'_, '_>, declaration: &TypeDeclaration) -> Symbol {
    let (sort, children) = match &declaration.definition {
        TypeDefinition::Synonym(_) => (Sort::Type, Vec::new()),
        TypeDefinition::Data(data) => {
            let constructors = data.constructors.iter().map(|constructor| {
                let labels = constructor.fields.iter().filter_map(|field| field.label);
                let children = labels.map(|it| member(survey, it, Sort::Field, it.span)).collect();
                let symbol = member(survey, constructor.name, Sort::Constructor, constructor.span);
                Symbol { children, ..symbol }
            });
            (Sort::Type, constructors.collect())
        }
        TypeDefinition::Class(class) => {
            let names = class.methods.iter().map(|&(name, _)| name);
            (Sort::Class, names.map(|it| member(survey, it, Sort::Method, it.span)).collect())
        }
    };
    Symbol { children, ..Symbol::new(declaration.name, sort, declaration.span) }
}

fn instance(survey: &Survey<'_, '_>, declaration: &InstanceDeclaration) -> Symbol {
    let methods = match &declaration.body {
        InstanceBody::Methods(methods) => &methods[..],
        InstanceBody::Derived { .. } => &[],
    };
    let children = methods.iter().filter_map(|method| {
        let name = Spanned { value: method.method?.name, span: method.rules.first()?.head };
        Some(Symbol::new(name, Sort::Method, method.span))
    });
    let head = survey.program[declaration.head].span;
    Symbol {
        name: format!("instance {}", excerpt(&survey.text[head.range()])),
        sort: Sort::Instance,
        detail: None,
        span: declaration.span.to(head),
        name_span: head,
        children: children.collect(),
    }
}
