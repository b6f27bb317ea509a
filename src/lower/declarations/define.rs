//! The first pass over the top level, which brings into scope every name that no equation defines.

use rustc_hash::FxHashMap;

use crate::lower::resolver::Resolver;
use crate::syntax::tree::{self, Declaration};
use crate::types::{Constructor, Fixity, Namespace};

/// Defines the types, classes, constructors, fields, methods and foreign imports of `module`, and
/// notes its fixities.
pub fn define_names(module: &tree::Module, names: &mut Resolver) {
    for &id in &module.top {
        match &module.nodes.declarations[id].value {
            Declaration::Broken(lost) => {
                names.recovery.suppressed.extend(lost);
                names.recovery.incomplete.extend(lost);
            }
            fixity @ Declaration::Fixity { .. } => declare_fixity(names, fixity),
            Declaration::Synonym { head, .. } => {
                names.define(Namespace::Type, head.name, None, None);
            }
            Declaration::Data(data) => define_data(names, data),
            Declaration::Class(class) => define_class(names, &module.nodes, class),
            Declaration::Foreign(foreign) if !foreign.export => {
                names.define(Namespace::Value, foreign.name, None, None);
            }
            _ => {}
        }
    }
    names.invalidate_caches();
}

fn define_data(names: &mut Resolver, data: &tree::Data) {
    if names.define(Namespace::Type, data.head.name, None, None) {
        return define_constructors(names, data);
    }
    for constructor in &data.constructors {
        let fields = constructor.fields.iter().filter_map(|field| field.name);
        names.recovery.suppressed.extend(fields.chain([constructor.name]).map(|name| name.value));
    }
}

/// Brings the constructors and fields of a type into scope.
fn define_constructors(names: &mut Resolver, data: &tree::Data) {
    let owner = names.scope.own_entity(data.head.name.value);
    // Several constructors may share a field, but one constructor can't have it twice.
    let mut last_constructor = FxHashMap::default();
    for (index, constructor) in data.constructors.iter().enumerate() {
        names.define(Namespace::Value, constructor.name, Some(owner), None);
        let labels = constructor.fields.iter().filter_map(|field| field.name);
        for label in labels.clone() {
            if last_constructor.insert(label.value, index).is_none_or(|last| last == index) {
                names.define(Namespace::Value, label, Some(owner), None);
            }
        }
        let shape = Constructor {
            owner,
            strict: constructor.fields.iter().map(|field| field.strict).collect(),
            labels: labels.map(|label| label.value).collect(),
            required: 0,
            matcher: None,
            universal: 0,
            buildable: true,
            synonym: false,
        };
        names.constructors.define(names.scope.own_entity(constructor.name.value), shape);
    }
}

fn define_class(names: &mut Resolver, tree: &tree::Nodes, class: &tree::Class) {
    let entity = names.scope.own_entity(class.head.name.value);
    let is_new = names.define(Namespace::Type, class.head.name, None, None);
    names.declare_class(entity);
    for &id in &class.body {
        let declaration = &tree.declarations[id].value;
        declare_fixity(names, declaration);
        let Declaration::Signature { names: methods, .. } = declaration else {
            continue;
        };
        for &name in methods {
            if is_new {
                names.define(Namespace::Value, name, Some(entity), None);
            } else {
                names.recovery.suppressed.insert(name.value);
            }
        }
    }
}

fn declare_fixity(names: &mut Resolver, declaration: &Declaration) {
    if let Declaration::Fixity { associativity, precedence, names: ref operators } = *declaration {
        for operator in operators {
            names.declare_fixity(operator.value, Fixity { associativity, precedence });
        }
    }
}
