//! Patterns, from the expressions that they were parsed as.

use smallvec::SmallVec;

use super::fixity::{Infix, Operation, Piece, Pieces};
use super::salvage::operands;
use super::{Lowerer, count, spelling, unqualified};
use crate::source::{Code, Diagnostic, Extension, Name, Span, Spanned, deeper};
use crate::syntax::tree::{self, Expression, ExpressionId, Link, Literal, Path, TypeId};
use crate::trs::{Pattern, PatternId, Variable, VariableId};
use crate::types::{Entity, Namespace};

/// Patterns that bind their variables together.
#[derive(Clone, Copy)]
pub(super) struct Binder {
    /// Where their variables start among the locals.
    pub start: usize,
    scope: Span,
    /// The left side of a pattern binding, which can bind no type variable.
    pub defines: bool,
}

pub(super) type Arguments = SmallVec<[ExpressionId; 4]>;

/// An operator is a constructor, or else reported.
type PatternPiece = Piece<PatternId, Option<Spanned<Entity>>>;

/// The head of an application, and its arguments in order.
pub(super) fn spine(tree: &tree::Nodes, mut head: ExpressionId) -> (ExpressionId, Arguments) {
    let mut arguments = Arguments::new();
    while let Expression::Apply(function, argument) = tree.expressions[head].value {
        arguments.push(argument);
        head = function;
    }
    arguments.reverse();
    (head, arguments)
}

impl Lowerer<'_, '_> {
    pub(super) fn binder(&self, scope: Span) -> Binder {
        Binder { start: self.locals.mark(), scope, defines: false }
    }

    pub(super) fn add_pattern(&mut self, span: Span, value: Pattern) -> PatternId {
        self.nodes.patterns.add(Spanned { value, span })
    }

    pub(super) fn patterns<List: FromIterator<PatternId>>(
        &mut self,
        ids: &[ExpressionId],
        binder: Binder,
    ) -> List {
        ids.iter().map(|&id| self.pattern(id, binder)).collect()
    }

    /// Leaves its variables in scope.
    pub(super) fn pattern(&mut self, id: ExpressionId, binder: Binder) -> PatternId {
        match self.tree.expressions[id].value {
            Expression::Variable(_) | Expression::Wildcard => self.convert(id, binder),
            _ => deeper(|| self.convert(id, binder)),
        }
    }

    fn convert(&mut self, id: ExpressionId, binder: Binder) -> PatternId {
        let Spanned { value: ref expression, span } = self.tree.expressions[id];
        let pattern = match *expression {
            Expression::Parenthesised(inner) => return self.pattern(inner, binder),
            Expression::Chain(links) => return self.pattern_chain(&self.tree[links], binder).0,
            Expression::Wildcard => Pattern::Wildcard,
            Expression::Variable(value) => {
                let name = self.binding_name(Spanned { value, span });
                Pattern::Variable(self.bind(name, binder))
            }
            Expression::Literal(literal) => Pattern::Literal { literal, negative: false },
            Expression::Constructor(_) | Expression::Apply(..) | Expression::ApplyType(..) => {
                self.applied_pattern(id, binder)
            }
            Expression::Tuple(parts) if self.tree[parts].iter().all(Option::is_some) => {
                Pattern::Tuple(
                    self.tree[parts]
                        .iter()
                        .flatten()
                        .map(|&part| self.pattern(part, binder))
                        .collect(),
                )
            }
            Expression::List(elements) => {
                Pattern::List(self.patterns(&self.tree[elements], binder))
            }
            Expression::As(value, span, inner) => {
                let name = Spanned { value, span: self.tree.spans[span] };
                Pattern::As(self.bind(name, binder), self.pattern(inner, binder))
            }
            Expression::Lazy(inner) => Pattern::Lazy(self.pattern(inner, binder)),
            Expression::Bang(inner) => Pattern::Bang(self.pattern(inner, binder)),
            Expression::View(function, arrow, inner) => {
                self.require(
                    Extension::ViewPatterns,
                    self.tree.spans[arrow],
                    "a pattern with `->`",
                );
                Pattern::View(self.term(function), self.pattern(inner, binder))
            }
            Expression::Annotated(inner, annotation) => {
                self.annotated_pattern(span, inner, annotation, binder)
            }
            Expression::Record { subject, fields } => match self.tree.expressions[subject] {
                Spanned { value: Expression::Constructor(value), span } => {
                    self.record_pattern(Spanned { value, span }, &self.tree.records[fields], binder)
                }
                _ => self.not_a_pattern(id, "a record update", binder),
            },
            Expression::Tuple(_) => self.not_a_pattern(id, "a tuple with a missing part", binder),
            Expression::LeftSection(..) | Expression::RightSection(..) => {
                self.not_a_pattern(id, "an operator with a missing side", binder)
            }
            Expression::Range(_) => self.not_a_pattern(id, "a range", binder),
            Expression::Comprehension { .. } => self.not_a_pattern(id, "a comprehension", binder),
            Expression::Lambda { .. } | Expression::LambdaCase(_) => {
                self.not_a_pattern(id, "a lambda", binder)
            }
            Expression::Let { .. } => self.not_a_pattern(id, "a `let`", binder),
            Expression::If { .. } | Expression::MultiWayIf(_) => {
                self.not_a_pattern(id, "an `if`", binder)
            }
            Expression::Case { .. } => self.not_a_pattern(id, "a `case`", binder),
            Expression::Do(_) => self.not_a_pattern(id, "a `do` block", binder),
        };
        self.add_pattern(span, pattern)
    }

    pub(super) fn bind(&mut self, name: Spanned<Name>, binder: Binder) -> VariableId {
        let variable = self.new_variable(name, binder.scope);
        self.bind_once(variable, binder.start, "these patterns");
        variable
    }

    /// Brings `variable` into scope, unless `place`, which began at `mark`, already has its name.
    pub(super) fn bind_once(&mut self, variable: VariableId, mark: usize, place: &str) {
        let Variable { name, span, .. } = self.nodes.variables[variable];
        let Some(earlier) = self.locals.get_since(mark, name) else {
            return self.locals.bind(name, variable);
        };
        let message = format!("the variable `{name}` is bound more than once in {place}");
        let diagnostic = Diagnostic::new(Code::DuplicateName, span, message)
            .with_related(self.nodes.variables[earlier].span, "it is first bound here")
            .with_help("give them different names; to require equal values, test them with `==`");
        self.report(diagnostic);
    }

    fn not_a_pattern(&mut self, id: ExpressionId, what: &str, binder: Binder) -> Pattern {
        let span = self.tree.expressions[id].span;
        self.error(Code::InvalidPattern, span, format!("{what} can't be used as a pattern"));
        self.salvage(vec![id], binder)
    }

    fn applied_pattern(&mut self, id: ExpressionId, binder: Binder) -> Pattern {
        let (head, mut arguments) = spine(self.tree, id);
        let span = self.tree.expressions[id].span;
        let diagnostic = match self.tree.expressions[head] {
            Spanned { value: Expression::Constructor(value), span: name } => {
                let constructor = self.constructor(Spanned { value, span: name });
                let arguments = self.patterns(&arguments, binder);
                return self.constructor_pattern(span, constructor, arguments, false);
            }
            Spanned { value: Expression::Variable(path), .. } => {
                let name = spelling(path);
                let message = format!("`{name}` is not a constructor, so a pattern can't apply it");
                Diagnostic::new(Code::InvalidPattern, span, message)
                    .with_help("a constructor's name starts with a capital letter")
            }
            Spanned { value: Expression::ApplyType(..), .. } => self.type_argument_in_pattern(head),
            _ => {
                let message = "only a constructor can have arguments in a pattern";
                Diagnostic::new(Code::InvalidPattern, span, message)
            }
        };
        self.report(diagnostic);
        arguments.push(head);
        self.salvage(arguments.into_vec(), binder)
    }

    /// Newer GHCs allow one straight after a constructor, as in `Just @t x`.
    fn type_argument_in_pattern(&self, mut head: ExpressionId) -> Diagnostic {
        let span = self.tree.expressions[head].span;
        while let Expression::ApplyType(function, _) = self.tree.expressions[head].value {
            head = function;
        }
        if let Expression::Constructor(_) = self.tree.expressions[head].value {
            let message = "a type argument in a pattern is not supported";
            return Diagnostic::new(Code::UnsupportedConstruct, span, message);
        }
        Diagnostic::new(Code::InvalidPattern, span, "a pattern can't have a space before `@`")
            .with_help("to name a whole pattern, write `name@pattern`")
    }

    pub(super) fn constructor(&mut self, path: Spanned<Path>) -> Option<Spanned<Entity>> {
        Some(Spanned { value: self.global(Namespace::Value, path)?.entity, span: path.span })
    }

    fn constructor_pattern(
        &mut self,
        span: Span,
        constructor: Option<Spanned<Entity>>,
        arguments: Box<[PatternId]>,
        infix: bool,
    ) -> Pattern {
        let found = constructor.and_then(|it| Some((it, self.shape(it.value)?.strict.len())));
        let Some((constructor, arity)) = found else { return Pattern::Error(arguments) };
        if arity == arguments.len() {
            return Pattern::Constructor { constructor, arguments, infix };
        }
        let (name, given) = (constructor.value.name, arguments.len());
        let (takes, has) = (count(arity, "argument"), count(given, "argument"));
        let message = format!("the constructor `{name}` takes {takes}, but here it has {has}");
        let mut diagnostic = Diagnostic::new(Code::ConstructorArity, span, message);
        if given == 0 && arity < 10 && !name.is_operator() {
            let example = format!("({name}{})", " _".repeat(arity));
            let help = format!("put it in parentheses with its arguments, as in `{example}`");
            diagnostic = diagnostic.with_help(help);
        }
        self.report(diagnostic);
        Pattern::Error(arguments)
    }

    fn annotated_pattern(
        &mut self,
        span: Span,
        inner: ExpressionId,
        annotation: TypeId,
        binder: Binder,
    ) -> Pattern {
        self.require(Extension::ScopedTypeVariables, span, "a type signature in a pattern");
        let signature = self.pattern_signature(annotation);
        for &variable in &signature.implicit {
            self.bind_type_variable(variable);
        }
        let pattern = self.pattern(inner, binder);
        if binder.defines
            && let Some(&first) = signature.implicit.first()
        {
            let variable = &self.nodes.type_variables[first];
            let message = format!("the type variable `{}` is not in scope", variable.name);
            let help = "a pattern binding can't introduce one; write the signature on its own line";
            self.report(Diagnostic::new(Code::UnboundName, variable.span, message).with_help(help));
            return Pattern::Error(Box::new([pattern]));
        }
        Pattern::Annotated { pattern, binds: signature.implicit, annotation: signature.body }
    }

    /// A pattern with its outermost operator.
    pub(super) fn pattern_chain(
        &mut self,
        links: &[Link],
        binder: Binder,
    ) -> (PatternId, Option<Infix>) {
        let span = self.links_span(links);
        let mut pieces = Pieces::new();
        let mut rest = links;
        if let Some(successor) = self.successor(links, binder) {
            pieces.push(Piece::Operand(successor));
            rest = &links[3..];
        }
        while let Some((piece, used)) = self.pattern_piece(rest, binder) {
            pieces.push(piece);
            rest = &rest[used..];
        }
        if let Some(&link) = rest.first() {
            self.invalid_link(link, span);
        } else if let Some(grouped) = self.group_chain(&pieces, |this, operation| {
            let Operation { span, left, operator, right } = operation;
            let arguments = left.into_iter().chain([right]).collect();
            let pattern = this.constructor_pattern(span, operator, arguments, true);
            this.add_pattern(span, pattern)
        }) {
            return grouped;
        }
        let salvaged = self.salvage(operands(rest).collect(), binder);
        let mut parts = vec![self.add_pattern(span, salvaged)];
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
    fn pattern_piece(&mut self, links: &[Link], binder: Binder) -> Option<(PatternPiece, usize)> {
        match *links {
            [Link::Operand(id), ..] => {
                let span = self.tree.expressions[id].span;
                Some((Piece::Operand(Spanned { value: self.pattern(id, binder), span }), 1))
            }
            [Link::Operator(operator), ..] if operator.constructor => {
                let found = self.constructor(Spanned { value: operator.path, span: operator.span });
                let fixity = self.fixity(Namespace::Value, operator.path);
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
    fn successor(&mut self, links: &[Link], binder: Binder) -> Option<Spanned<PatternId>> {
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
        self.require(Extension::NPlusKPatterns, span, "a pattern of the form `n + k`");
        let name = self.binding_name(Spanned { value: path, span: left.span });
        let pattern = Pattern::Successor(self.bind(name, binder), literal);
        Some(Spanned { value: self.add_pattern(span, pattern), span })
    }

    fn invalid_link(&mut self, link: Link, span: Span) {
        let Link::Operator(operator) = link else {
            return self.error(Code::InvalidPattern, span, "a pattern can only negate a number");
        };
        let name = spelling(operator.path);
        let message = format!("`{name}` is not a constructor, so it can't be used in a pattern");
        let help = "a pattern takes a value apart by its constructors, such as `:`";
        self.report(Diagnostic::new(Code::InvalidPattern, span, message).with_help(help));
    }
}
