//! `->` written for `=>`, and the reverse.

use crate::infer::Failure;
use crate::infer::fault::{ArrowSlip, Fault, KindFault};
use crate::source::Diagnostic;

/// Adds the repair to the error for a failure that comes of the wrong arrow.
pub fn advise_on_arrows(failure: &Failure, error: Diagnostic) -> Diagnostic {
    let Some(&Fault::Kind(KindFault::Mismatch { slip: Some(slip), .. })) = failure.fault() else {
        return error;
    };
    match slip {
        ArrowSlip::ConstraintBeforeArrow { gap, parenthesised } => {
            error.with_fix("write `=>`", gap, if parenthesised { ") => " } else { " => " })
        }
        ArrowSlip::TypeBeforeContextArrow { gap } => error
            .with_help("`=>` follows a constraint; an argument's type is followed by `->`")
            .with_fix("write `->`", gap, " -> "),
    }
}
