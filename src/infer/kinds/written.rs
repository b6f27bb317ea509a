//! From types as written to types in the store, checking their kinds on the way.

use smallvec::SmallVec;

use super::{Context, KindChecker};
use crate::infer::environment::Synonym;
use crate::infer::fault::{Feature, KindFault, TypeFault};
use crate::source::{Extension, Span, deeper};
use crate::trs::{InstanceDeclaration, Signature, TypeTerm, TypeTermId, TypeVariableId};
use crate::types::{Entity, Node, Quantifier, Store, TypeId, TypeIds, known};

impl KindChecker<'_, '_> {
    /// The valid, closed type of a value's signature or annotation.
    pub fn signature(&mut self, signature: &Signature) -> TypeId {
        let scheme = self.inferring_kinds(|kinds| kinds.open_signature(signature));
        let valid = self.check_ambiguity(scheme, self.program[signature.body].span);
        if valid { scheme } else { Store::ERROR }
    }

    /// Like [`Self::signature`], within a larger kind inference and without the ambiguity check.
    pub fn open_signature(&mut self, signature: &Signature) -> TypeId {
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
                    && matches!(self.store.node(body), Node::Forall(_)) =>
            {
                self.store.forall(variables, inner.context, inner.body)
            }
            _ => self.store.forall(variables, TypeIds::new(), body),
        }
    }

    /// The variables that a pattern's annotation binds stand for whatever types they meet.
    pub fn pattern_annotation(
        &mut self,
        binds: &[TypeVariableId],
        annotation: TypeTermId,
    ) -> TypeId {
        let annotated = self.open_annotation(binds, annotation);
        self.check_monomorphic(annotated, self.program[annotation].span);
        annotated
    }

    pub fn open_annotation(&mut self, binds: &[TypeVariableId], annotation: TypeTermId) -> TypeId {
        let annotated = self.inferring_kinds(|kinds| {
            for &written in binds {
                let kind = kinds.store.meta();
                let variable = kinds.store.meta_of_kind(kind);
                kinds.open_variable(written, variable);
            }
            kinds.convert(annotation, Store::TYPE)
        });
        self.store.keep_monomorphic(annotated);
        annotated
    }

    /// The type after an `@`, for a variable of the given kind.
    pub fn type_argument(&mut self, written: TypeTermId, kind: TypeId) -> TypeId {
        let argument = self.inferring_kinds(|kinds| {
            let kind =
                if kinds.store.variables(&[kind]).is_empty() { kind } else { kinds.store.meta() };
            kinds.convert_argument(written, kind)
        });
        self.store.keep_monomorphic(argument);
        argument
    }

    /// An instance's variables and context, with its head as the body.
    pub fn instance_scheme(&mut self, declaration: &InstanceDeclaration) -> Quantifier {
        self.inferring_kinds(|kinds| {
            let variables = kinds.bind_type_variables(&declaration.variables);
            let body = kinds.convert(declaration.head, Store::CONSTRAINT);
            let context = kinds.convert_context(&declaration.context, Context::Instance);
            Quantifier { variables, context, body }
        })
    }

    /// A written type of the given kind; the error type if it has another.
    pub fn convert(&mut self, written: TypeTermId, kind: TypeId) -> TypeId {
        deeper(|| self.convert_form(written, kind))
    }

    fn convert_form(&mut self, written: TypeTermId, kind: TypeId) -> TypeId {
        let node = &self.program[written];
        let span = node.span;
        match &node.value {
            TypeTerm::Constructor(known::UNIT) if self.store.expand(kind) == Store::CONSTRAINT => {
                self.store.tuple_of(&[])
            }
            TypeTerm::Variable(_) | TypeTerm::Constructor(_) | TypeTerm::Apply(..) => {
                self.convert_application(written, kind)
            }
            TypeTerm::Function(from, to) => {
                let (mark, parameter) = (self.log.failures.len(), self.convert(*from, Store::TYPE));
                if self.log.failures.len() > mark
                    && self.is_constraint_before_arrow(span, *from, *to)
                {
                    return Store::ERROR;
                }
                let (from, to) = (parameter, self.convert(*to, Store::TYPE));
                let function = self.store.function(from, to);
                self.expect_kind(function, Store::TYPE, kind, span)
            }
            TypeTerm::List(element) => {
                self.check_usable_here(known::LIST, span);
                let element = self.convert_argument(*element, Store::TYPE);
                let list = self.store.list_of(element);
                self.expect_kind(list, Store::TYPE, kind, span)
            }
            TypeTerm::Tuple(parts) => self.convert_tuple(parts, kind, span),
            TypeTerm::Forall(prefix, body) => {
                let variables = self.bind_type_variables(&prefix.variables);
                let (mark, written) = (self.log.failures.len(), &prefix.context);
                let context = self.convert_context(written, Context::Signature);
                if self.log.failures.len() > mark
                    && self.is_type_before_context_arrow(written, *body)
                {
                    return Store::ERROR;
                }
                let body = self.convert(*body, kind);
                if self.store.kind_arity(kind).0 > 0 && !self.type_variables.in_kind {
                    self.log.fault(span, KindFault::AppliedQuantifier);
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
            TypeTerm::Wildcard => self.store.meta_of_kind(kind),
            _ => {
                self.store.poison(&[kind]);
                Store::ERROR
            }
        }
    }

    pub fn convert_context(&mut self, written: &[TypeTermId], context: Context) -> TypeIds {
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
        let fault = TypeFault::PolymorphicArgument(self.store.export(argument));
        self.log.fault(self.program[written].span, fault);
        Store::ERROR
    }

    /// A tuple holds types or constraints, as its place or else its parts say.
    fn convert_tuple(&mut self, parts: &[TypeTermId], kind: TypeId, span: Span) -> TypeId {
        self.check_usable_here(known::UNIT, span);
        let part_kind = match self.store.expand(kind) {
            known if known == Store::TYPE || known == Store::CONSTRAINT => known,
            _ => self.store.meta(),
        };
        let parts: TypeIds =
            parts.iter().map(|&part| self.convert_argument(part, part_kind)).collect();
        let tuple = self.store.tuple_of(&parts);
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
                match self.environment.type_entry(self.store, entity) {
                    Some(entry) => {
                        (entry.constructor, self.instantiate_kind(entry.kind), entry.synonym)
                    }
                    None => (Store::ERROR, Store::ERROR, None),
                }
            }
            _ => {
                let kind = self.store.meta();
                (self.convert(head, kind), kind, None)
            }
        };
        let mut arguments = TypeIds::new();
        for &argument in written_arguments.iter().rev() {
            let Some((parameter, result)) = self.kind_parameter(kind) else {
                let (head, accepted, given) =
                    (self.store.export(function), arguments.len(), written_arguments.len());
                self.log.fault(span, KindFault::TooManyArguments { head, accepted, given });
                return Store::ERROR;
            };

            arguments.push(self.convert_argument(argument, parameter));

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
    ) -> (TypeId, TypeId, Option<Synonym>) {
        if self.type_variables.in_kind {
            self.log.require(Extension::PolyKinds, span, Feature::KindVariable);
        }
        let meaning = self.type_variables.meaning(variable);
        let kind = self.environment.kind_of(self.store, meaning).filter(|&kind| {
            self.store.is_variable(meaning) || self.store.variables(&[kind]).is_empty()
        });
        (meaning, kind.unwrap_or_else(|| self.store.meta()), None)
    }

    fn kind_parameter(&mut self, kind: TypeId) -> Option<(TypeId, TypeId)> {
        self.store.as_function(kind).or_else(|| {
            let (parameter, result) = (self.store.meta(), self.store.meta());
            let arrow = self.store.function(parameter, result);
            self.store.unify(kind, arrow).ok().map(|()| (parameter, result))
        })
    }

    fn expand_synonym(
        &mut self,
        head: TypeId,
        synonym: Synonym,
        arguments: &[TypeId],
        span: Span,
    ) -> TypeId {
        let Some((own, further)) = arguments.split_at_checked(synonym.arity) else {
            let (head, arity, given) = (self.store.export(head), synonym.arity, arguments.len());
            self.log.fault(span, KindFault::UnsaturatedSynonym { head, arity, given });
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
        if self.type_variables.in_kind
            && ![known::TYPE, known::CONSTRAINT, known::ARROW].contains(&entity)
        {
            self.log.fault(span, KindFault::TypeAsKind);
        }
    }
}
