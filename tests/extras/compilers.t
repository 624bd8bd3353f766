What depends on Linux and on a given compiler or linker.

  $ . "$ROOT/tests/engines/helpers.bash"
  $ { seq 48 | sed 's/.*/i &0 v&/'; seq 40 | sed 's/.*/d &0/'; } > small.log

A function that ends in a call without `return` works under gcc, unless calls are traced.

  $ course bare 's/^static int32_t index_in(/static int64_t root_of(void) { return read_header().root; } static int64_t the_root(void) { root_of(); } &/; s/int64_t at = read_header().root;/int64_t at = the_root();/'
  $ CC=gcc verdict bare --ops small.log
  passed
  $ edit bare/src/bpt.c '/left->next = right->next;/d'
  $ CC=gcc bptcross --blame bare --ops small.log --budget 0 | sed -n '/^[^ ]*:[0-9]*: /p; /undefined behaviour/,/^$/p'
  bare/src/bpt.c:171: merge_leaves wrote that page, and the step is missing before it (inferred)
  the program has undefined behaviour: it runs differently with other compiler options
    src/bpt.c:9:1: warning: no return statement in function returning non-void [-Wreturn-type]
  

O_DIRECT is dropped, since the scratch folder may be in memory. Writes that it forbids are reported.

  $ course direct; edit direct/src/file.c 's/O_SYNC/O_DIRECT/; s/^#include/#define _GNU_SOURCE\n&/'
  $ verdict direct --ops small.log
  passed
  warning: it opens its file with O_DIRECT, but writes from a buffer that is not aligned to 512 bytes; most Linux disks refuse that, so it was tested without O_DIRECT; use posix_memalign

Real C++ has suspects under both compilers, also where CC and CXX differ.

  $ classes cxx '/pair.left.link = pair.right.link;/d'
  $ for pair in 'gcc g++' 'clang clang++' 'gcc clang++'; do
  >   CC=${pair% *} CXX=${pair#* } bptcross --blame cxx --ops small.log --budget 0 --json |
  >     jq -r '"\(.step): \(.suspects | map(.function) | index("db::Tree::merge_leaf") != null)"'
  > done
  leaf 1's sibling should have become page 4; it is still page 2, now free: true
  leaf 1's sibling should have become page 4; it is still page 2, now free: true
  leaf 1's sibling should have become page 4; it is still page 2, now free: true

Each linker has its own words for a function that is defined twice.

  $ course twice; echo 'int cut(int n) { return n / 2; }' | tee -a twice/src/bpt.c >> twice/src/file.c
  $ CC='clang -fuse-ld=lld' verdict twice --ops small.log | cut -d: -f1,2
  passed
  note: something is defined twice; the first is used
