//! Replacing local variables and unification variables.

use rustc_hash::FxHashMap;

use super::{Head, Limit, Solutions, Term, Terms};

/// Gives what stands for a loose variable, by its index and the number of binders passed on the way.
type Replacement<'a> = dyn FnMut(&mut Terms, u32, u32) -> Result<Term, Limit> + 'a;
type Rebuild<'a> = dyn FnMut(&mut Terms, Term) -> Result<Term, Limit> + 'a;

impl Terms {
    /// `term` as seen from under `binders` more binders.
    pub fn shift(&mut self, term: Term, binders: u32) -> Result<Term, Limit> {
        if binders == 0 {
            return Ok(term);
        }
        self.replace_locals(term, &mut |terms, index, depth| {
            Ok(terms.make(Head::Local(index + binders + depth), &[]))
        })
    }

    /// Replaces the innermost variables of `body` by `arguments`.
    pub fn instantiate(&mut self, body: Term, arguments: &[Term]) -> Result<Term, Limit> {
        let count = arguments.len() as u32;
        let itself = |(&argument, index)| self[argument].head == Head::Local(index);
        if count == 0 || self[body].loose <= count && arguments.iter().rev().zip(0..).all(itself) {
            return Ok(body);
        }
        self.replace_locals(body, &mut |terms, index, depth| match index.checked_sub(count) {
            None => terms.shift(arguments[(count - 1 - index) as usize], depth),
            Some(outer) => Ok(terms.make(Head::Local(outer + depth), &[])),
        })
    }

    /// Renumbers the loose variables, unless one of them has no new number.
    pub fn rename(
        &mut self,
        term: Term,
        number: impl Fn(u32) -> Option<u32>,
    ) -> Result<Option<Term>, Limit> {
        let mut complete = true;
        let renamed = self.replace_locals(term, &mut |terms, index, depth| {
            complete &= number(index).is_some();
            Ok(terms.make(Head::Local(number(index).unwrap_or(0) + depth), &[]))
        })?;
        Ok(complete.then_some(renamed))
    }

    fn replace_locals(&mut self, term: Term, replacement: &mut Replacement) -> Result<Term, Limit> {
        self.replace_below(term, 0, replacement, &mut FxHashMap::default())
    }

    fn replace_below(
        &mut self,
        term: Term,
        depth: u32,
        replacement: &mut Replacement,
        done: &mut FxHashMap<(Term, u32), Term>,
    ) -> Result<Term, Limit> {
        if self[term].loose <= depth {
            return Ok(term);
        }
        if let Some(&result) = done.get(&(term, depth)) {
            return Ok(result);
        }
        let result = match self[term].head {
            Head::Local(index) => replacement(self, index - depth, depth)?,
            head => self.map(term, |terms, child| {
                terms.replace_below(child, depth + head.binders(), replacement, done)
            })?,
        };
        done.insert((term, depth), result);
        Ok(result)
    }

    /// Replaces unification variables, all at once and without reducing.
    pub fn substitute(&mut self, term: Term, values: &Solutions) -> Result<Term, Limit> {
        let mut rebuild = |terms: &mut Self, term| match terms.parts(term) {
            (Head::Unknown(unknown), arguments) if values.contains_key(&unknown) => {
                terms.instantiate(values[&unknown], &arguments)
            }
            _ => Ok(term),
        };
        self.rebuild(term, &mut rebuild, &mut FxHashMap::default())
    }

    /// Makes the unification variables of `term` rigid, and the rigid ones flexible again.
    pub fn toggle_fixed(&mut self, term: Term) -> Result<Term, Limit> {
        let mut rebuild = |terms: &mut Self, term| {
            Ok(match terms.parts(term) {
                (Head::Unknown(unknown), arguments) => terms.make(Head::Fixed(unknown), &arguments),
                (Head::Fixed(unknown), arguments) => terms.make(Head::Unknown(unknown), &arguments),
                _ => term,
            })
        };
        self.rebuild(term, &mut rebuild, &mut FxHashMap::default())
    }

    /// Changes the subterms that hold unification variables, from the leaves up.
    fn rebuild(
        &mut self,
        term: Term,
        change: &mut Rebuild,
        done: &mut FxHashMap<Term, Term>,
    ) -> Result<Term, Limit> {
        if !self[term].has_unknown {
            return Ok(term);
        }
        if let Some(&result) = done.get(&term) {
            return Ok(result);
        }
        let rebuilt = self.map(term, |terms, child| terms.rebuild(child, change, done))?;
        let result = change(self, rebuilt)?;
        done.insert(term, result);
        Ok(result)
    }
}
