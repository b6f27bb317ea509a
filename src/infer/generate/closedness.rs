//! MonoLocalBinds: a group without signatures is generalised only if all that it mentions is closed.
//!
//! A variable is closed if a definition binds it, its type mentions no variable from around it, and
//! it has a signature or its own group mentions only what is closed. No type variable is closed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Variables;
use crate::infer::groups::{self, Group};
use crate::source::{Id, Span};
use crate::trs::{Block, Definition, Program, Term, TypeTerm, VariableId};
use crate::types::Store;

pub(in crate::infer) struct Closedness {
    /// In source order.
    mentions: Vec<Mention>,
    closed: FxHashSet<VariableId>,
    /// The position in `components` of the definition at each span.
    component_of: FxHashMap<Span, usize>,
    components: Vec<Component>,
}

#[derive(Clone, Copy)]
struct Mention {
    at: u32,
    /// Where its variable is bound.
    binder: u32,
    /// `None` for a type variable.
    variable: Option<VariableId>,
}

/// Definitions that depend on one another, even if only through signatures. They are judged as one.
enum Component {
    Unjudged(Group),
    Judged { closed: bool },
}

impl Closedness {
    pub fn new(program: &Program) -> Self {
        let values = (0..program.nodes.terms.len()).filter_map(|index| {
            let term = &program.nodes.terms[Id::new(index)];
            let Term::Variable(variable) = term.value else { return None };
            let binder = program[variable].span.start;
            Some(Mention { at: term.span.start, binder, variable: Some(variable) })
        });
        let types = (0..program.nodes.type_terms.len()).filter_map(|index| {
            let term = &program.nodes.type_terms[Id::new(index)];
            let TypeTerm::Variable(variable) = term.value else { return None };
            let binder = program[variable].span.start;
            Some(Mention { at: term.span.start, binder, variable: None })
        });
        let mut mentions: Vec<Mention> = values.chain(types).collect();
        mentions.sort_by_key(|mention| mention.at);
        let (closed, component_of, components) = Default::default();
        Self { mentions, closed, component_of, components }
    }

    fn within(&self, span: Span) -> &[Mention] {
        let before = |offset| self.mentions.partition_point(|mention| mention.at < offset);
        &self.mentions[before(span.start)..before(span.end)]
    }

    /// Finds the components of a block, and puts each group after all that its component mentions.
    pub(super) fn order_by_components(
        &mut self,
        store: &mut Store,
        variables: &Variables,
        block: &Block,
        groups: &mut [Group],
    ) {
        let mut edges = Vec::new();
        for (definition, position) in block.definitions.iter().zip(0..) {
            let used = definition.uses.iter().map(|used| variables[*used].definition);
            edges.extend(used.map(|used| (position, used)));
        }
        let span = |member: u32| block.definitions[member as usize].span;
        for component in groups::ordered(block.definitions.len(), &edges) {
            let position = self.components.len();
            self.component_of.extend(component.members.iter().map(|&it| (span(it), position)));
            self.components.push(Component::Unjudged(component));
        }
        groups.sort_by_key(|group| self.component_of[&span(group.members[0])]);
        for &variable in block.definitions.iter().flat_map(Definition::variables) {
            self.note(store, variables, variable, variables[variable].declared.is_some());
        }
    }

    /// Whether a group that is about to be inferred may be generalised.
    pub(super) fn is_closed(
        &mut self,
        program: &Program,
        store: &mut Store,
        variables: &Variables,
        block: &Block,
        group: &Group,
    ) -> bool {
        let definition = |&member: &u32| &block.definitions[member as usize];
        let position = self.component_of[&definition(&group.members[0]).span];
        let closed = match &self.components[position] {
            Component::Judged { closed } => *closed,
            Component::Unjudged(component) => {
                let members = || component.members.iter().map(definition);
                let own = members().flat_map(Definition::variables).copied();
                let own = own.filter(|&variable| variables[variable].declared.is_none()).collect();
                members().all(|member| {
                    self.mentions_only_closed(program, store, variables, member, &own)
                })
            }
        };
        self.components[position] = Component::Judged { closed };
        for variable in group.members.iter().map(definition).flat_map(Definition::variables) {
            if variables[*variable].declared.is_none() {
                self.closed.remove(variable);
            }
        }

        closed
    }

    fn mentions_only_closed(
        &self,
        program: &Program,
        store: &mut Store,
        variables: &Variables,

        definition: &Definition,
        own: &FxHashSet<VariableId>,
    ) -> bool {
        let declared = definition.variables().first().and_then(|&first| variables[first].declared);
        let signature = declared.map_or(Span::default(), |it| program[it.signature.body].span);
        self.within(definition.span).iter().all(|&Mention { binder, variable, .. }| {
            let binds = |span: Span| span.range().contains(&(binder as usize));
            store.step()
                && match variable {
                    Some(it) => {
                        binds(definition.span) || own.contains(&it) || self.closed.contains(&it)
                    }
                    None => binds(definition.span) || binds(signature),
                }
        })
    }

    /// Call it once a variable has its type. `eligible` says that it has a signature or a closed group.
    pub(super) fn note(
        &mut self,
        store: &mut Store,
        variables: &Variables,
        variable: VariableId,
        eligible: bool,
    ) {
        let scheme = variables[variable].scheme;
        if eligible && store.metas(&[scheme], 0).is_empty() && !store.has_skolem(scheme, 0) {
            self.closed.insert(variable);
        } else {
            self.closed.remove(&variable);
        }
    }
}
