//! A place that has one type where another is needed.

use super::difference::{Difference, DifferenceKind};
use super::phrases::class_phrase;
use super::{TypeWording, is_numeric, miscounted, related};
use crate::infer::{Cut, Place, Reason};
use crate::source::{Code, Diagnostic};
use crate::trs::Pattern;
use crate::types::{Binder, Clash, Node, TypeId, known};

/// Characters in the longest pair of types that stands in a sentence.
const INLINE: usize = 64;

impl TypeWording<'_, '_> {
    /// A failed equation.
    pub(super) fn clash(&mut self, cut: Cut, clash: Clash) -> Diagnostic {
        let (kind, parts) = match clash {
            Clash::Escape(variable) => return self.escape(cut, variable),
            Clash::Polymorphic(polymorphic) => return self.impredicative(cut, polymorphic),
            Clash::Untouchable(_) => return self.untouchable(cut),
            Clash::Reduced { left, right, taught } => {
                return self.reduced(cut, [right, left], taught);
            }
            Clash::Stuck(application) => return self.stuck(cut, application),
            Clash::Kinds { solution, expected, actual } => {
                return self.other_kind(cut, [solution, actual, expected]);
            }
            Clash::Infinite { variable, within } => (DifferenceKind::Infinite, [variable, within]),
            Clash::Different(needed, found) => (DifferenceKind::Shapes, [found, needed]),
        };
        if let Some(diagnostic) = self.wrong_arity(cut).filter(|_| kind == DifferenceKind::Shapes) {
            return diagnostic;
        }
        let difference = self.difference(cut.found, cut.needed);
        self.differing(cut, difference.unwrap_or(Difference { kind, parts, marked: None }))
    }

    /// The error for a place that is well typed alone, if its type visibly differs from the needed one.
    pub fn mismatch_at(&mut self, cut: Cut) -> Option<Diagnostic> {
        let difference = self.difference(cut.found, cut.needed)?;
        let mut diagnostic = self.differing(cut, difference);
        if let Some(message) = self.misused_variable(cut) {
            diagnostic.message = message;
        }
        Some(diagnostic)
    }

    /// A function that does not suit the arguments that it is given, or the result that is needed.
    pub fn misused_function(&mut self, cut: Cut, arguments: usize) -> Option<Diagnostic> {
        let difference = self.difference(cut.found, cut.needed)?;
        let (subject, span) = (self.source.subject(cut.place), cut.place.span(self.source.program));
        let (takes, result) = self.arity(cut.found);
        let is_number = self.classes_of(result).into_iter().any(is_numeric);
        let message = if takes < arguments && (is_number || !self.is_metavariable(result)) {
            self.too_many(&subject, cut.found, takes, arguments)
        } else if let DifferenceKind::Class(class) = difference.kind
            && let Some(phrase) = class_phrase(class)
            && self.is_metavariable(difference.parts[0])
        {
            let [other] = self.show([difference.parts[1]]);
            format!("{subject} works on {phrase}, but here it is used with `{other}`")
        } else {
            let table = self.table(("it has", cut.found), ("needed", cut.needed));
            let (needs, result) = self.arity(cut.needed);
            match takes > arguments && needs == arguments && !self.is_metavariable(result) {
                true => format!("{}\n{table}", miscounted(&subject, takes, arguments)),
                false => format!("{subject} has the wrong type for this use\n{table}"),
            }
        };
        let mut diagnostic = Diagnostic::new(Code::TypeMismatch, span, message);
        self.explain(&mut diagnostic, cut, difference);
        Some(diagnostic)
    }

    /// A short description of the mismatch, for a place that is not the likeliest cause.
    pub fn alternative(&mut self, cut: Cut) -> Option<String> {
        let difference = self.difference(cut.found, cut.needed)?;
        let [found, needed] = self.describe(cut, difference)?;
        let plain = format!("{} {found}, where {needed} would fit", self.source.subject(cut.place));
        Some(self.misused_variable(cut).unwrap_or(plain))
    }

    /// The note for two skolems that have the same name but come from different signatures.
    fn reused_variable(&mut self, parts: [TypeId; 2]) -> Option<String> {
        let (one, other) = (self.skolem_at_head(parts[0])?, self.skolem_at_head(parts[1])?);
        let name = one.name.filter(|_| one.name == other.name && one.span != other.span)?;
        let inner = [one.span?, other.span?].into_iter().filter_map(|span| {
            Some(&self.source.program[self.source.signature_around(span)?.variable])
        });
        let local =
            inner.min_by_key(|it| it.scope.range().len()).filter(|it| it.scope.end < u32::MAX)?;
        Some(format!(
            "The `{name}` in the signature of `{}` is a new variable, not the outer `{name}`\n\
             Leave that signature out, or start the outer one with `forall {name}.`",
            local.name
        ))
    }

    /// The message for a variable pattern. It matches anything, so its conflict is with its uses.
    fn misused_variable(&mut self, cut: Cut) -> Option<String> {
        let Place::Pattern(pattern) = cut.place else { return None };
        let Pattern::Variable(variable) = self.source.program[pattern].value else { return None };
        let sides = [cut.found, cut.needed].map(|side| self.with_context(side));
        let ([used, bound], name) = (self.show(sides), self.source.program[variable].name);
        Some(format!("`{name}` gets the type `{bound}` here, but it is used as `{used}`"))
    }

    fn differing(&mut self, cut: Cut, difference: Difference) -> Diagnostic {
        let (subject, described) = (self.source.subject(cut.place), self.describe(cut, difference));
        let mut message = match &described {
            Some([found, needed]) => {
                format!("{subject} {found}, but {}", self.demand(cut.reason, cut.place, needed))
            }
            None => format!(
                "{subject} has the wrong type: {}",
                self.demand(cut.reason, cut.place, "another type")
            ),
        };
        if described.is_none() || difference.marked.is_some() {
            message =
                format!("{message}\n{}", self.table(("it has", cut.found), ("needed", cut.needed)));
        }
        let mut diagnostic =
            Diagnostic::new(Code::TypeMismatch, cut.place.span(self.source.program), message);
        diagnostic.related.extend(self.origin(cut.reason));
        self.explain(&mut diagnostic, cut, difference);
        diagnostic
    }

    /// What the place is, with its verb, and what is needed; unless that would be too long.
    fn describe(&mut self, cut: Cut, difference: Difference) -> Option<[String; 2]> {
        let sides = [cut.found, cut.needed];
        let constrained = sides.map(|side| self.with_context(side));
        let shown = self.show(constrained);
        let mut nouns = [None, None];
        if difference.marked.is_none() && difference.kind != DifferenceKind::Infinite {
            nouns = sides.map(|side| match difference.kind {
                DifferenceKind::Class(class)
                    if !is_numeric(class) && self.is_metavariable(side) =>
                {
                    class_phrase(class).map(str::to_owned)
                }
                _ => self.noun(side),
            });
            for (side, other) in [(0, 1), (1, 0)] {
                if nouns[other].is_some() && self.is_string(sides[side]) {
                    nouns[side] = Some("a string".to_owned());
                }
            }
        }
        let length: usize =
            (0..2).filter(|&side| nouns[side].is_none()).map(|side| shown[side].len()).sum();
        let [found, needed] = nouns;
        let is_function = self.checker.types().as_function(cut.found).is_some()
            && self.checker.types().as_function(cut.needed).is_none();
        let found = match (cut.place, found) {
            (Place::Pattern(_), noun) => {
                format!("matches {}", noun.unwrap_or(format!("`{}`", shown[0])))
            }
            _ if matches!(cut.reason, Reason::Dependency(_)) => {
                format!("is used with `{}`", shown[0])
            }
            (_, Some(noun)) => format!("is {noun}"),
            _ if is_function => format!("is a function of type `{}`", shown[0]),
            _ => format!("has type `{}`", shown[0]),
        };
        (length <= INLINE).then(|| [found, needed.unwrap_or(format!("`{}`", shown[1]))])
    }

    /// Adds what a beginner may not know about the differing parts, and chooses the code.
    fn explain(&mut self, diagnostic: &mut Diagnostic, cut: Cut, difference: Difference) {
        let [found, needed] = [cut.found, cut.needed].map(|side| self.with_context(side));
        let [_, _, first, second] =
            self.show([found, needed, difference.parts[0], difference.parts[1]]);
        let skolem = [(0, &first, &second), (1, &second, &first)];
        let skolem = skolem.into_iter().rev().find_map(|(side, own, other)| {
            Some((self.skolem_at_head(difference.parts[side])?, own, other))
        });
        let mut notes = Vec::new();
        match (difference.kind, skolem) {
            (DifferenceKind::Infinite, _) => {
                diagnostic.code = Code::InfiniteType;
                notes.push(match first == second {
                    true => "This would need a type that contains itself".to_owned(),
                    false => format!("`{first}` and `{second}` cannot be the same type: it would have to contain itself"),
                });
            }
            (DifferenceKind::Twice(one, other), _) => {
                let variable = difference
                    .parts
                    .into_iter()
                    .find(|&part| self.is_metavariable(part))
                    .unwrap_or(one);
                let [_, _, variable, one, other] = self.show([found, needed, variable, one, other]);
                notes.push(format!("`{variable}` cannot be both `{one}` and `{other}`"));
            }
            (DifferenceKind::Class(class), _) if !is_numeric(class) => {
                diagnostic.code = Code::MissingInstance;
                let outside = difference
                    .parts
                    .into_iter()
                    .find(|&part| self.checker.types().head_constructor(part).is_some());
                notes.extend(outside.map(|outside| self.no_instance(class, outside)));
            }
            (_, Some((binder, own, _))) if self.source.is_existential(binder) => {
                notes.push(format!(
                    "`{own}` is a type that a constructor hides, so it is not known to be any other"
                ));
                diagnostic.related.extend(
                    binder.span.map(|span| related(span, format!("`{own}` is hidden here"))),
                );
            }
            (_, Some((binder, own, other))) => {
                diagnostic.code = Code::SignatureTooGeneral;
                notes.push(self.reused_variable(difference.parts).unwrap_or_else(|| {
                    format!("`{own}` stands for any type that the caller chooses, so it need not be `{other}`")
                }));
                let is_shown = |span| diagnostic.related.iter().any(|it| it.span.contains(span));
                let span = binder.span.filter(|&span| !is_shown(span));
                diagnostic
                    .related
                    .extend(span.map(|span| related(span, format!("`{own}` comes from here"))));
            }
            _ => {}
        }
        for side in [cut.found, cut.needed] {
            if difference.marked.is_some() || !self.is_string(side) {
                notes.extend(self.unfold_synonym(side));
            }
        }
        diagnostic.message.extend(notes.iter().flat_map(|note| ["\n", note]));
    }

    /// The skolem at the head of a type: a signature's variable or an existential one.
    fn skolem_at_head(&mut self, id: TypeId) -> Option<Binder> {
        let Node::Skolem(binder) = self.checker.types().head(id) else { return None };
        Some(self.checker.types().binder(binder))
    }

    fn escape(&mut self, cut: Cut, variable: TypeId) -> Diagnostic {
        let (binder, subject) = (self.skolem_at_head(variable), self.source.subject(cut.place));
        let [name, found] = self.show([variable, cut.found]);
        let is_existential = binder.is_some_and(|binder| self.source.is_existential(binder));
        let (message, help) = if is_existential {
            (
                format!(
                    "{subject} has type `{found}`, which would take the hidden type `{name}` out of the match that opens it"
                ),
                format!(
                    "use the value inside the match, and give back something whose type does not mention `{name}`"
                ),
            )
        } else {
            (
                format!(
                    "{subject} ties `{name}` to a type from outside, but this has to work for every type `{name}`"
                ),
                format!(
                    "whatever is defined outside has one type, which cannot depend on `{name}`"
                ),
            )
        };
        let mut diagnostic =
            Diagnostic::new(Code::EscapingType, cut.place.span(self.source.program), message)
                .with_help(help);
        let message = format!(
            "`{name}` {}",
            if is_existential { "is hidden here" } else { "comes from here" }
        );
        diagnostic
            .related
            .extend(binder.and_then(|binder| binder.span).map(|span| related(span, message)));
        diagnostic
    }

    fn impredicative(&mut self, cut: Cut, polymorphic: TypeId) -> Diagnostic {
        // Inside another type, the printer shows a `forall` that it would leave implicit.
        let list = self.checker.types().constructor(known::LIST);
        let list = self.checker.types().apply(list, polymorphic);
        let ([shown], subject) = (self.show([list]), self.source.subject(cut.place));
        let shown =
            shown.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(&shown);
        let message = format!(
            "{subject} would need a type variable to stand for `{shown}`, but none can stand for a type with `forall` or `=>` in it"
        );
        let help = "apply the function to its polymorphic argument directly, or write a signature";
        let mut diagnostic =
            Diagnostic::new(Code::TypeMismatch, cut.place.span(self.source.program), message)
                .with_help(help);
        diagnostic.related.extend(self.origin(cut.reason));
        diagnostic
    }
}
