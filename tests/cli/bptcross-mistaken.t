What is given in place of a project's folder is named, and not run.

  $ cp -R "$ROOT/tests/engines/course" project; printf 'i 1 a\nf 1\n' > a.log; tar -czf kim.tar.gz project; tar -cf kim.tar project
  $ blame() { bptcross --blame "$1" --ops a.log 2>&1 | sed "s,$PWD,.,g"; return "${PIPESTATUS[0]}"; }
  $ blame project/src/bpt.c
  bptcross: project/src/bpt.c: it is a source file, not a program; give the project's folder: project
  [8]
  $ chmod +x project/include/*; blame project/include/bpt.h
  bptcross: project/include/bpt.h: it is a source file, not a program; give the project's folder: project
  [8]
  $ (cd project/src; cp ../../a.log .; blame bpt.c)
  bptcross: bpt.c: it is a source file, not a program; give the project's folder: ..
  [8]
  $ blame kim.tar.gz; blame kim.tar
  bptcross: kim.tar.gz: it is compressed with gzip; unpack it, and give the project's folder
  bptcross: kim.tar: it is a tar archive; unpack it, and give the project's folder
  [8]
  $ blame project/src/ | grep -o 'this is only.*'
  this is only a part of the project, so give its whole folder: project
  $ printf '#!/bin/sh\nexec bptsh "$1"\n' > mine; blame ./mine | grep -o 'the file is.*'
  the file is not executable; if it is a program or a script, run chmod +x on it, and otherwise give the project's folder
  $ chmod +x mine; blame mine | grep -o 'for the program.*'
  for the program in this folder, write ./mine
  $ bptcross --grade --workload misses kim.tar.gz project/src/bpt.c | grep -o 'it is .*'
  it is compressed with gzip; unpack it, and give the project's folder
  it is a source file, not a program; give the project's folder: project
