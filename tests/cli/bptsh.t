No prompts when piped.

  $ printf 'insert 5 John Smith\ni 5 again\nf 5\nfind 6\nd 6\nquit\nf 5\n' | bptsh t.db
  5	John Smith
  6	NOTFOUND
  bptsh: warning: standard input, line 6: the log quits here, so line 7 and those after it do not count; remove the quit if they should
  $ printf 'f 5\nf 6\n' | bptsh --grader t.db
  Key: 5, Value: John Smith
  Not Exists

A script comes first, then standard input. Mistakes are reported and the rest still runs.

  $ printf '# a comment\nf 1\nopen s.db\ni 1 a\ni 2 b\ni 3 c\nfrob\ni x y\n' > script
  $ printf 's\nscan 2\nscan 1 2\nscan >1 <3\nscan 3 1\nhelp\n' | bptsh --format fixed --script script
  bptsh: script, line 2: no table is open; start with open FILE
  bptsh: script, line 7: unknown command "frob"; help lists them
  bptsh: script, line 8: key "x" is not a whole number
  1	a
  2	b
  3	c
  2	b
  3	c
  1	a
  2	b
  2	b
  bptsh: standard input, line 5: the low bound 3 is above the high bound 1
  i, insert KEY VALUE    add a record; in an index, KEY PAGE SLOT
  f, find KEY            print a record
  d, delete KEY          remove a record
  s, scan [LOW [HIGH]]   print records in order; also as in scan >5 <=10
  t, tree [LEVELS]       print the tree
  c, check               check the file, as bptfsck does
  r, reorganize          build the tree again, without deleted records
  o, open FILE           open a table, or create it
  h, help                print this
  q, quit                close the table and leave
  [8]

The narration of a small tree.

  $ (seq 9 | sed 's/.*/i & x/'; printf 'tree\nd 1\nd 9\nd 8\nd 4\nd 2\nd 3\nd 5\nd 6\nd 7\nd 7\ncheck\n') |
  >     bptsh --trace --format fixed --merge-policy eager --leaf-order 3 --internal-order 2 demo.db | grep -v growth
  bptsh: there is no key 7; nothing changed
  # new root: leaf 1 starts the tree
  # leaf split: page 1 moves 2 records to new page 2; 3 goes up
  # new root: page 3 with separator 3, above page 1
  # leaf split: page 2 moves 2 records to new page 4; 5 goes up
  # leaf split: page 4 moves 2 records to new page 5; 7 goes up
  # internal split: page 3 moves 1 key to new page 6; 5 goes up
  # new root: page 7 with separator 5, above page 3
  internal 7: 1 key: 5
    internal 3: 1 key: 3
      leaf 1: 2 keys: 1, 2
      leaf 2: 2 keys: 3, 4
    internal 6: 1 key: 7
      leaf 4: 2 keys: 5, 6
      leaf 5: 3 keys: 7, 8, 9
  # leaf merge with the right neighbour: page 2 goes into page 1 with 2 records; separator 3 leaves the parent
  # internal merge with the right neighbour: page 6 goes into page 3 with 1 key; separator 5 leaves the parent
  # root collapse: page 7 is replaced by its only child, page 3
  # leaf merge with the left neighbour: page 5 goes into page 4 with 1 record; separator 7 leaves the parent
  # leaf redistribution from the right neighbour: page 1 takes 1 record from page 4; the separator becomes 6
  # leaf merge with the right neighbour: page 4 goes into page 1 with 2 records; separator 6 leaves the parent
  # root collapse: page 3 is replaced by its only child, page 1
  # root removed: leaf 1 is empty, and so is the table
  demo.db: fixed, 8 pages, height 0, 0 records
  clean

A damaged page stops the operations that need it, and only those.

  $ table slotted; fill 3 ee; cp t.db before.db; printf 'd 4\ni 5 x\nf 99\nc\n' | bptsh t.db | grep -v '^ '; cmp t.db before.db
  bptsh: standard input, line 1: t.db: page 3 is damaged: it is neither leaf nor internal; bptfsck can say more
  bptsh: standard input, line 2: t.db: page 3 is damaged: it is neither leaf nor internal; bptfsck can say more
  99	NOTFOUND
  t.db: slotted, 10 pages, height 3, 9 records
  error node-type: page 3 has is_leaf 4008636142, which is neither 0 nor 1
  damaged
  $ echo 'i 99 x' | bptsh --read-only t.db
  bptsh: standard input, line 1: t.db is open for reading only
  [8]

An index is built from its relation, and refused under another name, offset or type.

  $ relation; printf 'i 15 7 9\nd 20\nscan >10 <=30\nf 20\ni 1 0 0\n' | bptsh --relation relA relA.0
  15	7	9
  30	1	1
  20	NOTFOUND
  bptsh: standard input, line 5: an index entry needs a page and a slot, both from 1, not "0" and "0"
  [8]
  $ bptsh --relation relA --key-offset 8 relA.0; bptsh --format badger,key=double relA.0
  bptsh: relA.0 indexes relA at offset 0, not relA at offset 8
  bptsh: relA.0 has int keys, not double
  [8]
  $ printf 'i "a b" 1 2\nf "a b"\n' | bptsh --format badger,key=string strings.idx
  a b	1	2

On a terminal it prompts.

  $ view bptsh t.db; await '>'; press 'f 99' Enter; await NOTFOUND; press C-d; screen restored '1,5s/^/|/p'
  |> f 99
  |99      NOTFOUND
  |>
  |exit 0
  |restored
