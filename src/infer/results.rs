//! What comes of checking a module: its types, its interface, and warnings about them.

use super::fault::Warning;
use super::solve::Expected;
use super::{Checker, Place, Reason};
use crate::source::Spanned;
use crate::trs::VariableId;
use crate::types::{Interface, Namespace, Store, Type, TypeId, Value, ValueRole};

/// The type of a top-level variable.
#[derive(Clone)]
pub struct Inferred {
    pub variable: VariableId,
    pub scheme: Type,
    pub declared: bool,
}

impl Checker<'_> {
    /// The types of the top-level variables, in source order. Those of the symbols go into the
    /// interface now too, while a limit can still be reported.
    pub fn inferred(&mut self) -> Vec<Inferred> {
        self.export_symbols();
        let program = self.program;
        let mut inferred = Vec::with_capacity(program[program.top].definitions.len());
        for &variable in
            program[program.top].definitions.iter().flat_map(|definition| definition.variables())
        {
            let scheme = self.scheme(variable);
            self.close_metas(scheme, Place::Definition(variable));
            inferred.push(Inferred {
                variable,
                scheme: self.store.export(scheme),
                declared: self.declared(variable).is_some(),
            });
            if !self.log.within_limits(&self.store, program[variable].span) {
                return Vec::new();
            }
        }
        inferred
    }

    /// As in GHC, what nothing in the module decides becomes `Any`.
    fn close_metas(&mut self, scheme: TypeId, place: Place) {
        for meta in self.store.metas(&[scheme], 0) {
            let kind = self.store.bound_binder(meta).kind;
            let any = if self.log.has_errors() { Store::ERROR } else { self.store.any(kind) };
            self.solver().equate(Expected::new(meta, Reason::Open), any, place);
        }
    }

    pub fn query_type(&mut self) -> Option<Type> {
        self.query.map(|scheme| self.store.export(scheme))
    }

    fn export_symbols(&mut self) {
        let symbols = std::mem::take(&mut self.environment.own_symbols);
        self.environment.own.values.reserve(symbols.len());
        for (&name, Spanned { value: role, span }) in symbols.iter() {
            let scheme =
                self.store.export(self.environment.symbols[&self.environment.own_entity(name)]);
            let (fixity, role) = (self.program.fixity(Namespace::Value, name), role.clone());
            self.environment
                .own
                .values
                .insert(name, Value { scheme, fixity, role, span: Some(*span) });
            if !self.log.within_limits(&self.store, *span) {
                break;
            }
        }
        self.environment.own_symbols = symbols;
    }

    pub fn take_interface(&mut self, inferred: Vec<Inferred>) -> Interface {
        let program = self.program;
        self.environment.own.values.reserve(inferred.len());
        for Inferred { variable, scheme, .. } in inferred {
            let name = program[variable].name;
            let fixity = self.program.fixity(Namespace::Value, name);
            let value = Value {
                scheme,
                fixity,
                role: ValueRole::Function,
                span: Some(program[variable].span),
            };
            self.environment.own.values.insert(name, value);
        }
        self.environment.export_instances(&mut self.store);
        self.environment.own.exports = program.exports.clone();
        std::mem::take(&mut self.environment.own)
    }

    /// `Num [a]` is a legal constraint to infer, but nothing can be done with a value that has it.
    pub(super) fn warn_of_unusable_definitions(&mut self) {
        let program = self.program;
        let definitions = program.nodes.blocks.iter().flat_map(|(_, block)| &block.definitions);
        for &variable in definitions.flat_map(|definition| definition.variables()) {
            if self.declared(variable).is_some() {
                continue;
            }
            let scheme = self.scheme(variable);
            let mut context = self.store.quantifier(scheme).context.into_iter();
            if let Some(hopeless) = context.find(|&it| self.solver().no_instance_could_meet(it)) {
                let (graph, roots) = self.store.export_all(&[scheme, hopeless]);
                let (name, scheme, constraint) = (program[variable].name, roots[0], roots[1]);
                let warning = Warning::Unsatisfiable { name, graph, scheme, constraint };
                self.log.fault(program[variable].span, warning);
            }
        }
    }
}
