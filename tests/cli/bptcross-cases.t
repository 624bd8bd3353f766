The cases start one operation before a split or a merge, so they reach what no workload does.

  $ . "$ROOT/tests/engines/helpers.bash"
  $ checklist() { bptcross --workload cases --blame "$@" | grep -E ' cases: |FAIL$|skipped, as|^[^ ]*:[0-9]*: |no failure'; }

A mistake at one position of an internal split. Its reproduction is one operation.

  $ course p 's/^    node->count = kept;/& if (all[kept].child > node->branches[INTERNAL_MAX - 1].child \&\& all[kept].key < node->branches[kept].key) middle = all[kept + 1].key;/'
  $ checklist p --keep one | grep -v skipped,; wc -l < one/operations.log; bptfsck --json one/start.db one/before.db | jq .errors
  319 cases: 291 pass, 8 fail, 20 skipped
    split of an internal root, new key in the middle: FAIL
    internal split, new key in the middle: FAIL
    splits up to a new root at height 4, new key in the middle: FAIL
    splits at height 4, new key in the middle: FAIL
  p/src/bpt.c:82: split_internal picked that value; line 70 wrote page 253 (inferred)
  1
  0
  0
  $ (cd one; cp before.db t.db; ./engine t.db < operations.log > /dev/null; bptfsck t.db > /dev/null)
  [4]

Three mistakes are three faults, each shown once, and one needs a tree of height 4.

  $ course p 's/^        set_parent(child_at(&right, i), right_at);/        { page child; read_page(child_at(\&right, i), \&child); if (child.is_leaf) set_parent(child_at(\&right, i), right_at); }/; /left->next = right->next;/d; s/^    int64_t right_at = new_page();/& if (all[0].key > INT32_MAX) abort();/'
  $ bptcross --blame p --json > a.json; jq -r '.faults[] | "\(.case): \(.failure) in \(.suspects[0].function), kept in \(.reproduction)"' a.json
  split of the root leaf, new key first, 64-bit keys: crash in split_leaf, kept in bptcross-failures
  splits up to a new root at height 4, new key first: damaged file in split_internal, kept in bptcross-failures/fault-2
  leaf merge, key first: damaged file in merge_leaves, kept in bptcross-failures/fault-3
  $ jq -c '[.workload, .cause == .faults[0].cause, (.cases | map(.result) | unique)]' a.json
  ["cases",true,["fail","pass","skipped"]]

The result does not depend on which case ran first.

  $ rm -r bptcross-failures; bptcross --blame p --json -j 5 | cmp - a.json

An engine with small pages is not given larger ones, though it would overflow on them.

  $ course small 's/parent.count == INTERNAL_MAX/parent.count == 9/; s/leaf.count == LEAF_MAX/leaf.count == 5/; /^static void split_internal/,/^}/s/INTERNAL_MAX/9/; /^static void split_leaf/,/^}/s/LEAF_MAX/5/; /^static void rebalance/,/^}/{s/INTERNAL_MAX/9/g; s/LEAF_MAX/5/g}'
  $ checklist small
  319 cases: 299 pass, 0 fail, 20 skipped
    rotation, rotation at height 3: skipped, as it did something else that is correct
  small: no failure in the chosen workloads (seed 1): every answer was right and every file sound.

A pass names the functions that never ran. Delayed merging never borrows a record.

  $ classes delayed 's/^int db_delete(/void unused_rotation() {} &/'
  $ command bptcross --blame delayed --workload cases | grep -E 'cases: |borrowing|never ran'
  319 cases: 279 pass, 0 fail, 40 skipped
    internal borrowing: pass
    internal borrowing when a merge just does not fit: pass
    borrowing at height 4: pass
    rotation, rotation at height 3, leaf borrowing, leaf borrowing when a merge just does not fit: skipped, as it did something else that is correct
  note: these functions never ran, so they are not tested: unused_rotation (tree.cpp:210)

An engine that keeps a page's own number in it cannot start from our tables. That is no failure, and
the long workloads run instead.

  $ course own; edit own/src/file.c 's/^    if (pwrite(table, in,/    page copy = *in; if (at) { memcpy(copy.reserved + 96, \&at, 8); in = \&copy; }\n&/; s/^    if (pread(table, out, PAGE, at) != PAGE)/    if (pread(table, out, PAGE, at) != PAGE || memcmp(out->reserved + 96, \&at, 8))/'
  $ bptcross --blame own | sed -n '1p; /skipped, as/p; /^workloads/,$p'
  319 cases: 3 pass, 0 fail, 316 skipped
    find, find an absent key, read a table that libdb wrote, insert into the root leaf and 33 more: skipped, as it cannot read a table that libdb wrote in its format
  workloads that pass: basic, deep, trim, churn, drain, sizes, wide, misses, wider, grow
  own: no failure in any case or workload that ran (seed 1): every answer was right and every file sound.

After a hang, the cases on the same topic are skipped.

  $ course hang 's/^    left->branches\[left->count++\].child = right->next;/    for (;;) {}/'
  $ bptcross --blame hang --workload cases --timeout 1 --json | jq -r '.cases[] | select(.name | test("^internal merge, key (first|last)$")) | "\(.name): \(.result) \(.why)"'
  internal merge, key first: fail null
  internal merge, key last: skipped an earlier case hangs

The cases are for one engine at a time.

  $ bptcross --workload cases bptsh 2>&1 | head -n 1
  bptcross: the cases run only with --blame or --grade
