#!/bin/bash
# same_bytes.sh BIN BIN: two builds do the same work, and must write the same files and text.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Inserts and deletes at scattered keys.
operations() {
    awk 'BEGIN { for (i = 1; i < 900; i++) print "i", i * 7919 % 4001 + 500, "value" i
                 for (i = 1; i < 300; i++) print "d", i }'
}

exercise() {
    local name=$1 format=$2
    bptload -q --no-sync --format "$format" --generate 400 --pages 1 "$name.db"
    [[ $format == badger* ]] || operations | bptsh "$name.db"
    bptdump --records "$name.db"
    bptdump --json --page 0-3 "$name.db"
    head -c -5000 "$name.db" >"$name-cut.db"
    bptfsck --repair --salvage -o "$name-repaired.db" "$name-cut.db" || echo "status $?"
}

work_in() (
    mkdir "$work/$1" && cd "$work/$1"
    PATH=$2:$PATH
    number=0
    for format in slotted slotted,magic=2022,slot16,body-offsets fixed,byte-pointers,null-ones \
        badger,key=int badger,key=double badger,key=string; do
        exercise $((++number)) $format
    done
    # Enough pages for the threads, and too little memory to sort in one piece.
    bptload -q --no-sync --generate 200000 large.db
    bptdump --records large.db | sort -k 2 >large.tsv
    bptload -q --no-sync --memory 4M sorted.db large.tsv
    bptfsck sorted.db
)

work_in first "$1" >"$work/first.txt" 2>&1 || { cat "$work/first.txt" && exit 1; }
work_in second "$2" >"$work/second.txt" 2>&1 || { cat "$work/second.txt" && exit 1; }
diff "$work/first.txt" "$work/second.txt"
diff -r "$work/first" "$work/second"
echo 'bytes: 1 passed, 0 failed'
