//! The module header and imports.

use super::Builder;
use crate::source::{Code, Diagnostic, Extension, Name, Span, Spanned};
use crate::syntax::tree::*;

const IMPORT_FORM: &str = "an import is written `import qualified Data.Map as Map hiding (map)`, \
    where every part but the module is optional";

impl Builder<'_> {
    pub fn module_name(&self, span: Span) -> Spanned<Name> {
        self.name(span)
    }

    /// The words before and after the module's name and its alias are variables to the lexer.
    pub fn import(
        &mut self,
        before: &[Span],
        module: Span,
        after: &[Span],
        alias: Option<(Span, Vec<Span>)>,
        items: Option<Vec<Item>>,
    ) -> Import {
        let (mut before, mut after) = (before, after);
        if let Some(word) = self.word(&mut before, "safe") {
            self.unsupported(word, "`import safe`");
        }
        let mut qualified = self.word(&mut before, "qualified").is_some();
        if !qualified && let Some(word) = self.word(&mut after, "qualified") {
            self.need(Extension::ImportQualifiedPost, word, "`qualified` after the module's name");
            qualified = true;
        }
        self.no_words(before);
        if let Some((name, words)) = &alias {
            if self.word(&mut after, "as").is_none() {
                self.no_words(after);
                self.no_words(&[*name]);
            }
            self.no_words(after);
            after = words;
        }
        let hiding = self.word(&mut after, "hiding");
        self.no_words(after);
        if let (Some(word), None) = (hiding, &items) {
            self.fail(word, "`hiding` needs a list of names in parentheses");
        }
        items.iter().flatten().for_each(|item| self.check_imported(item));
        let alias = alias.map(|(name, _)| self.name(name).value);
        let (module, hiding) = (self.name(module), hiding.is_some());
        Import { span: module.span, module, qualified, alias, hiding, items }
    }

    /// Takes the first of `words` if it is `wanted`.
    fn word(&self, words: &mut &[Span], wanted: &str) -> Option<Span> {
        let (&first, rest) =
            words.split_first().filter(|(first, _)| self.source(**first) == wanted)?;
        *words = rest;
        Some(first)
    }

    fn no_words(&mut self, words: &[Span]) {
        if let Some(&word) = words.first() {
            let message =
                format!("`{}` does not belong at this place in an import", self.source(word));
            self.fail_with(
                Diagnostic::new(Code::SyntaxError, word, message).with_help(IMPORT_FORM),
            );
        }
    }

    fn check_imported(&mut self, item: &Item) {
        match item {
            Item::Value(name) | Item::Type { name, .. } => {
                self.unqualified(name.value, name.span);
            }
            Item::Module(name) => {
                self.fail(name.span, "`module` can stand in an export list, but not in an import")
            }
        }
    }

    pub fn item(&mut self, name: Operator, members: Option<Members>) -> Item {
        let path = Spanned { value: name.path, span: name.span };
        if name.constructor {
            return Item::Type { name: path, members: members.unwrap_or(Members::None) };
        }
        if members.is_some() {
            self.fail(
                name.span,
                format!("`{}` is not a type or class, so no list can follow it", name.path.name),
            );
        }
        Item::Value(path)
    }

    pub fn type_item(&mut self, keyword: Span, name: Operator, members: Option<Members>) -> Item {
        self.need(Extension::ExplicitNamespaces, keyword, "`type` in an import or export list");
        let constructor = name.constructor || name.path.name.is_operator();
        if !constructor {
            self.fail(name.span, format!("`{}` cannot name a type", name.path.name));
        }
        self.item(Operator { constructor, ..name }, members)
    }

    pub fn members(&self, names: &[Operator]) -> Members {
        Members::Listed(
            names.iter().map(|name| Spanned { value: name.path, span: name.span }).collect(),
        )
    }
}
