//! Names that people bring from other languages, or paste from an interpreter.

use crate::source::{Diagnostic, Suggestion};
use crate::types::Namespace;

/// Spellings from other languages, separated by blanks, and then Haskell's.
const VALUES: [(&str, &str); 16] = [
    ("!=", "/="),
    ("!== =/=", "/="),
    ("===", "=="),
    ("=<", "<="),
    ("%", "`mod`"),
    ("//", "`div`"),
    ("&", "&&"),
    ("len", "length"),
    ("true", "True"),
    ("false", "False"),
    ("None nil", "Nothing"),
    ("Some", "Just"),
    ("str toString", "show"),
    ("println puts", "putStrLn"),
    ("reversed", "reverse"),
    ("reduce", "foldl"),
];
const TYPES: [(&str, &str); 6] = [
    ("Boolean", "Bool"),
    ("Str", "String"),
    ("Character", "Char"),
    ("Long", "Integer"),
    ("Option Optional", "Maybe"),
    ("Unit", "()"),
];

/// If the unbound name `written` is a known habit, says so in place of the `plain` error's guess.
pub fn explain(plain: Diagnostic, namespace: Namespace, written: &str) -> Diagnostic {
    let error = Diagnostic::new(plain.code, plain.span, &plain.message);
    if written == "Prelude" {
        let help = "`Prelude>` is the interpreter's prompt, which is not part of the program";
        return error.with_help(help);
    }
    let table: &[_] = if namespace == Namespace::Value { &VALUES } else { &TYPES };
    let found = table.iter().find(|(foreign, _)| foreign.split(' ').any(|it| it == written));
    let Some(&(_, text)) = found else { return plain };
    let name = text.trim_matches('`');
    Diagnostic { suggestion: Some(Suggestion::Translation), ..error }
        .with_help(format!("in Haskell this is written `{name}`"))
        .with_fix(format!("write `{name}`"), plain.span, text)
}
