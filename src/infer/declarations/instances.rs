//! Instance declarations: their heads, termination and superclasses.

use rustc_hash::FxHashSet;

use super::Declarer;
use crate::infer::Need;
use crate::infer::environment::InstanceEntry;
use crate::infer::fault::{Feature, InstanceFault, Warning};
use crate::infer::groups::Group;
use crate::source::{Extension, Span, deeper};
use crate::trs::{InstanceBody, MethodDefinition};
use crate::types::{Entity, Node, Quantifier, Shape, Store, TypeId, TypeIds, known};

impl Declarer<'_, '_> {
    pub(super) fn declare_instances(&mut self, groups: &[Group]) {
        let program = self.program;
        let mut derived_instances = Vec::new();
        let mut written = Vec::new();
        for declaration in &program.instances {
            let mut scheme = self.kinds().instance_scheme(declaration);
            let span = program[declaration.head].span;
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
                    written.extend(index.map(|index| (declaration, index)));
                }
                None => scheme.body = Store::ERROR,
            }
            self.declared.instance_heads.push(scheme);
        }
        for &member in groups.iter().flat_map(|group| &group.members) {
            self.deriver().derive_clauses(
                &program.type_declarations[member as usize],
                &mut derived_instances,
            );
        }
        self.deriver().infer_derived_contexts(&derived_instances);
        for (declaration, index) in written {
            let span = program[declaration.head].span;
            match declaration.body {
                InstanceBody::Methods(ref methods) => {
                    self.solver().want_superclasses(index, span);
                    self.check_completeness(index, methods, span);
                }
                InstanceBody::Derived { ref strategy, constructors_visible } => self
                    .deriver()
                    .derive_standalone(index, strategy.clone(), constructors_visible, span),
            }
        }
    }

    fn instance_class(&mut self, scheme: &Quantifier, derived: bool, span: Span) -> Option<Entity> {
        let fault = match self.store.head(scheme.body) {
            _ if self.store.has_error(scheme.body) => return None,
            _ if self.starts_with_synonym(scheme.body) => InstanceFault::OfSynonym,
            Node::Constructor(known::TYPEABLE) if derived => return None,
            Node::Constructor(known::TYPEABLE) => InstanceFault::OfTypeable,
            Node::Constructor(class) if self.environment.class(self.store, class).is_some() => {
                return Some(class);
            }
            _ => InstanceFault::NotAClass,
        };
        self.log.fault(span, fault);
        None
    }

    fn check_instance_head(&mut self, scheme: &Quantifier, class: Entity, span: Span) {
        let arguments = self.store.spine(scheme.body).1;
        let is_plain = |store: &mut Store, argument| {
            let (head, parameters) = store.spine(argument);
            store.head_constructor(head).is_some() && store.are_distinct_variables(&parameters)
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
        if !self.environment.has(Extension::UndecidableInstances) {
            scheme
                .context
                .iter()
                .all(|&constraint| self.check_termination(constraint, scheme.body, span));
        }
        self.check_coverage(scheme, class, &arguments, span);
        if !scheme.context.is_empty() {
            let whole =
                self.store.forall(scheme.variables.clone(), scheme.context.clone(), scheme.body);
            self.declared.unchecked.push((whole, span));
        }
    }

    fn starts_with_synonym(&mut self, mut written: TypeId) -> bool {
        while let Node::Apply(function, _) = self.store.node(written) {
            written = function;
        }
        matches!(self.store.node(written), Node::Alias { .. })
    }

    /// Each constraint must be smaller than the head, so that solving ends.
    fn check_termination(&mut self, constraint: TypeId, head: TypeId, span: Span) -> bool {
        let (class, arguments) = self.store.spine(constraint);
        let class = self.store.head_constructor(class);
        if class.is_some_and(|tuple| tuple.origin == known::UNIT.origin) {
            return arguments
                .iter()
                .all(|&part| deeper(|| self.check_termination(part, head, span)));
        }
        let ((size, occurrences), (limit, allowed)) =
            (self.store.measure(constraint), self.store.measure(head));
        // GHC also counts the head's invisible kind arguments.
        let kind = self
            .store
            .head_constructor(head)
            .and_then(|class| self.environment.type_entry(self.store, class))
            .map_or(Store::TYPE, |class| class.kind);
        let limit = limit + 2 * self.store.quantifier(kind).variables.len();
        let smaller = size < limit
            && occurrences.iter().all(|(variable, count)| allowed.get(variable) >= Some(count));
        if smaller
            || class == Some(known::TYPEABLE)
            || arguments.is_empty() && occurrences.is_empty()
            || self.store.has_error(constraint)
        {
            return true;
        }
        let feature = Feature::LargeConstraint(self.store.export(constraint));
        self.log.require(Extension::UndecidableInstances, span, feature)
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
            if let Some(&free) = to.iter().find(|variable| !from.contains(variable)) {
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
        let uses_default = found
            .methods
            .iter()
            .any(|name| !defined.contains(name) && !required.iter().all(|set| set.contains(name)));
        let missing = found.minimal.iter().map(|set| {
            set.iter().copied().filter(|name| !defined.contains(name)).collect::<Vec<_>>()
        });
        let sets: Vec<_> = missing.collect();
        if !sets.is_empty() && !sets.iter().any(Vec::is_empty) {
            self.log.fault(span, Warning::MissingMethods { class: class.name, sets });
        } else if class.origin.as_str() == "Control.DeepSeq" && uses_default {
            // These classes' defaults are for generic types, which no bundled module can declare.
            self.log.fault(span, InstanceFault::GenericDefault(class.name));
        }
        // A default method is called through the instance, which must then be the only one that fits.
        if uses_default {
            self.solver().want_within(&scheme, &[scheme.body], span, Need::Use);
        }
    }
}
