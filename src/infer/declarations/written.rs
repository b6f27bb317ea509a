//! From types as written to types in the store, checking their kinds on the way.

use smallvec::SmallVec;

use super::validity::Context;
use crate::infer::Checker;
use crate::source::{Code, Extension, Span, deeper};
use crate::trs::{Signature, TypeTerm, TypeTermId, TypeVariableId};
use crate::types::{Entity, Quantifier, Store, TypeId, TypeIds, known};

impl<'a> Checker<'a> {
    /// The valid, closed type of a value's signature or annotation.
    pub(in crate::infer) fn signature(&mut self, signature: &Signature) -> TypeId {
        let scheme = self.inferring_kinds(|checker| checker.open_signature(signature));
        let valid = self.check_ambiguity(scheme, self.program[signature.body].span);
        if valid { scheme } else { Store::ERROR }
    }

    /// Like [`Self::signature`], within a larger kind inference and without the ambiguity check.
    pub(super) fn open_signature(&mut self, signature: &Signature) -> TypeId {
        let variables = self.bind_type_variables(&signature.implicit);
        let body = self.convert(signature.body, Store::TYPE);
        self.check_rank_one(body, self.program[signature.body].span);
        self.quantify_over(variables, body)
    }

    /// Puts the variables on the type's own context, if it starts with one.
    pub(super) fn quantify_over(&mut self, variables: TypeIds, body: TypeId) -> TypeId {
        match self.store.as_forall(body) {
            _ if variables.is_empty() => body,
            Some(inner)
                if inner.variables.is_empty()
                    && matches!(self.store.node(body), crate::types::Node::Forall(_)) =>
            {
                self.store.forall(variables, inner.context, inner.body)
            }
            _ => self.store.forall(variables, TypeIds::new(), body),
        }
    }

    /// The variables of a signature's outermost `forall`, which its definition may mention.
    pub(in crate::infer) fn scoped_variables(&self, signature: &Signature) -> &'a [TypeVariableId] {
        match &self.program[signature.body].value {
            TypeTerm::Forall(prefix, _) if signature.implicit.is_empty() => &prefix.variables,
            _ => &[],
        }
    }

    /// The variables that a pattern's annotation binds stand for whatever types they meet.
    pub(in crate::infer) fn pattern_annotation(
        &mut self,
        binds: &[TypeVariableId],
        annotation: TypeTermId,
    ) -> TypeId {
        let annotated = self.open_annotation(binds, annotation);
        self.check_monomorphic(annotated, self.program[annotation].span);
        annotated
    }

    pub(super) fn open_annotation(
        &mut self,
        binds: &[TypeVariableId],
        annotation: TypeTermId,
    ) -> TypeId {
        let annotated = self.inferring_kinds(|checker| {
            for &written in binds {
                let kind = checker.store.unknown();
                let variable = checker.store.unknown_of_kind(kind);
                checker.open_variable(written, variable);
            }
            checker.convert(annotation, Store::TYPE)
        });
        self.store.keep_monomorphic(annotated);
        annotated
    }

    /// The type after an `@`, for a variable of the given kind.
    pub(in crate::infer) fn type_argument(&mut self, written: TypeTermId, kind: TypeId) -> TypeId {
        let argument = self.inferring_kinds(|checker| {
            let kind = if checker.store.variables(&[kind]).is_empty() {
                kind
            } else {
                checker.store.unknown()
            };
            checker.convert_argument(written, kind)
        });
        self.store.keep_monomorphic(argument);
        argument
    }

    /// A written type of the given kind; the error type if it has another.
    pub(super) fn convert(&mut self, written: TypeTermId, kind: TypeId) -> TypeId {
        deeper(|| self.convert_form(written, kind))
    }

    fn convert_form(&mut self, written: TypeTermId, kind: TypeId) -> TypeId {
        let node = &self.program[written];
        let span = node.span;
        match &node.value {
            TypeTerm::Constructor(known::UNIT) if self.store.expand(kind) == Store::CONSTRAINT => {
                self.tuple_of(&[])
            }
            TypeTerm::Variable(_) | TypeTerm::Constructor(_) | TypeTerm::Apply(..) => {
                self.convert_application(written, kind)
            }
            TypeTerm::Function(from, to) => {
                let (mark, parameter) = (self.failures.len(), self.convert(*from, Store::TYPE));
                if self.failures.len() > mark && self.is_constraint_before_arrow(span, *from, *to) {
                    return Store::ERROR;
                }
                let (from, to) = (parameter, self.convert(*to, Store::TYPE));
                let function = self.store.function(from, to);
                self.expect_kind(function, Store::TYPE, kind, span)
            }
            TypeTerm::List(element) => {
                self.check_usable_here(known::LIST, span);
                let element = self.convert_argument(*element, Store::TYPE);
                let list = self.list_of(element);
                self.expect_kind(list, Store::TYPE, kind, span)
            }
            TypeTerm::Tuple(parts) => self.convert_tuple(parts, kind, span),
            TypeTerm::Forall(prefix, body) => {
                let variables = self.bind_type_variables(&prefix.variables);
                let (mark, written) = (self.failures.len(), &prefix.context);
                let context = self.convert_context(written, Context::Signature);
                if self.failures.len() > mark && self.is_type_before_context_arrow(written, *body) {
                    return Store::ERROR;
                }
                let body = self.convert(*body, kind);
                if self.kind_arity(kind).0 > 0 && !self.kinds.in_kind {
                    self.error(
                        Code::KindMismatch,
                        span,
                        "a type with `forall` or `=>` cannot take type arguments",
                    );
                }
                if context.is_empty() {
                    self.quantify_over(variables, body)
                } else {
                    self.store.forall(variables, context, body)
                }
            }
            TypeTerm::Kinded(inner, annotation) => {
                let annotated = self.kind(*annotation);
                let annotated = self.instantiate_kind(annotated);
                let inner = self.convert(*inner, annotated);
                self.expect_kind(inner, annotated, kind, span)
            }
            TypeTerm::Wildcard => self.store.unknown_of_kind(kind),
            TypeTerm::Error => {
                self.store.poison(&[kind]);
                Store::ERROR
            }
        }
    }

    pub(super) fn convert_context(&mut self, written: &[TypeTermId], context: Context) -> TypeIds {
        let convert = |&written: &TypeTermId| {
            let constraint = self.convert(written, Store::CONSTRAINT);
            self.check_constraint(constraint, context, self.program[written].span)
        };
        written.iter().map(convert).collect()
    }

    /// A type that a variable could stand for.
    fn convert_argument(&mut self, written: TypeTermId, kind: TypeId) -> TypeId {
        let argument = self.convert(written, kind);
        if !self.store.is_polymorphic(argument) {
            return argument;
        }
        let message = format!(
            "`{}` has a `forall` or `=>`, so it cannot be the argument of another type",
            self.show_whole(argument)
        );
        self.error(Code::InvalidType, self.program[written].span, message);
        Store::ERROR
    }

    /// Like [`Self::show`], with the outermost `forall` written out.
    pub fn show_whole(&mut self, polymorphic: TypeId) -> String {
        let list = self.list_of(polymorphic);
        let shown = self.show(list);
        shown.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(&shown).to_owned()
    }

    /// A tuple holds types or constraints, as its place or else its parts say.
    fn convert_tuple(&mut self, parts: &[TypeTermId], kind: TypeId, span: Span) -> TypeId {
        self.check_usable_here(known::UNIT, span);
        let part_kind = match self.store.expand(kind) {
            known if known == Store::TYPE || known == Store::CONSTRAINT => known,
            _ => self.store.unknown(),
        };
        let parts: TypeIds =
            parts.iter().map(|&part| self.convert_argument(part, part_kind)).collect();
        let tuple = self.tuple_of(&parts);
        if self.store.expand(part_kind) != Store::CONSTRAINT {
            self.expect_kind(parts[0], part_kind, Store::TYPE, span);
        }
        self.expect_kind(tuple, part_kind, kind, span)
    }

    fn convert_application(&mut self, written: TypeTermId, expected: TypeId) -> TypeId {
        let (program, span) = (self.program, self.program[written].span);
        let (mut head, mut written_arguments) = (written, SmallVec::<[TypeTermId; 4]>::new());
        while let TypeTerm::Apply(function, argument) = program[head].value {
            written_arguments.push(argument);
            head = function;
        }
        let (function, mut kind, synonym) = match program[head].value {
            TypeTerm::Variable(variable) => self.convert_variable(variable, span),
            TypeTerm::Constructor(entity) => {
                self.check_usable_here(entity, program[head].span);
                match self.type_entry(entity) {
                    Some(entry) => {
                        (entry.constructor, self.instantiate_kind(entry.kind), entry.synonym)
                    }
                    None => (Store::ERROR, Store::ERROR, None),
                }
            }
            _ => {
                let kind = self.store.unknown();
                (self.convert(head, kind), kind, None)
            }
        };
        let mut arguments = TypeIds::new();
        for &argument in written_arguments.iter().rev() {
            let Some((parameter, result)) = self.kind_parameter(kind) else {
                self.too_many_arguments(function, arguments.len(), written_arguments.len(), span);
                return Store::ERROR;
            };
            let any_kind = self.store.is_variable(parameter);
            arguments.push(self.convert_argument(argument, parameter));
            self.store.check_all_kinds |= any_kind && self.store.as_function(parameter).is_some();
            kind = result;
        }
        let applied = match synonym {
            None => self.store.apply_all(function, &arguments),
            Some(synonym) => self.expand_synonym(function, synonym, &arguments, span),
        };
        if applied == Store::ERROR {
            applied
        } else {
            self.expect_kind(applied, kind, expected, span)
        }
    }

    fn convert_variable(
        &mut self,
        variable: TypeVariableId,
        span: Span,
    ) -> (TypeId, TypeId, Option<crate::infer::environment::Synonym>) {
        if self.kinds.in_kind {
            self.require(Extension::PolyKinds, span, "a kind variable");
        }
        let meaning = self.type_variables[variable.index()];
        let kind = self.kind_of(meaning).filter(|&kind| {
            self.store.is_variable(meaning) || self.store.variables(&[kind]).is_empty()
        });
        (meaning, kind.unwrap_or_else(|| self.store.unknown()), None)
    }

    fn kind_parameter(&mut self, kind: TypeId) -> Option<(TypeId, TypeId)> {
        self.store.as_function(kind).or_else(|| {
            let (parameter, result) = (self.store.unknown(), self.store.unknown());
            let arrow = self.store.function(parameter, result);
            self.store.unify(kind, arrow).ok().map(|()| (parameter, result))
        })
    }

    fn too_many_arguments(&mut self, function: TypeId, accepted: usize, given: usize, span: Span) {
        let message = format!(
            "`{}` takes {}, but here it has {given}",
            self.show(function),
            type_arguments(accepted)
        );
        self.error(Code::KindMismatch, span, message);
    }

    fn expand_synonym(
        &mut self,
        head: TypeId,
        synonym: crate::infer::environment::Synonym,
        arguments: &[TypeId],
        span: Span,
    ) -> TypeId {
        let Some((own, further)) = arguments.split_at_checked(synonym.arity) else {
            let message = format!(
                "the type synonym `{}` needs {}, but here it has {}",
                self.show(head),
                type_arguments(synonym.arity),
                arguments.len()
            );
            self.error(Code::SynonymArity, span, message);
            return Store::ERROR;
        };
        let mut expansion = synonym.definition;
        if synonym.arity > 0 {
            let Quantifier { variables, body, .. } = self.store.quantifier(expansion);
            expansion = self.store.substitute(&variables, own, body);
        }
        if !synonym.forgetful {
            let written = self.store.apply_all(head, own);
            expansion = self.store.alias(written, expansion);
        }
        self.store.apply_all(expansion, further)
    }

    fn check_usable_here(&mut self, entity: Entity, span: Span) {
        if self.kinds.in_kind && ![known::TYPE, known::CONSTRAINT, known::ARROW].contains(&entity) {
            let message = "this type cannot be used as a kind without the extension DataKinds\nA kind is built from `Type`, `Constraint` and `->`";
            self.error(Code::KindMismatch, span, message);
        }
    }
}

fn type_arguments(count: usize) -> String {
    match count {
        0 => "no type arguments".to_owned(),
        1 => "one type argument".to_owned(),
        _ => format!("{count} type arguments"),
    }
}
