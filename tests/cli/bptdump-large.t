The records of a large table are printed in batches of 32 leaves, on several threads. JSON is not,
so it shows what one thread makes of the same file.

  $ large() { rm -f t.db*; bptload -q --no-sync --format "$1" --generate 3000 --leaf-order 3 t.db --pages 1100; }
  $ dump() {
  >     bptdump --records "$@" t.db > text 2> text.err; local status=$?
  >     bptdump --records --json "$@" t.db 2> json.err | jq -r '.records[] | [.key, .value] | join("\t")' > json
  >     cmp text json; cmp text.err json.err; cat text.err; echo "$(wc -l < text) lines, status $status"
  > }
  $ leaf_of() { bptdump --json --path "$1" t.db | jq '.path.steps[-1].page'; }
  $ large slotted; dump; dump --after 100 --to 2000
  3000 lines, status 0
  1900 lines, status 0

A key that repeats the last one of the batch before, and a value that cannot be read.

  $ plant "$(leaf_of 97).key[0]=96"; dump
  bptdump: the keys are not all in order, because the tree is damaged; see bptfsck
  3000 lines, status 0
  $ large slotted; plant "$(leaf_of 1500).offset[1]=9000"; dump
  bptdump: records are missing: could not read 0 subtrees and 1 value; bptfsck --repair may get more
  2999 lines, status 4

A leaf that is no node. The walk goes on behind it.

  $ large fixed; fill "$(leaf_of 1500)" ff; dump
  bptdump: records are missing: could not read 1 subtree and 0 values; bptfsck --repair may get more
  2997 lines, status 4

A parent has lost its last leaf, which only the sibling link between two batches shows.

  $ rm t.db; bptload -q --no-sync --format fixed --generate 3300 --leaf-order 3 --internal-order 32 t.db
  $ plant "$(bptdump --json --path 1 t.db | jq '.path.steps[-2].page').count=31"; dump
  bptdump: not printed: 3 records that the tree does not lead to; bptfsck --repair saves them
  3297 lines, status 4

Deletion flags that begin late in the table.

  $ large fixed; for key in 2002 2005; do poke "$(leaf_of $key) * 4096 + 16" 0$((key % 10)); done; dump
  2997 lines, status 0

A reader that leaves early ends the dump.

  $ large slotted; bptdump --records t.db | head -n 1 | cut -f 1; bptdump --records t.db > /dev/full
  1
  bptdump: cannot write to standard output: No space left on device
  [8]
