Replaying a log in the real viewer, in tmux at 80x24.

  $ for key in 5 9 2 14 7 11 3 20; do echo "i $key v$key"; done >a.log; printf 'f 7\nd 99\nd 2\nd 3\n' >>a.log
  $ bptview --ops a.log
  bptview: this needs a terminal; bptsh --trace tells the same as text
  [8]
  $ bptview --engine bptsh t.db
  bptview: --engine goes with --ops
  Try 'bptview --help'.
  [16]

A replay that is killed leaves its folder. The next one removes that, and at its end its own too.

  $ mkdir tmp; view TMPDIR="$PWD/tmp" bptview --ops a.log; await clean; end_view; ls tmp | cut -d . -f 1
  bptcross
  $ view TMPDIR="$PWD/tmp" bptview --ops a.log --format fixed --leaf-order 3 --internal-order 2; await clean; screen 'before operation' '1,3p;19,24p'
   a.log  fixed  1 page                                  reference, 0 keys, clean
   page 0 (header) is not in the tree
   the tree is empty
   before operation 1 of 12                                        next: insert 5
   The table starts empty.
   Press . to step, > for the next split or merge, ! for the first finding.
  
  
   ? help  q quit  . , step  > < split, merge  ! finding  # go to  Tab page

Steps, and jumps to the splits.

  $ press . . . .; screen '4 keys, clean' '1,10p;19,22p'
   a.log  fixed  4 pages                                 reference, 4 keys, clean
   path 3 > 2   keys [9, +inf)
                                      ┌*p3─┐
                                      │ *9 │
                                      └──┬─┘
                                    ┌────┴────┐
                                ┌*p1┴─┐   ╔*p2╧═══╗
                                │ 2 5 │──→║ 9 *14 ║
                                └─────┘   ╚═══════╝
  ────────────────────────────────────────────────────────────────────────────────
   operation 4 of 12: insert 14 "v14" (line 4)                     next: insert 7
   leaf split: page 1 moves 2 records to new page 2; 9 goes up
   new root: page 3 with separator 9, above page 1
   changed (*): the header, p1, p2, p3; the file grew to 4 pages
  $ press '>' '>'; screen '8 keys, clean'
   a.log  fixed  8 pages                                 reference, 8 keys, clean
   path 7 > 6 > 5   keys [14, +inf)
                                      ┌*p7─┐
                                      │ *9 │
                                      └──┬─┘
                              ┌──────────┴──────────┐
                          ┌*p3┴┐                ┌*p6┴─┐
                          │ 5  │                │ *14 │
                          └──┬─┘                └──┬──┘
                        ┌────┴────┐          ┌─────┴─────┐
                     ┌p1┴──┐   ┌p4┴──┐   ┌*p2┴──┐   ╔*p5═╧═══╗
                     │ 2 3 │──→│ 5 7 │──→│ 9 11 │──→║ 14 *20 ║
                     └─────┘   └─────┘   └──────┘   ╚════════╝
  
  
  
  
   operation 8 of 12: insert 20 "v20" (line 8)                       next: find 7
   leaf split: page 2 moves 2 records to new page 5; 14 goes up
   internal split: page 3 moves 1 key to new page 6; 9 goes up
   new root: page 7 with separator 9, above page 3
   changed (*): the header, p2, p3, p5, p6, p7; the file grew to 8 pages
  
   ? help  q quit  . , step  > < split, merge  ! finding  # go to  Tab page
  $ press ,; screen 'operation 7 of' 19,21p; press '<'; screen 'operation 4 of' 19p
   operation 7 of 12: insert 3 "v3" (line 7)                      next: insert 20
   leaf split: page 1 moves 2 records to new page 4; 5 goes up
   changed (*): the header, p1, p3, p4; the file grew to 5 pages
   operation 4 of 12: insert 14 "v14" (line 4)                     next: insert 7

What changed is marked in the other views too.

  $ press '>'; await 'operation 7 of'; press Tab; screen 'page 1: leaf' '/\*/p'
  *page 1: leaf, 2 keys, 6% full
  *count       2
  *sibling     page 4
  *  1   3 "v3"
   changed (*): the header, p1, p3, p4; the file grew to 5 pages
  $ press m; screen 'L leaf' '4p;19p'; press .; screen '8 keys, clean' 4p; press Escape
   0 **L**
   operation 7 of 12: insert 3 "v3" (line 7)                      next: insert 20
   0 *L**L***
  $ press '#' 9 Enter; screen 'operation 9 of' 20p; press .; screen 'operation 10 of' 20p
   7 is in leaf 4: "v7"
   99 is not in leaf 5; nothing changed
  $ press '#' e n d Enter F; screen '6 keys, clean' '3,4p;/^ operation/,22p'
   free list: 3 pages, in the list's own order
  * 7-6                   2 pages
   operation 12 of 12: delete 3 (line 12)                             i says more
   leaf merge with the right neighbour: page 4 goes into page 1 with 2 records;
   separator 5 leaves the parent
   internal merge with the right neighbour: page 6 goes into page 3 with 1 key;
   separator 9 leaves the parent
   root collapse: page 7 is replaced by its only child, page 3
  $ press .; screen 'end of the log' 23p; press '!'; screen 'no operation' 23p; press '#' 13 Enter; screen 'there is no' 23p
   this is the end of the log
   no operation leaves a new finding
   there is no operation 13; give 0 to 12, or end
  $ press q; screen restored 1,2p; ls tmp
  exit 0
  restored

It starts from a copy of a table, and says what the reference refuses.

  $ table slotted; cp t.db kept.db; printf 'd 1\ni 77 %0113d\n' 0 >b.log
  $ view LC_ALL=C bptview --ops b.log --step 1 t.db; screen '11 keys, clean' '3,9p;/^ operation/,22p'
                                      +*p2---+
                                      | 7 10 |
                                      +---+--+
                            +-------------+-------------+
                      #*p1==+=====#   +*p4+---+   +*p5--+----+
                      # 2 3 4 5 6 #-->| 7 8 9 |-->| 10 11 12 |
                      #===========#   +-------+   +----------+
   operation 1 of 2: delete 1 (line 1)                                i says more
   leaf merge with the right neighbour: page 3 goes into page 1 with 3 records;
   separator 4 leaves the parent
   internal merge with the right neighbour: page 6 goes into page 2 with 1 key;
   separator 7 leaves the parent
   root collapse: page 7 is replaced by its only child, page 2
  $ press '!'; screen refused 19,21p; cmp t.db kept.db
   operation 2 of 2: insert 77 "000000000000..." (line 2)                 the end
   refused, so nothing changed: the value has 113 bytes; a slotted table holds at
   most 112
  $ printf 'i 1 a\ni x b\n' >bad.log; view bptview --ops bad.log; screen restored 1,2p
  bptview: bad.log, line 2: key "x" is not a whole number
  exit 8

A student's engine, whose merge forgets the sibling link.

  $ { seq -f "i %g $(printf %0100d 0)" 60; seq -f 'd %g' 30; } >c.log
  $ view bptview --ops c.log --engine "'planted no-relink'"; press '>'; screen '36 keys, clean' '1p;/^ operation/,22p'
   c.log  slotted  2560 pages                         your engine, 36 keys, clean
   operation 36 of 90: insert 36 (100 bytes)          next: insert 37 (100 bytes)
   it split leaf 1 into itself and the new leaf 2 and made page 3 the new root;
   the result is right
   changed (*): the header, p1, p2, p3
  $ press '!'; screen '1 error'
   c.log  slotted  2560 pages                       your engine, 56 keys, 1 error
   path 3 > 1   keys (-inf, 35)
                                       ┌*p3─┐
                                       │ 35 │
                                       └──┬─┘
                      ┌───────────────────┴───────────────────┐
    ╔!p1══════════════╧═════════════════╗   ┌p4───────────────┴────────────────┐
    ║ 5 6 7 8 9 10 11 12 13 14 15 16 17 ║X  │ 35 36 37 38 39 40 41 42 43 44 45 │
    ║ 18 19 20 21 22 23 24 25 26 27 28  ║   │ 46 47 48 49 50 51 52 53 54 55 56 │
    ║ 29 30 31 32 33 34                 ║   │ 57 58 59 60                      │
    ╚═══════════════════════════════════╢   └──────────────────────────────────┘
                                        └→ p2 (free)
   X the sibling of p1 is p2 (free), but should be p4
  
  
  
  
  
   operation 64 of 90: delete 4                                       i says more
   delete 4 merged leaf 2 into leaf 1, but left out a step: leaf 1's sibling
   should have become page 4; it is still page 2, now free
   changed (*): the header, p1, p2, p3
   leaf 1 links to page 2, which is free; the next leaf in key order is 4
   ? help  q quit  . , step  > < split, merge  ! finding  # go to  o reference
  $ press o; screen '56 keys, clean' '1p;/^ operation/,22p'
   c.log  slotted  2560 pages                           reference, 56 keys, clean
   operation 64 of 90: delete 4, by the reference                  next: delete 5
   leaf merge with the right neighbour: page 2 goes into page 1 with 17 records;
   separator 18 leaves the parent
   changed (*): the header, p1, p2, p3
   Another split point, neighbour or free page can be as right.
  $ press o .; screen 'wrong since' '/^ operation/,22p'
   operation 65 of 90: delete 5                                    next: delete 6
   wrong since an earlier operation, which ! finds: sibling-into-free: leaf 1
   links to page 2, which is free; the next leaf in key order is 4
   changed (*): p1

Wrong records in a sound tree are findings too.

  $ view bptview --ops c.log --engine "'planted lose'" --step finding; await '1 error'; press n; screen 'Likely cause' '/content-missing/,+1p'
   error content-missing (1 of 1)
   key 18 is missing; line 18 of the log inserted it

A crash is shown, with the table as it was, and ends the replay.

  $ view bptview --ops c.log --engine "'planted crash'" --step end; screen '35 keys, clean' '1p;19,23p'
   c.log  slotted  2560 pages                         your engine, 35 keys, clean
   operation 36 of 90: insert 36 (100 bytes)                          i says more
   the engine crashed: insert 36: it died of signal 6 (Aborted)
   This is the table just before the operation.
  
   the engine does not get past operation 36
  $ press o; screen 'by the reference' '/^ operation/,+1p'; press q; screen restored 1,2p
   operation 36 of 90: insert 36 (100 bytes), by the reference
   leaf split: page 1 moves 19 records to new page 2; 18 goes up
  exit 0
  restored

Keys stay live while an engine hangs. This one also writes on the terminal, and holds a pipe
open until it is ended.

  $ printf '#!/bin/sh\ntee log | grep -q "^d 30" && { echo "NOISE NOISE" >/dev/tty; exec >"%s/pipe"; echo hung; exec sleep 600; }\nexec bptsh "$1" <log\n' "$PWD" >stuck; chmod +x stuck; mkfifo pipe
  $ cat pipe >hung & reader=$!
  $ view bptview --ops c.log --engine ./stuck --timeout 600 --step end; for _ in $(seq 600); do [[ -s hung ]] || sleep 0.05; done; press '?'; await 'this help'; press Escape; await 'running to'
  $ press Escape; screen stopped '1p;/OISE/p;23p'; wait $reader; cat hung
   c.log  slotted  2560 pages                          your engine, 0 keys, clean
   stopped
  hung
  $ press q; screen restored 1,2p
  exit 0
  restored
  $ view bptview --ops c.log --engine ./stuck --timeout 2 --step end; screen hangs 19,21p
   operation 90 of 90: delete 30                                      i says more
   the engine hangs: delete 30: it made no progress within 2.0 s
   This is the table just before the operation.
  $ view bptview --ops c.log --engine ./absent; screen restored '/^exit/p'
  exit 8

A BadgerDB project is replayed too, at the page size that the log names.

  $ . "$ROOT/tests/engines/helpers.bash"; badger index '/right->rightSibPageNo = /d'
  $ { echo '# for pages of 128 bytes, int keys'; seq 49990 -10 49850 | sed 's/.*/i & 1 1/'; } > d.log
  $ view bptview --ops d.log --engine index; screen '1 key' 1p; press '!'; screen 'sibling should' '1p;19,22p'
   d.log  badger,key=int,page=128,leaf=10:0:4:44:124,in your engine, 1 key, clean
   d.log  badger,key=int,page=128,leaf=10:0:4:44:12 your engine, 16 keys, 1 error
   leaf 5's sibling should be page 4; it is none
   index/src/btree.cpp:69: badgerdb::BTreeIndex::insertIntoLeaf set that link in
   another page; this one belongs near it (inferred)
   changed (*): the header, p1, p2, p3, p4, p5; the file grew to 6 pages
