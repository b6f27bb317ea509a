//! Lazy evaluation: beta for data and codata, eta for codata, and unfolding on demand.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Head, Limit, Solutions, Term, Terms, Unknown};
use crate::calculus::syntax::tree::Polarity;

/// The most variables that the occurs check follows backwards.
const FEW: usize = 8;

/// The solutions so far, and what has been computed with them.
#[derive(Default)]
pub struct Evaluation {
    solutions: Solutions,
    /// For a variable, those whose solutions may mention it, or `None` if they are too many to list.
    holders: FxHashMap<Unknown, Option<Vec<Unknown>>>,
    /// Counts the changes to `solutions`. Each change invalidates the cached results for terms with
    /// unification variables.
    epoch: u32,
    head_forms: FxHashMap<Term, (u32, HeadForm)>,
    normal_forms: FxHashMap<Term, (u32, Term)>,
}

/// A term whose outermost form no reduction changes.
#[derive(Clone, Copy)]
pub struct HeadForm {
    pub value: Term,
    /// The same, but with a recursive definition left folded where nothing demands its parts.
    pub folded: Term,
}

impl Terms {
    pub fn solution(&self, unknown: Unknown) -> Option<Term> {
        self.evaluation.solutions.get(&unknown).copied()
    }

    pub fn solutions(&self) -> &Solutions {
        &self.evaluation.solutions
    }

    pub fn solve(&mut self, bindings: &[(Unknown, Term)]) {
        let values: Vec<Term> = bindings.iter().map(|binding| binding.1).collect();
        for mentioned in self.unknowns(&values) {
            let holders = self.evaluation.holders.entry(mentioned).or_insert(Some(Vec::new()));
            match holders {
                Some(listed) if listed.len() + bindings.len() <= FEW => {
                    listed.extend(bindings.iter().map(|binding| binding.0));
                }
                _ => *holders = None,
            }
        }
        self.evaluation.solutions.extend(bindings.iter().copied());
        self.evaluation.epoch += 1;
    }

    /// Goes back to earlier solutions.
    pub fn restore(&mut self, solutions: Solutions) {
        self.evaluation.solutions = solutions;
        self.evaluation.epoch += 1;
    }

    /// All variables that may lead to `unknown`, itself included, if they are few.
    fn ancestors(&self, unknown: Unknown) -> Option<Vec<Unknown>> {
        let (mut ancestors, mut next) = (vec![unknown], 0);
        while let Some(ancestor) = ancestors.get(next) {
            if let Some(holders) = self.evaluation.holders.get(ancestor) {
                ancestors.extend(holders.as_ref().filter(|_| next < FEW)?);
            }
            next += 1;
        }
        Some(ancestors)
    }

    /// Whether `unknown` is in `term` or in the solutions that `term` leads to.
    pub fn reaches(&mut self, term: Term, unknown: Unknown) -> bool {
        // Skipping the solutions that can't lead to it keeps a long chain of equations linear.
        let ancestors = self.ancestors(unknown);
        let follow = |other| ancestors.as_ref().is_none_or(|few| few.contains(&other));
        let (mut pending, mut seen) = (vec![term], FxHashSet::default());
        while let Some(term) = pending.pop() {
            if !self[term].has_unknown || !seen.insert(term) {
                continue;
            }
            self.spent += 1;
            match self[term].head {
                Head::Unknown(other) if other == unknown => return true,
                Head::Unknown(other) if follow(other) => pending.extend(self.solution(other)),
                _ => {}
            }
            pending.extend(&self[term].children);
        }
        false
    }

    /// Whether `term` is a recursive definition under destructors only.
    pub fn is_call(&self, term: Term) -> bool {
        let recursive = |name| self.definitions[&name].recursive;
        matches!(self.root(term), Head::Defined(name) if recursive(name)) && !self[term].matched
    }

    fn recall<T: Copy>(&self, results: &FxHashMap<Term, (u32, T)>, term: Term) -> Option<T> {
        let &(epoch, result) = results.get(&term)?;
        (epoch == self.evaluation.epoch || !self[term].has_unknown).then_some(result)
    }

    pub fn head_form(&mut self, term: Term) -> Result<HeadForm, Limit> {
        match self[term].head {
            Head::Unknown(unknown) if self.solution(unknown).is_some() => {}
            Head::Defined(_) | Head::Destruct(_) | Head::Match => {}
            _ => return Ok(HeadForm { value: term, folded: term }),
        }
        if let Some(form) = self.recall(&self.evaluation.head_forms, term) {
            return Ok(form);
        }
        let form = self.descend(|terms| terms.evaluate(term))?;
        self.evaluation.head_forms.insert(term, (self.evaluation.epoch, form));
        Ok(form)
    }

    fn evaluate(&mut self, mut term: Term) -> Result<HeadForm, Limit> {
        let mut call = None;
        let form = loop {
            self.spend(1)?;
            if self.is_call(term) {
                call = Some(term);
            }
            let (head, mut children) = self.parts(term);
            term = match head {
                Head::Defined(name) => self.definitions[&name].body,
                Head::Unknown(unknown) if self.solution(unknown).is_some() => {
                    // Storing the result keeps chains of variables short.
                    let value = self.head_form(self.evaluation.solutions[&unknown])?.folded;
                    self.evaluation.solutions.insert(unknown, value);
                    self.instantiate(value, &children)?
                }
                Head::Destruct(_) | Head::Match => {
                    let subject = self.head_form(children[0])?;
                    let Some(reduct) = self.beta(term, subject.value)? else {
                        let [value, folded] = [subject.value, subject.folded].map(|subject| {
                            children[0] = subject;
                            self.make(head, &children)
                        });
                        break HeadForm { value, folded };
                    };
                    reduct
                }
                _ => break HeadForm { value: term, folded: term },
            };
        };
        let value = &self[form.value];
        let endless = |call: &Term| {
            value.head == Head::Comatch || value.matched || !self[*call].head.eliminates()
        };
        Ok(HeadForm { folded: call.filter(endless).unwrap_or(form.folded), ..form })
    }

    /// One step of `elimination`, if the value of its subject allows one.
    fn beta(&mut self, elimination: Term, subject: Term) -> Result<Option<Term>, Limit> {
        let (outer, inner) = (&self[elimination], &self[subject]);
        let (label, arguments, clauses) = match (outer.head, inner.head) {
            (Head::Match, Head::Construct(label)) => {
                (label, &inner.children[..], &outer.children[1..])
            }
            (Head::Destruct(label), Head::Comatch) => {
                (label, &outer.children[1..], &inner.children[..])
            }
            _ => return Ok(None),
        };
        let fits = |clause: &&Term| {
            let head = self[**clause].head;
            head.label() == Some(label) && head.binders() as usize == arguments.len()
        };
        let Some(&clause) = clauses.iter().find(fits) else { return Ok(None) };
        let arguments = super::Children::from_slice(arguments);
        self.spend(clauses.len() / 8)?;
        self.instantiate(self[clause].children[0], &arguments).map(Some)
    }

    /// The beta-normal, eta-short form, with every solution put in.
    pub fn normalize(&mut self, term: Term) -> Result<Term, Limit> {
        if self[term].first_order && !self[term].has_unknown {
            return Ok(term);
        }
        if let Some(normal) = self.recall(&self.evaluation.normal_forms, term) {
            return Ok(normal);
        }
        let folded = self.head_form(term)?.folded;
        let normal = match self.recall(&self.evaluation.normal_forms, folded) {
            Some(normal) => normal,
            None if self.is_call(folded) => self.normalize_call(folded)?,
            None => {
                let normal = self.map(folded, Self::normalize)?;
                self.eta(normal)?.unwrap_or(normal)
            }
        };
        for term in [term, folded] {
            self.evaluation.normal_forms.insert(term, (self.evaluation.epoch, normal));
        }
        Ok(normal)
    }

    fn normalize_call(&mut self, call: Term) -> Result<Term, Limit> {
        let mut subject = true;
        self.map(call, |terms, child| match std::mem::take(&mut subject) {
            true => terms.normalize_call(child),
            false => terms.normalize(child),
        })
    }

    /// Whether `term` is a copattern match that eta applies to: it has the clauses of one codata
    /// type, or only undeclared ones.
    pub fn is_extensional(&self, term: Term) -> bool {
        let clauses = &self[term].children;
        if self[term].head != Head::Comatch || clauses.is_empty() {
            return false;
        }
        let heads = || clauses.iter().map(|&clause| self[clause].head);
        let declared = |head: Head| self.signature.member(Polarity::Codata, head.label()?);
        let owner = |head: Head| self.signature.codata(head.label()?, head.binders() as usize);
        match heads().find_map(declared) {
            None => true,
            Some((codata, _)) => {
                codata.members.len() == clauses.len()
                    && heads().all(|head| owner(head).is_some_and(|own| std::ptr::eq(own, codata)))
            }
        }
    }

    /// The `t` of `cocase{d(x) => t.d(x), ...}`.
    fn eta(&mut self, term: Term) -> Result<Option<Term>, Limit> {
        if !self.is_extensional(term) {
            return Ok(None);
        }
        let mut common = None;
        for clause in self[term].children.clone() {
            let (head, body) = (self[clause].head, self[clause].children[0]);
            let (inner, parts) = self.parts(body);
            let forwards = Some(inner) == head.label().map(Head::Destruct)
                && parts[1..] == self.locals(head.binders() as usize)[..];
            if !forwards {
                return Ok(None);
            }
            match self.rename(parts[0], |index| index.checked_sub(head.binders()))? {
                Some(subject) if self.same(*common.get_or_insert(subject), subject) => {}
                _ => return Ok(None),
            }
        }
        Ok(common)
    }
}
