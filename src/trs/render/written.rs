//! Types as they were written.

use super::{APPLICATION, ARGUMENT, Renderer};
use crate::source::deeper;
use crate::trs::{InstanceDeclaration, Prefix, TypeTerm, TypeTermId};
use crate::types::Namespace;

impl Renderer<'_> {
    /// What stands between `instance` and `where`.
    pub fn instance_head(&mut self, instance: &InstanceDeclaration) -> String {
        self.printed(|this| {
            this.put_context(&instance.context);
            this.put_type(instance.head, 0);
        })
    }

    pub(super) fn put_type(&mut self, written: TypeTermId, level: u8) {
        let written = &self.program[written].value;
        let needed = match written {
            TypeTerm::Apply(..) | TypeTerm::KindApply(..) => level > APPLICATION,
            TypeTerm::Function(..) | TypeTerm::Forall(..) | TypeTerm::ImplicitParameter(..) => {
                level > 0
            }
            TypeTerm::Tuple(_) | TypeTerm::Kinded(..) => true,
            _ => false,
        };
        deeper(|| self.parenthesised(needed, |this| this.put_bare_type(written)));
    }

    fn put_bare_type(&mut self, written: &TypeTerm) {
        let mut pair = |left, left_level, between, right, right_level| {
            self.put_type(left, left_level);
            self.put(between);
            self.put_type(right, right_level);
        };
        match *written {
            TypeTerm::Apply(left, right) => pair(left, APPLICATION, " ", right, ARGUMENT.level),
            TypeTerm::KindApply(left, right) => {
                pair(left, APPLICATION, " @", right, ARGUMENT.level)
            }
            TypeTerm::Function(from, to) => pair(from, 1, " -> ", to, 0),
            TypeTerm::Kinded(inner, kind) => pair(inner, 0, " :: ", kind, 0),
            TypeTerm::Variable(variable) => self.put_name(self.program[variable].name),
            TypeTerm::Constructor(entity) => self.put_entity(Namespace::Type, entity),
            TypeTerm::List(element) => self.enclosed("[", "]", |this| this.put_type(element, 0)),
            TypeTerm::Promoted(entity) => {
                self.enclosed("'", "", |this| this.put_entity(Namespace::Value, entity))
            }
            TypeTerm::Literal(literal) => self.put(&literal.to_string()),
            TypeTerm::PromotedList(ref parts) => {
                self.enclosed("'[ ", "]", |this| this.put_types(parts))
            }
            TypeTerm::PromotedTuple(ref parts) => {
                self.enclosed("'( ", ")", |this| this.put_types(parts))
            }
            TypeTerm::ImplicitParameter(name, of) => {
                self.enclosed(&format!("?{name} :: "), "", |this| this.put_type(of, 0))
            }
            TypeTerm::Tuple(ref parts) => self.put_types(parts),
            TypeTerm::Forall(ref prefix, body) => {
                let Prefix { is_visible, variables, context } = &**prefix;
                if !variables.is_empty() {
                    self.enclosed("forall ", if *is_visible { " -> " } else { ". " }, |this| {
                        this.put_all(variables, " ", |it, &own| it.put_name(it.program[own].name))
                    });
                }
                self.put_context(context);
                self.put_type(body, 0);
            }
            TypeTerm::Wildcard => self.put("_"),
            TypeTerm::Error => self.put("..."),
        }
    }

    fn put_types(&mut self, parts: &[TypeTermId]) {
        self.put_all(parts, ", ", |this, &part| this.put_type(part, 0));
    }

    fn put_context(&mut self, context: &[TypeTermId]) {
        if !context.is_empty() {
            self.parenthesised(context.len() > 1, |this| this.put_types(context));
            self.put(" => ");
        }
    }
}
