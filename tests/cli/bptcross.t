The matrix tells the three kinds of fault apart.

  $ table slotted; mv t.db old.db; table slotted; fill 3; mv t.db broken.db
  $ bptcross --workload basic --memory-limit 0 --junit results.xml good=bptsh alice='planted no-relink' bob='planted none:slotted,byte-pointers' eve='planted picky' broken.db > grid
  [4]
  $ sed 6q grid; grep -A3 -e '^alice -> all' -e '^good -> bob' -e '^reference -> eve' -e '^broken.db' grid; tail -n 1 grid
  writer \ reader  reference  good    alice   bob     eve     writes
  reference        ok         ok      reader  ok      reader  slotted
  good             ok         ok      reader  format  reader  slotted
  alice            writer     writer  writer  writer  writer  slotted
  bob              ok         ok      format  ok      format  slotted,byte-pointers
  eve              ok         ok      reader  format  ok      slotted
  broken.db        writer     writer  writer  writer  writer  -
  
  reference -> alice: the reader's fault: alice mishandles a sound file
    basic, damaged file: sibling-into-free: leaf 4 links to page 9, which is free; the next leaf in key order is 8 (and 21 more errors)
  --
  reference -> eve: the reader's fault: eve mishandles a sound file
    basic, crash: it exited with status 1; its last words: cannot open the table
    the same for good -> eve
    repeat: bptcross --blame 'planted picky' --ops bptcross-failures/reference-eve-basic.log --start bptcross-failures/reference-eve-basic-start.db --memory-limit 0K
  --
  good -> bob: the formats differ: pointers are page numbers; slotted,byte-pointers wants byte offsets
    basic, crash: it exited with status 1; its last words: cannot open the table
    the same for eve -> bob
    repeat: bptcross --blame 'planted none:slotted,byte-pointers' --ops bptcross-failures/good-bob-basic.log --start bptcross-failures/good-bob-basic-start.db --memory-limit 0K
  --
  alice -> all: the writer's fault: alice fails on its own
    basic, damaged file: sibling-loops: leaf 2 links back to page 11; the next leaf in key order is 10 (and 20 more errors)
    file: bptcross-failures/alice-basic.db
    repeat: bptcross --blame 'planted no-relink' --ops bptcross-failures/alice-basic.log --memory-limit 0K
  --
  broken.db -> all: the writer's fault: broken.db is not a sound table
    existing, damaged file: pointer-no-node: child 1 of page 2 is page 3, which holds no node
  
  11 of 30 pairs work.
  11 of 30 pairs work.
  $ grep -c '<testcase' results.xml; grep -c '<failure' results.xml; grep -m1 -A1 'type="format"' results.xml
  30
  19
        <failure type="format" message="the formats differ: pointers are page numbers; slotted,byte-pointers wants byte offsets">it exited with status 1; its last words: cannot open the table
  bptcross --blame 'planted none:slotted,byte-pointers' --ops bptcross-failures/good-bob-basic.log --start bptcross-failures/good-bob-basic-start.db --memory-limit 0K</failure>

The kept command repeats the failure, and a second run keeps its files apart.

  $ eval "$(sed -n 's/^  repeat: //p' grid | grep reference-eve)" | head -n 2
  planted picky fails the log: crash
  It fails with no operation at all, by just opening and closing the table.
  $ bptcross --json --workload misses --memory-limit 0 eve='planted picky' old.db | jq -c '.results[] | [.writer, .reader, .fault]'; ls -d bptcross-* | sed 2q
  ["reference","reference",null]
  ["reference","eve","reader"]
  ["eve","reference",null]
  ["eve","eve",null]
  ["old.db","reference",null]
  ["old.db","eve","reader"]
  bptcross-failures
  bptcross-failures-2
  $ bptcross --workload basic --memory-limit 0 --format fixed a='bptsh --format fixed'
  writer \ reader  reference  a       writes
  reference        ok         ok      fixed
  a                ok         ok      fixed
  
  4 of 4 pairs work.

Blame shrinks the log, which still fails, and says what the operation should have done.

  $ blame() { rm -rf kept; bptcross --keep kept --memory-limit 0 --budget 600 --blame "$@"; }
  $ seq 17 | sed "s/.*/i & $(printf %0112d 0)/" > long.log; seq 100 | sed "s/.*/i & $(printf %0112d 0)/" >> long.log; seq 30 | sed 's/^/d /' >> long.log
  $ blame 'planted no-relink' --ops long.log -o short.log
  planted no-relink fails the log: damaged file
  first at operation 121 of 147: delete 4
  shrunk to 37 operations (none can be left out)
  
  operation 37: delete 4
  delete 4 merged leaf 2 into leaf 1 and dropped the empty root, but left out a step:
    leaf 1's sibling should have become none; it is still page 2, now free
  
  give the project's folder instead, and the function is named too
  
  what it changed:
    header: root page 3 -> page 1
    leaf 1: 12 records (4 .. 16) -> 29 records (5 .. 60); parent page 3 -> none
    leaf 2: freed
    page 3: freed
  bptfsck then reports sibling-into-free
  
  to see it in the tree, step by step:
    bptview --ops kept/failure.log --step end --engine 'planted no-relink'
  to debug it, run that one operation on the table as it was just before:
    (cd kept && cp before.db table.db && gdb -ex 'run no-relink table.db < operations.log' planted)
  
  the log is in short.log
  [4]
  $ blame 'planted no-relink' --ops short.log --json | jq -c '[.failed, .length, .minimal, .findings[0].code]'
  [true,37,true,"sibling-into-free"]
  $ blame 'planted no-relink' --ops long.log -o short.log
  bptcross: short.log already exists; --force replaces it
  [8]
  $ blame bptsh --ops long.log
  bptsh: no failure with this log: every answer was right and every file sound.

Shrinking runs no log twice. This engine needs all of four keys to crash, and notes each run's keys.

  $ cat > needy <<END
  > #!/bin/sh
  > keys=\$(tee log | sed -n 's/^i \(70[0-9]\) .*/\1/p' | paste -s -d ' ' -)
  > echo "\$keys" >> "$PWD/runs"
  > [ "\$keys" != '701 702 703 704' ] && exec bptsh "\$1" < log
  > END
  $ chmod +x needy; printf 'i %s x\n' 701 702 703 704 > four.log; blame ./needy --ops four.log --json | jq -c '[.length, .minimal]'
  [4,true]
  $ grep 704 runs | grep -vx '701 702 703 704' | sort | uniq -c | sed 's/^ *//'
  1 701 702 704
  1 701 703 704
  1 702 703 704
  1 703 704
  1 704

Other bugs, found in the built-in workloads.

  $ verdict() { blame "$@" --json | jq -c '[.workload, .failure, .length, .should_cause[-1]]'; }
  $ verdict 'planted cut-chain:fixed' --workload basic | cut -d , -f 1,2
  ["basic","damaged file"
  $ verdict 'planted lose:fixed' --workload basic | cut -d , -f 1-3
  ["basic","wrong records",32
  $ verdict 'planted narrow:fixed' --workload misses --workload wide | cut -d , -f 1-3
  ["wide","wrong answer",2

Engines that crash, hang, flood or write far away are results too.

  $ end() { blame "planted $1:fixed" --ops long.log --budget 0 --json "${@:2}" | jq -r '"\(.first_failure) \(.failure): \(.reason)"' | sed 's/; its last.*//;s/within .*/in time/'; }
  $ end crash; end flood --output-limit 1M; end far
  49 crash: it died of signal 6 (Aborted)
  49 over a limit: it printed more than 1 MiB
  49 over a limit: it wrote past the file-size limit of 256 MiB, most likely through a junk page number
  $ blame 'planted hang:fixed' --ops short.log --timeout 1 --budget 0 --json | jq -r .failure
  timeout
  $ FLAKY=$PWD/count blame 'planted flaky' --ops long.log | sed -n 2p
  The engine is not repeatable: the same log does not always end the same way.
  $ blame ./absent | cut -c 1-50
  bptcross: ./absent: the command could not be started; its last words: sh: 1: ./absent: not found

The adapter connects libdb from C and C++, and the older APIs.

  $ bptcross --adapter > plain.c; $CC $SANITIZE -I"$ROOT/libdb/include" plain.c "$BUILD/lib/libdb.a" -o from-c
  $ bptcross --adapter "$ROOT/libdb/include/db.h" > fitted.c; $CXX $SANITIZE -x c++ fitted.c -x none "$BUILD/lib/libdb.a" -o from-cxx
  $ blame ./from-c --workload misses; blame ./from-cxx --workload misses
  ./from-c: no failure in the chosen workloads (seed 1): every answer was right and every file sound.
  ./from-cxx: no failure in the chosen workloads (seed 1): every answer was right and every file sound.
  $ for year in 2017 2020 2021; do
  >     bptcross --adapter "$ROOT/tests/engines/api_$year.h" > adapter.c &&
  >     $CC $SANITIZE -I"$ROOT/libdb/include" adapter.c "$BUILD/lib/libdb.a" -o engine && rm -f e.db &&
  >     printf 'i 1 one\ni 2 two\nd 2\nf 1\nf 2\n' | ./engine e.db | paste -s -
  > done
  1	one	2	NOTFOUND
  1	one	2	NOTFOUND
  1	one	2	NOTFOUND
  $ bptcross --adapter "$ROOT/libdb/include/page.h"
  bptcross: these headers do not declare open_table or open_db; name the one that does as well
  [8]

  $ bptcross --list; bptcross --print-workload misses | head -n 2
  basic     858 operations: leaf splits and merges, and reopening
  deep    14093 operations: three levels and internal splits
  trim    18079 operations: deleting runs from both ends and the middle; internal merges
  churn   35154 operations: random inserts and deletes; borrowing from both sides
  drain    3690 operations: deleting everything, then starting again
  sizes    2129 operations: the smallest and the largest values
  wide     1271 operations: negative and 64-bit keys
  misses    437 operations: an empty table, repeated keys and absent ones
  wider   16586 operations: 64-bit keys in internal splits and merges
  grow    48167 operations: more pages than a new file has
  scan     1293 operations: ranges, where there is a db_scan
  tables   1510 operations: two tables at once, where there are table ids
  tidy    12621 operations: the file after db_reorganize, where there is one
  f 1
  d 1
