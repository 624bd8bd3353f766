A newcomer's first try leads to the project: no argument, a part of the project, or an archive.

  $ . "$ROOT/tests/engines/helpers.bash"; course project '/left->next = right->next;/d'; tar -czf kim.tar.gz project
  $ blame() { bptcross --case 'leaf merge' --budget 0 --blame "$@" 2>&1 | grep -o '^[^ ]*bpt.c:[0-9]*:\|^bptcross: .*' | sed "s,$PWD,.,g; 1q"; }
  $ blame project/src/bpt.c; chmod +x project/include/*; blame project/include/bpt.h; blame project/src/; blame project/Makefile
  project/src/bpt.c:170:
  project/src/bpt.c:170:
  project/src/bpt.c:170:
  project/src/bpt.c:170:
  $ (cd project; blame; cd src; blame; blame bpt.c)
  src/bpt.c:170:
  ./bpt.c:170:
  ./bpt.c:170:
  $ blame kim.tar.gz
  project/src/bpt.c:170:

A program that cannot be run gets advice.

  $ printf 'i 1 a\nf 1\n' > a.log; printf '#!/bin/sh\nexec bptsh "$1"\n' > mine
  $ bptcross --ops a.log --blame ./mine 2>&1 | grep -o 'the file is.*'
  the file is not executable; if it is a program or a script, run chmod +x on it, and otherwise give the project's folder
  $ chmod +x mine; bptcross --ops a.log --blame mine 2>&1 | grep -o 'for the program.*'
  for the program in this folder, write ./mine

The tools for tables point to bptcross, and a mistyped option to the nearest one.

  $ bptfsck project; bptfsck project/src/bpt.c
  bptfsck: there is no table under project
  bptfsck: this tool reads tables; to test a project's code, run: bptcross --blame project
  bptfsck: project/src/bpt.c: not a table: it seems to be a text file
  bptfsck: this tool reads tables; to test a project's code, run: bptcross --blame project/src/bpt.c
  [8]
  $ bptview project < /dev/null
  bptview: this needs a terminal; bptdump shows the same as text: bptdump --tree project
  bptview: this tool reads tables; to test a project's code, run: bptcross --blame project
  [8]
  $ bptcross --balme project; bptfsck --repiar t.db; bptfsck --nonsense t.db
  bptcross: unknown or ambiguous option --balme; did you mean --blame?
  Try 'bptcross --help'.
  bptfsck: unknown or ambiguous option --repiar; did you mean --repair?
  Try 'bptfsck --help'.
  bptfsck: unknown or ambiguous option --nonsense
  Try 'bptfsck --help'.
  [16]
