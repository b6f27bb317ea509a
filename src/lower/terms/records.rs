//! Record construction, update and patterns.

use rustc_hash::FxHashMap;

use super::TermLowerer;
use super::patterns::PatternScope;
use crate::lower::fault::{RecordFault, SomeNames};
use crate::lower::unqualified;
use crate::source::{Extension, Name, Span, Spanned};
use crate::syntax::tree::{Expression, ExpressionId, Path, RecordFields};
use crate::trs::{FieldValue, Pattern, PatternId, Term, TermId};
use crate::types::{Entity, Namespace};

/// The fields that one pair of braces has named so far.
type GivenFields = FxHashMap<Name, Span>;

impl TermLowerer<'_, '_, '_> {
    fn record_constructor(&mut self, path: Spanned<Path>) -> Option<Spanned<Entity>> {
        let constructor = self.global(path)?;
        self.names.constructors.index_owner(constructor.value);
        self.names.constructors.get(constructor.value).map(|_| constructor)
    }

    pub fn record(&mut self, span: Span, subject: ExpressionId, fields: &RecordFields) -> Term {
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
        let (mut given, mut fields) = (GivenFields::default(), Vec::new());
        for &(label, value) in &written.fields {
            let field = constructor.and_then(|it| self.field_of(it.value, label, &mut given));
            let value = self.field_value(label, value);
            fields.extend(field.map(|field| FieldValue { field, value }));
        }
        let Some(constructor) = constructor else { return Term::Error };
        let all_known = fields.len() == written.fields.len();
        for field in self.wildcard_fields(constructor.value, written, &given) {
            // `..` takes local variables only.
            if let Some(variable) = self.locals.in_scope.get(field.value.name) {
                given.insert(field.value.name, field.span);
                let term = self.locals.mention(variable);
                fields.push(FieldValue { field, value: self.add_term(field.span, term) });
            }
        }
        if all_known {
            self.check_missing(span, constructor.value, &given);
        }
        let constructor = self.add_term(constructor.span, Term::Symbol(constructor.value));
        Term::Construct { constructor, fields: fields.into() }
    }

    /// Reports the fields that a construction leaves out. If some are strict, it names only those.
    fn check_missing(&mut self, span: Span, entity: Entity, given: &GivenFields) {
        let Some(shape) = self.names.constructors.get(entity) else { return };
        let missing = |labels: &[Name]| -> SomeNames {
            labels.iter().copied().filter(|label| !given.contains_key(label)).collect()
        };
        let (strict, all) =
            (missing(self.names.constructors.strict_fields(entity)), missing(&shape.labels));
        let (fields, strict) = if !strict.first.is_empty() {
            (strict, true)
        } else if !all.first.is_empty() {
            (all, false)
        } else if shape.labels.is_empty() && !shape.strict.is_empty() {
            (SomeNames::default(), shape.strict.contains(&true))
        } else {
            return;
        };
        self.names
            .report(span, RecordFault::MissingFields { constructor: entity.name, fields, strict });
    }

    fn update(&mut self, span: Span, subject: ExpressionId, written: &RecordFields) -> Term {
        let record = self.term(subject);
        let (mut given, mut fields) = (GivenFields::default(), Vec::new());
        for &(label, value) in &written.fields {
            let field = self.any_field(label).filter(|_| self.is_new_field(label, &mut given));
            let value = self.field_value(label, value);
            fields.extend(field.map(|field| FieldValue { field, value }));
        }
        if let Some(wildcard) = written.wildcard {
            self.names.report(wildcard, RecordFault::WildcardInUpdate);
        } else if written.fields.is_empty() {
            self.names.report(span, RecordFault::EmptyUpdate);
        } else if fields.len() == written.fields.len() {
            let entities = || fields.iter().map(|it| it.field.value);
            let table = &self.names.constructors;
            let rarest = entities().min_by_key(|&field| table.with_field(field).len());
            let mut constructors = rarest.into_iter().flat_map(|field| {
                table.with_field(field).iter().map(move |&name| Entity { name, ..field })
            });
            if constructors.any(|it| entities().all(|field| table.has(it, field))) {
                return Term::Update { record, fields: fields.into() };
            }
            let names = entities().map(|field| field.name).collect();
            self.names.report(span, RecordFault::NoCommonConstructor(names));
        }
        Term::Error
    }

    pub fn record_pattern(
        &mut self,
        path: Spanned<Path>,
        written: &RecordFields,
        within: PatternScope,
    ) -> Pattern {
        let constructor = self.record_constructor(path);
        let (mut given, mut parts) = (GivenFields::default(), Vec::new());
        for &(label, value) in &written.fields {
            let field = constructor.and_then(|it| self.field_of(it.value, label, &mut given));
            let pattern = match value {
                Some(value) => self.pattern(value, within),
                None => self.pun(label.value.name, label.span, within),
            };
            parts.push((field, pattern));
        }
        match constructor {
            Some(constructor) => {
                for field in self.wildcard_fields(constructor.value, written, &given) {
                    parts.push((Some(field), self.pun(field.value.name, field.span, within)));
                }
            }
            // There is no telling which variables `..` was meant to bind.
            None => self.names.recovery.suppresses_all |= written.wildcard.is_some(),
        }
        let fields = parts.iter().map(|&(field, value)| Some(FieldValue { field: field?, value }));
        match (constructor, fields.collect()) {
            (Some(constructor), Some(fields)) => Pattern::Record { constructor, fields },
            _ => Pattern::Error(parts.iter().map(|part| part.1).collect()),
        }
    }

    fn pun(&mut self, name: Name, span: Span, within: PatternScope) -> PatternId {
        let variable = self.bind(Spanned { value: name, span }, within);
        self.add_pattern(span, Pattern::Variable(variable))
    }

    /// The fields that a `..` may stand for: those in scope and not yet given.
    fn wildcard_fields(
        &mut self,
        constructor: Entity,
        written: &RecordFields,
        given: &GivenFields,
    ) -> Vec<Spanned<Entity>> {
        let (Some(span), Some(shape)) =
            (written.wildcard, self.names.constructors.get(constructor))
        else {
            return Vec::new();
        };
        if shape.labels.is_empty() && !shape.strict.is_empty() {
            self.names.report(span, RecordFault::WildcardWithoutFields(constructor.name));
            return Vec::new();
        }
        let absent = shape.labels.iter().filter(|label| !given.contains_key(label));
        absent
            .map(|&name| Spanned { value: Entity { name, ..constructor }, span })
            .filter(|field| self.names.scope.reaches(Namespace::Value, field.value))
            .collect()
    }

    /// The field of `constructor` that `label` names. An unknown or a repeated one is reported.
    fn field_of(
        &mut self,
        constructor: Entity,
        label: Spanned<Path>,
        given: &mut GivenFields,
    ) -> Option<Spanned<Entity>> {
        let name = label.value.name;
        let own = Entity { name, ..constructor };
        let disambiguated = self.names.has(Extension::DisambiguateRecordFields)
            && self.names.constructors.has(constructor, own)
            && if label.value.qualifier.is_none() {
                self.names.scope.reaches(Namespace::Value, own)
            } else {
                self.names.scope.can_mean(Namespace::Value, label.value, own)
            };
        let field = if disambiguated {
            Some(own)
        } else if self.names.constructors.has(constructor, own) {
            Some(self.global(label)?.value)
        } else {
            None
        };
        if field != Some(own) {
            self.no_such_field(constructor, label);
            return None;
        }
        self.is_new_field(label, given).then_some(Spanned { value: own, span: label.span })
    }

    fn no_such_field(&mut self, entity: Entity, Spanned { value: field, span }: Spanned<Path>) {
        let labels =
            self.names.constructors.get(entity).into_iter().flat_map(|shape| &shape.labels);
        let labels: Vec<_> = labels.take(1000).copied().collect();
        let nearest = self.names.nearest_among(field.name, labels.iter().copied());
        let (constructor, fields) = (entity.name, labels.into_iter().collect());
        self.names.report(span, RecordFault::NoSuchField { constructor, field, nearest, fields });
    }

    /// The field that `label` names in an update, where no constructor is known.
    fn any_field(&mut self, label: Spanned<Path>) -> Option<Spanned<Entity>> {
        let field = match self.only_field(label.value) {
            Some(value) => Spanned { value, span: label.span },
            None => self.global(label)?,
        };
        self.names.constructors.index_owner(field.value);
        if self.names.constructors.with_field(field.value).is_empty() {
            self.names.report(label.span, RecordFault::NotAField(label.value));
            return None;
        }
        Some(field)
    }

    /// With DisambiguateRecordFields, an update ignores the meanings of a name that are no fields.
    fn only_field(&mut self, path: Path) -> Option<Entity> {
        if !self.names.has(Extension::DisambiguateRecordFields) {
            return None;
        }
        let meanings = self.names.scope.meanings(Namespace::Value, path);
        let mut fields = meanings.iter().map(|it| it.export.entity).filter(|&entity| {
            self.names.constructors.index_owner(entity);
            !self.names.constructors.with_field(entity).is_empty()
        });
        fields.next().filter(|_| fields.next().is_none())
    }

    fn is_new_field(&mut self, label: Spanned<Path>, given: &mut GivenFields) -> bool {
        let Some(first) = given.insert(label.value.name, label.span) else { return true };
        self.names.report(label.span, RecordFault::GivenTwice { field: label.value.name, first });
        false
    }
}
