//! A missing constraint or `deriving` clause.

use super::{Repair, RepairKind, surround};
use crate::infer::{Checker, Failure, Place, Problem, Shortfall};
use crate::source::{Edit, Span};
use crate::trs::{TypeDefinition, TypeTerm, TypeTermId};
use crate::types::{Entity, Node, TypeId, TypeIds, known};
use crate::wording::program_text::ProgramText;
use crate::wording::types::{add_to_context, has_no_instance};

const DERIVABLE: [Entity; 8] = [
    known::EQ,
    known::ORD,
    known::SHOW,
    known::READ,
    known::ENUM,
    known::BOUNDED,
    known::FUNCTOR,
    known::FOLDABLE,
];
/// The most failures that are compared with one.
const COMPANIONS: usize = 200;

/// The declaration that would meet a constraint, with the places of all the failures that it mends.
pub fn repair(
    checker: &mut Checker,
    source: &ProgramText,
    failure: &Failure,
    all: &[Failure],
) -> Option<(Repair, Vec<Place>)> {
    let owner = owner(checker, source, missing(failure)?)?;
    let (mut places, mut constraints) = (Vec::new(), TypeIds::new());
    for other in [failure].into_iter().chain(all.iter().take(COMPANIONS)) {
        if let Some(constraint) =
            missing(other).filter(|&it| self::owner(checker, source, it) == Some(owner))
        {
            places.push(other.place);
            add_to_context(checker, &mut constraints, constraint);
        }
    }
    let repair = match owner {
        Owner::Variable(context) => constrain(checker, source, context, &constraints)?,
        Owner::Data(entity) => derive(checker, source, entity, &constraints, failure.place)?,
    };
    Some((repair, places))
}

/// What has to change for a constraint to be met.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Variable(Context),
    Data(Entity),
}

#[derive(Clone, Copy, PartialEq)]
enum Context {
    Signature(TypeTermId),
    /// The index of an instance in the program.
    Instance(usize),
}

fn missing(failure: &Failure) -> Option<TypeId> {
    match failure.problem {
        Problem::Unsolved { constraint, shortfall: Shortfall::Missing, .. } => Some(constraint),
        _ => None,
    }
}

fn owner(checker: &mut Checker, source: &ProgramText, constraint: TypeId) -> Option<Owner> {
    let (class, argument) = (
        checker.types().head_constructor(constraint)?,
        *checker.types().spine(constraint).1.last()?,
    );
    match checker.types().view(argument) {
        Node::Skolem(binder) => {
            let binder = checker.types().binder(binder);
            let span = binder.span.filter(|_| !source.is_existential(binder))?;
            let signature =
                source.signature_around(span).map(|it| Context::Signature(it.signature.body));
            signature.or(source.instance_around(span).map(Context::Instance)).map(Owner::Variable)
        }
        _ => checker
            .types()
            .head_constructor(argument)
            .filter(|it| it.origin == source.program.origin && DERIVABLE.contains(&class))
            .map(Owner::Data),
    }
}

/// Adds to a list that is in parentheses unless it has one item.
fn extend(source: &ProgramText, last: Span, items: &str) -> Vec<Edit> {
    if source.after(last).trim_start().starts_with(')') {
        vec![Edit::insert(last.end, format!(", {items}"))]
    } else {
        surround(last, "(", &format!(", {items})"))
    }
}

fn constrain(
    checker: &mut Checker,
    source: &ProgramText,
    owner: Context,
    constraints: &[TypeId],
) -> Option<Repair> {
    let program = source.program;
    let (whole, context, body, holder) = match owner {
        Context::Instance(at) => {
            let instance = &program.instances[at];
            (instance.head, &instance.context[..], instance.head, "this instance".to_owned())
        }
        Context::Signature(whole) => {
            let name = program[source.signature_around(program[whole].span)?.variable].name;
            let holder = format!("the signature of `{name}`");
            match &program[whole].value {
                TypeTerm::Forall(prefix, body) => (whole, &prefix.context[..], *body, holder),
                _ => (whole, &[][..], whole, holder),
            }
        }
    };
    let shown: Vec<String> =
        constraints.iter().map(|&constraint| checker.show(constraint)).collect();
    let (items, start) = (shown.join(", "), source.enclosed(program[body].span).start);
    let edits = match context.last() {
        Some(&last) => extend(source, program[last].span, &items),
        None if shown.len() == 1 => vec![Edit::insert(start, format!("{items} => "))],
        None => vec![Edit::insert(start, format!("({items}) => "))],
    };
    let listed = format!("`{}`", shown.join("` and `"));
    let mut repair =
        Repair::new(RepairKind::Declaration, program[whole].span, format!("add {listed}"), edits);
    repair.because(format!(
        "{holder} lacks the constraint{} {listed}",
        if shown.len() > 1 { "s" } else { "" }
    ));
    Some(repair)
}

fn derive(
    checker: &mut Checker,
    source: &ProgramText,
    entity: Entity,
    constraints: &[TypeId],
    place: Place,
) -> Option<Repair> {
    let program = source.program;
    let name = checker.type_constructor(entity)?.span?;
    let declaration = source.type_declaration_at(name)?;
    let TypeDefinition::Data(data) = &declaration.definition else { return None };
    let mut classes = Vec::new();
    for &constraint in constraints {
        let (class, argument) =
            (checker.types().head_constructor(constraint)?, checker.types().spine(constraint).1[0]);
        if class == known::ORD
            && has_no_instance(checker, known::EQ, argument)
            && !classes.contains(&"Eq")
        {
            classes.push("Eq");
        }
        classes.extend(Some(class.name.as_str()).filter(|name| !classes.contains(name)));
    }
    let items = classes.join(", ");
    let edits = match data.deriving.last() {
        Some(last) => extend(source, program[last.class.body].span, &items),
        None => vec![Edit::insert(declaration.span.end, format!(" deriving ({items})"))],
    };
    let message = format!("derive `{}` for `{}`", classes.join("` and `"), entity.name);
    Some(Repair::new(RepairKind::Declaration, place.span(program), message, edits))
}
