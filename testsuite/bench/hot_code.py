#!/usr/bin/env python3
"""Rewrites src/link/hot_code.txt: the functions that checking a sound file runs, the commonest first.

Needs valgrind, and a release build.
"""

import argparse
import re
import subprocess
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# The parts of a Rust symbol that change from one build or compiler to the next.
UNSTEADY = r"(?<=17h)[0-9a-f]{16}E.*|(?<=Cs)[0-9a-zA-Z]{9,11}(?=_)"
HEADER = "# Written by testsuite/bench/hot_code.py. An entry that is out of date does no harm.\n"


def functions_run(binary: Path, program: Path) -> set[str]:
    with tempfile.TemporaryDirectory() as scratch:
        profile = Path(scratch) / "profile"
        options = ["--demangle=no", "--compress-strings=no", f"--callgrind-out-file={profile}"]
        command = ["valgrind", "--tool=callgrind", *options, str(binary), "check", str(program)]
        subprocess.run(command, capture_output=True, check=False)
        names = re.findall(r"^fn=((?:_ZN|_R)[\w$.]+)", profile.read_text(), re.MULTILINE)
    return {re.sub(UNSTEADY, "*", name) for name in names}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/tyrs")
    binary = parser.parse_args().binary.resolve()
    programs = sorted((ROOT / "testsuite/accept").rglob("*.hs"))
    with ThreadPoolExecutor() as pool:
        runs = pool.map(lambda program: functions_run(binary, program), programs)
        counts = Counter(name for names in runs for name in names)
    # In a few tiers only, so that the list changes little from one run to the next.
    names = sorted(counts, key=lambda name: (-min(counts[name], 16).bit_length(), name))
    (ROOT / "src/link/hot_code.txt").write_text(HEADER + "".join(f"{name}\n" for name in names))


if __name__ == "__main__":
    main()
