//! The bundled facts are complete, consistent and right.

use super::*;
use crate::source::limits::LARGEST_TUPLE;
use crate::syntax::tree::{Associativity, Overlap};
use crate::types::{
    Class, Constructor, Family, Fixity, Part, PartId, Quantified, Role, Shape, Type, ValueRole,
    Visibility, known,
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

fn family(module: &str, name: &str) -> &'static Family {
    let Shape::Family(family) = shape(module, name) else { panic!("{name} is no family") };
    family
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
        Part::Variable { name, visibility: Visibility::Inferred, .. } => {
            format!("{{{}}}", name.unwrap())
        }
        Part::Variable { name, .. } => name.unwrap().to_string(),
        Part::Constructor(entity) => entity.name.to_string(),
        Part::Apply(function, argument) => format!("({} {})", show(*function), show(*argument)),
        Part::KindApply(function, kind) => format!("({} @{})", show(*function), show(*kind)),
        Part::Promoted(entity) => format!("'{}", entity.name),
        Part::Literal(literal) => literal.to_string(),
        Part::Family(application) => format!("!{}", show(*application)),
        Part::Function(from, to) => format!("({} -> {})", show(*from), show(*to)),
        Part::Alias { written, expansion } => format!("<{}={}>", show(*written), show(*expansion)),
        Part::Forall(quantified) => {
            let Quantified { variables, context, body } = &**quantified;
            format!("[{} | {} | {}]", list(variables), list(context), show(*body))
        }
        Part::Error => "?".into(),
    }
}

/// How many invisible arguments a kind takes before its first visible one.
fn invisible_parameters(kind: &Type) -> usize {
    let is_invisible = |&&variable: &&PartId| {
        !matches!(kind[variable], Part::Variable { visibility: Visibility::Required, .. })
    };
    kind.quantified().0.iter().take_while(is_invisible).count()
}

/// Everything that it mentions exists, and has its kind arguments before any other.
fn assert_closed(whole: &Type, line: &str) {
    let kind_of = |part: PartId| match whole[part] {
        Part::Constructor(entity) if known::is_constraint_tuple(entity) => None,
        Part::Constructor(entity) => Some(&Bundled.type_constructor(entity).expect(line).kind),
        Part::Promoted(entity) => Some(&Bundled.value(entity).expect(line).scheme),
        _ => None,
    };
    for (id, part) in whole.parts.iter() {
        assert!(kind_of(id).is_none_or(|kind| !kind.has_error()), "{line}");
        let Part::Apply(mut function, _) = *part else { continue };
        let mut given = 0;
        while let Part::KindApply(inner, _) = whole[function] {
            (function, given) = (inner, given + 1);
        }
        assert!(kind_of(function).is_none_or(|it| invisible_parameters(it) == given), "{line}");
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
            if let ValueRole::Method { default: Some(default), .. } = &value.role {
                assert_closed(default, line);
            }
            if let (ValueRole::Constructor(it), false) = (&value.role, value.scheme.has_error()) {
                let matcher = it.matcher.as_deref().unwrap_or(&value.scheme);
                assert_closed(matcher, line);
                assert_eq!(it.strict.len(), arity(matcher), "{line}");
                assert!(it.universal <= matcher.quantified().0.len(), "{line}");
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
            Shape::Family(family) => {
                let equations = family.equations.iter().flatten().chain(&family.default);
                equations.for_each(|equation| assert_closed(equation, line));
            }
        }
    }
}

#[test]
fn every_instance_decodes_and_is_filed_under_its_class_and_head() {
    for fact in (0..FACT_COUNT).map(Fact) {
        let line = fact.line();
        if fact.subject().namespace() == Values {
            assert!(decode::complete_set(fact).expect(line).contains(&fact.subject().entity()));
            continue;
        }
        if line.starts_with("newer ") || line.starts_with("superclasses ") {
            continue;
        }
        let instance = decode::instance(fact).expect(line);
        let scheme = &instance.scheme;
        assert_closed(scheme, line);
        assert!(!scheme.has_error(), "{line}");
        let (class, arguments) = scheme.spine(match scheme[scheme.quantified().2] {
            Part::Function(left, _) => left,
            _ => scheme.quantified().2,
        });
        assert_eq!(scheme[class], Part::Constructor(instance.class), "{line}");
        let head = arguments.last().and_then(|&last| match scheme[scheme.spine(last).0] {
            Part::Constructor(entity) => Some(entity),
            Part::Function(..) => Some(known::ARROW),
            _ => None,
        });
        assert_eq!(instance.head, head, "{line}");
        let (class, head) = (fact.subject(), fact.head());
        let mut filed = class.facts_at(head).chain(class.changes_at(head));
        assert!(filed.any(|it| it.0 == fact.0), "{line}");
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
    for entity in entities.into_iter().filter(|&it| it != known::NO_CONSTRAINT) {
        let exists = Bundled.value(entity).is_some() || Bundled.type_constructor(entity).is_some();
        assert!(exists, "{entity:?}");
    }
    for size in (0..=LARGEST_TUPLE).filter(|&size| size != 1) {
        assert_eq!(arity(&Bundled.value(known::tuple(size)).unwrap().scheme), size);
        assert_eq!(arity(&Bundled.type_constructor(known::tuple(size)).unwrap().kind), size);
    }
}

#[test]
fn what_is_not_bundled_is_absent() {
    let users = Entity { origin: Name::new("./Main.hs"), name: Name::new("map") };
    assert!(Bundled.exports(Name::new("Data.Vector")).is_none());
    assert!(Bundled.value(users).is_none());
    assert!(Bundled.value(known::tuple(LARGEST_TUPLE + 1)).is_none());
    assert!(instances(users, None).is_empty());
    assert!(instances(known::SHOW, Some(users)).is_empty());
    assert_eq!(export("Prelude", Values, "sort"), None);
    assert_eq!(export("Prelude", Values, "Maybe"), None);
}

#[test]
fn values_have_their_types() {
    for (module, name, expected) in [
        ("Prelude", "error", "[r a |  | (([] Char) -> a)]"),
        ("Prelude", "$", "[repa repb a b |  | ((a -> b) -> (a -> b))]"),
        ("Prelude", "fmap", "[f | (Functor f) | [a b |  | ((a -> b) -> ((f a) -> (f b)))]]"),
        ("Prelude", "show", "[a | (Show a) | (a -> <String=([] Char)>)]"),
        ("Prelude", "getLine", "(IO <String=([] Char)>)"),
        ("Control.Monad.ST", "runST", "[a |  | ([s |  | ((ST s) a)] -> a)]"),
        ("Data.Proxy", "Proxy", "[{k} t |  | ((Proxy @{k}) t)]"),
        ("Prelude", "seq", "[a b |  | (a -> (b -> b))]"),
        ("GHC.Exts", "fromList", "[l | (IsList l) | (([] !(Item l)) -> l)]"),
        ("GHC.Exts", "unpackCString#", "?"),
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
        "[e | (Exception e) <HasExceptionContext=((IP \"exceptionContext\") ExceptionContext)> | (e -> SomeException)]"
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
        ["[a | (((~ @Type) a) ()) | (PrintfType (IO a))]"]
    );
    assert_eq!(instances(known::EQ, Some(known::tuple(15)))[0].overlap, Overlap::None);
    assert!(instances(known::EQ, Some(known::tuple(16))).is_empty());
    assert!(instances(known::SHOW, Some(known::ARROW)).is_empty());
    assert!(instances(known::ALTERNATIVE, Some(named_type("Prelude", "Either"))).is_empty());
}

#[test]
fn a_constructor_that_refines_its_type_has_a_matcher() {
    let refl = constructor("Data.Type.Equality", "Refl");
    let matcher = structure(refl.matcher.as_ref().unwrap());
    assert_eq!((refl.universal, &*matcher), (3, "[k a b | (((~ @k) b) a) | (((:~: @k) a) b)]"));
    assert_eq!(constructor("Prelude", "Just").matcher, None);
}

#[test]
fn pattern_synonyms_say_what_they_require_and_what_they_complete() {
    let natural = constructor("GHC.TypeLits", "SNat");
    assert_eq!((natural.required, natural.buildable), (0, true));
    assert!(!constructor("Type.Reflection", "Con").buildable);
    let entity = |name| export("Data.Sequence", Values, name).unwrap().entity;
    let mut sets = Vec::new();
    Bundled.complete_sets(entity("Empty"), &mut sets);
    assert_eq!(sets, [[":<|", "Empty"].map(entity), [":|>", "Empty"].map(entity)]);
}

#[test]
fn types_have_their_roles() {
    let roles = |module, name| &Bundled.type_constructor(named_type(module, name)).unwrap().roles;
    assert_eq!(roles("Data.Map", "Map"), &[Role::Nominal, Role::Representational]);
    assert_eq!(roles("Data.Proxy", "Proxy"), &[Role::Nominal, Role::Phantom]);
}

#[test]
fn families_have_their_equations_and_classes() {
    let choice = family("Data.Type.Bool", "If");
    let first = structure(&choice.equations.as_ref().unwrap()[0]);
    assert_eq!(
        (choice.arity, &*first),
        (4, "[k tru fls |  | (((((If @k) 'True) tru) fls) -> tru)]")
    );
    assert_eq!(family("Data.Type.Bool", "Not").injective, [0]);
    assert_eq!(family("GHC.TypeLits", "+").equations, Some(Vec::new()));
    assert_eq!(class("GHC.Exts", "IsList").families, [Name::new("Item")]);
    let list = named_type("GHC.Exts", "IsList");
    assert_eq!(family("GHC.Exts", "Item").class, Some((list, vec![Some(0)])));
    let items = instance_heads(named_type("GHC.Exts", "Item"), known::LIST);
    assert_eq!(items, ["[a |  | ((Item ([] a)) -> a)]"]);
}

#[test]
fn a_data_instance_owns_constructors_that_are_exported_under_its_family() {
    let family = named_type("GHC.Generics", "URec");
    assert_eq!(export("GHC.Generics", Values, "UInt").unwrap().parent, Some(family));
    let owner = Bundled.type_constructor(constructor("GHC.Generics", "UInt").owner).unwrap();
    assert_eq!(owner.shape, Shape::Data { constructors: vec![Name::new("UInt")], newtype: false });
}

#[test]
fn a_method_has_its_default_signature() {
    let role = &value("Control.DeepSeq", "rnf").role;
    let ValueRole::Method { default: Some(default), .. } = role else { panic!("{role:?}") };
    assert!(structure(default).starts_with("[a | (NFData a) | [ | (Generic a) "));
}

#[test]
fn an_orphan_is_visible_only_through_its_module() {
    let count = |module| {
        let (mut orphans, mut found) = (Orphans::default(), Vec::new());
        assert!(orphans.import(Name::new(module)));
        super::instances(&orphans, known::SHOW, Some(known::ARROW), &mut found);
        found.len()
    };
    assert_eq!([count("Prelude"), count("Text.Show.Functions")], [0, 1]);
}

#[test]
fn exports_say_which_ghc_has_them() {
    let era = |module, name| export(module, Values, name).unwrap().era;
    assert_eq!([era("Prelude", "foldl'"), era("Data.List", "foldl'")], [Era::Newer, Era::Both]);
    let when = export("Control.Monad", Values, "when").unwrap();
    let dropped = export("Control.Monad.State", Values, "when");
    assert_eq!(dropped, Some(Export { era: Era::Older, ..when }));
    assert!(!exporters(Values, "when").contains(&"Control.Monad.State"));
    assert!(Bundled.exports(Name::new("Control.Monad.Error")).unwrap().is_older());
    assert!(exporters(Types, "ErrorT").is_empty());
}

#[test]
fn instances_and_superclasses_say_which_ghc_has_them() {
    let (thread, mut older) = (Some(named_type("Control.Monad.ST", "ST")), Vec::new());
    Bundled.older_instances(known::MONAD_FAIL, thread, &mut older);
    assert_eq!((older.len(), instances(known::MONAD_FAIL, thread).len()), (1, 0));
    let is_newer = |size| Bundled.is_newer_instance(known::FUNCTOR, Some(known::tuple(size)));
    assert_eq!([is_newer(2), is_newer(5)], [false, true]);
    let ordered = named_type("Data.Functor.Classes", "Ord1");
    assert_eq!([0, 1].map(|it| Bundled.is_newer_superclass(ordered, it)), [false, true]);
}

#[test]
fn the_common_modules_are_bundled() {
    assert_eq!(common_modules().find(|module| Module::named(module).is_none()), None);
}

#[test]
fn the_usual_module_is_suggested_first() {
    for (namespace, name, module) in [
        (Values, "sort", "Data.List"),
        (Values, "unsnoc", "Data.List"),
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
    assert_eq!(package_of("Data.Binary.Get"), Some("binary"));
    assert_eq!(package_of("Test.Tasty.HUnit"), Some("tasty-hunit"));
    assert_eq!(package_of("System.Posix"), Some("unix"));
    assert_eq!(package_of("Data.Vectors"), None);
    assert_eq!(package_of("Data.Lsit"), None);
}
