A class at once. The statuses are ORed.

  $ table fixed; mv t.db old.db; table slotted; cp t.db good.db; plant 1.sibling=4; echo 'not a table, just some words' > notes.txt
  $ bptfsck --expect slotted good.db t.db old.db notes.txt | tail -n 6; echo "${PIPESTATUS[0]}"
  bptfsck: notes.txt: not a table: it seems to be a text file
  file       format     records  verdict       compatible  first fault
  good.db    slotted         12  clean         yes
  t.db       slotted         12  damaged       no          sibling-skips-leaf at page 1
  old.db     fixed           12  clean         no          compat-base
  notes.txt  -                -  unrecognized  no
  4 files: 1 pass, 2 fail, 1 could not be checked
  12

JSON has one object for each file.

  $ bptfsck --json good.db t.db
  {"file": "good.db", "format": "slotted", "verdict": "clean", "records": 12, "pages": 10, "height": 3, "errors": 0, "warnings": 0, "stray_records": 0, "search_misses": 0, "scan_sees": 12, "scan_loops": false, "confidence": "certain", "weighed_pages": 8, "explained_pages": 8, "undecided": ["unsigned-keys"], "counts": {}, "findings": []}
  {"file": "t.db", "format": "slotted", "verdict": "damaged", "records": 12, "pages": 10, "height": 3, "errors": 1, "warnings": 0, "stray_records": 0, "search_misses": 0, "scan_sees": 9, "scan_loops": false, "repair": {"kept": 12, "set_aside": 0, "lost_range_count": 0}, "other_cause": "the program crashed or was killed halfway through a split or merge", "confidence": "certain", "weighed_pages": 8, "explained_pages": 8, "undecided": ["unsigned-keys"], "counts": {"sibling-skips-leaf": 1}, "findings": [{"code": "sibling-skips-leaf", "severity": "error", "page": 1, "byte": 120, "expected": "3", "found": "page 4", "message": "leaf 1 links to page 4, but the next leaf in key order is 3", "cause": "the old leaf was not relinked, or not written, after a split"}]}
  [4]
  $ bptfsck --json --expect fixed good.db | jq -c '[.verdict, .compatible, .findings[0].code]'
  ["clean",false,"compat-base"]

Repeats are folded in JSON too, unless --all is given.

  $ bptload -q --format fixed --generate 150 --leaf-order 2 many.db; seq 1000 1200 | sed 's/.*/i & x/' > other.log
  $ bptfsck --json --ops other.log many.db | jq -c '[(.findings | length), .counts]'
  [200,{"content-missing":201,"content-extra":150}]
  $ bptfsck --json --all --ops other.log many.db | jq '.findings | length'
  351

One log from a pipe serves tables of both key orders.

  $ printf 'i -1 a\ni 1 b\n' > two.log; bptload -q --format fixed a.db two.log; bptload -q --format fixed,unsigned-keys b.db two.log
  $ cat two.log | bptfsck --ops - a.db b.db | tail -n 4
  file  format                 records  verdict
  a.db  fixed                        2  clean
  b.db  fixed,unsigned-keys          2  clean
  2 files: 2 pass, 0 fail, 0 could not be checked
  $ printf 'i 1 b\ninsrt 2 c\n' > bad.log; bptfsck --ops bad.log a.db
  bptfsck: bad.log, line 2: "insrt" is not an operation: i, d, f, insert, delete or find
  [8]

  $ bptfsck --explain order-separator-truncated
  order-separator-truncated (error)
    meaning:      The separator lost its upper half on the way from the leaf to
                  the parent. Keys that fit in 32 bits never show this.
    likely cause: a key passed through an int: look at the variable, parameter or
                  return type that carries it to the parent
    remedy:       bptfsck --repair rebuilds the tree from the records that it can
                  read
  $ bptfsck --explain depth --json | jq -r .code
  depth-uneven
  depth-limit
  $ bptfsck --explain nonsense
  bptfsck: no finding or family is called "nonsense"; --explain all lists them
  Try 'bptfsck --help'.
  [16]
