No tool destroys its own input. `spares` runs a command, and complains if a file has changed.

  $ table fixed; cp t.db other.db; printf 'i 1 a\ni 2 b\n' > a.log; printf '1\tann\n2\tbob\n' > in.tsv
  $ printf '#!/bin/sh\nexec bptsh --format fixed "$1"\n' > engine.sh; chmod +x engine.sh
  $ cp -R "$ROOT/tests/engines/course" project; mkdir sub; ln -s a.log soft.xml; ln a.log hard.xml; ln -s . here
  $ sums() { cksum t.db other.db a.log in.tsv engine.sh project/*/*; }
  $ spares() { local old=$(sums) status; "$@"; status=$?; [[ $(sums) == "$old" ]] || echo DESTROYED; return $status; }

An output is compared with the inputs as a file, whatever names they have.

  $ for name in a.log "$PWD/a.log" sub/../a.log here/a.log soft.xml hard.xml; do spares bptfsck --ops a.log --junit "$name" t.db; done 2>&1 | sed "s,$PWD,PWD,"
  bptfsck: --junit a.log is the same file as --ops a.log, and an input is never overwritten
  bptfsck: --junit PWD/a.log is the same file as --ops a.log, and an input is never overwritten
  bptfsck: --junit sub/../a.log is the same file as --ops a.log, and an input is never overwritten
  bptfsck: --junit here/a.log is the same file as --ops a.log, and an input is never overwritten
  bptfsck: --junit soft.xml is the same file as --ops a.log, and an input is never overwritten
  bptfsck: --junit hard.xml is the same file as --ops a.log, and an input is never overwritten
  $ spares bptfsck --ops - --junit hard.xml t.db < a.log
  bptfsck: --junit hard.xml is the same file as standard input, and an input is never overwritten
  [8]
  $ spares bptfsck --junit t.db other.db t.db
  bptfsck: --junit t.db is the same file as the table t.db, and an input is never overwritten
  [8]
  $ spares bptfsck --repair --force -o here/t.db t.db
  bptfsck: the output is the input itself; leave out -o to change it in place
  [8]
  $ spares bptfsck --set 1.sibling=4 --format other.db --force -o other.db t.db
  bptfsck: --output other.db is the same file as --format other.db, and an input is never overwritten
  [8]
  $ spares bptload --force in.tsv here/in.tsv
  bptload: the table in.tsv is the same file as the input here/in.tsv, and an input is never overwritten
  [8]
  $ spares bptload --force in.tsv < in.tsv
  bptload: the table in.tsv is the same file as standard input, and an input is never overwritten
  [8]
  $ spares bptload --force --relation other.db other.db
  bptload: the table other.db is the same file as --relation other.db, and an input is never overwritten
  [8]
  $ spares bptsh --script t.db t.db
  bptsh: the table t.db is the same file as --script t.db, and an input is never overwritten
  [8]
  $ echo 'open a.log' | spares bptsh --script a.log t.db 2>&1 | tail -n 1; table fixed
  bptsh: standard input, line 1: the table a.log is the same file as --script a.log, and an input is never overwritten

An engine's files are inputs too.

  $ spares bptcross --blame ./engine.sh --ops a.log --html soft.xml
  bptcross: --html soft.xml is the same file as --ops a.log, and an input is never overwritten
  [8]
  $ spares bptcross --blame ./engine.sh --ops a.log --force -o a.log
  bptcross: --output a.log is the same file as --ops a.log, and an input is never overwritten
  [8]
  $ spares bptcross --blame ./engine.sh --ops a.log --start t.db --force -o t.db
  bptcross: --output t.db is the same file as --start t.db, and an input is never overwritten
  [8]
  $ spares bptcross --blame 'timeout 5 sh engine.sh' --force -o engine.sh
  bptcross: --output engine.sh is the same file as the engine's file engine.sh, and an input is never overwritten
  [8]
  $ spares bptcross --grade --csv engine.sh kim=./engine.sh
  bptcross: --csv engine.sh is the same file as the engine's file ./engine.sh, and an input is never overwritten
  [8]
  $ spares bptcross --junit t.db ./engine.sh t.db
  bptcross: --junit t.db is the same file as the file t.db, and an input is never overwritten
  [8]
  $ spares bptcross --blame project --force -o project/src/bpt.c
  bptcross: --output project/src/bpt.c is the same file as the engine's file project/src/bpt.c, and an input is never overwritten
  [8]
  $ echo mine > project/notes; spares bptcross --blame project --force -o project/notes
  bptcross: project/notes is part of the project and is not a log, so it is not overwritten; choose another name
  [8]

Standard output counts as an output. Two outputs need two files, even if these do not exist yet.

  $ spares sh -c 'bptdump --records t.db >> t.db'
  bptdump: standard output is the same file as the table t.db, and an input is never overwritten
  [8]
  $ spares sh -c 'bptfsck --ops a.log t.db >> a.log'
  bptfsck: standard output is the same file as --ops a.log, and an input is never overwritten
  [8]
  $ spares sh -c 'bptsh t.db < a.log >> t.db'
  bptsh: the table t.db is the same file as standard output, and each output needs a file of its own
  [8]
  $ ln -s new dangling; bptcross --grade --csv here/new --junit dangling ./engine.sh
  bptcross: --csv here/new is the same file as --junit dangling, and each output needs a file of its own
  [8]
  $ bptcross --blame ./engine.sh --keep kept --html kept/failure.log
  bptcross: the kept file kept/failure.log is the same file as --html kept/failure.log, and each output needs a file of its own
  [8]

With exchanged arguments, an output would replace a file of another kind.

  $ spares bptload in.tsv t.db
  bptload: in.tsv exists and is not a table, so it is not replaced, even with --force
  bptload: the table comes first and its input second: bptload t.db in.tsv
  [8]
  $ spares bptload --force in.tsv t.db
  bptload: in.tsv exists and is not a table, so it is not replaced, even with --force
  bptload: the table comes first and its input second: bptload t.db in.tsv
  [8]
  $ spares bptload --append in.tsv t.db
  bptload: in.tsv: not a table: it seems to be a text file
  bptload: the table comes first and its input second: bptload t.db in.tsv
  [8]
  $ spares bptload --force a.log new.db
  bptload: a.log exists and is not a table, so it is not replaced, even with --force
  bptload: the table comes first and its input second: bptload new.db a.log
  [8]
  $ spares bptfsck --junit a.log t.db
  bptfsck: a.log exists and is not a report, so it is not overwritten; choose another name
  [8]
  $ spares bptfsck --junit t.db other.db
  bptfsck: t.db is a table or another binary file; it is not overwritten
  [8]
  $ spares bptfsck --repair --force -o a.log t.db
  bptfsck: a.log exists and is not a table, so it is not replaced, even with --force
  [8]

An earlier output is replaced, streams are not files, and a table may be converted in place.

  $ for _ in 1 2; do bptfsck --junit report t.db > /dev/null; echo $?; done; head -c 5 report
  0
  0
  <?xml
  $ echo old > old.xml; bptfsck --junit old.xml t.db > /dev/null; head -c 5 old.xml
  <?xml
  $ bptfsck --junit /dev/null t.db > /dev/null && bptfsck --junit /dev/stdout t.db | grep -c '<testcase'
  1
  $ bptload --force --format slotted --pages 2 other.db other.db
  other.db: slotted, 2 pages, height 1, 12 records
  $ bptload --force --format other.db --pages 2 --generate 3 other.db
  other.db: slotted, 2 pages, height 1, 3 records

An input is empty when the command before it has failed. That does not empty a table.

  $ for text in '' '\n\n' '\357\273\277' '# nothing\n' 'key,value\n' 'f 1\n'; do printf "$text" | spares bptload -q --force t.db; done 2>&1 | uniq -c | sed 's/^ *//'
  6 bptload: the input has no records, so t.db is not replaced; for an empty table, use --generate 0
  $ bptload -q --generate 0 empty.db; spares bptload -q --force t.db empty.db
  bptload: the input has no records, so t.db is not replaced; for an empty table, use --generate 0
  [8]
  $ : | bptload -q --force empty.db && : | bptload -q new.db && : | bptload -q --append t.db && keys t.db
  1 2 3 4 5 6 7 8 9 10 11 12

It can still be asked for.

  $ bptload -q --force t.db /dev/null; bptdump --records t.db | wc -l
  bptload: warning: the input is empty, so t.db will have no records
  0
  $ table fixed; bptload -q --force --generate 0 t.db; bptdump --records t.db | wc -l
  0
  $ table fixed; printf 'i 1 a\nd 1\n' | bptload -q --force --format fixed t.db; bptdump --records t.db | wc -l
  0
