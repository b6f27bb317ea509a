//! Record construction, update and patterns.

use rustc_hash::{FxHashMap, FxHashSet};

use super::patterns::Binder;
use super::{Lowerer, listing, spelling, unqualified};
use crate::source::{Code, Diagnostic, Extension, Name, NameTable, Span, Spanned};
use crate::syntax::tree::{Expression, ExpressionId, Path, RecordFields};
use crate::trs::{FieldValue, Pattern, PatternId, Term, TermId};
use crate::types::{Constructor, Entity, Namespace, Shape, ValueRole};

/// Which constructors have which fields.
#[derive(Default)]
pub(super) struct Records {
    /// This module's constructors.
    own: NameTable<Name, Constructor>,
    /// The imported types that have been entered below.
    indexed: FxHashSet<Entity>,
    /// The constructors that have each field.
    holders: FxHashMap<Entity, Vec<Name>>,
    /// Each constructor with each of its fields.
    pairs: FxHashSet<(Entity, Name)>,
    /// The strict fields of each constructor that has some.
    strict: FxHashMap<Entity, Vec<Name>>,
}

impl Records {
    pub fn define(&mut self, entity: Entity, constructor: Constructor) {
        self.index(entity, &constructor);
        self.own.insert(entity.name, constructor);
    }

    fn index(&mut self, entity: Entity, constructor: &Constructor) {
        for (&name, &strict) in constructor.labels.iter().zip(&constructor.strict) {
            if strict {
                self.strict.entry(entity).or_default().push(name);
            }
            self.holders.entry(Entity { name, ..entity }).or_default().push(entity.name);
            self.pairs.insert((entity, name));
        }
    }

    fn has(&self, constructor: Entity, field: Entity) -> bool {
        constructor.origin == field.origin && self.pairs.contains(&(constructor, field.name))
    }
}

/// The fields that one pair of braces has named so far.
type Given = FxHashMap<Name, Span>;

impl Lowerer<'_, '_> {
    pub(super) fn shape(&self, constructor: Entity) -> Option<&Constructor> {
        if constructor.origin == self.scope.origin {
            return self.records.own.get(&constructor.name);
        }
        match &self.world.value(constructor)?.role {
            ValueRole::Constructor(shape) => Some(shape),
            _ => None,
        }
    }

    /// Enters the type of an imported constructor or field in `records`.
    fn index_owner(&mut self, member: Entity) {
        let world = self.world;
        let role = |entity: Entity| world.value(entity).map(|value| &value.role);
        if member.origin != self.scope.origin
            && let Some(
                &(ValueRole::Constructor(Constructor { owner, .. })
                | ValueRole::Field { owner, .. }),
            ) = role(member)
            && self.records.indexed.insert(owner)
            && let Some(Shape::Data { constructors, .. }) =
                world.type_constructor(owner).map(|it| &it.shape)
        {
            for entity in constructors.iter().map(|&name| Entity { name, ..owner }) {
                if let Some(ValueRole::Constructor(constructor)) = role(entity) {
                    self.records.index(entity, constructor);
                }
            }
        }
    }

    fn record_constructor(&mut self, path: Spanned<Path>) -> Option<Spanned<Entity>> {
        let constructor = self.constructor(path)?;
        self.index_owner(constructor.value);
        self.shape(constructor.value).map(|_| constructor)
    }

    pub(super) fn record(
        &mut self,
        span: Span,
        subject: ExpressionId,
        fields: &RecordFields,
    ) -> Term {
        match self.tree.expressions[subject] {
            Spanned { value: Expression::Constructor(value), span: name } => {
                self.construction(span, Spanned { value, span: name }, fields)
            }
            _ => self.update(span, subject, fields),
        }
    }

    fn field_value(&mut self, label: Spanned<Path>, value: Option<ExpressionId>) -> TermId {
        match value {
            Some(value) => self.term(value),
            None => self.value(Spanned { value: unqualified(label.value.name), ..label }),
        }
    }

    fn construction(&mut self, span: Span, path: Spanned<Path>, written: &RecordFields) -> Term {
        let constructor = self.record_constructor(path);
        let (mut given, mut fields) = (Given::default(), Vec::new());
        for &(label, value) in &written.fields {
            let field = constructor.and_then(|it| self.field_of(it.value, label, &mut given));
            let value = self.field_value(label, value);
            fields.extend(field.map(|field| FieldValue { field, value }));
        }
        let Some(constructor) = constructor else { return Term::Error };
        let all_known = fields.len() == written.fields.len();
        for field in self.wildcard_fields(constructor.value, written, &given) {
            // `..` takes local variables only.
            if let Some(variable) = self.locals.get(field.value.name) {
                given.insert(field.value.name, field.span);
                let term = self.mention(variable);
                fields.push(FieldValue { field, value: self.add_term(field.span, term) });
            }
        }
        if all_known {
            self.check_missing(span, constructor.value, &given);
        }
        let constructor = self.add_term(constructor.span, Term::Symbol(constructor.value));
        Term::Construct { constructor, fields: fields.into() }
    }

    fn check_missing(&mut self, span: Span, constructor: Entity, given: &Given) {
        let Some(shape) = self.shape(constructor) else { return };
        let name = constructor.name;
        let missing = |labels: &[Name]| {
            listing(labels.iter().copied().filter(|label| !given.contains_key(label)))
        };
        let strict = self.records.strict.get(&constructor).map(|labels| missing(labels));
        let (strict, all) = (strict.unwrap_or_default(), missing(&shape.labels));
        let (code, message) = if !strict.is_empty() {
            (
                Code::InvalidRecord,
                format!("`{name}` needs a value for {strict}, marked strict with `!`"),
            )
        } else if !all.is_empty() {
            (Code::MissingField, format!("`{name}` is given no value for {all}"))
        } else if shape.labels.is_empty() && shape.strict.contains(&true) {
            (
                Code::InvalidRecord,
                format!("`{name}` needs values for its fields marked strict with `!`"),
            )
        } else if shape.labels.is_empty() && !shape.strict.is_empty() {
            (Code::MissingField, format!("`{name}` is given no values for its fields"))
        } else {
            return;
        };
        self.error(code, span, message);
    }

    fn update(&mut self, span: Span, subject: ExpressionId, written: &RecordFields) -> Term {
        let record = self.term(subject);
        let (mut given, mut fields) = (Given::default(), Vec::new());
        for &(label, value) in &written.fields {
            let field = self.any_field(label).filter(|_| self.is_new_field(label, &mut given));
            let value = self.field_value(label, value);
            fields.extend(field.map(|field| FieldValue { field, value }));
        }
        if let Some(wildcard) = written.wildcard {
            self.error(Code::InvalidRecord, wildcard, "`..` can't be used in a record update");
        } else if written.fields.is_empty() {
            self.error(Code::InvalidRecord, span, "a record update must set at least one field");
        } else if fields.len() == written.fields.len() {
            let entities = || fields.iter().map(|it| it.field.value);
            let rarest = entities().min_by_key(|field| self.records.holders[field].len());
            let mut constructors = rarest.into_iter().flat_map(|field| {
                self.records.holders[&field].iter().map(move |&name| Entity { name, ..field })
            });
            if constructors.any(|it| entities().all(|field| self.records.has(it, field))) {
                return Term::Update { record, fields: fields.into() };
            }
            let names = listing(entities().map(|field| field.name));
            self.error(Code::InvalidRecord, span, format!("no constructor has all of {names}"));
        }
        Term::Error
    }

    pub(super) fn record_pattern(
        &mut self,
        path: Spanned<Path>,
        written: &RecordFields,
        binder: Binder,
    ) -> Pattern {
        let constructor = self.record_constructor(path);
        let (mut given, mut parts) = (Given::default(), Vec::new());
        for &(label, value) in &written.fields {
            let field = constructor.and_then(|it| self.field_of(it.value, label, &mut given));
            let pattern = match value {
                Some(value) => self.pattern(value, binder),
                None => self.pun(label.value.name, label.span, binder),
            };
            parts.push((field, pattern));
        }
        match constructor {
            Some(constructor) => {
                for field in self.wildcard_fields(constructor.value, written, &given) {
                    parts.push((Some(field), self.pun(field.value.name, field.span, binder)));
                }
            }
            // There is no telling which variables `..` was meant to bind.
            None => self.names_unknown |= written.wildcard.is_some(),
        }
        let fields = parts.iter().map(|&(field, value)| Some(FieldValue { field: field?, value }));
        match (constructor, fields.collect()) {
            (Some(constructor), Some(fields)) => Pattern::Record { constructor, fields },
            _ => Pattern::Error(parts.iter().map(|part| part.1).collect()),
        }
    }

    fn pun(&mut self, name: Name, span: Span, binder: Binder) -> PatternId {
        let variable = self.bind(Spanned { value: name, span }, binder);
        self.add_pattern(span, Pattern::Variable(variable))
    }

    /// The fields that a `..` may stand for: those in scope and not yet given.
    fn wildcard_fields(
        &mut self,
        constructor: Entity,
        written: &RecordFields,
        given: &Given,
    ) -> Vec<Spanned<Entity>> {
        let (Some(span), Some(shape)) = (written.wildcard, self.shape(constructor)) else {
            return Vec::new();
        };
        if shape.labels.is_empty() {
            let message = format!("`..` needs named fields, and `{}` has none", constructor.name);
            self.error(Code::InvalidRecord, span, message);
            return Vec::new();
        }
        let absent = shape.labels.iter().filter(|label| !given.contains_key(label));
        absent
            .map(|&name| Spanned { value: Entity { name, ..constructor }, span })
            .filter(|field| self.scope.reaches(Namespace::Value, field.value))
            .collect()
    }

    fn field_of(
        &mut self,
        constructor: Entity,
        label: Spanned<Path>,
        given: &mut Given,
    ) -> Option<Spanned<Entity>> {
        let name = label.value.name;
        let own = Entity { name, ..constructor };
        let disambiguated = self.has(Extension::DisambiguateRecordFields)
            && self.records.has(constructor, own)
            && if label.value.qualifier.is_none() {
                self.scope.reaches(Namespace::Value, own)
            } else {
                self.scope.can_mean(Namespace::Value, label.value, own)
            };
        let field = if disambiguated {
            Some(own)
        } else if self.records.has(constructor, own) {
            Some(self.global(Namespace::Value, label)?.entity)
        } else {
            None
        };
        if field != Some(own) {
            self.no_such_field(constructor, label);
            return None;
        }
        self.is_new_field(label, given).then_some(Spanned { value: own, span: label.span })
    }

    fn no_such_field(&mut self, constructor: Entity, label: Spanned<Path>) {
        let (name, field) = (constructor.name, spelling(label.value));
        let message = format!("the constructor `{name}` has no field `{field}`");
        let diagnostic = Diagnostic::new(Code::InvalidRecord, label.span, message);
        let labels = self.shape(constructor).into_iter().flat_map(|shape| &shape.labels);
        let labels: Vec<_> = labels.take(1000).copied().collect();
        let mut diagnostic =
            self.suggester.among(diagnostic, label.value.name, labels.iter().copied());
        if diagnostic.help.is_none() && !labels.is_empty() {
            diagnostic = diagnostic.with_help(format!("it has {}", listing(labels)));
        }
        self.report(diagnostic);
    }

    fn any_field(&mut self, label: Spanned<Path>) -> Option<Spanned<Entity>> {
        let field = self.global(Namespace::Value, label)?.entity;
        self.index_owner(field);
        if !self.records.holders.contains_key(&field) {
            let message = format!("`{}` is not a field of a record", spelling(label.value));
            self.error(Code::InvalidRecord, label.span, message);
            return None;
        }
        Some(Spanned { value: field, span: label.span })
    }

    fn is_new_field(&mut self, label: Spanned<Path>, given: &mut Given) -> bool {
        let Some(first) = given.insert(label.value.name, label.span) else { return true };
        let message = format!("the field `{}` is given more than once", label.value.name);
        let diagnostic = Diagnostic::new(Code::InvalidRecord, label.span, message);
        self.report(diagnostic.with_related(first, "it is also given here"));
        false
    }
}
