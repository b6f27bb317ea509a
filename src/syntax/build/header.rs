//! The module header and imports.

use super::Builder;
use crate::source::{Name, Span, Spanned};
use crate::syntax::fault::{BadModule, Feature, Unsupported};
use crate::syntax::tree::*;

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
            self.fail(word, Unsupported::SafeImport);
        }
        let mut qualified = self.word(&mut before, "qualified").is_some();
        if !qualified && let Some(word) = self.word(&mut after, "qualified") {
            self.need(Feature::PostpositiveQualified, word);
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
            self.fail(word, BadModule::HidingWithoutList);
        }
        items.iter().flatten().for_each(|item| self.check_imported(item));
        if let Some(span) = self.only_exported {
            self.fail(span, BadModule::OnlyInExports);
        }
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
            self.fail(word, BadModule::StrayWordInImport);
        }
    }

    fn check_imported(&mut self, item: &Item) {
        match item {
            Item::Value(name) | Item::Type { name, .. } => {
                self.unqualified(name.value, name.span);
            }
            Item::Module(name) => self.fail(name.span, BadModule::ModuleInImportList),
        }
    }

    pub fn item(&mut self, name: Operator, members: Option<Members>) -> Item {
        let path = Spanned { value: name.path, span: name.span };
        if name.constructor {
            return Item::Type { name: path, members };
        }
        if members.is_some() {
            self.fail(name.span, BadModule::MembersOfValue(name.path.name));
        }
        Item::Value(path)
    }

    pub fn type_item(&mut self, keyword: Span, name: Operator, members: Option<Members>) -> Item {
        self.need(Feature::TypeNamespace, keyword);
        let constructor = name.constructor || name.path.name.is_operator();
        if !constructor {
            self.fail(name.span, BadModule::NotATypeName(name.path.name));
        }
        self.item(Operator { constructor, ..name }, members)
    }

    pub fn member(&mut self, keyword: Option<Span>, name: Operator) -> Member {
        if let Some(keyword) = keyword {
            self.need(Feature::TypeNamespace, keyword);
        }
        Member { path: Spanned { value: name.path, span: name.span }, is_type: keyword.is_some() }
    }

    /// Each entry is a name, or the span of `..`.
    pub fn members(&mut self, entries: Vec<Result<Member, Span>>) -> Members {
        let all = entries.iter().find_map(|entry| entry.err());
        if let Some(dots) = all.filter(|_| entries.len() > 1) {
            self.need(Feature::Bundling, dots);
            self.only_exported.get_or_insert(dots);
        }
        Members { all, listed: entries.into_iter().flatten().collect() }
    }

    pub fn export_warning(&mut self, pragma: Span) {
        self.only_exported.get_or_insert(pragma);
    }
}
