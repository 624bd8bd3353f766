Blame names the step that went wrong, and the function that took it.

  $ . "$ROOT/tests/engines/helpers.bash"
  $ { seq 48 | sed 's/.*/i &0 v&/'; seq 40 | sed 's/.*/d &0/'; } > small.log
  $ course merge '/left->next = right->next;/d'; bptcross --blame merge --ops small.log --budget 0 --html page.html
  merge fails the log: damaged file
  first at operation 49 of 88: delete 10
  
  operation 49: delete 10
  delete 10 merged leaf 2 into leaf 1, but left out a step:
    leaf 1's sibling should have become page 4; it is still page 2, now free
  
  merge/src/bpt.c:170: merge_leaves set other fields of that page; the missing step belongs near it (inferred)
       166  static void merge_leaves(family *pages)
       167  {
       168      page *left = &pages->left, *right = &pages->right;
       169      for (int32_t i = 0; i < right->count; i++)
    >  170          left->records[left->count++] = right->records[i];
       171      write_page(pages->left_at, left);
       172  }
       173
       174  static void merge_internals(family *pages)
    merge/src/bpt.c:254: called from rebalance
  or else:
    merge/src/bpt.c:260: rebalance ran in this operation (inferred)
    merge/src/bpt.c:273: db_delete ran in this operation (inferred)
    merge/src/bpt.c:229: remove_branch ran in this operation (inferred)
  
  what it changed:
    leaf 1: 16 records (10 .. 160) -> 31 records (20 .. 320)
    leaf 2: freed
    page 3: 2 keys (170, 330) -> 1 key (330)
  bptfsck then reports sibling-into-free
  
  to see it in the tree, step by step:
    bptview --ops bptcross-failures/failure.log --step end --engine merge
  to debug it, run that one operation on the table as it was just before:
    (cd bptcross-failures && cp before.db DATA1 && gdb -ex 'break merge_leaves' -ex 'run DATA1 < operations.log' ./engine)
  [4]

The kept table and operation fail by themselves, and the command starts the debugger on them.

  $ cat bptcross-failures/operations.log; bptfsck bptcross-failures/before.db > /dev/null
  d 10
  $ gdb() { echo "gdb $2"; eval "$5 ${4#run}"; }
  $ eval "$(bptcross --blame merge --ops small.log --budget 0 --json --keep again | jq -r .debug)"; bptfsck again/DATA1 | grep '^error'
  gdb break merge_leaves
  error sibling-into-free: leaf 1 links to page 2, which is free; the next leaf in key order is 4

The page has the three drawings, marks the faulty page, and needs nothing from elsewhere.

  $ grep -o -e '<h3>[^<]*' -e 'class="faulty"' -e 'class="link wrong"' -e '<script' -e 'src=' -e 'href=' page.html
  <h3>Before
  <h3>After
  class="link wrong"
  class="faulty"
  <h3>As it should be

One planted bug for each kind of step. A line has the cause, and the next the first suspect.

  $ cause() { course p "$1"; bptcross --blame p --ops "${2:-small.log}" --budget 0 --json | jq -r '.cause, "-> " + .suspects[0].function'; }
  $ cause 's/right.count = LEAF_MAX + 1 - kept;/right.count = LEAF_MAX - kept;/'
  insert 320 split leaf 1 into itself and the new leaf 2 and made page 3 the new root, but left out a step: the new record, key 320, is not in either leaf
  -> split_leaf
  $ cause 's/right.records\[0\].key, right_at/right.records[1].key, right_at/'
  insert 320 split leaf 1 into itself and the new leaf 2 and made page 3 the new root, but got a step wrong: in page 3, the separator between leaf 1 and leaf 2 must be above 160 and at most 170; it is 180
  -> split_leaf
  $ cause '/^    set_parent(right, at);/d'
  insert 320 split leaf 1 into itself and the new leaf 2 and made page 3 the new root, but left out a step: leaf 2's parent should be page 3; it is none
  -> start_new_root
  $ cause 's/pages->parent.branches + pages->between;/pages->parent.branches + pages->between + 1;/'
  delete 10 merged leaf 2 into leaf 1, but got a step wrong: the parent, page 3, lost the entry for leaf 4, not leaf 2
  -> remove_branch
  $ cause '/^    set_root(heir);/d'
  delete 170 merged leaf 4 into leaf 1 and dropped the empty root, but left out a step: the header's root should have become page 1; it is still page 3, now free
  -> drop_root
  $ cause '/free_page(pages.right_at);/d'
  delete 10 merged leaf 2 into leaf 1, but left out a step: page 2 left the tree, but is not on the free list
  -> merge_leaves
  $ { seq 40 | sed 's/.*/i &0 v&/'; echo 'd 10'; } > borrow.log
  $ cause '/pages->parent.branches\[pages->between\].key = right->records\[0\].key;/d' borrow.log
  delete 10 moved records from leaf 2 to leaf 1 (borrowing), but left out a step: in page 3, the separator between leaf 1 and leaf 2 must be above 170 and at most 180; it is still 170
  -> borrow_record
  $ cause 's/left->records\[left->count++\] = right->records\[0\];/left->records[left->count++].key = right->records[0].key;/' borrow.log
  delete 10 moved records from leaf 2 to leaf 1 (borrowing), but got a step wrong: key 170 in leaf 1 now has the value of key 160
  -> borrow_record

An internal split takes thousands of operations, so the search goes by snapshots.

  $ seq 4400 | sed 's/.*/i &000000000000 x/' > deep.log
  $ cause 's/i <= right.count; i++/i < right.count; i++/' deep.log
  insert 4000000000000000 split leaf 250 into itself and the new leaf 251, split internal page 3 into itself and the new page 252 and made page 253 the new root, but got a step wrong: leaf 251's parent should be page 252; it is page 3
  -> split_internal
  $ cause 's/middle = all\[kept\].key;/middle = (int)all[kept].key;/' deep.log
  insert 4000000000000000 split leaf 250 into itself and the new leaf 251, split internal page 3 into itself and the new page 252 and made page 253 the new root, but got a step wrong: in page 253, the separator between page 3 and page 252 must be above 2000000000000000 and at most 2001000000000000; it is 506597376, which is 2001000000000000 cut to an int
  -> split_internal

An engine that flags its deletions must move the flags with the records.

  $ flagging p; with_flags p bits; { seq 9 | sed 's/.*/i &0 v/'; printf 'd 30\ni 5 v\n'; } > flags.log
  $ edit p/src/file.c 's/if (at) memset(copy.reserved, 0, 104);//'
  $ bptcross --blame p --ops flags.log --budget 0 --json | jq -r '.cause, "-> " + .suspects[0].function'
  insert 5 had to put a record into leaf 1, but left out a step: key 20, in slot 2 of leaf 1, is flagged as deleted, but should be live: a flag must move with its record
  -> plain_db_insert

An engine with a buffer pool writes nothing during the operation.

  $ course p '/left->next = right->next;/d'; cat "$ROOT/tests/engines/buffered.h" >> p/include/bpt.h
  $ echo 'int shutdown_db(void) { return flush_pool(); } char pool[POOL]; int64_t pool_size = -1;' >> p/src/file.c
  $ bptcross --blame p --ops small.log --budget 0 --json | jq -r '.suspects[0] | "\(.function) \(.why)"'
  merge_leaves set other fields of that page; the missing step belongs near it
  $ course p; cat "$ROOT/tests/engines/buffered.h" >> p/include/bpt.h
  $ echo 'int shutdown_db(void) { return pool_size; } char pool[POOL]; int64_t pool_size = -1;' >> p/src/file.c
  $ edit p/src/file.c 's/^    write_header(read_header());/& flush_pool();/'
  $ bptcross --blame p --ops small.log --budget 0 --json | jq -r '.cause, .suspects[0].function'
  insert 10 had to start the tree, but left out a step: no node changed in the file, not even on closing; a find shows the change, so it stays in memory
  shutdown_db

A crash has a backtrace and the engine's own last messages. A hang is sampled where it spins.

  $ stop() { course p "$1"; bptcross --blame p --ops small.log --budget 0 "${@:2}" | sed -n '/^what went wrong/,/^[^ ]*:[0-9]*: /p' | sed 's/within .*/in time/'; }
  $ stop 's/^    left->next = right->next;/    printf("merging\\n\\033[2Jnow\\n"); *(volatile int *)0 = 1;/'
  what went wrong:
    it died of signal 11 (Segmentation fault)
  it stopped in:
    p/src/bpt.c:171: merge_leaves
    p/src/bpt.c:255: called from rebalance
    p/src/bpt.c:274: called from db_delete
  its last messages:
    merging
    \x1b[2Jnow
  
  p/src/bpt.c:171: merge_leaves was running when it stopped (observed)
  $ stop 's/^    left->next = right->next;/    while (slot_for(left, 0) == 0) {}/' --timeout 1
  what went wrong:
    it made no progress in time
  it stays in:
    p/src/bpt.c:171: merge_leaves
    p/src/bpt.c:255: called from rebalance
    p/src/bpt.c:274: called from db_delete
  
  p/src/bpt.c:171: merge_leaves never ends (observed)

A layout of the student's own gets no story about pages that cannot be read.

  $ course p; edit p/include/bpt.h 's/^    int64_t parent; /    char own[40]; &/; s/reserved\[104\]/reserved[64]/; s/int64_t first_free, root, pages;/int64_t own[9], root, pages, first_free;/'
  $ edit p/src/file.c 's/{0, 0, 1}/{.pages = 1}/'; bptcross --blame p --ops small.log --budget 0 --json | jq -r '.cause, .suspects'
  insert 10: its file is in no format of the course, though it can read the file itself; compare its structs with bpt-formats(5)
  []

Without addr2line the step is still named.

  $ ADDR2LINE=no-such-tool bptcross --blame merge --ops small.log --budget 0 --json | jq -r '.step, .suspects, .why_no_suspects'
  leaf 1's sibling should have become page 4; it is still page 2, now free
  []
  functions cannot be named without addr2line, which is part of binutils

An engine whose ending varies, or that fails only most of the time, still gets its operation.

  $ head -n 52 small.log > short.log
  $ coin='FILE *f = fopen(getenv("COIN"), "a"); fputc(1, f); bool heads = ftell(f) % 3 == 0; fclose(f);'
  $ flaky() { rm -f coin; course p "s/^    left->next = right->next;/$coin $1/"; COIN=$PWD/coin bptcross -j 1 --blame p --ops short.log --json | jq -c '[.repeatable, .first_failure]'; }
  $ flaky 'if (heads) abort();'; flaky 'if (heads) left->next = right->next;'
  [false,49]
  [false,49]
