//! The sections on typing: derivations with their constraints, or the finished derivation.

use super::derivation::{Builder, Solved};
use super::page::Page;
use super::record::{Equation, NodeId};
use super::subject::Content;
use crate::infer::{Place, Reason};
use crate::proof::{Block, Row, Tree};
use crate::source::limits;
use crate::types::{Printer, Synonyms, TypeId};

impl Page<'_, '_> {
    pub fn constraints(&mut self) {
        self.document.heading("Constraint typing");
        self.document.paragraph(
            "Each subterm gets a variable, and each variable `x` of a rule the variable `d_x`. \
             The numbers in brackets are those of the constraints that a step adds.",
        );
        self.derivations(None);
        self.document.heading("Constraints");
        self.list(0..self.record.equations.len());
    }

    /// The equations at these positions, numbered, under the substitution found so far.
    pub fn list(&mut self, positions: impl IntoIterator<Item = usize>) {
        let row = |position: usize| {
            let recorded = self.record.equations[position];
            let span = recorded.place.span(self.checker.program);
            let note = match recorded {
                Equation { applies: true, .. } => "application".to_owned(),
                Equation { joins: true, reason, .. } => role(reason).to_owned(),
                _ => self.source(span),
            };
            let equation = self.show_equation(self.worksheet.equations[position]);
            Row::at(span, [format!("({})", position + 1), equation, note])
        };
        let rows = positions.into_iter().map(row).collect();
        self.table(&[], rows);
    }

    /// The trees: for a rule at the top, one for each side.
    fn derivations(&mut self, solved: Option<&Solved>) {
        let record = self.record;
        let mut count = 0;
        for &root in &record.roots {
            let (owner, nodes) = match (record.nodes[root].place, &self.target.content) {
                (place @ Place::Definition(_), _) if !record.nodes[root].children.is_empty() => {
                    (self.describe(place, "").0, &record.nodes[root].children[..])
                }
                (_, Content::Method { definition, .. }) => (
                    definition.method.map(|method| self.symbol(method)).unwrap_or_default(),
                    std::slice::from_ref(&root),
                ),
                _ => (String::new(), std::slice::from_ref(&root)),
            };
            for &id in nodes.iter().filter(|&&id| !record.nodes[id].unreached) {
                if record.nodes[id].rule_span().is_some() {
                    count += 1;
                    self.sides(id, &owner, count, solved);
                } else {
                    let tree = self.tree(solved, |builder| builder.node(id, &owner)).0;
                    self.document.blocks.push(Block::Tree(tree));
                }
            }
        }
    }

    fn tree<R>(
        &mut self,
        solved: Option<&Solved>,
        build: impl FnOnce(&mut Builder) -> R,
    ) -> (Tree, R) {
        let mut builder = Builder { page: self, solved, tree: Tree::default() };
        let result = build(&mut builder);
        (builder.tree, result)
    }

    fn sides(&mut self, rule: NodeId, owner: &str, number: usize, solved: Option<&Solved>) {
        let record = self.record;
        let node = &record.nodes[rule];
        let (tree, left) = self.tree(solved, |builder| builder.left_side(node, owner));
        if left.is_some() {
            self.document.paragraph(format!("Rule {number}, left side:"));
            self.document.blocks.push(Block::Tree(tree));
        }
        for &part in left
            .map_or(&node.children[..], |(_, rest)| rest)
            .iter()
            .filter(|&&part| !record.nodes[part].unreached)
        {
            let place = record.nodes[part].place;
            let joined = node.equations.iter().find(|&&position| {
                record.equations[position].joins && record.equations[position].place == place
            });
            let what = match (place, joined.map(|&position| record.equations[position].reason)) {
                (Place::Definition(_) | Place::Other(_), _) => "local definition",
                (Place::Pattern(_), _) => "pattern",
                (_, Some(Reason::Guard)) => "guard",
                _ => "right side",
            };
            let link = joined
                .filter(|_| solved.is_none())
                .map(|position| format!(" (constraint {} ties it in)", position + 1));
            self.document.paragraph(format!("Rule {number}, {what}{}:", link.unwrap_or_default()));
            let tree = self.tree(solved, |builder| builder.node(part, "λ")).0;
            self.document.blocks.push(Block::Tree(tree));
        }
    }

    /// The finished derivation, and the class constraints in its types.
    pub fn judgements(&mut self) {
        let record = self.record;
        let mut types: Vec<TypeId> = record.assumed.iter().map(|&(_, scheme)| scheme).collect();
        for (_, node) in record.nodes.iter() {
            types.extend(
                node.applications
                    .iter()
                    .map(|&(_, function)| function)
                    .chain([node.typed])
                    .chain(node.scheme),
            );
        }
        types.extend(record.equations.iter().map(|equation| equation.left));
        types.extend(record.wanted.iter().map(|wanted| wanted.constraint));
        let refinements = self.refinements();
        types.extend(refinements.types());
        // Shared variables must print alike everywhere, while a scheme has names of its own.
        let (schemes, types): (Vec<TypeId>, Vec<TypeId>) =
            types.into_iter().partition(|&id| self.checker.types().as_forall(id).is_some());
        let mut solved: Solved =
            schemes.into_iter().map(|scheme| (scheme, self.checker.show(scheme))).collect();
        let (graph, roots) = self.checker.types().export_all(&types);
        let mut printer = Printer::new(&graph, self.checker.naming, Synonyms::Keep)
            .within(limits::EXPLAINED_TYPE_SIZE);
        for (id, root) in types.into_iter().zip(roots) {
            let shown = printer.print(root);
            self.worksheet.overflowed |= shown.is_err();
            solved.insert(id, shown.unwrap_or_default());
        }
        self.write_refinements(&refinements, |_, id| solved[&id].clone());
        self.document.heading("Typing derivation");
        self.document.paragraph(
            "Γ also holds the variables of each rule. A name may be used at any instance \
             of its type in Γ.",
        );
        self.derivations(Some(&solved));
        self.solved_constraints(&solved);
    }
}

/// What a subterm is to its surroundings.
fn role(reason: Reason) -> &'static str {
    match reason {
        Reason::Definition(_) | Reason::Signature(_) | Reason::Method(_) => {
            "a result has the type of its left side"
        }
        Reason::Argument { .. } => "an argument",
        Reason::Subpattern { .. } | Reason::Matched => "a pattern and what it matches",
        Reason::Field(_) => "a field",
        Reason::Condition => "a condition",
        Reason::Guard => "a guard",
        Reason::Element => "an element",
        Reason::Component => "a component",
        Reason::Statement => "a statement",
        Reason::Generator => "a generator",
        _ => "a part that gives the whole its value",
    }
}
