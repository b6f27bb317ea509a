//! Readable names for symbols and variables that never clash.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Node, Rule, Slot, SymbolId, System};
use crate::source::Name;
use crate::types::{Entity, Namespace, Naming, known};

/// Operators, and their characters, as words.
const WORDS: [(&str, &str); 36] = [
    ("==", "equal"),
    ("/=", "unequal"),
    ("<=", "atMost"),
    (">=", "atLeast"),
    ("&&", "both"),
    ("||", "orElse"),
    ("++", "append"),
    ("<>", "combine"),
    (">>=", "bind"),
    (">>", "then"),
    ("<*>", "apply"),
    ("<$>", "mapped"),
    ("<|>", "choice"),
    ("$!", "strictly"),
    ("!!", "index"),
    ("->", "arrow"),
    ("!", "bang"),
    ("#", "hash"),
    ("$", "dollar"),
    ("%", "percent"),
    ("&", "ampersand"),
    ("*", "times"),
    ("+", "plus"),
    ("-", "minus"),
    (".", "dot"),
    ("/", "slash"),
    (":", "colon"),
    ("<", "less"),
    ("=", "equals"),
    (">", "greater"),
    ("?", "query"),
    ("@", "at"),
    ("\\", "backslash"),
    ("^", "power"),
    ("|", "bar"),
    ("~", "tilde"),
];

/// A name as a word of moderate length that can be part of an identifier.
pub fn stem(name: Name) -> String {
    const LONGEST: usize = 40;
    let text = name.as_str();
    if !name.is_operator() {
        return text.chars().take(LONGEST).collect();
    }
    let word = |text: &str| WORDS.iter().find(|(symbol, _)| *symbol == text).map(|(_, word)| *word);
    word(text).map(str::to_owned).unwrap_or_else(|| {
        let words =
            text.chars().take(4).map(|it| word(it.encode_utf8(&mut [0; 4])).unwrap_or("op"));
        words.collect::<Vec<_>>().join("_")
    })
}

/// Like [`stem`], for a type or data constructor.
pub fn type_stem(entity: Entity) -> String {
    match known::tuple_size(entity) {
        Some(0) => "Unit".to_owned(),
        Some(size) => format!("Tuple{size}"),
        None if entity == known::LIST => "List".to_owned(),
        None => stem(entity.name),
    }
}

/// Hands out each name once.
#[derive(Default)]
pub(super) struct Register {
    taken: FxHashSet<String>,
    /// The last number tried after each name.
    tried: FxHashMap<String, usize>,
}

impl Register {
    pub fn claim(&mut self, name: &str) -> bool {
        !self.holds(name) && self.taken.insert(name.to_owned())
    }

    pub fn holds(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    /// Returns `wish` if it is free, and otherwise `wish` with a number added.
    pub fn fresh(&mut self, wish: &str, is_reserved: impl Fn(&str) -> bool) -> String {
        let mut name = wish.to_owned();
        while is_reserved(&name) || !self.claim(&name) {
            let number = self.tried.entry(wish.to_owned()).or_insert(1);
            *number += 1;
            let gap = if wish.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
            name = format!("{wish}{gap}{number}");
        }
        name
    }
}

impl System {
    /// A symbol that was added after naming has its bare name.
    pub fn name(&self, symbol: SymbolId) -> &str {
        self.names.get(symbol.index()).map_or(self.symbols[symbol].entity.name.as_str(), |it| it)
    }

    /// Names the symbols. `naming` spells those that the file can mention.
    pub fn assign_names(&mut self, naming: &dyn Naming) {
        let is_made_up = |entity: Entity| entity.origin == Self::lifted_origin();
        let mut register = Register::default();
        let spell = |entity| naming.spell(Namespace::Value, entity).filter(|_| !is_made_up(entity));
        let spelled: Vec<_> = self.symbols.iter().map(|(_, it)| spell(it.entity)).collect();
        spelled.iter().flatten().for_each(|name| _ = register.claim(name));
        let names = self.symbols.iter().zip(spelled).map(|((_, symbol), spelled)| {
            let Entity { origin, name } = symbol.entity;
            spelled.unwrap_or_else(|| match is_made_up(symbol.entity) {
                true => String::new(),
                false if register.claim(name.as_str()) => name.to_string(),
                false => {
                    let is_module =
                        origin.as_str().chars().all(|c| c.is_alphanumeric() || c == '.');
                    let qualifier = if is_module { origin.as_str() } else { "Imported" };
                    register.fresh(&format!("{qualifier}.{name}"), |_| false)
                }
            })
        });
        self.names = names.collect();

        for &id in &self.order {
            let symbol = &self.symbols[id];
            if !is_made_up(symbol.entity) {
                continue;
            }
            let mut wish = symbol.entity.name.to_string();
            if symbol.owner != id {
                let owner = stem(self.symbols[symbol.owner].entity.name);
                wish = format!("{}_{wish}", owner.trim_end_matches('_'));
            }
            let name = register.fresh(&wish, |_| false);
            self.symbols[id].entity.name = Name::new(&name);
            self.by_entity.insert(self.symbols[id].entity, id);
            self.names[id.index()] = name;
        }
    }

    /// Distinct names for the variables of a rule. With `keep_wildcards`, an unused one stays `_`.
    pub(super) fn variable_names(
        &self,
        rule: &Rule,
        keep_wildcards: bool,
        is_reserved: impl Fn(&str) -> bool,
    ) -> Vec<(Slot, String)> {
        let slots = |roots| {
            self.leaves(roots).filter_map(|leaf| match leaf {
                Node::Variable(slot) => Some(slot),
                _ => None,
            })
        };
        let used: FxHashSet<Slot> = slots(std::slice::from_ref(&rule.right)).collect();
        let mut register = Register::default();
        let mut names: Vec<_> = slots(&rule.patterns).map(|slot| (slot, String::new())).collect();
        // The user's own names go first, so that only a true clash changes one.
        for (slot, name) in &mut names {
            let wish = self.slots[*slot];
            let keeps = match wish.as_str() {
                "_" => keep_wildcards && !used.contains(slot),
                text => !wish.is_operator() && !is_reserved(text) && register.claim(text),
            };
            if keeps {
                *name = wish.to_string();
            }
        }
        for (slot, name) in names.iter_mut().filter(|(_, name)| name.is_empty()) {
            let wish = match self.slots[*slot] {
                wish if wish.is_operator() => "op".to_owned(),
                wish if wish.as_str() == "_" => "v".to_owned(),
                wish => wish.to_string(),
            };
            *name = register.fresh(&wish, &is_reserved);
        }
        names
    }
}

impl Naming for System {
    fn spell(&self, _: Namespace, entity: Entity) -> Option<String> {
        self.find(entity).map(|symbol| self.name(symbol).to_owned())
    }
}
