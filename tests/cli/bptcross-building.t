The verdict is about the student's code, not about how or where bptcross builds it.

  $ . "$ROOT/tests/engines/helpers.bash"
  $ { seq 48 | sed 's/.*/i &0 v&/'; seq 40 | sed 's/.*/d &0/'; } > small.log

Only the flags of the Makefile's default target count, as make expands them.

  $ course flags 's/^#include "bpt.h"/&\n#if ORDER != 31 || defined NDEBUG\n#error wrong flags\n#endif/'
  $ printf 'ORDER = 31\nCFLAGS += -DORDER=$(ORDER)\nrelease: CFLAGS += -DNDEBUG\nrelease: main\n' >> flags/Makefile
  $ verdict flags --ops small.log; ls flags
  passed
  Makefile
  include
  src

Old code that new compilers refuse is adapted in a copy.

  $ classes old 's/^int db_delete(int64_t key)/static bool is_set(char *text) { return text > 0; } &/'
  $ verdict old --ops small.log
  passed
  note: tree.cpp compares a pointer with 0 by < or >, which new compilers refuse

A machine on which no engine can pass gives no verdict, and none is saved.

  $ course good; (ulimit -n 64; bptcross --blame good --ops small.log)
  bptcross: good: ulimit -n allows only 64 open files; allow 128
  [8]
  $ (ulimit -n 64; bptcross --grade --workload misses --json good | jq -c '.students[] | [.verdict, .fault]'; ls bptcross-grades/*)
  ["untested","not tested: ulimit -n allows only 64 open files; allow 128"]
  $ bptcross --grade --workload misses --json good | jq -c '.students[] | [.verdict, .retested]'
  ["pass",true]
