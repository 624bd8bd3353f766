A class: two correct projects, one with a bug, one that does not compile, a program in another
format, and a file that is no project.

  $ . "$ROOT/tests/engines/helpers.bash"
  $ mkdir class; course class/kim; flagging 'class/이수진'; course class/lee '/left->next = right->next;/d'
  $ course class/typo 's/leaf->count = kept;/&\n#error <b>"no",/'; echo zip > class/late.zip
  $ grade() { bptcross --grade class/* other='planted none:fixed' --memory-limit 0 --workload basic --workload misses "$@"; }
  $ grade --csv class.csv --junit class.xml --html class.html | sed 's/delete .* \(merged leaf\) .*; look/... \1 ...; look/; s/: error: .*<b>/ <b>/'
  student         verdict  format               workloads                 return values  reads others  others read it
  class/kim       pass     fixed,byte-pointers  2 of 2 pass               right          yes           yes
  class/late.zip  unbuilt  -                    -                         -              -             -
  class/lee       fail     fixed,byte-pointers  1 of 2 pass; fails basic  right          no            yes
  class/typo      unbuilt  -                    -                         -              -             -
  class/이수진    pass     fixed,byte-pointers  2 of 2 pass               right          yes           yes
  other           pass     fixed                2 of 2 pass               -              no            no
  
  reads others, others read it: each student exchanged tables with the reference and up to 3 classmates
  
  the class's format is fixed,byte-pointers, since 3 of 6 write it
    other writes fixed: pointers are page numbers; fixed,byte-pointers wants byte offsets
  
  class/late.zip: the archive is damaged, or has a path that leads out of it; tar cannot unpack it
  class/lee: ... merged leaf ...; look at merge_leaves (src/bpt.c:170)
  class/typo: it does not compile: src/bpt.c:126:2 <b>"no",
  
  6 students: 3 pass, 1 fail, 2 could not be built.
  Each one's report is in bptcross-grades.

Every form has the same results. JUnit has all that its schemas demand.

  $ cut -d , -f 1-8 class.csv | sed 2q; grep -c '<b>""no""' class.csv
  ﻿name,verdict,format,basic,misses,returns,reads,reads_tables_of
  class/kim,pass,"fixed,byte-pointers",passed,passed,right,yes
  1
  $ grep -A2 '<testsuite name="class/typo"' class.xml | sed 's/timestamp="[-0-9T:]\{19\}"/timestamp/'; grep -c '<failure' class.xml; grep -c '<error' class.xml
    <testsuite name="class/typo" tests="1" failures="0" errors="1" time="0" id="3" package="bpt-tools" hostname="localhost" timestamp>
      <properties/>
      <testcase classname="class/typo" name="builds" time="0">
  4
  2
  $ grep -c '<section' class.html; grep -o '<li>.*' class.html; grep -c '<b>' class.html
  6
  <li>2 students: <strong>it could not be built or started</strong> (class/late.zip, class/typo)</li>
  <li>1 student: <strong>a wrong sibling link after a leaf merge</strong> (class/lee)</li>
  0
  [1]
  $ grade --json 2> /dev/null | jq -c '.students[] | select(.name == "class/lee") | [.verdict, .workloads, .blame.suspects[0].function, .is_read.ok]'
  ["fail",{"basic":"damaged file","misses":"passed"},"merge_leaves",true]
  $ grade --json 2> /dev/null | jq -c '.students[] | select(.name == "class/kim") | [(.reads.with | sort), (.is_read.with | sort)]'
  [["class/lee","class/이수진","the reference"],["class/이수진","the reference"]]

Only a short log is kept of a failure, and it fails in the same way.

  $ ls bptcross-grades/class_lee_*
  failure.log
  report.html
  result
  table.packed
  $ eval "$(grade --json 2> /dev/null | jq -r '.students[] | select(.name == "class/lee").repeat') --budget 0" | sed 1q
  class/lee fails the log: damaged file

A rerun tests only what has changed, or whose result was damaged. --format needs no test at all.

  $ retested() { grade --json "$@" | jq -c '[.students[] | select(.retested) | [.name, .verdict]]'; }
  $ retested
  bptcross: 6 of 6 are unchanged, and keep their results from bptcross-grades
  []
  $ course class/lee; echo junk >> bptcross-grades/other_*/result; retested
  bptcross: 4 of 6 are unchanged, and keep their results from bptcross-grades
  [["class/lee","pass"],["other","pass"]]
  $ grade --format fixed 2> /dev/null | grep -A1 "class's format"
  the class's format is fixed, by --format; 1 of 6 write it
    class/kim, class/lee, class/이수진 write fixed,byte-pointers: pointers are byte offsets; fixed wants page numbers

An interrupted run goes on where it stopped. This engine interrupts it once.

  $ cat > halt <<'END'
  > #!/bin/bash
  > log=$(cat)
  > [[ $log == $'f 1\nd 1'* ]] && mkdir "$HERE/once" 2>/dev/null && kill -TERM "$(<"$HERE/pid")"
  > bptsh --format fixed "$1" <<<"$log"
  > END
  $ chmod +x halt; pair() { HERE=$PWD sh -c 'echo $$ > pid; exec "$@"' sh bptcross --grade -j 1 --keep pair --memory-limit 0 --workload misses --json a='bptsh --format fixed' b=./halt; }
  $ pair
  bptcross: interrupted
  bptcross: 1 of 2 students are done; the same command goes on from there
  [8]
  $ pair | jq -c '[.students[] | [.name, .retested, .verdict]]'
  bptcross: 1 of 2 are unchanged, and keep their results from pair
  [["a",false,"pass"],["b",true,"pass"]]

An engine that cannot read a sound table does not count against the table's writer.

  $ bptcross --grade --keep picky --memory-limit 0 --workload misses good=bptsh eve='planted picky' | grep -e ^good -e ^eve
  good     pass     slotted  1 of 1 pass  -              yes           yes
  eve      pass     slotted  1 of 1 pass  -              no            yes
  eve: it fails on the table of the reference: it exited with status 1; its last words: cannot open the table

Time and memory are the library's own, and db_reorganize has a figure of its own.

  $ course hog 's/^    record all\[LEAF_MAX + 1\];/& memset(malloc(1024), 1, 1024);/'
  $ bptcross --grade --keep measures --workload deep --workload tidy --json hog 'class/이수진' |
  >     jq -c '.students[] | [.memory_kib > 8000, .memory_kib < 1024, .seconds > 0, .reorganize_seconds > 0]'
  [true,false,true,false]
  [false,true,true,true]

A wrapper goes around every build and every run. One that does not work grades nobody, nor does a
missing compiler.

  $ printf '#!/bin/sh\necho "$3" >> "%s/wrapped"; exec "$@"\n' "$PWD" > wrap; chmod +x wrap
  $ bptcross --grade --keep wrapping --wrapper "$PWD/wrap" --workload misses class/kim | grep ^class
  class/kim  pass     fixed,byte-pointers  1 of 1 pass  right          yes           yes
  $ for step in ' -c -o ' ' -o engine' '/engine DATA1'; do grep -q -e "$step" wrapped || echo "not wrapped: $step"; done
  $ bptcross --grade --keep wrapping --wrapper false class/kim
  bptcross: the wrapper must run a command that can write in its current folder, and did not
  [8]
  $ CC=no-such-cc CXX=no-such-cc bptcross --grade --keep wrapping class/kim
  student    verdict   score  format  workloads  return values  reads others  others read it
  class/kim  untested  -      -       -          -              -             -
  
  reads others, others read it: each student exchanged tables with the reference and up to 3 classmates
  
  no student wrote a table in a known format
  
  class/kim: not tested: building it needs no-such-cc, which is not installed (CC, CXX and AR name other tools)
  
  1 student: 0 pass, 0 fail, 0 could not be built, 1 not tested; run this again.
  Each one's report is in wrapping.
  [8]
