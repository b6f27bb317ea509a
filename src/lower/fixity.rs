//! Grouping a chain of operators, in expressions, patterns and types alike.

use smallvec::SmallVec;

use crate::source::{Span, Spanned};
use crate::syntax::tree::{Associativity, Operator, Path};
use crate::types::Fixity;

/// An operator, with only what grouping needs to know of it.
#[derive(Clone, Copy, Debug)]
pub struct Infix {
    pub span: Span,
    /// `None` for a prefix minus.
    pub path: Option<Path>,
    /// `None` if the operator is reported as unknown.
    pub fixity: Option<Fixity>,
}

/// An element of a chain whose operands are `T` and whose operators mean `O`.
pub enum Piece<T, O> {
    /// With a span that includes its parentheses.
    Operand(Spanned<T>),
    Operator(Infix, O),
}

pub type Pieces<T, O> = SmallVec<[Piece<T, O>; 5]>;

type Operands<T> = SmallVec<[Spanned<T>; 8]>;

/// One operator with its operands; a prefix minus has no left one.
pub struct Operation<T, O> {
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
}

/// Which of two neighbouring operators takes the operand between them.
pub fn winner(left: Fixity, right: Fixity) -> Associativity {
    match left.precedence.cmp(&right.precedence) {
        std::cmp::Ordering::Greater => Associativity::Left,
        std::cmp::Ordering::Less => Associativity::Right,
        std::cmp::Ordering::Equal if left.associativity == right.associativity => {
            left.associativity
        }
        std::cmp::Ordering::Equal => Associativity::None,
    }
}

/// Why a chain could not be grouped.
pub enum Ungrouped {
    /// An operator or an operand is missing, which has already been reported.
    Reported,
    /// Neither of these two neighbours takes the operand between them.
    Conflict(Infix, Infix),
}

/// Groups a chain by calling `build` for each operation, innermost first. It returns the whole and
/// its outermost operator.
pub fn group_chain<T: Copy, O: Copy>(
    pieces: &[Piece<T, O>],
    mut build: impl FnMut(Operation<T, O>) -> T,
) -> Result<(T, Option<Infix>), Ungrouped> {
    let mut operands = Operands::new();
    let mut waiting: SmallVec<[(Infix, O); 8]> = SmallVec::new();
    let pop = |operands: &mut Operands<T>| operands.pop().ok_or(Ungrouped::Reported);
    let mut reduce = |operands: &mut Operands<T>, (infix, operator): (Infix, O)| {
        let right = pop(operands)?;
        let left = if infix.path.is_some() { Some(pop(operands)?) } else { None };
        let span = left.map_or(infix.span, |left| left.span).to(right.span);
        let left = left.map(|left| left.value);
        let value = build(Operation { span, left, operator, right: right.value });
        operands.push(Spanned { value, span });
        Ok(())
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
            let (left, right) = last.0.fixity.zip(next.fixity).ok_or(Ungrouped::Reported)?;
            match winner(left, right) {
                Associativity::Right => break,
                Associativity::Left if next.path.is_some() => reduce(&mut operands, last)?,
                _ => return Err(Ungrouped::Conflict(last.0, next)),
            }
            waiting.pop();
        }
        waiting.push((next, operator));
    }
    let outermost = waiting.first().map(|&(infix, _)| infix);
    while let Some(last) = waiting.pop() {
        reduce(&mut operands, last)?;
    }
    Ok((pop(&mut operands)?.value, outermost))
}
