//! The conditions of a package description, as a plain build on this machine would decide them.

use std::env::consts::{ARCH, OS};

use rustc_hash::FxHashMap;

use super::DEPTH;

/// The default of each flag, by its name in lower case.
pub type Flags = FxHashMap<String, bool>;

/// tyrs stands for every GHC from the first to the last of these.
const COMPILERS: [[u32; 3]; 8] =
    [[9, 0, 2], [9, 2, 8], [9, 4, 8], [9, 6, 7], [9, 8, 4], [9, 10, 3], [9, 12, 2], [9, 14, 1]];

/// `None` if it is malformed, or if the compilers that we stand for disagree.
pub fn decide(condition: &str, flags: &Flags) -> Option<bool> {
    let text = condition.to_lowercase();
    let mut answers = COMPILERS.into_iter().map(|compiler| {
        let mut reader = Reader { rest: &text, flags, compiler, depth: 0 };
        reader.any(Reader::test).filter(|_| reader.rest.trim().is_empty())
    });
    let first = answers.next()??;
    answers.all(|answer| answer == Some(first)).then_some(first)
}

struct Reader<'a> {
    rest: &'a str,
    flags: &'a Flags,
    compiler: [u32; 3],
    depth: usize,
}

/// Conditions and version ranges share their connectives, and differ in their atoms.
type Atom<'a> = fn(&mut Reader<'a>) -> Option<bool>;

impl<'a> Reader<'a> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn word(&mut self) -> &'a str {
        let text = self.rest.trim_start();
        self.rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || "-_.*".contains(c));
        &text[..text.len() - self.rest.len()]
    }

    fn any(&mut self, atom: Atom<'a>) -> Option<bool> {
        let mut value = self.all(atom)?;
        while self.eat("||") {
            value |= self.all(atom)?;
        }
        Some(value)
    }

    fn all(&mut self, atom: Atom<'a>) -> Option<bool> {
        let mut value = self.operand(atom)?;
        while self.eat("&&") {
            value &= self.operand(atom)?;
        }
        Some(value)
    }

    fn operand(&mut self, atom: Atom<'a>) -> Option<bool> {
        let mut negated = false;
        while self.eat("!") {
            negated = !negated;
        }
        if !self.eat("(") {
            return Some(atom(self)? != negated);
        }
        self.depth = Some(self.depth + 1).filter(|&depth| depth < DEPTH)?;
        let value = self.any(atom)?;
        self.depth -= 1;
        self.eat(")").then_some(value != negated)
    }

    fn test(&mut self) -> Option<bool> {
        let kind = self.word();
        if !self.eat("(") {
            return kind.parse().ok();
        }
        let value = match (kind, self.word()) {
            ("flag", name) => *self.flags.get(name)?,
            ("os", "osx" | "darwin") => OS == "macos",
            ("os", "mingw32" | "win32") => OS == "windows",
            ("os", name) => OS == name,
            ("arch", "i386") => ARCH == "x86",
            ("arch", name) => ARCH == name,
            ("impl", name) if self.rest.trim_start().starts_with(')') => name == "ghc",
            ("impl", name) => self.any(Self::comparison)? && name == "ghc",
            _ => return None,
        };
        self.eat(")").then_some(value)
    }

    fn comparison(&mut self) -> Option<bool> {
        let operator =
            ["^>=", ">=", "<=", "==", ">", "<"].into_iter().find(|sign| self.eat(sign))?;
        let written = self.word();
        let numbers = written.trim_end_matches(".*").split('.').map(|part| part.parse().ok());
        let version: Vec<u32> = numbers.collect::<Option<_>>()?;
        let (ours, theirs) = (&self.compiler[..], &version[..]);
        Some(match operator {
            "==" if written.ends_with('*') => ours.starts_with(theirs),
            "==" => ours == theirs,
            "^>=" => ours >= theirs && ours.starts_with(&theirs[..theirs.len().min(2)]),
            ">=" => ours >= theirs,
            "<=" => ours <= theirs,
            ">" => ours > theirs,
            _ => ours < theirs,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_condition_is_decided_only_where_every_compiler_agrees() {
        let flags = Flags::from_iter([("dev".to_owned(), false)]);
        let cases = [
            ("impl(ghc >= 8.0)", Some(true)),
            ("impl(GHC>=7 && <8.4) || impl(ghcjs)", Some(false)),
            ("!flag(Dev) && (True || os(plan9))", Some(true)),
            ("impl(ghc == 9.*)", Some(true)),
            ("impl(ghc >= 9.4)", None),
            ("impl(ghc >= 9.4) && flag(dev)", Some(false)),
            ("flag(undeclared)", None),
            ("true &&", None),
        ];
        for (condition, expected) in cases {
            assert_eq!(decide(condition, &flags), expected, "{condition}");
        }
    }
}
