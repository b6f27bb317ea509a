//! Causes and repairs. In a program, `«` and `»` enclose the place of each error.

use tyrs::{Diagnostic, Fix, Options, Position, Severity, Span, Verdict};

fn errors(text: &str, options: &Options) -> Vec<Diagnostic> {
    let mut diagnostics = tyrs::check(text, options).diagnostics;
    diagnostics.retain(|found| found.severity == Severity::Error);
    diagnostics
}

fn offset(text: &str, position: Position) -> usize {
    let before: usize = text.split_inclusive('\n').take(position.line - 1).map(str::len).sum();
    before + text[before..].chars().take(position.column - 1).map(char::len_utf8).sum::<usize>()
}

fn range(text: &str, span: Span) -> std::ops::Range<usize> {
    offset(text, span.start)..offset(text, span.end)
}

fn applied(text: &str, fix: &Fix) -> String {
    let mut result = text.to_owned();
    for edit in fix.edits.iter().rev() {
        result.replace_range(range(text, edit.span), &edit.text);
    }
    result
}

/// The program and its errors, which must be just where they are marked.
#[track_caller]
fn blamed(marked: &str) -> (String, Vec<Diagnostic>) {
    let text = marked.replace(['«', '»'], "");
    let found = errors(&text, &Options::default());
    let mut ours = text.clone();
    for span in found.iter().rev().map(|error| range(&text, error.span)) {
        ours.insert(span.end, '»');
        ours.insert(span.start, '«');
    }
    assert_eq!(ours, marked, "{found:#?}");
    (text, found)
}

/// The first fix of the one error gives a program that has `mended` in it, and every fix one that types.
#[track_caller]
fn mends(marked: &str, mended: &str) {
    let (text, found) = blamed(marked);
    let results: Vec<String> = found[0].fixes.iter().map(|fix| applied(&text, fix)).collect();
    assert!(results.first().is_some_and(|first| first.contains(mended)), "{marked}\n{results:#?}");
    for result in results {
        assert_eq!(tyrs::check(&result, &Options::default()).verdict, Verdict::Ok, "{result}");
    }
}

const ADD: &str = "\nadd :: Int -> Int -> Int\nadd x y = x + y\n";

#[test]
fn arguments() {
    mends("f :: [Int] -> [Int]\nf xs = map «xs negate»", "map negate xs");
    mends("f :: [Int] -> Int\nf xs = foldr «xs (+) 0»", "foldr (+) 0 xs");
    mends("f :: (a -> b) -> [a] -> [b]\nf _ [] = []\nf g (x:xs) = g x : «f xs»", "f g xs");
    mends(&format!("n :: Int\nn = 2 * «add 1»{ADD}"), "add 1 undefined");
    mends("f :: String -> Int\nf s = «length»", "f s = length s");
    mends("b = «not True False»", "b = not True");
    mends("b = «\"abc\" `elem` 'a'»", "'a' `elem` \"abc\"");
}

#[test]
fn parentheses() {
    mends("f :: [Int] -> Int\nf (x:xs) = sum «x:xs»", "sum (x:xs)");
    mends("main = print «\"a\" ++ \"b\"»", "print (\"a\" ++ \"b\")");
    mends("main :: IO ()\nmain = print «1 + 2 + 3»", "print (1 + 2 + 3)");
    mends("n :: Int\nn = abs «-1»", "abs (-1)");
    mends("main = «putStrLn show True»", "putStrLn (show True)");
    mends("f :: [Bool] -> [Bool]\nf bs = map («not bs»)", "map not bs");
    mends("f :: [[a]] -> [a]\nf xs = foldr «++» [] xs", "foldr (++) [] xs");
    mends("f :: String -> String\nf s = «reverse . tail . init» s", "(reverse . tail . init) s");
    mends("f :: Int -> Bool\nf n = «n mod 2» == 0", "n `mod` 2 == 0");
}

#[test]
fn tuples_and_commas() {
    mends(&format!("n = «add(1, 2)»{ADD}"), "n = add 1 2");
    mends("f :: (Int, Int) -> Int\nf (x, y) = x + y\nn = «f 1 2»", "f (1, 2)");
    mends(
        "f :: Int -> Int -> Int\nf «(0, y)» = y\nf (x, y) = x * y\nn = f 1 2",
        "f 0 y = y\nf x y =",
    );
    mends("s = zipWith (\\«(c, d)» -> c == d) \"a\" \"b\" ++ [True]", "\\c d ->");
    mends("s = [\"a\", «\"b\" \"c\"»]", "\"b\", \"c\"");
    mends("f :: [Int] -> Int\nf «[x:_]» = x", "f (x:_) = x");
    mends("f :: [Int] -> Int\nf «[x, xs]» = x + f xs", "f (x:xs) =");
    mends("f :: [Int] -> Int\nf «(x, xs)» = x + f xs", "f (x:xs) =");
}

#[test]
fn siblings() {
    mends("f :: Int -> [Int] -> [Int]\nf x xs = x «++» xs", "x : xs");
    mends("f :: String -> String\nf s = s «:» \"!\"", "s ++ \"!\"");
    mends("f :: Int -> [Int] -> [Int]\nf x xs = xs «:» x", "xs ++ [x]");
    mends("f :: String -> Int\nf = length «$» words", "length . words");
    mends("f :: Int -> Int\nf n = n «/» 2", "n `div` 2");
    mends("f :: Double -> Double\nf x = x «`div`» 2", "x / 2");
    mends("f :: [Int] -> Int\nf xs = «max» xs", "maximum xs");
    mends("f :: [Int] -> [Int]\nf xs = «map» even xs", "filter even xs");
}

#[test]
fn brackets_and_quotes() {
    mends("f :: Int -> [Int]\nf n = [1, 2] ++ «n»", "++ [n]");
    mends("f :: String -> Int\nf s = length (words [«s»])", "words s");
    mends("f :: String -> Bool\nf s = head s == «\"a\"»", "== 'a'");
    mends("s = unwords [\"a\", «'b'»]", "\"b\"]");
    mends("n = 5 + «\"4\"»", "5 + 4");
    mends("b = not «\"True\"»", "not True");
    mends("f :: Int -> Int\nf n = 1 + «'n'»", "1 + n");
    mends("f :: Char -> Bool\nf 'a' = True\nf «\"b\"» = True\nf _ = False", "f 'b' =");
}

#[test]
fn conversions() {
    mends("f :: [Double] -> Double\nf xs = sum xs / «length xs»", "/ fromIntegral (length xs)");
    mends("f :: Int -> String\nf n = \"n = \" ++ «n»", "++ show n");
    mends("f :: Int -> IO Int\nf n = do\n  print n\n  «n + 1»", "return (n + 1)");
    mends("f :: Int -> Maybe Int\nf n = if n > 0 then «n» else Nothing", "then Just n else");
}

#[test]
fn statements() {
    mends("main = do\n  let line = «getLine»\n  putStrLn line", "  line <- getLine");
    mends("main = do\n  n <- «length \"abc\"»\n  print n", "  let n = length");
}

#[test]
fn declarations() {
    mends("f :: «a -> a -> Bool»\nf x y = x == y || x < y", "f :: Ord a => a");
    mends("f :: «Eq a => a -> String»\nf x = show x", "(Eq a, Show a) =>");
    mends(
        "newtype W a = W a\ninstance «Show (W a)» where\n  show (W x) = show x",
        "Show a => Show (W a)",
    );
    mends("data C = R | G\nb = R «==» G\nc = G /= R", "G deriving (Eq)");
    mends("data C = R | G deriving Show\nb = R «<» G", "deriving (Show, Eq, Ord)");
    mends("data C = R\ndata B = B C deriving «Show»", "R deriving (Show)");
}

#[test]
fn signatures() {
    mends("f :: a -> «b»\nf x = x", "f :: a -> a");
    mends("f :: Int -> «Int»\nf x y = x + y", "f :: Int -> Int -> Int");
    mends("f :: Int -> «Int»\nf 0 = \"none\"\nf 1 = \"one\"\nf _ = \"many\"", "f :: Int -> String");
}

#[test]
fn names() {
    mends("n = «lenght» \"a\"", "length");
    mends("f :: [Int] -> Int\nf [] = 0\nf (x:xs) = x + f «x»", "f xs");
    mends("f :: Int -> [a] -> [a]\nf n xs = take «_» xs", "take n xs");
}

#[test]
fn imports() {
    mends("-- Sorted.\ns = «sort» \"ba\"", "import Data.List (sort)\n\n-- Sorted.");
    mends(
        "module M where\nimport Data.Char\nm = «Map.empty»",
        "import qualified Data.Map as Map\nimport Data.Char",
    );
    mends("f :: «IORef» a -> ()\nf _ = ()", "import Data.IORef (IORef)");
    let (text, mut options) = ("Prose.\n\n> s = sort \"ba\"\n", Options::default());
    options.file = "Main.lhs".into();
    let mended = applied(text, &errors(text, &options)[0].fixes[0]);
    assert_eq!(mended, "Prose.\n\n> import Data.List (sort)\n\n> s = sort \"ba\"\n");
}

#[test]
fn a_fix_that_brings_another_error_is_not_offered() {
    let (_, found) = blamed("b = not («lenght» \"a\")");
    assert_eq!(found[0].fixes, []);
}

#[test]
fn quotes_are_not_removed_to_define_a_name_as_itself() {
    let found = errors("b = let { n :: Bool; n = 'n' } in n", &Options::default());
    assert!(found[0].fixes.iter().all(|fix| fix.message != "remove the quotes"), "{found:?}");
}

#[test]
fn a_fix_that_mends_only_a_part_of_the_error_is_not_offered() {
    let text = "{-# LANGUAGE Haskell2010 #-}\ntest = let v = (+) in v \"x\" 3";
    let found = errors(text, &Options::default());
    let left = |fix| errors(&applied(text, fix), &Options::default()).len();
    assert!(!found.is_empty() && found[0].fixes.iter().all(|fix| left(fix) < found.len()));
}

#[test]
fn the_cause_may_be_in_a_definition_without_a_signature() {
    let (text, found) = blamed("greeting = «'h'»\na = putStrLn greeting\nb = words greeting");
    assert!(found[0].related.iter().any(|it| &text[range(&text, it.span)] == "greeting"));
}

#[test]
fn the_cause_may_be_in_a_definition_that_is_mentioned_twice() {
    mends("one = «\"1\"»\ntwo = one + one\nthree = two + one", "one = 1");
}

#[test]
fn a_cause_in_another_definition_is_shown_with_its_use() {
    let (_, found) =
        blamed("f x = «[x]»\ng y = f (succ y)\nc :: Char\nc = g 'a'\nd = 'b' == f 'c'");
    assert!(found[0].related.iter().any(|it| it.span.start.line == 2), "{found:#?}");
}

#[test]
fn a_candidate_quotes_code_with_a_colon_whole() {
    let (_, found) = blamed("f x xs = and (x : xs) && and «x : xs»");
    assert_eq!(found[0].candidates[0].message, "`and (x : xs) && and x` needs parentheses");
}

#[test]
fn the_uses_that_agree_count_beside_a_second_mistake() {
    blamed("f x y = (not «x», words x, lines x, not «y», words y, lines y)");
}

#[test]
fn a_tuple_is_not_offered_to_a_function_of_any_container() {
    mends("f :: Int -> Int -> Int\nf x y = «maximum» x y", "max x y");
}

#[test]
fn a_fix_is_checked_with_all_that_it_can_affect() {
    let fixes = |text: &str| errors(text, &Options::default())[0].fixes.len();
    let slip = "f s = lenght (words s)\n";
    let user =
        |body| format!("{slip}g s = f s\nh :: Bool\nh = {body}\nother :: Char\nother = 'a'\n");
    assert_eq!([fixes(&user("g \"a\" > 0")), fixes(&user("g \"a\""))], [1, 0]);
    let unclosed = |body| format!("f s = length (words s\nh :: Bool\nh = {body}\n");
    assert_eq!([fixes(&unclosed("f \"a\" > 0")), fixes(&unclosed("f \"a\""))], [1, 0]);
    // A value without a signature has one type for all its users.
    let shared = |to| format!("n = 5\nf :: Bool\nf = n == lenght \"a\"\ng :: {to}\ng = n\n");
    assert_eq!([fixes(&shared("Int")), fixes(&shared("Double"))], [1, 0]);
}

#[test]
fn a_fix_is_offered_whatever_else_the_file_has() {
    let rest = "data T = T { size :: Int }\ndata U = U\ninstance Show U where\n  show _ = name\n\
        name, title :: String\nname = \"u\"\ntitle = name\nlookup :: T\nlookup = T 1\n\
        (<+>) :: T -> T -> T\na <+> _ = a\nunused :: Int\nunused = (1\n  )\n";
    mends(&format!("{rest}s :: String\ns = «size (Main.lookup <+> T 2)» ++ title"), "show (size");
}

#[test]
fn a_definition_is_mended_to_suit_its_uses() {
    mends("main = «\"hello\"»", "main = return");
    mends("f :: Int -> String\nf n = a ++ a ++ a where a = «n»", "a = show n");
}

#[test]
fn the_use_that_disagrees_with_the_others_is_blamed() {
    blamed("f x = (not «x», words x, lines x, reverse x ++ \"!\")");
    blamed("s = [«True», 'a', 'b', 'c']");
}

#[test]
fn independent_mistakes_in_one_function_are_all_reported_and_mended() {
    let (text, found) =
        blamed("f :: Int -> (String, Maybe Int)\nf n = («n» ++ \"!\", «n»)\ng = f 1");
    let mended: Vec<String> = found.iter().map(|error| applied(&text, &error.fixes[0])).collect();
    assert!(mended[0].contains("(show n ++") && mended[1].contains("Just n)"), "{mended:?}");
}

#[test]
fn a_statement_that_is_read_as_arguments() {
    mends("main = do\n  putStrLn \"a\"\n   «putStrLn \"b\"»", "\n  putStrLn \"b\"");
    mends("main = do\n  x <- getLine\n   «putStrLn x»\n  main", "\n  putStrLn x");
    mends("f c = if c then\n    print 1\n    «print 2»\n  else main\nmain = print 3", "then do\n");
    mends("main = print 1\n       «print 2»", "do print 1\n          print 2");
}

#[test]
fn the_notation_of_other_languages() {
    mends("f :: «int» -> int\nf x = x + 1", "Int -> Int");
    mends("f :: [Int] -> Int\nf xs = «xs[0]» + xs[1 + 1]", "xs !! 0 + xs !! (1 + 1)");
    mends("f :: [Int] -> Int\nf xs = negate «xs(0)»", "negate (xs !! 0)");
    mends("f :: [Int] -> Int\nf xs = «xs.length»", "= length xs");
    mends("data P = P { name :: String }\nf :: P -> IO ()\nf p = putStrLn «p.name»", "(name p)");
    mends("f :: Int -> Int\nf x = «2(x+1)»", "2 * (x+1)");
    mends("f :: Bool -> Bool -> Bool\nf a b = a «and» b", "a && b");
}

#[test]
fn whole_and_fractional_numbers_are_converted() {
    mends("f :: Int -> Int\nf n = «sqrt n»", "round (sqrt (fromIntegral n))");
    mends("f :: Double -> Int\nf x = «x * 2»", "round (x * 2)");
    let found = errors("mean xs = sum xs / length xs", &Options::default());
    assert!(found[0].fixes.iter().any(|fix| fix.message.contains("fromIntegral")), "{found:#?}");
}

#[test]
fn a_fix_leaves_no_constraint_that_nothing_meets() {
    let text = "p :: Double -> Bool\np n = null [x | x <- [2 .. sqrt n], mod n x == 0]";
    let found = errors(text, &Options::default());
    assert!(found[0].fixes.iter().all(|fix| !fix.message.contains("Integral Double")));
    assert!(errors("f = \\x -> x x", &Options::default())[0].fixes.is_empty());
}

#[test]
fn a_function_of_one_list_is_not_meant_between_two_operands() {
    blamed("n = 1 + «True»");
}

#[test]
fn a_local_signature_has_variables_of_its_own() {
    let (_, found) = blamed("f :: a -> [a]\nf x = [y]\n  where\n    y :: a\n    y = «x»");
    assert!(found[0].message.contains("is a new variable"), "{found:#?}");
}

#[test]
fn past_the_budget_every_mistake_is_still_reported() {
    let wrong = |number| format!("f{number} :: Int -> String\nf{number} n = \"n = \" ++ n\n");
    let found = errors(&(0..3000).map(wrong).collect::<String>(), &Options::default());
    assert_eq!(found.len(), 3000);
    assert!(!found[0].fixes.is_empty() && found[2999].fixes.is_empty());
}

#[test]
fn a_mistake_in_a_very_long_term_is_found() {
    blamed(&format!("s = [{}«True»]", "'a', ".repeat(50_000)));
    blamed(&format!("s = {}«True»", "\"a\" ++ ".repeat(20_000)));
}

#[test]
fn the_new_signature_of_an_operator_can_be_copied() {
    let (_, found) =
        blamed("(<+>) :: Bool -> Bool -> «Int»\nx <+> y = x && y\nz = not (True <+> False)");
    assert_eq!(
        found[0].fixes[0].message,
        "change the signature to `(<+>) :: Bool -> Bool -> Bool`"
    );
}
