//! The input of one command, parsed, with its declarations and definitions in force.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::limits::{self, Limit};
use super::lower::{Lowering, Variables};
use super::signature::{self, Signature};
use super::substitution::Substitution;
use super::syntax::tree::{Declaration, Expression, Form, Item, Tree, Word};
use super::term::{Definition, Equation, Head, Term, Terms};
use super::{Error, syntax};
use crate::proof::{Document, Excerpt};
use crate::source::{Name, Span, Spanned};

/// A file and the arguments, as one text with a line break after each.
#[derive(Default)]
pub struct Input {
    pub text: String,
    pub file: Option<Span>,
    pub arguments: Vec<Span>,
    /// The bare names that are unification variables.
    pub variables: Vec<String>,
    /// The number of steps allowed, if it is not [`limits::STEPS`].
    pub steps: Option<u64>,
}

/// What a command takes bare names and equations to mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// Free names are constants.
    Equations,
    /// Free names are constants, and an argument `Name = term` defines that name and stands for it.
    Terms,
    /// As `Terms`, but if no variables are listed then every free lower-case name is one.
    OpenTerms,
}

pub struct Workbench<'a> {
    pub(super) input: &'a Input,
    pub(super) tree: Tree,
    pub(super) terms: Terms,
    pub(super) variables: Variables,
    /// The definitions in groups that refer to one another, each after those that it needs.
    pub(super) groups: Vec<Vec<(Name, Expression)>>,
    /// What the file and each argument hold, besides declarations and definitions.
    file: Vec<Spanned<Item>>,
    arguments: Vec<Vec<Spanned<Item>>>,
}

impl Input {
    pub fn set_file(&mut self, text: &str) {
        self.file = Some(self.append(text));
    }

    pub fn add_argument(&mut self, text: &str) {
        let span = self.append(text);
        self.arguments.push(span);
    }

    fn append(&mut self, text: &str) -> Span {
        let start = self.text.len();
        self.text.push_str(text);
        self.text.push('\n');
        Span::new(start, start + text.len())
    }
}

/// The declarations and definitions found so far.
#[derive(Default)]
struct Preamble {
    declarations: Vec<Declaration>,
    definitions: Vec<(Word, Expression)>,
}

impl Preamble {
    /// Keeps the declarations and definitions among `items`, and returns the rest.
    fn sift(
        &mut self,
        items: Vec<Spanned<Item>>,
        tree: &Tree,
        equations_define: bool,
    ) -> Vec<Spanned<Item>> {
        let mut rest = Vec::new();
        for Spanned { value, span } in items {
            match value {
                Item::Declaration(declaration) => self.declarations.push(declaration),
                Item::Definition { name, body } => self.definitions.push((name, body)),
                Item::Equation { ref context, left, right }
                    if equations_define && context.is_empty() =>
                {
                    let Form::Name(name) = tree[left].value else {
                        rest.push(Spanned { value, span });
                        continue;
                    };
                    self.definitions.push((Spanned { value: name, span: tree[left].span }, right));
                    rest.push(Spanned { value: Item::Term(left), span });
                }
                _ => rest.push(Spanned { value, span }),
            }
        }
        rest
    }
}

impl<'a> Workbench<'a> {
    pub fn new(input: &'a Input, reading: Reading) -> Result<Self, Error> {
        if input.text.len() > limits::INPUT_SIZE {
            return Err(Limit::InputSize.into());
        }
        let mut tree = Tree::default();
        let mut read = |preamble: &mut Preamble, text, span, equations_define| {
            let items = syntax::parse(text, span, &mut tree)?;
            Ok::<_, Error>(preamble.sift(items, &tree, equations_define))
        };
        let (mut built_in, mut own) = (Preamble::default(), Preamble::default());
        read(&mut built_in, signature::BUILT_IN, Span::new(0, signature::BUILT_IN.len()), false)?;
        let file = read(&mut own, &input.text, input.file.unwrap_or_default(), false)?;
        let argument = |&span| read(&mut own, &input.text, span, reading != Reading::Equations);
        let arguments = input.arguments.iter().map(argument).collect::<Result<_, _>>()?;

        let mut terms = Terms::default();
        terms.signature = Signature::new(built_in.declarations, own.declarations, &tree)?;
        let variables = Variables {
            listed: input.variables.iter().map(|name| Name::new(name.trim())).collect(),
            lower_case: reading == Reading::OpenTerms && input.variables.is_empty(),
        };
        let mut workbench =
            Self { input, tree, terms, variables, groups: Vec::new(), file, arguments };
        workbench.define(&own.definitions)?;
        Ok(workbench)
    }

    fn define(&mut self, definitions: &[(Word, Expression)]) -> Result<(), Error> {
        signature::distinct(definitions.iter().map(|(name, _)| *name), "is defined twice")?;
        let mut graph = DiGraph::<(Name, Expression), ()>::new();
        let mut places: FxHashMap<Name, NodeIndex> = FxHashMap::default();
        for &(Spanned { value: name, .. }, body) in definitions {
            places.insert(name, graph.add_node((name, body)));
            let body = self.terms.make(Head::Defined(name), &[]);
            self.terms.definitions.insert(name, Definition { body, recursive: false });
        }
        let mut bodies = Vec::new();
        for (name, body) in definitions {
            let body =
                Lowering::new(&self.tree, &mut self.terms, &Variables::default()).term(*body)?;
            if self.terms[body].has_unknown {
                return Err(Error::input(
                    name.span,
                    "a definition can't hold a unification variable",
                ));
            }
            for part in self.terms.subterms(&[body], |_, _| true) {
                if let Head::Defined(used) = self.terms[part].head {
                    graph.add_edge(places[&name.value], places[&used], ());
                }
            }
            bodies.push(body);
        }
        for group in kosaraju_scc(&graph) {
            let recursive = group.len() > 1 || graph.contains_edge(group[0], group[0]);
            for place in &group {
                let definition = Definition { body: bodies[place.index()], recursive };
                self.terms.definitions.insert(graph[*place].0, definition);
            }
            self.groups.push(group.into_iter().map(|place| graph[place]).collect());
        }
        if self.terms.definitions.values().any(|definition| definition.recursive) {
            let parts = self.terms.subterms(&bodies, |_, _| true);
            self.terms.endless = parts.iter().map(|&part| self.terms[part].head.label()).collect();
        }
        Ok(())
    }

    /// Grants the steps for the work ahead, now that the input has been read.
    pub(super) fn begin(&mut self) {
        let extra = limits::STEPS_PER_TERM * self.terms.count() as u64;
        self.terms.allowance = self.input.steps.unwrap_or(limits::STEPS + extra);
        self.terms.refuel();
    }

    pub(super) fn equations(&mut self) -> Result<Vec<Equation>, Error> {
        let mut lowering = Lowering::new(&self.tree, &mut self.terms, &self.variables);
        let equation = |item: &Spanned<Item>| match &item.value {
            Item::Equation { context, left, right } => {
                lowering.equation(context, [*left, *right], item.span)
            }
            _ => Err(Error::input(item.span, "an equation such as `?a = f(x)` should stand here")),
        };
        self.file.iter().chain(self.arguments.iter().flatten()).map(equation).collect()
    }

    fn only_item(&self, argument: usize, wanted: &str) -> Result<&Spanned<Item>, Error> {
        match &self.arguments[argument][..] {
            [item] => Ok(item),
            _ => Err(self.misplaced(argument, wanted)),
        }
    }

    fn misplaced(&self, argument: usize, wanted: &str) -> Error {
        Error::input(self.input.arguments[argument], format!("one {wanted} should stand here"))
    }

    pub(super) fn expression(&self, argument: usize) -> Result<Expression, Error> {
        match self.only_item(argument, "term")?.value {
            Item::Term(expression) => Ok(expression),
            _ => Err(self.misplaced(argument, "term")),
        }
    }

    pub(super) fn term(&mut self, argument: usize) -> Result<Term, Error> {
        let expression = self.expression(argument)?;
        Lowering::new(&self.tree, &mut self.terms, &self.variables).term(expression)
    }

    /// Reads the first `count` arguments. A name that one of them replaces is a variable in all.
    pub(super) fn substitutions(&mut self, count: usize) -> Result<Vec<Substitution>, Error> {
        let written = (0..count).map(|argument| self.bindings(argument));
        let written: Vec<_> = written.collect::<Result<_, _>>()?;
        for &(variable, _) in written.iter().flatten() {
            if let Form::Name(name) | Form::Unknown(name, _) = self.tree[variable].value {
                self.variables.listed.insert(name);
            }
        }
        let mut lowering = Lowering::new(&self.tree, &mut self.terms, &self.variables);
        written.iter().map(|bindings| lowering.substitution(bindings)).collect()
    }

    /// Each variable of a substitution with its value, whichever notation it is in.
    fn bindings(&self, argument: usize) -> Result<Vec<(Expression, Expression)>, Error> {
        const WANTED: &str = "substitution such as `{x |-> s(y), z |-> 0}` or `[s(y)/x, 0/z]`";
        let binding =
            |&(variable, value): &(Expression, _)| match (&self.tree[variable].value, value) {
                (_, Some(value)) => Some((variable, value)),
                (Form::Apply(name, sides), None) if name.as_str() == "->" => {
                    Some((sides[0], sides[1]))
                }
                _ => None,
            };
        let bindings = match &self.only_item(argument, WANTED)?.value {
            Item::Substitution(bindings) => bindings.iter().map(binding).collect(),
            Item::Replacements(lists) => replacements(lists),
            _ => None,
        };
        bindings.ok_or_else(|| self.misplaced(argument, WANTED))
    }

    /// A document that starts with the input.
    pub(super) fn document(&self, title: &str) -> Result<Document, Limit> {
        if self.input.text.len() > limits::TRACE_SIZE {
            return Err(Limit::TraceSize);
        }
        let text = self.input.text.trim_end().to_owned();
        Ok(Document {
            source: vec![Excerpt { text, start: 0, first_line: 1 }],
            ..Document::new(title)
        })
    }
}

fn replacements(lists: &[Vec<Expression>]) -> Option<Vec<(Expression, Expression)>> {
    match lists {
        [nothing] if nothing.is_empty() => Some(Vec::new()),
        [values, variables] if values.len() == variables.len() => {
            Some(variables.iter().copied().zip(values.iter().copied()).collect())
        }
        [first, middle @ .., last]
            if first.len() == 1 && last.len() == 1 && middle.iter().all(|list| list.len() == 2) =>
        {
            Some(lists.concat().chunks(2).map(|pair| (pair[1], pair[0])).collect())
        }
        _ => None,
    }
}
