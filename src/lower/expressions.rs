//! Expressions and statements.

use smallvec::SmallVec;

use super::fixity::{Infix, Operation, Piece, Pieces};
use super::{Lowerer, spelling};
use crate::source::{Code, Diagnostic, Name, Run, Span, Spanned, deeper};
use crate::syntax::tree::{self, Associativity, Expression, ExpressionId, Link, Operator};
use crate::trs::{Body, Construct, Form, Patterns, Rule, Statement, Term, TermId};
use crate::types::{Namespace, known};

impl<'m> Lowerer<'m, '_> {
    pub(super) fn term(&mut self, id: ExpressionId) -> TermId {
        let Spanned { value: expression, span } = &self.tree.expressions[id];
        match *expression {
            Expression::Variable(value) | Expression::Constructor(value) => {
                self.value(Spanned { value, span: *span })
            }
            Expression::Literal(literal) => self.add_term(*span, Term::Literal(literal)),
            _ => deeper(|| self.compound(id)),
        }
    }

    fn compound(&mut self, id: ExpressionId) -> TermId {
        let tree = self.tree;
        let Spanned { value: expression, span } = tree.expressions[id];
        let term = match expression {
            Expression::Variable(_) | Expression::Constructor(_) | Expression::Literal(_) => {
                return self.term(id);
            }
            Expression::Parenthesised(inner) => return self.term(inner),
            Expression::Chain(_) => return self.operand(id).0,
            Expression::Wildcard => self.hole(const { Name::known("_") }),
            Expression::Apply(..) | Expression::ApplyType(..) => self.application(id),
            Expression::LeftSection(operand, operator) => {
                self.section(tree.operators[operator], operand, Associativity::Left)
            }
            Expression::RightSection(operator, operand) => {
                self.section(tree.operators[operator], operand, Associativity::Right)
            }
            Expression::Tuple(parts) => Term::Tuple(
                tree[parts].iter().map(|part| part.map(|part| self.term(part))).collect(),
            ),
            Expression::List(elements) => {
                Term::List(tree[elements].iter().map(|&element| self.term(element)).collect())
            }
            Expression::Range(parts) => self.range(span, &tree[parts]),
            Expression::Comprehension { value, branches } => {
                self.nested(|this| this.comprehension(span, value, &tree[branches]))
            }
            Expression::Lambda { patterns, body } => self.nested(|this| {
                let binder = this.binder(span);
                let patterns = this.patterns(&tree[patterns], binder);
                let rule = Rule { patterns, ..plain_rule(span, this.term(body)) };
                Term::Rules { construct: Construct::Lambda, subject: None, rules: Box::new([rule]) }
            }),
            Expression::LambdaCase(alternatives) => {
                let rules = self.alternatives(&tree[alternatives]);
                Term::Rules { construct: Construct::LambdaCase, subject: None, rules }
            }
            Expression::Case { subject, alternatives } => {
                let (subject, rules) =
                    (Some(self.term(subject)), self.alternatives(&tree[alternatives]));
                Term::Rules { construct: Construct::Case, subject, rules }
            }
            Expression::MultiWayIf(bodies) => {
                let bodies = self.bodies(&tree[bodies]);
                let rule =
                    Rule { span, head: span, patterns: Patterns::new(), bodies, locals: None };
                let rules = Box::new([rule]);
                Term::Rules { construct: Construct::MultiWayIf, subject: None, rules }
            }
            Expression::Let { declarations, body } => self.nested(|this| {
                Term::Let(this.local_block(&tree[declarations], span), this.term(body))
            }),
            Expression::If { condition, then, otherwise } => Term::If {
                condition: self.term(condition),
                then: self.term(then),
                otherwise: self.term(otherwise),
            },
            Expression::Do(statements) => {
                self.nested(|this| this.do_block(span, &tree[statements]))
            }
            Expression::Annotated(inner, annotation) => self.nested(|this| {
                let signature = this.value_signature(annotation);
                this.bind_scoped(annotation, signature.body);
                Term::Annotated(this.term(inner), Box::new(signature))
            }),
            Expression::Record { subject, fields } => {
                self.record(span, subject, &tree.records[fields])
            }
            Expression::As(..) => self.only_in_patterns(span, "@"),
            Expression::Lazy(_) => self.only_in_patterns(span, "~"),
            Expression::Bang(_) => self.negation_by_bang(span),
            Expression::View(..) => self.lambda_without_backslash(span),
        };
        self.add_term(span, term)
    }

    fn only_in_patterns(&mut self, span: Span, symbol: &str) -> Term {
        let message = format!("`{symbol}` makes this a pattern, but an expression is needed here");
        let mut diagnostic = Diagnostic::new(Code::InvalidPattern, span, message);
        if symbol == "~" {
            let help = format!("for the operator `{symbol}`, put a space on both sides of it");
            diagnostic = diagnostic.with_help(help);
        }
        self.report(diagnostic);
        Term::Error
    }

    fn application(&mut self, mut function: ExpressionId) -> Term {
        let mut arguments = SmallVec::new();
        loop {
            let (inner, argument) = match self.tree.expressions[function].value {
                Expression::Apply(inner, argument) => (inner, self.term(argument)),
                Expression::ApplyType(inner, argument) => {
                    let term = Term::TypeArgument(self.type_argument(argument));
                    (inner, self.add_term(self.tree.types[argument].span, term))
                }
                _ => break,
            };
            arguments.push(argument);
            function = inner;
        }
        arguments.reverse();
        let function = self.term(function);
        Term::Apply { form: Form::Prefix, function, arguments }
    }

    /// An expression, with its outermost operator if it is a chain.
    fn operand(&mut self, id: ExpressionId) -> (TermId, Option<Infix>) {
        let Spanned { value: Expression::Chain(links), span } = self.tree.expressions[id] else {
            return (self.term(id), None);
        };
        let links = &self.tree[links];
        if let [Link::Operand(left), Link::Operator(operator), Link::Operand(right)] = *links {
            let (left, (infix, function), right) =
                (self.term(left), self.operator(operator), self.term(right));
            let arguments = SmallVec::from_slice(&[left, right]);
            return (
                self.add_term(span, Term::Apply { form: Form::Infix, function, arguments }),
                Some(infix),
            );
        }
        let mut pieces = Pieces::new();
        links.iter().for_each(|&link| pieces.push(self.piece(link)));
        let grouped = self.group_chain(&pieces, |this, operation| {
            let Operation { span, left, operator: function, right } = operation;
            let (form, arguments) = match left {
                Some(left) => (Form::Infix, SmallVec::from_slice(&[left, right])),
                None => (Form::Negation, SmallVec::from_slice(&[right])),
            };
            this.add_term(span, Term::Apply { form, function, arguments })
        });
        grouped.unwrap_or_else(|| {
            self.blame_connective(links);
            (self.add_term(span, Term::Error), None)
        })
    }

    fn piece(&mut self, link: Link) -> Piece<TermId, TermId> {
        match link {
            Link::Operand(id) => Piece::Operand(Spanned {
                value: self.term(id),
                span: self.tree.expressions[id].span,
            }),
            Link::Operator(operator) => {
                let (infix, term) = self.operator(operator);
                Piece::Operator(infix, term)
            }
            Link::Negation(span) => {
                let negate = self.add_term(span, Term::Symbol(known::NEGATE));
                Piece::Operator(Infix::negation(span), negate)
            }
        }
    }

    fn operator(&mut self, operator: Operator) -> (Infix, TermId) {
        let term = self.value(Spanned { value: operator.path, span: operator.span });
        (Infix::new(operator, self.fixity(Namespace::Value, operator.path)), term)
    }

    /// `side` is where the operand stands.
    fn section(&mut self, written: Operator, operand: ExpressionId, side: Associativity) -> Term {
        let (outer, operator) = self.operator(written);
        let (operand, inner) = self.operand(operand);
        if let Some(inner) = inner
            && let (Some(outside), Some(inside)) = (outer.fixity, inner.fixity)
            && (outside.precedence > inside.precedence
                || outside.precedence == inside.precedence && inside.associativity != side)
        {
            let (outer, inner) = (outer.describe(), inner.describe());
            let message = format!("a section of {outer} can't have {inner} in its operand");
            let help = format!("put the operand of `{}` in parentheses", spelling(written.path));
            self.report(
                Diagnostic::new(Code::FixityConflict, written.span, message).with_help(help),
            );
            return Term::Error;
        }
        if side == Associativity::Right {
            return Term::RightSection { operator, operand };
        }
        let arguments = SmallVec::from_slice(&[operand]);
        Term::Apply { form: Form::LeftSection, function: operator, arguments }
    }

    fn range(&mut self, span: Span, parts: &[Option<ExpressionId>]) -> Term {
        let entity = match (parts[1], parts[2]) {
            (None, None) => known::ENUM_FROM,
            (Some(_), None) => known::ENUM_FROM_THEN,
            (None, Some(_)) => known::ENUM_FROM_TO,
            (Some(_), Some(_)) => known::ENUM_FROM_THEN_TO,
        };
        let function = self.add_term(span, Term::Symbol(entity));
        let arguments = parts.iter().flatten().map(|&id| self.term(id));
        Term::Apply { form: Form::Range, function, arguments: arguments.collect() }
    }

    fn alternatives(&mut self, alternatives: &'m [tree::Alternative]) -> Box<[Rule]> {
        let rule = |&tree::Alternative { span, pattern, ref right }: &'m tree::Alternative| {
            self.nested(|this| {
                let binder = this.binder(span);
                let patterns = this.patterns(&[pattern], binder);
                this.rule(span, span, patterns, right)
            })
        };
        alternatives.iter().map(rule).collect()
    }

    /// Leaves the `where` block in scope.
    pub(super) fn rule(
        &mut self,
        span: Span,
        head: Span,
        patterns: Patterns,
        right: &'m tree::RightSide,
    ) -> Rule {
        let locals =
            (!right.locals.is_empty()).then(|| self.local_block(&self.tree[right.locals], span));
        Rule { span, head, patterns, bodies: self.bodies(&self.tree[right.bodies]), locals }
    }

    fn bodies(&mut self, bodies: &'m [tree::Body]) -> SmallVec<[Body; 1]> {
        if let [tree::Body { guards, value }] = bodies
            && guards.is_empty()
        {
            return [Body { guards: Box::new([]), value: self.term(*value) }].into();
        }
        let body = |body: &'m tree::Body| {
            self.nested(|this| {
                let guards = this
                    .statements(&this.tree[body.guards], this.tree.expressions[body.value].span);
                Body { guards, value: this.term(body.value) }
            })
        };
        bodies.iter().map(body).collect()
    }

    /// Leaves their variables in scope. Those are for what follows them and for `result`.
    fn statements(&mut self, statements: &'m [tree::Statement], result: Span) -> Box<[Statement]> {
        let Some(last) = statements.last() else { return Box::new([]) };
        let rest = result.to(self.statement_span(last));
        let lower = |statement: &'m tree::Statement| match *statement {
            tree::Statement::Expression(value) => Statement::Term(self.term(value)),
            tree::Statement::Let { span, declarations } => {
                Statement::Let(self.local_block(&self.tree[declarations], span.to(rest)))
            }
            tree::Statement::Bind { pattern, value } => {
                let end = self.tree.expressions[value].span.end;
                let value = self.term(value);
                let binder = self.binder(Span { start: end, end }.to(rest));
                Statement::Bind { pattern: self.pattern(pattern, binder), value }
            }
        };
        statements.iter().map(lower).collect()
    }

    fn statement_span(&self, statement: &tree::Statement) -> Span {
        let span_of = |id: ExpressionId| self.tree.expressions[id].span;
        match *statement {
            tree::Statement::Expression(value) => span_of(value),
            tree::Statement::Let { span, .. } => span,
            tree::Statement::Bind { pattern, value } => span_of(pattern).to(span_of(value)),
        }
    }

    fn do_block(&mut self, span: Span, statements: &'m [tree::Statement]) -> Term {
        let Some((last, before)) = statements.split_last() else {
            let diagnostic = Diagnostic::new(Code::SyntaxError, span, "this `do` block is empty");
            self.report(diagnostic.with_help("its statements must be indented further"));
            return Term::Error;
        };
        let span = self.statement_span(last);
        if let tree::Statement::Expression(last) = *last {
            return Term::Do { statements: self.statements(before, span), last: self.term(last) };
        }
        let message = "the last statement of a `do` block must be an expression";
        let diagnostic = Diagnostic::new(Code::SyntaxError, span, message);
        self.report(diagnostic.with_help("end the block with its result, such as `return ()`"));
        let statements = self.statements(statements, span);
        Term::Do { statements, last: self.add_term(span, Term::Error) }
    }

    fn comprehension(
        &mut self,
        span: Span,
        value: ExpressionId,
        branches: &[Run<tree::Statement>],
    ) -> Term {
        if let [only] = branches {
            let branches = Box::new([self.statements(&self.tree[*only], span)]);
            return Term::Comprehension { value: self.term(value), branches };
        }
        // Parallel branches don't see one another; the value sees them all.
        let (mark, mut variables) = (self.mark(), Vec::new());
        let branch = |&statements: &Run<tree::Statement>| {
            let statements = self.statements(&self.tree[statements], span);
            variables.extend(self.locals.take(mark.values));
            self.restore(mark);
            statements
        };
        let branches = branches.iter().map(branch).collect();
        for variable in variables {
            self.bind_once(variable, mark.values, "this parallel comprehension");
        }
        Term::Comprehension { value: self.term(value), branches }
    }
}

/// A rule without patterns, guards or local definitions.
pub(super) fn plain_rule(span: Span, value: TermId) -> Rule {
    let bodies = [Body { guards: Box::new([]), value }].into();
    Rule { span, head: span, patterns: Patterns::new(), bodies, locals: None }
}
