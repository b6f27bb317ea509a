//! Telling functions from pattern bindings, and gathering the equations of each function.

use super::resolver::Resolver;
use super::{Arguments, is_constructor, spine};
use crate::source::{Name, Span, Spanned};
use crate::syntax::tree::{
    Declaration, DeclarationId, Expression, ExpressionId, Link, Nodes, Operator, Path, RightSide,
};

/// The equations of one definition.
pub enum WrittenBinding<'m> {
    Function(Function<'m>),
    Pattern { span: Span, left: ExpressionId, right: &'m RightSide },
}

pub struct Function<'m> {
    pub span: Span,
    pub name: Spanned<Name>,
    /// Its equations, which are adjacent.
    pub declarations: &'m [DeclarationId],
}

impl Function<'_> {
    pub fn equations<'m>(&self, tree: &'m Nodes) -> impl Iterator<Item = Equation<'m>> {
        let is_builder = is_constructor(self.name.value);
        self.declarations.iter().filter_map(move |&id| {
            let Spanned { value: ref declaration, span } = tree.declarations[id];
            let &Declaration::Equation { left, ref right } = declaration else { return None };
            let head = if is_builder { builder_head(tree, left) } else { head(tree, left) }?;
            Some(Equation { span, left, head, right })
        })
    }
}

pub struct Equation<'m> {
    pub span: Span,
    pub left: ExpressionId,
    pub head: Head<'m>,
    pub right: &'m RightSide,
}

/// The left side of a function's equation.
pub struct Head<'m> {
    pub name: Spanned<Path>,
    pub form: Form<'m>,
    /// The parameters after the name, or after `(x <+> y)`.
    pub arguments: Arguments,
}

#[derive(Clone, Copy)]
pub enum Form<'m> {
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
    pub fn arity(&self) -> usize {
        self.arguments.len() + if matches!(self.form, Form::Prefix) { 0 } else { 2 }
    }
}

/// The definitions among `declarations`.
pub fn written_bindings<'m>(
    tree: &'m Nodes,
    names: &mut Resolver,
    declarations: &'m [DeclarationId],
) -> Vec<WrittenBinding<'m>> {
    let mut bindings = Vec::with_capacity(declarations.len() / 2 + 1);
    // Where the last function's equations start, if another may follow.
    let mut open = None;
    for (index, &id) in declarations.iter().enumerate() {
        let Spanned { value: ref declaration, span } = tree.declarations[id];
        let follows = open.take();
        let &Declaration::Equation { left, ref right } = declaration else { continue };
        let Some(head) = head(tree, left) else {
            bindings.push(WrittenBinding::Pattern { span, left, right });
            continue;
        };
        let name = names.binding_name(head.name);
        match (bindings.last_mut(), follows) {
            (Some(WrittenBinding::Function(function)), Some(start))
                if function.name.value == name.value =>
            {
                function.span = function.span.to(span);
                function.declarations = &declarations[start..=index];
                open = follows;
            }
            _ => {
                let declarations = &declarations[index..=index];
                bindings.push(WrittenBinding::Function(Function { span, name, declarations }));
                open = (head.arity() > 0).then_some(index);
            }
        }
    }
    bindings
}

/// Reads a left side as a function's, unless it is a pattern.
fn head(tree: &Nodes, mut left: ExpressionId) -> Option<Head<'_>> {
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
            Expression::Chain(links) => break infix_head(tree, &tree[links])?,
            _ => return None,
        }
    };
    arguments.reverse();
    Some(Head { name, form, arguments })
}

/// Reads a left side in the `where` block of a pattern synonym.
pub fn builder_head(tree: &Nodes, left: ExpressionId) -> Option<Head<'_>> {
    let (applied, arguments) = spine(tree, left);
    let (name, form) = match tree.expressions[applied] {
        Spanned { value: Expression::Constructor(value), span } => {
            (Spanned { value, span }, Form::Prefix)
        }
        Spanned { value: Expression::Chain(links), .. } => last_operator(&tree[links], true)?,
        _ => return None,
    };
    Some(Head { name, form, arguments })
}

fn infix_head<'m>(tree: &Nodes, links: &'m [Link]) -> Option<(Spanned<Path>, Form<'m>)> {
    if let [Link::Operand(first), Link::Operator(operator), ..] = *links
        && let (function, arguments) = spine(tree, first)
        && let Spanned { value: Expression::Variable(value), span } = tree.expressions[function]
        && !arguments.is_empty()
    {
        return Some((Spanned { value, span }, Form::Unbracketed(operator)));
    }
    last_operator(links, false)
}

/// Splits a chain at its last operator that is, or is not, a constructor.
fn last_operator(links: &[Link], is_constructor: bool) -> Option<(Spanned<Path>, Form<'_>)> {
    links.iter().enumerate().rev().find_map(|(index, link)| match *link {
        Link::Operator(operator) if operator.constructor == is_constructor => {
            let form =
                Form::Infix { before: &links[..index], operator, after: &links[index + 1..] };
            Some((Spanned { value: operator.path, span: operator.span }, form))
        }
        _ => None,
    })
}
