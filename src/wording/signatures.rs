//! What is said about an inferred type that is not printed, or not written into its file.

use crate::source::{Code, Diagnostic, Name, Span, Spanned, limits};

/// Why `infer --write` leaves a signature out.
#[derive(Clone, Debug)]
pub enum Skipped {
    NoPlace,
    Encoding,
    /// The file was checked again as often as is allowed.
    NotTried,
    /// It would change the type of this other value.
    ChangesType(Name),
    /// It would bring about this error.
    Causes(Box<Diagnostic>),
}

impl Skipped {
    /// `inferred` is the type that `name` would have been given.
    pub fn diagnostic(&self, name: Spanned<Name>, inferred: &str) -> Diagnostic {
        let why = match self {
            Self::NoPlace => "there is no place for it on a line of its own".to_owned(),
            Self::Encoding => "this file's encoding cannot hold it".to_owned(),
            Self::NotTried => {
                "too many others failed for it to be tried; run the command again".to_owned()
            }
            Self::ChangesType(other) => format!("it would change the type of `{other}`"),
            Self::Causes(error) => {
                format!("with it, {}", error.message.lines().next().unwrap_or_default())
            }
        };
        let message = format!("no signature was written for `{}`\n{why}", name.value);
        Diagnostic::new(Code::SkippedSignature, name.span, message)
            .with_label(format!("its type is `{inferred}`"))
    }
}

pub fn too_large_to_print(name: &str, span: Span) -> Diagnostic {
    let limit = limits::PRINTED_TYPE_SIZE;
    let message = format!("the type of `{name}` is over the limit of {limit} parts for printing");
    Diagnostic::new(Code::LimitExceeded, span, message)
}
