"""Reads a folder of facts, with every reference resolved."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

TYPE_KEYWORDS = {"data", "newtype", "synonym", "class", "family", "closed-family", "data-family"}
MEMBER_KEYWORDS = {"constructor", "field", "method", "selector"}
# The columns after the header that hold no type. In any other line, all of them may.
PLAIN_COLUMNS = {"class": {1, 3, 4}, "constructor": {1, 2, 3}, "pattern": {1, 2, 3}, "matcher": {1, 2, 3}}
TOKEN = re.compile(r"""('?)((?:[A-Z][\w.]*/)?(?:\[\]|\(,*\)|[^ ,()\[\]{}@'][^ ,()\[\]{}]*))""")


class Key(NamedTuple):
    """The identity of a definition."""

    namespace: str
    origin: str
    name: str


Text = list[str | Key]


@dataclass
class Line:
    """A definition or an instance. The references in its text are keys."""

    keyword: str
    origin: str
    header: Text
    columns: list[Text]
    # The definition whose lines it is among.
    owner: Key | None = None

    def mentions(self) -> Iterator[Key]:
        for text in [self.header, *self.columns]:
            yield from (piece for piece in text if isinstance(piece, Key))


@dataclass
class Module:
    # By namespace and name.
    exports: dict[tuple[str, str], Key] = field(default_factory=dict)
    orphans: list[str] = field(default_factory=list)


class Facts:
    def __init__(self, paths: list[Path]) -> None:
        self.modules: dict[str, Module] = {}
        self.definitions: dict[Key, Line] = {}
        self.instances: list[Line] = []
        for path in paths:
            self.read(path.read_text(encoding="utf-8").splitlines())

    def read(self, lines: list[str]) -> None:
        names = current = Module()
        origin, owner = "", None
        for text in lines:
            header, *columns = text.split(";")
            keyword, name, *rest = header.split(" ")
            if keyword == "module":
                current = self.modules[name] = Module()
            elif keyword == "orphans":
                current.orphans += [name, *rest]
            elif keyword in ("types", "values"):
                current.exports |= {(keyword, it): Key(keyword, name, it) for it in rest}
            elif keyword == "from":
                origin = name
            elif keyword not in ("#", "package", "complete"):
                plain = PLAIN_COLUMNS.get(keyword, set())
                parsed: list[Text] = [[it] if n in plain else resolved(names, it) for n, it in enumerate(columns)]
                line = Line(keyword, origin, [name, *rest], parsed)
                if keyword in ("instance", "equation"):
                    line.header[:2] = [reference(names, "types", it) for it in (name, rest[0])]
                    self.instances.append(line)
                    continue
                if rest[-2:-1] == ["in"]:
                    line.header[-1] = reference(names, "types", rest[-1])
                key = Key("types" if keyword in TYPE_KEYWORDS else "values", origin, name)
                line.owner, owner = (owner, owner) if keyword in MEMBER_KEYWORDS else (None, key)
                self.definitions[key] = line


def reference(names: Module, namespace: str, word: str) -> str | Key:
    origin, slash, name = word.partition("/")
    if slash and origin[:1].isupper():
        return Key(namespace, origin, name)
    return names.exports.get((namespace, word), word)


def resolved(names: Module, column: str) -> Text:
    pieces: Text = []
    parts = TOKEN.split(column)
    for between, tick, word in zip(parts[::3], parts[1::3], parts[2::3]):
        is_arrow = word == "->"
        pieces += [between + tick, word if is_arrow else reference(names, "values" if tick else "types", word)]
    return [*pieces, parts[-1]]
