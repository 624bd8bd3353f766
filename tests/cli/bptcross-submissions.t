A class as a course site hands it out: one archive, with each student's work packed in another way.
The name of the second is in CP949, and that of the third in the separate letters that macOS writes.

  $ . "$ROOT/tests/engines/helpers.bash"; course good; course bad '/left->next = right->next;/d'
  $ grade() { bptcross --grade --workload misses "$@" | sed 's/  */ /g'; }
  $ verdicts() { bptcross --grade --workload basic --json "$@" 2> /dev/null | jq -r '.students[] | "\(.name): \(.verdict)\(if .verdict == "unbuilt" then ", " + .fault else "" end)"'; }
  $ mkdir site; cp -R good site/ahn; (cd bad; zip -qr "../site/$(printf '\xb1\xe8\xb9\xce').zip" .)
  $ mkdir -p mac/__MACOSX/hw/src; cp -R good mac/hw; printf '\0\5\26\7' > mac/__MACOSX/hw/src/._bpt.c; cp mac/__MACOSX/hw/src/._bpt.c mac/hw/src
  $ (cd mac; zip -qr "../site/$(printf '\xe1\x84\x8b\xe1\x85\xb5\xe1\x84\x8c\xe1\x85\xb5\xe1\x86\xab').ZIP" .)
  $ mkdir two; cp -R good two/bptree1; cp -R bad two/bptree2; echo report > two/report.pdf; tar -czf site/choi.tar.gz two
  $ mkdir site/do; tar -cf inner.tar good; zip -q site/do/final.zip inner.tar
  $ mkdir site/empty; echo report > site/essay.pdf
  $ (cd site; zip -qr ../class.zip .); verdicts class.zip
  class.zip/ahn: pass
  class.zip/choi.tar.gz/bptree1: pass
  class.zip/choi.tar.gz/bptree2: fail
  class.zip/do: pass
  class.zip/empty: unbuilt, it has no C or C++ sources
  class.zip/essay.pdf: unbuilt, it is no folder, archive or source file
  class.zip/김민.zip: fail
  class.zip/이진.ZIP: pass

The name of a row leads --blame to the same project.

  $ for name in choi.tar.gz/bptree1 choi.tar.gz/bptree2 nobody; do bptcross --blame "class.zip/$name" --workload basic --budget 0 2>&1 | grep -o 'no failure\|damaged file\|bptcross: .*' | sed 1q; done
  no failure
  damaged file
  bptcross: class.zip/nobody: the archive has no project of that name

The unpacked folder is a class too. Excel reads the names behind the mark at the start of the CSV.

  $ grade site --csv class.csv | tail -2; head -c 7 class.csv | od -An -c; grep -c '^site/\(김민.zip\|이진.ZIP\),pass' class.csv
  8 students: 6 pass, 0 fail, 2 could not be built.
  Each one's report is in bptcross-grades.
   357 273 277   n   a   m   e
  2

A broken or oversized archive costs only its own row.

  $ mkdir harm; cp -R good harm/good; zip -qr whole.zip good; head -c 2000 whole.zip > harm/cut.zip
  $ zip -qrP secret harm/locked.zip good; printf '7z\xbc\xaf' > harm/other.7z
  $ truncate -s 600M hole; tar -Scf harm/large.tar hole; rm hole
  $ : > f; yes f | head -20001 | tar -czf harm/many.tgz -T -
  $ cp whole.zip n0.zip; for i in 1 2 3; do zip -q n$i.zip n$((i - 1)).zip; done; cp n3.zip harm/nested.zip
  $ verdicts harm/*
  harm/cut.zip: unbuilt, the archive is damaged, or has a path that leads out of it; unzip cannot unpack it
  harm/good: pass
  harm/large.tar: unbuilt, the archive unpacks to more than 512 MiB
  harm/locked.zip: unbuilt, the archive has a password
  harm/many.tgz: unbuilt, the archive has more than 20000 files
  harm/nested.zip: unbuilt, it has too many archives, one inside the other
  harm/other.7z: unbuilt, only zip and tar archives can be unpacked; unpack this one yourself

Nothing is written outside the scratch folder, and no link in an archive is followed.

  $ mkdir -p escape/in scratch target; cp -R good escape/in/p; echo x > escape/out; ln -s "$PWD/target" escape/in/link
  $ (cd escape/in; zip -qry ../../up.zip p link ../out; tar -Pcf ../../up.tar p ../out; tar -cf ../../link.tar p link
  >  rm link; mkdir link; echo x > link/planted; zip -q ../../up.zip link/planted; tar -rf ../../link.tar link/planted)
  $ cp -R good linked; ln -sf "$PWD/good/src/bpt.c" linked/src/bpt.c; tar -cf linked.tar linked
  $ verdicts --scratch scratch up.zip up.tar link.tar linked.tar | cut -c 1-90; find scratch target -mindepth 1
  up.zip: unbuilt, the archive is damaged, or has a path that leads out of it; unzip cannot 
  up.tar: unbuilt, the archive is damaged, or has a path that leads out of it; tar cannot un
  link.tar: unbuilt, the archive is damaged, or has a path that leads out of it; tar cannot 
  linked.tar: unbuilt, none of its sources defines db_insert or insert

--skeleton supplies what a submission lacks, also for a file that the site has renamed.

  $ cp -R good skeleton; echo '#include "bpt.h"' > skeleton/src/bpt.c
  $ mkdir lone lone/park; cp good/src/bpt.c lone/kim_1234_bpt.c; cp bad/src/bpt.c lone/park; (cd good/src; zip -q ../../lone/lee.zip bpt.c); mkdir lone/none
  $ verdicts lone/lee.zip
  lone/lee.zip: unbuilt, none of its sources defines open_table or open_db
  $ verdicts --skeleton skeleton lone | cut -c 1-80
  lone/kim_1234_bpt.c: pass
  lone/lee.zip: pass
  lone/none: unbuilt, it has no C or C++ sources
  lone/park: fail
  $ bptcross --blame lone/kim_1234_bpt.c --skeleton skeleton --workload misses 2>&1 | grep skeleton
  note: from the skeleton come src/file.c, src/main.c, include/bpt.h, Makefile

When two copies of a source compete, the report says which was used.

  $ cp -R good copies; cp bad/src/bpt.c 'copies/src/bpt (1).c'; mkdir copies/old; cp bad/src/bpt.c copies/old
  $ bptcross --blame copies --workload basic 2>&1 | sort
  copies: no failure in the chosen workloads (seed 1): every answer was right and every file sound.
  note: db_insert is defined in old/bpt.c too; the one in src/bpt.c is tested
  note: db_insert is defined in src/bpt (1).c too; the one in src/bpt.c is tested
