//! The two sides of a pattern synonym: its pattern, and the rules that build a value.

use rustc_hash::FxHashMap;

use super::{TermLowerer, plain_rule};
use crate::lower::equations::{Function, builder_head};
use crate::lower::fault::SynonymFault;
use crate::lower::unqualified;
use crate::source::{Name, Span, Spanned, deeper};
use crate::syntax::tree::{self, Declaration, DeclarationId, Direction};
use crate::trs::{
    FieldValue, Form, MethodDefinition, Pattern, PatternId, PatternSynonym, Rule, Term, TermId,
    Variable, VariableId,
};
use crate::types::known;

/// For each parameter in the pattern, the variable that stands for it in the builder.
type Renaming = FxHashMap<VariableId, VariableId>;

impl<'m> TermLowerer<'_, 'm, '_> {
    /// A synonym without its signature.
    pub fn pattern_synonym(
        &mut self,
        span: Span,
        written: &'m tree::PatternSynonym,
    ) -> PatternSynonym {
        let tree::SynonymHead { name, parameters: ref names, is_record } = written.head;
        self.locals.take_uses();
        let (pattern, parameters) = self.nested(|this| this.matcher(span, written));
        let uses = self.locals.take_uses();
        let rules = match &written.direction {
            Direction::Unidirectional => None,
            Direction::Implicit => {
                Some(self.inverse(span, pattern, &parameters).map(|it| [it].into()))
            }
            Direction::Explicit(equations) => Some(self.builder_rules(name, equations)),
        };
        let builder = rules.map(|rules| MethodDefinition {
            span,
            method: Some(self.names.scope.own_entity(name.value)),
            signature: None,
            rules: rules
                .unwrap_or_else(|| [plain_rule(span, self.add_term(span, Term::Error))].into()),
            uses: self.locals.take_uses(),
        });
        let labels = if is_record { names[..].into() } else { Box::default() };
        PatternSynonym { span, name, parameters, labels, pattern, uses, builder, signature: None }
    }

    /// The pattern, and the variables in it that are the parameters.
    fn matcher(
        &mut self,
        span: Span,
        written: &tree::PatternSynonym,
    ) -> (PatternId, Box<[VariableId]>) {
        let within = self.pattern_scope(span);
        let mut parts = vec![self.pattern(written.pattern, within)];
        let (mut parameters, mut seen) = (Vec::new(), FxHashMap::default());
        for &name in &written.head.parameters {
            // A repeated field has been reported as a second definition.
            if let Some(first) = seen.insert(name.value, name.span)
                && !written.head.is_record
            {
                self.names.defined_twice(name, first, false);
            }
            parameters.push(
                self.locals.in_scope.get_since(within.start, name.value).unwrap_or_else(|| {
                    self.names.report(name.span, SynonymFault::UnboundParameter(name.value));
                    let variable = self.bind(name, within);
                    parts.push(self.add_pattern(name.span, Pattern::Variable(variable)));
                    variable
                }),
            );
        }
        let pattern = match parts[..] {
            [only] => only,
            _ => self.add_pattern(span, Pattern::Error(parts.into())),
        };
        (pattern, parameters.into())
    }

    fn builder_rules(
        &mut self,
        name: Spanned<Name>,
        declarations: &'m [DeclarationId],
    ) -> Option<Box<[Rule]>> {
        let is_stray = |id: &&DeclarationId| match self.tree.declarations[**id].value {
            Declaration::Equation { left, .. } => builder_head(self.tree, left)
                .is_none_or(|it| it.name.value != unqualified(name.value)),
            _ => true,
        };
        if let Some(&stray) = declarations.iter().find(is_stray) {
            let span = self.tree.declarations[stray].span;
            self.names.report(span, SynonymFault::StrayInBuilder(name.value));
            return None;
        }
        if declarations.is_empty() {
            self.names.report(name.span, SynonymFault::EmptyBuilder);
            return None;
        }
        let fixity = self.names.own_fixity(name.value);
        self.rules(&Function { span: name.span, name, declarations }, fixity)
    }

    /// The rule that builds what `pattern` matches, from variables of its own.
    fn inverse(
        &mut self,
        span: Span,
        pattern: PatternId,
        parameters: &[VariableId],
    ) -> Option<Rule> {
        let mut renaming = Renaming::default();
        let rename = |&parameter: &VariableId| {
            let Variable { name, span, scope } = self.nodes.variables[parameter];
            let variable = self.new_variable(Spanned { value: name, span }, scope);
            renaming.insert(parameter, variable);
            self.add_pattern(span, Pattern::Variable(variable))
        };
        let patterns = parameters.iter().map(rename).collect();
        Some(Rule { patterns, ..plain_rule(span, self.as_term(pattern, &renaming)?) })
    }

    fn as_terms(&mut self, patterns: &[PatternId], renaming: &Renaming) -> Option<Vec<TermId>> {
        patterns.iter().map(|&pattern| self.as_term(pattern, renaming)).collect()
    }

    fn as_term(&mut self, id: PatternId, renaming: &Renaming) -> Option<TermId> {
        let Spanned { value: pattern, span } = self.nodes.patterns[id].clone();
        let term = deeper(|| self.invert(span, pattern, renaming))?;
        Some(self.add_term(span, term))
    }

    fn invert(&mut self, span: Span, pattern: Pattern, renaming: &Renaming) -> Option<Term> {
        Some(match pattern {
            Pattern::Variable(variable) => {
                let renamed = renaming.get(&variable);
                if renamed.is_none() {
                    let name = self.nodes.variables[variable].name;
                    self.names.report(span, SynonymFault::NotAParameter(name));
                }
                Term::Variable(*renamed?)
            }
            Pattern::Literal { literal, negative: false } => Term::Literal(literal),
            Pattern::Literal { literal, negative: true } => Term::Apply {
                form: Form::Negation,
                function: self.add_term(span, Term::Symbol(known::NEGATE)),
                arguments: std::iter::once(self.add_term(span, Term::Literal(literal))).collect(),
            },
            Pattern::Constructor { constructor, arguments, .. } if arguments.is_empty() => {
                Term::Symbol(constructor.value)
            }
            Pattern::Constructor { constructor, arguments, infix, .. } => Term::Apply {
                form: if infix { Form::Infix } else { Form::Prefix },
                function: self.add_term(constructor.span, Term::Symbol(constructor.value)),
                arguments: self.as_terms(&arguments, renaming)?.into(),
            },
            Pattern::Record { constructor, fields } => {
                let field = |it: &FieldValue<PatternId>| {
                    Some(FieldValue { field: it.field, value: self.as_term(it.value, renaming)? })
                };
                let fields = fields.iter().map(field).collect::<Option<_>>()?;
                let constructor = self.add_term(constructor.span, Term::Symbol(constructor.value));
                Term::Construct { constructor, fields }
            }
            Pattern::Tuple(parts) => {
                Term::Tuple(self.as_terms(&parts, renaming)?.into_iter().map(Some).collect())
            }
            Pattern::List(elements) => Term::List(self.as_terms(&elements, renaming)?.into()),
            Pattern::Annotated { pattern, .. } => {
                let inner = self.nodes.patterns[pattern].value.clone();
                return deeper(|| self.invert(span, inner, renaming));
            }
            Pattern::Error(_) => return None,
            Pattern::Wildcard
            | Pattern::As(..)
            | Pattern::Lazy(_)
            | Pattern::Bang(_)
            | Pattern::View(..)
            | Pattern::Successor(..) => {
                self.names.report(span, SynonymFault::NotInvertible);
                return None;
            }
        })
    }
}
