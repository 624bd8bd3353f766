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
INTO_AN_INDEX = b"\2\0\x21\7\0\0\0"
MANY_SHUFFLED = b"\x23\xff" + bytes(5)  # more records than the sort's memory holds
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
        return [("text", bytes(2) + NO_STRETCH + data), ("load", bytes(7) + NO_STRETCH + data)]
    table = recipe(data)
    is_relation = data[24:28] == b"\1\0\0\0" and len(data) % 8192 == 16
    return [("inspect", b"\0" + table + b"\1"), ("repair", b"\2" + table),
            ("engine", b"\0" + table + OPERATIONS), ("large", b"\x81" + table),
            ("recovery", b"\1\x21" + b"\x55" * 8 + table),
            ("load", (INTO_AN_INDEX if is_relation else b"\1" + bytes(6)) + table)]


def main(kept: Path, corpus: Path) -> None:
    seeds = [seed for path in kept.glob("*/*") for seed in seeds_of(path)]
    seeds += [("engine_text", bytes(2) + NO_STRETCH + path.read_bytes())
              for path in Path("tests/engines").rglob("*") if path.is_file()]
    seeds.append(("load", MANY_SHUFFLED))
    for target, seed in seeds:
        if len(seed) <= MAX_SEED:
            (corpus / target).mkdir(parents=True, exist_ok=True)
            (corpus / target / hashlib.sha1(seed).hexdigest()).write_bytes(seed)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
