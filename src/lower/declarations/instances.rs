//! Instance declarations, written and derived.

use rustc_hash::FxHashMap;

use super::DeclarationLowerer;
use super::families::Home;
use crate::lower::attributes::Attribute;
use crate::lower::fault::{Container, Feature};
use crate::lower::unqualified;
use crate::source::{Span, Spanned};
use crate::syntax::tree::{Declaration, DeclarationId, Overlap, Pragma, Strategy, Type, TypeId};
use crate::trs::{InstanceBody, InstanceDeclaration, Signature, TypeTerm, TypeTermId, TypedPragma};
use crate::types::Entity;

impl<'m> DeclarationLowerer<'m, '_> {
    pub fn instance(
        &mut self,
        span: Span,
        overlap: Overlap,
        head: TypeId,
        declarations: &'m [DeclarationId],
    ) -> InstanceDeclaration {
        let mut instance = self.instance_head(span, overlap, head);
        let mark = self.type_variables.in_scope.mark();
        instance.variables.iter().for_each(|&variable| self.types().bind_type_variable(variable));
        let class =
            self.head_constructor(instance.head).filter(|&entity| self.names.is_class(entity));
        let mut body = self.methods(class, declarations);
        for &id in declarations {
            let Spanned { value: ref declaration, span } = self.tree.declarations[id];
            match declaration {
                Declaration::Equation { .. } => {}
                Declaration::TypeInstance(_) | Declaration::DataInstance(_) => {
                    self.family_instance(
                        id,
                        Home::Class(class),
                        Some(self.lowered.instances.len()),
                    );
                }
                Declaration::Signature { names, signature: written } => {
                    self.names.require(Feature::InstanceSignature, span);
                    for &name in names {
                        let signature = self.types().signature(*written);
                        let defined = body.defined.contains_key(&name.value);
                        if body.attributes.declare(
                            &mut self.names,
                            Attribute::Signature,
                            name,
                            defined,
                        ) {
                            body.signatures.insert(name.value, (*written, signature));
                        }
                    }
                }
                Declaration::Pragma(pragma) => match **pragma {
                    Pragma::SpecialiseInstance(_) => {}
                    Pragma::CostCentre(name) => {
                        let path = Spanned { value: unqualified(name.value), span: name.span };
                        self.method_pragma(&mut body, Attribute::CostCentre, path);
                    }
                    Pragma::Inline(name) => self.method_pragma(&mut body, Attribute::Inline, name),
                    Pragma::Specialise { name, .. } => {
                        self.method_pragma(&mut body, Attribute::Specialise, name);
                    }
                    _ => self.names.misplaced(self.tree, id, Container::Instance),
                },
                _ => self.names.misplaced(self.tree, id, Container::Instance),
            }
        }
        instance.body = InstanceBody::Methods(self.method_definitions(body, mark));
        instance
    }

    pub fn derived_instance(
        &mut self,
        span: Span,
        overlap: Overlap,
        strategy: Option<Strategy>,
        head: TypeId,
    ) -> InstanceDeclaration {
        let mark = self.type_variables.in_scope.mark();
        let strategy = strategy.map(|strategy| self.strategy(strategy));
        let signature = self.types().derived_signature(head);
        self.type_variables.in_scope.restore(mark);
        let body = InstanceBody::Derived { strategy };
        InstanceDeclaration { body, ..self.split_head(span, overlap, head, signature) }
    }

    /// An instance without methods.
    pub fn instance_head(
        &mut self,
        span: Span,
        overlap: Overlap,
        written: TypeId,
    ) -> InstanceDeclaration {
        let signature = self.types().signature(written);
        self.split_head(span, overlap, written, signature)
    }

    fn split_head(
        &mut self,
        span: Span,
        overlap: Overlap,
        written: TypeId,
        signature: Signature,
    ) -> InstanceDeclaration {
        self.types().forbid_inferred(written);
        let Signature { implicit, body: mut head, .. } = signature;
        let (mut variables, mut context) = (implicit.into_vec(), Vec::new());
        // In parentheses, a `forall` or a context is part of the head, and an error.
        if let Type::Forall(..) | Type::Qualified(..) = self.tree.types[written].value
            && let TypeTerm::Forall(prefix, body) = &self.nodes.type_terms[head].value
        {
            variables.extend(&prefix.variables);
            context.extend(&prefix.context);
            head = *body;
        }
        let body = InstanceBody::Methods(Vec::new());
        InstanceDeclaration { span, overlap, variables, context, head, body }
    }

    fn head_constructor(&self, mut id: TypeTermId) -> Option<Entity> {
        loop {
            match self.nodes.type_terms[id].value {
                TypeTerm::Apply(inner, _)
                | TypeTerm::KindApply(inner, _)
                | TypeTerm::Kinded(inner, _) => id = inner,
                TypeTerm::Constructor(entity) => return Some(entity),
                _ => return None,
            }
        }
    }

    /// The `SPECIALISE` pragmas among the `declarations` of the instance at position `instance`.
    pub fn specialisations(
        &mut self,
        instance: usize,
        lowered: &InstanceDeclaration,
        declarations: &'m [DeclarationId],
    ) {
        let InstanceBody::Methods(definitions) = &lowered.body else { return };
        let methods = std::cell::LazyCell::new(|| -> FxHashMap<_, _> {
            definitions.iter().filter_map(|it| it.method).map(|it| (it.name, it)).collect()
        });
        for &id in declarations {
            let Spanned { value: Declaration::Pragma(ref pragma), span } =
                self.tree.declarations[id]
            else {
                continue;
            };
            match **pragma {
                Pragma::SpecialiseInstance(head) => {
                    let special = self.instance_head(span, Overlap::None, head);
                    self.add_pragma(span, TypedPragma::SpecialInstance { instance, special });
                }
                Pragma::Specialise { name, ref types } => {
                    let Some(&method) = methods.get(&name.value.name) else { continue };
                    for &written in types {
                        let special = self.types().signature(written);
                        let pragma = TypedPragma::SpecialMethod { instance, method, special };
                        self.add_pragma(span, pragma);
                    }
                }
                _ => {}
            }
        }
    }

    fn add_pragma(&mut self, span: Span, value: TypedPragma) {
        self.lowered.pragmas.push(Spanned { value, span });
    }
}
