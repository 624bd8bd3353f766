Text that can be read in two ways is read rightly, refused, or warned about even under --quiet.

  $ load() { rm -f t.db; printf "$1" | bptload -q --format fixed "${@:2}" t.db && bptdump --records t.db; }

A later row can show that the column called key does not hold the keys.

  $ load 'id,key\n1,4711\n2,A7F3\n'
  bptload: warning: standard input, line 3: took column 1 ("id") for the key, since column 2 ("key") has "A7F3"
  1	4711
  2	A7F3
  $ load 'id;key\r\n1;4711\r\n\r\n2;12\r\n3;77-B'
  bptload: warning: standard input, line 5: took column 1 ("id") for the key, since column 2 ("key") has "77-B"
  1	4711
  2	12
  3	77-B
  $ load 'id,key\n1,4711\n2,4712\n'
  bptload: standard input, line 1: the header does not say whether the key is in column 2 ("key") or another column; choose with --key-column N
  [8]

Where both columns hold numbers, the choice of the second gets a warning.

  $ load 'rank,id\n1,70\n2,80\n'
  bptload: warning: standard input, line 1: took column 2 ("id") for the key, though column 1 ("rank") could be it too; choose with --key-column N
  70	1
  80	2
  $ load 'rank,id\n1,70\n2,80\n' --key-column rank
  1	70
  2	80
  $ load 'value,key\n1,70\n2,80\n'
  70	1
  80	2

A number that is too large for a table id is a key.

  $ load 'i 1001 10 Elm Street\ni 1002 221 Oak Road\ni 1001 4 Ash Lane\n'
  bptload: warning: standard input, line 1: took 1001 for the key, but every operation starts with two numbers; if the first number is a table id, choose the table with --table-id N; if it is the key, use --table-id none
  1001	10 Elm Street
  1002	221 Oak Road
  $ load 'i 1 10 Elm Street\ni 1 4 Ash Lane\n'
  bptload: standard input, line 2: 1 comes again, and every operation starts with two numbers; if the first number is a table id, choose the table with --table-id N; if it is the key, use --table-id none
  [8]

--table says that an open in the middle of a log opens the same table again.

  $ printf 'i 1 a\nopen test.db\ni 2 b\n' > c.log; bptsh --format fixed test.db < c.log; mv test.db kim.db
  $ bptfsck --ops c.log kim.db
  bptfsck: c.log, line 2: this opens test.db, which may be a second table, since operations come before it; start the log with an open that names their table, or if it is that one, name it with --table
  [8]
  $ bptfsck --ops c.log --table test.db kim.db | tail -n 1
  bptfsck: warning: c.log, line 2: took the operations before this open to be for test.db too; if they are not, start the log with an open that names their table
  kim.db: clean. It matches the log.
  $ bptfsck --ops c.log --table other.db kim.db
  bptfsck: c.log, line 2: this opens test.db, which may be a second table, since operations come before it; start the log with an open that names their table, or if it is that one, name it with --table
  [8]

A log that is cut off inside a word does not end there in silence.

  $ for word in inse DEL fin bye; do load "insert 1 a\n$word"; done
  bptload: standard input, line 2: "inse" is only the start of an operation; the log may be cut off here
  bptload: standard input, line 2: "DEL" is only the start of an operation; the log may be cut off here
  bptload: standard input, line 2: "fin" is only the start of an operation; the log may be cut off here
  bptload: warning: standard input, line 2: took the unknown last command "bye" for the end of the log
  1	a

Keys without values are called that. Only a first line that counts the others can be skipped.

  $ load 'id\n1\n2\n'; load '1\n2\n'; load '"1"\r\n"2"\r\n'; load '2\n1\ta\n2\tb\n'
  bptload: standard input, line 2: "1" is only a key, with no value; the row has one column, and a record needs a second column
  bptload: standard input, line 1: "1" is only a key, with no value; the row has one column, and a record needs a second column
  bptload: standard input, line 1: "1" is only a key, with no value; the row has one column, and a record needs a second column
  bptload: standard input, line 1: "2" is only a key, with no value; if it counts the lines, drop it with --skip 1
  [8]
