//! Principal simple types, by the Haskell checker's unifier.
//!
//! The rules work on the written term, so that errors and derivations can point into it. Each
//! declaration gives a rule for every constructor or destructor, and one for its match.

mod derivation;
mod rules;

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::{self, Limit};
use super::syntax::tree::{Declaration, Expression, Form, Tree};
use super::term::{Head, Style, Term, Terms};
use super::{Error, Workbench};
use crate::proof::{Block, Document};
use crate::source::{Name, Span, deeper};
use crate::types::{Clash, Entity, Exhausted, Store, TypeId};
use derivation::{Derivation, Namer};

pub struct Typing {
    pub result: String,
    /// The types that the free variables must have.
    pub assumptions: Vec<(String, String)>,
}

pub struct Checker<'a> {
    text: &'a str,
    tree: &'a Tree,
    terms: &'a mut Terms,
    groups: &'a [Vec<(Name, Expression)>],
    listed: &'a FxHashSet<Name>,
    store: Store,
    /// The types of each name's binders, the innermost last.
    locals: FxHashMap<Name, Vec<TypeId>>,
    definitions: FxHashMap<Name, TypeId>,
    free: FxHashMap<Name, TypeId>,
    /// The keys of `free`, in the order in which they were met.
    free_names: Vec<Name>,
    derivation: Option<Derivation>,
}

/// A declared type over new variables.
struct Instance {
    whole: TypeId,
    parameters: FxHashMap<Name, TypeId>,
}

impl<'a> Checker<'a> {
    pub fn new(workbench: &'a mut Workbench, derive: bool) -> Self {
        let Workbench { input, tree, terms, groups, variables, .. } = workbench;
        let (locals, definitions, free, free_names) = Default::default();
        let (store, derivation) = (Store::new(tree.len()), derive.then(Derivation::default));
        let (text, listed) = (&input.text, &variables.listed);
        Self {
            text,
            tree,
            terms,
            groups,
            listed,
            store,
            locals,
            definitions,
            free,
            free_names,
            derivation,
        }
    }

    /// Types `expression`, whose stored form is `term`, after the definitions that it needs.
    pub fn check(
        mut self,
        expression: Expression,
        term: Term,
        document: Option<&mut Document>,
    ) -> Result<Typing, Error> {
        let needed = self.needed(term);
        let mut derivations = Vec::new();
        for group in self.groups.iter().filter(|group| needed.contains(&group[0].0)) {
            self.define(group, &mut derivations)?;
        }
        let result = self.infer(expression)?;
        derivations.extend(self.take_derivation().map(|own| ("The term".to_owned(), own)));

        let mut namer = Namer::default();
        let mut show = |id| namer.show(&mut self.store, self.terms, id);
        let result = show(result)?;
        let assumption = |name: &Name| Ok::<_, Limit>((name.to_string(), show(self.free[name])?));
        let assumptions = self.free_names.iter().map(assumption).collect::<Result<_, _>>()?;
        self.within_limits()?;
        if let Some(document) = document {
            self.terms.set_style(Style::Trace);
            let mut room = limits::TRACE_SIZE;
            let free: Vec<_> =
                self.free_names.iter().map(|name| (*name, self.free[name])).collect();
            for (heading, derivation) in derivations {
                document.heading(heading);
                let tree = derivation.tree(self.text, &free, &mut room, |id| {
                    namer.show(&mut self.store, self.terms, id)
                })?;
                document.blocks.push(Block::Tree(tree));
            }
        }
        Ok(Typing { result, assumptions })
    }

    fn take_derivation(&mut self) -> Option<Derivation> {
        self.derivation.as_mut().map(std::mem::take)
    }

    /// The definitions that `term` uses, directly or not.
    fn needed(&self, term: Term) -> FxHashSet<Name> {
        let (mut needed, mut seen, mut pending) =
            (FxHashSet::default(), FxHashSet::default(), vec![term]);
        while let Some(term) = pending.pop() {
            if let Head::Defined(name) = self.terms[term].head
                && needed.insert(name)
            {
                pending.push(self.terms.definitions[&name].body);
            }
            pending.extend(self.terms[term].children.iter().filter(|&&child| seen.insert(child)));
        }
        needed
    }

    /// Definitions have one type within their group, and any instance of it afterwards.
    fn define(
        &mut self,
        group: &[(Name, Expression)],
        derivations: &mut Vec<(String, Derivation)>,
    ) -> Result<(), Error> {
        self.store.level += 1;
        let types: Vec<TypeId> = group.iter().map(|_| self.store.meta()).collect();
        self.definitions.extend(group.iter().map(|member| member.0).zip(types.iter().copied()));
        for (&(name, body), &own) in group.iter().zip(&types) {
            self.expect(body, own)?;
            derivations.extend(
                self.take_derivation().map(|own| (format!("The definition of `{name}`"), own)),
            );
        }
        self.store.level -= 1;
        let variables = self.store.metas(&types, self.store.level);
        variables.iter().for_each(|&variable| self.store.quantify(variable));
        for (&(name, _), &own) in group.iter().zip(&types) {
            self.store.refresh_levels(own);
            let scheme = self.store.forall(variables.clone(), Default::default(), own);
            self.definitions.insert(name, scheme);
        }
        Ok(self.within_limits()?)
    }

    fn within_limits(&self) -> Result<(), Limit> {
        match self.store.exhausted() {
            None => Ok(()),
            Some(Exhausted::TypeSize) => Err(Limit::TypeSize),
            Some(Exhausted::Steps | Exhausted::Reductions) => Err(Limit::TypingSteps),
        }
    }

    fn expect(&mut self, expression: Expression, wanted: TypeId) -> Result<(), Error> {
        let found = self.infer(expression)?;
        self.agree(self.tree[expression].span, found, wanted)
    }

    fn agree(&mut self, span: Span, found: TypeId, wanted: TypeId) -> Result<(), Error> {
        let outcome = self.store.unify(found, wanted);
        self.within_limits()?;
        let Err(clash) = outcome else { return Ok(()) };
        let mut namer = Namer::default();
        let found = namer.show(&mut self.store, self.terms, found)?;
        let wanted = namer.show(&mut self.store, self.terms, wanted)?;
        let endless = matches!(clash, Clash::Infinite { .. });
        let note = if endless { ", and a type can't contain itself" } else { "" };
        let message = format!("this has type `{found}`, but `{wanted}` is needed here{note}");
        Err(Error::IllTyped { span, message })
    }

    fn named_type(&mut self, name: Name, arguments: &[TypeId]) -> TypeId {
        match (name.as_str(), arguments) {
            ("->" | "Function", &[from, to]) => self.store.function(from, to),
            _ => {
                let head = self.store.constructor(Entity { origin: Name::new("calculus"), name });
                self.store.apply_all(head, arguments)
            }
        }
    }

    fn instance(&mut self, declaration: &Declaration) -> Instance {
        let names = declaration.head.binders.iter().map(|word| word.value);
        let arguments: Vec<TypeId> = names.clone().map(|_| self.store.meta()).collect();
        let whole = self.named_type(declaration.head.name.value, &arguments);
        Instance { whole, parameters: names.zip(arguments).collect() }
    }

    /// A type that a declaration mentions. The signature has checked its form.
    fn declared_type(&mut self, expression: Expression, instance: &Instance) -> TypeId {
        match &self.tree[expression].value {
            Form::Name(name) => instance
                .parameters
                .get(name)
                .copied()
                .unwrap_or_else(|| self.named_type(*name, &[])),
            Form::Apply(name, arguments) => {
                let argument = |&argument| deeper(|| self.declared_type(argument, instance));
                let arguments: Vec<TypeId> = arguments.iter().map(argument).collect();
                self.named_type(*name, &arguments)
            }
            _ => Store::ERROR,
        }
    }
}
