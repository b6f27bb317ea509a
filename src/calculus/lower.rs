//! From written terms to stored ones: decides what each name is.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Error;
use super::limits::{self, Limit};
use super::signature::distinct;
use super::substitution::Substitution;
use super::syntax::tree::{Clause, Expression, Form, Polarity, Tree, Word};
use super::term::{self, Children, Equation, Head, Term, Terms, Variable};
use crate::source::{Name, Span, Spanned, deeper};

/// Which bare names are unification variables.
#[derive(Default)]
pub struct Variables {
    pub listed: FxHashSet<Name>,
    /// Whether every lower-case name is one, unless it is defined or declared.
    pub lower_case: bool,
}

pub struct Lowering<'a> {
    tree: &'a Tree,
    terms: &'a mut Terms,
    variables: &'a Variables,
    /// For each name in scope, how many variables were bound before each of its binders.
    scope: FxHashMap<Name, Vec<u32>>,
    bound: u32,
    depth: usize,
}

pub fn is_numeral(name: Name) -> bool {
    name.as_str().bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a name looks like a variable's, and not like a constructor's or a number.
pub fn is_lower_case(name: Name) -> bool {
    name.as_str().starts_with(|first: char| !first.is_uppercase() && !first.is_numeric())
}

impl<'a> Lowering<'a> {
    pub fn new(tree: &'a Tree, terms: &'a mut Terms, variables: &'a Variables) -> Self {
        Self { tree, terms, variables, scope: FxHashMap::default(), bound: 0, depth: 0 }
    }

    pub fn equation(
        &mut self,
        context: &[Expression],
        sides: [Expression; 2],
        span: Span,
    ) -> Result<Equation, Error> {
        let binders = self.words(context)?;
        let hints = self.bind(&binders)?;
        let (left, right) = (self.term(sides[0])?, self.term(sides[1])?);
        self.unbind(&binders);
        Ok(Equation { context: self.terms.extend(None, hints), left, right, span })
    }

    pub fn substitution(
        &mut self,
        bindings: &[(Expression, Expression)],
    ) -> Result<Substitution, Error> {
        let (mut substitution, mut domain) = (Substitution::default(), FxHashSet::default());
        for &(variable, value) in bindings {
            let fault = |message| Err(Error::input(self.tree[variable].span, message));
            let binders = match &self.tree[variable].value {
                Form::Unknown(_, arguments) => self.words(arguments)?,
                _ => Vec::new(),
            };
            self.bind(&binders)?;
            let (key, value) = (self.term(variable)?, self.term(value)?);
            self.unbind(&binders);
            match self.terms[key].head {
                Head::Unknown(unknown) if domain.insert(unknown) => {
                    substitution.0.push((unknown, value))
                }
                Head::Unknown(_) => return fault("this variable already has a value"),
                _ => return fault("only a variable can be replaced"),
            }
        }
        Ok(substitution)
    }

    fn words(&self, expressions: &[Expression]) -> Result<Vec<Word>, Error> {
        let word = |&expression: &Expression| match self.tree[expression] {
            Spanned { value: Form::Name(value), span } => Ok(Spanned { value, span }),
            Spanned { span, .. } => {
                Err(Error::input(span, "a local variable's name should stand here"))
            }
        };
        expressions.iter().map(word).collect()
    }

    /// Brings variables into scope, and gives their names as hints.
    fn bind(&mut self, binders: &[Word]) -> Result<Name, Error> {
        distinct(
            binders.iter().copied().filter(|word| word.value.as_str() != "_"),
            "is bound twice",
        )?;
        for &Spanned { value: name, span } in binders {
            if is_numeral(name) || self.terms.signature.member(Polarity::Data, name).is_some() {
                let message =
                    format!("`{name}` is a constructor, not a variable: patterns don't nest");
                return Err(Error::input(span, message));
            }
            self.scope.entry(name).or_default().push(self.bound);
            self.bound += 1;
        }
        Ok(term::hints(binders.iter().map(|word| word.value.as_str())))
    }

    fn unbind(&mut self, binders: &[Word]) {
        for word in binders {
            self.scope.entry(word.value).or_default().pop();
            self.bound -= 1;
        }
    }

    pub fn term(&mut self, expression: Expression) -> Result<Term, Error> {
        if self.depth >= limits::NESTING {
            return Err(Limit::Nesting.into());
        }
        self.depth += 1;
        let term = deeper(|| self.form(expression))?;
        self.depth -= 1;
        Ok(term)
    }

    fn all(&mut self, expressions: &[Expression]) -> Result<Children, Error> {
        expressions.iter().map(|&expression| self.term(expression)).collect()
    }

    fn form(&mut self, expression: Expression) -> Result<Term, Error> {
        let Spanned { value: form, span } = &self.tree[expression];
        let (head, children) = match form {
            Form::Name(name) => match self.meaning(*name) {
                Some(head) => (head, Children::new()),
                None => return self.unknown(*name, &[], *span),
            },
            Form::Apply(name, arguments) => (self.constructor(*name, *span)?, self.all(arguments)?),
            Form::Unknown(name, arguments) => return self.unknown(*name, arguments, *span),
            Form::Destruct(subject, name, arguments) => {
                (Head::Destruct(name.value), self.all(&[&[*subject], &arguments[..]].concat())?)
            }
            Form::Match(subject, clauses) => {
                let mut children = self.all(&[*subject])?;
                children.extend(self.clauses(clauses)?);
                (Head::Match, children)
            }
            Form::Comatch(clauses) => (Head::Comatch, self.clauses(clauses)?),
            Form::Lambda(binders, body) => return self.lambda(binders, *body),
        };
        Ok(self.terms.make(head, &children))
    }

    /// What a bare name stands for, or `None` for a unification variable.
    fn meaning(&self, name: Name) -> Option<Head> {
        if let Some(level) = self.scope.get(&name).and_then(|levels| levels.last()) {
            return Some(Head::Local(self.bound - 1 - level));
        }
        if name.as_str().starts_with('?') || self.variables.listed.contains(&name) {
            return None;
        }
        if self.terms.definitions.contains_key(&name) {
            return Some(Head::Defined(name));
        }
        let declared = self.terms.signature.member(Polarity::Data, name).is_some();
        let open = self.variables.lower_case && is_lower_case(name) && !declared;
        (!open).then_some(Head::Construct(name))
    }

    fn constructor(&self, name: Name, span: Span) -> Result<Head, Error> {
        match self.meaning(name) {
            Some(Head::Construct(_)) => Ok(Head::Construct(name)),
            None if !self.variables.listed.contains(&name) => Ok(Head::Construct(name)),
            _ => {
                let message =
                    format!("`{name}` is not a constructor: apply it with `{name}.ap(...)`");
                Err(Error::input(span, message))
            }
        }
    }

    fn unknown(&mut self, name: Name, arguments: &[Expression], span: Span) -> Result<Term, Error> {
        if self.meaning(name).is_some() {
            let message =
                format!("only a unification variable has square brackets, as in `?{name}[x]`");
            return Err(Error::input(span, message));
        }
        let arity = arguments.len();
        let unknown = *self.terms.by_name.entry(name).or_insert_with(|| {
            let hints = Name::new("");
            self.terms.variables.add(Variable {
                name: Some(name),
                written: true,
                origin: None,
                arity,
                hints,
            })
        });
        // Its brackets are named after the first use that has only local variables in them.
        let local = |&argument: &Expression| match self.tree[argument].value {
            Form::Name(name) if matches!(self.meaning(name), Some(Head::Local(_))) => {
                Some(name.as_str())
            }
            _ => None,
        };
        if self.terms.variables[unknown].hints.as_str().is_empty()
            && let Some(names) = arguments.iter().map(local).collect::<Option<Vec<_>>>()
        {
            self.terms.variables[unknown].hints = term::hints(names.into_iter());
        }
        let first = self.terms.variables[unknown].arity;
        if first != arity {
            let message =
                format!("`{name}` has {arity} in its square brackets here, but {first} elsewhere");
            return Err(Error::input(span, message));
        }
        let arguments = self.all(arguments)?;
        Ok(self.terms.make(Head::Unknown(unknown), &arguments))
    }

    fn clauses(&mut self, clauses: &[Clause]) -> Result<Children, Error> {
        distinct(clauses.iter().map(|clause| clause.pattern.name), "has two clauses")?;
        let clause = |Clause { pattern, body }: &Clause| {
            let hints = self.bind(&pattern.binders)?;
            let body = self.term(*body)?;
            self.unbind(&pattern.binders);
            let (label, binders) = (pattern.name.value, pattern.binders.len() as u32);
            Ok(self.terms.make(Head::Clause { label, binders, hints }, &[body]))
        };
        clauses.iter().map(clause).collect()
    }

    fn lambda(&mut self, binders: &[Word], body: Expression) -> Result<Term, Error> {
        binders.iter().try_for_each(|word| self.bind(&[*word]).map(drop))?;
        self.depth += binders.len();
        let body = self.term(body)?;
        self.depth -= binders.len();
        self.unbind(binders);
        Ok(binders.iter().rev().fold(body, |body, word| {
            let head = Head::Clause { label: Name::new("ap"), binders: 1, hints: word.value };
            let clause = self.terms.make(head, &[body]);
            self.terms.make(Head::Comatch, &[clause])
        }))
    }
}
