//! Finds every match, and hands it what the matches around it have established.

use super::Coverage;
use super::facts::{Nabla, Nablas};
use super::matches::{Match, unguarded};
use super::values::ValueIds;
use crate::infer::fault::Matcher;
use crate::source::{Name, deeper};
use crate::trs::{Binding, BlockId, Construct, Definition, Rule, Statement, Term, TermId};

impl Coverage<'_, '_> {
    pub(super) fn block(&mut self, block: BlockId, context: &[Nabla]) {
        let block = &self.program[block];
        block.definitions.iter().for_each(|it| deeper(|| self.definition(it, context)));
        block.implicit_parameters.iter().for_each(|&(_, value)| self.term(value, context));
    }

    /// Lets the variables that are defined as `name = term` stand for their terms. As in GHC, that is
    /// done for a `where` and for a `let` among guards.
    pub(super) fn define_locals(&mut self, block: BlockId) {
        for definition in &self.program[block].definitions {
            if let Binding::Function { variable, rules } = &definition.binding
                && let Some(value) = plain_term(rules)
            {
                self.values.define(*variable, value);
            }
        }
    }

    pub(super) fn definition(&mut self, definition: &Definition, context: &[Nabla]) {
        match &definition.binding {
            Binding::Function { variable, rules } => {
                self.function(self.program[*variable].name, rules, context)
            }
            Binding::Pattern { pattern, right, .. } => {
                let span = Some(self.program[*pattern].span);
                let subject = Match { matcher: Matcher::Binding, span, arguments: &[], context };
                self.rules(&subject, std::slice::from_ref(right));
            }
            Binding::Broken(_) => self.is_broken = true,
        }
    }

    pub(super) fn function(&mut self, name: Name, rules: &[Rule], context: &[Nabla]) {
        if let Some(value) = plain_term(rules) {
            self.term(value, context);
        } else if let Some(first) = rules.first() {
            let arguments: ValueIds = first.patterns.iter().map(|_| self.values.fresh()).collect();
            let (matcher, span) = (Matcher::Function(name), Some(first.head));
            self.rules(&Match { matcher, span, arguments: &arguments, context }, rules);
        }
    }

    pub(super) fn term(&mut self, term: TermId, context: &[Nabla]) {
        match self.program[term].value {
            Term::Variable(_) | Term::Symbol(_) | Term::Literal(_) => {}
            _ => deeper(|| self.compound(term, context)),
        }
    }

    fn compound(&mut self, term: TermId, context: &[Nabla]) {
        let program = self.program;
        match &program[term].value {
            Term::Apply { function, arguments, .. } => {
                self.term(*function, context);
                arguments.iter().for_each(|&it| self.term(it, context));
            }
            Term::RightSection { operator, operand } => {
                [*operator, *operand].into_iter().for_each(|it| self.term(it, context))
            }
            Term::Annotated(inner, _) => self.term(*inner, context),
            Term::Let(block, body) => {
                self.block(*block, context);
                self.term(*body, context);
            }
            Term::Rules { construct, subject, rules } => {
                self.nameless(term, *construct, *subject, rules, context)
            }
            Term::If { condition, then, otherwise } => {
                [*condition, *then, *otherwise].into_iter().for_each(|it| self.term(it, context))
            }
            Term::Tuple(parts) => parts.iter().flatten().for_each(|&it| self.term(it, context)),
            Term::List(elements) => elements.iter().for_each(|&it| self.term(it, context)),
            Term::Do { statements, last } => self.statements(statements.iter(), *last, context),
            Term::Comprehension { value, branches } => {
                self.statements(branches.iter().flatten(), *value, context)
            }
            Term::Construct { constructor: first, fields }
            | Term::Update { record: first, fields } => {
                self.term(*first, context);
                fields.iter().for_each(|field| self.term(field.value, context));
            }
            Term::Error => self.is_broken = true,
            Term::Variable(_)
            | Term::Symbol(_)
            | Term::Literal(_)
            | Term::ImplicitParameter(_)
            | Term::TypeArgument(_)
            | Term::Hole { .. } => {}
        }
    }

    fn nameless(
        &mut self,
        term: TermId,
        construct: Construct,
        scrutinee: Option<TermId>,
        rules: &[Rule],
        context: &[Nabla],
    ) {
        let arguments: ValueIds = match scrutinee {
            Some(scrutinee) => {
                self.term(scrutinee, context);
                let value = self.matched_value(scrutinee);
                let first = rules.first().and_then(|rule| rule.patterns.first());
                let matched =
                    first.map(|&it| self.notes.pattern(it)).or(self.notes.empty_case(term));
                ValueIds::from_elem(matched.map_or(value, |it| self.at_type(value, it.ty)), 1)
            }
            None => {
                let arity = rules.first().map_or(1, |rule| rule.patterns.len());
                (0..arity).map(|_| self.values.fresh()).collect()
            }
        };
        let matcher = match construct {
            Construct::Case | Construct::LambdaCase => Matcher::Case,
            Construct::LambdaCases | Construct::Lambda => Matcher::Cases,
            Construct::MultiWayIf => Matcher::If,
        };
        let span =
            (construct != Construct::Lambda).then(|| self.program[scrutinee.unwrap_or(term)].span);
        let subject = Match { matcher, span, arguments: &arguments, context };
        if rules.is_empty() { self.empty_case(&subject, term) } else { self.rules(&subject, rules) }
    }

    fn statements<'s>(
        &mut self,
        statements: impl Iterator<Item = &'s Statement>,
        last: TermId,
        context: &[Nabla],
    ) {
        let mut context = Nablas::from_slice(context);
        for statement in statements {
            match *statement {
                Statement::Term(term) => self.term(term, &context),
                Statement::Let(block) => self.block(block, &context),
                Statement::Bind { pattern, value } => {
                    self.term(value, &context);
                    context = self.after_pattern(pattern, &context);
                }
            }
        }
        self.term(last, &context);
    }
}

/// The term of a definition that is just `name = term`.
fn plain_term(rules: &[Rule]) -> Option<TermId> {
    match rules {
        [only] if only.patterns.is_empty() && only.locals.is_none() => unguarded(only),
        _ => None,
    }
}
