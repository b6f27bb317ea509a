//! Expressions.

use smallvec::SmallVec;

use super::{TermLowerer, plain_rule};
use crate::lower::fault::{ExpressionFault, FixityFault};
use crate::lower::fixity::{Infix, Operation, Piece, Pieces, group_chain};
use crate::source::{Name, Span, Spanned, deeper};
use crate::syntax::tree::{Associativity, Expression, ExpressionId, Link, Operator};
use crate::trs::{Construct, Form, Patterns, Rule, Term, TermId};
use crate::types::known;

impl TermLowerer<'_, '_, '_> {
    pub fn term(&mut self, id: ExpressionId) -> TermId {
        deeper(|| self.convert_term(id))
    }

    fn convert_term(&mut self, id: ExpressionId) -> TermId {
        let tree = self.tree;
        let Spanned { value: expression, span } = tree.expressions[id];
        let term = match expression {
            Expression::Variable(value) | Expression::Constructor(value) => {
                return self.value(Spanned { value, span });
            }
            Expression::Literal(literal) => Term::Literal(literal),
            Expression::ImplicitParameter(name) => Term::ImplicitParameter(name),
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
                let within = this.pattern_scope(span);
                let patterns = this.patterns(&tree[patterns], within);
                let rule = Rule { patterns, ..plain_rule(span, this.term(body)) };
                Term::Rules { construct: Construct::Lambda, subject: None, rules: Box::new([rule]) }
            }),
            Expression::LambdaCase(alternatives) => {
                let rules = self.alternatives(&tree[alternatives]);
                Term::Rules { construct: Construct::LambdaCase, subject: None, rules }
            }
            Expression::LambdaCases(clauses) => self.lambda_cases(&tree[clauses]),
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
                let signature = this.types().value_signature(annotation);
                this.types().bind_scoped(annotation, &signature);
                Term::Annotated(this.term(inner), Box::new(signature))
            }),
            Expression::Record { subject, fields } => {
                self.record(span, subject, &tree.records[fields])
            }
            Expression::As(..) => self.only_in_patterns(span, ExpressionFault::AsPattern),
            Expression::Lazy(_) => self.only_in_patterns(span, ExpressionFault::LazyPattern),
            Expression::Bang(_) => self.only_in_patterns(span, ExpressionFault::BangPattern),
            Expression::View(..) => self.only_in_patterns(span, ExpressionFault::ViewPattern),
        };
        self.add_term(span, term)
    }

    fn only_in_patterns(&mut self, span: Span, fault: ExpressionFault) -> Term {
        self.names.report(span, fault);
        Term::Error
    }

    fn application(&mut self, mut function: ExpressionId) -> Term {
        let mut arguments = SmallVec::new();
        loop {
            let (inner, argument) = match self.tree.expressions[function].value {
                Expression::Apply(inner, argument) => (inner, self.term(argument)),
                Expression::ApplyType(inner, argument) => {
                    let term = Term::TypeArgument(self.types().type_argument(argument));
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
        let grouped = group_chain(&pieces, |operation| {
            let Operation { span, left, operator: function, right } = operation;
            let (form, arguments) = match left {
                Some(left) => (Form::Infix, SmallVec::from_slice(&[left, right])),
                None => (Form::Negation, SmallVec::from_slice(&[right])),
            };
            self.add_term(span, Term::Apply { form, function, arguments })
        });
        grouped.unwrap_or_else(|why| {
            self.names.ungrouped(why, Some(id));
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
        (Infix::new(operator, self.fixity(operator.path)), term)
    }

    /// `side` is the side of the operator on which the operand stands.
    fn section(&mut self, written: Operator, operand: ExpressionId, side: Associativity) -> Term {
        let (outer, operator) = self.operator(written);
        let (operand, inner) = self.operand(operand);
        if let Some(inner) = inner
            && let (Some(outside), Some(inside)) = (outer.fixity, inner.fixity)
            && (outside.precedence > inside.precedence
                || outside.precedence == inside.precedence && inside.associativity != side)
        {
            self.names.report(
                written.span,
                FixityFault::Section { operator: written.path, outer, inner },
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
}
