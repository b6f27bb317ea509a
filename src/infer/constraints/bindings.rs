//! Blocks of definitions, group by group.

use smallvec::SmallVec;

use super::Expected;
use super::generalise::Member;
use crate::infer::groups::{self, Group};
use crate::infer::{Checker, Event, Place, Reason};
use crate::source::{Code, Extension, deeper};
use crate::trs::{
    Binding, Block, DeclaredType, Definition, PatternId, Rule, Signature, VariableId,
};
use crate::types::{Store, TypeId};

impl<'a> Checker<'a> {
    #[inline(never)]
    pub(super) fn check_block(&mut self, block: &'a Block) {
        for group in self.open_block(block) {
            deeper(|| self.check_group(block, &group));
        }
        for &term in &block.specialisations {
            self.check_specialisation(term);
        }
    }

    /// Brings the signatures into scope, and orders the definitions. A signature cuts dependencies.
    pub(in crate::infer) fn open_block(&mut self, block: &'a Block) -> Vec<Group> {
        for declared in &block.signatures {
            self.declare(declared);
        }
        for (definition, position) in block.definitions.iter().zip(0..) {
            for &variable in definition.variables() {
                self.variable_mut(variable).definition = position;
            }
        }
        let mut edges = Vec::new();
        for (definition, position) in block.definitions.iter().zip(0..) {
            let used = definition.uses.iter().map(|used| self.variables[used.index()]);
            edges.extend(
                used.filter(|used| used.declared.is_none()).map(|used| (position, used.definition)),
            );
        }
        let mut groups = groups::ordered(block.definitions.len(), &edges);
        self.order_by_components(block, &mut groups);
        groups
    }

    pub(in crate::infer) fn declare(&mut self, declared: &'a DeclaredType) {
        // A relaxed signature still binds its type variables.
        let scheme = self.signature(&declared.signature);
        let kept = !self.is_relaxed(Place::Definition(declared.variable));
        self.variable_mut(declared.variable).declared = kept.then_some(declared);
        self.assume(declared.variable, scheme);
    }

    pub(in crate::infer) fn check_group(&mut self, block: &'a Block, group: &Group) {
        let first = &block.definitions[group.members[0] as usize];
        match &first.binding {
            Binding::Broken(_) if group.members.len() == 1 => {}
            Binding::Function { variable, rules } if self.declared(*variable).is_some() => {
                let (scheme, signature) = (
                    self.scheme(*variable),
                    self.declared(*variable).map(|declared| &declared.signature),
                );
                self.record(|| Event::Enter(Place::Definition(*variable)));
                if let Some(signature) = signature {
                    self.check_against_signature(rules, scheme, signature);
                }
                self.record(|| Event::Leave(scheme));
            }
            _ => self.infer_group(block, group),
        }
    }

    pub(super) fn check_against_signature(
        &mut self,
        rules: &[Rule],
        scheme: TypeId,
        signature: &Signature,
    ) {
        let span = self.program[signature.body].span;
        self.scoped(|checker| {
            let to_be = checker.skolemise(scheme, checker.scoped_variables(signature), span);
            checker.check_equations(rules, Expected::new(to_be, Reason::Signature(span)));
        });
    }

    pub(super) fn check_equations(&mut self, rules: &[Rule], function: Expected) {
        if let Some(first) = rules.first() {
            let left = first
                .patterns
                .iter()
                .fold(first.head, |left, &pattern| left.to(self.program[pattern].span));
            self.check_rules(rules, first.patterns.len(), function, Place::Other(left));
        }
    }

    fn infer_group(&mut self, block: &'a Block, group: &Group) {
        let definitions =
            || group.members.iter().map(|&member| &block.definitions[member as usize]);
        let (mark, failures) = (self.solver.mark(), self.failures.len());
        let closed = self.is_closed(block, group);
        self.store.level += 1;
        let mut members: SmallVec<[Member; 2]> = SmallVec::new();
        for &variable in definitions().flat_map(Definition::variables) {
            let monotype = self.assume_monotype(variable);
            members.push(Member {
                variable: Some(variable),
                scheme: monotype,
                span: self.program[variable].span,
            });
        }
        let mut rest = &mut members[..];
        for definition in definitions() {
            let own;
            (own, rest) = rest.split_at_mut(definition.variables().len());
            // A signature that is only relaxed leaves a use in the definition that its group knows nothing of.
            let recursive = group.recursive
                || self.replay.is_some()
                    && definition.variables().iter().any(|own| definition.uses.contains(own));
            self.infer_definition(definition, recursive, own);
        }
        let restricted = !closed
            || self.has(Extension::MonomorphismRestriction) && definitions().any(is_restricted);
        let monotypes: SmallVec<[TypeId; 2]> = members.iter().map(|member| member.scheme).collect();
        if !closed {
            self.store.level -= 1;
            monotypes.iter().for_each(|&monotype| self.store.keep_monomorphic(monotype));
            self.store.level += 1;
        }
        self.generalise(mark, &mut members, restricted);
        let failed = self.failures[failures..].iter().any(|failure| failure.is_conflict());
        for (member, monotype) in members.iter().zip(monotypes) {
            let Some(variable) = member.variable else { continue };
            self.record(|| Event::Generalised { variable, monotype, scheme: member.scheme });
            match self.declared(variable) {
                None => {
                    self.variable_mut(variable).scheme =
                        if failed { Store::ERROR } else { member.scheme };
                    self.note_closedness(variable, closed);
                }
                Some(declared) if !failed => {
                    self.check_pattern_signature(declared, member.scheme, restricted)
                }
                Some(_) => {}
            }
        }
    }

    /// Within its group a variable has one type, unless it has a signature.
    fn assume_monotype(&mut self, variable: VariableId) -> TypeId {
        if self.declared(variable).is_none() {
            let monotype = self.store.unknown();
            self.assume(variable, monotype);
            return monotype;
        }
        let mut monotype = self.scheme(variable);
        while let Some(quantifier) = self.store.as_forall(monotype) {
            monotype = self.store.instantiate(quantifier).body;
        }
        monotype
    }

    fn infer_definition(&mut self, definition: &Definition, recursive: bool, own: &mut [Member]) {
        match &definition.binding {
            Binding::Function { variable, rules } => {
                self.record(|| Event::Enter(Place::Definition(*variable)));
                // What does not mention itself may turn out to have a higher rank.
                if !recursive && (!self.is_stepwise() || self.may_have_higher_rank(rules)) {
                    own[0].scheme = self.store.blank();
                }
                self.check_equations(
                    rules,
                    Expected::new(own[0].scheme, Reason::Definition(*variable)),
                );
                self.store.close_blank(own[0].scheme);
                self.record(|| Event::Leave(own[0].scheme));
            }
            Binding::Pattern { pattern, variables, right } => {
                self.infer_pattern_binding(*pattern, variables, right, own)
            }
            Binding::Broken(_) => self.store.poison(&[own[0].scheme]),
        }
    }

    fn infer_pattern_binding(
        &mut self,
        pattern: PatternId,
        variables: &[VariableId],
        right: &Rule,
        own: &[Member],
    ) {
        let outside: Vec<TypeId> =
            variables.iter().map(|&variable| self.scheme(variable)).collect();
        let matched = self.store.unknown();
        self.scoped(|checker| {
            checker.check_pattern(pattern, Expected::new(matched, Reason::Matched));
            for ((&variable, member), outside) in variables.iter().zip(own).zip(outside) {
                let place = Place::Definition(variable);
                let inside = std::mem::replace(&mut checker.variable_mut(variable).scheme, outside);
                let inside = checker.instantiate(inside, place);
                let signature = checker
                    .declared(variable)
                    .map(|declared| checker.program[declared.signature.body].span);
                checker.equate(
                    Expected::new(
                        member.scheme,
                        signature.map_or(Reason::Definition(variable), Reason::Signature),
                    ),
                    inside,
                    place,
                );
            }
        });
        self.check_alternative(right, &[], Expected::new(matched, Reason::Matched));
    }

    /// A pattern's variable is inferred first, and then held to its signature.
    fn check_pattern_signature(
        &mut self,
        declared: &DeclaredType,
        inferred: TypeId,
        restricted: bool,
    ) {
        let (scheme, span) =
            (self.scheme(declared.variable), self.program[declared.signature.body].span);
        if restricted && !self.store.quantifier(scheme).context.is_empty() {
            let name = self.program[declared.variable].name;
            let message = format!(
                "`{name}` is bound by a pattern, so it has one type and its signature cannot have constraints\nThis is the monomorphism restriction"
            );
            return self.error(Code::SignatureTooGeneral, span, message);
        }
        self.subsume(
            Expected::new(scheme, Reason::Signature(span)),
            inferred,
            Place::Definition(declared.variable),
        );
    }
}

/// Whether the monomorphism restriction applies to the definition's group.
fn is_restricted(definition: &Definition) -> bool {
    match &definition.binding {
        Binding::Function { rules, .. } => {
            rules.first().is_some_and(|rule| rule.patterns.is_empty())
        }
        Binding::Pattern { .. } => true,
        Binding::Broken(_) => false,
    }
}
