//! Hover, on files that compile and files that do not.

use serde_json::json;

use super::client::{Client, place};

/// Hovers at each text's cursor. In an answer, ` | ` stands before the general type, ` ! ` before
/// the expected one, and ` ?` for the warning that it may change.
fn check(cases: &[(&str, &str)]) {
    let mut client = Client::with(&[("Broken.hs", "module Broken where\ngood = 'a'\nbad = (\n")]);
    let wrong = cases.iter().filter_map(|&(marked, expected)| {
        let hover = client.ask_at("hover", marked);
        let found = (hover["contents"]["value"].as_str().unwrap_or_default())
            .replace("\n\nIn general:\n", " | ")
            .replace("\n\nExpected here:\n", " ! ")
            .replace("\n\nThis may change once the error nearby is mended.", " ?");
        (found != expected).then(|| format!("{marked}\n  gives {found}\n  not   {expected}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn names_have_their_type_as_used_and_in_general() {
    check(&[
        (
            "x = ‸map not []",
            "map :: (Bool -> Bool) -> [Bool] -> [Bool] | map :: (a -> b) -> [a] -> [b]",
        ),
        ("x = 'a' ‸== 'b'", "(==) :: Char -> Char -> Bool | (==) :: Eq a => a -> a -> Bool"),
        ("‸swap (x, y) = (y, x)", "swap :: (a, b) -> (b, a)"),
        ("swap (x, y) = (‸y, x)", "y :: b"),
        ("swap (x, ‸y) = (y, x)", "y :: b"),
        ("‸f :: key -> key\nf x = x", "f :: key -> key"),
        ("f :: key -> key\nf x = x‸", "x :: key"),
        ("f [] = 'a'\n‸f _ = 'b'", "f :: [a] -> Char"),
        (
            "f x = ‸pair 'a' where pair y = (x, y)",
            "pair :: Char -> (a, Char) | pair :: b -> (a, b)",
        ),
        ("f :: a -> a\nf x = x where ‸same y = y", "same :: b -> b"),
        ("f (‸Just 'a') = ()", "Just :: Char -> Maybe Char | Just :: a -> Maybe a"),
        ("data P = P { age :: Int }\nf p = p { ‸age = 1 }", "age :: P -> Int"),
        ("data P = P\ninstance Show P where\n  ‸show _ = []", "show :: Show a => a -> String"),
        ("x :: ‸Maybe Int\nx = Nothing", "Maybe :: Type -> Type"),
        ("n = ‸1\nx = take n []", "1 :: Int | 1 :: Num a => a"),
        ("x = ‸-pi :: Float", "negate :: Float -> Float | negate :: Num a => a -> a"),
        ("import Data.List (‸sort)", "sort :: Ord a => [a] -> [a]"),
        ("import qualified Data.Map as M\n‸m = M.singleton 'a' \"b\"", "m :: M.Map Char String"),
        ("x = 1 -- ‸map", ""),
    ]);
}

#[test]
fn patterns_and_subexpressions_have_types_too() {
    check(&[
        ("x = 'a' : reverse‸ []", "reverse [] :: String | reverse [] :: [a]"),
        ("f x = not ‸(x || x)", "x || x :: Bool"),
        ("f x = not (x || x‸)", "x || x :: Bool"),
        ("x = map (‸\\y -> y) \"a\"", "\\y -> y :: Char -> Char | \\y -> y :: a -> a"),
        ("f x y = ‸if x then [y] else []", "if x then [y] else [] :: [a]"),
        ("f :: Num n => n -> n\nf x = ‸(x + 1)", "x + 1 :: n"),
        ("f x y = ‸(y + 1) * 2", "y + 1 :: b"),
        (
            "f :: (Int, [Char]) -> ()\nf ‸(_, []) = ()",
            "(_, []) :: (Int, String) | (_, []) :: (a, [b])",
        ),
        ("f :: Int -> ()\nf ‸_ = ()", "_ :: Int"),
        ("x = ‸['a' .. 'z']", "['a' .. 'z'] :: String"),
    ]);
}

#[test]
fn errors_elsewhere_do_not_matter() {
    check(&[
        ("a = (\n‸b = 'b'\nc = not 'c'", "b :: Char"),
        ("import Broken\nx = ‸good", "good :: Char"),
        ("import No.Such.Module\nf x = (unknown, not ‸x)", "x :: Bool"),
        ("f :: Int -> Int\nf x = (\ny = ‸f", "f :: Int -> Int"),
    ]);
}

#[test]
fn a_function_with_a_type_error_still_has_types() {
    check(&[
        ("f x = not ‸x && 'c'", "x :: Bool"),
        ("‸f x = not x && 'c'", "f :: Bool -> Bool ?"),
        ("f x = not x && ‸'c'", "'c' :: Char ! Bool"),
        ("f :: Char -> Bool\nf x = not ‸x", "x :: Char ! Bool"),
        ("f x = not x && ‸missing", "missing :: Bool"),
        ("f x = not ‸_", "_ :: Bool"),
    ]);
}

#[test]
fn a_declaration_that_does_not_parse_still_has_types() {
    check(&[
        ("f :: Int -> Int\nf ‸x = x +\ng = 1", "x :: Int ?"),
        ("f :: Int -> Int\nf ‸x", "x :: Int ?"),
        ("f x = [(not ‸x,", "x :: Bool ?"),
        ("f x = if ‸x", "x :: Bool ?"),
        ("f x = let y = not x in case ‸y", "y :: Bool ?"),
        ("f x = not x && || ‸x", "x :: Bool ?"),
        ("f x = not x) ] && ‸x", "x :: Bool ?"),
        ("f x = ‸x ++ \"open", "x :: String ?"),
        ("f 'a' ‸y = not y\nf x y = (", "y :: Bool ?"),
        ("main = do\n  ‸line <- getLine", "line :: String"),
        ("main = do\n  line <- getLine\n  print (1 +\n  putStrLn ‸line", "line :: String ?"),
        ("f x = ‸y\n  where\n    y = 'a' : x\n    z = = 1", "y :: String ?"),
        ("data T = T\ninstance Eq T where\n  a == b = ‸a /=", "a :: T ?"),
        ("data T = T ‸Int |", "Int :: Type ?"),
    ]);
}

#[test]
fn a_literate_file_is_mended_too() {
    let marked = "Some words.\n\n> f x = (not x &&\n>   ‸x ||\n\nMore words.\n";
    let hover = Client::with(&[]).ask_in("Main.lhs", "hover", marked);
    assert!(hover["contents"]["value"].as_str().unwrap().starts_with("x :: Bool\n"), "{hover}");
    assert_eq!(place(&hover["range"]), "3:4-3:5");
}

#[test]
fn markdown_is_used_where_the_client_reads_it() {
    let mut client = Client::uninitialised(&[]);
    client.initialise(json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } }));
    let contents = json!({ "kind": "markdown", "value": "```haskell\nx :: Char\n```" });
    assert_eq!(client.ask_at("hover", "‸x = 'a'")["contents"], contents);
}

#[test]
fn a_match_refines_the_types_within_it() {
    let tag = "{-# LANGUAGE GADTs #-}\ndata Tag a where { N :: Tag Int; O :: Tag a }\nf :: Tag a -> a -> a\n";
    check(&[
        (&format!("{tag}f N x = ‸x"), "x :: Int | x :: a"),
        (&format!("{tag}f N ‸x = x"), "x :: Int | x :: a"),
        (&format!("{tag}f N x = x\nf O x = ‸x"), "x :: a"),
    ]);
}
