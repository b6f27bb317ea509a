//! Ordinary programs of any size, in the Haskell 98 that Hugs reads too.

use std::fs;
use std::path::Path;

use crate::shapes::lines;

const IMPORTS: &str = "import Data.Char (isDigit, toUpper)\nimport Data.List (sort)\n";

/// `#` stands for the block's number, and `?` for that of the one before.
const BLOCK: &str = r#"
data Queue# a = Queue# [a] [a] deriving Show
data Token# = Number# Int | Word# String deriving (Eq, Show)
data Account# = Account# { owner# :: String, balance# :: Integer }

class Weighed# a where
  weight# :: a -> Int

instance Weighed# Token# where
  weight# (Number# n) = n
  weight# (Word# w) = length w

push# x (Queue# front back) = Queue# front (x : back)

pop# (Queue# [] []) = Nothing
pop# (Queue# [] back) = pop# (Queue# (reverse back) [])
pop# (Queue# (x : front) back) = Just (x, Queue# front back)

tokens# :: String -> [Token#]
tokens# [] = []
tokens# text@(c : rest)
  | c == ' ' = tokens# rest
  | isDigit c = let (digits, more) = span isDigit text in Number# (read digits) : tokens# more
  | otherwise = Word# (map toUpper word) : tokens# after
  where (word, after) = break (== ' ') text

drain# queue = case pop# queue of
  Nothing -> []
  Just (x, smaller) -> x : drain# smaller

ordered# xs = sort (drain# (foldr push# (Queue# [] []) (ordered? xs)))

deposit# amount account = account { balance# = balance# account + toInteger amount }

session# :: Account# -> IO ()
session# account = do
  line <- getLine
  let amounts = [weight# t | t <- tokens# line, t /= Word# "SKIP"]
  print (owner# account, balance# (foldr deposit# account (ordered# amounts)))
"#;

fn blocks(first: usize, count: usize, before: usize) -> String {
    lines(count, |index| {
        let previous = if index == 0 { before } else { first + index - 1 };
        BLOCK.replace('#', &(first + index).to_string()).replace('?', &previous.to_string())
    })
}

pub fn module(size: usize) -> String {
    let count = (size / (BLOCK.lines().count() + 1)).max(1);
    format!(
        "module Main where\n{IMPORTS}ordered0 xs = xs ++ []\n{}main = return () :: IO ()\n",
        blocks(1, count, 0)
    )
}

/// A module in which one definition in ten has a type error.
pub fn faulty_module(size: usize) -> String {
    module(size).replace("front (x : back)", "front (x ++ back) 'x'")
}

/// Modules of 250 lines. Each imports `parent` of its number, and `Main` imports all.
pub fn write_project(folder: &Path, modules: usize, parent: fn(usize) -> usize) {
    fs::create_dir_all(folder).unwrap();
    let write = |name: &str, body: String| {
        fs::write(folder.join(format!("{name}.hs")), format!("module {name} where\n{body}"))
            .unwrap()
    };
    write("M0", "ordered5 xs = xs ++ []\n".to_owned());
    for number in 1..=modules {
        let (parent, before) = (parent(number), 6 * parent(number) + 5);
        write(
            &format!("M{number}"),
            format!(
                "import M{parent} (ordered{before})\n{IMPORTS}{}",
                blocks(6 * number, 6, before)
            ),
        );
    }
    write(
        "Main",
        lines(modules, |index| format!("import M{} ()", index + 1)) + "main = return () :: IO ()\n",
    );
}
