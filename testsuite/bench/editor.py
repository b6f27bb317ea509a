#!/usr/bin/env python3
"""Types into a 1,000-line module of a 200-module project through `tyrs lsp`.

Fails unless diagnostics follow an edit within 10 ms, and memory stays under 100 MB and flat
apart from the names that it interns. Memory is read from /proc, so this needs Linux.
"""

import argparse
import itertools
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

MODULES = 200
LINES = 1000
HOVERS = 50
MOST_MILLISECONDS = 10
MOST_MEGABYTES = 100
MOST_GROWTH_MEGABYTES = 1
# Names and literals are interned for good, and each edit of `new_names` makes three.
MOST_MEGABYTES_FOR_NEW_NAMES = 3 * 200e-6

# The successive texts of the line that is edited.
Edits = Callable[[], Iterator[str]]


def block(name: str, helper: str) -> str:
    """Twenty lines of everyday Haskell."""
    return f"""\
data Tree{name} a = Leaf{name} | Node{name} (Tree{name} a) a (Tree{name} a)
  deriving (Eq, Show)

insert{name} :: Ord a => a -> Tree{name} a -> Tree{name} a
insert{name} x Leaf{name} = Node{name} Leaf{name} x Leaf{name}
insert{name} x tree@(Node{name} left y right)
  | x < y = Node{name} (insert{name} x left) y right
  | x > y = Node{name} left y (insert{name} x right)
  | otherwise = tree

count{name} xs = Map.toList (Map.fromListWith (+) [(x, one) | x <- xs])
  where one = {helper} "a"

size{name} :: String -> Int
size{name} text = sum (map snd (count{name} (words text)))

run{name} path = do
  text <- readFile path
  print (size{name} text, foldr insert{name} Leaf{name} text)

"""


def module(number: int, lines: int) -> str:
    """Each imports the one before it and two further back, so the last reaches them all."""
    imports = sorted({n for n in (number - 1, number // 2, number // 3) if 0 <= n < number})
    header = f"module App.M{number} where\nimport qualified Data.Map as Map\n"
    header += "".join(f"import App.M{n}\n" for n in imports)
    helper = f"size{number - 1}x0" if number else "length"
    blocks = "".join(block(f"{number}x{n}", helper) for n in range(lines // 20))
    return f"{header}edited :: Int\nedited = 0\n{blocks}"


def new_names() -> Iterator[str]:
    return (f'edited = let name{n} = "text {n}" in length name{n} + {n}' for n in itertools.count())


def same_names() -> Iterator[str]:
    return itertools.cycle(["edited = 1", "edited = 2"])


def keystrokes() -> Iterator[str]:
    """Most of these states have a syntax, scope or type error."""
    line = 'edited = length (filter (> 2) (map length (words "one two three")))'
    return itertools.cycle(line[:end] for end in range(len("edited ="), len(line) + 1))


def type_errors() -> Iterator[str]:
    return (f"edited = length (words 'a') + {n % 2}" for n in itertools.count())


class Client:
    def __init__(self, binary: Path, root: Path) -> None:
        pipe = subprocess.PIPE
        self.server = subprocess.Popen([binary, "lsp"], stdin=pipe, stdout=pipe, cwd=root)
        self.counter = 0
        self.request("initialize", {"capabilities": {}})

    def send(self, method: str, params: object, **fields: int) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **fields}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.server.stdin.flush()

    def messages(self) -> Iterator[Any]:
        assert self.server.stdout
        while header := self.server.stdout.readline():
            self.server.stdout.readline()
            yield json.loads(self.server.stdout.read(int(header.split(b":")[1])))

    def request(self, method: str, params: object) -> Any:
        self.send(method, params, id=0)
        return next(message for message in self.messages() if "id" in message)["result"]

    def diagnostics(self, uri: str) -> Any:
        published = (message["params"] for message in self.messages())
        return next(news for news in published if news["uri"] == uri)["diagnostics"]

    def open(self, path: Path) -> None:
        document = {"uri": path.as_uri(), "languageId": "haskell", "version": 0}
        self.send("textDocument/didOpen", {"textDocument": {**document, "text": path.read_text()}})
        assert self.diagnostics(path.as_uri()) == []

    def edit(self, uri: str, line: int, text: str) -> None:
        self.counter += 1
        span = {"start": {"line": line, "character": 0}, "end": {"line": line, "character": 999}}
        document = {"uri": uri, "version": self.counter}
        changes = [{"range": span, "text": text}]
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": changes})
        self.diagnostics(uri)

    def megabytes(self, field: str) -> float:
        status = Path(f"/proc/{self.server.pid}/status").read_text()
        return int(status.split(f"{field}:")[1].split()[0]) / 1000

    def processor_milliseconds(self) -> float:
        """Of all its threads so far. Unlike the clock, it holds on a busy machine."""
        threads = Path(f"/proc/{self.server.pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e6

    def close(self) -> None:
        self.request("shutdown", None)
        self.send("exit", None)
        self.server.communicate()


def milliseconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return 1000 * (time.perf_counter() - start)


def measure(binary: Path, root: Path, edits: Edits, count: int) -> bool:
    """Edits the last module, which reaches all the others."""
    path = root / f"App/M{MODULES - 1}.hs"
    uri, line = path.as_uri(), path.read_text().splitlines().index("edited = 0")
    place = {"textDocument": {"uri": uri}, "position": {"line": line + 6, "character": 0}}
    client = Client(binary, root)
    opening = milliseconds(client.open, path)
    times, work, memory = [], [], []
    for text in itertools.islice(edits(), count):
        before = client.processor_milliseconds()
        times.append(milliseconds(client.edit, uri, line, text))
        work.append(client.processor_milliseconds() - before)
        memory.append(client.megabytes("VmRSS"))
    before = client.processor_milliseconds()
    assert all(client.request("textDocument/hover", place) for _ in range(HOVERS))
    hover = (client.processor_milliseconds() - before) / HOVERS
    peak = client.megabytes("VmHWM")
    client.close()
    median, slow = statistics.median(times), statistics.quantiles(times, n=20)[-1]
    early, late = memory[count // 10], memory[-1]
    cells = [opening, median, slow, statistics.mean(work), hover, early, late, peak]
    print(f"{edits.__name__:12}" + "".join(f"{cell:>10.1f}" for cell in cells), flush=True)
    interned = count * MOST_MEGABYTES_FOR_NEW_NAMES if edits is new_names else 0
    is_flat = late - early < MOST_GROWTH_MEGABYTES + interned
    return median < MOST_MILLISECONDS and peak < MOST_MEGABYTES and is_flat


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=Path("target/release/tyrs"))
    parser.add_argument("--edits", type=int, default=5000, help="of each kind")
    kinds = {it.__name__: it for it in [same_names, new_names, keystrokes, type_errors]}
    parser.add_argument("--only", choices=kinds, action="append", help="a kind of edit")
    options = parser.parse_args()
    titles = ["open ms", "edit ms", "95% ms", "edit CPU", "hover CPU"]
    titles += ["early MB", "late MB", "peak MB"]
    print(f"{'edits':12}" + "".join(f"{title:>10}" for title in titles))
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        (root / "App").mkdir()
        for number in range(MODULES):
            text = module(number, LINES if number == MODULES - 1 else LINES // 5)
            (root / f"App/M{number}.hs").write_text(text)
        binary, chosen = options.binary.resolve(), options.only or kinds
        passed = [measure(binary, root, kinds[name], options.edits) for name in chosen]
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main())
