#!/usr/bin/env python3
"""Checks the ARI export of every well-typed Haskell file in a folder.

Each export must read back, and each `--disjoint` export must be free of overlaps. On a sample of
the files, Maude must rewrite random well-typed terms to the normal forms that tyrs finds. The
sample is meant for files with only `data` and equations; other terms are passed over.
"""

import argparse
import itertools
import json
import random
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

SIMPLE = re.compile(r"[A-Za-z~!@$%^&*_+=<>.?/-][A-Za-z0-9~!@$%^&*_+=<>.?/-]*")
KEYWORDS = {"fun", "rule", "format", "sort", "theory"}
TERMS_PER_FILE = 12


class Mismatch(Exception):
    """Something that tyrs printed is wrong."""


def require(condition: bool, message: str) -> None:
    if not condition:
        raise Mismatch(message)


@dataclass(frozen=True)
class Tree:
    """A term or a type."""

    head: str
    arguments: tuple["Tree", ...] = ()

    def nodes(self) -> Iterator["Tree"]:
        yield self
        for argument in self.arguments:
            yield from argument.nodes()


@dataclass
class System:
    arities: dict[str, int]
    rules: list[tuple[Tree, Tree]]

    def variables(self, term: Tree) -> list[str]:
        return [node.head for node in term.nodes() if node.head not in self.arities]


def symbol(token: str) -> str:
    if re.fullmatch(r"\|[^|\\;]+\|", token):
        return token[1:-1]
    require(bool(SIMPLE.fullmatch(token)) and token not in KEYWORDS, f"bad name {token}")
    return token


def read_term(tokens: list[str], arities: dict[str, int]) -> Tree:
    """Takes one term off the end of the reversed tokens."""
    first = tokens.pop()
    if first != "(":
        require(arities.get(symbol(first), 0) == 0, f"{first} lacks its arguments")
        return Tree(symbol(first))
    head = symbol(tokens.pop())
    require(arities.get(head, 0) > 0, f"{head} is applied but has no such arity")
    arguments = tuple(read_term(tokens, arities) for _ in range(arities[head]))
    require(tokens.pop() == ")", f"{head} has too many arguments")
    return Tree(head, arguments)


def read_ari(text: str) -> System:
    header, *lines = text.splitlines()
    require(header == "(format TRS)", "no header")
    system = System({}, [])
    for line in lines:
        match re.findall(r"[()]|[^\s()]+", line):
            case ["(", "fun", name, arity, ")"]:
                require(symbol(name) not in system.arities, f"{name} is declared twice")
                require(not system.rules, f"{name} is declared after a rule")
                system.arities[symbol(name)] = int(arity)
            case ["(", "rule", *sides, ")"]:
                tokens = sides[::-1]
                left, right = (read_term(tokens, system.arities) for _ in range(2))
                bound = system.variables(left)
                require(not tokens and left.head in system.arities, f"bad rule {line}")
                require(len(set(bound)) == len(bound), f"repeated variable in {line}")
                require(set(system.variables(right)) <= set(bound), f"free variable in {line}")
                system.rules.append((left, right))
            case _:
                raise Mismatch(f"bad line {line}")
    return system


def check_disjoint(system: System) -> None:
    def unify(one: Tree, other: Tree) -> bool:
        if one.head not in system.arities or other.head not in system.arities:
            return True
        return one.head == other.head and all(map(unify, one.arguments, other.arguments))

    def defined(left: Tree) -> str:
        return defined(left.arguments[0]) if left.arguments else left.head

    lefts = sorted((left for left, _ in system.rules), key=defined)
    for name, group in itertools.groupby(lefts, defined):
        pairs = itertools.combinations(group, 2)
        require(not any(itertools.starmap(unify, pairs)), f"rules of {name} overlap")


def read_haskell(text: str) -> Tree | None:
    """A term or type made only of names, application and arrows."""
    if not re.fullmatch(r"([\w' ()]|->)+", text) or "()" in text:
        return None
    tokens = re.findall(r"[()]|->|[\w']+", f"{text})")[::-1]

    def until_closed() -> Tree:
        parts: list[Tree] = []
        while (token := tokens.pop()) not in (")", "->"):
            parts.append(until_closed() if token == "(" else Tree(token))
        applied = Tree(parts[0].head, parts[0].arguments + tuple(parts[1:]))
        return Tree("->", (applied, until_closed())) if token == "->" else applied

    return until_closed()


def haskell(term: Tree) -> str:
    return " ".join([term.head, *(f"({haskell(argument)})" for argument in term.arguments)])


def signature(of: Tree) -> tuple[list[Tree], Tree]:
    if of.head != "->":
        return [], of
    parameters, result = signature(of.arguments[1])
    return [of.arguments[0], *parameters], result


def substitute(tree: Tree, images: dict[str, Tree]) -> Tree:
    arguments = tuple(substitute(argument, images) for argument in tree.arguments)
    return images.get(tree.head, Tree(tree.head, arguments))


class Terms:
    """Random calls of a file's functions on values."""

    def __init__(self, listing: str, chance: random.Random) -> None:
        lines = re.findall(r"^  (\w[\w']*) :: (.*)$", listing.split("\n\n")[0], re.MULTILINE)
        types = {name: found for name, text in lines if (found := read_haskell(text))}
        self.constructors = {name: signature(of) for name, of in types.items() if name[0].isupper()}
        self.functions = {name: of for name, of in types.items() if not name[0].isupper()}
        self.plain = [result for _, result in self.constructors.values() if not result.arguments]
        self.chance = chance

    def value(self, of: Tree, depth: int) -> Tree | None:
        choices = [item for item in self.constructors.items() if item[1][1].head == of.head]
        if not choices or depth < -5:
            return None
        smallest = min(choices, key=lambda item: len(item[1][0]))
        name, (fields, result) = self.chance.choice(choices) if depth > 0 else smallest
        images = {own.head: given for own, given in zip(result.arguments, of.arguments)}
        return self.applied(name, [substitute(field, images) for field in fields], depth - 1)

    def applied(self, name: str, parameters: list[Tree], depth: int) -> Tree | None:
        values = [value for of in parameters if (value := self.value(of, depth))]
        return Tree(name, tuple(values)) if len(values) == len(parameters) else None

    def call(self) -> Tree | None:
        if not self.functions or not self.plain:
            return None
        name, of = self.chance.choice(list(self.functions.items()))
        variables = [node.head for node in of.nodes() if node.head[0].islower()]
        images = {variable: self.chance.choice(self.plain) for variable in variables}
        return self.applied(name, signature(substitute(of, images))[0], 4)


def applicative(term: Tree) -> Tree:
    result = Tree(term.head)
    for argument in term.arguments:
        result = Tree("app", (result, applicative(argument)))
    return result


def check_with_maude(system: System, examples: list[tuple[Tree, Tree]]) -> None:
    """Maude's `rewrite` works from the top down, so it skips what a lazy program never needs."""
    numbers: dict[str, int] = {}

    def show(term: Tree) -> str:
        if term.arguments:
            return f"app({', '.join(map(show, term.arguments))})"
        number = numbers.setdefault(term.head, len(numbers))
        return f"c{number}" if term.head in system.arities else f"V{number}:T"

    constants = " ".join(show(Tree(name)) for name, arity in system.arities.items() if arity == 0)
    script = [f"mod M is sort T . op app : T T -> T . ops {constants} : -> T ."]
    script += [f"rl {show(left)} => {show(right)} ." for left, right in system.rules]
    script += ["endm", *(f"rewrite [200000] {show(applicative(term))} ." for term, _ in examples)]
    command = ["maude", "-no-banner", "-no-wrap", "-no-prelude", "-batch"]
    answer = subprocess.run(
        command,
        input="\n".join(script) + "\n",
        capture_output=True,
        text=True,
        timeout=120,
        check=True,
    )
    results = re.findall(r"^result T: (.*)$", answer.stdout, re.MULTILINE)
    require(len(results) == len(examples), f"Maude says {answer.stderr}")
    for (term, value), result in zip(examples, results):
        require(result == show(applicative(value)), f"Maude disagrees on {haskell(term)}")


@dataclass
class Tyrs:
    binary: Path

    def run(self, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [self.binary, *arguments], capture_output=True, text=True, check=False
        )

    def system(self, file: Path, *flags: str) -> System:
        answer = self.run("trs", file, "--format", "ari", *flags)
        require(answer.returncode == 0, answer.stderr)
        return read_ari(answer.stdout)

    def examples(self, file: Path, chance: random.Random) -> list[tuple[Tree, Tree]]:
        """Terms with their normal forms."""
        terms = Terms(self.run("trs", file).stdout, chance)
        found = []
        for term in dict.fromkeys(filter(None, (terms.call() for _ in range(TERMS_PER_FILE)))):
            trace = json.loads(self.run("rewrite", file, haskell(term), "--format", "json").stdout)
            require("steps" in trace, f"{haskell(term)} is refused")
            require(all(step["type"] for step in trace["steps"]), f"{haskell(term)} loses its type")
            if "stopped" not in trace and (value := read_haskell(trace["result"])):
                found.append((term, value))
        return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--binary", type=Path, default=Path("target/release/tyrs"))
    parser.add_argument("--sample", type=int, default=50, help="how many files go to Maude")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    sys.setrecursionlimit(100_000)
    tyrs, chance = Tyrs(options.binary), random.Random(options.seed)
    reports = map(
        json.loads, tyrs.run("check", options.folder, "--format", "json").stdout.splitlines()
    )
    files = [Path(report["file"]) for report in reports if report["verdict"] == "ok"]
    sample = set(chance.sample(files, min(options.sample, len(files))))
    if sample and not shutil.which("maude"):
        print("skipped: `maude` is not on the PATH")
        sample = set()
    failures = agreed = 0
    for file in files:
        try:
            tyrs.system(file)
            disjoint = tyrs.system(file, "--disjoint")
            check_disjoint(disjoint)
            if file in sample and (examples := tyrs.examples(file, chance)):
                check_with_maude(disjoint, examples)
                agreed += len(examples)
        except (Mismatch, subprocess.SubprocessError) as error:
            failures += 1
            print(f"{file}: {error}")
    print(f"{len(files)} well-typed files, {failures} with a fault")
    print(f"Maude reached {agreed} normal forms in a sample of {len(sample)} files")
    return 1 if failures or not files else 0


if __name__ == "__main__":
    sys.exit(main())
