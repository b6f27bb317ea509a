//! Writes terms so that they read back as themselves.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Equation, Head, Limit, Term, Terms, Unknown};
use crate::calculus::limits;
use crate::source::{Name, deeper};

/// Terms, by their canonical form, to be written as these variables over the innermost locals.
pub type Abbreviations = FxHashMap<Term, Unknown>;

/// The bytes of a term that a message quotes.
const QUOTED: usize = 80;
const LAMBDA: u8 = 0;
const ATOM: u8 = 3;

/// Whether an equation is written for reading back or for a trace.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Style {
    #[default]
    Answer,
    Trace,
}

#[derive(Default)]
pub struct Printing {
    style: Style,
    /// The bytes written since the style was set.
    written: usize,
    /// The number in the last name that was made up for a unification variable.
    made_up: usize,
}

impl Terms {
    pub fn set_style(&mut self, style: Style) {
        self.printing = Printing { style, written: 0, ..self.printing };
    }

    /// Lets the names of made-up variables start again, for an answer that stands by itself.
    pub fn forget_names(&mut self, unknowns: &[Unknown]) {
        self.printing.made_up = 0;
        for &unknown in unknowns {
            let variable = &mut self.variables[unknown];
            variable.name = variable.name.filter(|_| variable.written);
        }
    }

    pub fn name(&mut self, unknown: Unknown) -> Name {
        while self.variables[unknown].name.is_none() {
            self.printing.made_up += 1;
            let name = Name::new(&format!("?_{}", self.printing.made_up));
            self.variables[unknown].name =
                Some(name).filter(|name| !self.by_name.contains_key(name));
        }
        self.variables[unknown].name.unwrap_or_else(|| Name::new("?"))
    }

    pub fn show(&mut self, term: Term) -> Result<String, Limit> {
        self.print(&[term], &Abbreviations::default(), |printer| printer.term(term, LAMBDA))
    }

    pub fn show_equation(&mut self, equation: Equation) -> Result<String, Limit> {
        let Equation { context, left, right, .. } = equation;
        let (turnstile, equals) =
            if self.printing.style == Style::Trace { (" ⊢ ", " ≈ ") } else { (" |- ", " = ") };
        self.print(&[left, right], &Abbreviations::default(), |printer| {
            printer.enter(context);
            if !printer.scope.is_empty() {
                printer.write(&(printer.scope.join(", ") + turnstile))?;
            }
            printer.term(left, LAMBDA)?;
            printer.write(equals)?;
            printer.term(right, LAMBDA)
        })
    }

    /// A set of equations, one a line.
    pub fn show_equations(
        &mut self,
        equations: impl Iterator<Item = Equation>,
    ) -> Result<Vec<String>, Limit> {
        let lines: Vec<_> =
            equations.map(|equation| self.show_equation(equation)).collect::<Result<_, _>>()?;
        Ok(if lines.is_empty() { vec!["∅".into()] } else { lines })
    }

    /// A variable with its brackets, and its value.
    pub fn show_binding(
        &mut self,
        unknown: Unknown,
        value: Term,
        abbreviations: &Abbreviations,
    ) -> Result<(String, String), Limit> {
        let mut key = self.name(unknown).to_string();
        let (hints, arity) = (self.variables[unknown].hints, self.variables[unknown].arity);
        let value = self.print(&[value], abbreviations, |printer| {
            if arity > 0 {
                key += &format!("[{}]", printer.bind(hints, arity).join(", "));
            }
            match abbreviations.get(&printer.terms[value].canonical) {
                Some(&own) if own == unknown => printer.node(value, LAMBDA),
                _ => printer.term(value, LAMBDA),
            }
        })?;
        Ok((key, value))
    }

    /// The start of `term`, in backticks, for a message about `equation`.
    pub fn quote(&mut self, equation: Equation, term: Term) -> String {
        let none = Abbreviations::default();
        let whole = [equation.left, equation.right, term];
        let mut printer = Printer::new(self, &whole, &none, QUOTED);
        printer.enter(equation.context);
        let cut = printer.term(term, LAMBDA).is_err();
        format!("`{}{}`", printer.out, if cut { "…" } else { "" })
    }

    fn print(
        &mut self,
        whole: &[Term],
        abbreviations: &Abbreviations,
        write: impl FnOnce(&mut Printer) -> Result<(), Full>,
    ) -> Result<String, Limit> {
        let (size, limit) = match self.printing.style {
            Style::Answer => (limits::ANSWER_SIZE, Limit::AnswerSize),
            Style::Trace => (limits::TRACE_SIZE, Limit::TraceSize),
        };
        let room = size.saturating_sub(self.printing.written);
        if abbreviations.is_empty() && whole.iter().any(|&term| self[term].size as usize > 2 * size)
        {
            return Err(limit);
        }
        let mut printer = Printer::new(self, whole, abbreviations, room);
        write(&mut printer).map_err(|Full| limit)?;
        let text = printer.out;
        self.printing.written += text.len();
        Ok(text)
    }
}

/// The printer has reached its limit on the length of the text.
struct Full;

struct Printer<'a> {
    terms: &'a mut Terms,
    /// All that will be written, whose free names no binder may take.
    whole: &'a [Term],
    abbreviations: &'a Abbreviations,
    out: String,
    room: usize,
    scope: Vec<&'static str>,
    /// The free names and those in scope. It is filled at the first binder.
    taken: Option<FxHashSet<&'static str>>,
    /// For each hint, the last number that was added to it.
    suffixes: FxHashMap<&'static str, usize>,
}

impl<'a> Printer<'a> {
    fn new(
        terms: &'a mut Terms,
        whole: &'a [Term],
        abbreviations: &'a Abbreviations,
        room: usize,
    ) -> Self {
        let (out, scope, suffixes) = Default::default();
        Self { terms, whole, abbreviations, out, room, scope, taken: None, suffixes }
    }

    fn write(&mut self, text: &str) -> Result<(), Full> {
        self.room = self.room.checked_sub(text.len()).ok_or(Full)?;
        self.out.push_str(text);
        Ok(())
    }

    fn free_names(&mut self) -> FxHashSet<&'static str> {
        let (whole, abbreviations) = (self.whole, self.abbreviations);
        let subterms = self.terms.subterms(whole, |term, node| {
            whole.contains(&term) || !abbreviations.contains_key(&node.canonical)
        });
        let terms = &*self.terms;
        let name = |term: &Term| match terms[*term].head {
            Head::Construct(name) | Head::Defined(name) => Some(name),
            Head::Unknown(unknown) | Head::Fixed(unknown) => terms.variables[unknown].name,
            _ => None,
        };
        let abbreviation =
            |term: &Term| terms.variables[*abbreviations.get(&terms[*term].canonical)?].name;
        let children = subterms.iter().flat_map(|&term| &terms[term].children);
        subterms
            .iter()
            .filter_map(name)
            .chain(children.filter_map(abbreviation))
            .map(Name::as_str)
            .collect()
    }

    /// Brings `count` variables into scope, under their hints where those are free.
    fn bind(&mut self, hints: Name, count: usize) -> &[&'static str] {
        let mut taken = self.taken.take().unwrap_or_else(|| self.free_names());
        let mut hints = hints.as_str().split_whitespace();
        for _ in 0..count {
            let hint = hints.next().filter(|hint| *hint != "_");
            let unnamed = || ["x", "y", "z"].into_iter().find(|name| !taken.contains(name));
            let hint = hint.or_else(unnamed).unwrap_or("x");
            let mut name = hint;
            while !taken.insert(name) {
                let suffix = self.suffixes.entry(hint).or_default();
                *suffix += 1;
                name = Name::new(&format!("{hint}{suffix}")).as_str();
            }
            self.scope.push(name);
        }
        self.taken = Some(taken);
        &self.scope[self.scope.len() - count..]
    }

    fn unbind(&mut self, outer: usize) {
        for name in self.scope.drain(outer..) {
            if let Some(taken) = &mut self.taken {
                taken.remove(name);
            }
        }
    }

    fn enter(&mut self, context: Context) {
        let scopes = &self.terms.scopes;
        let groups = std::iter::successors(context, |&scope| scopes[scope].outer);
        let groups: Vec<Name> = groups.map(|scope| scopes[scope].hints).collect();
        for hints in groups.into_iter().rev() {
            self.bind(hints, hints.as_str().split_whitespace().count());
        }
    }

    fn term(&mut self, term: Term, level: u8) -> Result<(), Full> {
        match self.abbreviations.get(&self.terms[term].canonical) {
            Some(&unknown) => {
                self.variable(unknown)?;
                let locals = &self.scope[self.scope.len() - self.terms.variables[unknown].arity..];
                if locals.is_empty() {
                    Ok(())
                } else {
                    self.write(&format!("[{}]", locals.join(", ")))
                }
            }
            None => deeper(|| self.node(term, level)),
        }
    }

    fn variable(&mut self, unknown: Unknown) -> Result<(), Full> {
        let name = self.terms.name(unknown);
        self.write(name.as_str())
    }

    fn node(&mut self, term: Term, level: u8) -> Result<(), Full> {
        let (head, children) = self.terms.parts(term);
        let infix = infix(head).filter(|_| children.len() == 2);
        let own =
            infix.map_or(if self.lambda(term).is_some() { LAMBDA } else { ATOM }, |infix| infix.1);
        if own < level {
            self.write("(")?;
            self.node(term, LAMBDA)?;
            return self.write(")");
        }
        if let Some((operator, own)) = infix {
            let leans_right = u8::from(own == LAMBDA);
            self.term(children[0], own + leans_right)?;
            self.write(operator)?;
            return self.term(children[1], own + 1 - leans_right);
        }
        match head {
            Head::Local(index) => self.write(self.scope[self.scope.len() - 1 - index as usize]),
            Head::Unknown(unknown) | Head::Fixed(unknown) => {
                self.variable(unknown)?;
                self.arguments("[", &children, "]")
            }
            Head::Defined(name) | Head::Construct(name) => {
                self.write(name.as_str())?;
                self.arguments("(", &children, ")")
            }
            Head::Destruct(name) => {
                self.term(children[0], ATOM)?;
                self.write(&format!(".{name}"))?;
                self.arguments("(", &children[1..], ")")
            }
            Head::Match => {
                self.term(children[0], ATOM)?;
                self.list(".case{", &children[1..], "}")
            }
            Head::Comatch if own == LAMBDA => self.function(term),
            Head::Comatch => self.list("cocase{", &children, "}"),
            Head::Clause { label, binders, hints } => {
                let outer = self.scope.len();
                let pattern = match binders {
                    0 => format!("{label} => "),
                    _ => format!("{label}({}) => ", self.bind(hints, binders as usize).join(", ")),
                };
                self.write(&pattern)?;
                self.term(children[0], LAMBDA)?;
                self.unbind(outer);
                Ok(())
            }
        }
    }

    /// The binder and body of `cocase{ap(x) => body}`.
    fn lambda(&self, term: Term) -> Option<(Name, Term)> {
        let (Head::Comatch, &[clause]) = (self.terms[term].head, &self.terms[term].children[..])
        else {
            return None;
        };
        match self.terms[clause].head {
            Head::Clause { label, binders: 1, hints } if label.as_str() == "ap" => {
                Some((hints, self.terms[clause].children[0]))
            }
            _ => None,
        }
    }

    fn function(&mut self, mut term: Term) -> Result<(), Full> {
        let outer = self.scope.len();
        self.write("\\")?;
        while let Some((hint, body)) = self.lambda(term) {
            let name = self.bind(hint, 1)[0];
            self.write(&format!("{name} "))?;
            term = body;
            if self.abbreviations.contains_key(&self.terms[term].canonical) {
                break;
            }
        }
        self.write("-> ")?;
        self.term(term, LAMBDA)?;
        self.unbind(outer);
        Ok(())
    }

    fn arguments(&mut self, open: &str, items: &[Term], close: &str) -> Result<(), Full> {
        if items.is_empty() { Ok(()) } else { self.list(open, items, close) }
    }

    fn list(&mut self, open: &str, items: &[Term], close: &str) -> Result<(), Full> {
        self.write(open)?;
        for (index, &item) in items.iter().enumerate() {
            self.write(if index == 0 { "" } else { ", " })?;
            self.term(item, LAMBDA)?;
        }
        self.write(close)
    }
}

/// How an infix constructor is written, and how tightly it binds.
fn infix(head: Head) -> Option<(&'static str, u8)> {
    let Head::Construct(name) = head else { return None };
    [(" -> ", LAMBDA), (" + ", 1), (" * ", 2)]
        .into_iter()
        .find(|(text, _)| text.trim() == name.as_str())
}
