"""Runs supcon and condat in PiTCT on PLANT.DES and SPEC.DES in the current folder."""

import sys

MISSING = 3
OUT_OF_MEMORY = 4


def main() -> int:
    try:
        import pitct
    except ImportError as error:
        print(error)
        return MISSING
    try:
        pitct.init(".", overwrite=True)
        pitct.supcon("SUP", "PLANT", "SPEC")
        pitct.condat("SUP", "PLANT", "SUP")
    except Exception as error:
        if isinstance(error, MemoryError) or "memory" in str(error).lower():
            return OUT_OF_MEMORY
        raise
    return 0


if __name__ == "__main__":
    sys.exit(main())
