//! `==` and `compare` as `deriving` gives them.

use crate::rewriting::machine::{Call, Machine};
use crate::rewriting::prelude;
use crate::rewriting::stop::Reason;
use crate::trs::flat::{Bindings, Node, NodeId, TagId, Tags, constructor_of, siblings_of};
use crate::types::{Entity, known};

impl Machine<'_> {
    /// Compares the constructors, and leaves the fields to later steps.
    pub(super) fn on_structures(
        &mut self,
        is_equality: bool,
        carrier: TagId,
        left: &Call,
        right: &Call,
    ) -> Result<NodeId, Reason> {
        let (Node::Symbol(one), Node::Symbol(other)) = (left.head, right.head) else {
            return Err(Reason::Literal);
        };
        let [one, other] = [one, other].map(|it| self.system.symbols[it.symbol].entity);
        if one != other || left.arguments.is_empty() {
            let rank = |it: Entity| siblings_of(self.world, it).iter().position(|&n| n == it.name);
            let ordering = rank(one).cmp(&rank(other));
            return Ok(if is_equality {
                self.truth(one == other)
            } else {
                self.ordering(ordering)
            });
        }
        let ordering = prelude::entity("EQ").and_then(|it| constructor_of(self.world, it));
        let (compare, join, result) = match ordering.filter(|_| !is_equality) {
            Some(constructor) => ("compare", "<>", constructor.owner),
            None => ("==", "&&", known::BOOL),
        };
        let result = self.system.tags.named(result, &[]);
        let fields = self.field_tags(one, carrier, left.arguments.len());
        let mut comparisons = Vec::new();
        for (position, field) in fields.into_iter().enumerate() {
            let tag = self.system.tags.function(&[field, field], result);
            let both = [left.arguments[position], right.arguments[position]];
            comparisons.push(self.standard(compare, tag, &both));
        }
        let tag = self.system.tags.function(&[result, result], result);
        let join = |rest, first| self.standard(join, tag, &[first, rest]);
        comparisons.into_iter().rev().reduce(join).ok_or(Reason::Literal)
    }

    /// The types of a constructor's fields where it builds `carrier`.
    fn field_tags(&mut self, constructor: Entity, carrier: TagId, arity: usize) -> Vec<TagId> {
        let tags = &mut self.system.tags;
        let scheme = self.world.value(constructor).map(|value| &value.scheme);
        let mut rest = scheme.map_or(Tags::UNKNOWN, |it| tags.import(it)[it.root.index()]);
        let mut fields = Vec::new();
        for _ in 0..arity {
            let (field, result) = tags.split(rest);
            fields.push(field);
            rest = result;
        }
        let mut bindings = Bindings::default();
        tags.bind(rest, carrier, &mut bindings);
        fields.into_iter().map(|field| tags.substitute(field, &mut bindings)).collect()
    }
}
