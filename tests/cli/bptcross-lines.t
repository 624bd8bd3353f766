Blame follows the wrong bytes back to a line. Each test shows the first suspect and its source.

  $ . "$ROOT/tests/engines/helpers.bash"
  $ { seq 48 | sed 's/.*/i &0 v&/'; seq 40 | sed 's/.*/d &0/'; } > small.log
  $ first() { bptcross --blame p --budget 0 --ops "${1-small.log}" | grep -A 5 -m 1 '^p/' | grep -E '^p/|^  >'; }

A wrong value is blamed on the line that computed or picked it, and not on the write.

  $ course p 's/leaf->next = right_at;/leaf->next = right_at + PAGE;/'; first
  p/src/bpt.c:127: split_leaf stored that value; line 71 wrote page 1 (observed)
    >  127      leaf->next = right_at + PAGE;
  $ course p 's/right.records\[0\].key, right_at/right.records[1].key, right_at/'; first
  p/src/bpt.c:130: split_leaf picked that value; line 70 wrote page 3 (inferred)
    >  130      insert_into_parent(leaf->parent, at, right.records[1].key, right_at);

A change that the file does not have was never written, was made too late, was cut off, went to
another page, or was overwritten.

  $ course p '/^static void remove_branch/,/^}/{/write_page/d}'; first
  p/src/bpt.c:229: remove_branch changed page 3 in memory; that change was never written (observed)
    >  229      memmove(gone, gone + 1, sizeof(branch) * (size_t)(--pages->parent.count - pages->between));
  $ course p '/^    leaf->next = right_at;/d; s/^    write_page(at, leaf);/&\n    leaf->next = right_at;/'; first
  p/src/bpt.c:128: split_leaf changed page 1 in memory after line 127 had written it; it was not written again (observed)
    >  128      leaf->next = right_at;
  $ course p; edit p/src/file.c 's/pwrite(table, in, PAGE, at) != PAGE/pwrite(table, in, in->count == 15 ? sizeof in : PAGE, at) < 0/'; first
  p/src/bpt.c:155: db_insert writes only 8 bytes of page 1 (the size of a pointer), and not what line 154 changed (observed)
    >  155      write_page(at, &leaf);
  $ course p '/^static void merge_leaves/,/^}/s/pages->left_at/pages->parent_at/'; first
  p/src/bpt.c:172: merge_leaves wrote page 3 in place of page 1, with the copy that line 170 had changed (observed)
    >  172      write_page(pages->parent_at, left);
  $ course p 's/^    insert_into_parent(leaf->parent, at, .*/&\n    write_page(at, leaf);/'; first
  p/src/bpt.c:131: split_leaf overwrote page 1 with an older copy, after the change at line 71 was written (observed)
    >  131      write_page(at, leaf);

A field that was never set belongs where its like was.

  $ course p '/left->next = right->next;/d'; first
  p/src/bpt.c:170: merge_leaves set other fields of that page; the missing step belongs near it (inferred)
    >  170          left->records[left->count++] = right->records[i];
  $ course p '/^    set_parent(right, at);/d'; first
  p/src/bpt.c:71: start_new_root set that link in another page; this one belongs near it (inferred)
    >   71      set_parent(left, at);

A key that is cut to an int is blamed on the declaration.

  $ seq 40 | sed 's/.*/i &0000000000 v/' > wide.log
  $ course p 's/^static void start_new_root(int64_t left, int64_t key/static void start_new_root(int64_t left, int key/'; first wide.log
  p/src/bpt.c:62: start_new_root declares key as an int; line 100 puts a 64-bit key into it (inferred)
    >   62  static void start_new_root(int64_t left, int key, int64_t right)
  $ course p 's/^    root.branches\[0\].key = key;/    int middle_key;\n\n    middle_key = key;\n    root.branches[0].key = middle_key;/'; first wide.log
  p/src/bpt.c:68: start_new_root declares middle_key as an int; line 70 puts a 64-bit key into it (inferred)
    >   68      int middle_key;

The cause may lie before the operation: in a new file, or in what reopening leaves in memory.

  $ course p; edit p/src/file.c 's/^    write_header(read_header());/    page first = {0};\n    first.is_leaf = 77;\n    write_page(0, \&first);/'; first
  p/src/file.c:70: open_table wrote the header of the new file, which looks wrong already (inferred)
    >   70      write_page(0, &first);
  $ printf 'i 1 a\n# reopen\nf 1\n' > reopen.log
  $ course p 's/^    if (!find_leaf(key, &leaf) ||/    extern int is_old;\n    if (is_old || !find_leaf(key, \&leaf) ||/'
  $ edit p/src/file.c 's/^int open_table/int is_old;\n&/; s/^    write_header(read_header());/    is_old = read_header().root != 0;\n&/'; first reopen.log
  p/src/file.c:69: open_table set something on reopening that this operation uses; without the reopening, all is right (inferred)
    >   69      is_old = read_header().root != 0;

A crash in a helper leads to its caller, and a write past a block to that write.

  $ course p 's/^    write_page(pages->left_at, left);/    write_page(-1, left);/'; first
  p/src/bpt.c:172: merge_leaves made the call in which it stopped (observed)
    >  172      write_page(-1, left);
  $ course p 's/^    leaf->count = kept;/&\n    char *spare = malloc(24);\n    memset(spare, 1, 64);\n    abort();/; s/^#include <string.h>/&\n#include <stdlib.h>/'; first
  p/src/bpt.c:127: split_leaf writes outside the 24 bytes that line 126 allocated (observed)
    >  127      memset(spare, 1, 64);

A log may start with a reopening.

  $ printf '# reopen\ni 1 a\n' > first.log; course p 's/^    leaf.count++;//'; bptcross --blame p --ops first.log --budget 0 | sed -n 2p
  first at operation 2 of 2: insert 1 (1 bytes)

A search that goes astray is blamed on its comparison.

  $ { seq 48 | sed 's/.*/i &0 v&/'; echo 'f 170'; } > find.log
  $ course p 's/key >= \(.*\)branches/key > \1branches/; s/branches\[\(.*\)\].key <= key/branches[\1].key < key/'; first find.log
  p/src/bpt.c:32: find_leaf searched page 3, the last page on the right way that it looked into (inferred)
    >   32          for (index = 0; index < node->count && node->branches[index].key < key;)

A page that changes for no reason is not explained as a rotation or a merge.

  $ course p 's/^    write_page(at, &leaf);/    write_page(key == 400 ? PAGE : at, \&leaf);/'
  $ bptcross --blame p --ops small.log --budget 0 --json | jq -r '.cause, (.suspects[0] | "\(.function) \(.why) \(.observed)")'
  insert 400 changed 1 page, but no split, merge or borrowing explains this one: leaf 1 had 16 records (10 .. 160), and now has 24 records (170 .. 400)
  db_insert wrote its copy of page 2 to page 1 true
