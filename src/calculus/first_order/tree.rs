//! Unification as inference rules for `t ∼ s ⇓ σ`, so that a failure has a proof too.

use super::{Worked, occurs, variable};
use crate::calculus::limits::Limit;
use crate::calculus::pattern::Conflict;
use crate::calculus::substitution::Substitution;
use crate::calculus::term::{Equation, Head, Term, Terms, Unknown};
use crate::proof::{Block, Inference, Tree};
use crate::source::{Id, Name, Span};

type Unifier = Result<Substitution, (Equation, Conflict)>;
/// A rule with its premises, and what it concludes.
type Rule = (&'static str, Vec<Id<Inference>>, Unifier);

pub fn derive(terms: &mut Terms, equations: &[Equation]) -> Result<Worked, Limit> {
    let mut blocks = Vec::new();
    let equation = if let [only] = equations {
        *only
    } else {
        blocks.push(Block::Paragraph("The equations are taken together, as two tuples.".into()));
        let mut tuple = |side: fn(&Equation) -> Term| {
            terms.make(
                Head::Construct(Name::new("")),
                &equations.iter().map(side).collect::<Vec<_>>(),
            )
        };
        let (left, right) = (tuple(|equation| equation.left), tuple(|equation| equation.right));
        let span = equations.iter().map(|equation| equation.span).reduce(Span::to);
        Equation { context: None, left, right, span: span.unwrap_or_default() }
    };
    let mut tree = Tree::default();
    let (_, unifier) = judge(terms, &mut tree, equation)?;
    blocks.push(Block::Tree(tree));
    Ok(Worked { blocks, unifier })
}

fn judge(
    terms: &mut Terms,
    tree: &mut Tree,
    equation: Equation,
) -> Result<(Id<Inference>, Unifier), Limit> {
    let (left, right) = (show(terms, equation.left)?, show(terms, equation.right)?);
    let (rule, premises, unifier) = terms.descend(|terms| choose(terms, tree, equation))?;
    let result = match &unifier {
        Ok(unifier) if unifier.0.is_empty() => "∅".into(),
        Ok(unifier) => unifier.show(terms)?,
        Err(_) => "⊥".into(),
    };
    let (conclusion, span) = (format!("{left} ∼ {right} ⇓ {result}"), Some(equation.span));
    Ok((tree.add(Inference { premises, rule: rule.into(), conclusion, span }), unifier))
}

/// An operator or a tuple that has lost all its arguments keeps its parentheses.
fn show(terms: &mut Terms, term: Term) -> Result<String, Limit> {
    let text = terms.show(term)?;
    Ok(if matches!(&text[..], "" | "+" | "*" | "->") { text + "()" } else { text })
}

fn choose(terms: &mut Terms, tree: &mut Tree, equation: Equation) -> Result<Rule, Limit> {
    let Equation { left, right, .. } = equation;
    let (count, other_count) = (terms[left].children.len(), terms[right].children.len());
    let different = Err((equation, Conflict::Different));
    let (rule, condition, unifier) = match (variable(terms, left), variable(terms, right)) {
        (None, None) if count != other_count => {
            ("FailDiffArgs", format!("{count} ≠ {other_count}"), different)
        }
        (None, None) if count == 0 => {
            let names = [terms.show(left)?, terms.show(right)?];
            match left == right {
                true if names[0].is_empty() => {
                    return Ok(("UnifyCons0", Vec::new(), Ok(Substitution::default())));
                }
                true => ("UnifyCons0", names.join(" = "), Ok(Substitution::default())),
                false => ("FailDiffCons", names.join(" ≠ "), different),
            }
        }
        _ if left == right => {
            let text = terms.show(left)?;
            ("UnifySame", format!("{text} = {text}"), Ok(Substitution::default()))
        }
        (Some(unknown), _) => {
            return bind(terms, tree, equation, unknown, ["UnifyVarL", "FailCircularL"]);
        }
        (None, Some(unknown)) => {
            let swapped = Equation { left: right, right: left, ..equation };
            return bind(terms, tree, swapped, unknown, ["UnifyVarR", "FailCircularR"]);
        }
        (None, None) => return arguments(terms, tree, equation),
    };
    Ok((rule, vec![tree.condition(condition)], unifier))
}

/// The rules for `unknown ∼ equation.right`.
fn bind(
    terms: &mut Terms,
    tree: &mut Tree,
    equation: Equation,
    unknown: Unknown,
    [success, failure]: [&'static str; 2],
) -> Result<Rule, Limit> {
    let (rule, sign, unifier) = match occurs(terms, unknown, equation.right) {
        true => (failure, '∈', Err((equation, Conflict::Occurs(unknown)))),
        false => (success, '∉', Ok(Substitution(vec![(unknown, equation.right)]))),
    };
    let condition = format!("{} {sign} free({})", terms.name(unknown), terms.show(equation.right)?);
    Ok((rule, vec![tree.condition(condition)], unifier))
}

/// Unifies the last arguments, and then the rest under their unifier.
fn arguments(terms: &mut Terms, tree: &mut Tree, equation: Equation) -> Result<Rule, Limit> {
    let [(left, left_rest), (right, right_rest)] = [equation.left, equation.right].map(|side| {
        let (head, children) = terms.parts(side);
        let last = children.len() - 1;
        (children[last], terms.make(head, &children[..last]))
    });
    let (last, unifier) = judge(terms, tree, Equation { left, right, ..equation })?;
    let Ok(first) = unifier else { return Ok(("FailArg", vec![last], unifier)) };
    let (left, right) = (first.apply(terms, left_rest)?, first.apply(terms, right_rest)?);
    Ok(match judge(terms, tree, Equation { left, right, ..equation })? {
        (rest, Ok(second)) => ("UnifyCons", vec![last, rest], Ok(first.then(terms, &second)?)),
        (rest, failure) => ("FailProp", vec![last, rest], failure),
    })
}
