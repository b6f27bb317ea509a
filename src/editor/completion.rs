//! The names in scope that continue what is being typed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::mend::semantics_around;
use super::semantics::Semantics;
use super::words::{Kind, Word, words};
use super::{FileContext, NameKind, touches};
use crate::source::{Name, Span};
use crate::trs::VariableId;
use crate::types::{Entity, Namespace, Shape, ValueRole};

/// The most names in one answer.
const MOST: usize = 1_000;

#[derive(Debug, Default)]
pub struct Completions {
    /// What has been typed of the name, after its qualifier.
    pub span: Span,
    /// Local names first, the innermost leading; then the file's own; then the imported ones.
    pub items: Vec<Completion>,
    /// There are more, which a longer start would bring up.
    pub is_cut_short: bool,
}

#[derive(Debug)]
pub struct Completion {
    pub name: String,
    pub sort: NameKind,
    /// Its type, or for a type its kind.
    pub detail: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Offer {
    Variable(VariableId),
    Entity(Namespace, Entity),
    Qualifier,
}

pub fn completions(context: &FileContext<'_>, offset: usize) -> Completions {
    let file = context.file;
    let (before, nothing) = (&file.text[..offset], Span::new(offset, offset));
    let last = words(before).last();
    let current = last.filter(|word| word.span.range().end == offset);
    if current.is_some_and(|word| matches!(word.kind, Kind::Comment | Kind::Literal)) {
        return Completions::default();
    }
    let typed = current.filter(|word| word.is_name());
    // After `f .` or `x=` a name is wanted, but nothing of it is there yet.
    let typed = typed.filter(|word| word.kind == Kind::Name || !word.split().0.is_empty());
    let (qualifier, start) = typed.map(Word::split).unwrap_or_default();
    // Blanks belong to no scope, so on an indented line the word before them stands in.
    let anchor = words(before).filter(|word| word.kind != Kind::Comment).last();
    let anchor = anchor.filter(|_| file.position(offset).1 > 0).map_or(nothing, |word| word.span);
    semantics_around(context, anchor, |semantics, shifts| {
        let at = shifts.forward(anchor.range().end);
        let mut offers = offers(semantics, qualifier, at);
        let lowered = start.to_lowercase();
        offers.retain(|(name, offer)| {
            // The name that is being typed may itself be a binding.
            let is_typed =
                |id: VariableId| typed.is_some() && touches(semantics.program[id].span, at);
            name.to_lowercase().starts_with(&lowered)
                && !matches!(*offer, Offer::Variable(id) if is_typed(id))
        });
        let is_cut_short = offers.len() > MOST;
        let items = offers.into_iter().take(MOST).map(|(name, it)| describe(semantics, name, it));
        let span = Span::new(offset - start.len(), offset);
        Completions { span, items: items.collect(), is_cut_short }
    })
}

/// All that can follow a qualifier, which is empty or ends with its dot.
fn offers(semantics: &Semantics<'_, '_>, qualifier: &str, offset: usize) -> Vec<(String, Offer)> {
    let program = semantics.program;
    let top = program[program.top].definitions.iter().flat_map(|it| it.variables());
    let top: FxHashMap<Name, VariableId> = top.map(|&id| (program[id].name, id)).collect();
    let locals = semantics.variables_at(offset).into_iter().rev();
    let locals =
        locals.filter(|id| qualifier.is_empty() && top.get(&program[*id].name) != Some(id));
    let mut offers: Vec<_> =
        locals.map(|id| (0, program[id].name.to_string(), Offer::Variable(id))).collect();
    for namespace in [Namespace::Value, Namespace::Type] {
        for (spelling, entity) in semantics.scope.visible(namespace) {
            let Some(rest) = spelling.strip_prefix(qualifier) else { continue };
            let is_own = entity.origin == program.origin;
            let variable =
                top.get(&entity.name).filter(|_| is_own && namespace == Namespace::Value);
            let offer =
                variable.map_or(Offer::Entity(namespace, entity), |&id| Offer::Variable(id));
            match rest.strip_suffix(entity.name.as_str()) {
                Some("") => offers.push((if is_own { 1 } else { 2 }, rest.to_owned(), offer)),
                Some(further) => {
                    offers.push((3, further.trim_end_matches('.').to_owned(), Offer::Qualifier))
                }
                None => {}
            }
        }
    }
    offers.sort_by_key(|&(rank, ..)| rank);
    let mut seen = FxHashSet::default();
    let unshadowed = offers.into_iter().filter(|(_, name, offer)| {
        let namespace = match *offer {
            Offer::Variable(_) => Some(Namespace::Value),
            Offer::Entity(namespace, _) => Some(namespace),
            Offer::Qualifier => None,
        };
        seen.insert((namespace, name.clone()))
    });
    unshadowed.map(|(_, name, offer)| (name, offer)).collect()
}

fn describe(semantics: &mut Semantics<'_, '_>, name: String, offer: Offer) -> Completion {
    let (sort, detail) = match offer {
        Offer::Variable(variable) => {
            let scheme = semantics.checker.scheme(variable);
            let body = semantics.checker.types().quantifier(scheme).body;
            let is_function = semantics.checker.types().as_function(body).is_some();
            let sort = if is_function { NameKind::Function } else { NameKind::Variable };
            (sort, semantics.show_variable(variable))
        }
        Offer::Entity(Namespace::Value, entity) => {
            let sort = match semantics.checker.role(entity) {
                Some(ValueRole::Constructor(_)) => NameKind::Constructor,
                Some(ValueRole::Field { .. } | ValueRole::PatternField { .. }) => NameKind::Field,
                Some(ValueRole::Method { .. }) => NameKind::Method,
                Some(ValueRole::Function) | None => NameKind::Function,
            };
            (sort, semantics.show_symbol(entity))
        }
        Offer::Entity(Namespace::Type, entity) => {
            let declared = semantics.checker.type_constructor(entity);
            let is_class = declared.is_some_and(|it| matches!(it.shape, Shape::Class(_)));
            let kind = declared.and_then(|declared| semantics.show_closed(&declared.kind));
            (if is_class { NameKind::Class } else { NameKind::Type }, kind)
        }
        Offer::Qualifier => (NameKind::Module, None),
    };
    Completion { name, sort, detail }
}
