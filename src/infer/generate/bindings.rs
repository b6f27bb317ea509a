//! Blocks of definitions, group by group.

use smallvec::SmallVec;

use super::Generator;
use super::partial::PartialSignature;
use crate::infer::fault::TermFault;
use crate::infer::groups::{self, Group};
use crate::infer::solve::{Expected, Member};
use crate::infer::{Event, Place, Reason};
use crate::source::{Extension, deeper};
use crate::trs::{
    Binding, Block, DeclaredType, Definition, PatternId, Rule, Signature, VariableId,
};
use crate::types::{Store, TypeId};

impl<'a> Generator<'_, 'a> {
    pub(super) fn check_block(&mut self, block: &'a Block) {
        if !block.implicit_parameters.is_empty() {
            return self.bind_implicit_parameters(block);
        }
        for group in self.open_block(block) {
            deeper(|| self.check_group(block, &group));
        }
        for &term in &block.specialisations {
            self.check_specialisation(term);
        }
    }

    /// Each has one type, and is given until the scope around the block is left.
    fn bind_implicit_parameters(&mut self, block: &Block) {
        let mut givens = Vec::new();
        for &(name, value) in &block.implicit_parameters {
            let own = self.store.meta();
            self.check(value, Expected::new(own, Reason::Open));
            givens.push(self.store.implicit_parameter(name.value, own));
        }
        let span = block.implicit_parameters[0].0.span;
        self.solver().give(&givens, span, false);
    }

    /// Brings the signatures into scope, and orders the definitions. A signature cuts dependencies.
    pub fn open_block(&mut self, block: &'a Block) -> Vec<Group> {
        for declared in &block.signatures {
            self.declare(declared);
        }
        for (definition, position) in block.definitions.iter().zip(0..) {
            for &variable in definition.variables() {
                self.variables.get_mut(variable).definition = position;
            }
        }
        let mut edges = Vec::new();
        for (definition, position) in block.definitions.iter().zip(0..) {
            let used = definition.uses.iter().map(|used| self.variables[*used]);
            edges.extend(
                used.filter(|used| used.declared.is_none()).map(|used| (position, used.definition)),
            );
        }
        let mut groups = groups::ordered(block.definitions.len(), &edges);
        if let Some(closedness) = &mut self.closedness {
            closedness.order_by_components(self.store, self.variables, block, &mut groups);
        }
        groups
    }

    pub fn declare(&mut self, declared: &'a DeclaredType) {
        if declared.signature.wildcards.is_some() {
            self.variables.get_mut(declared.variable).partial = Some(declared);
            return;
        }
        // A relaxed signature still binds its type variables.
        let scheme = self.kinds().signature(&declared.signature);
        let kept = !self.changes.is_relaxed(Place::Definition(declared.variable));
        self.variables.get_mut(declared.variable).declared = kept.then_some(declared);
        self.assume(declared.variable, scheme);
    }

    pub fn check_group(&mut self, block: &'a Block, group: &Group) {
        let first = &block.definitions[group.members[0] as usize];
        match &first.binding {
            Binding::Broken(_) if group.members.len() == 1 => {}
            Binding::Function { variable, rules }
                if self.variables[*variable].declared.is_some() =>
            {
                let (scheme, signature) = (
                    self.variables[*variable].scheme,
                    self.variables[*variable].declared.map(|declared| &declared.signature),
                );
                self.log.record(|| Event::Enter(Place::Definition(*variable)));
                if let Some(signature) = signature {
                    self.check_against_signature(rules, scheme, signature);
                }
                self.log.record(|| Event::Leave(scheme));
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
        self.scoped(|generator| {
            let ty =
                generator.skolemise(scheme, generator.program.scoped_variables(signature), span);
            generator.check_equations(rules, Expected::new(ty, Reason::Signature(span)));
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
        let (mark, failures) = (self.constraints.mark(), self.log.failures.len());
        let closed = self.closedness.as_mut().is_none_or(|closedness| {
            closedness.is_closed(self.program, self.store, self.variables, block, group)
        });
        let has_partial = definitions()
            .flat_map(Definition::variables)
            .any(|&it| self.variables[it].partial.is_some());
        // MonoLocalBinds leaves the top level alone, and so does a partial signature.
        let generalises =
            closed || has_partial || std::ptr::eq(block, &self.program[self.program.top]);
        let mut partials = Vec::new();
        self.store.level += 1;
        let mut members: SmallVec<[Member; 2]> = SmallVec::new();
        for &variable in definitions().flat_map(Definition::variables) {
            let monotype = match self.variables[variable].partial {
                Some(declared) => {
                    let signature = PartialSignature::open(self, &declared.signature);
                    self.assume(variable, signature.body());
                    partials.push((members.len(), signature));
                    self.variables[variable].scheme
                }
                None => self.assume_monotype(variable),
            };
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
                || definition.variables().iter().any(|own| definition.uses.contains(own));
            self.infer_definition(definition, recursive, own);
        }
        let restricted = !generalises
            || self.environment.has(Extension::MonomorphismRestriction)
                && definitions().any(is_restricted)
                && !partials.iter().any(|(_, it)| it.has_context());
        let monotypes: SmallVec<[TypeId; 2]> = members.iter().map(|member| member.scheme).collect();
        if !generalises {
            self.store.level -= 1;
            monotypes.iter().for_each(|&monotype| self.store.keep_monomorphic(monotype));
            self.store.level += 1;
        }
        self.solver().generalise(mark, &mut members, restricted);
        for (position, signature) in partials {
            members[position].scheme = signature.check_inferred(self, members[position].scheme);
        }
        let failed = self.log.failures[failures..].iter().any(|failure| failure.is_conflict());
        for (member, monotype) in members.iter().zip(monotypes) {
            let Some(variable) = member.variable else { continue };
            self.log.record(|| Event::Generalised { variable, monotype, scheme: member.scheme });
            match self.variables[variable].declared {
                None => {
                    self.variables.get_mut(variable).scheme =
                        if failed { Store::ERROR } else { member.scheme };
                    if let Some(closedness) = &mut self.closedness {
                        closedness.note(self.store, self.variables, variable, closed);
                    }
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
        if self.variables[variable].declared.is_none() {
            let monotype = self.store.meta();
            self.assume(variable, monotype);
            return monotype;
        }
        let mut monotype = self.variables[variable].scheme;
        while let Some(quantifier) = self.store.as_forall(monotype) {
            monotype = self.store.instantiate(quantifier).body;
        }
        monotype
    }

    fn infer_definition(&mut self, definition: &Definition, recursive: bool, own: &mut [Member]) {
        match &definition.binding {
            Binding::Function { variable, rules } => {
                self.log.record(|| Event::Enter(Place::Definition(*variable)));
                // What does not mention itself may turn out to have a higher rank.
                let partial = self.variables[*variable]
                    .partial
                    .map(|it| self.program[it.signature.body].span);
                if partial.is_none()
                    && !recursive
                    && (self.textbook.is_none() || self.may_have_higher_rank(rules))
                {
                    own[0].scheme = self.store.poly_meta();
                }
                let reason = partial.map_or(Reason::Definition(*variable), Reason::Signature);
                self.check_equations(rules, Expected::new(own[0].scheme, reason));
                self.store.restrict_to_monotype(own[0].scheme);
                self.log.record(|| Event::Leave(own[0].scheme));
            }
            Binding::Pattern { pattern, variables, right } => {
                // A variable that the group does not mention may take a field's type of any rank.
                for (member, &variable) in own.iter_mut().zip(variables).filter(|_| !recursive) {
                    let known = self.variables[variable];
                    if known.declared.is_none() && known.partial.is_none() {
                        member.scheme = self.store.poly_meta();
                    }
                }
                self.infer_pattern_binding(*pattern, variables, right, own);
                own.iter().for_each(|member| self.store.restrict_to_monotype(member.scheme));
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
            variables.iter().map(|&variable| self.variables[variable].scheme).collect();
        let matched = self.store.meta();
        self.scoped(|generator| {
            generator.check_pattern(pattern, Expected::new(matched, Reason::Matched));
            for ((&variable, member), outside) in variables.iter().zip(own).zip(outside) {
                let place = Place::Definition(variable);
                let inside =
                    std::mem::replace(&mut generator.variables.get_mut(variable).scheme, outside);
                let inside = generator.solver().instantiate(inside, place);
                let signature = generator.variables[variable]
                    .declared
                    .map(|declared| generator.program[declared.signature.body].span);
                generator.equate(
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
            (self.variables[declared.variable].scheme, self.program[declared.signature.body].span);
        if restricted && !self.store.quantifier(scheme).context.is_empty() {
            let name = self.program[declared.variable].name;
            return self.log.fault(span, TermFault::RestrictedSignature(name));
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
