One bug costs only the cases that it breaks. A skipped case costs nothing.

  $ . "$ROOT/tests/engines/helpers.bash"; course good; course bad '/left->next = right->next;/d'
  $ score() { bptcross --budget 0 --workload cases --blame "$@" | sed -n '/^score/,/^[^ s]/{/^score\|^  /p}'; }
  $ score good; score bad
  score: 100 of 100
  score: 74 of 100
    merge: 4 of 25; 110 of 131 tests fail
    workloads: 0 of 5; 2 of 2 tests fail

Each lost point belongs to a case, and each case can be explained alone.

  $ bptcross --budget 0 --workload cases --blame bad --json > bad.json
  [4]
  $ jq -c '[.groups[] | select(.failed > 0) | [.name, .failed]], ([.cases[] | select(.result == "fail") | .group] | group_by(.) | map([.[0], length]))' bad.json
  [["merge",110],["workloads",2]]
  [["merge",110],["workloads",2]]
  $ bptcross --blame bad --budget 0 --case 'internal borrowing, key first' | grep -E '^1 case|fails case|sibling should'
  1 case: 0 pass, 1 fail, 0 skipped
  bad fails case "internal borrowing, key first": damaged file
    leaf 3's sibling should have become page 5; it is still page 4, now free
  $ bptcross --blame bad --case 'leaf merg'
  bptcross: bad: there is no case "leaf merg"; the checklist has their names
  [8]

--points sets the weights, and adds logs as cases. A required group loses its skipped cases.

  $ mkdir rules; { seq -f 'i %g v' 64; seq -f 'd %g' 60; } > rules/many.log; printf 'i 1 a\nf 1\n' > rules/few.log
  $ printf '# homework 2\nsplit 3\nmerge 1   # optional\nhidden 4\r\nlog hidden many.log\nlog hidden few.log\n' > rules/points
  $ score bad --points rules/points
  score: 64.5 of 100
    merge: 2 of 12.5; 110 of 131 tests fail
    hidden: 25 of 50; 1 of 2 tests fail
  $ bptcross --blame bad --budget 0 --points rules/points --case 'log many.log' | grep -E ' cases?:|fails case'
  1 case: 0 pass, 1 fail, 0 skipped
  bad fails case "log many.log": damaged file
  $ echo 'require split' > strict; score good --points strict
  score: 94.5 of 100
    split: 19.5 of 25; 20 required tests are skipped

A mistake in that file is named with its line.

  $ for line in 'split ten' 'split 1\nsplit 2' 'splti 5' 'log find none.log' 'split 0' 'log find'; do
  >     printf '%b\n' "$line" > wrong; bptcross --blame good --points wrong
  > done
  bptcross: wrong, line 1: write GROUP WEIGHT with a whole number, require GROUP, or log GROUP FILE
  bptcross: wrong, line 2: split has a weight already
  bptcross: wrong: the new group "splti" needs a weight and a log; the usual groups are find, insert, split, delete, merge, reopen, compatibility, buffer and workloads
  bptcross: wrong, line 1: cannot open ./none.log: No such file or directory
  bptcross: wrong: all weights are 0
  bptcross: wrong, line 1: write log GROUP FILE, for at most 200 files
  [8]

The class gets the same scores. New weights need no new test.

  $ grade() { bptcross --grade --workload cases "$@"; }
  $ grade good bad --csv class.csv --html class.html | sed 3q; cut -d , -f 1,2 class.csv | paste -d , - <(grep -o '\(,[^,]*\)\{9\}$' class.csv | cut -c 2-)
  student  verdict  score  points lost in    format               workloads  return values  reads others  others read it
  good     pass     100    -                 fixed,byte-pointers  -          -              yes           yes
  bad      fail     74     merge, workloads  fixed,byte-pointers  -          -              no            yes
  name,verdict,score,find,insert,split,delete,merge,reopen,compatibility,workloads
  good,pass,100,10,15,25,10,25,5,5,5
  bad,fail,74,10,15,25,10,4,5,5,0
  $ echo 'merge 1' > merges; grade good bad --points merges --json 2> /dev/null | jq -c '.students[] | [.name, .score, .retested]'
  ["good",100,false]
  ["bad",16,false]

A score that rests on few tests is marked. This engine cannot even insert its first record.

  $ course broken 's/^int db_insert(.*/&\n{ abort(); } int unused(int64_t key, char *value)/'; grade good broken | awk 'NR <= 3 { print $1, $3 } /^score/'
  bptcross: 1 of 2 are unchanged, and keep their results from bptcross-grades
  student score
  good 100
  broken 0?
  score with ?: most cases could not run, so the score rests on few tests

Gradescope's file has a test for each group. Their points add up to the score.

  $ grade bad --gradescope results.json > /dev/null; jq -c '.score, ([.tests[].score] | add), (.tests[] | [.name, .score, .max_score, .status])' results.json
  bptcross: 1 of 1 are unchanged, and keep their results from bptcross-grades
  74
  74
  ["find",10,10,"passed"]
  ["insert",15,15,"passed"]
  ["split",25,25,"passed"]
  ["delete",10,10,"passed"]
  ["merge",4,25,"failed"]
  ["reopen",5,5,"passed"]
  ["compatibility",5,5,"passed"]
  ["workloads",0,5,"failed"]
  $ jq -r '.tests[] | select(.status == "failed") | .output' results.json | sed 3q
  4 of 25; 110 of 131 tests fail
  FAIL: leaf merge, key first
  FAIL: leaf merge, key before the middle
  $ mkdir nothing; grade nothing --gradescope results.json > /dev/null; jq -c '[.score, .tests[0].output]' results.json
  [0,"it has no C or C++ sources"]
