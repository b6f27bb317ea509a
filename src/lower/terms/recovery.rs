//! Error recovery for patterns: the variables of a faulty one are still bound, so that their uses
//! raise no more errors.

use super::TermLowerer;
use super::patterns::PatternScope;
use crate::lower::operands;
use crate::source::{Name, Spanned};
use crate::syntax::tree::{Expression, ExpressionId, Nodes, Type, TypeId};
use crate::trs::Pattern;

impl TermLowerer<'_, '_, '_> {
    /// Binds whatever looks like a variable in some expressions that were reported as invalid patterns.
    pub fn recover_pattern(
        &mut self,
        mut pending: Vec<ExpressionId>,
        within: PatternScope,
    ) -> Pattern {
        let mut names = Vec::new();
        while let Some(id) = pending.pop() {
            let Spanned { value: ref expression, span } = self.tree.expressions[id];
            match *expression {
                Expression::Variable(path) => names.push(Spanned { value: path.name, span }),
                Expression::As(value, span, inner) => {
                    names.push(Spanned { value, span: self.tree.spans[span] });
                    pending.push(inner);
                }
                Expression::Apply(function, argument) => pending.extend([function, argument]),
                // `whole @(x, y)` is an as-pattern with a stray space.
                Expression::ApplyType(function, argument) => {
                    type_variables(self.tree, argument, &mut names);
                    pending.push(function);
                }
                Expression::Chain(links) => pending.extend(operands(&self.tree[links])),
                Expression::Tuple(parts) | Expression::Range(parts) => {
                    pending.extend(self.tree[parts].iter().flatten())
                }
                Expression::List(elements) => pending.extend(&self.tree[elements]),
                Expression::Record { subject, fields } => {
                    let fields = &self.tree.records[fields];
                    pending
                        .extend(fields.fields.iter().filter_map(|field| field.1).chain([subject]));
                }
                Expression::Parenthesised(inner)
                | Expression::LeftSection(inner, _)
                | Expression::RightSection(_, inner)
                | Expression::Annotated(inner, _)
                | Expression::Lazy(inner)
                | Expression::Bang(inner)
                | Expression::View(_, _, inner) => pending.push(inner),
                _ => {}
            }
        }
        let mut variables = Vec::new();
        for name in names.into_iter().rev() {
            // A pattern binding would define the name, and that could clash with a real definition.
            if within.defines {
                self.names.recovery.suppressed.insert(name.value);
            } else if self.locals.in_scope.get_since(within.start, name.value).is_none() {
                let variable = self.bind(name, within);
                variables.push(self.add_pattern(name.span, Pattern::Variable(variable)));
            }
        }
        Pattern::Error(variables.into())
    }
}

fn type_variables(tree: &Nodes, root: TypeId, names: &mut Vec<Spanned<Name>>) {
    let mut pending = vec![root];
    while let Some(id) = pending.pop() {
        let Spanned { value: ref written, span } = tree.types[id];
        match *written {
            Type::Variable(value) => names.push(Spanned { value, span }),
            Type::Parenthesised(inner) | Type::List(inner) => pending.push(inner),
            Type::Apply(function, argument) => pending.extend([function, argument]),
            Type::Tuple(parts) => pending.extend(&tree[parts]),
            Type::Chain(first, rest) => {
                pending.extend(tree[rest].iter().map(|it| it.1).chain([first]))
            }
            _ => {}
        }
    }
}
