//! Instance declarations: their heads, termination and superclasses.

use rustc_hash::FxHashSet;

use super::{DataType, Declarer};
use crate::infer::Need;
use crate::infer::deriving::{Request, infers_context};
use crate::infer::environment::InstanceEntry;
use crate::infer::fault::{Feature, InstanceFault, Warning};
use crate::infer::solve::is_built_in;

use crate::source::{Extension, Name, Span};
use crate::trs::{InstanceBody, MethodDefinition};
use crate::types::{
    Entity, Node, Quantifier, Shape, Store, TypeId, TypeIds, TypeLiteral, Visibility, known,
};

impl Declarer<'_, '_> {
    /// `heads` has the schemes of those that hold family instances, which are declared already.
    pub(super) fn declare_instances(
        &mut self,
        heads: Vec<Option<Quantifier>>,
        data_types: &[DataType],
    ) {
        let program = self.program;
        let mut derived_instances = Vec::new();
        let (mut written, mut standalone) = (Vec::new(), Vec::new());
        for (declaration, head) in program.instances.iter().zip(heads) {
            let span = program[declaration.head].span;
            let (mut scheme, via) = match (&declaration.body, head) {
                (InstanceBody::Derived { strategy }, _) => {
                    self.deriver().standalone_head(declaration, strategy.as_ref())
                }
                (_, Some(scheme)) => (scheme, None),
                (_, None) => {
                    let scheme = self.kinds().instance_scheme(declaration);
                    self.declare_default_equations(&scheme, &[], span);
                    (scheme, None)
                }
            };
            let derived = matches!(declaration.body, InstanceBody::Derived { .. });
            match self.instance_class(&scheme, derived, span) {
                Some(class) => {
                    self.check_instance_head(&scheme, class, span);
                    let index = self.environment.register_instance(
                        self.store,
                        self.log,
                        class,
                        scheme.clone(),
                        declaration.overlap,
                        span,
                    );
                    match (&declaration.body, index) {
                        (InstanceBody::Methods(methods), Some(index)) => {
                            written.push((index, methods, span))
                        }
                        (InstanceBody::Derived { strategy }, Some(instance)) => {
                            let (strategy, infers_context) =
                                (strategy.as_ref(), infers_context(program, declaration));
                            standalone.push(Request {
                                instance,
                                strategy,
                                via,
                                infers_context,
                                data_types,
                                span,
                            });
                        }
                        (_, None) => {}
                    }
                }
                None => scheme.body = Store::ERROR,
            }
            self.declared.instance_heads.push(scheme);
        }
        for data_type in data_types {
            self.deriver().derive_clauses(data_type, &mut derived_instances);
        }
        derived_instances.extend(standalone.iter().filter_map(|it| self.deriver().derive(it)));
        self.deriver().meet_needs(&derived_instances);
        for (index, methods, span) in written {
            self.solver().want_superclasses(index, span);
            self.check_completeness(index, methods, span);
        }
    }

    fn instance_class(&mut self, scheme: &Quantifier, derived: bool, span: Span) -> Option<Entity> {
        let fault = match self.store.head(scheme.body) {
            _ if self.store.has_error(scheme.body) => return None,

            Node::Constructor(known::TYPEABLE) if derived => return None,
            Node::Constructor(known::TYPEABLE) => InstanceFault::OfTypeable,
            Node::Constructor(class) if is_built_in(class) => InstanceFault::BuiltIn(class.name),
            Node::Constructor(_) if self.store.has_family(scheme.body) => {
                let family = self.store.family_applications(scheme.body)[0];
                InstanceFault::FamilyInHead(self.store.export(family))
            }
            Node::Constructor(known::HAS_FIELD) if self.shadows_field(scheme.body) => {
                InstanceFault::BuiltIn(known::HAS_FIELD.name)
            }
            Node::Constructor(class) if self.environment.class(self.store, class).is_some() => {
                return Some(class);
            }
            _ => InstanceFault::NotAClass,
        };
        self.log.fault(span, fault);
        None
    }

    /// Whether an instance of `HasField` could be for a field that a record has.
    fn shadows_field(&mut self, head: TypeId) -> bool {
        let [label, record, _] = self.store.spine(head).1[..] else { return false };
        let Some(owner) = self.store.head_constructor(record) else { return true };
        let Some((constructors, _)) = self.environment.data_constructors(owner) else {
            return true;
        };
        let mut labels = constructors
            .iter()
            .filter_map(|&it| self.environment.constructor(it))
            .flat_map(|it| &it.labels);
        match self.store.view(label) {
            Node::Literal(TypeLiteral::Symbol(name)) => labels.any(|it| *it == name),
            _ => {
                self.store.is_variable(label) && labels.next().is_some() && {
                    let kind = self.store.variable_kind(label).unwrap_or(Store::ERROR);
                    self.store.is_variable(kind)
                        || self.store.head_constructor(kind) == Some(known::SYMBOL)
                }
            }
        }
    }

    fn check_instance_head(&mut self, scheme: &Quantifier, class: Entity, span: Span) {
        let arguments = self.store.spine(scheme.body).1;
        let is_plain = |store: &mut Store, argument| {
            let (head, parameters) = store.spine(argument);
            !store.is_variable(head) && store.are_distinct_variables(&parameters)
        };
        if !self.environment.has(Extension::TypeSynonymInstances)
            && arguments.iter().any(|&argument| self.starts_with_synonym(argument))
        {
            // FlexibleInstances allows both, so one pragma mends it.
            let plain = arguments.iter().all(|&argument| is_plain(self.store, argument));
            let extension = if plain || self.environment.has(Extension::FlexibleInstances) {
                Extension::TypeSynonymInstances
            } else {
                Extension::FlexibleInstances
            };
            self.log.require(extension, span, Feature::SynonymInstance);
        } else if !arguments.iter().all(|&argument| is_plain(self.store, argument)) {
            self.log.require(Extension::FlexibleInstances, span, Feature::FlexibleInstance);
        }
        if arguments.len() > 1
            || arguments.is_empty() && !self.environment.has(Extension::NullaryTypeClasses)
        {
            self.log.require(Extension::MultiParamTypeClasses, span, Feature::InstanceArity);
        }
        self.kinds().check_termination(&scheme.context, scheme.body, span);
        let arguments = self.store.full_spine(scheme.body).1;
        self.check_coverage(scheme, class, &arguments, span);
        // A `TypeError` in an instance's context is for its uses to meet.
        if !scheme.context.is_empty()
            && scheme.context.iter().all(|&it| self.store.custom_error(it).is_none())
        {
            let whole =
                self.store.forall(scheme.variables.clone(), scheme.context.clone(), scheme.body);
            self.declared.unchecked.push((whole, span));
        }
    }

    fn starts_with_synonym(&mut self, mut written: TypeId) -> bool {
        while let Node::Apply(function, _) | Node::KindApply(function, _) = self.store.node(written)
        {
            written = function;
        }
        let Node::Alias { written, .. } = self.store.node(written) else { return false };
        !matches!(self.store.node(written), Node::Constructor(it) if known::names_syntax(it))
    }

    /// The head must respect its class's functional dependencies.
    fn check_coverage(
        &mut self,
        scheme: &Quantifier,
        class: Entity,
        arguments: &[TypeId],
        span: Span,
    ) {
        let Some(entry) = self.environment.class(self.store, class) else { return };
        for (from, to) in &entry.dependencies {
            let [mut from, to] = [from, to].map(|positions| {
                self.store
                    .variables(&positions.iter().map(|&at| arguments[at]).collect::<TypeIds>())
            });
            if to.iter().all(|variable| from.contains(variable)) {
                continue;
            }
            self.solver().close_over_dependencies(&mut from, &scheme.context);
            // A written variable is named in preference to its kind.
            let free = to.iter().filter(|variable| !from.contains(variable));
            let is_inferred =
                |it: &&TypeId| self.store.bound_binder(**it).visibility == Visibility::Inferred;
            if let Some(&free) = free.min_by_key(is_inferred) {
                let variable = self.store.export(free);
                self.log.fault(span, InstanceFault::Undetermined { class: class.name, variable });
            } else {
                self.log.require(Extension::UndecidableInstances, span, Feature::LiberalCoverage);
            }
            return;
        }
    }

    fn check_completeness(&mut self, index: usize, methods: &[MethodDefinition], span: Span) {
        let InstanceEntry { class, scheme, .. } = self.environment.instances.entries[index].clone();
        let Some(Shape::Class(found)) =
            self.environment.type_constructor(class).map(|found| &found.shape)
        else {
            return;
        };
        let defined: FxHashSet<_> =
            methods.iter().filter_map(|method| Some(method.method?.name)).collect();
        // A method that the class lacks is reported already, and is most likely one of these misspelt.
        if defined.len() < methods.len() {
            return;
        }
        let required: Vec<FxHashSet<_>> =
            found.minimal.iter().map(|set| set.iter().collect()).collect();
        let has_default = |name: &&Name| {
            !defined.contains(*name) && !required.iter().all(|set| set.contains(name))
        };
        let uses_default = found.methods.iter().any(|name| has_default(&name));
        let omitted: Vec<Name> =
            found.methods.iter().copied().filter(|name| !defined.contains(name)).collect();
        let missing = found.minimal.iter().map(|set| {
            set.iter().copied().filter(|name| !defined.contains(name)).collect::<Vec<_>>()
        });
        let sets: Vec<_> = missing.collect();
        if !sets.is_empty() && !sets.iter().any(Vec::is_empty) {
            self.log.fault(span, Warning::MissingMethods { class: class.name, sets });
        }
        self.solver().want_default_methods(&scheme, &omitted, span);
        // A default method is called through the instance, which must then be the only one that fits.
        if uses_default {
            self.solver().want_within(&scheme, &[scheme.body], span, Need::Use);
        }
    }
}
