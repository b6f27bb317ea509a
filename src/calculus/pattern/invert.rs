//! Solves `?a[x, y] = t`, or finds what in `t` stands in the way.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flexible::{self, Pattern};
use super::{Conflict, Obstacle};
use crate::calculus::limits::Limit;
use crate::calculus::term::{Head, Term, Terms, Unknown};

pub enum Inversion {
    Solution(Term),
    Impossible(Conflict),
    /// Other variables must give up arguments that are out of reach.
    Prune(Vec<(Unknown, Term)>),
    /// This one must be split before it can be pruned.
    Split(Pattern),
    /// The variable is observed inside its own copattern match, which eta resolves.
    Expand,
    Blocked(Obstacle),
}

/// How sure a subterm is to survive when unification variables get values.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Position {
    /// The subterm may be dropped when a unification variable is solved.
    Flexible,
    /// The subterm stays, however the unification variables are solved.
    Rigid,
    /// The subterm stays even if the local variables are given values too.
    Strong,
}

struct Scan<'a> {
    unknown: Unknown,
    /// For each variable in the brackets, its index in the solution.
    numbers: &'a FxHashMap<u32, u32>,
    whole: Term,
    seen: FxHashSet<(Term, u32, Position)>,
    conflict: Option<Conflict>,
    prunings: Vec<(Unknown, Term)>,
    pruned: FxHashSet<Unknown>,
    split: Option<Pattern>,
    expand: bool,
    obstacle: Option<Obstacle>,
}

pub fn invert(terms: &mut Terms, pattern: &Pattern, term: Term) -> Result<Inversion, Limit> {
    let unknown = pattern.unknown;
    let numbers: FxHashMap<u32, u32> = pattern.variables.iter().rev().copied().zip(0..).collect();
    let attempt = |terms: &mut Terms, term| match terms.reaches(term, unknown) {
        true => Ok(None),
        false => terms.rename(term, |index| numbers.get(&index).copied()),
    };
    // Normalising is needed only if it might remove a variable.
    if let Some(value) = attempt(terms, term)? {
        return Ok(Inversion::Solution(value));
    }
    let whole = terms.normalize(term)?;
    if let Some(value) = attempt(terms, whole)? {
        return Ok(Inversion::Solution(value));
    }
    let (seen, conflict, prunings, pruned, split, expand, obstacle) = Default::default();
    let mut scan = Scan {
        unknown,
        numbers: &numbers,
        whole,
        seen,
        conflict,
        prunings,
        pruned,
        split,
        expand,
        obstacle,
    };
    scan.visit(terms, whole, 0, Position::Strong)?;
    Ok(match scan {
        Scan { conflict: Some(conflict), .. } => Inversion::Impossible(conflict),
        Scan { prunings, .. } if !prunings.is_empty() => Inversion::Prune(prunings),
        Scan { split: Some(inner), .. } => Inversion::Split(inner),
        // Eta may have made `whole` a copattern match where `term` was none, or the other way round.
        Scan { expand: true, .. } if terms.is_extensional(term) => Inversion::Expand,
        Scan { obstacle, .. } => Inversion::Blocked(obstacle.unwrap_or(Obstacle::Occurs(unknown))),
    })
}

impl Scan<'_> {
    fn escapes(&self, index: u32, depth: u32) -> bool {
        index >= depth && !self.numbers.contains_key(&(index - depth))
    }

    fn visit(
        &mut self,
        terms: &mut Terms,
        term: Term,
        depth: u32,
        position: Position,
    ) -> Result<(), Limit> {
        let harmless = !terms[term].has_unknown && terms[term].loose <= depth;
        if harmless || !self.seen.insert((term, depth, position)) {
            return Ok(());
        }
        let (head, children) = terms.parts(term);
        let inside = match terms.root(term) {
            Head::Local(index) if children.is_empty() && self.escapes(index, depth) => {
                match position {
                    Position::Flexible => {
                        self.obstacle = Some(Obstacle::Escapes(self.unknown, index - depth))
                    }
                    _ => self.conflict = Some(Conflict::Escapes(self.unknown, index - depth)),
                }
                return Ok(());
            }
            Head::Unknown(unknown) if position != Position::Flexible => {
                if unknown == self.unknown {
                    self.occurrence(terms, term, position);
                } else {
                    self.prune(terms, unknown, term, depth)?;
                }
                Position::Flexible
            }
            Head::Unknown(_) | Head::Defined(_) => Position::Flexible,
            Head::Construct(_) if !terms[term].matched => position,
            _ => position.min(Position::Rigid),
        };
        let visit =
            |child| terms.descend(|terms| self.visit(terms, child, depth + head.binders(), inside));
        children.into_iter().try_for_each(visit)
    }

    /// The variable is found in its own value, outside all other unification variables.
    fn occurrence(&mut self, terms: &Terms, term: Term, position: Position) {
        if term == self.whole || terms[term].matched {
            return;
        }
        let is_local = |&argument: &Term| matches!(terms[argument].head, Head::Local(_));
        let renaming = terms[terms[term].root].children.iter().all(is_local);
        if terms[term].head.eliminates() && terms[self.whole].head == Head::Comatch {
            self.expand |= renaming;
        } else if renaming || position == Position::Strong {
            match may_be_endless(terms, self.whole) {
                true => self.obstacle = Some(Obstacle::Endless(self.unknown)),
                false => self.conflict = Some(Conflict::Occurs(self.unknown)),
            }
        }
    }

    /// An argument that is no variable could make the others vanish, so then nothing is pruned.
    fn prune(
        &mut self,
        terms: &mut Terms,
        unknown: Unknown,
        term: Term,
        depth: u32,
    ) -> Result<(), Limit> {
        let Ok(inner) = flexible::over_variables(terms, unknown, term)? else { return Ok(()) };
        if !inner.variables.iter().any(|&index| self.escapes(index, depth)) {
            return Ok(());
        }
        if !inner.bare {
            self.split.get_or_insert(inner);
        } else if self.pruned.insert(unknown) {
            let keep = |position: usize| !self.escapes(inner.variables[position], depth);
            self.prunings.push((unknown, flexible::restrict(terms, unknown, keep)));
        }
        Ok(())
    }
}

/// Whether a recursive definition might unfold to a term that starts as `term` does.
fn may_be_endless(terms: &Terms, term: Term) -> bool {
    let node = &terms[term];
    let outermost = if node.head == Head::Comatch { node.children.first() } else { Some(&term) };
    outermost.is_some_and(|&outermost| terms.endless.contains(&terms[outermost].head.label()))
}
