//! What the programs in `testsuite/reject/scope` can't show: the shape of what is lowered.

use super::fault::{Fault, NameFault};
use super::{Lowered, lower, unqualified};
use crate::library::Bundled;
use crate::source::{Code, Extensions, Language, Name};
use crate::syntax::parse;
use crate::trs::{Binding, Form, Program, Term, TermId, TypeDefinition, TypeTerm};
use crate::types::{Namespace, Naming, known};

fn lowered(text: &str) -> Lowered<'static> {
    let parsed = parse(text, false, Extensions::new(Language::Ghc2021));
    lower(&parsed.module, Name::new("./Test.hs"), &Bundled)
}

fn accepted(text: &str) -> Lowered<'static> {
    let lowered = lowered(text);
    assert_eq!(lowered.faults.len(), 0, "{:?}", lowered.faults);
    lowered
}

fn codes(text: &str) -> Vec<Code> {
    let module = parse(text, false, Extensions::new(Language::Ghc2021)).module;
    let faults = lower(&module, Name::new("./Test.hs"), &Bundled).faults;
    faults.iter().map(|fault| crate::wording::scope::word(&module, fault).code).collect()
}

/// The first definition's right side, with every operation in parentheses.
fn grouping(text: &str) -> String {
    fn show(program: &Program, id: TermId) -> String {
        match &program[id].value {
            Term::Variable(variable) => program[*variable].name.to_string(),
            Term::Symbol(entity) => entity.name.to_string(),
            Term::Apply { form, function, arguments } => {
                let mut parts: Vec<_> = arguments.iter().map(|&id| show(program, id)).collect();
                parts.insert(usize::from(*form == Form::Infix), show(program, *function));
                format!("({})", parts.join(" "))
            }
            other => panic!("unexpected {other:?}"),
        }
    }
    let program = accepted(text).program;
    let Binding::Function { rules, .. } = &program[program.top].definitions[0].binding else {
        panic!("not a function")
    };
    show(&program, rules[0].bodies[0].value)
}

fn exports(text: &str) -> Vec<&'static str> {
    accepted(text).program.exports.iter().map(|export| export.entity.name.as_str()).collect()
}

#[test]
fn operators_group_by_their_fixity() {
    assert_eq!(grouping("f a b c = a - b - c * a : b : c"), "(((a - b) - (c * a)) : (b : c))");
    assert_eq!(grouping("f a b = - a ^ b + a == - b"), "(((negate (a ^ b)) + a) == (negate b))");
    assert_eq!(grouping("f a = a % a % a\ninfixr 1 %\na % _ = a"), "(a % (a % a))");
    assert_eq!(grouping("f (+) a = a + a * a"), "((a + a) * a)");
    assert_eq!(grouping("f a = a % a + a where { infix 1 %; (%) = const }"), "(a % (a + a))");
}

#[test]
fn a_definition_uses_what_it_mentions_of_its_own_block() {
    let program =
        accepted("f x = g where { g = h x; h = k }\nk = \\f -> f\n(a, b) = (k, a)").program;
    let uses = |block: crate::trs::BlockId| -> Vec<Vec<_>> {
        let names = |it: &crate::trs::Definition| {
            it.uses.iter().map(|&variable| program[variable].name.as_str()).collect()
        };
        program[block].definitions.iter().map(names).collect()
    };
    assert_eq!(uses(program.top), [vec!["k"], vec![], vec!["k", "a"]]);
    let local = program.nodes.blocks.iter().find(|(id, _)| *id != program.top).unwrap().0;
    assert_eq!(uses(local), [vec!["h"], vec![]]);
}

#[test]
fn shadowing_ends_with_its_scope_however_many_names_there_are() {
    for size in [0, 40, 200] {
        let others: String = (0..size).map(|n| format!(" v{n}")).collect();
        let text = format!("f x{others} = [\\x y -> \\x -> x, \\z -> x, y]");
        let Lowered { program, faults, .. } = lowered(&text);
        let binders = program.nodes.terms.iter().filter_map(|(_, term)| match term.value {
            Term::Variable(variable) => Some(program[variable].span.start as usize),
            _ => None,
        });
        assert_eq!(binders.collect::<Vec<_>>(), [text.find("x -> x").unwrap(), 2]);
        let Fault::Name(NameFault::Unbound { path, .. }) = faults[0].value else {
            panic!("{faults:?}")
        };
        assert_eq!(path.name.as_str(), "y");
    }
}

#[test]
fn export_lists_take_what_is_in_scope() {
    assert_eq!(exports("module M where\ndata T = A {x :: Int}\nf = 1"), ["T", "A", "x", "f"]);
    let members = "module M (Maybe(..)) where\nimport Prelude hiding (Nothing)";
    assert_eq!(exports(members), ["Maybe", "Just"]);
    let both_ways =
        "module M (module C) where\nimport qualified Data.Char as C\nimport Data.Char (ord)";
    assert_eq!(exports(both_ways), ["Char", "ord"]);
}

#[test]
fn a_name_that_only_newer_libraries_export_yields() {
    let own = accepted("import Data.List\nunsnoc = 1").scope;
    let entity = own.resolve(Namespace::Value, unqualified(Name::new("unsnoc"))).unwrap();
    assert_eq!(entity.origin.as_str(), "./Test.hs");
    accepted("import Data.List\nx = unsnoc");
}

#[test]
fn an_entity_has_its_shortest_unambiguous_spelling() {
    let scope = accepted("import qualified Data.Maybe as M\ndata Maybe = None").scope;
    assert_eq!(scope.spell(Namespace::Type, known::MAYBE).unwrap(), "M.Maybe");
    assert_eq!(scope.spell(Namespace::Type, known::INT).unwrap(), "Int");
    assert_eq!(scope.spell(Namespace::Type, known::IX), None);
}

#[test]
fn what_could_not_be_read_causes_no_more_errors() {
    assert_eq!(codes("import No.Such.Module\nx = anything"), []);
    let broken =
        accepted("module M (f) where\nf :: Int -> Int\nf 0 = 0\nf 1 = )\nf n = n\ng = f 1");
    let first = &broken.program[broken.program.top].definitions[0];
    assert!(matches!(first.binding, Binding::Broken(_)));
}

#[test]
fn a_missing_lazy_field_is_a_warning() {
    assert_eq!(codes("data P = P {x, y :: Int}\np = P {x = 1}"), [Code::MissingField]);
}

#[test]
fn equality_needs_no_import_but_its_heterogeneous_form_does() {
    assert_eq!(codes("import Prelude ()\ntype Same a b = a ~ b"), []);
    assert_eq!(codes("type Same a b = a ~~ b"), [Code::UnboundName]);
}

#[test]
fn long_input_is_ordinary() {
    let size = 100_000;
    accepted(&format!("xs = {}[]", "1 : ".repeat(size)));
    accepted(&format!("f :: {}()\nf = undefined", "a -> ".repeat(size)));
    accepted(&format!("main = do\n{}  print x", "  x <- getLine\n".repeat(size)));
    let unbound: String = (0..10_000).map(|n| format!("name{n} = nome{n}\n")).collect();
    assert_eq!(codes(&unbound), [Code::UnboundName; 10_000]);
}

#[test]
fn many_imports_mean_what_a_few_do() {
    let imports = "import Data.List hiding (sort)\nimport qualified Data.Map as M\n".repeat(100);
    let text = format!("{imports}xs = [{}sort, M.nub]", "nub, M.keys, ".repeat(5_000));
    assert_eq!(codes(&text), [Code::UnboundName; 2]);
}

#[test]
fn an_associated_family_shares_the_variables_of_its_class() {
    let text = "{-# LANGUAGE TypeFamilies #-}\nclass C k a where { type F (a :: k) b }";
    let program = accepted(text).program;
    let [class, family] = &program.type_declarations[..] else { panic!("not two declarations") };
    let TypeDefinition::Family(definition) = &family.definition else { panic!("not a family") };
    assert_eq!(definition.class, Some(0));
    assert_eq!(family.implicit[..], class.parameters[..1]);
    assert_eq!(family.parameters[0], class.parameters[1]);
    assert!(!class.parameters.contains(&family.parameters[1]));
    assert_eq!(definition.shared_kinds[0].0, class.parameters[1]);
}

#[test]
fn families_have_members_and_are_members() {
    let with = |list: &str| {
        exports(&format!(
            "{{-# LANGUAGE TypeFamilies #-}}\nmodule M ({list}) where\n\
             class C a where {{ data D a; m :: a }}\ninstance C Int where data D Int = A {{ x :: Int }}"
        ))
    };
    assert_eq!(with("C (..)"), ["C", "D", "m"]);
    assert_eq!(with("C (type D)"), ["C", "D"]);
    assert_eq!(with("D (..)"), ["D", "A", "x"]);
}

#[test]
fn a_name_without_a_tick_is_promoted_only_if_no_type_has_it() {
    let program =
        accepted("{-# LANGUAGE DataKinds #-}\ndata T = T | U\ntype S = (T, 'T, U)").program;
    let is_promoted = |term: &TypeTerm| match term {
        TypeTerm::Constructor(_) => Some(false),
        TypeTerm::Promoted(_) => Some(true),
        _ => None,
    };
    let found: Vec<_> =
        program.nodes.type_terms.iter().filter_map(|(_, it)| is_promoted(&it.value)).collect();
    assert_eq!(found, [false, true, true]);
}

#[test]
fn a_partial_signature_lists_its_named_wildcards() {
    let program = accepted("f :: _a -> b -> _a\nf = f\ng :: _ => a\ng = g\nh :: a\nh = h").program;
    let signatures = program[program.top].signatures.iter();
    let counts: Vec<_> =
        signatures.map(|it| it.signature.wildcards.as_ref().map(|all| all.len())).collect();
    assert_eq!(counts, [Some(1), Some(0), None]);
}
