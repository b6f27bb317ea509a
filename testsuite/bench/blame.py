#!/usr/bin/env python3
"""Times `tyrs check` on files with type errors.

Fails unless a file of the given folder takes under 10 ms at the median and 100 ms at worst, and
ten times the lines, with one definition in ten wrong, take at most 12 times as long.
A time is the processor time of the best of several whole runs, so other load disturbs it little.
"""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

RUNS = 3
MOST_MEDIAN_MILLISECONDS = 10
MOST_MILLISECONDS = 100
LINES = [10_000, 100_000]
MOST_GROWTH = 12

RIGHT = "map (+ n) (filter even xs) ++ [length xs]"
WRONG = [
    "map (filter even xs) (+ n) ++ [length xs]",
    "map (+ n) (filter even xs) ++ length xs",
    "map (+ n) filter even xs ++ [length xs]",
    'map (+ "1") (filter even xs) ++ [length xs]',
]


def program(lines: int) -> str:
    """Definitions of four lines, each of which uses the one before it."""
    definitions = []
    for number in range(lines // 4):
        body = WRONG[number // 10 % len(WRONG)] if number % 10 == 9 else RIGHT
        definitions.append(
            f"f{number} :: Int -> [Int] -> [Int]\n"
            f"f{number} 0 xs = f{max(number - 1, 0)} 1 xs\n"
            f"f{number} n xs = {body}\n\n"
        )
    return "".join(definitions)


def spent() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return 1000 * (usage.ru_utime + usage.ru_stime)


def milliseconds(binary: Path, file: Path, language: str) -> float:
    times = []
    for _ in range(RUNS):
        before = spent()
        command = [str(binary), "check", "--format", "json", "--language", language, str(file)]
        status = subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode
        times.append(spent() - before)
        if status not in (0, 1):
            sys.exit(f"{file}: exit code {status}")
    return min(times)


def is_quick(binary: Path, folder: Path, language: str) -> bool:
    files = sorted(folder.rglob("*.hs"))
    if not files:
        sys.exit(f"{folder}: no Haskell files")
    times = {file: milliseconds(binary, file, language) for file in files}
    median, slowest = statistics.median(times.values()), max(times, key=times.__getitem__)
    print(f"{len(files)} files: median {median:.1f} ms, worst {times[slowest]:.1f} ms ({slowest})")
    return median < MOST_MEDIAN_MILLISECONDS and times[slowest] < MOST_MILLISECONDS


def is_linear(binary: Path) -> bool:
    times = []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "Long.hs"
        for lines in LINES:
            file.write_text(program(lines))
            times.append(milliseconds(binary, file, "GHC2021"))
            print(f"{lines} lines: {times[-1]:.0f} ms")
    print(f"growth: {times[1] / times[0]:.1f} times")
    return times[1] <= MOST_GROWTH * times[0]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path, default=Path("testsuite/reject/types"))
    parser.add_argument("--language", default="GHC2021")
    parser.add_argument("--binary", type=Path, default=Path("target/release/tyrs"))
    arguments = parser.parse_args()
    results = [is_quick(arguments.binary, arguments.folder, arguments.language), is_linear(arguments.binary)]
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
