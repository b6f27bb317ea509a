//! The first pass over a group of type declarations, which finds their kinds.

use rustc_hash::FxHashSet;

use super::Declarer;
use super::header::result_annotation;
use crate::infer::fault::KindFault;
use crate::infer::kinds::{Context, binder_of};
use crate::source::Extension;
use crate::trs::{
    ConstructorDeclaration, TypeDeclaration, TypeDefinition, TypeTerm, TypeVariableId,
};
use crate::types::{Binder, Namespace, Node, Store, TypeId, TypeIds, Visibility};

/// A declaration's head while its kind is inferred. Its variables are metavariables, so that those of
/// declarations that mention one another can turn out to be the same.
struct Provisional<'a> {
    declaration: &'a TypeDeclaration,
    /// The variables that its kind may mention by name, with their meanings.
    named: Vec<(TypeVariableId, TypeId)>,
    parameters: TypeIds,
    result_kind: TypeId,
}

impl<'a> Declarer<'_, 'a> {
    /// Gives each member its kind, and says how many arguments, invisible ones too, its head has.
    pub(super) fn infer_kinds(&mut self, members: &[&'a TypeDeclaration]) -> Vec<usize> {
        let mut arities = vec![None; members.len()];
        for (member, arity) in members.iter().zip(&mut arities) {
            if let Some(signature) = &member.kind_signature {
                let kind = self.kinds().kind_signature(signature);
                self.set_kind(member.name.value, kind);
                *arity = Some(self.arity_by_signature(member));
            }
        }
        self.allow_in_kinds(members.iter().copied().filter(|it| it.kind_signature.is_some()));
        // Those whose heads say all come first, and can then be used at any kind in the rest.
        for is_complete in [true, false] {
            let is_due = |at: &usize| {
                arities[*at].is_none() && self.has_complete_head(members[*at]) == is_complete
            };
            let mut due: Vec<usize> = (0..members.len()).filter(is_due).collect();
            // A class binds variables that its families share.
            due.sort_by_key(|&at| self.class_of(members[at]).is_some());
            if !due.is_empty() {
                let found = self.infer_together(due.iter().map(|&at| members[at]), !is_complete);
                due.into_iter().zip(found).for_each(|(at, arity)| arities[at] = Some(arity));
            }
        }
        arities.into_iter().flatten().collect()
    }

    pub(super) fn class_of(&self, declaration: &TypeDeclaration) -> Option<&'a TypeDeclaration> {
        let TypeDefinition::Family(family) = &declaration.definition else { return None };
        Some(&self.program.type_declarations[family.class?])
    }

    fn allow_in_kinds(&mut self, members: impl Iterator<Item = &'a TypeDeclaration>) {
        members.for_each(|member| {
            _ = self.environment.being_declared.remove(&(Namespace::Type, member.name.value))
        });
    }

    /// Whether its kind follows from its head alone: GHC's complete user-supplied kind.
    fn has_complete_head(&self, declaration: &TypeDeclaration) -> bool {
        let (program, has) = (self.program, |extension| self.environment.has(extension));
        if let Some(class) = self.class_of(declaration) {
            return class.kind_signature.is_some() || self.has_complete_head(class);
        }
        let is_annotated = has(Extension::CUSKs)
            && has(Extension::PolyKinds)
            && declaration.parameters.iter().all(|&parameter| program[parameter].kind.is_some());
        match &declaration.definition {
            TypeDefinition::Family(family) => {
                family.equations.is_none() || is_annotated && family.kind.is_some()
            }
            TypeDefinition::Synonym(body) => {
                is_annotated && matches!(program[*body].value, TypeTerm::Kinded(..))
            }
            TypeDefinition::Data(data)
                if declaration.parameters.is_empty() && data.kind.is_none() =>
            {
                true
            }
            TypeDefinition::Data(data) => {
                is_annotated
                    && (data.kind.is_none()
                        || declaration.implicit.is_empty()
                        || !declaration.parameters.is_empty())
            }
            TypeDefinition::Class(_) => is_annotated,
        }
    }

    fn infer_together(
        &mut self,
        members: impl Iterator<Item = &'a TypeDeclaration>,
        reads_bodies: bool,
    ) -> Vec<usize> {
        let mark = self.kinds().enter();
        let heads: Vec<Provisional> = members.map(|member| self.provisional(member)).collect();
        self.allow_in_kinds(heads.iter().map(|head| head.declaration));
        for head in heads.iter().filter(|_| reads_bodies) {
            head.named
                .iter()
                .for_each(|&(written, meaning)| self.type_variables.bind(written, meaning));
            self.read_body(head);
        }
        self.kinds().leave(mark);
        heads.iter().map(|head| self.generalise_head(head)).collect()
    }

    fn provisional(&mut self, declaration: &'a TypeDeclaration) -> Provisional<'a> {
        let class = self.class_of(declaration);
        if let Some(class) = class.filter(|class| class.kind_signature.is_some()) {
            self.bind_header(class, None);
        }
        let shared: Vec<TypeVariableId> = class
            .into_iter()
            .flat_map(|it| it.implicit.iter().chain(&it.parameters))
            .copied()
            .collect();
        let is_open = matches!(&declaration.definition, TypeDefinition::Family(family) if family.equations.is_none());
        for &written in declaration.implicit.iter().chain(&declaration.parameters) {
            let annotation = self.program[written].kind;
            if is_open
                && annotation.is_none()
                && !shared.contains(&written)
                && declaration.parameters.contains(&written)
            {
                let meaning = self.store.meta();
                self.type_variables.bind(written, meaning);
            } else if !shared.contains(&written) {
                self.kinds().bind_metas(&[written]);
            }
        }
        self.check_shared_kinds(declaration);
        let meaning = |&written: &TypeVariableId| (written, self.type_variables.meaning(written));
        let named = declaration
            .implicit
            .iter()
            .chain(&shared)
            .chain(&declaration.parameters)
            .map(meaning)
            .collect();
        let parameters: TypeIds =
            declaration.parameters.iter().map(|&it| self.type_variables.meaning(it)).collect();
        let result_kind =
            match (result_annotation(self.program, declaration), &declaration.definition) {
                (Some(kind), _) => self.kinds().kind(kind),
                (None, TypeDefinition::Class(_)) => Store::CONSTRAINT,
                (None, TypeDefinition::Data(_)) => Store::TYPE,
                _ if is_open => Store::TYPE,
                _ => self.store.meta(),
            };
        let kinds: TypeIds = parameters
            .iter()
            .map(|&it| self.store.variable_kind(it).unwrap_or(Store::ERROR))
            .collect();
        let kind = self.store.functions(&kinds, result_kind);
        self.set_kind(declaration.name.value, kind);
        Provisional { declaration, named, parameters, result_kind }
    }

    /// An associated family may annotate the variables that it shares with its class.
    pub(super) fn check_shared_kinds(&mut self, declaration: &TypeDeclaration) {
        let TypeDefinition::Family(family) = &declaration.definition else { return };
        for &(written, annotation) in &family.shared_kinds {
            let (meaning, annotated) =
                (self.type_variables.meaning(written), self.kinds().kind(annotation));
            let (actual, span) = (
                self.environment.kind_of(self.store, meaning).unwrap_or(Store::ERROR),
                self.program[annotation].span,
            );
            self.kinds().expect_kind(meaning, actual, annotated, span);
        }
    }

    /// Checks the kinds of all that a declaration writes, only for what that decides.
    fn read_body(&mut self, head: &Provisional) {
        let declaration = head.declaration;
        self.kinds().check_context(&declaration.context, Context::Signature);
        match &declaration.definition {
            TypeDefinition::Synonym(body) => _ = self.right_side(*body, head.result_kind),
            TypeDefinition::Data(data) => {
                data.constructors.iter().for_each(|it| self.read_constructor(it))
            }
            TypeDefinition::Class(class) => {
                for (_, signature) in class.methods.iter().chain(&class.default_signatures) {
                    let (mut kinds, mut body) = (self.kinds(), signature.body);
                    kinds.bind_metas(&signature.implicit);
                    if let TypeTerm::Forall(prefix, inner) = &kinds.program[body].value {
                        kinds.bind_metas(&prefix.variables);
                        kinds.check_context(&prefix.context, Context::Signature);
                        body = *inner;
                    }
                    kinds.check(body, Store::TYPE);
                }
            }
            TypeDefinition::Family(family) => {
                for equation in family.equations.iter().flatten() {
                    self.kinds().bind_metas(&equation.head.variables);
                    if let Some((_, kind)) = self.kinds().family_head(equation.head.left) {
                        self.right_side(equation.right, kind);
                    }
                }
            }
        }
    }

    fn read_constructor(&mut self, constructor: &ConstructorDeclaration) {
        let mut kinds = self.kinds();
        kinds.bind_metas(&constructor.variables);
        kinds.check_context(&constructor.context, Context::Signature);
        for written in
            constructor.fields.iter().map(|field| field.annotation).chain(constructor.result)
        {
            kinds.check(written, Store::TYPE);
        }
    }

    /// Gives a declaration its final kind: first the variables that were inferred, then those that
    /// its annotations name, then its parameters. Says how many of them there are.
    fn generalise_head(&mut self, head: &Provisional) -> usize {
        let (declaration, level) = (head.declaration, self.store.level);
        let parameters: TypeIds = head.parameters.iter().map(|&it| self.store.expand(it)).collect();
        let own = declaration.implicit.iter().chain(&declaration.parameters);
        let mut seen = FxHashSet::default();
        let meaning = |written| {
            head.named.iter().find(|(it, _)| *it == written).map_or(Store::ERROR, |it| it.1)
        };
        for (&written, at) in own.zip(0..) {
            let found = if at < declaration.implicit.len() {
                meaning(written)
            } else {
                parameters[at - declaration.implicit.len()]
            };
            let found = self.store.expand(found);
            if found != Store::ERROR && !(self.store.is_variable(found) && seen.insert(found)) {
                let fault = KindFault::NotAVariable {
                    name: self.program[written].name,
                    meaning: self.store.export(found),
                };
                self.log.fault(self.program[written].span, fault);
                self.set_kind(declaration.name.value, Store::ERROR);
                return parameters.len();
            }
        }
        let mut kind = head.result_kind;
        for (&parameter, &written) in parameters.iter().zip(&declaration.parameters).rev() {
            let own_kind = self.store.variable_kind(parameter).unwrap_or(Store::ERROR);
            kind = if self.store.variables(&[kind]).contains(&parameter) {
                let binder = Binder {
                    visibility: Visibility::Required,
                    ..binder_of(self.program, written, own_kind)
                };
                self.store.close_over(&[(parameter, binder)], &[], kind)
            } else {
                self.store.function(own_kind, kind)
            };
        }
        let mut specified: Vec<(TypeId, Binder)> = Vec::new();
        let mut free = self.store.variables(&[kind]);
        free.retain(|&mut it| {
            !matches!(self.store.node(it), Node::Bound(_)) && self.store.level_of(it) > level
        });
        for &variable in &free {
            let written =
                head.named.iter().find(|(_, meaning)| self.store.expand(*meaning) == variable);
            let own_kind = self.store.bound_binder(variable).kind;
            specified.extend(
                written.map(|&(written, _)| (variable, binder_of(self.program, written, own_kind))),
            );
        }
        self.sort_as_written(&mut specified);
        let named = self.store.close_over(&specified, &[], kind);
        let named = self.store.merge_quantifiers(named);
        let mut inferred = self.kinds().kind_variables(&[named]);
        inferred.extend(
            self.store
                .skolems(&[named], level)
                .into_iter()
                .map(|it| (it, Binder::inferred(self.store.bound_binder(it).kind))),
        );
        // What is still free stands in the kind of something that has to come before it.
        if let Some(&(variable, _)) = inferred
            .iter()
            .find(|(it, _)| parameters.contains(it) || specified.iter().any(|(own, _)| own == it))
        {
            let (name, kind) = (self.store.export(variable), self.store.export(kind));
            self.log.fault(declaration.name.span, KindFault::Telescope { name, kind });
        }
        let whole = self.store.close_over(&inferred, &[], named);
        let whole = if inferred.is_empty() { whole } else { self.store.merge_quantifiers(whole) };
        self.set_kind(declaration.name.value, whole);
        inferred.len() + specified.len() + parameters.len()
    }

    /// From left to right, but each after those in its kind.
    fn sort_as_written(&mut self, variables: &mut [(TypeId, Binder)]) {
        variables.sort_by_key(|(_, binder)| binder.span.map(|span| span.start));
        let order = self
            .kinds()
            .in_dependency_order(&variables.iter().map(|(it, _)| *it).collect::<TypeIds>());
        variables.sort_by_key(|(variable, _)| order.iter().position(|it| it == variable));
    }
}
