//! The first pass over the top level, which brings into scope every name that no equation defines.

use rustc_hash::FxHashMap;

use crate::lower::resolver::{Resolver, Sort};
use crate::source::Name;
use crate::syntax::tree::{self, Declaration, DeclarationId, Direction, Path, Type, TypeId};
use crate::types::{Constructor, Entity, Fixity, Namespace};

/// The made-up name of the type that represents each data instance whose family is known.
pub type Representations = FxHashMap<DeclarationId, Name>;

/// Defines the types, classes, constructors, pattern synonyms, fields, methods and foreign imports
/// of `module`, and notes its fixities.
pub fn define_names(module: &tree::Module, names: &mut Resolver) -> Representations {
    for &id in &module.top {
        match &module.nodes.declarations[id].value {
            Declaration::Broken(lost) => {
                names.recovery.suppressed.extend(lost);
                names.recovery.incomplete.extend(lost);
            }
            fixity @ Declaration::Fixity { .. } => declare_fixity(names, fixity),
            Declaration::Synonym { head, .. } => {
                names.define_type(Sort::Synonym, head.name, None);
            }
            Declaration::Family(family) => {
                names.define_type(Sort::Family, family.head.name, None);
            }
            Declaration::Data(data) => define_data(names, data),
            Declaration::Class(class) => define_class(names, &module.nodes, class),
            Declaration::PatternSynonym(synonym) => define_pattern_synonym(names, synonym),
            Declaration::Foreign(foreign) if !foreign.export => {
                names.define(Namespace::Value, foreign.name, None, None);
            }
            _ => {}
        }
    }
    let representations = define_data_instances(module, names);
    names.invalidate_caches();
    representations
}

fn define_data(names: &mut Resolver, data: &tree::Data) {
    let entity = names.scope.own_entity(data.head.name.value);
    match names.define_type(Sort::Data, data.head.name, None) {
        true => define_constructors(names, entity, entity, &data.body),
        false => suppress_constructors(names, &data.body),
    }
}

/// The constructors of a data instance are members of its family, so all types must be in scope.
fn define_data_instances(module: &tree::Module, names: &mut Resolver) -> Representations {
    let (tree, mut representations) = (&module.nodes, Representations::default());
    for top in &module.top {
        let (head, members) = match &tree.declarations[*top].value {
            Declaration::Instance { head, body, .. } => (Some(*head), &body[..]),
            _ => (None, std::slice::from_ref(top)),
        };
        for &id in members {
            let Declaration::DataInstance(instance) = &tree.declarations[id].value else {
                continue;
            };
            let path = instance.head.family.value;
            let family = match head {
                None => names.scope.resolve(Namespace::Type, path),
                Some(head) => written_class(tree, head)
                    .and_then(|class| names.scope.resolve(Namespace::Type, class))
                    .and_then(|class| names.associated_family(class, path.name)),
            };
            let Some(family) = family else {
                suppress_constructors(names, &instance.body);
                continue;
            };
            let name = Name::new(&format!("R:{}:{}", family.name, representations.len()));
            define_constructors(names, family, names.scope.own_entity(name), &instance.body);
            representations.insert(id, name);
        }
    }
    representations
}

/// The name that the head of an instance applies.
fn written_class(tree: &tree::Nodes, mut id: TypeId) -> Option<Path> {
    loop {
        match tree.types[id].value {
            Type::Forall(_, inner)
            | Type::Qualified(_, inner)
            | Type::Parenthesised(inner)
            | Type::Apply(inner, _)
            | Type::KindApply(inner, _)
            | Type::Kinded(inner, _) => id = inner,
            Type::Chain(_, links) => return Some(tree[links].first()?.0.path),
            Type::Constructor(path) => return Some(path),
            _ => return None,
        }
    }
}

fn suppress_constructors(names: &mut Resolver, data: &tree::DataBody) {
    for constructor in &data.constructors {
        let fields = constructor.fields.iter().filter_map(|field| field.name);
        names.recovery.suppressed.extend(fields.chain([constructor.name]).map(|name| name.value));
    }
}

/// Brings the constructors and fields of the type `owner` into scope, as members of `parent`.
fn define_constructors(names: &mut Resolver, parent: Entity, owner: Entity, data: &tree::DataBody) {
    // Several constructors may share a field, but one constructor can't have it twice.
    let mut last_constructor = FxHashMap::default();
    for (index, constructor) in data.constructors.iter().enumerate() {
        names.define(Namespace::Value, constructor.name, Some(parent), None);
        let labels = constructor.fields.iter().filter_map(|field| field.name);
        for label in labels.clone() {
            if last_constructor.insert(label.value, index).is_none_or(|last| last == index) {
                names.define(Namespace::Value, label, Some(parent), None);
            }
        }
        let strict = constructor.fields.iter().map(|field| field.strict);
        let shape = untyped(owner, strict, labels.map(|label| label.value).collect());
        names.constructors.define(names.scope.own_entity(constructor.name.value), shape);
    }
}

fn define_pattern_synonym(names: &mut Resolver, synonym: &tree::PatternSynonym) {
    let tree::SynonymHead { name, ref parameters, is_record } = synonym.head;
    let labels = if is_record { &parameters[..] } else { &[] };
    for &name in [name].iter().chain(labels) {
        names.define(Namespace::Value, name, None, None);
    }
    let entity = names.scope.own_entity(name.value);
    let labels = labels.iter().map(|label| label.value).collect();
    let shape = untyped(entity, parameters.iter().map(|_| false), labels);
    let buildable = !matches!(synonym.direction, Direction::Unidirectional);
    names.constructors.define(entity, Constructor { synonym: true, buildable, ..shape });
}

/// As much of a constructor as lowering needs to know.
fn untyped(owner: Entity, strict: impl Iterator<Item = bool>, labels: Vec<Name>) -> Constructor {
    Constructor {
        owner,
        strict: strict.collect(),
        labels,
        required: 0,
        matcher: None,
        universal: 0,
        buildable: true,
        synonym: false,
    }
}

fn define_class(names: &mut Resolver, tree: &tree::Nodes, class: &tree::Class) {
    let entity = names.scope.own_entity(class.head.name.value);
    let is_new = names.define_type(Sort::Class, class.head.name, None);
    for &id in &class.body {
        match &tree.declarations[id].value {
            Declaration::Signature { names: methods, .. } if is_new => {
                for &name in methods {
                    names.define(Namespace::Value, name, Some(entity), None);
                }
            }
            Declaration::Signature { names: methods, .. } => {
                names.recovery.suppressed.extend(methods.iter().map(|name| name.value));
            }
            Declaration::Family(family) if is_new => {
                names.define_type(Sort::Family, family.head.name, Some(entity));
            }
            Declaration::Family(family) => {
                names.recovery.suppressed.insert(family.head.name.value);
            }
            other => declare_fixity(names, other),
        }
    }
}

fn declare_fixity(names: &mut Resolver, declaration: &Declaration) {
    if let Declaration::Fixity { associativity, precedence, specifier, names: ref operators } =
        *declaration
    {
        for operator in operators {
            names.declare_fixity(specifier, operator.value, Fixity { associativity, precedence });
        }
    }
}
