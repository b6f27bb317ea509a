"""Prints how the libraries of an older GHC differ from the bundled ones.

usage: older.py FOLDER-OF-OLDER-FACTS FOLDER-OF-BUNDLED-FACTS
"""

import re
import sys
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from facts import Facts, Key, Line, Module, Text


class Comparison:
    def __init__(self, old: Facts, new: Facts) -> None:
        self.old, self.new = old, new
        self.successors = successors(old, new)
        # The older definitions that have no successor and are needed, and their instances.
        self.dropped: set[Key] = set()
        self.instances: list[Line] = []
        self.find_dropped()

    def today(self, key: Key) -> Key:
        return self.successors.get(key, key)

    def is_gone(self, key: Key) -> bool:
        return self.today(key) not in self.new.definitions

    def dropped_exports(self, name: str) -> list[Key]:
        kept = self.new.modules.get(name, Module()).exports
        return [key for it, key in self.old.modules[name].exports.items() if it not in kept and is_writable(key)]

    def new_exports(self, name: str) -> list[Key]:
        if name not in self.new.modules:
            return []
        had = self.old.modules[name].exports
        return [key for it, key in self.new.modules[name].exports.items() if it not in had and is_writable(key)]

    def fits(self, line: Line) -> bool:
        """Whether all that it mentions still takes as many kind arguments."""
        kept = (key for key in line.mentions() if key in self.old.definitions and not self.is_gone(key))
        return all(shape(self.old.definitions[it]) == shape(self.new.definitions[self.today(it)]) for it in kept)

    def place(self, instance: Line) -> tuple[str | Key, ...]:
        return tuple(self.today(it) if isinstance(it, Key) else it for it in instance.header[:2])

    def find_dropped(self) -> None:
        taken = {tuple(line.header[:2]) for line in self.new.instances}
        self.instances = [it for it in self.old.instances if self.place(it) not in taken and self.fits(it)]
        members = defaultdict(list)
        for key, line in self.old.definitions.items():
            members[line.owner].append(key)
        waiting = [key for name in self.old.modules for key in self.dropped_exports(name)]
        waiting += [key for line in self.instances for key in line.mentions()]
        while waiting:
            key = waiting.pop()
            if key in self.dropped or not self.is_gone(key):
                continue
            self.dropped.add(key)
            line = self.old.definitions[key]
            waiting += [*line.mentions(), *members.get(key, []), *([line.owner] if line.owner else [])]

    def definition(self, key: Key) -> Line:
        line = self.old.definitions[key]
        if line.owner and not self.is_gone(line.owner):
            # Today's type or class cannot list it, so it stands alone, and is only exported under it.
            header = line.header if "in" in line.header[1:] else [*line.header, "in", line.owner]
            is_constructor = line.keyword == "constructor"
            keyword, columns = ("pattern", line.columns) if is_constructor else ("function", line.columns[:1])
            line = replace(line, keyword=keyword, header=header, columns=columns)
        if not self.fits(line) and key.namespace == "values":
            line = replace(line, columns=[[" ?"], *line.columns[1:]])
        return line

    def older_instance(self, line: Line) -> Line:
        """An instance for a dropped type or class needs no warning of its own."""
        is_kept = not any(isinstance(it, Key) and self.is_gone(it) for it in line.header)
        return replace(line, keyword="older") if is_kept and line.keyword == "instance" else line

    def newer_instances(self) -> Iterator[Line]:
        """Those that a program for the older GHC could have declared itself."""
        had = {self.place(line) for line in self.old.instances}
        existed = {self.today(key) for key in self.old.definitions}
        for line in self.new.instances:
            class_, head = line.header[:2]
            is_old_head = not isinstance(head, Key) or head in existed or head.name[0] in "(["
            if (class_, head) not in had and class_ in existed and is_old_head:
                had.add((class_, head))
                yield Line("newer", line.origin, [class_, head], [])

    def newer_superclasses(self) -> Iterator[Line]:
        for key, line in self.old.definitions.items():
            if line.keyword != "class" or self.is_gone(key):
                continue
            successor = self.new.definitions[self.today(key)]
            had = [[self.today(it) for it in mentioned] for mentioned in superclasses(line)]
            added = [str(n) for n, it in enumerate(superclasses(successor)) if it not in had]
            if added:
                yield Line("superclasses", successor.origin, [self.today(key), "_"], [[" " + " ".join(added)]])

    def lines(self) -> Iterator[str]:
        described = [self.definition(key) for key in self.old.definitions if key in self.dropped]
        described += map(self.older_instance, self.instances)
        holders = {line.origin for line in self.instances if "orphan" in line.header}
        # These are about today's definitions already.
        changes = [*self.newer_instances(), *self.newer_superclasses()]
        described = [self.renamed(line) for line in described] + changes
        mentioned = {key for line in described for key in line.mentions()}
        counts = Counter((key.namespace, key.name) for key in mentioned)
        short = {key for key in mentioned if counts[key.namespace, key.name] == 1}
        yield from name_lines("", short)
        for name in sorted(self.old.modules):
            yield from self.module_lines(name, holders)
        origin = None
        for line in sorted(described, key=lambda it: it.origin):
            if line.origin != origin:
                origin = line.origin
                yield f"from {origin}"
            header = " ".join(spelled([it], short) for it in [line.keyword, *line.header])
            yield ";".join([header, *(spelled(column, short) for column in line.columns)])

    def renamed(self, line: Line) -> Line:
        def rename(text: Text) -> Text:
            return [self.today(it) if isinstance(it, Key) else it for it in text]

        return replace(line, header=rename(line.header), columns=[rename(it) for it in line.columns])

    def module_lines(self, name: str, holders: set[str]) -> Iterator[str]:
        is_kept = name in self.new.modules
        dropped = [self.today(key) for key in self.dropped_exports(name)]
        lines = [
            *wrapped("orphans", sorted(holders.intersection(self.old.modules[name].orphans))),
            *name_lines("older-" if is_kept else "", dropped),
            *name_lines("newer-", self.new_exports(name)),
        ]
        if lines or not is_kept:
            yield from [f"{'changed' if is_kept else 'older'}-module {name}", *lines]


def successors(old: Facts, new: Facts) -> dict[Key, Key]:
    """Today's identity of each definition that has moved: what the same modules export by its name."""
    votes: dict[Key, Counter[Key]] = defaultdict(Counter)
    for name in old.modules.keys() & new.modules.keys():
        exports = new.modules[name].exports
        for it, key in old.modules[name].exports.items():
            if it in exports and key not in new.definitions:
                votes[key][exports[it]] += 1
    found = {key: max(sorted(counts), key=counts.__getitem__) for key, counts in votes.items()}
    # One that no module exports goes with the others of its module, or with its owner.
    moves = {(key.origin, it.origin) for key, it in found.items()}
    for key in old.definitions.keys() - found.keys() - new.definitions.keys():
        moved = sorted(key._replace(origin=to) for origin, to in moves if origin == key.origin)
        if present := [it for it in moved if it in new.definitions]:
            found[key] = present[-1]
    return found


def is_writable(key: Key) -> bool:
    """Whether a program can write the name without `MagicHash`."""
    return not re.fullmatch(r"\w.*#", key.name)


def shape(line: Line) -> int:
    """How many variables its kind, or the type of a constructor, binds."""
    text = spelled(line.columns[0], set())
    binders = text.partition(" . ")[0].removeprefix(" forall") if text.startswith(" forall") else ""
    while (simpler := re.sub(r"\([^()]*\)|\{[^{}]*\}|\[[^\[\]]*\]", "v", binders)) != binders:
        binders = simpler
    return len(binders.split())


def superclasses(line: Line) -> list[list[Key]]:
    """What each superclass mentions, other than in its kind arguments."""
    if len(line.columns) < 3:
        return []
    found: list[list[Key]] = [[]]
    depth, previous = 0, ""
    for piece in line.columns[2]:
        if isinstance(piece, Key):
            found[-1] += [] if previous.endswith("@") else [piece]
            continue
        depth += piece.count("(") - piece.count(")")
        previous = piece
        if depth == 0 and piece == "=>":
            found.append([])
        elif depth == 0 and piece == ".":
            found[-1] = []
    return found[:-1]


def spelled(text: Text, short: set[Key]) -> str:
    def spell(key: Key) -> str:
        return key.name if key in short else f"{key.origin}/{key.name}"

    return "".join(spell(it) if isinstance(it, Key) else it for it in text)


def name_lines(prefix: str, keys: Iterable[Key]) -> Iterator[str]:
    groups = defaultdict(list)
    for key in sorted(keys):
        groups[f"{prefix}{key.namespace} {key.origin}"].append(key.name)
    for start, names in groups.items():
        yield from wrapped(start, names)


def wrapped(start: str, words: list[str]) -> list[str]:
    rows = textwrap.wrap(" ".join(words), 99 - len(start), break_long_words=False, break_on_hyphens=False)
    return [f"{start} {row}" for row in rows]


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    files = sorted(Path(sys.argv[1]).glob("*.txt"))
    old, new = Facts(files), Facts([Path(sys.argv[2]) / file.name for file in files])
    notice = files[0].read_text(encoding="utf-8").partition("\n")[0]
    sys.stdout.buffer.write("\n".join([notice, *Comparison(old, new).lines(), ""]).encode())


if __name__ == "__main__":
    main()
