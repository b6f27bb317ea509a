//! Grouping a chain of operators, in expressions, patterns and types alike.

use smallvec::SmallVec;

use super::{Lowerer, spelling};
use crate::source::{Code, Diagnostic, Span, Spanned};
use crate::syntax::tree::{Associativity, Operator, Path};
use crate::types::Fixity;

/// An operator as far as grouping is concerned.
#[derive(Clone, Copy)]
pub(super) struct Infix {
    pub span: Span,
    /// `None` for a prefix minus.
    pub path: Option<Path>,
    /// `None` if the operator is reported as unknown.
    pub fixity: Option<Fixity>,
}

/// An element of a chain whose operands are `T` and whose operators mean `O`.
pub(super) enum Piece<T, O> {
    /// With a span that includes its parentheses.
    Operand(Spanned<T>),
    Operator(Infix, O),
}

pub(super) type Pieces<T, O> = SmallVec<[Piece<T, O>; 5]>;

type Operands<T> = SmallVec<[Spanned<T>; 8]>;

/// One operator with its operands; a prefix minus has no left one.
pub(super) struct Operation<T, O> {
    pub span: Span,
    pub left: Option<T>,
    pub operator: O,
    pub right: T,
}

impl Infix {
    pub fn new(operator: Operator, fixity: Option<Fixity>) -> Self {
        Self { span: operator.span, path: Some(operator.path), fixity }
    }

    pub fn negation(span: Span) -> Self {
        let fixity = Fixity { associativity: Associativity::Left, precedence: 6 };
        Self { span, path: None, fixity: Some(fixity) }
    }

    /// Such as "`+` (infixl 6)".
    pub fn describe(self) -> String {
        let Fixity { associativity, precedence } = self.fixity.unwrap_or_default();
        let keyword = match associativity {
            Associativity::Left => "infixl",
            Associativity::Right => "infixr",
            Associativity::None => "infix",
        };
        match self.path {
            Some(path) => format!("`{}` ({keyword} {precedence})", spelling(path)),
            None => format!("a minus sign ({keyword} {precedence})"),
        }
    }
}

/// Which of two neighbouring operators takes the operand between them.
pub(super) fn winner(left: Fixity, right: Fixity) -> Associativity {
    match left.precedence.cmp(&right.precedence) {
        std::cmp::Ordering::Greater => Associativity::Left,
        std::cmp::Ordering::Less => Associativity::Right,
        std::cmp::Ordering::Equal if left.associativity == right.associativity => {
            left.associativity
        }
        std::cmp::Ordering::Equal => Associativity::None,
    }
}

impl Lowerer<'_, '_> {
    /// The grouped chain and its outermost operator, or `None` after an error.
    pub(super) fn group_chain<T: Copy, O: Copy>(
        &mut self,
        pieces: &[Piece<T, O>],
        mut build: impl FnMut(&mut Self, Operation<T, O>) -> T,
    ) -> Option<(T, Option<Infix>)> {
        let mut operands = Operands::new();
        let mut waiting: SmallVec<[(Infix, O); 8]> = SmallVec::new();
        let mut reduce =
            |this: &mut Self, operands: &mut Operands<T>, (infix, operator): (Infix, O)| {
                let right = operands.pop()?;
                let left = if infix.path.is_some() { Some(operands.pop()?) } else { None };
                let span = left.map_or(infix.span, |left| left.span).to(right.span);
                let left = left.map(|left| left.value);
                let value = build(this, Operation { span, left, operator, right: right.value });
                operands.push(Spanned { value, span });
                Some(())
            };
        for piece in pieces {
            let (next, operator) = match *piece {
                Piece::Operand(operand) => {
                    operands.push(operand);
                    continue;
                }
                Piece::Operator(next, operator) => (next, operator),
            };
            while let Some(&last) = waiting.last() {
                match winner(last.0.fixity?, next.fixity?) {
                    Associativity::Right => break,
                    Associativity::Left if next.path.is_some() => {
                        reduce(self, &mut operands, last)?
                    }
                    _ => {
                        self.conflict(last.0, next);
                        return None;
                    }
                }
                waiting.pop();
            }
            waiting.push((next, operator));
        }
        let outermost = waiting.first().map(|&(infix, _)| infix);
        while let Some(last) = waiting.pop() {
            reduce(self, &mut operands, last)?;
        }
        Some((operands.pop()?.value, outermost))
    }

    fn conflict(&mut self, first: Infix, second: Infix) {
        const GROUP: &str = "add parentheses to say which comes first";
        let (left, right) = (first.describe(), second.describe());
        let (message, help) = if second.path.is_none() {
            let help = "put the negative value in parentheses, as in `(-1)`";
            (format!("a minus sign can't follow {left} directly"), help)
        } else if first.path == second.path {
            let compares = first.fixity.is_some_and(|fixity| fixity.precedence == 4);
            let help = if compares { "join two comparisons with `&&`" } else { GROUP };
            (format!("{left} can't be chained"), help)
        } else {
            (format!("{left} and {right} can't be mixed without parentheses"), GROUP)
        };
        let diagnostic = Diagnostic::new(Code::FixityConflict, second.span, message);
        self.report(diagnostic.with_help(help).with_related(first.span, "the other operator"));
    }
}
