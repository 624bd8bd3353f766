"""update_corpus.py CORPUS BIN: inserts into and deletes from a copy of every sound corpus table.

The corpus's own reader, which shares nothing with libdb, judges each result.
"""
import json
import lzma
import random
import subprocess
import sys
import tempfile
from pathlib import Path

CORPUS, BIN = map(Path, sys.argv[1:])
sys.dont_write_bytecode = True
sys.path.insert(0, str(CORPUS))
from reader import Table  # noqa: E402


def make_log(records, rng):
    """Returns a log, and changes `records` into what it should leave."""
    lines = []
    old = sorted(records)
    for _ in range(1500):
        key = (rng.choice(old) if old else 0) // 2 * 2 + rng.randrange(-2000, 2000)
        if -2**63 <= key < 2**63:
            value = b"n%d:" % key + b"y" * rng.randrange(50, 85)
            lines.append(b"i %d %s\n" % (key, value))
            records.setdefault(key, value)
    keys = sorted(records)
    start = rng.randrange(len(keys) // 2)
    for key in keys[start:start + len(keys) // 3] + rng.sample(keys, len(keys) // 4):
        lines.append(b"d %d\n" % key)
        records.pop(key, None)
    return b"".join(lines)


def problem(row, path):
    path.write_bytes(lzma.decompress((CORPUS / "files" / f"{row['file']}.xz").read_bytes()))
    before = Table(path.read_bytes(), row["format"])
    records = {key: before.text(value) for key, value in before.records}
    log = make_log(records, random.Random(row["file"]))
    # A table without records cannot show all its traits, so its user names them.
    told = [] if before.records else ["--format", row["format"]]
    done = subprocess.run([BIN / "bptsh", *told, path], input=log, capture_output=True)
    after = Table(path.read_bytes(), row["format"])
    if done.returncode != 0:
        return done.stderr.decode()[:200]
    if after.faults:
        return f"faults: {sorted(after.faults)}"
    if [(key, after.text(value)) for key, value in after.records] != sorted(records.items()):
        return "wrong records"
    untouched = {key: value for key, value in before.records if key in records}
    if not untouched.items() <= set(after.records):
        return "bytes behind a value's NUL were lost"
    return None


def main():
    rows = map(json.loads, (CORPUS / "manifest.jsonl").read_text().splitlines())
    rows = [row for row in rows if row["verdict"] == "sound" and row["format"] != "badger"]
    failed = 0
    with tempfile.TemporaryDirectory() as folder:
        for row in rows:
            if (text := problem(row, Path(folder, "table.db"))):
                failed += 1
                print(f"{row['file']}: {text}")
    print(f"updates: {len(rows) - failed} passed, {failed} failed")
    return 1 if failed or not rows else 0


sys.exit(main())
