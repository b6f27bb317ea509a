//! The typing rule for each form of term.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::derivation::Judgement;
use super::{Checker, Instance};
use crate::calculus::Error;
use crate::calculus::lower::{is_lower_case, is_numeral};
use crate::calculus::signature::miscounted;
use crate::calculus::syntax::tree::{Clause, Declaration, Expression, Form, Polarity, Word};
use crate::source::{Name, Span, Spanned, deeper};
use crate::types::{Store, TypeId};

/// The name of the rule that applied, and the type that it gave.
type Conclusion = Result<(String, TypeId), Error>;

fn ill_typed<T>(span: Span, message: String) -> Result<T, Error> {
    Err(Error::IllTyped { span, message })
}

impl Checker<'_> {
    pub(super) fn infer(&mut self, expression: Expression) -> Result<TypeId, Error> {
        let Spanned { value: form, span } = &self.tree[expression];
        self.within_limits()?;
        let first_premise = self.derivation.as_ref().map_or(0, |derivation| derivation.open.len());
        let (rule, result) = deeper(|| match form {
            Form::Name(name) => self.name(Spanned { value: *name, span: *span }),
            Form::Apply(name, arguments) => {
                self.construct(Spanned { value: *name, span: *span }, arguments)
            }
            Form::Unknown(name, arguments) => self.assumed(*name, arguments, *span),
            Form::Destruct(subject, name, arguments) => self.destruct(*subject, *name, arguments),
            Form::Match(subject, clauses) => self.case(*subject, clauses, *span),
            Form::Comatch(clauses) => self.cocase(clauses, *span),
            Form::Lambda(binders, body) => self.lambda(binders, *body, *span),
        })?;
        if let Some(derivation) = &mut self.derivation {
            derivation.conclude(first_premise, Judgement { rule, prefix: "", span: *span, result });
        }
        Ok(result)
    }

    fn name(&mut self, word: Word) -> Conclusion {
        let name = word.value;
        if let Some(&local) = self.locals.get(&name).and_then(|types| types.last()) {
            return Ok(("Var".into(), local));
        }
        if self.listed.contains(&name) {
            return self.assumed(name, &[], word.span);
        }
        if let Some(&scheme) = self.definitions.get(&name) {
            let quantifier = self.store.quantifier(scheme);
            return Ok(("Def".into(), self.store.instantiate(quantifier).body));
        }
        if is_lower_case(name) && self.terms.signature.member(Polarity::Data, name).is_none() {
            return self.assumed(name, &[], word.span);
        }
        self.construct(word, &[])
    }

    /// A free variable has one type throughout. With brackets, it is a function of what is in them.
    fn assumed(&mut self, name: Name, arguments: &[Expression], span: Span) -> Conclusion {
        let assumed = *self.free.entry(name).or_insert_with(|| {
            self.free_names.push(name);
            // Even inside a definition, it must not be generalised.
            let level = std::mem::replace(&mut self.store.level, Store::TOP_LEVEL);
            let unknown = self.store.meta();
            self.store.level = level;
            unknown
        });
        let arguments: Vec<TypeId> =
            arguments.iter().map(|&argument| self.infer(argument)).collect::<Result<_, _>>()?;
        let result = self.store.meta();
        let used = self.store.functions(&arguments, result);
        self.agree(span, assumed, used)?;
        Ok(("Var".into(), result))
    }

    /// The declaration of a constructor or destructor that has `count` arguments here, and its place in it.
    fn member(
        &self,
        polarity: Polarity,
        word: Word,
        count: usize,
    ) -> Result<(Rc<Declaration>, usize), Error> {
        let Spanned { value: name, span } = word;
        let Some((declaration, index)) = self.terms.signature.place(polarity, name) else {
            let keyword = if polarity == Polarity::Data { "data" } else { "codata" };
            return ill_typed(
                span,
                format!("no `{keyword}` declaration has a {} `{name}`", polarity.member()),
            );
        };
        match declaration.members[index].arguments.len() {
            wanted if wanted == count => Ok((Rc::clone(declaration), index)),
            wanted => ill_typed(span, miscounted(name, wanted, count)),
        }
    }

    fn arguments(
        &mut self,
        arguments: &[Expression],
        declared: &[Expression],
        instance: &Instance,
    ) -> Result<(), Error> {
        for (&argument, &declared) in arguments.iter().zip(declared) {
            let wanted = self.declared_type(declared, instance);
            self.expect(argument, wanted)?;
        }
        Ok(())
    }

    fn construct(&mut self, word: Word, arguments: &[Expression]) -> Conclusion {
        if is_numeral(word.value) && arguments.is_empty() {
            return Ok(("Int".into(), self.named_type(Name::new("Int"), &[])));
        }
        let (declaration, index) = self.member(Polarity::Data, word, arguments.len())?;
        let instance = self.instance(&declaration);
        self.arguments(arguments, &declaration.members[index].arguments, &instance)?;
        Ok((word.value.to_string(), instance.whole))
    }

    fn destruct(
        &mut self,
        subject: Expression,
        word: Word,
        arguments: &[Expression],
    ) -> Conclusion {
        let (declaration, index) = self.member(Polarity::Codata, word, arguments.len())?;
        let (instance, member) = (self.instance(&declaration), &declaration.members[index]);
        self.expect(subject, instance.whole)?;
        self.arguments(arguments, &member.arguments, &instance)?;
        let result =
            member.result.map_or(instance.whole, |result| self.declared_type(result, &instance));
        let mut rule: String =
            word.value.as_str().chars().take(1).flat_map(char::to_uppercase).collect();
        rule.extend(word.value.as_str().chars().skip(1));
        Ok((if rule == "Ap" { "App".into() } else { rule }, result))
    }

    fn case(&mut self, subject: Expression, clauses: &[Clause], span: Span) -> Conclusion {
        let declaration = self.covered(Polarity::Data, clauses, span)?;
        let (instance, result) = (self.instance(&declaration), self.store.meta());
        self.expect(subject, instance.whole)?;
        self.clauses(Polarity::Data, clauses, &instance, result)?;
        Ok((format!("Case-{}", declaration.head.name.value), result))
    }

    fn cocase(&mut self, clauses: &[Clause], span: Span) -> Conclusion {
        let declaration = self.covered(Polarity::Codata, clauses, span)?;
        let instance = self.instance(&declaration);
        self.clauses(Polarity::Codata, clauses, &instance, instance.whole)?;
        let name = declaration.head.name.value.as_str();
        Ok((if name == "Function" { "Fun" } else { name }.into(), instance.whole))
    }

    /// The type that `clauses` are for. They must be exactly its constructors or destructors.
    fn covered(
        &self,
        polarity: Polarity,
        clauses: &[Clause],
        span: Span,
    ) -> Result<Rc<Declaration>, Error> {
        let owner = |clause: &Clause| {
            self.member(polarity, clause.pattern.name, clause.pattern.binders.len())
        };
        let Some(first) = clauses.first() else {
            return ill_typed(
                span,
                "a match without clauses doesn't say which type it is for".into(),
            );
        };
        let (declaration, _) = owner(first)?;
        let (own, kind) = (declaration.head.name.value, polarity.member());
        for clause in clauses {
            if !Rc::ptr_eq(&owner(clause)?.0, &declaration) {
                let Spanned { value: name, span } = clause.pattern.name;
                return ill_typed(
                    span,
                    format!("`{name}` is not a {kind} of `{own}`, as the first clause's is"),
                );
            }
        }
        let present: FxHashSet<Name> =
            clauses.iter().map(|clause| clause.pattern.name.value).collect();
        match declaration.members.iter().find(|member| !present.contains(&member.name.value)) {
            Some(missing) => ill_typed(
                span,
                format!("this has no clause for `{}`, a {kind} of `{own}`", missing.name.value),
            ),
            None => Ok(declaration),
        }
    }

    /// Each body has its destructor's result type, or else `result`.
    fn clauses(
        &mut self,
        polarity: Polarity,
        clauses: &[Clause],
        instance: &Instance,
        result: TypeId,
    ) -> Result<(), Error> {
        for Clause { pattern, body } in clauses {
            let (declaration, index) =
                self.member(polarity, pattern.name, pattern.binders.len())?;
            let member = &declaration.members[index];
            for (word, &declared) in pattern.binders.iter().zip(&member.arguments) {
                let local = self.declared_type(declared, instance);
                self.bind(word.value, local);
            }
            let wanted =
                member.result.map_or(result, |declared| self.declared_type(declared, instance));
            self.expect(*body, wanted)?;
            pattern.binders.iter().for_each(|word| self.unbind(word.value));
        }
        Ok(())
    }

    fn lambda(&mut self, binders: &[Word], body: Expression, span: Span) -> Conclusion {
        let types: Vec<TypeId> = binders.iter().map(|_| self.store.meta()).collect();
        binders.iter().zip(&types).for_each(|(word, &local)| self.bind(word.value, local));
        let mut result = self.infer(body)?;
        for (position, word) in binders.iter().enumerate().rev() {
            self.unbind(word.value);
            result = self.store.function(types[position], result);
            // The outermost function is concluded like any other term.
            if let Some(derivation) = self.derivation.as_mut().filter(|_| position > 0) {
                let span = Span { start: word.span.start, end: span.end };
                let judgement = Judgement { rule: "Fun".into(), prefix: "\\", span, result };
                derivation.conclude(derivation.open.len() - 1, judgement);
            }
        }
        Ok(("Fun".into(), result))
    }

    fn bind(&mut self, name: Name, local: TypeId) {
        self.locals.entry(name).or_default().push(local);
        if let Some(derivation) = &mut self.derivation {
            derivation.enter(name, local);
        }
    }

    fn unbind(&mut self, name: Name) {
        self.locals.entry(name).or_default().pop();
        if let Some(derivation) = &mut self.derivation {
            derivation.leave();
        }
    }
}
