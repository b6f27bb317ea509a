//! Why rewriting ends before a normal form.

use serde::Serialize;

use crate::trs::flat::{Limit, SymbolId, System};
use crate::types::Entity;

#[derive(Clone, Copy, Debug)]
pub enum Reason {
    Imported(SymbolId),
    /// A method has no rules at a type with this head.
    Method(SymbolId, Option<Entity>),
    /// Nothing decides which instance a method belongs to.
    Undecided(SymbolId),
    /// A literal that is no integer or character would have to be computed with.
    Literal,
    /// Nothing says at which type a number is used, and so whether it wraps or converts.
    UnknownNumber,
    NoEquation(SymbolId),
    Error,
    DivisionByZero,
    OutOfRange(SymbolId),
    Limit(Limit),
}

#[derive(Serialize)]
pub struct Stop {
    pub reason: &'static str,
    pub message: String,
    /// The subterm that could not be rewritten.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub term: Option<String>,
    /// Whether GHC would fail here too.
    #[serde(skip)]
    pub is_failure: bool,
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        let reason = if matches!(limit, Limit::Steps(_)) { "steps" } else { "limit" };
        Self { reason, message: limit.to_string(), term: None, is_failure: false }
    }
}

impl Stop {
    pub fn new(system: &System, reason: Reason, term: String) -> Self {
        let name = |symbol| system.name(symbol);
        let uninterpreted = |message| ("uninterpreted", message);
        let (code, message) = match reason {
            Reason::Limit(limit) => return limit.into(),
            Reason::Imported(symbol) => uninterpreted(format!(
                "`{}` is uninterpreted: it is imported, so its equations are not in this file",
                name(symbol)
            )),
            Reason::Method(symbol, head) => uninterpreted(format!(
                "the method `{}` is uninterpreted: this file has no equations for it{}",
                name(symbol),
                head.map(|head| format!(" at the type `{}`", head.name)).unwrap_or_default()
            )),
            Reason::Undecided(symbol) => uninterpreted(format!(
                "the method `{}` is uninterpreted: its type here does not single out an instance",
                name(symbol)
            )),
            Reason::Literal => uninterpreted(
                "a literal here is uninterpreted: only integers and characters compute".to_owned(),
            ),
            Reason::UnknownNumber => {
                uninterpreted("this number is uninterpreted: its type is not known here".to_owned())
            }
            Reason::NoEquation(symbol) => {
                ("no-equation", format!("no equation of `{}` matches", name(symbol)))
            }
            Reason::Error => ("error", "the program raises an error".to_owned()),
            Reason::DivisionByZero => ("division-by-zero", "division by zero".to_owned()),
            Reason::OutOfRange(symbol) => {
                ("out-of-range", format!("the result of `{}` is outside its type", name(symbol)))
            }
        };
        Self { reason: code, message, term: Some(term), is_failure: code != "uninterpreted" }
    }
}
