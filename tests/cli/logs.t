A table that bptsh or bptload makes from a log matches that log, whatever else the log holds.

  $ agree() {
  >     printf "$1" > test.log; shift; rm -f s.db l.db
  >     bptsh --format fixed "$@" s.db < test.log > /dev/null && bptload -q --format fixed "$@" l.db test.log 2> /dev/null &&
  >         bptfsck --ops test.log "$@" s.db l.db > /dev/null 2>&1 && keys s.db
  > }
  $ agree 'i 1 a\nquit\ni 2 b\nd 1\n'
  bptsh: warning: standard input, line 2: the log quits here, so line 3 and those after it do not count; remove the quit if they should
  1
  $ agree 'i 1 a\np\ns 1 5\nf 1 a\ni 2 b\nd 1 a\ne\n'
  bptsh: standard input, line 2: passed over "p", and any more commands that change no record
  bptsh: standard input, line 4: passed over "a" after the key, and any more such words
  bptsh: warning: standard input, line 6: passed over "a" after the key, and any more such words
  bptsh: warning: standard input, line 7: took the unknown last command "e" for the end of the log
  2
  $ agree 'open x.db\nopen y.db\ni 1 10 a\ni 2 20 b\ni 2 30 c\nd 2 20\n' --table-id 2
  30
  $ agree 'i 1 10 a\ni 1 20 b\n'
  bptsh: standard input, line 2: 1 comes again, and every operation starts with two numbers; if the first number is a table id, choose the table with --table-id N; if it is the key, use --table-id none
  [8]
  $ agree 'i 1 10 a\ni 1 20 b\n' --table-id none
  1
  $ agree 'i 1 a\nx\ni 2 b\n'; keys s.db
  bptsh: standard input, line 2: unknown command "x"; help lists them
  1 2

bptsh does not wait for what may follow a quit.

  $ mkfifo pipe; bptsh s.db < pipe & exec 3> pipe; echo q >&3; wait $!; exec 3>&-

Several logs apply in order, and a quit ends only its own. A finding names the log.

  $ printf 'i 1 a\ni 2 b\nq\n' > first.log; printf 'd 1\ni 3 c\nq\n' > second.log
  $ bptsh --format fixed --script first.log --script second.log t.db; diagnose --ops first.log --ops second.log
  t.db: fixed, 2 pages, height 1, 2 records
  t.db: clean. It matches the log.
  $ diagnose --ops second.log --ops first.log | grep error
  error content-missing: key 1 is missing; line 1 of first.log inserted it
  t.db: damaged, 1 error. The structure is sound, but the records are not the right ones.
  $ bptfsck --ops - --ops - t.db
  bptfsck: only one --ops can be standard input
  Try 'bptfsck --help'.
  [16]

A log that ran on a table with records, here of another format.

  $ bptload -q --format slotted start.db first.log 2> /dev/null; printf 'd 1\n' > third.log; echo 'd 3' | bptsh t.db
  $ diagnose --ops third.log > /dev/null
  bptfsck: if a table had records before the log ran, name a copy of it with --start
  [4]
  $ diagnose --start start.db --ops third.log
  t.db: fixed, 2 pages, height 1, 1 record
  t.db: clean. It matches the log.
  $ echo 'd 2' | bptsh t.db; diagnose --start start.db --ops third.log | grep '^error'
  error content-missing: key 2 is missing; the starting table's writer inserted it
  $ diagnose --ops start.db; diagnose --start first.log --ops third.log; diagnose --start t.db --ops third.log
  bptfsck: start.db is a table and not a log; to start from its records, use --start
  bptfsck: --start: first.log: not a table: it seems to be a text file
  bptfsck: --start takes a copy from before the log ran, not the table to check
  Try 'bptfsck --help'.
  [16]

Two tables, in one log or in two.

  $ printf 'open a.db\ni 1 a\n' > a.log; printf 'open b.db\ni 2 b\n' > b.log; cat a.log b.log | tee both.log | bptsh --format fixed
  $ bptfsck --ops both.log b.db; bptfsck --ops a.log --ops b.log b.db
  bptfsck: both.log, line 3: this opens a second table, b.db, after a.db; choose one of them with --table NAME
  bptfsck: b.log, line 1: this opens a second table, b.db, after a.db; choose one of them with --table NAME
  [8]
  $ bptfsck --ops both.log --table b.db b.db | tail -n 1
  b.db: clean. It matches the log.
  $ bptfsck --ops a.log --ops b.log --table b.db b.db | tail -n 1; bptfsck --ops a.log --ops b.log --table c.db b.db
  bptfsck: a.log holds no operation for the table
  b.db: clean. It matches the log.
  bptfsck: a.log holds no operation for the table
  bptfsck: b.log, line 2: the log ends without one operation for table c.db
  [8]

An engine may drop the blanks that end a log's line, but not those of a list of records.

  $ printf 'i 1 a\ni 2 b \ni 3 c\n' | bptload -q --force --format fixed t.db 2> /dev/null
  $ printf 'i 1 a \t\ni 2 b \ni 3 c\n' > test.log; diagnose --ops test.log
  bptfsck: warning: test.log, line 1: the line ends in a blank, which is part of the value here; some engines drop it, so a table matches the log with or without such blanks
  t.db: fixed, 2 pages, height 1, 3 records
  t.db: clean. It matches the log.
  $ printf '1\ta \n2\tb\n3\tc d\n' > test.tsv; diagnose --all --ops test.tsv | grep '^error'
  error content-wrong-value: leaf 1 has "a" for key 1 (only blanks or a line end at its end differ); line 1 of the log gave it "a "
  error content-wrong-value: leaf 1 has "b " for key 2 (only blanks or a line end at its end differ); line 2 of the log gave it "b"
  error content-wrong-value: leaf 1 has "c" for key 3 (cut at the first blank, as scanf does); line 3 of the log gave it "c d"
