//! Instance declarations: their heads, termination, duplicates and superclasses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::validity::Context;
use crate::infer::classes::InstanceEntry;
use crate::infer::groups::Group;
use crate::infer::{Checker, Need, Place};
use crate::source::{Code, Diagnostic, Extension, Name, Related, Span};
use crate::syntax::tree::Overlap;
use crate::trs::{InstanceBody, InstanceDeclaration, MethodDefinition};
use crate::types::{
    Entity, Namespace, Node, Quantifier, Shape, Store, Substitution, TypeId, TypeIds, known,
};

impl Checker<'_> {
    pub(super) fn declare_instances(&mut self, groups: &[Group]) {
        let program = self.program;
        let mut derivations = Vec::new();
        let mut written = Vec::new();
        for declaration in &program.instances {
            let mut scheme = self.instance_scheme(declaration);
            let span = program[declaration.head].span;
            let derived = matches!(declaration.body, InstanceBody::Derived { .. });
            match self.instance_class(&scheme, derived, span) {
                Some(class) => {
                    self.check_instance_head(&scheme, class, span);
                    let index =
                        self.register_instance(class, scheme.clone(), declaration.overlap, span);
                    written.extend(index.map(|index| (declaration, index)));
                }
                None => scheme.body = Store::ERROR,
            }
            self.kinds.instance_heads.push(scheme);
        }
        for &member in groups.iter().flat_map(|group| &group.members) {
            self.derive_clauses(&program.type_declarations[member as usize], &mut derivations);
        }
        self.infer_derived_contexts(&derivations);
        for (declaration, index) in written {
            let span = program[declaration.head].span;
            match declaration.body {
                InstanceBody::Methods(ref methods) => {
                    self.check_superclasses(index, span);
                    self.check_completeness(index, methods, span);
                }
                InstanceBody::Derived { strategy, constructors_visible } => {
                    self.derive_standalone(index, strategy, constructors_visible, span)
                }
            }
        }
    }

    pub(super) fn instance_scheme(&mut self, declaration: &InstanceDeclaration) -> Quantifier {
        self.inferring_kinds(|checker| {
            let variables = checker.bind_type_variables(&declaration.variables);
            let body = checker.convert(declaration.head, Store::CONSTRAINT);
            let context = checker.convert_context(&declaration.context, Context::Instance);
            Quantifier { variables, context, body }
        })
    }

    fn instance_class(&mut self, scheme: &Quantifier, derived: bool, span: Span) -> Option<Entity> {
        let message = match self.store.head(scheme.body) {
            _ if self.store.has_error(scheme.body) => return None,
            _ if self.starts_with_synonym(scheme.body) => {
                "an instance must be of a class, not of a synonym"
            }
            Node::Constructor(known::TYPEABLE) if derived => return None,
            Node::Constructor(known::TYPEABLE) => {
                "every type is `Typeable` already, and no instance can be written"
            }
            Node::Constructor(class) if self.class(class).is_some() => return Some(class),
            _ => "an instance must be of a class applied to types, as in `instance Eq T`",
        };
        self.error(Code::InvalidInstance, span, message);
        None
    }

    fn check_instance_head(&mut self, scheme: &Quantifier, class: Entity, span: Span) {
        let arguments = self.store.spine(scheme.body).1;
        let is_plain = |checker: &mut Self, argument| {
            let (head, parameters) = checker.store.spine(argument);
            checker.store.head_constructor(head).is_some()
                && checker.are_distinct_variables(&parameters)
        };
        if !self.has(Extension::TypeSynonymInstances)
            && arguments.iter().any(|&argument| self.starts_with_synonym(argument))
        {
            // FlexibleInstances allows both, so one pragma mends it.
            let plain = arguments.iter().all(|&argument| is_plain(self, argument));
            let extension = if plain || self.has(Extension::FlexibleInstances) {
                Extension::TypeSynonymInstances
            } else {
                Extension::FlexibleInstances
            };
            self.require(extension, span, "an instance for a type synonym");
        } else if !arguments.iter().all(|&argument| is_plain(self, argument)) {
            self.require(
                Extension::FlexibleInstances,
                span,
                "an instance for anything but a type constructor applied to distinct variables",
            );
        }
        if arguments.len() > 1 || arguments.is_empty() && !self.has(Extension::NullaryTypeClasses) {
            self.require(
                Extension::MultiParamTypeClasses,
                span,
                "an instance of a class that does not have exactly one parameter",
            );
        }
        if !self.has(Extension::UndecidableInstances) {
            scheme
                .context
                .iter()
                .all(|&constraint| self.check_termination(constraint, scheme.body, span));
        }
        self.check_coverage(scheme, class, &arguments, span);
        if !scheme.context.is_empty() {
            let whole =
                self.store.forall(scheme.variables.clone(), scheme.context.clone(), scheme.body);
            self.kinds.unchecked.push((whole, span));
        }
    }

    fn starts_with_synonym(&mut self, mut written: TypeId) -> bool {
        while let Node::Apply(function, _) = self.store.node(written) {
            written = function;
        }
        matches!(self.store.node(written), Node::Alias { .. })
    }

    /// The number of constructors and variables in a type, and how often each variable occurs.
    pub(super) fn measure(&mut self, whole: TypeId) -> (usize, FxHashMap<TypeId, usize>) {
        let (mut size, mut occurrences, mut pending) = (0, FxHashMap::default(), vec![whole]);
        while let Some(part) = pending.pop().filter(|_| self.store.step()) {
            let part = self.store.expand(part);
            let node = self.store.node(part);
            size += usize::from(!matches!(node, Node::Apply(..)));
            if self.store.is_variable(part) {
                *occurrences.entry(part).or_default() += 1;
            }
            pending.extend(self.store.children(node));
        }
        (size, occurrences)
    }

    /// Each constraint must be smaller than the head, so that solving ends.
    fn check_termination(&mut self, constraint: TypeId, head: TypeId, span: Span) -> bool {
        let (class, arguments) = self.store.spine(constraint);
        let class = self.store.head_constructor(class);
        if class.is_some_and(|tuple| tuple.origin == known::UNIT.origin) {
            return arguments
                .iter()
                .all(|&part| crate::source::deeper(|| self.check_termination(part, head, span)));
        }
        let ((size, occurrences), (limit, allowed)) =
            (self.measure(constraint), self.measure(head));
        // GHC also counts the head's invisible kind arguments.
        let kind = self
            .store
            .head_constructor(head)
            .and_then(|class| self.type_entry(class))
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
        let what = format!(
            "the constraint `{}`, which is no smaller than the instance's head,",
            self.show(constraint)
        );
        self.require(Extension::UndecidableInstances, span, &what)
    }

    /// The head must respect its class's functional dependencies.
    fn check_coverage(
        &mut self,
        scheme: &Quantifier,
        class: Entity,
        arguments: &[TypeId],
        span: Span,
    ) {
        let Some(entry) = self.class(class) else { return };
        for (from, to) in &entry.dependencies {
            let [mut from, to] = [from, to].map(|positions| {
                self.store
                    .variables(&positions.iter().map(|&at| arguments[at]).collect::<TypeIds>())
            });
            if to.iter().all(|variable| from.contains(variable)) {
                continue;
            }
            self.close_over_dependencies(&mut from, &scheme.context);
            if let Some(&free) = to.iter().find(|variable| !from.contains(variable)) {
                let message = format!(
                    "this instance breaks a functional dependency of `{}`: nothing determines `{}`",
                    class.name,
                    self.show(free)
                );
                self.error(Code::InvalidInstance, span, message);
            } else {
                self.require(
                    Extension::UndecidableInstances,
                    span,
                    "an instance that meets a functional dependency only through its context",
                );
            }
            return;
        }
    }

    /// Adds an instance, unless it repeats or contradicts one that is known.
    pub(super) fn register_instance(
        &mut self,
        class: Entity,
        scheme: Quantifier,
        overlap: Overlap,
        span: Span,
    ) -> Option<usize> {
        let arguments = self.store.spine(scheme.body).1;
        let overlap = match overlap {
            Overlap::None if self.has(Extension::IncoherentInstances) => Overlap::Incoherent,
            Overlap::None if self.has(Extension::OverlappingInstances) => Overlap::Overlaps,
            written => written,
        };
        let entry = InstanceEntry {
            class,
            scheme,
            arguments,
            overlap,
            place: Some((self.program.origin, span)),
        };
        let dependencies = self.class(class)?.dependencies.clone();
        let determines = |at| dependencies.iter().all(|(from, _)| from.contains(&at));
        let heads = self.heads(&entry.arguments, determines);
        for index in self.candidates(class, heads) {
            let other = self.solver.instances.entries[index].clone();
            let problem = if self.match_instance(index, &entry.arguments).is_some()
                && self.generalises(&entry, &other)
            {
                "is declared twice"
            } else if dependencies.iter().any(|(from, to)| self.disagree(&entry, &other, from, to))
            {
                "contradicts another on a functional dependency"
            } else {
                continue;
            };
            let mut diagnostic = Diagnostic::new(
                Code::DuplicateInstance,
                span,
                format!("the instance `{}` {problem}", self.show(entry.scheme.body)),
            );
            match other.place {
                Some((origin, span)) => {
                    let origin = Some(origin).filter(|&origin| origin != self.program.origin);
                    diagnostic.related.push(Related {
                        origin,
                        span,
                        message: "the other instance".to_owned(),
                    });
                }
                None => {
                    diagnostic.help =
                        Some(format!("the library has `instance {}`", self.show(other.scheme.body)))
                }
            }
            self.report(diagnostic);
            return None;
        }
        Some(self.add_instance(entry))
    }

    fn generalises(&mut self, general: &InstanceEntry, specific: &InstanceEntry) -> bool {
        self.store.matches(
            &general.scheme.variables,
            general.scheme.body,
            specific.scheme.body,
            &mut Substitution::default(),
        )
    }

    fn disagree(
        &mut self,
        first: &InstanceEntry,
        second: &InstanceEntry,
        from: &[usize],
        to: &[usize],
    ) -> bool {
        let mut found = Substitution::default();
        let mut overlap = |positions: &[usize]| {
            positions.iter().all(|&at| {
                self.store.overlaps(first.arguments[at], second.arguments[at], &mut found)
            })
        };
        overlap(from) && !overlap(to)
    }

    pub(super) fn check_superclasses(&mut self, index: usize, span: Span) {
        let InstanceEntry { class, scheme, arguments, .. } =
            self.solver.instances.entries[index].clone();
        let superclasses = self.superclasses(class, &arguments);
        self.want_within(&scheme, &superclasses, span, Need::Superclass(class));
    }

    /// Wants constraints on an instance's variables, given its context.
    pub(super) fn want_within(
        &mut self,
        scheme: &Quantifier,
        constraints: &[TypeId],
        span: Span,
        need: Need,
    ) {
        let mark = self.solver.mark();
        self.scoped(|checker| {
            let body = checker.store.functions(constraints, Store::ERROR);
            let opened =
                checker.assume_quantifier(Quantifier { body, ..scheme.clone() }, &[], span, true);
            let (constraints, _) = checker.fields_and_result(opened, constraints.len());
            checker.want_all(&constraints, Place::Other(span), need);
        });
        self.solve(mark);
    }

    fn check_completeness(&mut self, index: usize, methods: &[MethodDefinition], span: Span) {
        let InstanceEntry { class, scheme, .. } = self.solver.instances.entries[index].clone();
        let Some(Shape::Class(found)) = self.type_constructor(class).map(|found| &found.shape)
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
        if let Some(warning) = self.missing_methods(class.name, missing.collect(), span) {
            self.report(warning);
        } else if class.origin.as_str() == "Control.DeepSeq" && uses_default {
            // These classes' defaults are for generic types, which no bundled module can declare.
            let message = format!(
                "this instance of `{}` must define its method: the default needs a `Generic` instance",
                class.name
            );
            self.error(Code::InvalidInstance, span, message);
        }
        // A default method is called through the instance, which must then be the only one that fits.
        if uses_default {
            self.want_within(&scheme, &[scheme.body], span, Need::Use);
        }
    }

    /// The warning, unless one of the sets that would complete an instance is empty.
    fn missing_methods(&self, class: Name, sets: Vec<Vec<Name>>, span: Span) -> Option<Diagnostic> {
        const USUAL: [&str; 7] = ["==", "compare", "<>", "mempty", "<*>", "traverse", "readsPrec"];
        if sets.iter().any(Vec::is_empty) {
            return None;
        }
        let is_top_level =
            |name: &&Name| self.naming.spell(Namespace::Value, self.own_entity(**name)).is_some();
        let missing = sets.iter().rev().min_by_key(|set| {
            let is_usual = set.iter().any(|name| USUAL.contains(&name.as_str()));
            (set.len(), !set.iter().any(|name| is_top_level(&name)), !is_usual)
        })?;
        let names: Vec<_> = missing.iter().map(|name| format!("`{name}`")).collect();
        let message = format!("this instance of `{class}` does not define {}", names.join(", "));
        let mut warning = Diagnostic::new(Code::MissingMethod, span, message);
        warning.help = missing.iter().find(is_top_level).map(|name| {
            format!("`{name}` is defined outside it: indent the equations to put them inside")
        });
        Some(warning)
    }
}
