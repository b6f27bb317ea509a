#!/usr/bin/env python3
"""Times `tyrs unify` on problems of growing size, and fails unless the time grows almost linearly."""

import argparse
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

SIZES = [10_000, 20_000, 50_000, 100_000]
RUNS = 5
STEEPEST = 1.3


def doubling(size: int) -> str:
    """Its solution has 2^size nodes when written out."""
    return "".join(f"?x{n + 1} = f(?x{n}, ?x{n})\n" for n in range(size))


def twins(size: int) -> str:
    """Two such solutions, which must then be compared."""
    half = doubling(size // 2)
    return half + half.replace("x", "y") + f"?x{size // 2} = ?y{size // 2}\n"


def patterns(size: int) -> str:
    """The doubling problem under a local variable, for the higher-order solver."""
    return "".join(f"v |- ?x{n + 1}[v] = f(?x{n}[v], ?x{n}[v])\n" for n in range(size))


FAMILIES: list[Callable[[int], str]] = [doubling, twins, patterns]


def seconds(binary: Path, problem: str) -> float:
    """The best of several whole runs: reading, solving and printing."""
    times = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problem")
        path.write_text(problem)
        for _ in range(RUNS):
            start = time.perf_counter()
            subprocess.run([binary, "unify", "--file", path], stdout=subprocess.DEVNULL, check=True)
            times.append(time.perf_counter() - start)
    return min(times)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=Path("target/release/tyrs"))
    binary = parser.parse_args().binary.resolve()
    print(f"{'equations':10}" + "".join(f"{size:>10,}" for size in SIZES) + "    growth")
    exponents = []
    for family in FAMILIES:
        times = [seconds(binary, family(size)) for size in SIZES]
        exponents.append(math.log(times[-1] / times[0], SIZES[-1] / SIZES[0]))
        cells = "".join(f"{1000 * taken:>7.0f} ms" for taken in times)
        print(f"{family.__name__:10}{cells}    n^{exponents[-1]:.2f}")
    return int(max(exponents) > STEEPEST)


if __name__ == "__main__":
    sys.exit(main())
