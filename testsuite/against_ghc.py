#!/usr/bin/env python3
"""Compares tyrs with GHC on accept/programs, as they are and with top-level signatures erased."""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAMS = Path(__file__).resolve().parent / "accept" / "programs"
NAME = r"(?:[a-z_][\w']*|\([^\w\s()]+\))"
SIGNATURE = re.compile(rf"^{NAME}(?: *, *{NAME})*\s*::.*\n(?: +\S.*\n)*", re.MULTILINE)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", type=Path, help="the path of the against-ghc tool")
    parser.add_argument("--binary", type=Path, default=Path("target/release/tyrs"))
    parser.add_argument("--min", default="100", metavar="PERCENT", help="the least agreement")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        files = sorted(PROGRAMS.glob("*.hs"))
        for program in list(files):
            erased = Path(folder) / program.name
            erased.write_text(SIGNATURE.sub("", program.read_text("utf-8")), "utf-8")
            files.append(erased)
        options = ["--binary", str(arguments.binary), "--language", "GHC2021", "--min", arguments.min]
        command = [str(arguments.tool.resolve()), *options, *map(str, files)]
        return subprocess.run(command, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
