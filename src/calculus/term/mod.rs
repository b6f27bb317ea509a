//! The terms of the calculus, each stored once.
//!
//! Variables are de Bruijn indices, so substitution can't capture. Binders keep their written names
//! only as hints for printing.

mod print;
mod reduce;
mod replace;

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::limits::{self, Limit};
use super::signature::Signature;
use crate::source::{Arena, Id, Name, Span, deeper};
pub use print::{Abbreviations, Style};
pub use reduce::HeadForm;

pub type Term = Id<Node>;
pub type Children = SmallVec<[Term; 4]>;
pub type Unknown = Id<Variable>;
/// Values for unification variables. Each value's loose indices are its variable's brackets.
pub type Solutions = FxHashMap<Unknown, Term>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A bound or context variable; 0 is the innermost.
    Local(u32),
    /// A unification variable. Its children are the terms in its brackets.
    Unknown(Unknown),
    /// A unification variable that may not be solved.
    Fixed(Unknown),
    Defined(Name),
    /// Its children are its arguments. A constant has none.
    Construct(Name),
    /// Its children are its subject and then its arguments.
    Destruct(Name),
    /// Its children are its subject and then its clauses.
    Match,
    /// Its children are its clauses.
    Comatch,
    /// Its one child is its body. `hints` are the binders' names, separated by spaces.
    Clause {
        label: Name,
        binders: u32,
        hints: Name,
    },
}

pub struct Node {
    pub head: Head,
    pub children: Children,
    /// The same for all terms that differ only in the names of binders and the order of clauses.
    pub canonical: Term,
    /// What is left after removing the destructors and matches around it.
    pub root: Term,
    /// Whether a match is among those.
    pub matched: bool,
    /// How many variables must be in scope for it.
    pub loose: u32,
    /// Its nodes when written out, up to the largest `u32`.
    pub size: u32,
    pub has_unknown: bool,
    /// Whether it has only constructors and unification variables without brackets.
    pub first_order: bool,
}

pub struct Variable {
    /// One that the solver made up is named when it is first printed.
    pub name: Option<Name>,
    pub written: bool,
    /// For a made-up one, the written variable whose value it is in.
    pub origin: Option<Unknown>,
    pub arity: usize,
    /// Names for its brackets, separated by blanks.
    pub hints: Name,
}

pub struct Definition {
    pub body: Term,
    pub recursive: bool,
}

/// The local variables of an equation: groups of names, the innermost first.
pub type Context = Option<Id<Scope>>;

pub struct Scope {
    outer: Context,
    hints: Name,
}

#[derive(Clone, Copy, Debug)]
pub struct Equation {
    pub context: Context,
    pub left: Term,
    pub right: Term,
    /// The written equation that it comes from.
    pub span: Span,
}

#[derive(Default)]
pub struct Terms {
    nodes: Arena<Node>,
    index: FxHashMap<(Head, Children), Term>,
    scopes: Arena<Scope>,
    pub variables: Arena<Variable>,
    pub by_name: FxHashMap<Name, Unknown>,
    pub definitions: FxHashMap<Name, Definition>,
    /// The labels of the nodes that recursive definitions can produce.
    pub endless: FxHashSet<Option<Name>>,
    pub signature: Signature,
    evaluation: reduce::Evaluation,
    printing: print::Printing,
    /// The steps that `refuel` grants.
    pub allowance: u64,
    spent: u64,
    depth: usize,
}

impl Head {
    pub fn binders(self) -> u32 {
        if let Self::Clause { binders, .. } = self { binders } else { 0 }
    }

    pub fn label(self) -> Option<Name> {
        match self {
            Self::Construct(name) | Self::Destruct(name) | Self::Defined(name) => Some(name),
            Self::Clause { label, .. } => Some(label),
            _ => None,
        }
    }

    /// Whether it takes its first child apart.
    pub fn eliminates(self) -> bool {
        matches!(self, Self::Destruct(_) | Self::Match)
    }
}

impl Index<Term> for Terms {
    type Output = Node;

    fn index(&self, term: Term) -> &Node {
        &self.nodes[term]
    }
}

impl Terms {
    pub fn make(&mut self, head: Head, children: &[Term]) -> Term {
        self.spent += 1 + children.len() as u64 / 4;
        let key = (head, Children::from_slice(children));
        if let Some(&term) = self.index.get(&key) {
            return term;
        }
        let plain = self.canonical_parts(head, children);
        let canonical = (plain != key).then(|| self.make(plain.0, &plain.1));
        let term = Id::new(self.nodes.len());
        let parts = || children.iter().map(|&child| &self.nodes[child]);
        let subject = parts().next().filter(|_| head.eliminates());
        let node = Node {
            head,
            children: key.1.clone(),
            canonical: canonical.unwrap_or(term),
            root: subject.map_or(term, |subject| subject.root),
            matched: head == Head::Match || subject.is_some_and(|subject| subject.matched),
            loose: match head {
                Head::Local(index) => index + 1,
                _ => {
                    parts().map(|part| part.loose).max().unwrap_or(0).saturating_sub(head.binders())
                }
            },
            size: parts().fold(1, |size, part| part.size.saturating_add(size)),
            has_unknown: matches!(head, Head::Unknown(_) | Head::Fixed(_))
                || parts().any(|part| part.has_unknown),
            first_order: match head {
                Head::Construct(_) => parts().all(|part| part.first_order),
                _ => matches!(head, Head::Unknown(_)) && children.is_empty(),
            },
        };
        self.index.insert(key, term);
        self.nodes.add(node)
    }

    fn canonical_parts(&self, mut head: Head, children: &[Term]) -> (Head, Children) {
        let mut children: Children = children.iter().map(|&child| self[child].canonical).collect();
        self.sort_clauses(head, &mut children);
        if let Head::Clause { hints, .. } = &mut head {
            *hints = Name::new("");
        }
        (head, children)
    }

    pub fn sort_clauses(&self, head: Head, children: &mut [Term]) {
        let label = |clause: &Term| self[*clause].head.label().map(Name::as_str);
        match head {
            Head::Match => children[1..].sort_by_key(label),
            Head::Comatch => children.sort_by_key(label),
            _ => {}
        }
    }

    /// Alpha-equivalence, with clauses in any order.
    pub fn same(&self, left: Term, right: Term) -> bool {
        self[left].canonical == self[right].canonical
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn parts(&self, term: Term) -> (Head, Children) {
        (self[term].head, self[term].children.clone())
    }

    pub fn root(&self, term: Term) -> Head {
        self[self[term].root].head
    }

    /// The unification variable that `term` is, or that its destructors and matches apply to.
    pub fn flexible(&self, term: Term) -> Option<Unknown> {
        if let Head::Unknown(unknown) = self.root(term) { Some(unknown) } else { None }
    }

    /// The destructors and matches around the root of `term`, the innermost first.
    pub fn spine(&mut self, mut term: Term) -> Vec<Term> {
        let mut spine = Vec::new();
        while self[term].head.eliminates() {
            spine.push(term);
            term = self[term].children[0];
        }
        self.spent += spine.len() as u64;
        spine.reverse();
        spine
    }

    /// The `count` innermost variables, in the order in which they were bound.
    pub fn locals(&mut self, count: usize) -> Children {
        (0..count as u32).rev().map(|index| self.make(Head::Local(index), &[])).collect()
    }

    /// A unification variable applied to its own brackets.
    pub fn generic(&mut self, unknown: Unknown) -> Term {
        let locals = self.locals(self.variables[unknown].arity);
        self.make(Head::Unknown(unknown), &locals)
    }

    pub fn new_unknown(&mut self, arity: usize) -> Unknown {
        let hints = Name::new("");
        self.variables.add(Variable { name: None, written: false, origin: None, arity, hints })
    }

    /// A new unification variable over `arguments`.
    pub fn fresh(&mut self, arguments: &[Term]) -> Term {
        let unknown = self.new_unknown(arguments.len());
        self.make(Head::Unknown(unknown), arguments)
    }

    pub fn extend(&mut self, outer: Context, hints: Name) -> Context {
        if hints.as_str().is_empty() {
            outer
        } else {
            Some(self.scopes.add(Scope { outer, hints }))
        }
    }

    /// The distinct subterms of `terms` from left to right, looking only into those that pass `enter`.
    pub fn subterms(&mut self, terms: &[Term], enter: impl Fn(Term, &Node) -> bool) -> Vec<Term> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<Term> = terms.iter().rev().copied().collect();
        while let Some(term) = pending.pop() {
            if enter(term, &self[term]) && seen.insert(term) {
                found.push(term);
                pending.extend(self[term].children.iter().rev());
            }
        }
        self.spent += found.len() as u64;
        found
    }

    /// The unification variables in `terms`, from left to right, without looking into solutions.
    pub fn unknowns(&mut self, terms: &[Term]) -> Vec<Unknown> {
        let mut seen = FxHashSet::default();
        let subterms = self.subterms(terms, |_, node| node.has_unknown);
        let unknown = |term: Term| match self[term].head {
            Head::Unknown(unknown) if seen.insert(unknown) => Some(unknown),
            _ => None,
        };
        subterms.into_iter().filter_map(unknown).collect()
    }

    /// Orders variables as a reader would: `x2` before `x10`, and made-up ones first of all.
    pub fn rank(&self, unknown: Unknown) -> impl Ord + use<> {
        let variable = &self.variables[unknown];
        let name = variable.name.filter(|_| variable.written).map_or("", Name::as_str);
        (name.trim_end_matches(|last: char| last.is_ascii_digit()), name.len(), name)
    }

    pub fn refuel(&mut self) {
        self.spent = 0;
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.spent += steps as u64;
        if self.spent > self.allowance {
            return Err(Limit::Steps(self.allowance));
        }
        if self.nodes.len() > limits::TERMS { Err(Limit::Terms) } else { Ok(()) }
    }

    /// Runs one level of a recursion over terms, within the limits.
    pub fn descend<R>(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<R, Limit>,
    ) -> Result<R, Limit> {
        self.spend(1)?;
        if self.depth >= limits::NESTING {
            return Err(Limit::Nesting);
        }
        self.depth += 1;
        let result = deeper(|| step(self));
        self.depth -= 1;
        result
    }

    /// The same node over new children.
    fn map(
        &mut self,
        term: Term,
        mut change: impl FnMut(&mut Self, Term) -> Result<Term, Limit>,
    ) -> Result<Term, Limit> {
        let (head, mut children) = self.parts(term);
        for child in &mut children {
            *child = self.descend(|terms| change(terms, *child))?;
        }
        Ok(if children == self[term].children { term } else { self.make(head, &children) })
    }
}

/// Hints for binders that have no names.
pub fn unnamed(count: usize) -> Name {
    hints(std::iter::repeat_n("_", count))
}

/// Names as hints for binders.
pub fn hints<'a>(names: impl Iterator<Item = &'a str>) -> Name {
    Name::new(&names.collect::<Vec<_>>().join(" "))
}
