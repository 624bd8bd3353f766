"""seeds.py KEPT CORPUS: turns the files that transcripts made into inputs for the fuzz targets.

KEPT has a folder for each command of a transcript. tests/fuzz/support.h describes the inputs.
"""
import hashlib
import re
import sys
from pathlib import Path

FILE_FOLLOWS = b"\xff"
NO_EDITS = b"\0"
NO_STRETCH = bytes(6)
MAX_SEED = 16384
OPERATIONS = bytes(range(1, 41))


def recipe(table: bytes) -> bytes:
    """The runs of bytes that are not zero, each with its place."""
    runs = re.finditer(rb"[^\0](?:.{0,252}?[^\0](?=\0{5}|\0*\Z)|.{0,254})", table, re.DOTALL)
    packed = b"".join(bytes([len(r[0])]) + r.start().to_bytes(3, "little") + r[0] for r in runs)
    return FILE_FOLLOWS + len(table).to_bytes(3, "little") + packed + b"\0" + NO_EDITS


def seeds_of(path: Path) -> list[tuple[str, bytes]]:
    data = path.read_bytes()
    if path.suffix in (".journal", ".undo"):
        table = path.with_suffix("")
        flags = b"\1" if path.suffix == ".undo" else b"\0"
        return [("journal", flags + recipe(table.read_bytes()) + data)] if table.exists() else []
    if len(data) < 4096 or b"\0" not in data:
        return [("text", bytes(2) + NO_STRETCH + data)]
    table = recipe(data)
    return [("inspect", b"\0" + table + b"\1"), ("repair", b"\2" + table),
            ("engine", b"\0" + table + OPERATIONS)]


def main(kept: Path, corpus: Path) -> None:
    for path in kept.glob("*/*"):
        for target, seed in seeds_of(path):
            if len(seed) <= MAX_SEED:
                (corpus / target).mkdir(parents=True, exist_ok=True)
                (corpus / target / hashlib.sha1(seed).hexdigest()).write_bytes(seed)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
