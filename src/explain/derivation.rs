//! Proof trees: by the constraint-typing rules, or finished.

use rustc_hash::FxHashMap;

use super::page::Page;
use super::record::{Node, NodeId};
use crate::infer::Place;
use crate::proof::{Inference, Tree};
use crate::source::{Id, Span, deeper};
use crate::trs::{Construct, Form, Pattern, Term};
use crate::types::TypeId;

/// A longer term loses its middle; its span still shows all of it.
const LONGEST_TERM: usize = 44;

/// The types of a finished derivation in words. Without it, a derivation shows constraints.
pub type Solved = FxHashMap<TypeId, String>;

pub struct Builder<'b, 'p, 'a> {
    pub page: &'b mut Page<'p, 'a>,
    pub solved: Option<&'b Solved>,
    pub tree: Tree,
}

/// A subterm's derivation, with the text that stands for it as an argument.
struct Premise {
    inference: Id<Inference>,
    argument: String,
    span: Span,
}

impl Builder<'_, '_, '_> {
    fn judgement(&mut self, text: &str, typed: TypeId) -> String {
        match self.solved {
            Some(solved) => format!("Γ ⊢ {} : {}", shortened(text), solved[&typed]),
            None => format!("{} : {}", shortened(text), self.page.show(typed)),
        }
    }

    /// The rule's name and, among constraints, the numbers of those that it adds.
    fn label(&self, name: &str, equations: &[usize]) -> String {
        let numbers: Vec<String> =
            equations.iter().map(|position| (position + 1).to_string()).collect();
        match (self.solved, &numbers[..]) {
            (Some(_), _) | (_, []) => name.to_owned(),
            _ if ["app", "name"].contains(&name) => format!("[{}]", numbers.join(", ")),
            (_, [first, _, _, _, _, .., last]) => format!("{name} [{first}, …, {last}]"),
            _ => format!("{name} [{}]", numbers.join(", ")),
        }
    }

    fn conclude(
        &mut self,
        premises: Vec<Id<Inference>>,
        rule: String,
        text: &str,
        typed: TypeId,
        span: Span,
    ) -> Id<Inference> {
        let conclusion = self.judgement(text, typed);
        self.tree.add(Inference { premises, rule, conclusion, span: Some(span) })
    }

    /// `owner` names the function whose rules these are.
    pub fn node(&mut self, id: NodeId, owner: &str) -> Id<Inference> {
        deeper(|| self.premise(id, owner)).inference
    }

    fn premise(&mut self, id: NodeId, owner: &str) -> Premise {
        let node = &self.page.record.nodes[id];
        // A constructor without arguments is just its name.
        if let (Place::Pattern(_), &[only], [], []) =
            (node.place, &node.children[..], &node.applications[..], &node.equations[..])
            && matches!(self.page.record.nodes[only].place, Place::Constructor(_))
        {
            return self.premise(only, owner);
        }
        let span = node.place.span(self.page.checker.program);
        let (text, name, atomic) = self.page.describe(node.place, owner);
        let argument = if atomic { text.clone() } else { format!("({text})") };
        let inference = if node.unreached {
            self.conclude(Vec::new(), String::new(), &text, node.typed, span)
        } else if node.rule_span().is_some() {
            self.rule(node, owner, span)
        } else if let (Some(&head), true) = (
            node.children.first(),
            node.applications.len() + 1 == node.children.len() && !node.applications.is_empty(),
        ) {
            let head = deeper(|| self.premise(head, owner));
            self.applications(node, head, &node.children[1..], Some(&text))
        } else {
            let owner = if let Place::Definition(_) = node.place { &text } else { "λ" };
            let mut premises: Vec<_> =
                node.children.iter().map(|&child| self.node(child, owner)).collect();
            if name == "name" {
                premises.extend(self.assumption(node, &text));
            }
            let equations: Vec<usize> = node
                .applications
                .iter()
                .map(|&(position, _)| position)
                .chain(node.equations.iter().copied())
                .collect();
            self.conclude(premises, self.label(name, &equations), &text, node.typed, span)
        };
        Premise { inference, argument, span }
    }

    /// What Γ says of a name. Among constraints it says nothing of one that has its own variable.
    fn assumption(&mut self, node: &Node, text: &str) -> Option<Id<Inference>> {
        let scheme = node.scheme.unwrap_or(node.typed);
        let shown = match self.solved {
            Some(solved) => solved[&scheme].clone(),
            None if self.page.is_being_inferred(scheme) => return None,
            None => self.page.checker.show(scheme),
        };
        Some(self.tree.condition(format!("Γ({text}) = {shown}")))
    }

    /// Applies `head` to one argument after another.
    fn applications(
        &mut self,
        node: &Node,
        head: Premise,
        arguments: &[NodeId],
        whole: Option<&str>,
    ) -> Id<Inference> {
        let Premise { mut inference, argument: mut text, mut span } = head;
        for (applied, &argument) in arguments.iter().enumerate() {
            let argument = deeper(|| self.premise(argument, "λ"));
            let outward = arguments.len() - 1 - applied;
            let typed =
                outward.checked_sub(1).map_or(node.typed, |outer| node.applications[outer].1);
            (text, span) =
                (shortened(&format!("{text} {}", argument.argument)), span.to(argument.span));
            // The arguments' own variables are joined here, if they needed any.
            let mut equations = vec![node.applications[outward].0];
            equations.extend(node.equations.iter().filter(|_| outward == 0 && whole.is_some()));
            let shown = whole.filter(|_| outward == 0).unwrap_or(&text);
            inference = self.conclude(
                vec![inference, argument.inference],
                self.label("app", &equations),
                shown,
                typed,
                span,
            );
        }
        inference
    }

    /// The left side of a rule that was typed as an application, and the children that are left.
    pub fn left_side<'n>(
        &mut self,
        node: &'n Node,
        owner: &str,
    ) -> Option<(Id<Inference>, &'n [NodeId])> {
        let record = self.page.record;
        let head = node
            .equations
            .first()
            .copied()
            .filter(|&first| matches!(record.equations[first].place, Place::Other(_)))?;
        let (patterns, rest) = node.children.split_at_checked(node.applications.len())?;
        let equation = record.equations[head];
        let span = equation.place.span(self.page.checker.program);
        let premise = self
            .solved
            .map(|solved| self.tree.condition(format!("Γ({owner}) = {}", solved[&equation.left])));
        let inference = self.conclude(
            premise.into_iter().collect(),
            self.label("name", &[head]),
            owner,
            equation.left,
            span,
        );
        Some((
            self.applications(
                node,
                Premise { inference, argument: owner.to_owned(), span },
                patterns,
                None,
            ),
            rest,
        ))
    }

    /// A rule inside a term, as one tree.
    fn rule(&mut self, node: &Node, owner: &str, span: Span) -> Id<Inference> {
        let (left, rest) = self
            .left_side(node, owner)
            .map_or((None, &node.children[..]), |(left, rest)| (Some(left), rest));
        let premises = left
            .into_iter()
            .chain(rest.iter().map(|&child| self.node(child, "λ")).collect::<Vec<_>>())
            .collect();
        let equations = node.equations[usize::from(left.is_some())..].iter().copied();
        let equations: Vec<usize> = equations
            .chain(
                node.applications.iter().map(|&(position, _)| position).filter(|_| left.is_none()),
            )
            .collect();
        let text = self.page.source(span);
        self.conclude(premises, self.label("rule", &equations), &text, node.typed, span)
    }
}

impl Page<'_, '_> {
    /// A place's text, the name of the rule that types it, and whether it needs no parentheses.
    pub fn describe(&mut self, place: Place, owner: &str) -> (String, &'static str, bool) {
        let program = self.checker.program;
        match place {
            Place::Term(term) => {
                let (name, atomic) = term_rule(&program[term].value);
                (self.renderer.term(term), name, atomic)
            }
            Place::Pattern(pattern) => {
                let (name, atomic) = pattern_rule(&program[pattern].value);
                (self.renderer.pattern(pattern), name, atomic)
            }
            Place::Constructor(pattern) => match &program[pattern].value {
                Pattern::Constructor { constructor, .. } | Pattern::Record { constructor, .. } => {
                    (self.symbol(constructor.value), "name", true)
                }
                _ => (self.renderer.pattern(pattern), "name", true),
            },
            Place::Definition(variable) => {
                (program[variable].name.prefix_form(), "definition", true)
            }
            Place::Type(_) | Place::Other(_) => (owner.to_owned(), "rule", true),
        }
    }
}

fn term_rule(term: &Term) -> (&'static str, bool) {
    match term {
        Term::Variable(_) | Term::Symbol(_) => ("name", true),
        Term::Literal(_) => ("literal", true),
        Term::Apply { form, .. } => ("app", matches!(form, Form::LeftSection | Form::Range)),
        Term::RightSection { .. } => ("section", true),
        Term::Annotated(..) | Term::TypeArgument(_) => ("annotation", false),
        Term::Let(..) => ("let", false),
        Term::Rules { construct: Construct::Lambda, .. } => ("lambda", false),
        Term::Rules { construct: Construct::MultiWayIf, .. } | Term::If { .. } => ("if", false),
        Term::Rules { .. } => ("case", false),
        Term::Tuple(_) => ("tuple", true),
        Term::List(_) => ("list", true),
        Term::Do { .. } => ("do", false),
        Term::Comprehension { .. } => ("comprehension", true),
        Term::Construct { .. } | Term::Update { .. } => ("record", true),
        Term::ImplicitParameter(_) => ("implicit", true),
        Term::Hole { .. } | Term::Error => ("hole", true),
    }
}

fn pattern_rule(pattern: &Pattern) -> (&'static str, bool) {
    match pattern {
        Pattern::Variable(_) => ("name", true),
        Pattern::Wildcard | Pattern::Error(_) => ("wildcard", true),
        Pattern::Literal { negative, .. } => ("literal", !negative),
        Pattern::Constructor { arguments, .. } => ("app", arguments.is_empty()),
        Pattern::Record { .. } => ("record", true),
        Pattern::Tuple(_) => ("tuple", true),
        Pattern::List(_) => ("list", true),
        Pattern::As(..) | Pattern::Lazy(_) | Pattern::Bang(_) => ("pattern", true),
        Pattern::View(..) | Pattern::Successor(..) | Pattern::Annotated { .. } => {
            ("pattern", false)
        }
    }
}

pub fn shortened(text: &str) -> String {
    let length = text.chars().count();
    if length <= LONGEST_TERM {
        return text.to_owned();
    }
    let (start, end) = (LONGEST_TERM * 2 / 3, length - LONGEST_TERM / 3 + 3);
    text.chars().take(start).chain(" … ".chars()).chain(text.chars().skip(end)).collect()
}
