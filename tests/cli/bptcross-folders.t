A folder is an engine. A correct one passes, though it calls sync() at each write,
and nothing is written into it.

  $ . "$ROOT/tests/engines/helpers.bash"
  $ course good; find good -type f | sort | xargs cksum > before
  $ command bptcross --blame good --workload basic
  good: no failure in the chosen workloads (seed 1): every answer was right and every file sound.
  $ find good -type f | sort | xargs cksum | cmp - before
  $ bptcross -v --blame good --workload misses 2>&1 | sed -n "s|$PWD/||g; s/^+ .* -g .* \(-include [^ ]*\) .*/\1/p" | sort -u
  -include good/src/bpt.c
  -include good/src/file.c

Folders that cannot be built say why.

  $ mkdir empty; bptcross --blame empty
  bptcross: empty: it has no C or C++ sources
  [8]
  $ mkdir -p two/week1 two/week2; course two/week1/tree; course 'two/week2/my tree'; course two/week2/other
  $ bptcross --blame two
  bptcross: two: it holds 3 projects; name one of them:
    two/week1
    'two/week2/my tree'
    two/week2/other
  [8]
  $ course typo 's/leaf->count = kept;/leaf->count = kpet;/'; bptcross --blame typo 2>&1 | sed 's/error: .*\(kpet\).*/error: \1/'
  bptcross: typo: it does not compile: src/bpt.c:125:19: error: kpet
  $ course odd 's/^int db_insert(int64_t key, char \*value)/int db_insert(record *what)/'; bptcross --blame odd
  bptcross: odd: db_insert(record *) does not have the parameters of any year's API
  [8]
  $ course join 's/^char \*db_find(int64_t key)/char *db_find(char *name)/'; cp good/src/bpt.c 'join/src/bpt copy.c'; bptcross --blame join
  bptcross: join: db_find(char *) does not have the parameters of any year's API
  [8]
  $ CC=no-such-cc CXX=no-such-cc bptcross --blame good
  bptcross: good: building it needs no-such-cc, which is not installed (CC, CXX and AR name other tools)
  [8]

What real projects do: a copy of a source, one function in two files, a global in main.c, a missing
#include, no Makefile, a db_find with a second parameter, and a name that is not UTF-8.

  $ messy=$(printf 'm\260\372\301\246'); mkdir "$messy" 2>/dev/null || messy=messy
  $ course "$messy" 's/^char \*db_find(int64_t key)/char *db_find(int64_t key, page **where)/'
  $ (cd "$messy"; rm Makefile; sed 's/leaf->next = right_at;//' src/bpt.c > 'src/bpt copy.c'
  >  edit include/bpt.h '/db_find/d; /stdbool/d'; edit src/file.c '/^int table/d'
  >  printf 'int table;\nint main(void) { return 1; }\n' > src/main.c
  >  echo 'int cut(int n) { return n / 2; }' | tee -a src/bpt.c >> src/file.c)
  $ verdict "$messy" --workload basic | sed 's/\(used\|added\): .*/\1/'
  passed
  note: db_insert is defined in src/bpt copy.c too; the one in src/bpt.c is tested
  note: something is defined twice; the first is used
  note: an #include is missing, so the usual headers were added
  note: an #include is missing, so the usual headers were added

Without db_delete, or with the skeleton's empty one, the rest is tested.

  $ course half '/^int db_delete/,$d'; verdict half --workload basic
  passed
  note: there is no db_delete, so only inserts and finds are tested
  $ printf 'int db_delete(int64_t key) {\n\n}\n' >> half/src/bpt.c; echo 'd 1' > d.log; verdict half --ops d.log
  passed
  note: db_delete is empty, so only inserts and finds are tested
  note: the log's deletes were left out

Wrong return values and leaked pages are failures, but never hide a worse one.

  $ course dup 's|return -1; /\* a duplicate|return 0; /* a duplicate|'; verdict dup --workload misses
  misses: wrong return value: insert 980 (55 bytes) (line 108) returned 0, which means success, but the key was in the table already
  $ course absent 's|return -1; /\* absent|return 0; /* absent|'; verdict absent --workload misses
  misses: wrong return value: delete 1 (line 2) returned 0, which means success, but the key was not in the table
  $ course leak '/free_page(pages.right_at);/d'; verdict leak --workload basic
  basic: leaked pages: 1 page is neither in the tree nor on the free list, and can never be used again
  $ edit leak/src/bpt.c 's/int64_t right_at = new_page(), middle = all\[kept\].key;/int64_t right_at = new_page(); int middle = all[kept].key;/'
  $ bptcross --budget 0 --json --blame leak --workload basic --workload wider | jq -r '.workload, .failure, .also_fails'
  wider
  damaged file
  basic (leaked pages)

A memory error is a warning with its line. Memory that is never freed fails nothing.

  $ course spill 's/memcpy(leaf->records, all, sizeof(record) \* (size_t)kept);/& { volatile char c = all[LEAF_MAX + 1].value[0]; }/'
  $ command bptcross --blame spill --workload misses | sed 1d
  warning: memory error in split_leaf (src/bpt.c:126), called from db_insert (src/bpt.c:150): it reads 1 byte outside a local array [stack-buffer-overflow]
  $ course hog 's/^    int64_t at = read_header().root;/& memset(malloc(16384), 1, 16384);/'
  $ seq 9000 | sed 's/.*/i & x/' > many.log; verdict hog --ops many.log --memory-limit 100M | head -n 2
  passed
  warning: it runs out of memory in a long run, so it was restarted from time to time; free each page that you allocate

An engine may flag what it deletes, but db_reorganize must then remove it.

  $ flagging flags; verdict flags --workload basic --workload misses --workload tidy
  passed
  note: it flags deleted records and leaves them in their leaves
  $ for kind in bits bytes; do flagging $kind; with_flags $kind $kind; done
  $ bptcross --workload basic bits bytes good | sed 5q
  writer \ reader  reference  bits    bytes   good    writes
  reference        ok         ok      ok      ok      fixed,byte-pointers
  bits             ok         ok      ok      ok      fixed,byte-pointers,deleted-bits
  bytes            ok         ok      ok      ok      fixed,byte-pointers,deleted-bytes
  good             ok         ok      ok      ok      fixed,byte-pointers
  $ flagging lazy 's/while (count > 0)$/while (count > 1)/'; verdict lazy --workload tidy | head -n 1
  tidy: wrong records: content-extra: leaf 1 holds key 20, which line 483 of the log deleted
  $ bptcross --print-workload tidy | sed 's/^# reorganize/reorganize/' > tidy.log; verdict lazy --ops tidy.log | grep -c content-extra
  1
  $ bptcross --blame good --workload tidy
  bptcross: this engine cannot run workload tidy: the file after db_reorganize, where there is one
  [8]

C++ in a CMake layout, with table ids and scans. Its tests and unused sources are left out.

  $ cmake_project cxx; verdict cxx --workload scan --workload tables --workload misses
  passed
  $ cmake_project cxx '/for deleting/d; s/at = leaf.next) {/at = 0) {/'
  $ bptcross --budget 0 --json --blame cxx --workload scan --workload tables | jq -r '.reason, .also_fails'
  scan from 1 to 6011 (line 633) gave 29 records instead of 600
  tables (content-missing)

Departures from the assignment's rules are notes. Such an engine passes every workload.

  $ course own 's|kept = (LEAF_MAX + 1) / 2;|kept = 10;|; s|kept = INTERNAL_MAX / 2;|kept = 100;|; s|node.count < (node.is_leaf ? (LEAF_MAX + 1) / 2 :|node.count < (node.is_leaf ? 1 :|'
  $ verdict own
  passed
  note: a full leaf splits into 10 and 22 records; the assignment's rule gives 16 and 16
  note: a full internal page keeps 100 keys when it splits; the assignment's rule keeps 124
  note: a leaf with only 2 records left is not merged (delayed merge), which most years ask for

The student's own program is an engine too, as are those that want other words.

  $ $CC -D_GNU_SOURCE -Igood/include good/src/*.c -o main; bptcross --blame ./main --workload basic
  ./main: no failure in the chosen workloads (seed 1): every answer was right and every file sound.
  note: it is run as a program of its own that writes DB2025000001.db and answers "Key: KEY, Value: VALUE" or "Not Exists"; give its folder to test return values and memory too
  $ echo 'i 1 two words' > blank.log; echo 'f 1' >> blank.log; verdict ./main --ops blank.log | grep -v 'own that'
  passed
  note: values were cut at their first blank, as this program does
  $ course bad '/left->next = right->next;/d'; $CC -D_GNU_SOURCE -Ibad/include bad/src/*.c -o bad/main; verdict bad/main --workload basic | head -n 1
  basic: damaged file: sibling-into-free: leaf 1 links to page 9, which is free; the next leaf in key order is 5
  $ course mute; edit mute/src/main.c 's/printf("Key: .*/puts("yes");/'; $CC -D_GNU_SOURCE -Imute/include mute/src/*.c -o mute/main
  $ bptcross --blame mute/main --workload basic
  mute/main: no failure in the chosen workloads (seed 1): every file was sound.
  note: it is run as a program of its own that writes DB2025000001.db; its answers do not show what it finds, so only its file is tested; give its folder to test all
  $ cat > words <<'END'
  > #!/bin/sh
  > read -r verb file; [ "$verb" = open ] || exit 1
  > sed '/^quit/,$d' | bptsh "$file" | sed 's/^\([0-9-]*\).NOTFOUND/> no key \1!/; s/^\([0-9-]*\).\(v.*\)/> [\2] is \1/'
  > END
  $ chmod +x words; bptcross --memory-limit 0 --blame ./words --workload basic
  ./words: no failure in the chosen workloads (seed 1): every answer was right and every file sound.
  note: it is run as a program of its own that writes table.db and answers "[VALUE] is KEY" or "no key KEY!"; give its folder to test return values and memory too

Folders in the matrix. Each engine gets reference files in its own format, and a fault that spoils
no file fails only the engine's own cell.

  $ rm -r bptcross-failures*; bptcross --workload misses good dup flags
  writer \ reader  reference  good    dup     flags   writes
  reference        ok         ok      ok      ok      fixed,byte-pointers
  good             ok         ok      ok      ok      fixed,byte-pointers
  dup              ok         ok      writer  ok      fixed,byte-pointers
  flags            ok         ok      ok      ok      fixed,byte-pointers
  
  dup -> dup: the writer's fault: dup fails on its own
    misses, wrong return value: insert 980 (55 bytes) (line 108) returned 0, which means success, but the key was in the table already
    file: bptcross-failures/dup-misses.db
    repeat: bptcross --blame dup --ops bptcross-failures/dup-misses.log
  
  flags: note: it flags deleted records and leaves them in their leaves
  
  15 of 16 pairs work.
  [4]
  $ bptcross --workload basic --memory-limit 0 a='planted none:fixed,byte-pointers' b='planted none:fixed' empty | sed 5q
  bptcross: empty: it has no C or C++ sources
  writer \ reader  reference  a       b       empty   writes
  reference        ok         ok      ok      reader  fixed,byte-pointers
  a                ok         ok      format  reader  fixed,byte-pointers
  b                ok         format  ok      reader  fixed
  empty            writer     writer  writer  writer  -
