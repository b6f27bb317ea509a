//! The bundled facts are complete, consistent and right.

use super::*;
use crate::syntax::tree::{Associativity, Overlap};
use crate::types::{
    Class, Constructor, Fixity, Part, PartId, Quantified, Shape, Type, ValueRole, known,
};
use Namespace::{Type as Types, Value as Values};

fn export(module: &str, namespace: Namespace, name: &str) -> Option<Export> {
    Bundled.exports(Name::new(module)).unwrap().find(namespace, Name::new(name))
}

fn value(module: &str, name: &str) -> &'static Value {
    Bundled.value(export(module, Values, name).unwrap().entity).unwrap()
}

fn named_type(module: &str, name: &str) -> Entity {
    export(module, Types, name).unwrap().entity
}

fn shape(module: &str, name: &str) -> &'static Shape {
    &Bundled.type_constructor(named_type(module, name)).unwrap().shape
}

fn class(module: &str, name: &str) -> &'static Class {
    let Shape::Class(class) = shape(module, name) else { panic!("{name} is no class") };
    class
}

fn constructor(module: &str, name: &str) -> &'static Constructor {
    let ValueRole::Constructor(it) = &value(module, name).role else { panic!("{name}") };
    it
}

fn instances(class: Entity, head: Option<Entity>) -> Vec<&'static Instance> {
    let mut found = Vec::new();
    Bundled.instances(class, head, &mut found);
    found
}

fn instance_heads(class: Entity, head: Entity) -> Vec<String> {
    instances(class, Some(head)).iter().map(|it| structure(&it.scheme)).collect()
}

/// Shows every node, where the checker's printer would hide the differences that matter here.
fn structure(whole: &Type) -> String {
    part_structure(whole, whole.root)
}

fn part_structure(whole: &Type, part: PartId) -> String {
    let show = |part| part_structure(whole, part);
    let list = |parts: &[PartId]| parts.iter().map(|&it| show(it)).collect::<Vec<_>>().join(" ");
    match &whole[part] {
        Part::Variable { name, inferred: true, .. } => format!("{{{}}}", name.unwrap()),
        Part::Variable { name, .. } => name.unwrap().to_string(),
        Part::Constructor(entity) => entity.name.to_string(),
        Part::Apply(function, argument) => format!("({} {})", show(*function), show(*argument)),
        Part::Function(from, to) => format!("({} -> {})", show(*from), show(*to)),
        Part::Alias { written, expansion } => format!("<{}={}>", show(*written), show(*expansion)),
        Part::Forall(quantified) => {
            let Quantified { variables, context, body } = &**quantified;
            format!("[{} | {} | {}]", list(variables), list(context), show(*body))
        }
        Part::Error => "?".into(),
    }
}

fn assert_closed(whole: &Type, line: &str) {
    for (_, part) in whole.parts.iter() {
        if let Part::Constructor(entity) = part {
            assert!(Bundled.type_constructor(*entity).is_some(), "{entity:?} in {line}");
        }
    }
}

fn arity(scheme: &Type) -> usize {
    let result = |&part: &PartId| match scheme[part] {
        Part::Function(_, result) => Some(result),
        _ => None,
    };
    std::iter::successors(Some(scheme.quantified().2), result).count() - 1
}

#[test]
fn every_definition_decodes_and_mentions_only_what_exists() {
    for definition in (0..DEFINITION_COUNT).map(Definition) {
        let (entity, line) = (definition.entity(), definition.line());
        assert_eq!(Definition::of(definition.namespace(), entity), Some(definition));
        if definition.namespace() == Values {
            let value = Bundled.value(entity).expect(line);
            assert_closed(&value.scheme, line);
            if let (ValueRole::Constructor(it), false) = (&value.role, value.scheme.has_error()) {
                assert_eq!(it.strict.len(), arity(&value.scheme), "{line}");
                assert!(it.labels.is_empty() || it.labels.len() == it.strict.len(), "{line}");
            }
            continue;
        }
        let decoded = Bundled.type_constructor(entity).expect(line);
        assert_closed(&decoded.kind, line);
        match &decoded.shape {
            Shape::Synonym { definition, .. } => assert_closed(definition, line),
            Shape::Class(class) => {
                assert_closed(&class.head, line);
                assert!(
                    class.minimal.concat().iter().all(|it| class.methods.contains(it)),
                    "{line}"
                );
            }
            Shape::Data { constructors, newtype } => assert!(!newtype || constructors.len() == 1),
        }
    }
}

#[test]
fn every_instance_decodes_and_is_filed_under_its_class_and_head() {
    for number in 0..INSTANCE_COUNT {
        let line = index::instance_line(number);
        let instance = decode::instance(number).expect(line);
        let scheme = &instance.scheme;
        assert_closed(scheme, line);
        assert!(!scheme.has_error(), "{line}");
        let (class, arguments) = scheme.spine(scheme.quantified().2);
        assert_eq!(scheme[class], Part::Constructor(instance.class), "{line}");
        let head = match scheme[scheme.spine(*arguments.last().unwrap()).0] {
            Part::Constructor(entity) => Some(entity),
            Part::Function(..) => Some(known::ARROW),
            _ => None,
        };
        assert_eq!(instance.head, head, "{line}");
        assert!(instances(instance.class, head).contains(&&instance), "{line}");
    }
}

#[test]
fn a_bare_type_name_in_the_text_has_one_meaning() {
    let definitions = || (0..DEFINITION_COUNT).map(Definition);
    let mut names: Vec<_> =
        definitions().filter(|it| it.namespace() == Types).map(Definition::name).collect();
    names.sort_unstable();
    let shared: Vec<_> = names.windows(2).filter(|it| it[0] == it[1]).map(|it| it[0]).collect();
    for line in definitions().map(Definition::line) {
        let mut words = line.split_once(';').unwrap().1.split([' ', ';', ',', '(', ')', '[', ']']);
        assert_eq!(words.find(|word| shared.contains(word)), None, "{line}");
    }
}

#[test]
fn every_export_is_found_by_its_name_and_under_its_parent() {
    for module in module_names() {
        let exports = Bundled.exports(Name::new(module)).unwrap();
        for export in exports.all() {
            assert_eq!(exports.find(export.namespace, export.entity.name), Some(export));
            assert!(export.parent.is_none_or(|parent| exports.members(parent).contains(&export)));
        }
    }
}

#[test]
fn the_entities_that_the_language_refers_to_exist() {
    let source = include_str!("../types/known.rs");
    let calls = source.split("= entity(\"").skip(1).map(|call| call.split('"').collect::<Vec<_>>());
    let entities: Vec<_> =
        calls.map(|it| Entity { origin: Name::new(it[0]), name: Name::new(it[2]) }).collect();
    assert!(entities.contains(&known::TYPEABLE));
    for entity in entities {
        let exists = Bundled.value(entity).is_some() || Bundled.type_constructor(entity).is_some();
        assert!(exists, "{entity:?}");
    }
    for size in (0..=62).filter(|&size| size != 1) {
        assert_eq!(arity(&Bundled.value(known::tuple(size)).unwrap().scheme), size);
        assert_eq!(arity(&Bundled.type_constructor(known::tuple(size)).unwrap().kind), size);
    }
}

#[test]
fn what_is_not_bundled_is_absent() {
    let users = Entity { origin: Name::new("./Main.hs"), name: Name::new("map") };
    assert!(Bundled.exports(Name::new("Data.Vector")).is_none());
    assert!(Bundled.value(users).is_none());
    assert!(Bundled.value(known::tuple(62 + 1)).is_none());
    assert!(instances(users, None).is_empty());
    assert!(instances(known::SHOW, Some(users)).is_empty());
    assert_eq!(export("Prelude", Values, "sort"), None);
    assert_eq!(export("Prelude", Values, "Maybe"), None);
}

#[test]
fn values_have_their_types() {
    for (module, name, expected) in [
        ("Prelude", "error", "[a |  | (([] Char) -> a)]"),
        ("Prelude", "$", "[a b |  | ((a -> b) -> (a -> b))]"),
        ("Prelude", "fmap", "[f | (Functor f) | [a b |  | ((a -> b) -> ((f a) -> (f b)))]]"),
        ("Prelude", "show", "[a | (Show a) | (a -> <String=([] Char)>)]"),
        ("Prelude", "getLine", "(IO <String=([] Char)>)"),
        ("Control.Monad.ST", "runST", "[a |  | ([s |  | ((ST s) a)] -> a)]"),
        ("Data.Proxy", "Proxy", "[{k} t |  | (Proxy t)]"),
        ("Data.Map", "foldWithKey", "?"),
        (
            "Control.Monad.State",
            "evalState",
            "[s a |  | ((<(State s)=((StateT s) Identity)> a) -> (s -> a))]",
        ),
    ] {
        assert_eq!(structure(&value(module, name).scheme), expected);
    }
}

#[test]
fn operators_have_their_fixities() {
    let fixity = |associativity, precedence| Fixity { associativity, precedence };
    assert_eq!(value("Prelude", ".").fixity, fixity(Associativity::Right, 9));
    assert_eq!(value("Prelude", "elem").fixity, fixity(Associativity::None, 4));
    assert_eq!(value("Prelude", "seq").fixity, fixity(Associativity::Right, 0));
    assert_eq!(value("Data.Sequence", ":|>").fixity, fixity(Associativity::Left, 5));
    assert_eq!(Bundled.value(known::CONS).unwrap().fixity, fixity(Associativity::Right, 5));
}

#[test]
fn constructors_have_their_fields() {
    assert_eq!(constructor("Data.Complex", ":+").strict[..], [true, true]);
    assert_eq!(constructor("Data.Tree", "Node").labels, ["rootLabel", "subForest"].map(Name::new));
    assert!(constructor("Data.Sequence", ":<|").synonym);
    let sequence = Shape::Data { constructors: vec![Name::new("Seq")], newtype: true };
    assert_eq!(shape("Data.Sequence", "Seq"), &sequence);
    let members = Bundled.exports(Name::new("Data.Sequence")).unwrap();
    let members = members.members(named_type("Data.Sequence", "Seq"));
    let names: Vec<_> = members.iter().map(|member| member.entity.name.as_str()).collect();
    assert_eq!(names, [":<|", ":|>", "Empty"]);
    assert_eq!(
        structure(&value("Control.Exception", "SomeException").scheme),
        "[e | (Exception e) | (e -> SomeException)]"
    );
}

#[test]
fn classes_and_synonyms_have_their_definitions() {
    let state = class("Control.Monad.State", "MonadState");
    assert_eq!(structure(&state.head), "[s m | (Monad m) | ((MonadState s) m)]");
    assert_eq!(state.dependencies, [(vec![1], vec![0])]);
    assert_eq!(class("Prelude", "Eq").minimal, [[Name::new("==")], [Name::new("/=")]]);
    assert_eq!(class("Control.Exception", "Exception").minimal, [[]]);
    let Shape::Synonym { arity, definition } = shape("Control.Monad.Reader", "Reader") else {
        panic!("Reader is a synonym")
    };
    assert_eq!((*arity, structure(definition).as_str()), (1, "[r |  | ((ReaderT r) Identity)]"));
}

#[test]
fn instances_are_found_by_the_head_of_their_last_argument() {
    assert_eq!(instance_heads(known::SHOW, known::LIST), ["[a | (Show a) | (Show ([] a))]"]);
    assert_eq!(instance_heads(known::MONAD, known::ARROW), ["[r |  | (Monad (-> r))]"]);
    assert_eq!(
        instance_heads(named_type("Text.Printf", "PrintfType"), known::IO),
        ["[a | ((~ a) ()) | (PrintfType (IO a))]"]
    );
    assert_eq!(instances(known::EQ, Some(known::tuple(15)))[0].overlap, Overlap::None);
    assert!(instances(known::EQ, Some(known::tuple(16))).is_empty());
    assert!(instances(known::SHOW, Some(known::ARROW)).is_empty());
    assert!(instances(known::ALTERNATIVE, Some(named_type("Prelude", "Either"))).is_empty());
}

#[test]
fn newer_names_are_weak() {
    let (new, old) = (export("Prelude", Values, "foldl'"), export("Data.List", Values, "foldl'"));
    assert_eq!(new, old.map(|old| Export { weak: true, ..old }));
    assert!(!old.unwrap().weak);
    assert!(export("Data.List", Values, "unsnoc").unwrap().weak);
}

#[test]
fn the_usual_module_is_suggested_first() {
    for (namespace, name, module) in [
        (Values, "sort", "Data.List"),
        (Values, "foldl'", "Data.List"),
        (Values, "when", "Control.Monad"),
        (Values, "toUpper", "Data.Char"),
        (Values, "get", "Control.Monad.State"),
        (Values, "readMaybe", "Text.Read"),
        (Types, "Map", "Data.Map"),
    ] {
        assert_eq!(exporters(namespace, name)[0], module);
    }
    assert!(exporters(Values, "frobnicate").is_empty());
}

#[test]
fn missing_modules_have_their_packages() {
    assert_eq!(package_of("Data.ByteString.Char8"), Some("bytestring"));
    assert_eq!(package_of("Test.Tasty.HUnit"), Some("tasty-hunit"));
    assert_eq!(package_of("System.Posix.Types"), Some("base"));
    assert_eq!(package_of("System.Posix"), Some("unix"));
    assert_eq!(package_of("Data.Vectors"), None);
    assert_eq!(package_of("Data.Lsit"), None);
}
