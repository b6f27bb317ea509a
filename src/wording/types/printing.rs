//! Types as a message shows them.

use super::TypeWording;
use super::difference::MARK;
use super::phrases::{class_phrase, is_numeric, number_phrase};
use crate::infer::Checker;
use crate::source::{Name, deeper};
use crate::types::{Entity, Node, Printer, Store, Synonyms, TypeId, TypeIds, known};

/// How many parts of a type are shown. The rest is `...`.
const PARTS: usize = 80;

impl TypeWording<'_, '_> {
    /// The types, with one name for each variable throughout.
    pub fn show_all(&mut self, types: &[TypeId]) -> Vec<String> {
        let abridged: TypeIds = types.iter().map(|&id| self.abridge(id, &mut { PARTS })).collect();
        let (graph, roots) = self.checker.types().export_all(&abridged);
        let mut printer = Printer::new(&graph, self.checker.naming, Synonyms::Keep);
        roots
            .into_iter()
            .map(|root| printer.print(root).unwrap_or_else(|_| "...".to_owned()))
            .collect()
    }

    pub fn show<const N: usize>(&mut self, types: [TypeId; N]) -> [String; N] {
        let mut shown = self.show_all(&types).into_iter();
        types.map(|_| shown.next().unwrap_or_default())
    }

    fn abridge(&mut self, id: TypeId, left: &mut usize) -> TypeId {
        let mut view = self.checker.types();
        let id = view.find(id);
        let node = view.node(id);
        if matches!(node, Node::Apply(..) | Node::Function(..)) && *left == 0 {
            return view
                .constructor(Entity { origin: known::UNIT.origin, name: Name::new("(...)") });
        }
        deeper(|| match node {
            Node::Function(from, to) => {
                *left -= 1;
                let (from, to) = (self.abridge(from, left), self.abridge(to, left));
                self.checker.types().function(from, to)
            }
            Node::Apply(function, argument) => {
                let function = self.abridge(function, left);
                *left = left.saturating_sub(1);
                let argument = self.abridge(argument, left);
                self.checker.types().apply(function, argument)
            }
            Node::Alias { written, expansion } => {
                let written = self.abridge(written, left);
                self.checker.types().alias(written, expansion)
            }
            Node::Forall(_) => {
                // A method's type has its class's context outside its own quantifier.
                let mut whole = self.checker.types().quantifier(id);
                while let Some(inner) = self.checker.types().as_forall(whole.body) {
                    whole.variables.extend(inner.variables);
                    whole.context.extend(inner.context);
                    whole.body = inner.body;
                }
                let body = self.abridge(whole.body, left);
                self.checker.types().forall(whole.variables, whole.context, body)
            }
            _ => id,
        })
    }

    /// The wanted constraints on a type's metavariables, without those that superclasses imply.
    /// Unless `is_complete`, only numeric classes and those of higher kinds are kept, since they
    /// tell the reader what a variable stands for.
    fn context_of(&mut self, id: TypeId, is_complete: bool) -> TypeIds {
        let mut context = TypeIds::new();
        for variable in self.checker.types().variables(&[id]).into_iter().take(PARTS) {
            let is_higher = self.checker.types().variable_kind(variable) != Some(Store::TYPE);
            for class in self
                .classes_of(variable)
                .into_iter()
                .filter(|&class| is_complete || is_higher || is_numeric(class))
            {
                let constraint = self.checker.class_constraint(class, variable);
                add_to_context(self.checker, &mut context, constraint);
            }
        }
        context
    }

    /// `shown` with the constraints on the variables of `id`.
    pub(super) fn constrained(&mut self, id: TypeId, shown: TypeId) -> TypeId {
        let context = self.context_of(id, false);
        self.checker.types().forall(TypeIds::new(), context, shown)
    }

    pub fn with_whole_context(&mut self, id: TypeId) -> TypeId {
        let context = self.context_of(id, true);
        self.checker.types().forall(TypeIds::new(), context, id)
    }

    pub(super) fn with_context(&mut self, id: TypeId) -> TypeId {
        self.constrained(id, id)
    }

    /// Two labelled types, one under the other, with the part in which they differ underlined.
    pub fn table(&mut self, first: (&str, TypeId), second: (&str, TypeId)) -> String {
        let marked = self.difference(first.1, second.1).and_then(|difference| difference.marked);
        let [one, other] = marked.unwrap_or([first.1, second.1]);
        let types = [(first.1, first.1), (second.1, second.1), (first.1, one), (second.1, other)];
        let types = types.map(|(id, shown)| self.constrained(id, shown));
        let (shown, width) = (self.show(types), first.0.len().max(second.0.len()) + 2);
        let mut lines = Vec::new();
        for (side, label) in [first.0, second.0].into_iter().enumerate() {
            lines.push(format!("{:width$}{}", format!("{label}:"), shown[side]));
            lines.extend(
                underline(&shown[side], &shown[side + 2]).map(|line| " ".repeat(width) + &line),
            );
        }
        lines.join("\n")
    }

    /// A noun such as "a list" or "a number", if that says all that is known of the type.
    pub(super) fn noun(&mut self, id: TypeId) -> Option<String> {
        let (head, arguments) = self.checker.types().spine(id);
        let classes = self.classes_of(head);
        if arguments.is_empty() && classes.iter().copied().any(is_numeric) {
            return Some(number_phrase(&classes).to_owned());
        }
        if !arguments.iter().all(|&argument| self.is_metavariable(argument)) {
            return None;
        }
        let noun = match self.checker.types().head_constructor(head) {
            Some(known::LIST) if arguments.len() == 1 => "a list",
            Some(known::ARROW) if arguments.len() == 2 => "a function",
            Some(tuple) if known::tuple_size(tuple) == Some(2) => "a pair",
            _ if !arguments.is_empty() => {
                return classes.into_iter().find_map(class_phrase).map(str::to_owned);
            }
            _ => return None,
        };
        Some(noun.to_owned())
    }

    pub fn is_string(&mut self, id: TypeId) -> bool {
        let mut view = self.checker.types();
        view.head_constructor(id) == Some(known::LIST)
            && view
                .as_apply(id)
                .is_some_and(|(_, element)| view.head_constructor(element) == Some(known::CHAR))
    }

    /// What a synonym at the head of a type stands for, as a sentence.
    pub(super) fn unfold_synonym(&mut self, id: TypeId) -> Option<String> {
        let (written, expansion) = (self.checker.types().find(id), self.checker.types().expand(id));
        let [written, expansion] =
            (written != expansion).then(|| self.show([written, expansion]))?;
        (written != expansion).then(|| format!("`{written}` is `{expansion}`"))
    }
}

/// Adds a constraint, so that none in the context follows from another.
pub fn add_to_context(checker: &mut Checker, context: &mut TypeIds, constraint: TypeId) {
    if !checker.follows_from(context, constraint) {
        context.retain(|&mut weaker| !checker.follows_from(&[constraint], weaker));
        context.push(constraint);
    }
}

/// Carets under the part of `whole` that is marked in `marked`.
fn underline(whole: &str, marked: &str) -> Option<String> {
    let (before, after) = marked.split_once(MARK)?;
    let part = whole.strip_prefix(before)?.strip_suffix(after)?;
    let width = unicode_width::UnicodeWidthStr::width;
    Some(" ".repeat(width(before)) + &"^".repeat(width(part)))
}
