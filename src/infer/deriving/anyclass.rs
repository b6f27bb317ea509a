//! DeriveAnyClass: an instance with no equations, which takes its class's defaults.

use super::{Deriver, Goal, Needs};
use crate::infer::fault::Warning;
use crate::types::{Class, Entity, Shape};

impl Deriver<'_, '_> {
    pub(super) fn class(&self, class: Entity) -> Option<&Class> {
        match &self.environment.type_constructor(class)?.shape {
            Shape::Class(class) => Some(class),
            _ => None,
        }
    }

    pub(super) fn anyclass_needs(&mut self, goal: &Goal) -> Needs {
        let (mut needs, span) = (Needs::default(), goal.request.span);
        let Some(Class { methods, minimal: sets, .. }) = self.class(goal.class).cloned() else {
            return needs;
        };
        if !sets.is_empty() && !sets.iter().any(Vec::is_empty) {
            self.log.fault(span, Warning::MissingMethods { class: goal.class.name, sets });
        }
        let Self { store, environment, log, .. } = self;
        let scheme = environment.instances.entries[goal.request.instance].scheme.clone();
        for equation in environment.default_equations(store, &scheme, &[]) {
            environment.register_equation(store, log, equation, span);
        }
        for method in methods.into_iter().map(|name| Entity { name, ..goal.class }) {
            if let Some(default) = environment.default_signature(store, method) {
                let schemes = [environment.symbol(store, method), default];
                needs
                    .subsumptions
                    .push(schemes.map(|it| environment.method_at(store, it, goal.head)));
            }
        }
        needs
    }
}
