//! Records the rules as they apply, and writes them out once all types are known.

use rustc_hash::FxHashMap;

use crate::calculus::limits::Limit;
use crate::calculus::term::{Children, Head, Term, Terms};
use crate::proof::{Inference, Tree};
use crate::source::{Name, Span};
use crate::types::{Node, Store, TypeId};

pub struct Judgement {
    pub rule: String,
    /// The term is shown as this prefix, followed by the source text at `span`.
    pub prefix: &'static str,
    pub span: Span,
    pub result: TypeId,
}

struct Local {
    outer: Option<usize>,
    name: Name,
    own: TypeId,
}

#[derive(Default)]
pub struct Derivation {
    /// Each judgement with its innermost local variable and its premises. Premises come first in
    /// this list.
    judgements: Vec<(Judgement, Option<usize>, Vec<usize>)>,
    /// The judgements that are not yet a premise of another.
    pub open: Vec<usize>,
    locals: Vec<Local>,
    innermost: Option<usize>,
}

impl Derivation {
    pub fn enter(&mut self, name: Name, own: TypeId) {
        self.locals.push(Local { outer: self.innermost, name, own });
        self.innermost = Some(self.locals.len() - 1);
    }

    pub fn leave(&mut self) {
        self.innermost = self.innermost.and_then(|local| self.locals[local].outer);
    }

    /// Its premises are the open judgements from `first_premise` on.
    pub fn conclude(&mut self, first_premise: usize, judgement: Judgement) {
        let premises = self.open.split_off(first_premise);
        self.open.push(self.judgements.len());
        self.judgements.push((judgement, self.innermost, premises));
    }

    /// `room` is the bytes that may still be written.
    pub fn tree(
        self,
        text: &str,
        free: &[(Name, TypeId)],
        room: &mut usize,
        mut show: impl FnMut(TypeId) -> Result<String, Limit>,
    ) -> Result<Tree, Limit> {
        let (mut tree, mut added) = (Tree::default(), Vec::new());
        for (Judgement { rule, prefix, span, result }, innermost, premises) in self.judgements {
            let scope = std::iter::successors(innermost, |&local| self.locals[local].outer);
            let mut locals: Vec<_> =
                scope.map(|local| (self.locals[local].name, self.locals[local].own)).collect();
            locals.reverse();
            let entry = |&(name, own): &(Name, TypeId)| Ok(format!("{name} : {}", show(own)?));
            let context: Vec<String> =
                free.iter().chain(&locals).map(entry).collect::<Result<_, Limit>>()?;
            let term: Vec<_> = text[span.range()].split_whitespace().collect();
            let conclusion =
                format!("{} ⊢ {prefix}{} : {}", context.join(", "), term.join(" "), show(result)?);
            *room = room
                .checked_sub(conclusion.len().max(span.range().len()))
                .ok_or(Limit::TraceSize)?;
            let premises = premises.into_iter().map(|premise| added[premise]).collect();
            let conclusion = conclusion.trim_start().to_owned();
            added.push(tree.add(Inference { premises, rule, conclusion, span: Some(span) }));
        }
        Ok(tree)
    }
}

/// Writes types as terms, with one letter for each variable throughout.
#[derive(Default)]
pub struct Namer {
    done: FxHashMap<TypeId, Term>,
    variables: usize,
}

impl Namer {
    pub fn show(
        &mut self,
        store: &mut Store,
        terms: &mut Terms,
        id: TypeId,
    ) -> Result<String, Limit> {
        let term = self.term(store, terms, id)?;
        terms.show(term)
    }

    fn term(&mut self, store: &mut Store, terms: &mut Terms, id: TypeId) -> Result<Term, Limit> {
        let id = store.expand(id);
        if let Some(&term) = self.done.get(&id) {
            return Ok(term);
        }
        let (name, arguments) = match store.view(id) {
            Node::Function(from, to) => (Name::new("->"), vec![from, to]),
            _ => match store.head_constructor(id) {
                Some(entity) => (entity.name, store.spine(id).1.to_vec()),
                None => (self.letter(), Vec::new()),
            },
        };
        let argument = |argument| terms.descend(|terms| self.term(store, terms, argument));
        let arguments: Children = arguments.into_iter().map(argument).collect::<Result<_, _>>()?;
        let term = terms.make(Head::Construct(name), &arguments);
        self.done.insert(id, term);
        Ok(term)
    }

    fn letter(&mut self) -> Name {
        let (round, letter) = (self.variables / 26, char::from(b'a' + (self.variables % 26) as u8));
        self.variables += 1;
        Name::new(&if round == 0 { letter.to_string() } else { format!("{letter}{round}") })
    }
}
