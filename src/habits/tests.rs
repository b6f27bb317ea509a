//! Source text in; syntax errors and their fixes out.

use super::syntax_errors;
use crate::source::{Code, Diagnostic, Extensions, Language};
use crate::syntax::parse;

fn errors(text: &str) -> Vec<Diagnostic> {
    syntax_errors(&parse(text, false, Extensions::new(Language::Haskell2010)).faults)
}

/// The only diagnostic of a Haskell 2010 text.
#[track_caller]
fn only_error(text: &str) -> Diagnostic {
    let mut diagnostics = errors(text);
    assert_eq!(diagnostics.len(), 1, "{text}: {diagnostics:#?}");
    diagnostics.remove(0)
}

fn fixed(text: &str) -> String {
    let mut mended = text.to_owned();
    for edit in only_error(text).fixes[0].edits.iter().rev() {
        mended.replace_range(edit.span.range(), &edit.text);
    }
    mended
}

#[test]
fn an_error_names_its_cause() {
    for (text, place, words) in [
        ("f = if a then b\ng = 1", "b", "`else` is missing"),
        ("f = do\n  if a then b\n  c", "b", "`else` is missing"),
        ("f = case a\n  1 -> 2", "->", "`of` is missing"),
        ("f data = 1", "data", "is a keyword"),
        ("f = a, b", ",", "outside any tuple"),
        ("x = 1\nimport A", "import A", "must come before"),
        ("f = do\nprint 1\nprint 2", "do", "no statements"),
        ("data T = T (!Int)", "!", "whole field"),
        ("type family F a", "type family F", "TypeFamilies"),
        ("x = '\\1114112'", "\\1114112", "no character has this number"),
        ("x = \"a\n  b\"", "\"a", "no closing"),
        ("{- open\nx = 1", "{-", "no closing"),
        ("{-# LANGUAGE Arrows #-}\nx = (", "Arrows", "not supported"),
        ("{-# OPTIONS_GHC -Werror #-}", "-Werror", "not supported"),
    ] {
        let error = only_error(text);
        assert_eq!(&text[error.span.range()], place, "{text}");
        assert!(error.message.contains(words), "{text}: {}", error.message);
    }
}

#[test]
fn a_fix_gives_the_program_that_was_meant() {
    for (text, expected) in [
        ("f x = if x = 1 then a else b", "f x = if x == 1 then a else b"),
        ("f x | x = 0 = 1", "f x | x == 0 = 1"),
        ("f x -> x", "f x = x"),
        ("f = \\x = x", "f = \\x -> x"),
        ("f : Int -> Int", "f :: Int -> Int"),
        ("f :: Int\n f = 1", "f :: Int\nf = 1"),
        ("f (x:xs = x", "f (x:xs) = x"),
        ("f = [1,\n2]", "f = [1,\n  2]"),
        ("f = a\n where a = 1\n      b = 2", "f = a\n where a = 1\n       b = 2"),
        ("f = do\n  x = 1\n  g x", "f = do\n  let x = 1\n  g x"),
        ("let x = 1", "x = 1"),
        ("data T = A\nderiving Eq", "data T = A\n  deriving Eq"),
        ("f = “a”", "f = \"a\""),
        ("f :: a → b → a", "f :: a -> b -> a"),
        ("f x = x – 1", "f x = x - 1"),
        ("f = a\u{200b}b", "f = ab"),
        ("```haskell\nf = 1", "\nf = 1"),
        ("ghci> 1 + 1", "1 + 1"),
        ("{-# LANGUAGE LamdaCase #-}", "{-# LANGUAGE LambdaCase #-}"),
        ("#!ghc\nf = (,1) (,2)", "#!ghc\n{-# LANGUAGE TupleSections #-}\nf = (,1) (,2)"),
    ] {
        assert_eq!(fixed(text), expected);
    }
}

#[test]
fn syntax_of_an_extension_that_is_off_names_it() {
    for (text, extension) in [
        ("f !x = x", "BangPatterns"),
        ("x = 1_000", "NumericUnderscores"),
        ("x = f @Int", "TypeApplications"),
        ("x = f C {..}", "RecordWildCards"),
        ("x = f \\a -> a", "BlockArguments"),
        ("f :: forall a. a", "ExplicitForAll"),
        ("f :: a `Either` b", "TypeOperators"),
        ("data T (a :: *)", "KindSignatures"),
        ("data T where { A, B :: !Int -> T }", "GADTSyntax"),
        ("class C a b | a -> b", "FunctionalDependencies"),
        ("import A qualified as B", "ImportQualifiedPost"),
    ] {
        let error = only_error(text);
        assert!(error.code == Code::ExtensionOff && error.message.contains(extension), "{error:?}");
        assert_eq!(errors(&format!("{{-# LANGUAGE {extension} #-}}\n{text}")), []);
    }
}

#[test]
fn a_keyword_of_an_extension_that_is_off_names_it() {
    let text = "foreign import ccall sin :: Double -> Double";
    let parsed = parse(text, false, Extensions::new(Language::Haskell98));
    assert_eq!(syntax_errors(&parsed.faults)[0].code, Code::ExtensionOff);
}
