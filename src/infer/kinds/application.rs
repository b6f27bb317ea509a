//! A type constructor or variable with its arguments: filling in the invisible ones, and expanding a
//! synonym or marking a family once it has enough.

use smallvec::SmallVec;

use super::KindChecker;
use crate::infer::Place;
use crate::infer::environment::{Form, Synonym};
use crate::infer::fault::{KindFault, TypeFault, Unsupported};
use crate::source::{Extension, Span, deeper};
use crate::trs::{TypeTerm, TypeTermId};
use crate::types::{Entity, Namespace, Node, Quantifier, Store, TypeId, Visibility, known};

/// An application while its arguments are added.
struct Applied {
    ty: TypeId,
    kind: TypeId,
    /// What it becomes when it has enough arguments; generative once it has.
    form: Form,
    /// How many it has, invisible ones too.
    count: usize,
    /// Whether it is valid shows only once its synonyms are expanded.
    needs_expansion: bool,
}

#[derive(Clone, Copy)]
enum Argument {
    Type(TypeTermId),
    Kind(TypeTermId),
}

impl KindChecker<'_, '_> {
    pub(super) fn check_application(&mut self, written: TypeTermId, expected: TypeId) -> TypeId {
        let span = self.program[written].span;
        let Some(mut applied) = self.apply(written) else { return Store::ERROR };
        let kept = self.invisible_binders(expected);
        for _ in kept..self.invisible_binders(applied.kind) {
            self.add_invisible(&mut applied);
        }
        if !self.saturate(&mut applied, span) {
            return Store::ERROR;
        }
        self.expect_kind(applied.ty, applied.kind, expected, span)
    }

    /// The left side of a family's equation, with no `Family` node around it, and its kind. A data
    /// family gets all the invisible arguments that it can take.
    pub fn family_head(&mut self, written: TypeTermId) -> Option<(TypeId, TypeId)> {
        let mut applied = self.apply(written)?;
        if matches!(applied.form, Form::Generative)
            && !matches!(self.store.view(applied.ty), Node::Family(_))
        {
            (0..self.invisible_binders(applied.kind))
                .for_each(|_| self.add_invisible(&mut applied));
        }
        self.saturate(&mut applied, self.program[written].span)
            .then_some((applied.ty, applied.kind))
    }

    fn apply(&mut self, written: TypeTermId) -> Option<Applied> {
        let (program, span) = (self.program, self.program[written].span);
        let (mut head, mut arguments) = (written, SmallVec::<[Argument; 4]>::new());
        loop {
            let argument;
            (head, argument) = match program[head].value {
                TypeTerm::Apply(function, it) => (function, Argument::Type(it)),
                TypeTerm::KindApply(function, it) => (function, Argument::Kind(it)),
                _ => break,
            };
            arguments.push(argument);
        }
        arguments.reverse();
        if self.is_lifted_type(head, &arguments) {
            return Some(Applied {
                ty: Store::TYPE,
                kind: Store::TYPE,
                form: Form::Generative,
                count: 0,
                needs_expansion: false,
            });
        }
        let mut applied = self.head(head)?;
        let is_liberal = matches!(applied.form, Form::Synonym(_))
            && self.environment.has(Extension::LiberalTypeSynonyms);
        let outer = self.type_variables.in_synonym;
        self.type_variables.in_synonym |= is_liberal;
        self.complete(&mut applied);
        let function = applied.ty;
        let accepted =
            arguments.iter().take_while(|&&it| self.add_written(&mut applied, it)).count();
        self.type_variables.in_synonym = outer;
        match arguments.get(accepted) {
            None if (is_liberal || applied.needs_expansion) && !outer => {
                Some(Applied { ty: self.after_expansion(applied.ty, span), ..applied })
            }
            None => Some(applied),
            Some(_) if self.store.has_error(applied.kind) => None,
            Some(&Argument::Kind(it)) => {
                let fault = KindFault::SurplusKindArgument(self.store.export(applied.ty));
                self.log.fault(program[it].span, fault);
                None
            }
            Some(Argument::Type(_)) => {
                let visible = |arguments: &[Argument]| {
                    arguments.iter().filter(|it| matches!(it, Argument::Type(_))).count()
                };
                let (accepted, given) = (visible(&arguments[..accepted]), visible(&arguments));
                self.log.fault(
                    span,
                    KindFault::TooManyArguments {
                        head: self.store.export(function),
                        accepted,
                        given,
                    },
                );
                None
            }
        }
    }

    /// Whether it is `TYPE LiftedRep`, the one use of `TYPE` that needs no unboxed types.
    fn is_lifted_type(&self, head: TypeTermId, arguments: &[Argument]) -> bool {
        let is = |written: TypeTermId, entity| matches!(self.program[written].value, TypeTerm::Constructor(it) if it == entity);
        is(head, known::TYPE_OF_REP)
            && matches!(*arguments, [Argument::Type(it)] if is(it, known::LIFTED_REP))
    }

    fn head(&mut self, written: TypeTermId) -> Option<Applied> {
        let span = self.program[written].span;
        let (ty, kind, form) = match self.program[written].value {
            TypeTerm::Variable(variable) => {
                let meaning = self.type_variables.meaning(variable);
                let kind = self.environment.kind_of(self.store, meaning);
                (meaning, kind.unwrap_or_else(|| self.store.meta()), Form::Generative)
            }
            TypeTerm::Constructor(entity) => {
                let entry = self.environment.type_entry(self.store, entity);
                if self.environment.is_being_declared(Namespace::Type, entity) {
                    self.log.fault(span, KindFault::UsedInOwnGroup(entity.name));
                    return None;
                }
                let entry = entry?;
                if self.environment.is_unusable_type(entity) {
                    self.log.fault(span, Unsupported::LibraryType(entity.name));
                }

                (entry.constructor, entry.kind, entry.form)
            }
            TypeTerm::Promoted(entity) => {
                (self.store.promoted(entity), self.promoted_kind(entity, span)?, Form::Generative)
            }
            TypeTerm::PromotedList(ref elements) if elements.is_empty() => (
                self.store.promoted(known::NIL),
                self.promoted_kind(known::NIL, span)?,
                Form::Generative,
            ),
            TypeTerm::Kinded(inner, annotation) => {
                let kind = self.kind(annotation);
                (self.check(inner, kind), kind, Form::Generative)
            }
            _ => {
                let kind = self.store.meta();
                (self.check(written, kind), kind, Form::Generative)
            }
        };
        (ty != Store::ERROR).then_some(Applied { ty, kind, form, count: 0, needs_expansion: false })
    }

    fn promoted_kind(&mut self, entity: Entity, span: Span) -> Option<TypeId> {
        if self.environment.is_newly_untyped(entity) {
            self.log.fault(span, Unsupported::LibraryType(entity.name));
        }
        let scheme = self.environment.symbol(self.store, entity);
        let fault = match self.environment.constructor(entity) {
            _ if self.environment.is_being_declared(Namespace::Value, entity) => {
                KindFault::InstanceConstructor(entity.name)
            }
            None => KindFault::UsedInOwnGroup(entity.name),
            Some(found) if found.synonym => KindFault::Unpromotable(entity.name),
            Some(found) => {
                // A datatype context is dropped, and any other forbids promotion.
                let Quantifier { variables, context, body } = self.store.quantifier(scheme);
                if context.len() <= found.required {
                    return Some(self.store.forall(variables, Default::default(), body));
                }
                KindFault::Unpromotable(entity.name)
            }
        };
        self.log.fault(span, fault);
        None
    }

    /// How many invisible arguments something of this kind takes next.
    pub fn invisible_binders(&mut self, mut kind: TypeId) -> usize {
        let mut count = 0;
        while let Some(quantifier) = self.store.as_forall(kind) {
            let is_invisible =
                |&&it: &&TypeId| self.store.bound_binder(it).visibility != Visibility::Required;
            let leading = quantifier.variables.iter().take_while(is_invisible).count();
            count += leading;
            if leading < quantifier.variables.len() {
                break;
            }
            kind = quantifier.body;
        }
        count
    }

    fn add_invisible(&mut self, applied: &mut Applied) {
        if let Some((binder, quantifier)) = self.store.first_binder(applied.kind) {
            let argument = self.store.meta_of_kind(binder.kind);
            let kind = self.store.instantiate_first(quantifier, argument);
            self.add(applied, argument, false, kind);
        }
    }

    /// Says whether the kind had room for it.
    fn add_written(&mut self, applied: &mut Applied, argument: Argument) -> bool {
        while let Some((binder, quantifier)) = self.store.first_binder(applied.kind) {
            match (binder.visibility, argument) {
                (Visibility::Required, Argument::Kind(_)) => return false,
                (Visibility::Required, Argument::Type(written))
                | (Visibility::Specified, Argument::Kind(written)) => {
                    let checked = self.check_argument(written, binder.kind);
                    let kind = self.store.instantiate_first(quantifier, checked);
                    self.add(applied, checked, matches!(argument, Argument::Type(_)), kind);
                    return true;
                }
                _ => self.add_invisible(applied),
            }
        }
        let Argument::Type(written) = argument else { return false };
        let Some((parameter, result)) =
            self.kind_parameter(applied.kind, self.program[written].span)
        else {
            return false;
        };
        // A synonym may be given another that hides a `forall`, if what it expands to is valid.
        let may_hide = matches!(applied.form, Form::Synonym(_))
            && self.program.written_head(written).is_some_and(|head| self.is_synonym(head));
        let checked = if may_hide {
            self.check(written, parameter)
        } else {
            self.check_argument(written, parameter)
        };
        applied.needs_expansion |= self.store.is_polymorphic(checked);
        self.add(applied, checked, true, result);
        true
    }

    fn kind_parameter(&mut self, kind: TypeId, span: Span) -> Option<(TypeId, TypeId)> {
        self.store.as_function(kind).or_else(|| {
            let (parameter, result) = (self.store.meta(), self.store.meta());
            let arrow = self.store.function(parameter, result);
            self.solver()
                .equate_kinds(kind, arrow, Place::Other(span))
                .then_some((parameter, result))
        })
    }

    fn is_synonym(&mut self, entity: Entity) -> bool {
        self.environment
            .type_entry(self.store, entity)
            .is_some_and(|it| matches!(it.form, Form::Synonym(_)))
    }

    fn add(&mut self, applied: &mut Applied, argument: TypeId, is_visible: bool, kind: TypeId) {
        let apply = if is_visible { Store::apply } else { Store::kind_apply };
        (applied.ty, applied.kind) = (apply(self.store, applied.ty, argument), kind);
        applied.count += 1;
        self.complete(applied);
    }

    /// Expands a synonym or marks a family, if it has just got its last argument.
    fn complete(&mut self, applied: &mut Applied) {
        applied.ty = match applied.form {
            Form::Synonym(synonym) if synonym.arity == applied.count => {
                self.expand_synonym(applied.ty, synonym)
            }
            Form::Family { arity } if arity == applied.count => self.store.family(applied.ty),
            _ => return,
        };
        applied.form = Form::Generative;
    }

    fn expand_synonym(&mut self, written: TypeId, synonym: Synonym) -> TypeId {
        let mut expansion = synonym.definition;
        if synonym.arity > 0 {
            let (Quantifier { variables, body, .. }, arguments) =
                (self.store.quantifier(expansion), self.store.full_spine(written).1);
            expansion = self.store.substitute(&variables, &arguments, body);
        }
        if synonym.forgetful { expansion } else { self.store.alias(written, expansion) }
    }

    /// Gives a synonym or family the invisible arguments that it still lacks, and says whether that is all.
    fn saturate(&mut self, applied: &mut Applied, span: Span) -> bool {
        while !matches!(applied.form, Form::Generative) && self.invisible_binders(applied.kind) > 0
        {
            self.add_invisible(applied);
        }
        let (arity, is_family) = match applied.form {
            Form::Synonym(synonym) if !self.type_variables.in_synonym => (synonym.arity, false),
            Form::Family { arity } if !self.type_variables.in_synonym => (arity, true),
            _ => return true,
        };
        self.unsaturated(applied.ty, arity, is_family, span);
        false
    }

    fn unsaturated(&mut self, partial: TypeId, arity: usize, is_family: bool, span: Span) {
        let ((head, given), all) =
            (self.store.spine(partial), self.store.full_spine(partial).1.len());
        let (head, given) = (self.store.export(head), given.len());
        self.log.fault(
            span,
            KindFault::Unsaturated { head, is_family, arity: arity - all + given, given },
        );
    }

    /// Expands the synonyms that an expansion has saturated, and makes the
    /// checks that were put off.
    fn after_expansion(&mut self, id: TypeId, span: Span) -> TypeId {
        let id = self.store.expand(id);
        if !self.store.step() {
            return Store::ERROR;
        }
        let (node, named) = (self.store.node(id), self.store.as_named(id));
        let entry =
            named.as_ref().and_then(|(entity, _)| self.environment.type_entry(self.store, *entity));
        let count = named.map_or(0, |(_, arguments)| arguments.len());
        match (entry.map(|entry| entry.form), node) {
            (Some(Form::Synonym(synonym)), _) if synonym.arity == count => {
                let expansion = self.expand_synonym(id, synonym);
                return deeper(|| self.after_expansion(expansion, span));
            }
            (Some(Form::Family { arity }), _) if arity == count => return self.store.family(id),
            (Some(Form::Synonym(Synonym { arity, .. }) | Form::Family { arity }), _)
                if arity > count =>
            {
                self.unsaturated(
                    id,
                    arity,
                    matches!(entry.map(|it| it.form), Some(Form::Family { .. })),
                    span,
                );
                return Store::ERROR;
            }
            (_, Node::Family(_)) => return id,
            _ => {}
        }
        let children: SmallVec<[TypeId; 4]> = self
            .store
            .children(node)
            .into_iter()
            .map(|it| deeper(|| self.after_expansion(it, span)))
            .collect();
        if let (Node::Apply(..), &[_, argument]) = (node, &children[..])
            && self.store.is_polymorphic(argument)
        {
            self.log.fault(span, TypeFault::PolymorphicArgument(self.store.export(argument)));
            return Store::ERROR;
        }
        if children.is_empty() { id } else { self.store.with_children(node, &children) }
    }
}
