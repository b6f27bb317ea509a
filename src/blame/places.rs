//! The places of a unit, as a tree, and the names that are bound in it.

use std::collections::BTreeMap;

use crate::infer::{Checker, Place, Unit, UnitId};
use crate::source::Span;
use crate::trs::{
    Binding, BlockId, Definition, Form, Pattern, PatternId, Program, Rule, Statement, Term, TermId,
    VariableId,
};

/// How many of the nearest local names are tried in a place.
const NEAREST: usize = 8;

/// What lies directly inside a unit or a place.
#[derive(Default)]
pub struct Children<'a> {
    pub places: Vec<Place>,
    variables: Vec<VariableId>,
    /// Those of the variables that have equations.
    defined: Vec<VariableId>,
    /// The equations of each function and lambda.
    functions: Vec<&'a [Rule]>,
    /// Those of `do` blocks.
    statements: Vec<Statement>,
}

impl<'a> Children<'a> {
    pub fn of_unit(checker: &Checker<'a>, id: UnitId) -> Self {
        let (program, unit, mut parts) = (checker.program, checker.unit(id), Self::default());
        match unit {
            Unit::Group(group) => {
                for &member in &group.members {
                    let definition = &program[program.top].definitions[member as usize];
                    if let Binding::Function { variable, .. } = definition.binding
                        && checker.declared(variable).is_some()
                    {
                        parts.places.push(Place::Definition(variable));
                    }
                    parts.definition(program, definition);
                }
            }
            Unit::Main(term) | Unit::Query(term) => parts.terms([term]),
            _ => unit
                .method(checker.program)
                .into_iter()
                .for_each(|method| parts.function(program, &method.rules)),
        }
        parts
    }

    pub fn of_place(program: &'a Program, place: Place) -> Self {
        let mut parts = Self::default();
        parts.open(program, place);
        parts
    }

    fn open(&mut self, program: &'a Program, place: Place) {
        match place {
            Place::Term(term) => self.open_term(program, &program[term].value),
            Place::Pattern(pattern) => self.open_pattern(&program[pattern].value),
            _ => {}
        }
    }

    fn open_term(&mut self, program: &'a Program, term: &'a Term) {
        match term {
            Term::Apply { form: Form::Range | Form::Negation, arguments, .. } => {
                self.terms(arguments)
            }
            Term::Apply { function, arguments, .. } => {
                let is_value = |&&it: &&TermId| !matches!(program[it].value, Term::TypeArgument(_));
                self.terms([function].into_iter().chain(arguments).filter(is_value));
            }
            Term::RightSection { operator, operand } => self.terms([operator, operand]),
            Term::Annotated(inner, _) => self.terms([inner]),
            Term::Let(block, body) => {
                self.block(program, *block);
                self.terms([body]);
            }
            Term::Rules { subject: Some(subject), rules, .. } => {
                self.terms([subject]);
                rules.iter().for_each(|rule| self.rule(program, rule));
            }
            Term::Rules { rules, .. } => self.function(program, rules),
            Term::If { condition, then, otherwise } => self.terms([condition, then, otherwise]),
            Term::Tuple(parts) => self.terms(parts.iter().flatten()),
            Term::List(elements) => self.terms(elements),
            Term::Do { statements, last } => {
                self.statements.extend(statements);
                self.steps(program, statements);
                self.terms([last]);
            }
            Term::Comprehension { value, branches } => {
                branches.iter().for_each(|branch| self.steps(program, branch));
                self.terms([value]);
            }
            Term::Construct { fields, .. } => self.terms(fields.iter().map(|field| &field.value)),
            Term::Update { record, fields } => {
                self.terms(fields.iter().map(|field| &field.value).chain([record]))
            }
            _ => {}
        }
    }

    fn open_pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Variable(variable) | Pattern::Successor(variable, _) => {
                self.variables.push(*variable)
            }
            Pattern::Constructor { arguments: parts, .. }
            | Pattern::Tuple(parts)
            | Pattern::List(parts) => self.patterns(parts),
            Pattern::Record { fields, .. } => {
                self.patterns(fields.iter().map(|field| &field.value))
            }
            Pattern::As(variable, inner) => {
                self.variables.push(*variable);
                self.patterns([inner]);
            }
            Pattern::Lazy(inner)
            | Pattern::Bang(inner)
            | Pattern::Annotated { pattern: inner, .. }
            | Pattern::View(_, inner) => self.patterns([inner]),
            _ => {}
        }
    }

    fn terms<'t>(&mut self, terms: impl IntoIterator<Item = &'t TermId>) {
        self.places.extend(terms.into_iter().copied().map(Place::Term));
    }

    fn patterns<'p>(&mut self, patterns: impl IntoIterator<Item = &'p PatternId>) {
        self.places.extend(patterns.into_iter().copied().map(Place::Pattern));
    }

    fn block(&mut self, program: &'a Program, block: BlockId) {
        let block = &program[block];
        self.places
            .extend(block.signatures.iter().map(|declared| Place::Definition(declared.variable)));
        for definition in &block.definitions {
            if let Binding::Function { variable, .. } = definition.binding {
                self.variables.push(variable);
                self.defined.push(variable);
            }
            crate::source::deeper(|| self.definition(program, definition));
        }
    }

    fn definition(&mut self, program: &'a Program, definition: &'a Definition) {
        match &definition.binding {
            Binding::Function { rules, .. } => self.function(program, rules),
            Binding::Pattern { pattern, right, .. } => {
                self.patterns([pattern]);
                self.rule(program, right);
            }
            Binding::Broken(_) => {}
        }
    }

    fn function(&mut self, program: &'a Program, rules: &'a [Rule]) {
        self.functions.push(rules);
        rules.iter().for_each(|rule| self.rule(program, rule));
    }

    fn rule(&mut self, program: &'a Program, rule: &'a Rule) {
        self.patterns(&rule.patterns);
        for body in &rule.bodies {
            self.steps(program, &body.guards);
            self.terms([&body.value]);
        }
        rule.locals.into_iter().for_each(|block| self.block(program, block));
    }

    fn steps(&mut self, program: &'a Program, statements: &[Statement]) {
        for statement in statements {
            match statement {
                Statement::Bind { pattern, value } => {
                    self.patterns([pattern]);
                    self.terms([value]);
                }
                Statement::Let(block) => self.block(program, *block),
                Statement::Term(term) => self.terms([term]),
            }
        }
    }
}

/// Everything in one unit, at any depth.
pub struct Contents<'a> {
    program: &'a Program,
    all: Children<'a>,
    mentions: BTreeMap<VariableId, usize>,
}

impl<'a> Contents<'a> {
    pub fn new(checker: &Checker<'a>, unit: UnitId) -> Self {
        let (program, mut all, mut mentions) =
            (checker.program, Children::of_unit(checker, unit), BTreeMap::new());
        let mut next = 0;
        while let Some(&place) = all.places.get(next) {
            next += 1;
            all.open(program, place);
            if let Place::Term(term) = place
                && let Term::Variable(variable) = program[term].value
            {
                *mentions.entry(variable).or_default() += 1;
            }
        }
        all.variables.sort_by_key(|&variable| std::cmp::Reverse(program[variable].scope.start));
        Self { program, all, mentions }
    }

    /// The number of its places.
    pub fn size(&self) -> usize {
        self.all.places.len()
    }

    pub fn mentions(&self, variable: VariableId) -> usize {
        self.mentions.get(&variable).copied().unwrap_or(0)
    }

    pub fn mentioned(&self) -> impl Iterator<Item = &VariableId> {
        self.mentions.keys()
    }

    pub fn binds(&self, variable: VariableId) -> bool {
        self.all.variables.contains(&variable)
    }

    pub fn defines(&self, variable: VariableId) -> bool {
        self.all.defined.contains(&variable)
    }

    /// The list pattern of two elements that ends in this one, and its first element.
    pub fn list_ending_in(&self, last: PatternId) -> Option<(PatternId, PatternId)> {
        self.all.places.iter().find_map(|&place| {
            let Place::Pattern(whole) = place else { return None };
            match &self.program[whole].value {
                Pattern::List(parts) if parts.len() == 2 && parts[1] == last => {
                    Some((whole, parts[0]))
                }
                _ => None,
            }
        })
    }

    pub fn functions(&self) -> &[&'a [Rule]] {
        &self.all.functions
    }

    pub fn statements(&self) -> &[Statement] {
        &self.all.statements
    }

    /// The nearest local names that can be written at a span.
    pub fn locals_at(&self, span: Span) -> Vec<VariableId> {
        let (program, mut found) = (self.program, Vec::<VariableId>::new());
        for &variable in self.all.variables.iter().filter(|&&it| program[it].scope.contains(span)) {
            if found.len() < NEAREST
                && found.iter().all(|&it| program[it].name != program[variable].name)
            {
                found.push(variable);
            }
        }
        found
    }
}
