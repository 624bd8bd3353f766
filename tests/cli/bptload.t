  $ value=abcdefghijklmnopqrstuvwxyzabcdefghijklmnopqrstuvwxyz
  $ printf 'id,name\r\n3,%s\r\n1,%s\r\n' $value $value > in.csv; bptload t.db in.csv; cp t.db original.db
  bptload: took line 1 for a header: "id,name"
  t.db: slotted, 2560 pages, height 1, 2 records

Nothing is overwritten unasked, and a failed load changes nothing.

  $ bptload t.db in.csv
  bptload: t.db already exists; --append adds to it and --force replaces it
  [8]
  $ printf '5\t%s\n6\n' $value | bptload --append t.db
  bptload: standard input, line 2: "6" is only a key, with no value; the row has one column, and a record needs a second column
  [8]
  $ printf '5\t%s%s%s\n' $value $value $value | bptload --force t.db
  bptload: standard input, line 1: the value has 156 bytes; a slotted table holds at most 112
  [8]
  $ printf '5\ta\n1\tb\n' | bptload --append t.db
  bptload: key 1 is in the table and again in line 2; --duplicates first or last keeps one
  [8]
  $ printf '7\ta\n5\tb\n7\tc\n' | bptload --append t.db
  bptload: key 7 is in line 1 and again in line 3; --duplicates first or last keeps one
  [8]
  $ (ulimit -f 100; bptload --force --generate 5000 t.db 2>&1 | sed 's/tmp[0-9-]*/tmp/')
  bptload: cannot write t.db.tmp: File too large
  $ mkfifo slow; bptload --force t.db slow & exec 3> slow; printf '1\tx\n' >&3; kill -TERM $!; exec 3>&-; wait $!
  bptload: interrupted; nothing was changed
  [8]
  $ cmp t.db original.db; ls t.db*
  t.db

Duplicates on request. In a log the first insert stands, as in an engine.

  $ printf '7\tfirst\n7\tlast\n' > twice.tsv
  $ for keep in first last; do bptload --force --format fixed --duplicates $keep t.db twice.tsv; bptdump --records t.db; done
  t.db: fixed, 2 pages, height 1, 1 record; 1 repeated key dropped
  7	first
  t.db: fixed, 2 pages, height 1, 1 record; 1 repeated key dropped
  7	last
  $ printf 'i 7 other\nd 7\ni 8 a\ni 8 b\nf 8\n' | bptload --append t.db; bptdump --records t.db
  t.db: fixed, 2 pages, height 1, 1 record; 1 was there already; 2 repeated keys dropped; 1 deleted by the log
  8	a
  $ bptload --append --format slotted t.db twice.tsv
  bptload: t.db is fixed, not slotted; bptload converts between formats
  [8]

Generated data is the same in any order, in memory or spilled.

  $ bptload --generate 30000 a.db; bptload --generate 30000 --order random --memory 1M b.db; cmp a.db b.db
  a.db: slotted, 2560 pages, height 3, 30000 records
  b.db: slotted, 2560 pages, height 3, 30000 records; 4 runs spilled to disk
  $ bptload -q --generate 30000 --seed 2 c.db; cmp -s a.db c.db
  [1]
  $ bptload -q --force --generate 30000 --fill 60 c.db; bptdump c.db | grep '^    2'
      2         0      1196       30000   58%

Conversion there and back.

  $ bptload --format fixed,byte-pointers f.db a.db; bptload --force --format slotted f.db f.db; cmp a.db f.db
  f.db: fixed,byte-pointers, 974 pages, height 3, 30000 records
  f.db: slotted, 2560 pages, height 3, 30000 records
  $ bptload --format badger index.db a.db
  bptload: a.db is slotted, whose records cannot go into badger,key=int,layout=S
  [8]
  $ table slotted; fill 3; bptload copy.db t.db
  bptload: t.db is damaged (1 error); run bptfsck --repair on it first
  [8]

All 256 byte values go through text and back, also as a value's first byte.

  $ for byte in $(seq 0 255); do printf '%d\t\\x%02xx\\x%02x\n' $byte $byte $byte; done | bptload -q bytes.db 2>/dev/null
  $ bptdump --records bytes.db | bptload -q tsv.db 2>/dev/null; cmp bytes.db tsv.db
  $ bptdump --records --csv bytes.db | bptload -q csv.db 2>/dev/null; cmp bytes.db csv.db

A legacy encoding.

  $ printf '1,\307\321\261\333\n' > korean.csv; bptload k.db korean.csv
  bptload: korean.csv, line 1: byte 0xc7 is not UTF-8; name the encoding with --encoding, such as CP949, or "bytes" to store them as they are
  [8]
  $ bptload -q --format fixed --encoding cp949 k.db korean.csv; bptdump --records k.db
  1	한글

An index from dumped entries, in another layout.

  $ relation; bptload --relation relA --key-offset 16 --key-type string relA.16
  relA.16: badger,key=string,layout=S, 3 pages, height 1, 3 entries
  $ bptdump --records relA.16 | bptload --format badger,key=string,layout=H --relation-name relA --key-offset 16 h.idx
  h.idx: badger,key=string,layout=H, 4 pages, height 2, 3 entries
  $ bptfsck --relation relA h.idx | tail -n 1
  h.idx: clean. It matches the relation.
  $ bptload --relation relA --key-offset 30 bad.idx; bptload --relation a.db bad.idx
  bptload: relA: page 1, slot 1: the record of 32 bytes is too short for the key at that offset
  bptload: a.db is not a BadgerDB relation: its size is not 16 plus whole 8 KiB pages
  [8]

A message names the real cause, and its advice works.

  $ load() { printf "$1" > in; shift; bptload -q --force --format fixed "$@" x.db in && bptdump --records x.db; }
  $ load 'Ann;1\n'; load 'Ann;1\n' --key-column 2
  bptload: in, line 1: "Ann;1" is not a valid record, and not clearly a header; correct it, or if the key is in column 2, use --key-column 2
  1	Ann
  $ load 'town,id,name\nBusan,1,Ann\n'; load 'town,id,name\nBusan,1,Ann\n' --value-column name
  bptload: in, line 2: column 3 ("name") would be lost, since a record is only a key and a value; name the two to keep, as in --key-column 2 --value-column 1
  1	Ann
  $ load '1 : Ann\n'; load '1  Ann\n'; load '1  Ann\n' --delimiter ' '
  bptload: in, line 1: "1 : Ann" has no tab between key and value; if all rows are like it, use --delimiter ':'
  bptload: in, line 1: "1  Ann" has no tab between key and value; if all rows are like it, use --delimiter ' '
  1	Ann
  $ load '1\t"a\n2\tb"\n'; load '1\t"a\n2\tb"\n' --quotes plain
  bptload: in, line 1: a quote opens here and would include line 2, which looks like a record; if quotes are part of the values, use --quotes plain, and else --quotes fields
  1	\x22a
  2	b"
  $ load '1\na\n'; load '1,a\n' --key-column 1 --value-column 1
  bptload: in, line 1: "1" is only a key, with no value; the row has one column, and a record needs a second column
  bptload: in, line 1: column 1 cannot be both the key and the value
  [8]
  $ gzip -n < twice.tsv > twice.gz; bptload --force x.db twice.gz; bptload --force x.db < twice.gz
  bptload: twice.gz is not plain text: it is compressed with gzip; unpack it first, as with gzip -dc
  bptload: standard input is not plain text: it is compressed with gzip; unpack it first, as with gzip -dc
  [8]
  $ printf 'slot,key,page\n3,7,2\n' | bptload -q --format badger i.idx; bptdump --records i.idx
  7	2	3
  $ printf 'open\t1\t2\nq\t1\t3\n' | bptload -q --format badger,key=string s.idx; keys s.idx
  open q

Backslashes are mentioned once, also when unsorted text is read twice.

  $ load '2\tC:\\temp\\new\n1\ta\\tb\n'; load '2\tC:\\temp\\new\n' --no-escapes
  bptload: warning: in, line 1: decoded \t and all other backslash escapes; --no-escapes keeps them as they are
  1	a\tb
  2	C:\temp\new
  2	C:\\temp\\new

An empty value, which only a fixed table can hold.

  $ load '1,\n2,%052d\n3,\n' > /dev/null; bptload -q --format slotted e.db x.db
  bptload: page 1, key 1: the value is empty, which this format cannot hold; --empty-value TEXT stores TEXT instead, and --drop-empty leaves such records out
  [8]
  $ bptload -q --format slotted --drop-empty e.db x.db; keys e.db
  bptload: warning: left out 2 records with an empty value
  2
  $ bptload -q --force --format slotted --empty-value $value e.db x.db; bptdump --records e.db | head -n 1
  bptload: warning: filled in the empty value of 2 records
  1	abcdefghijklmnopqrstuvwxyzabcdefghijklmnopqrstuvwxyz
  $ load '1\t\\x00a\n' &> /dev/null; bptload -q --force --format slotted e.db x.db
  bptload: page 1, key 1: the value is empty, which this format cannot hold; --empty-value TEXT stores TEXT instead, and --drop-empty leaves such records out; this one has bytes after a NUL, which --all-bytes keeps
  [8]

CSV for Excel reads back the same.

  $ bptdump --records --csv --bom k.db > excel.csv; head -c 6 excel.csv | od -An -c
   357 273 277   k   e   y
  $ bptload -q --format fixed excel.db excel.csv; cmp k.db excel.db
