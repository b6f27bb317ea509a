//! Names and notation that people bring from other languages.

use super::Lowerer;
use super::patterns::spine;
use super::salvage::operands;
use crate::source::{Code, Diagnostic, Edit, Span, Spanned};
use crate::syntax::tree::{Expression, Link, Path, Type, TypeId};
use crate::trs::Term;
use crate::types::Namespace;

/// How the help starts for a name from another language.
pub const TRANSLATION: &str = "in Haskell this is written";

/// Foreign spellings, and Haskell's.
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

/// Adds Haskell's spelling to the error for an unbound name, if it is another language's.
pub(super) fn translated(
    error: &Diagnostic,
    namespace: Namespace,
    written: &str,
) -> Option<Diagnostic> {
    let table: &[_] = if namespace == Namespace::Value { &VALUES } else { &TYPES };
    let (_, text) = table.iter().find(|(foreign, _)| foreign.split(' ').any(|it| it == written))?;
    let name = text.trim_matches('`');
    let help = format!("{TRANSLATION} `{name}`");
    Some(error.clone().with_help(help).with_fix(format!("write `{name}`"), error.span, *text))
}

impl Lowerer<'_, '_> {
    /// Reports `List Int`, unless there is a type of that name.
    pub(super) fn is_foreign_list(&mut self, function: TypeId, argument: TypeId) -> bool {
        let Spanned { value: Type::Constructor(path), span } = self.tree.types[function] else {
            return false;
        };
        if path.name.as_str() != "List"
            || path.qualifier.is_some()
            || self.is_excused(path.name)
            || !self.scope.meanings(Namespace::Type, path).is_empty()
        {
            return false;
        }
        let element = self.tree.types[argument].span;
        let message = "the type `List` is not in scope";
        let mut error = Diagnostic::new(Code::UnboundName, span.to(element), message)
            .with_help("a list type is written with square brackets, as in `[Int]`")
            .with_fix("write square brackets", Span { end: element.start, ..span }, "[");
        let close = Span { start: element.end, ..element };
        error.fixes[0].edits.push(Edit { span: close, text: "]".to_owned() });
        self.report(error);
        true
    }

    /// Rewords the conflict just reported in `a > 0 and b > 0`.
    pub(super) fn blame_connective(&mut self, links: &[Link]) {
        let arguments = operands(links).flat_map(|operand| spine(self.tree, operand).1);
        let found = arguments.into_iter().find_map(|id| match self.tree.expressions[id] {
            Spanned { value: Expression::Variable(Path { name, .. }), span } => {
                let mut signs = [("and", "&&"), ("or", "||")].into_iter();
                Some((signs.find(|(word, _)| *word == name.as_str())?, span))
            }
            _ => None,
        });
        if let Some(((word, sign), span)) = found
            && let Some(last) = self.diagnostics.last_mut()
            && last.code == Code::FixityConflict
            && links.iter().any(|it| matches!(it, Link::Operator(it) if it.span == last.span))
        {
            let message = format!("two conditions are joined with `{sign}`, not with `{word}`");
            let error = Diagnostic::new(Code::FixityConflict, span, message);
            *last = error.with_fix(format!("write `{sign}`"), span, sign);
        }
    }

    /// `(x -> x + 1)`.
    pub(super) fn lambda_without_backslash(&mut self, span: Span) -> Term {
        let error = Diagnostic::new(Code::InvalidPattern, span, "a lambda starts with `\\`");
        self.report(error.with_fix("add `\\`", Span { end: span.start, ..span }, "\\"));
        Term::Error
    }

    /// `!x`.
    pub(super) fn negation_by_bang(&mut self, span: Span) -> Term {
        let message = "`!` does not negate a condition: that is written `not`";
        let error = Diagnostic::new(Code::InvalidPattern, span, message)
            .with_help("for the operator `!`, put a space on both sides of it");
        self.report(error.with_fix("write `not`", Span { end: span.start + 1, ..span }, "not "));
        Term::Error
    }
}
