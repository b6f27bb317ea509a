//! Programs of any size, for the tests of limits and for the benchmark. Each defines `value`.

use std::fmt::Write;

/// A name, and the text for a size.
pub type Shape = (&'static str, fn(usize) -> String);

pub fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).fold(String::new(), |mut text, number| {
        writeln!(text, "{}", line(number)).unwrap();
        text
    })
}

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

/// Well typed, with about as many lines or parts as the size.
pub const LONG: [Shape; 18] = [
    ("list", |n| format!("value = [0\n{}  ]\n", lines(n, |i| format!("  , {i}")))),
    ("right chain", |n| format!("value = \"\"\n{}", "  ++ \"a\"\n".repeat(n))),
    ("left chain", |n| format!("value x = x\n{}", "  + 1\n".repeat(n))),
    ("cons pattern", |n| format!("value (\n{}  _) = ()\nvalue _ = ()\n", "  _ :\n".repeat(n))),
    ("do block", |n| {
        format!("value = do\n{}  print x0\n", lines(n, |i| format!("  x{i} <- getLine")))
    }),
    ("guards", |n| {
        format!("value x\n{}  | otherwise = 0\n", lines(n, |i| format!("  | x == {i} = x")))
    }),
    ("else-if chain", |n| format!("value x =\n{}  'b'\n", "  if x then 'a' else\n".repeat(n))),
    ("arguments", |n| {
        format!("value = id\n{}  ()\n", "  id\n".repeat(n.min(20)) + &"  $ id\n".repeat(n))
    }),
    ("one group", |n| {
        format!("value = f0 'a'\n{}", lines(n, |i| format!("f{i} x = f{} x", (i + 1) % n)))
    }),
    ("call chain", |n| {
        format!("{}f{n} x = x\nvalue = f0 ()\n", lines(n, |i| format!("f{i} x = f{} x", i + 1)))
    }),
    ("locals", |n| {
        format!("value x0 = x{n} where\n{}", lines(n, |i| format!("  x{} = id x{i}", i + 1)))
    }),
    ("literal patterns", |n| {
        format!("{}value _ = 'b'\n", lines(n, |i| format!("value {i} = 'a'")))
    }),
    ("constructors", |n| {
        let constructors = lines(n / 2, |i| format!("  | C{i}"));
        format!(
            "data T = C\n{constructors}value C = 'x'\n{}",
            lines(n / 2, |i| format!("value C{i} = 'x'"))
        )
    }),
    ("fields", |n| {
        format!(
            "data R = R {{ f :: Int\n{}  }} deriving Eq\nvalue r = r {{ f = f r }}\n",
            lines(n, |i| format!("  , f{i} :: Int"))
        )
    }),
    ("data chain", |n| {
        format!(
            "value = T0 undefined\n{}data T{n} a = T{n} a deriving Eq\n",
            lines(n, |i| format!("data T{i} a = T{i} (T{} a) deriving Eq", i + 1))
        )
    }),
    ("data cycle", |n| {
        format!(
            "value x = x == T0 undefined\n{}data T{n} a = T{n} a (T0 a) deriving Eq\n",
            lines(n, |i| format!("data T{i} a = T{i} (T{} a) deriving Eq", i + 1))
        )
    }),
    ("dependencies", |n| {
        let each =
            |i| format!("data T{i} = T{i}\ninstance C T{i} () where c _ = ()\nv{i} = c T{i}");
        let class = "class C a b | a -> b where c :: a -> b";
        format!(
            "{{-# LANGUAGE FunctionalDependencies #-}}\n{class}\nvalue = v0\n{}",
            lines(n / 3, each)
        )
    }),
    ("instances", |n| {
        let each = |i| format!("data T{i} = T{i}\ninstance C T{i} where c _ = 0\nv{i} = c T{i}");
        format!("class C a where c :: a -> Int\nvalue = v0\n{}", lines(n / 3, each))
    }),
];

/// Past a limit, with words of the message that names it. The size is how far to go.
pub const HOSTILE: [(Shape, usize, &str); 9] = [
    (
        ("parentheses", |n| format!("value = {}\n", nested("(", "()", ")", n))),
        1_000_000,
        "inside one another",
    ),
    (
        ("brackets in a type", |n| {
            format!("value :: {}\nvalue = []\n", nested("[", "Int", "]", n))
        }),
        1_000_000,
        "inside one another",
    ),
    (("blocks", |n| format!("value = {}()\n", "do ".repeat(n))), 1_000_000, "inside one another"),
    (
        ("doubling functions", |n| {
            format!(
                "f0 x = (x, x)\n{}value = f{n} ()\n",
                lines(n, |i| format!("f{} x = f{i} (f{i} x)", i + 1))
            )
        }),
        40,
        "limit",
    ),
    (
        ("doubling lets", |n| {
            format!(
                "value = f{n} () where\n  f0 x = (x, x)\n{}",
                lines(n, |i| format!("  f{} = f{i} . f{i}", i + 1))
            )
        }),
        40,
        "limit",
    ),
    (
        ("exploding synonyms", |n| {
            format!(
                "type T0 a = (a, a)\n{}value = undefined :: T{n} ()\n",
                lines(n, |i| format!("type T{} a = T{i} (T{i} a)", i + 1))
            )
        }),
        40,
        "limit",
    ),
    (
        ("looping instance", |_| format!("{LOOPING}instance C [[a]] => C [a]\nvalue = c \"\"\n")),
        0,
        "instance depth",
    ),
    (
        ("forking instance", |_| {
            format!("{LOOPING}instance (C [[a]], C [Maybe a]) => C [a]\nvalue = c \"\"\n")
        }),
        0,
        "instance depth",
    ),
    (
        ("huge file", |n| format!("value = ()\n{}", "-- a comment ...\n".repeat(n))),
        2_000_000,
        "limit",
    ),
];

const LOOPING: &str =
    "{-# LANGUAGE UndecidableInstances #-}\nclass C a where { c :: a -> (); c _ = () }\n";
