//! The formats that termination and confluence tools read. Application is the binary symbol `app`,
//! and every other symbol is a constant.

use rustc_hash::FxHashMap;

use super::names::Register;
use super::{Constant, ConstantId, Node, NodeId, Role, Slot, SymbolId, System, type_stem};
use crate::source::deeper;
use crate::trs::render::quoted_character;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exchange {
    Ari,
    Wst,
}

/// ARI's own words, and those that SMT-LIB reserves.
const ARI_WORDS: &str = "fun rule format sort theory _ ! as let exists forall match par \
    BINARY DECIMAL HEXADECIMAL NUMERAL STRING";
const WST_WORDS: &str = "VAR RULES THEORY STRATEGY COMMENT SIG EQUATIONS -> ->= == -><-";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Leaf {
    Symbol(SymbolId),
    Literal(ConstantId),
    Variable(Slot),
}

struct Writer<'a> {
    system: &'a System,
    format: Exchange,
    /// The names as they are written, quotes included. A variable's name is valid only in the
    /// current rule.
    names: FxHashMap<Leaf, String>,
    output: String,
}

pub fn export(system: &System, format: Exchange) -> String {
    let mut writer = Writer { system, format, names: FxHashMap::default(), output: String::new() };
    let constants = constants(system);
    let register = writer.name_constants(&constants);
    let (mut variables, mut declared) = (String::new(), Register::default());
    for (symbol, rule) in system.rules() {
        let is_reserved = |name: &str| register.holds(name) || !format.can_write(name);
        for (slot, name) in system.variable_names(rule, false, is_reserved) {
            if declared.claim(&name) {
                variables.extend([" ", &name]);
            }
            writer.names.insert(Leaf::Variable(slot), format.written(name));
        }
        let [open, arrow, close] = match format {
            Exchange::Ari => ["(rule ", " ", ")\n"],
            Exchange::Wst => ["  ", " -> ", "\n"],
        };
        writer.output.push_str(open);
        writer.application(Leaf::Symbol(symbol), &rule.patterns);
        writer.output.push_str(arrow);
        writer.term(rule.right);
        writer.output.push_str(close);
    }
    match format {
        Exchange::Ari => {
            let declare = |leaf| format!("(fun {} 0)\n", writer.names[leaf]);
            let declarations: String = constants.iter().map(declare).collect();
            format!("(format TRS)\n(fun app 2)\n{declarations}{}", writer.output)
        }
        Exchange::Wst => format!("(VAR{variables})\n(RULES\n{})\n", writer.output),
    }
}

fn leaf(node: Node) -> Leaf {
    match node {
        Node::Symbol(occurrence) => Leaf::Symbol(occurrence.symbol),
        Node::Literal(constant, _) => Leaf::Literal(constant),
        Node::Variable(slot) => Leaf::Variable(slot),
        Node::Apply(..) | Node::Forward(_) => unreachable!("a spine ends in a leaf"),
    }
}

/// The file's own symbols, and whatever the rules mention.
fn constants(system: &System) -> Vec<Leaf> {
    let mut literals = vec![false; system.constants.len()];
    let mut symbols: Vec<bool> =
        system.symbols.iter().map(|(_, it)| it.role == Role::Constructor).collect();
    system.order.iter().for_each(|symbol| symbols[symbol.index()] = true);
    for node in system.rules().flat_map(|(_, rule)| system.leaves(&rule.sides())) {
        match leaf(node) {
            Leaf::Symbol(symbol) => symbols[symbol.index()] = true,
            Leaf::Literal(constant) => literals[constant.index()] = true,
            Leaf::Variable(_) => {}
        }
    }
    let symbols = system.symbols.iter().filter(|(id, _)| symbols[id.index()]);
    let literals = system.constants.iter().filter(|(id, _)| literals[id.index()]);
    symbols.map(|it| Leaf::Symbol(it.0)).chain(literals.map(|it| Leaf::Literal(it.0))).collect()
}

impl Exchange {
    fn can_write(self, name: &str) -> bool {
        let (forbidden, words) = match self {
            Self::Ari => (" ();|\\", ""),
            Self::Wst => (" ();|\\,\"", WST_WORDS),
        };
        !name.contains(|it| forbidden.contains(it)) && !words.split(' ').any(|word| word == name)
    }

    fn written(self, name: String) -> String {
        let is_plain = |it: char| it.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(it);
        let is_simple = name.chars().all(is_plain)
            && !name.starts_with(|first: char| first.is_ascii_digit())
            && !ARI_WORDS.split(' ').any(|word| word == name);
        if self == Self::Wst || is_simple { name } else { format!("|{name}|") }
    }
}

impl Writer<'_> {
    /// A name is kept if the format allows it. Each of the others is then replaced by an unused
    /// word.
    fn name_constants(&mut self, constants: &[Leaf]) -> Register {
        let (mut register, mut renamed) = (Register::default(), Vec::new());
        register.claim("app");
        for &constant in constants {
            let (name, word) = self.spellings(constant);
            if self.format.can_write(&name) && register.claim(&name) {
                self.names.insert(constant, self.format.written(name));
            } else {
                renamed.push((constant, word));
            }
        }
        for (constant, word) in renamed {
            let name = register.fresh(&word, |name| !self.format.can_write(name));
            self.names.insert(constant, self.format.written(name));
        }
        register
    }

    /// A constant's own name, and a word to use if the format does not allow that name.
    fn spellings(&self, constant: Leaf) -> (String, String) {
        let system = self.system;
        match constant {
            Leaf::Symbol(id) => (system.name(id).to_owned(), type_stem(system.symbols[id].entity)),
            Leaf::Literal(id) => match &system.constants[id] {
                Constant::Integer(value) => (value.to_string(), "number".to_owned()),
                Constant::Fractional(text) => (text.to_string(), "number".to_owned()),
                Constant::Character(point) => (quoted_character(*point), format!("char{point}")),
            },
            Leaf::Variable(_) => unreachable!("a variable is no constant"),
        }
    }

    fn term(&mut self, node: NodeId) {
        let (head, arguments) = self.system.spine(node);
        deeper(|| self.application(leaf(head), &arguments));
    }

    fn application(&mut self, head: Leaf, arguments: &[NodeId]) {
        let [open, between] = match self.format {
            Exchange::Ari => ["(app ", " "],
            Exchange::Wst => ["app(", ", "],
        };
        self.output.extend(arguments.iter().map(|_| open));
        self.output.push_str(&self.names[&head]);
        for &argument in arguments {
            self.output.push_str(between);
            self.term(argument);
            self.output.push(')');
        }
    }
}
