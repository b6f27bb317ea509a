//! Patterns, from the expressions that they were parsed as.

use super::TermLowerer;
use crate::lower::fault::{Feature, NameFault, NonPattern, PatternFault, TypeFault};
use crate::lower::fixity::{Infix, Operation, Piece, Pieces, group_chain};
use crate::lower::{operands, spine, unqualified};
use crate::source::{Name, Span, Spanned, deeper};
use crate::syntax::tree::{Expression, ExpressionId, Link, Literal, TypeId};
use crate::trs::{Pattern, PatternId, TypePattern, Variable, VariableId};
use crate::types::Entity;

/// The scope that some patterns share, such as the parameters of one equation. No two variables in
/// it may have the same name.
#[derive(Clone, Copy)]
pub struct PatternScope {
    /// The height of the stack of locals before the first of the patterns.
    pub start: usize,
    /// The same for the stack of type variables.
    types_start: usize,
    /// The text in which their variables are visible.
    scope: Span,
    /// Whether this is the left side of a pattern binding, which can bind no type variable.
    pub defines: bool,
}

/// An operator in a pattern means a constructor, or `None` if it has been reported as unknown.
type PatternPiece = Piece<PatternId, Option<Spanned<Entity>>>;

impl TermLowerer<'_, '_, '_> {
    pub fn pattern_scope(&self, scope: Span) -> PatternScope {
        let mark = self.mark();
        PatternScope { start: mark.values, types_start: mark.types, scope, defines: false }
    }

    pub fn add_pattern(&mut self, span: Span, value: Pattern) -> PatternId {
        self.nodes.patterns.add(Spanned { value, span })
    }

    pub fn patterns<List: FromIterator<PatternId>>(
        &mut self,
        ids: &[ExpressionId],
        within: PatternScope,
    ) -> List {
        ids.iter().map(|&id| self.pattern(id, within)).collect()
    }

    /// Lowers a pattern, and leaves its variables in scope.
    pub fn pattern(&mut self, id: ExpressionId, within: PatternScope) -> PatternId {
        deeper(|| self.convert_pattern(id, within))
    }

    fn convert_pattern(&mut self, id: ExpressionId, within: PatternScope) -> PatternId {
        let Spanned { value: ref expression, span } = self.tree.expressions[id];
        let pattern = match *expression {
            Expression::Parenthesised(inner) => return self.pattern(inner, within),
            Expression::Chain(links) => return self.pattern_chain(&self.tree[links], within).0,
            Expression::Wildcard => Pattern::Wildcard,
            Expression::Variable(value) => {
                let name = self.names.binding_name(Spanned { value, span });
                Pattern::Variable(self.bind(name, within))
            }
            Expression::Literal(literal) => Pattern::Literal { literal, negative: false },
            Expression::Constructor(_) | Expression::Apply(..) | Expression::ApplyType(..) => {
                self.applied_pattern(id, within)
            }
            Expression::Tuple(parts) if self.tree[parts].iter().all(Option::is_some) => {
                Pattern::Tuple(
                    self.tree[parts]
                        .iter()
                        .flatten()
                        .map(|&part| self.pattern(part, within))
                        .collect(),
                )
            }
            Expression::List(elements) => {
                Pattern::List(self.patterns(&self.tree[elements], within))
            }
            Expression::As(value, span, inner) => {
                let name = Spanned { value, span: self.tree.spans[span] };
                Pattern::As(self.bind(name, within), self.pattern(inner, within))
            }
            Expression::Lazy(inner) => Pattern::Lazy(self.pattern(inner, within)),
            Expression::Bang(inner) => Pattern::Bang(self.pattern(inner, within)),
            Expression::View(function, arrow, inner) => {
                self.names.require(Feature::ViewPattern, self.tree.spans[arrow]);
                Pattern::View(self.term(function), self.pattern(inner, within))
            }
            Expression::Annotated(inner, annotation) => {
                self.annotated_pattern(span, inner, annotation, within)
            }
            Expression::Record { subject, fields } => match self.tree.expressions[subject] {
                Spanned { value: Expression::Constructor(value), span } => {
                    self.record_pattern(Spanned { value, span }, &self.tree.records[fields], within)
                }
                _ => self.not_a_pattern(id, NonPattern::RecordUpdate, within),
            },
            Expression::Tuple(_) => self.not_a_pattern(id, NonPattern::TupleSection, within),
            Expression::LeftSection(..) | Expression::RightSection(..) => {
                self.not_a_pattern(id, NonPattern::Section, within)
            }
            Expression::Range(_) => self.not_a_pattern(id, NonPattern::Range, within),
            Expression::Comprehension { .. } => {
                self.not_a_pattern(id, NonPattern::Comprehension, within)
            }
            Expression::ImplicitParameter(_) => {
                self.not_a_pattern(id, NonPattern::ImplicitParameter, within)
            }
            Expression::Lambda { .. } | Expression::LambdaCase(_) | Expression::LambdaCases(_) => {
                self.not_a_pattern(id, NonPattern::Lambda, within)
            }
            Expression::Let { .. } => self.not_a_pattern(id, NonPattern::Let, within),
            Expression::If { .. } | Expression::MultiWayIf(_) => {
                self.not_a_pattern(id, NonPattern::If, within)
            }
            Expression::Case { .. } => self.not_a_pattern(id, NonPattern::Case, within),
            Expression::Do(_) => self.not_a_pattern(id, NonPattern::Do, within),
        };
        self.add_pattern(span, pattern)
    }

    pub fn bind(&mut self, name: Spanned<Name>, within: PatternScope) -> VariableId {
        let variable = self.new_variable(name, within.scope);
        self.bind_once(variable, within.start, false);
        variable
    }

    /// Brings `variable` into scope. It is reported instead if its name has been bound since `mark`.
    pub fn bind_once(&mut self, variable: VariableId, mark: usize, in_comprehension: bool) {
        let Variable { name, span, .. } = self.nodes.variables[variable];
        let Some(earlier) = self.locals.in_scope.get_since(mark, name) else {
            return self.locals.in_scope.bind(name, variable);
        };
        let first = self.nodes.variables[earlier].span;
        self.names.report(span, NameFault::BoundTwice { name, first, in_comprehension });
    }

    fn not_a_pattern(
        &mut self,
        id: ExpressionId,
        form: NonPattern,
        within: PatternScope,
    ) -> Pattern {
        let span = self.tree.expressions[id].span;
        self.names.report(span, PatternFault::NotAPattern(form));
        self.recover_pattern(vec![id], within)
    }

    fn applied_pattern(&mut self, id: ExpressionId, within: PatternScope) -> Pattern {
        let (head, mut arguments) = spine(self.tree, id);
        let (mut applied, mut types) = (head, Vec::new());
        while let Expression::ApplyType(function, argument) = self.tree.expressions[applied].value {
            types.push(argument);
            applied = function;
        }
        let span = self.tree.expressions[id].span;
        let (span, fault) = match self.tree.expressions[applied] {
            Spanned { value: Expression::Constructor(value), span: name } => {
                let constructor = self.global(Spanned { value, span: name });
                let types = types.iter().rev().map(|&it| self.type_pattern(it, within)).collect();
                let arguments = self.patterns(&arguments, within);
                return self.constructor_pattern(span, constructor, types, arguments, false);
            }
            _ if !types.is_empty() => {
                (self.tree.expressions[head].span, PatternFault::SpaceBeforeAt)
            }
            Spanned { value: Expression::Variable(path), .. } => {
                (span, PatternFault::AppliedVariable(path))
            }
            _ => (span, PatternFault::AppliedNonConstructor),
        };
        self.names.report(span, fault);
        arguments.push(head);
        self.recover_pattern(arguments.into_vec(), within)
    }

    /// The `@t` of `Just @t x`. The parser has asked for TypeApplications already.
    fn type_pattern(&mut self, id: TypeId, within: PatternScope) -> TypePattern {
        self.names.require(Feature::TypePattern, self.tree.types[id].span);
        let pattern = self.types().type_pattern(id, within.types_start);
        if within.defines
            && let Some(&first) = pattern.binds.first()
        {
            let variable = &self.nodes.type_variables[first];
            self.names.report(variable.span, TypeFault::VariableInPatternBinding(variable.name));
        }
        pattern
    }

    fn constructor_pattern(
        &mut self,
        span: Span,
        constructor: Option<Spanned<Entity>>,
        types: Box<[TypePattern]>,
        arguments: Box<[PatternId]>,
        infix: bool,
    ) -> Pattern {
        let found = constructor
            .and_then(|it| Some((it, self.names.constructors.get(it.value)?.strict.len())));
        let Some((constructor, arity)) = found else { return Pattern::Error(arguments) };
        if arity == arguments.len() {
            return Pattern::Constructor { constructor, types, arguments, infix };
        }
        let (name, given) = (constructor.value.name, arguments.len());
        self.names.report(span, PatternFault::ConstructorArity { name, arity, given });
        Pattern::Error(arguments)
    }

    fn annotated_pattern(
        &mut self,
        span: Span,
        inner: ExpressionId,
        annotation: TypeId,
        within: PatternScope,
    ) -> Pattern {
        self.names.require(Feature::PatternSignature, span);
        let signature = self.types().pattern_signature(annotation);
        for &variable in &signature.implicit {
            self.types().bind_type_variable(variable);
        }
        let pattern = self.pattern(inner, within);
        if within.defines
            && let Some(&first) = signature.implicit.first()
        {
            let variable = &self.nodes.type_variables[first];
            self.names.report(variable.span, TypeFault::VariableInPatternBinding(variable.name));
            return Pattern::Error(Box::new([pattern]));
        }
        Pattern::Annotated { pattern, binds: signature.implicit, annotation: signature.body }
    }

    /// Lowers a chain of operators as a pattern, and returns its outermost operator too.
    pub fn pattern_chain(
        &mut self,
        links: &[Link],
        within: PatternScope,
    ) -> (PatternId, Option<Infix>) {
        let span = self.links_span(links);
        let mut pieces = Pieces::new();
        let mut rest = links;
        if let Some(successor) = self.successor(links, within) {
            pieces.push(Piece::Operand(successor));
            rest = &links[3..];
        }
        while let Some((piece, used)) = self.pattern_piece(rest, within) {
            pieces.push(piece);
            rest = &rest[used..];
        }
        match rest.first() {
            Some(Link::Operator(operator)) => {
                self.names.report(span, PatternFault::VariableOperator(operator.path))
            }
            Some(_) => self.names.report(span, PatternFault::NegatedNonNumber),
            None => {
                let grouped = group_chain(&pieces, |Operation { span, left, operator, right }| {
                    let arguments = left.into_iter().chain([right]).collect();
                    let pattern =
                        self.constructor_pattern(span, operator, Box::default(), arguments, true);
                    self.add_pattern(span, pattern)
                });
                match grouped {
                    Ok(grouped) => return grouped,
                    Err(why) => self.names.ungrouped(why, None),
                }
            }
        }
        let recovered = self.recover_pattern(operands(rest).collect(), within);
        let mut parts = vec![self.add_pattern(span, recovered)];
        parts.extend(pieces.iter().filter_map(|piece| match piece {
            Piece::Operand(operand) => Some(operand.value),
            Piece::Operator(..) => None,
        }));
        (self.add_pattern(span, Pattern::Error(parts.into())), None)
    }

    fn links_span(&self, links: &[Link]) -> Span {
        let span_of = |link: &Link| match *link {
            Link::Operand(id) => self.tree.expressions[id].span,
            Link::Operator(operator) => operator.span,
            Link::Negation(span) => span,
        };
        links
            .first()
            .into_iter()
            .chain(links.last())
            .map(span_of)
            .reduce(Span::to)
            .unwrap_or_default()
    }

    /// The piece that `links` start with and how many of them it takes, if a pattern can have it.
    fn pattern_piece(
        &mut self,
        links: &[Link],
        within: PatternScope,
    ) -> Option<(PatternPiece, usize)> {
        match *links {
            [Link::Operand(id), ..] => {
                let span = self.tree.expressions[id].span;
                Some((Piece::Operand(Spanned { value: self.pattern(id, within), span }), 1))
            }
            [Link::Operator(operator), ..] if operator.constructor => {
                let found = self.global(Spanned { value: operator.path, span: operator.span });
                let fixity = self.fixity(operator.path);
                Some((Piece::Operator(Infix::new(operator, fixity), found), 1))
            }
            [Link::Negation(minus), Link::Operand(id), ..] => {
                let Spanned { value: ref operand, span } = self.tree.expressions[id];
                let &Expression::Literal(literal @ (Literal::Integer(_) | Literal::Fractional(_))) =
                    operand
                else {
                    return None;
                };
                let span = minus.to(span);
                let value = self.add_pattern(span, Pattern::Literal { literal, negative: true });
                Some((Piece::Operand(Spanned { value, span }), 2))
            }
            _ => None,
        }
    }

    /// The `n + k` that `links` start with.
    fn successor(&mut self, links: &[Link], within: PatternScope) -> Option<Spanned<PatternId>> {
        let [Link::Operand(left), Link::Operator(plus), Link::Operand(right), ..] = *links else {
            return None;
        };
        if plus.path != unqualified(const { Name::known("+") }) {
            return None;
        }
        let (left, right) = (&self.tree.expressions[left], &self.tree.expressions[right]);
        let (&Expression::Variable(path), &Expression::Literal(literal @ Literal::Integer(_))) =
            (&left.value, &right.value)
        else {
            return None;
        };
        let span = left.span.to(right.span);
        self.names.require(Feature::NPlusKPattern, span);
        let name = self.names.binding_name(Spanned { value: path, span: left.span });
        let pattern = Pattern::Successor(self.bind(name, within), literal);
        Some(Spanned { value: self.add_pattern(span, pattern), span })
    }
}
