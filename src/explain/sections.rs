//! The parts of an explanation, in order.

use super::Refusal;
use super::derivation::{Builder, Solved, shortened};
use super::record::{self, NodeId, Record};
use super::subject::{Content, Target};
use super::worksheet::Worksheet;
use crate::infer::{Checker, Failure, Place, Reason};
use crate::proof::{self, Block, Document, Row, Tree};
use crate::source::{Span, limits};
use crate::trs::Renderer;
use crate::types::{Entity, Namespace, Node, Printer, Synonyms, TypeId};

pub struct Page<'p, 'a> {
    pub checker: &'p mut Checker<'a>,
    pub text: &'p str,
    pub renderer: Renderer<'p>,
    pub record: &'p Record,
    pub worksheet: Worksheet,
    pub target: &'p Target<'p>,
    /// The first thing that went wrong.
    pub failure: Option<&'p Failure>,
    pub document: Document,
}

impl Page<'_, '_> {
    pub fn write(mut self, judgement: bool) -> Result<Vec<Block>, Refusal> {
        self.group();
        self.rules();
        let finished = judgement && self.failure.is_none();
        if finished {
            self.judgements();
        } else {
            if judgement {
                self.document.paragraph("There is no finished derivation, because the constraints below cannot all be met.");
            }
            self.constraints();
            self.unification();
        }
        if self.record.failed() {
            self.conflict();
        } else {
            if !finished {
                self.class_constraints();
            }
            self.result(finished);
        }
        if self.worksheet.overflowed {
            let message = format!(
                "a type here has more than {} parts, the limit for an explanation",
                limits::EXPLAINED_TYPE_SIZE
            );
            return Err(Refusal::Limit(message));
        }
        Ok(self.document.blocks)
    }

    /// One of the checker's types, under the substitution found so far.
    pub fn show(&mut self, original: TypeId) -> String {
        let copy = self.worksheet.copy(self.checker, original);
        self.show_copy(copy)
    }

    pub fn show_copy(&mut self, copy: TypeId) -> String {
        self.worksheet.show(copy, self.checker.naming)
    }

    pub fn source(&self, span: Span) -> String {
        shortened(&self.text[span.range()].split_whitespace().collect::<Vec<_>>().join(" "))
    }

    pub fn symbol(&self, entity: Entity) -> String {
        let name = self
            .checker
            .naming
            .spell(Namespace::Value, entity)
            .unwrap_or_else(|| entity.name.to_string());
        if entity.name.is_operator() { format!("({name})") } else { name }
    }

    /// Whether a name's type is a variable of this derivation, and no part of Γ.
    pub fn is_being_inferred(&mut self, scheme: TypeId) -> bool {
        let copy = self.worksheet.copy(self.checker, scheme);
        matches!(self.worksheet.store.node(copy), Node::Unknown { .. })
    }

    pub fn table(&mut self, header: &[&str], rows: Vec<Row>) {
        self.document.blocks.push(Block::Table {
            header: header.iter().map(|&title| title.to_owned()).collect(),
            rows,
        });
    }

    fn constraints(&mut self) {
        self.document.heading("Constraint typing");
        self.document.paragraph("Each subterm gets a variable, and each variable `x` of a rule the variable `d_x`. The numbers in brackets are those of the constraints that a step adds.");
        self.derivations(None);
        self.document.heading("Constraints");
        let equations =
            (0..self.record.equations.len()).map(|position| self.equation(position)).collect();
        self.document.blocks.push(Block::Equations(equations));
    }

    /// An equation under the substitution found so far.
    pub fn equation(&mut self, position: usize) -> proof::Equation {
        let ((left, right), recorded) =
            (self.worksheet.equations[position], self.record.equations[position]);
        let span = recorded.place.span(self.checker.program);
        let note = match recorded {
            record::Equation { applies: true, .. } => "application".to_owned(),
            record::Equation { joins: true, reason, .. } => role(reason).to_owned(),
            _ => self.source(span),
        };
        proof::Equation {
            number: position + 1,
            left: self.show_copy(left),
            right: self.show_copy(right),
            note,
            span: Some(span),
        }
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

    fn judgements(&mut self) {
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
        // Shared variables must print alike everywhere, while a scheme has names of its own.
        let (schemes, types): (Vec<TypeId>, Vec<TypeId>) =
            types.into_iter().partition(|&id| self.checker.store.as_forall(id).is_some());
        let mut solved: Solved =
            schemes.into_iter().map(|scheme| (scheme, self.checker.show(scheme))).collect();
        let (graph, roots) = self.checker.store.export_all(&types);
        let mut printer = Printer::new(&graph, self.checker.naming, Synonyms::Keep)
            .within(limits::EXPLAINED_TYPE_SIZE);
        for (id, root) in types.into_iter().zip(roots) {
            let shown = printer.print(root);
            self.worksheet.overflowed |= shown.is_err();
            solved.insert(id, shown.unwrap_or_default());
        }
        self.document.heading("Typing derivation");
        self.document.paragraph("Γ also holds the variables of each rule. A name may be used at any instance of its type in Γ.");
        self.derivations(Some(&solved));
        self.solved_constraints(&solved);
    }

    fn result(&mut self, finished: bool) {
        if self.failure.is_some() {
            return self.unmet_constraint();
        }
        let (program, own) = (self.checker.program, self.target.variables());
        let mut rows = Vec::new();
        for &record::Generalised { variable, monotype, scheme } in &self.record.generalised {
            let name = program[variable].name.prefix_form();
            let note = if own.contains(&variable) { "" } else { "(local)" };
            let origin =
                if !finished { format!("from {}", self.show(monotype)) } else { String::new() };
            rows.push(Row {
                cells: vec![
                    format!("{name} :: {}", self.checker.show(scheme)),
                    origin,
                    note.to_owned(),
                ],
                span: Some(program[variable].span),
            });
        }
        let inferred = matches!(self.target.content, Content::Query(_))
            || own.iter().any(|&variable| self.checker.declared(variable).is_none());
        self.document.heading(if inferred { "Generalised type" } else { "Type" });
        if let (&Content::Query(term), Some(scheme)) =
            (&self.target.content, self.checker.query_type())
        {
            let shown = crate::types::print(&scheme, self.checker.naming, Synonyms::Keep)
                .unwrap_or_default();
            rows.push(Row {
                cells: vec![format!("{} :: {shown}", shortened(&self.renderer.term(term)))],
                span: Some(program[term].span),
            });
        }
        for declared in
            own.iter().filter_map(|&variable| self.checker.declared(variable)).collect::<Vec<_>>()
        {
            let (name, shown) = (
                program[declared.variable].name,
                self.checker.show(self.checker.scheme(declared.variable)),
            );
            rows.push(Row {
                cells: vec![format!("{} :: {shown}", name.prefix_form()), "as declared".to_owned()],
                span: Some(declared.name),
            });
        }
        self.document.paragraph(match self.target.content {
            Content::Method { .. } => "The equations have the type that the class asks for.",
            _ if !inferred => "The rules have the declared type.",
            _ if self.target.is_restricted(self.checker) && !self.record.wanted.is_empty() => {
                "A binding without arguments or a signature is generalised only over variables without class constraints (the monomorphism restriction). The rest of the module, or defaulting, decides the others."
            }
            _ => "The variables that are left, and that nothing outside mentions, can stand for any type.",
        });
        if !rows.is_empty() {
            self.table(&[], rows);
        }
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
