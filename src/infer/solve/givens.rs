//! The inert set of an implication: its givens, and those around it, in a form to rewrite with.

use super::representational::Decomposer;
use super::rewrite::Rewriter;
use crate::infer::environment::Environment;
use crate::source::Span;
use crate::types::{Binder, Node, Refinement, Store, TypeId, known};

/// How many equalities like `a ~ [F a]` one implication may cut open. Each can lead to another.
const CYCLE_BREAKERS: usize = 16;

#[derive(Clone, Default)]
pub(in crate::infer) struct Inert {
    /// Each left side is a variable or a family application, and no rewriting leads back to it.
    pub equalities: Vec<(TypeId, TypeId)>,
    /// The other givens in normal form, innermost first, each with the span of its implication.
    pub facts: Vec<(TypeId, Span)>,
    pub refinement: Refinement,
    /// The equalities that cannot hold. If there is one, the code under them never runs.
    pub contradictions: Vec<(TypeId, TypeId)>,
    /// The givens have metavariables in them, and may say more once those are solved.
    pub is_provisional: bool,
}

/// Whether a given is more than a class applied to types that stay as they are.
pub(super) fn needs_inert_set(store: &mut Store, given: TypeId) -> bool {
    match store.head(given) {
        Node::Constructor(class) => {
            known::is_equality(class) || class == known::COERCIBLE || store.has_family(given)
        }
        head => head != Node::Error,
    }
}

pub(super) struct Canonicaliser<'c, 'a> {
    store: &'c mut Store,
    environment: &'c mut Environment<'a>,
    inert: Inert,
    /// The level of the implication's own skolems.
    level: u32,
    pending: Vec<(TypeId, TypeId)>,
    cycle_breakers: usize,
}

impl<'c, 'a> Canonicaliser<'c, 'a> {
    pub fn new(
        store: &'c mut Store,
        environment: &'c mut Environment<'a>,
        outer: Inert,
        level: u32,
    ) -> Self {
        Self { store, environment, inert: outer, level, pending: Vec::new(), cycle_breakers: 0 }
    }

    /// Adds the givens of one implication, which have their superclasses among them.
    pub fn add(mut self, givens: &[TypeId], span: Span) -> Inert {
        self.inert.is_provisional |= !self.store.metas(givens, 0).is_empty();
        let mut facts: Vec<_> = givens.iter().map(|&given| (given, span)).collect();
        facts.append(&mut self.inert.facts);
        let Self { store, environment, inert, .. } = &mut self;
        let mut decomposer = Decomposer { store, environment, equalities: &inert.equalities };
        self.pending = decomposer.coercions(givens.iter().copied()).equalities;
        // An equality can reduce a fact to further equalities.
        loop {
            facts = facts
                .into_iter()
                .flat_map(|(fact, span)| self.canonical(fact).into_iter().map(move |it| (it, span)))
                .collect();
            if self.pending.is_empty() || !self.store.step() {
                break;
            }
            while let Some((left, right)) = self.pending.pop().filter(|_| self.store.step()) {
                self.equate(left, right);
            }
        }
        for &(fact, _) in facts.iter().filter(|&&(_, from)| from == span) {
            let head = self.store.flat_quantifier(fact).body;
            let may_refine = match self.store.head(head) {
                Node::Constructor(class) => {
                    class == known::COERCIBLE && head == fact || known::is_equality(class)
                }
                other => head == fact && other != Node::Error,
            };
            if may_refine {
                self.refine(&[fact]);
            }
        }
        Inert { facts, ..self.inert }
    }

    fn normalise(&mut self, id: TypeId) -> TypeId {
        Rewriter::new(self.store, self.environment, &self.inert.equalities).normalise(id)
    }

    /// The facts that a given comes to. Its equalities become pending.
    fn canonical(&mut self, given: TypeId) -> Vec<TypeId> {
        let normal = self.normalise(given);
        let was_irreducible =
            self.store.head_constructor(given).is_none() && normal != self.store.find(given);
        let mut facts = match was_irreducible {
            true => self.environment.with_superclasses(self.store, &[normal]).into_vec(),
            false => vec![normal],
        };
        facts.retain_mut(|fact| {
            if was_irreducible {
                *fact = self.normalise(*fact);
            }
            match self
                .store
                .as_named(*fact)
                .as_ref()
                .map(|(class, arguments)| (*class, &arguments[..]))
            {
                Some((known::EQUALITY, &[_, left, right])) => self.pending.insert(0, (left, right)),
                Some((known::HETEROGENEOUS_EQUALITY, &[left_kind, right_kind, left, right])) => {
                    self.pending.splice(..0, [(left, right), (left_kind, right_kind)]);
                }
                _ => return true,
            }
            false
        });
        facts
    }

    fn equate(&mut self, left: TypeId, right: TypeId) {
        let [left, right] = [left, right].map(|side| {
            let normal = self.normalise(side);
            self.store.expand(normal)
        });
        if self.store.equal(left, right) {
            return;
        }
        let nodes = (self.store.node(left), self.store.node(right));
        let (first, second) = (self.rank(left), self.rank(right));
        match nodes {
            (Node::Error, _) | (_, Node::Error) => {}
            (Node::Family(_), Node::Family(_)) if self.occurs(left, right) => {
                self.orient(right, left)
            }
            _ if first.is_some() && first >= second => self.orient(left, right),
            _ if second.is_some() => self.orient(right, left),
            (Node::KindApply(a, b), Node::KindApply(c, d)) => self.pending.extend([(b, d), (a, c)]),
            (Node::Forall(_), Node::Forall(_)) => {}
            _ => match self.store.as_apply(left).zip(self.store.as_apply(right)) {
                Some(((a, b), (c, d))) => self.pending.extend([(b, d), (a, c)]),
                None => self.inert.contradictions.push((left, right)),
            },
        }
    }

    /// Of two sides that could be rewritten, the one of higher rank is: a family, else the deeper variable.
    fn rank(&mut self, side: TypeId) -> Option<(u32, bool)> {
        match self.store.node(side) {
            Node::Family(_) => Some((u32::MAX, false)),
            Node::Meta { .. } | Node::Bound(_) => Some((self.store.level_of(side), false)),
            Node::Skolem(_) => Some((self.store.level_of(side), true)),
            _ => None,
        }
    }

    fn occurs(&mut self, part: TypeId, within: TypeId) -> bool {
        if !matches!(self.store.node(part), Node::Family(_)) {
            return self.store.variables(&[within]).contains(&part);
        }
        let mut pending = self.store.family_applications(within);
        while let Some(application) = pending.pop() {
            if self.store.equal(application, part) {
                return true;
            }
            let inner = self.store.children(self.store.node(application))[0];
            pending.extend(self.store.family_applications(inner));
        }
        false
    }

    /// Notes an equality between these types. It makes the metavariables around the implication
    /// untouchable, unless it is about the implication's own skolems only.
    fn refine(&mut self, types: &[TypeId]) {
        self.inert.refinement.has_equalities = true;
        let variables = self.store.variables(types);
        if variables.into_iter().any(|it| {
            !matches!(self.store.node(it), Node::Bound(_)) && self.store.level_of(it) < self.level
        }) {
            self.inert.refinement.touchable_from = self.level;
        }
    }

    fn orient(&mut self, left: TypeId, mut right: TypeId) {
        let is_let_bound = matches!(self.store.node(left), Node::Skolem(_))
            && self.store.level_of(left) >= self.level;
        self.refine(&[left, right][..if is_let_bound { 1 } else { 2 }]);
        if self.occurs(left, right) {
            let Some(acyclic) = self.break_cycle(left, right) else { return };
            right = acyclic;
        }
        let kinds = [left, right].map(|side| self.environment.kind_of(self.store, side));
        if let [Some(first), Some(second)] = kinds
            && first != second
        {
            self.pending.push((first, second));
        }
        // An earlier left side with this one in it is not in normal form any more.
        for (earlier, its_right) in std::mem::take(&mut self.inert.equalities) {
            if matches!(self.store.node(earlier), Node::Family(_)) && self.occurs(left, earlier) {
                self.pending.push((earlier, its_right));
            } else {
                self.inert.equalities.push((earlier, its_right));
            }
        }
        self.inert.equalities.push((left, right));
    }

    /// Turns `a ~ [F a]` into `a ~ [b]` and `F a ~ b`. `None` if `left` occurs outside a family too.
    fn break_cycle(&mut self, left: TypeId, right: TypeId) -> Option<TypeId> {
        let mut breakers = Vec::new();
        for application in self.store.family_applications(right) {
            if !self.store.equal(application, left) && self.occurs(left, application) {
                let kind = self.environment.kind_of(self.store, application).unwrap_or(Store::TYPE);
                let outer = std::mem::replace(&mut self.store.level, self.level);
                breakers.push((application, self.store.skolem(Binder::inferred(kind))));
                self.store.level = outer;
            }
        }
        let breaker =
            |id| breakers.iter().find(|(application, _)| *application == id).map(|&(_, it)| it);
        let acyclic = self.store.map(right, &mut |_, id| breaker(id));
        self.cycle_breakers += breakers.len();
        if self.occurs(left, acyclic) {
            if !matches!(self.store.node(left), Node::Family(_)) {
                self.inert.contradictions.push((left, right));
            }
            return None;
        }
        (self.cycle_breakers <= CYCLE_BREAKERS).then(|| {
            self.pending.extend(breakers);
            acyclic
        })
    }
}
