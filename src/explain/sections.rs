//! The parts of an explanation, in order.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Refusal;
use super::derivation::{Builder, Solved, prefix, shortened};
use super::record::{self, NodeId, Record};
use super::subject::{Content, Target};
use super::worksheet::{Step, Worksheet};
use crate::infer::{Checker, Failure, Place, Reason};
use crate::proof::{self, Block, Document, Row, Tree};
use crate::source::{Span, limits};
use crate::trs::{Renderer, Term};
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
        prefix(&name, entity.name.is_operator())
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

    fn group(&mut self) {
        let program = self.checker.program;
        let variables = self.target.variables();
        let names = variables
            .iter()
            .map(|&variable| format!("`{}`", program[variable].name))
            .collect::<Vec<_>>()
            .join(", ");
        let (heading, summary) = match self.target.content {
            Content::Query(_) => {
                ("Environment", "The expression is typed in the scope of the module.".to_owned())
            }
            Content::Method { owner, .. } => (
                "Method",
                format!(
                    "These equations belong to `{}`, so their type comes from the class.",
                    self.source(owner)
                ),
            ),
            Content::Group { recursive, .. } => (
                "Binding group",
                match variables[..] {
                    [only] if self.checker.declared(only).is_some() => format!(
                        "{names} has a signature, so it is checked alone, with the signature's variables held fixed."
                    ),
                    [_] if recursive => format!(
                        "{names} is a group of its own. It uses itself, and has one type throughout its rules."
                    ),
                    [_] => format!("{names} is a group of its own."),
                    _ => format!(
                        "{names} are inferred together, and each has one type throughout their rules."
                    ),
                },
            ),
        };
        self.document.heading(heading);
        let rows = self.dependencies(&variables);
        self.document.paragraph(
            summary
                + if rows.is_empty() {
                    " It depends on nothing else."
                } else {
                    " It depends on these, which are in Γ already:"
                },
        );
        if !rows.is_empty() {
            self.table(&[], rows);
        }
    }

    fn dependencies(&mut self, own: &[crate::trs::VariableId]) -> Vec<Row> {
        let program = self.checker.program;
        let local: FxHashSet<_> =
            self.record.assumed.iter().map(|(variable, _)| variable).chain(own).collect();
        let (mut seen, mut rows) = (FxHashSet::default(), Vec::new());
        for (_, node) in self.record.nodes.iter() {
            let is_outside = match node.place {
                Place::Term(term) => match &program[term].value {
                    Term::Variable(variable) => !local.contains(variable),
                    other => matches!(other, Term::Symbol(_)),
                },
                place => matches!(place, Place::Constructor(_)),
            };
            let Some(scheme) = node.scheme.filter(|_| is_outside) else { continue };
            let (name, ..) = self.describe(node.place, "");
            if seen.insert(name.clone()) {
                let shown = if self.checker.store.has_error(scheme) {
                    "unknown: its definition has an error".to_owned()
                } else {
                    self.checker.show(scheme)
                };
                rows.push(Row {
                    cells: vec![name, format!(":: {shown}")],
                    span: Some(node.place.span(program)),
                });
            }
        }
        rows
    }

    fn rules(&mut self) {
        let rows: Vec<(String, Span)> = match &self.target.content {
            Content::Query(_) => return,
            Content::Group { definitions, .. } => definitions
                .iter()
                .flat_map(|definition| {
                    let spans = match &definition.binding {
                        crate::trs::Binding::Function { rules, .. } => {
                            rules.iter().map(|rule| rule.span).collect()
                        }
                        _ => vec![definition.span],
                    };
                    self.renderer.definition(definition, "→").into_iter().zip(spans)
                })
                .collect(),
            Content::Method { definition, .. } => {
                let name = definition.method.into_iter().map(|method| method.name);
                name.flat_map(|name| definition.rules.iter().map(move |rule| (name, rule)))
                    .map(|(name, rule)| (self.renderer.rule(name, rule, "→"), rule.span))
                    .collect()
            }
        };
        self.document.heading("Rules");
        self.table(
            &[],
            rows.into_iter()
                .map(|(rule, span)| Row { cells: vec![rule], span: Some(span) })
                .collect(),
        );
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

    fn unification(&mut self) {
        self.document.heading("Unification");
        self.document
            .paragraph("The constraints in order, each under the substitution found so far.");

        let mut steps = vec![proof::Step {
            rule: "start".to_owned(),
            detail: "the substitution is empty".to_owned(),
            ..Default::default()
        }];
        for position in 0..self.record.equations.len() {
            let proof::Equation { left, right, span, .. } = self.equation(position);
            let state = self.solve(position);
            steps.push(proof::Step {
                rule: format!("{left} ≈ {right}"),
                detail: String::new(),
                state,
                span,
            });
        }
        self.document.blocks.push(Block::Trace(steps));
        if self.record.failed() { self.worksheet.forget() } else { self.unifier() }
    }

    /// Solves one constraint, and says how.
    fn solve(&mut self, position: usize) -> Vec<String> {
        let (mut pending, mut lines) = (vec![self.worksheet.equations[position]], Vec::new());
        let holds = self.record.equations[position].holds;
        while let Some((left, right)) = pending.pop().filter(|_| !self.worksheet.overflowed) {
            let shown = format!("{} ≈ {}", self.show_copy(left), self.show_copy(right));
            lines.push(match self.worksheet.step(left, right) {
                Step::Delete => format!("delete {shown}"),
                Step::Eliminate(variable) => format!(
                    "eliminate {} ↦ {}",
                    self.worksheet.name(variable),
                    self.show_copy(variable)
                ),
                Step::Decompose(pairs) => {
                    let parts: Vec<String> = pairs
                        .iter()
                        .map(|&(left, right)| {
                            format!("{} ≈ {}", self.show_copy(left), self.show_copy(right))
                        })
                        .collect();
                    pending.extend(pairs.into_iter().rev());
                    format!("decompose into {}", parts.join(",  "))
                }
                Step::Fail(_) if holds => {
                    format!("delete {shown}, equal up to their quantified variables")
                }
                Step::Fail(clash) => {
                    pending.clear();
                    format!("fail: {}", self.clash(clash))
                }
            });
        }
        lines
    }

    fn unifier(&mut self) {
        self.document.heading("Most general unifier");
        let mut groups: Vec<(Vec<String>, String)> = Vec::new();
        let mut positions = FxHashMap::default();
        for variable in self.worksheet.variables.clone() {
            if self.worksheet.store.find(variable) != variable {
                let image = self.show_copy(variable);
                let at = *positions.entry(image.clone()).or_insert(groups.len());
                if at == groups.len() {
                    groups.push((Vec::new(), image));
                }
                groups[at].0.push(self.worksheet.name(variable));
            }
        }
        if groups.is_empty() {
            self.document.paragraph("It is empty.");
        } else {
            self.document.table(
                groups
                    .into_iter()
                    .map(|(names, image)| vec![names.join(", "), format!("↦ {image}")]),
            );
        }
    }

    fn result(&mut self, finished: bool) {
        if self.failure.is_some() {
            return self.unmet_constraint();
        }
        let (program, own) = (self.checker.program, self.target.variables());
        let mut rows = Vec::new();
        for &record::Generalised { variable, monotype, scheme } in &self.record.generalised {
            let name =
                prefix(program[variable].name.as_str(), program[variable].name.is_operator());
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
                cells: vec![
                    format!("{} :: {shown}", prefix(name.as_str(), name.is_operator())),
                    "as declared".to_owned(),
                ],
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
