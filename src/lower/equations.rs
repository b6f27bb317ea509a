//! Telling functions from pattern bindings, and gathering a function's equations into rules.

use rustc_hash::FxHashMap;

use super::fixity::{Infix, winner};
use super::patterns::{Arguments, Binder, spine};
use super::{Lowerer, count};
use crate::source::{Code, Diagnostic, Edit, Fix, Name, Span, Spanned};
use crate::syntax::tree::{
    Associativity, Declaration, DeclarationId, Expression, ExpressionId, Link, Operator, Path,
    RightSide,
};
use crate::trs::{Pattern, PatternId, Patterns, Rule};
use crate::types::Fixity;

/// The equations of one definition.
pub(super) enum Group<'m> {
    Function(Function<'m>),
    Pattern { span: Span, left: ExpressionId, right: &'m RightSide },
}

pub(super) struct Function<'m> {
    pub span: Span,
    pub name: Spanned<Name>,
    /// Its equations.
    declarations: &'m [DeclarationId],
}

struct Equation<'m> {
    span: Span,
    left: ExpressionId,
    head: Head<'m>,
    right: &'m RightSide,
}

/// The left side of a function's equation.
struct Head<'m> {
    name: Spanned<Path>,
    form: Form<'m>,
    /// Those after the name, or after `(x <+> y)`.
    arguments: Arguments,
}

#[derive(Clone, Copy)]
enum Form<'m> {
    Prefix,
    Infix {
        before: &'m [Link],
        operator: Operator,
        after: &'m [Link],
    },
    /// `f x:xs`, where this operator's pattern lacks its parentheses.
    Unbracketed(Operator),
}

impl Head<'_> {
    fn arity(&self) -> usize {
        self.arguments.len() + if matches!(self.form, Form::Prefix) { 0 } else { 2 }
    }
}

impl<'m> Lowerer<'m, '_> {
    /// The definitions among `declarations`.
    pub(super) fn groups(&mut self, declarations: &'m [DeclarationId]) -> Vec<Group<'m>> {
        let mut groups = Vec::with_capacity(declarations.len() / 2 + 1);
        // Where the last function's equations start, if another may follow.
        let mut open = None;
        for (index, &id) in declarations.iter().enumerate() {
            let Spanned { value: ref declaration, span } = self.tree.declarations[id];
            let follows = open.take();
            let &Declaration::Equation { left, ref right } = declaration else { continue };
            let Some(head) = self.head(left) else {
                groups.push(Group::Pattern { span, left, right });
                continue;
            };
            let name = self.binding_name(head.name);
            match (groups.last_mut(), follows) {
                (Some(Group::Function(function)), Some(start))
                    if function.name.value == name.value =>
                {
                    function.span = function.span.to(span);
                    function.declarations = &declarations[start..=index];
                    open = follows;
                }
                _ => {
                    let declarations = &declarations[index..=index];
                    groups.push(Group::Function(Function { span, name, declarations }));
                    open = (head.arity() > 0).then_some(index);
                }
            }
        }
        groups
    }

    fn equation(&self, id: DeclarationId) -> Option<Equation<'m>> {
        let Spanned { value: ref declaration, span } = self.tree.declarations[id];
        let &Declaration::Equation { left, ref right } = declaration else { return None };
        Some(Equation { span, left, head: self.head(left)?, right })
    }

    /// Reads a left side as a function's, unless it is a pattern.
    fn head(&self, mut left: ExpressionId) -> Option<Head<'m>> {
        let tree = self.tree;
        let mut arguments = Arguments::new();
        let (name, form) = loop {
            let Spanned { value: ref expression, span } = tree.expressions[left];
            match *expression {
                Expression::Variable(value) => break (Spanned { value, span }, Form::Prefix),
                Expression::Apply(function, argument) => {
                    arguments.push(argument);
                    left = function;
                }
                Expression::Parenthesised(inner) if !arguments.is_empty() => left = inner,
                Expression::Chain(links) => break self.infix_head(&tree[links])?,
                _ => return None,
            }
        };
        arguments.reverse();
        Some(Head { name, form, arguments })
    }

    fn infix_head(&self, links: &'m [Link]) -> Option<(Spanned<Path>, Form<'m>)> {
        if let [Link::Operand(first), Link::Operator(operator), ..] = *links
            && let (function, arguments) = spine(self.tree, first)
            && let Spanned { value: Expression::Variable(value), span } =
                self.tree.expressions[function]
            && !arguments.is_empty()
        {
            return Some((Spanned { value, span }, Form::Unbracketed(operator)));
        }
        links.iter().enumerate().rev().find_map(|(index, link)| match *link {
            Link::Operator(operator) if !operator.constructor => {
                let form =
                    Form::Infix { before: &links[..index], operator, after: &links[index + 1..] };
                Some((Spanned { value: operator.path, span: operator.span }, form))
            }
            _ => None,
        })
    }

    /// The rules of a function whose own fixity is `fixity`; `None` if they don't fit together.
    pub(super) fn rules(&mut self, function: &Function, fixity: Fixity) -> Option<Box<[Rule]>> {
        let (mut readable, unbound) = (true, self.unbound_values.len());
        let mut rules = Vec::with_capacity(function.declarations.len());
        for &id in function.declarations {
            let equation = self.equation(id)?;
            let (mark, binder) = (self.mark(), self.binder(equation.span));
            let patterns = self.parameters(&equation, fixity, binder);
            readable &= patterns.is_some();
            let (span, head) = (equation.span, equation.head.name.span);
            rules.push(self.rule(span, head, patterns.unwrap_or_default(), equation.right));
            self.restore(mark);
        }
        if self.unbound_values.len() > unbound && rules.len() > 1 {
            self.blame_other_where(&rules, unbound);
        }
        let agree = rules.windows(2).all(|pair| pair[0].patterns.len() == pair[1].patterns.len());
        if readable && !agree {
            self.lengths_differ(function);
        }
        (readable && agree).then(|| rules.into())
    }

    /// `None` if a mistake leaves their number in doubt.
    fn parameters(
        &mut self,
        equation: &Equation,
        fixity: Fixity,
        binder: Binder,
    ) -> Option<Patterns> {
        let head = &equation.head;
        let mut patterns = Patterns::new();
        match head.form {
            Form::Prefix => {}
            Form::Infix { before, operator, after } => {
                let defined = Infix::new(operator, Some(fixity));
                patterns.push(self.infix_parameter(before, defined, Associativity::Left, binder));
                patterns.push(self.infix_parameter(after, defined, Associativity::Right, binder));
            }
            Form::Unbracketed(operator) => {
                self.unbracketed(equation, operator);
                self.salvage(vec![equation.left], binder);
                return None;
            }
        }
        let mut countable = true;
        for &argument in &head.arguments {
            let pattern = self.pattern(argument, binder);
            // `f Just x` has one parameter or two.
            countable &= !(matches!(self.nodes.patterns[pattern].value, Pattern::Error(_))
                && matches!(self.tree.expressions[argument].value, Expression::Constructor(_)));
            patterns.push(pattern);
        }
        countable.then_some(patterns)
    }

    fn unbracketed(&mut self, equation: &Equation, operator: Operator) {
        let (function, name) = (equation.head.name.value.name, operator.path.name);
        let span = self.tree.expressions[equation.left].span;
        let diagnostic = if operator.constructor {
            let message = format!(
                "a pattern with `{name}` needs parentheses to be a parameter of `{function}`"
            );
            self.bracketing(Diagnostic::new(Code::InvalidPattern, span, message), equation)
        } else {
            let message = format!("`{name}` can't stand among the parameters of `{function}`");
            Diagnostic::new(Code::InvalidPattern, span, message)
                .with_help("parameters are patterns; a condition goes in a guard, after `|`")
        };
        self.report(diagnostic);
    }

    /// Adds the parentheses that `f x:xs y:ys` lacks: around the operators and what touches them.
    fn bracketing(&self, error: Diagnostic, equation: &Equation) -> Diagnostic {
        let Expression::Chain(links) = self.tree.expressions[equation.left].value else {
            return error;
        };
        let links = &self.tree[links];
        let (mut edits, mut shown) = (Vec::new(), String::new());
        for (index, link) in links.iter().enumerate() {
            let (head, arguments) = match *link {
                Link::Operand(operand) => spine(self.tree, operand),
                Link::Operator(operator) => {
                    shown += operator.path.name.as_str();
                    continue;
                }
                Link::Negation(_) => return error,
            };
            let is_last = index + 1 == links.len();
            for (place, &part) in [head].iter().chain(&arguments).enumerate() {
                let Spanned { value: ref expression, span } = self.tree.expressions[part];
                let opens = !is_last && place > 0 && place == arguments.len();
                let closes = index > 0 && place == 0 && (is_last || !arguments.is_empty());
                shown += if place > 0 { " " } else { "" };
                let mut insert = |shown: &mut String, at, text: &str| {
                    edits.push(Edit { span: Span { start: at, end: at }, text: text.to_owned() });
                    shown.push_str(text);
                };
                if opens {
                    insert(&mut shown, span.start, "(");
                }
                shown += match expression {
                    Expression::Variable(path) | Expression::Constructor(path) => {
                        path.name.as_str()
                    }
                    _ => "_",
                };
                if closes {
                    insert(&mut shown, span.end, ")");
                }
            }
        }
        let mut error = error.with_help(format!("write it as in `{shown} = ...`"));
        error.fixes.push(Fix { message: "add parentheses".to_owned(), edits });
        error
    }

    fn infix_parameter(
        &mut self,
        links: &[Link],
        defined: Infix,
        side: Associativity,
        binder: Binder,
    ) -> PatternId {
        let (pattern, inner) = self.pattern_chain(links, binder);
        if let Some(inner) = inner
            && let (Some(inside), Some(outside)) = (inner.fixity, defined.fixity)
            && side
                != match side {
                    Associativity::Left => winner(inside, outside),
                    _ => winner(outside, inside),
                }
        {
            let (inner, defined) = (inner.describe(), defined.describe());
            let message = format!("a pattern with {inner} needs parentheses beside {defined}");
            self.error(Code::FixityConflict, self.nodes.patterns[pattern].span, message);
        }
        pattern
    }

    fn lengths_differ(&mut self, function: &Function) {
        let equations = function.declarations.iter().filter_map(|&id| self.equation(id));
        let equations: Vec<_> = equations.collect();
        // The rarer length is likelier to be the slip.
        let mut votes = FxHashMap::<usize, usize>::default();
        for equation in &equations {
            *votes.entry(equation.head.arity()).or_default() += 1;
        }
        let usual = equations.iter().rev().max_by_key(|equation| votes[&equation.head.arity()]);
        if let Some(usual) = usual
            && let Some(odd) = equations.iter().find(|it| it.head.arity() != usual.head.arity())
        {
            let [here, there] = [odd, usual].map(|it| count(it.head.arity(), "parameter"));
            let [span, other] = [odd, usual].map(|it| self.tree.expressions[it.left].span);
            let name = function.name.value;
            let message = format!("this equation of `{name}` has {here}, but another has {there}");
            let diagnostic = Diagnostic::new(Code::EquationArity, span, message)
                .with_related(other, format!("this one has {there}"))
                .with_help("all the equations of a function must have the same number");
            self.report(diagnostic);
        }
    }
}
