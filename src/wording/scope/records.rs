//! Faults in record syntax.

use super::did_you_mean;
use crate::lower::fault::{RecordFault, SomeNames};
use crate::lower::spelling;
use crate::source::{Code, Diagnostic, Span};

pub fn record(span: Span, fault: &RecordFault) -> Diagnostic {
    let error = |message: &str| Diagnostic::new(Code::InvalidRecord, span, message);
    let warning = |message: &str| Diagnostic::new(Code::MissingField, span, message);
    match *fault {
        RecordFault::MissingFields { constructor: name, ref fields, strict } => {
            match (listing(fields), strict) {
                (Some(fields), true) => {
                    error(&format!("`{name}` needs a value for {fields}, marked strict with `!`"))
                }
                (Some(fields), false) => {
                    warning(&format!("`{name}` is given no value for {fields}"))
                }
                (None, true) => {
                    error(&format!("`{name}` needs values for its fields marked strict with `!`"))
                }
                (None, false) => warning(&format!("`{name}` is given no values for its fields")),
            }
        }
        RecordFault::NoSuchField { constructor, field, ref nearest, ref fields } => {
            let written = spelling(field);
            let mut error =
                error(&format!("the constructor `{constructor}` has no field `{written}`"));
            error.help = listing(fields).map(|fields| format!("it has {fields}"));
            did_you_mean(error, field.name.as_str(), nearest)
        }
        RecordFault::NotAField(path) => {
            error(&format!("`{}` is not a field of a record", spelling(path)))
        }
        RecordFault::GivenTwice { field, first } => {
            error(&format!("the field `{field}` is given more than once"))
                .with_related(first, "it is also given here")
        }
        RecordFault::WildcardWithoutFields(constructor) => {
            error(&format!("`..` needs named fields, and `{constructor}` has none"))
        }
        RecordFault::WildcardInUpdate => error("`..` can't be used in a record update"),
        RecordFault::EmptyUpdate => error("a record update must set at least one field"),
        RecordFault::NoCommonConstructor(ref fields) => {
            error(&format!("no constructor has all of {}", listing(fields).unwrap_or_default()))
        }
    }
}

/// "`a`, `b` and `c`", or `None` for no names.
fn listing(names: &SomeNames) -> Option<String> {
    let quoted = names.first.iter().map(|name| format!("`{name}`"));
    let mut words: Vec<_> = quoted.chain(names.has_more.then(|| "more".to_owned())).collect();
    let last = words.pop()?;
    Some(if words.is_empty() { last } else { format!("{} and {last}", words.join(", ")) })
}
