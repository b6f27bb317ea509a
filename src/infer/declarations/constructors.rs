//! `data` and `newtype`: the types of constructors and fields.

use rustc_hash::FxHashMap;

use super::header::Header;
use super::{DataType, Declarer, Definition, Symbol};
use crate::infer::Place;
use crate::infer::fault::{DeclarationFault, Feature, KindFault};
use crate::infer::kinds::Context;
use crate::source::{Extension, Name, Span, Spanned};
use crate::trs::{
    ConstructorDeclaration, DataDefinition, TypeDeclaration, TypeTermId, TypeVariableId,
};
use crate::types::{
    Binder, Constructor, Quantifier, Shape, Store, Substitution, TypeId, TypeIds, ValueRole, known,
};

/// The data type or data instance that constructors are declared for.
pub(super) struct Owner<'d> {
    pub header: Header,
    /// Where its name stands, and the name that a message calls it by.
    pub name: Spanned<Name>,
    pub context: &'d [TypeTermId],
    pub written: Vec<TypeVariableId>,
}

/// A constructor's type in a term and in a pattern.
struct Typed {
    scheme: TypeId,
    matcher: Option<TypeId>,
    universal: usize,
    required: usize,
}

/// The first mention of a field.
struct FirstField {
    span: Span,
    /// `result -> field`.
    selector: TypeId,
    variables: TypeIds,
}

impl<'a> Declarer<'_, 'a> {
    pub(super) fn define_data(
        &mut self,
        declaration: &TypeDeclaration,
        data: &'a DataDefinition,
        data_types: &mut Vec<DataType<'a>>,
    ) -> Definition {
        let mark = self.kinds().enter();
        let header = self.bind_header(declaration, None);
        let written = declaration.implicit.iter().chain(&declaration.parameters).copied().collect();
        let owner =
            Owner { header, name: declaration.name, context: &declaration.context, written };
        let (definition, data_type) = self.define_constructors(owner, data);
        self.kinds().leave(mark);
        data_types.push(data_type);
        definition
    }

    /// Call it at the level of the owner's skolems.
    pub(super) fn define_constructors(
        &mut self,
        mut owner: Owner,
        data: &'a DataDefinition,
    ) -> (Definition, DataType<'a>) {
        let (name, declared) = (owner.name, owner.header.arguments.len());
        let has_result = |constructor: &ConstructorDeclaration| constructor.result.is_some();
        let header = &mut owner.header;
        while header.extend(self.store, |binder| binder) {}
        let result_kind = self.solver().normalise(header.result_kind);
        let is_type = self.solver().equate_kinds(Store::TYPE, result_kind, Place::Other(name.span));
        if !is_type
            || header.arguments.len() > declared && !data.constructors.iter().all(has_result)
        {
            self.log.fault(name.span, KindFault::DataResult(name.value));
        }
        if data.constructors.is_empty() {
            self.log.require(Extension::EmptyDataDecls, name.span, Feature::EmptyData);
        }
        if let Some(&first) =
            owner.context.first().filter(|_| data.constructors.iter().any(has_result))
        {
            self.log.fault(self.program[first].span, DeclarationFault::DatatypeContextInGadtSyntax);
        }
        let context = self.kinds().check_context(owner.context, Context::Signature);
        let head = self.closed_over_header(&owner.header, &[], owner.header.applied);
        let (mut symbols, mut fields) = (Vec::new(), FxHashMap::default());
        for constructor in &data.constructors {
            let typed = match constructor.result {
                Some(result) => self.gadt_constructor(head, constructor, result, name.value),
                None => self.plain_constructor(&owner.header, constructor, &context),
            };
            self.check_constructor(constructor, &typed, data.newtype);
            self.define_fields(&owner.header, constructor, &typed, &mut fields, &mut symbols);
            let role = ValueRole::Constructor(Constructor {
                owner: owner.header.entity,
                matcher: typed.matcher.map(|matcher| Box::new(self.store.export(matcher))),
                universal: typed.universal,
                strict: constructor.fields.iter().map(|field| field.strict).collect(),
                labels: constructor
                    .fields
                    .iter()
                    .filter_map(|field| Some(field.label?.value))
                    .collect(),
                required: typed.required,
                synonym: false,
                buildable: true,
            });
            symbols.push((constructor.name, typed.scheme, role));
        }
        let constructors =
            data.constructors.iter().map(|constructor| constructor.name.value).collect();
        let data_type =
            DataType { owner: owner.header.entity, head, written: owner.written, definition: data };
        (
            Definition { shape: Shape::Data { constructors, newtype: data.newtype }, symbols },
            data_type,
        )
    }

    /// `forall arguments. context => body`, from within the level of the header's skolems.
    pub(super) fn closed_over_header(
        &mut self,
        header: &Header,
        context: &[TypeId],
        body: TypeId,
    ) -> TypeId {
        self.store.level -= 1;
        let closed = self.store.close_over(&header.quantified(), context, body);
        self.store.level += 1;
        closed
    }

    /// `forall variables. context => fields -> result`, over the constructor's own variables. Outside
    /// GADT syntax the result is `owner`; in it, `owner` is the scheme that the result is an instance of.
    fn constructor_type(&mut self, constructor: &ConstructorDeclaration, owner: TypeId) -> TypeId {
        let program = self.program;
        self.kinds().generalised(|kinds| {
            kinds.implicitly(&constructor.variables, constructor.span, |kinds| {
                let provided = kinds.check_context(&constructor.context, Context::Signature);
                let mut fields = TypeIds::new();
                for field in &constructor.fields {
                    let checked = kinds.check(field.annotation, Store::TYPE);
                    kinds.check_monomorphic(checked, program[field.annotation].span);
                    fields.push(checked);
                }
                let result = constructor.result.map_or(owner, |written| {
                    let (result, head) =
                        (kinds.check_argument(written, Store::TYPE), kinds.store.quantifier(owner));
                    // The head of a data instance may decide kinds that the result leaves open.
                    let head = kinds.store.instantiate(head).body;
                    if !kinds.store.metas(&[result], 0).is_empty()
                        && kinds.store.might_become_equal(head, result)
                    {
                        kinds.solver().equate_kinds(head, result, Place::Type(written));
                    }
                    result
                });
                let function = kinds.store.functions(&fields, result);
                kinds.store.forall(TypeIds::new(), provided, function)
            })
        })
    }

    fn plain_constructor(
        &mut self,
        header: &Header,
        constructor: &ConstructorDeclaration,
        context: &[TypeId],
    ) -> Typed {
        let own = self.constructor_type(constructor, header.applied);
        // A constructor takes the constraints that concern its own fields.
        let mut required = TypeIds::from_slice(context);
        if !required.is_empty() {
            let body = self.store.quantifier(own).body;
            let fields = self.store.fields_and_result(body, constructor.fields.len()).0;
            let used = self.store.variables(&fields);
            required.retain(|&mut it| {
                self.store.variables(&[it]).iter().any(|variable| used.contains(variable))
            });
        }
        let mut scheme = self.closed_over_header(header, &required, own);
        if self.store.as_forall(own).is_some() {
            let Quantifier { variables, context, body } = self.store.flat_quantifier(scheme);
            scheme = self.store.forall(variables, context, body);
        }
        Typed { scheme, matcher: None, universal: header.arguments.len(), required: required.len() }
    }

    fn gadt_constructor(
        &mut self,
        head: TypeId,
        constructor: &ConstructorDeclaration,
        written: TypeTermId,
        name: Name,
    ) -> Typed {
        let scheme = self.constructor_type(constructor, head);
        let (own, head) = (self.store.quantifier(scheme), self.store.quantifier(head));
        let (fields, result) = self.store.fields_and_result(own.body, constructor.fields.len());
        let mut found = Substitution::default();
        let fits = self.store.matches(&head.variables, head.body, result, &mut found)
            && self.environment.match_kinds(self.store, &head.variables, &mut found);
        if !fits {
            if !self.store.has_error(result) && !self.store.has_error(head.body) {
                let fault = DeclarationFault::ConstructorResult {
                    owner: name,
                    result: self.store.export(result),
                };
                self.log.fault(self.program[written].span, fault);
            }
            let (body, universal) =
                (self.store.functions(&fields, Store::ERROR), own.variables.len());
            return Typed {
                scheme: self.store.forall(own.variables, own.context, body),
                matcher: None,
                universal,
                required: 0,
            };
        }
        // An argument of the result that is not a new variable becomes a provided equality.
        let (mut universal, mut provided) = (TypeIds::new(), TypeIds::new());
        for (position, &parameter) in head.variables.iter().enumerate() {
            let binder = self.store.bound_binder(parameter);
            let kind = self.store.substitute(&head.variables[..position], &universal, binder.kind);
            let image = found.get(parameter).map(|it| self.store.expand(it));
            let own_kind =
                image.and_then(|it| self.environment.kind_of(self.store, it)).unwrap_or(kind);
            let has_kind = self.store.equal(kind, own_kind);
            if let Some(variable) =
                image.filter(|it| has_kind && own.variables.contains(it) && !universal.contains(it))
            {
                universal.push(variable);
                continue;
            }
            let fresh = self.store.bound(Binder { kind, ..binder });
            universal.push(fresh);
            provided.extend(image.map(|image| match has_kind {
                true => self.store.equality(kind, fresh, image),
                false => {
                    let class = self.store.constructor(known::HETEROGENEOUS_EQUALITY);
                    self.store.apply_kinded(class, &[kind, own_kind], &[fresh, image])
                }
            }));
        }
        let result = self.store.substitute(&head.variables, &universal, head.body);
        let (count, body) = (universal.len(), self.store.functions(&fields, result));
        let existential: TypeIds =
            own.variables.iter().copied().filter(|it| !universal.contains(it)).collect();
        universal.extend(existential);
        provided.extend(own.context);
        Typed {
            scheme,
            matcher: Some(self.store.forall(universal, provided, body)),
            universal: count,
            required: 0,
        }
    }

    fn check_constructor(
        &mut self,
        constructor: &ConstructorDeclaration,
        typed: &Typed,
        is_newtype: bool,
    ) {
        let matcher = self.store.quantifier(typed.matcher.unwrap_or(typed.scheme));
        if matcher.variables.len() > typed.universal || matcher.context.len() > typed.required {
            if is_newtype {
                self.log.fault(constructor.span, DeclarationFault::ExistentialNewtype);
            } else if !self.environment.has(Extension::GADTs) {
                self.log.require(
                    Extension::ExistentialQuantification,
                    constructor.span,
                    Feature::ExistentialConstructor,
                );
            }
        }
        if self.store.is_polymorphic(matcher.body)
            || !constructor.context.is_empty()
            || self.store.has_family(typed.scheme)
        {
            self.declared.unchecked.push((typed.scheme, constructor.span));
        }
    }

    fn define_fields(
        &mut self,
        header: &Header,
        constructor: &ConstructorDeclaration,
        typed: &Typed,
        seen: &mut FxHashMap<Name, FirstField>,
        symbols: &mut Vec<Symbol>,
    ) {
        if constructor.fields.iter().all(|field| field.label.is_none()) {
            return;
        }
        let Quantifier { variables, context, body } = self.store.quantifier(typed.scheme);
        let (types, result) = self.store.fields_and_result(body, constructor.fields.len());
        let visible = self.store.variables(&[result]);
        let universal: TypeIds =
            variables.iter().copied().filter(|it| visible.contains(it)).collect();
        for (field, field_type) in constructor.fields.iter().zip(types) {
            let Some(label) = field.label else { continue };
            let selector = self.store.function(result, field_type);
            if let Some(first) = seen.get(&label.value) {
                let same = self.store.matches(
                    &variables,
                    selector,
                    first.selector,
                    &mut Substitution::default(),
                ) && self.store.matches(
                    &first.variables,
                    first.selector,
                    selector,
                    &mut Substitution::default(),
                );
                if !same && !self.store.has_error(selector) && !self.store.has_error(first.selector)
                {
                    self.log.fault(
                        label.span,
                        DeclarationFault::FieldTypesDiffer {
                            label: label.value,
                            other: first.span,
                        },
                    );
                }
                continue;
            }
            seen.insert(
                label.value,
                FirstField { span: label.span, selector, variables: variables.clone() },
            );
            let is_hidden = |it: &TypeId| variables.contains(it) && !visible.contains(it);
            let selectable = universal.len() == variables.len()
                || !self.store.variables(&[field_type]).iter().any(is_hidden);
            let required = context[..typed.required.min(context.len())].into();
            let scheme = if selectable {
                self.store.forall(universal.clone(), required, selector)
            } else {
                Store::ERROR
            };
            symbols.push((label, scheme, ValueRole::Field { owner: header.entity, selectable }));
        }
    }
}
