"""Prints the licences of the crates that are compiled into a package of the workspace."""

import json
import subprocess
import sys
from pathlib import Path


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked", "--all-features"], text=True)


def main(package: str, target: str) -> None:
    tree = cargo(
        "tree", "-p", package, "--target", target, "-e", "normal,no-proc-macro", "--prefix", "none"
    )
    used = {tuple(line.split()[:2]) for line in tree.splitlines()}
    for crate in json.loads(cargo("metadata", "--format-version", "1"))["packages"]:
        if crate["source"] is None or (crate["name"], f"v{crate['version']}") not in used:
            continue
        print(f"{'=' * 79}\n{crate['name']} {crate['version']}: {crate['license']}\n")
        for file in sorted(Path(crate["manifest_path"]).parent.iterdir()):
            if file.is_file() and file.name.upper().startswith(("LICEN", "COPYING", "NOTICE")):
                print(file.read_text(encoding="utf-8", errors="replace"))


if __name__ == "__main__":
    main(*sys.argv[1:])
