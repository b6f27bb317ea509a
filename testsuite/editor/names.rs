//! Go to definition, completion and document symbols.

use serde_json::{Value, json};

use super::client::{Client, file_name, place};
use crate::program::{list, text};

const SHAPES: &str = "\
module Shapes where
data Shape = Circle { radius :: Double }
class Sized a where
  size :: a -> Int
unit = Circle 1
instance Sized Shape where
  size _ = 1
";

#[test]
fn every_sort_of_name_leads_to_its_definition() {
    let cases = [
        ("f x = \\x -> ‸x", "Main.hs 1:7-1:8"),
        ("f x = ‸y where y = x", "Main.hs 1:14-1:15"),
        ("‸f :: Int\nf = 1", "Main.hs 2:0-2:1"),
        ("f :: forall a. ‸a -> ()\nf _ = ()", "Main.hs 1:12-1:13"),
        ("data T = T\nx = ‸T :: T", "Main.hs 1:9-1:10"),
        ("data T = T\nx = T :: ‸T", "Main.hs 1:5-1:6"),
        ("f x = (‸y +\n  where y = x", "Main.hs 2:8-2:9"),
        ("x = ‸unit", "Shapes.hs 4:0-4:4"),
        ("x = Shapes.‸unit", "Shapes.hs 4:0-4:4"),
        ("f (‸Circle _) = ()", "Shapes.hs 1:13-1:19"),
        ("f Circle { ‸radius = r } = r", "Shapes.hs 1:22-1:28"),
        ("x = ‸size unit", "Shapes.hs 3:2-3:6"),
        ("instance Sized () where ‸size _ = 0", "Shapes.hs 3:2-3:6"),
        ("instance ‸Sized ()", "Shapes.hs 2:6-2:11"),
        ("type Many = [‸Shape]", "Shapes.hs 1:5-1:10"),
        ("import Shapes (‸Shape)", "Shapes.hs 1:5-1:10"),
        ("import ‸Shapes", "Shapes.hs 0:0-0:0"),
        ("x = ‸map", ""),
    ];
    let mut client = Client::with(&[("Shapes.hs", SHAPES)]);
    for (marked, expected) in cases {
        let found = client.ask_at("definition", &format!("import Shapes\n{marked}"));
        let located = |_| format!("{} {}", file_name(&found["uri"]), place(&found["range"]));
        assert_eq!(found.as_object().map(located).unwrap_or_default(), expected, "{marked}");
    }
}

#[test]
fn a_definition_is_found_where_it_has_moved_to() {
    let middle = "module Middle (unit) where\nimport Shapes\n";
    let mut client = Client::with(&[("Shapes.hs", SHAPES), ("Middle.hs", middle)]);
    assert_eq!(place(&client.ask_at("definition", "import Middle\nx = ‸unit")["range"]), "4:0-4:4");
    client.open("Shapes.hs", &format!("\n\n{SHAPES}"));
    assert_eq!(place(&client.ask_at("definition", "import Middle\nx = ‸unit")["range"]), "6:0-6:4");
}

fn offered(completions: &Value) -> Vec<String> {
    let describe = |item: &Value| match item["detail"].as_str() {
        Some(detail) => format!("{} :: {detail}", text(&item["label"])),
        None => text(&item["label"]).to_owned(),
    };
    list(&completions["items"]).iter().map(describe).collect()
}

#[test]
fn completion_offers_what_is_in_scope_with_its_type() {
    let cases: [(_, &[&str]); 9] = [
        ("zero = 'a'\nf :: Int -> Int\nf zed = ze‸", &["zed :: Int", "zero :: Char"]),
        ("f zed = ()\ng = ze‸", &[]),
        ("zed = 'a'\nf zed = (not zed, ze‸", &["zed :: Bool"]),
        ("zero = 'a'\nze‸", &["zero :: Char"]),
        ("main = do\n  zed <- getLine\n  ze‸", &["zed :: String"]),
        ("import qualified Shapes as S\nx = S.u‸", &["unit :: S.Shape"]),
        (
            "import qualified Shapes as S (Shape, unit)\nx = S.‸",
            &["Shape :: Type", "unit :: S.Shape"],
        ),
        ("import qualified Data.Map\nx = Data.‸", &["Map"]),
        ("x = 1 -- ma‸", &[]),
    ];
    let mut client = Client::with(&[("Shapes.hs", SHAPES)]);
    for (marked, expected) in cases {
        let mut found = offered(&client.ask_at("completion", marked));
        found.sort();
        assert_eq!(found, expected, "{marked}");
    }
    let all = offered(&client.ask_at("completion", "f :: Int -> Int\nf n = 1 + ‸"));
    assert_eq!(all[..2], ["n :: Int", "f :: Int -> Int"]);
    assert!(all.contains(&"not :: Bool -> Bool".to_owned()));
    let qualified = client.ask_at("completion", "x = Prelude.no‸");
    assert_eq!(place(&qualified["items"][0]["textEdit"]["range"]), "0:12-0:14");
}

#[test]
fn symbols_are_nested_if_the_client_can_show_that() {
    fn outline(symbols: &Value) -> String {
        let describe = |symbol: &Value| match outline(&symbol["children"]).as_str() {
            "" => text(&symbol["name"]).to_owned(),
            inner => format!("{} ({inner})", text(&symbol["name"])),
        };
        symbols.as_array().into_iter().flatten().map(describe).collect::<Vec<_>>().join(", ")
    }
    let marked = format!("{SHAPES}broken = (‸");
    let flat = Client::with(&[]).ask_in("Shapes.hs", "documentSymbol", &marked);
    assert_eq!(
        outline(&flat),
        "Shape, Circle, radius, Sized, size, unit, instance Sized Shape, size"
    );
    let mut client = Client::uninitialised(&[]);
    let support = json!({ "hierarchicalDocumentSymbolSupport": true });
    client.initialise(json!({ "textDocument": { "documentSymbol": support } }));
    let nested = client.ask_in("Shapes.hs", "documentSymbol", &marked);
    assert_eq!(
        outline(&nested),
        "Shape (Circle (radius)), Sized (size), unit, instance Sized Shape (size)"
    );
    assert_eq!((text(&nested[2]["detail"]), &*place(&nested[2]["range"])), ("Shape", "4:0-4:15"));
    let families = "{-# LANGUAGE PatternSynonyms, TypeFamilies #-}\n\
        class C a where { data D a; m :: a }\ninstance C Int where { data D Int = A; m = 1 }\n\
        type family F a\ntype instance F Int = Int\npattern P {x} = [x]‸";
    assert_eq!(
        outline(&client.ask_in("Families.hs", "documentSymbol", families)),
        "C (D, m), instance C Int (data instance D Int (A), m), F, type instance F Int, P (x)"
    );
}
