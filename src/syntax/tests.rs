//! Source text in; layout, trees and faults out.

use super::fault::Limit;
use super::layout::{Layout, Reading};
use super::token::{Kind, Terminal};
use super::tree::*;
use super::*;
use crate::source::{Language, Name, limits};

fn parsed(text: &str, language: Language) -> Parsed<'_> {
    parse(text, false, Extensions::new(language))
}

/// The first item's terminals, with the braces and semicolons that layout adds.
fn laid_out(text: &str) -> String {
    let tokens = lexer::lex(text, 0, Extensions::new(Language::Ghc2021)).tokens;
    let words =
        Layout::new(&tokens, 0, Reading::Item(1), false).map(|Terminal(kind, span)| match kind {
            Kind::OpenBrace => "{",
            Kind::CloseBrace => "}",
            Kind::Semicolon => ";",
            _ => &text[span.range()],
        });
    words.collect::<Vec<_>>().join(" ")
}

/// The nesting of an expression: applications and chains in parentheses, other nodes as written.
fn shape(text: &str, nodes: &Nodes, id: ExpressionId) -> String {
    let show = |id| shape(text, nodes, id);
    let node = &nodes.expressions[id];
    match &node.value {
        &Expression::Apply(function, argument) => {
            format!("({} {})", show(function), show(argument))
        }
        &Expression::Lambda { body, .. } => format!("lambda[{}]", show(body)),
        &Expression::If { otherwise, .. } => format!("if[{}]", show(otherwise)),
        &Expression::Annotated(value, _) => format!("typed[{}]", show(value)),
        &Expression::LeftSection(operand, operator) => {
            format!("left[{} {}]", show(operand), nodes.operators[operator].path.name)
        }
        &Expression::RightSection(operator, operand) => {
            format!("right[{} {}]", nodes.operators[operator].path.name, show(operand))
        }
        Expression::Chain(links) => {
            let parts = nodes[*links].iter().map(|link| match *link {
                Link::Operand(operand) => show(operand),
                Link::Operator(operator) => operator.path.name.to_string(),
                Link::Negation(_) => "negate".to_owned(),
            });
            format!("({})", parts.collect::<Vec<_>>().join(" "))
        }
        _ => text[node.span.range()].to_owned(),
    }
}

fn expression(text: &str) -> String {
    let mut module = parsed("", Language::Ghc2021).module;
    assert!(parse_query(&mut module, text, 0).list.is_empty(), "{text}");
    shape(text, &module.nodes, module.query.unwrap())
}

#[track_caller]
fn accepts(text: &str, language: Language) {
    let faults = parsed(text, language).faults.list;
    assert!(faults.is_empty(), "{text}: {faults:?}");
}

#[test]
fn layout_closes_blocks_where_the_next_token_cannot_go_on() {
    for (text, expected) in [
        ("f = let a, b :: T in a", "f = let { a , b :: T } in a"),
        ("f = [x | let y = 1, p]", "f = [ x | let { y = 1 } , p ]"),
        ("f = let g | a, b = 1 in g", "f = let { g | a , b = 1 } in g"),
        ("f = (do a; case x of p -> y)", "f = ( do { a ; case x of { p -> y } } )"),
        ("f = let a = let b = 1\n         in b\n in a", "f = let { a = let { b = 1 } in b } in a"),
        ("f = case x of\n  p -> y\n  where y = 1", "f = case x of { p -> y ; } where { y = 1 }"),
        ("f = do\n  a\n  <|> b", "f = do { a ; } <|> b"),
        ("f = x where\ng = 1", "f = x where { }"),
        ("f = do\n\ta\n        b", "f = do { a ; b }"),
        ("f = if a then do b else c", "f = if a then do { b } else c"),
        ("f = T {\na = 1 }; g = 2", "f = T { a = 1 }"),
    ] {
        assert_eq!(laid_out(text), expected);
    }
}

#[test]
fn expressions_nest_as_in_haskell() {
    for (text, expected) in [
        ("f x y + - 1", "(((f x) y) + negate 1)"),
        ("a $ \\x -> x + 1 :: Int", "(a $ lambda[typed[(x + 1)]])"),
        ("1 + if a then b else c * d", "(1 + if[(c * d)])"),
        ("(a + b `M.div`)", "left[(a + b) div]"),
        ("(M.. f x)", "right[. (f x)]"),
        ("f r { a = 1 } (-)", "((f r { a = 1 }) (-))"),
        ("a!b ! c", "(a ! b ! c)"),
    ] {
        assert_eq!(expression(text), expected);
    }
}

#[test]
fn odd_but_valid_programs_parse() {
    for text in [
        "",
        "#!/usr/bin/env runghc\nx = 1",
        "x = 1\r\ny = 2\rz =\u{a0}3 --\u{a0}note",
        "module M (x,) where { ; import A (,) ; x = 1 }",
        "x = [case a of b -> b | a <- c]",
        "x | let a = True = 1",
        "x = do\n  if a\n  then b\n  else c",
        "x = do\n{ a }",
        "data T = !Int :+ Maybe Int | (:*) { a, b :: {-# UNPACK #-} !Int } deriving ()",
        "as = hiding qualified family role via cases pattern",
        "{-# LANGUAGE TypeFamilies #-}\ninstance C T where\n  data D T = A deriving Eq\n  m = 1",
        "x = do\n  {-# COLUMN 90 #-}a\n  b",
        "{-# OPTIONS_GHC -freduction-depth=0 -dlint -fno-cmm-sink #-}\nxⅫ = 1",
        "a → b = a\nx₁ = 数 → 2",
        "foreign import ccall unsafe \"math.h sin\" sine :: Double -> Double",
        "{-# LANGUAGE MultiWayIf, NoCPP #-}\n{-# OPTIONS_GHC -Wall -XLambdaCase #-}\nx = if | a -> \\case b -> c",
    ] {
        accepts(text, Language::Haskell2010);
    }
    accepts("foreign = do\n a\n f $ do\n b", Language::Haskell98);
}

#[test]
fn literals_have_their_values() {
    let string = string_value(Name::new("\"\\SOH\\SO\\&H\\  \\é\\x41\\^A\""));
    assert_eq!(string, [1, 14, 72, 233, 65, 1]);
    for (text, value) in [("0x1F", 31), ("0O17", 15), ("0b11", 3), ("1_000", 1000)] {
        assert_eq!(integer_value(Name::new(text)), value.into());
    }
}

#[test]
fn a_broken_declaration_keeps_its_names_and_spares_the_rest() {
    let text = "f x = (\na <+> b = ,\ndata T = A { size :: } | B\ng = 1";
    let Parsed { module, faults } = parsed(text, Language::Ghc2021);
    let names = module.top.iter().map(|&id| match &module.nodes.declarations[id].value {
        Declaration::Broken(names) => format!("{names:?}"),
        _ => "whole".to_owned(),
    });
    assert_eq!(names.collect::<Vec<_>>(), ["[f]", "[a, <+>, b]", "[T, A, size, B]", "whole"]);
    assert_eq!(faults.list.len(), 3);
}

#[test]
fn literate_spans_are_those_of_the_original() {
    let literate = |text| parse(text, true, Extensions::new(Language::Ghc2021));
    for text in ["Précis\n\n> x = 1\n", "é\n\\begin{code}\nx = 1\n\\end{code}\ny = ("] {
        let Parsed { module, faults } = literate(text);
        assert!(faults.list.is_empty(), "{text}");
        assert_eq!(&text[module.nodes.declarations[module.top[0]].span.range()], "x = 1");
    }
    for text in ["text\n> x = 1", "\\begin{code}\nx = 1", "\\end{code}", "only text"] {
        assert!(matches!(
            literate(text).faults.list[0].cause,
            Cause::Problem(Problem::Literate(_))
        ));
    }
}

#[test]
fn length_is_ordinary_and_depth_is_limited() {
    accepts(
        &format!("x = {}z", "if a then b else let c = d in e : ".repeat(20_000)),
        Language::Ghc2021,
    );
    let nested = |depth| format!("x = {}1{}", "(".repeat(depth), ")".repeat(depth));
    accepts(&nested(limits::NESTING), Language::Ghc2021);
    let faults = parsed(&nested(limits::NESTING + 1), Language::Ghc2021).faults.list;
    let [Fault { cause, .. }] = &faults[..] else { panic!("{faults:?}") };
    assert!(matches!(cause, Cause::Problem(Problem::Limit(Limit::Nesting(_)))));
}

#[test]
fn a_keyword_or_sign_can_start_a_longer_token() {
    assert_eq!(expression("caseé if' do_ (a ->⊕ b)"), "(((caseé if') do_) (a ->⊕ b))");
    accepts("foreign = 1", Language::Haskell98);
}

#[test]
fn a_faulty_item_leaves_its_neighbours_whole() {
    for fault in ["g = )", "g = \\case x -> x", ") = 1", "g = let x = 1 in x }"] {
        let text = format!("import A\nf = 1\n{fault}\nh = 2\nk = 3\n");
        let Parsed { module, faults } = parsed(&text, Language::Haskell2010);
        let is_sound = |&&id: &&DeclarationId| {
            let Spanned { value, span } = &module.nodes.declarations[id];
            matches!(value, Declaration::Equation { .. }) && span.range().len() == "f = 1".len()
        };
        let sound = module.top.iter().filter(is_sound).count();
        assert_eq!((module.imports.len(), sound, faults.list.len()), (1, 3, 1), "{fault}");
    }
}
