"""The `tctkit` command."""

import glob
import os
import sys

from . import _native


def main() -> int:
    arguments = sys.argv[1:]
    if os.name == "nt":
        # There the shell leaves wildcards to the program.
        expanded = (
            (sorted(glob.glob(word)) if "*" in word or "?" in word else []) or [word]
            for word in arguments
        )
        arguments = [word for words in expanded for word in words]
    program = "tctkit" if sys.argv[0].endswith("__main__.py") else sys.argv[0]
    return _native.main([program, *arguments])


if __name__ == "__main__":
    sys.exit(main())
