What lies beside a table, and other programs that use it.

  $ torn() {
  >     rm -f t.db*; bptload -q --format fixed --generate 31 --pages 101 t.db
  >     plant 0.first_free=100 99.next_free=none 100.next_free=2; cp t.db before.db
  >     echo 'i 0 zero' | planted torn t.db; cksum t.db* > sums
  > }
  $ count() { bptdump --records "$@" | wc -l; }

A split was cut off. Every reader sees the table as its journal restores it, and none writes.

  $ torn; count t.db; bptdump --diff before.db t.db 2>/dev/null | tail -n 2; echo 'f 31' | bptsh --read-only t.db 2>/dev/null | cut -f 1
  bptdump: t.db: an update stopped halfway; reading the table as t.db.journal restores it
  31
  records: the same
  pages: the same
  31
  $ bptload -q copy.db t.db; count copy.db; bptfsck --repair -n t.db 2>/dev/null
  bptload: t.db: an update stopped halfway; reading the table as t.db.journal restores it
  31
  t.db: fixed, 1 error, 0 warnings
  actions (mending in place):
    recover from the update or repair that was cut off
  kept: 31 records
  moved to lost+found: 0 records
  may be lost: nothing
  t.db: this was a dry run; nothing was written.
  [4]
  $ bptfsck --repair -o out.db t.db > /dev/null 2>&1; cmp out.db before.db; cksum t.db* | cmp - sums
  $ view bptview t.db; screen '31 keys' '/stopped halfway/p'; end_view; cksum t.db* | cmp - sums
   t.db: an update stopped halfway; reading the table as t.db.journal restores it

The table is renamed. Its journal is not dropped for a new table of the old name.

  $ mv t.db renamed.db; bptsh t.db; bptload -q --generate 3 t.db; ls t.db*
  bptsh: t.db.journal holds an unfinished update of an earlier t.db; if that table was renamed, rename the journal to match, and otherwise remove it
  bptload: t.db.journal holds an unfinished update of an earlier t.db; if that table was renamed, rename the journal to match, and otherwise remove it
  t.db.journal
  $ mv t.db.journal renamed.db.journal; bptsh renamed.db; cmp renamed.db before.db
  bptsh: renamed.db: an update stopped halfway, and is now taken back

An engine that knows no journals has since made the same insert, but did not write the header. Its
record stays.

  $ torn; cp before.db redone.db; echo 'i 0 zero' | bptsh redone.db; cp redone.db t.db
  $ dd if=before.db of=t.db bs=8 count=1 conv=notrunc 2>/dev/null; bptsh t.db; count t.db; diagnose | tail -n 1
  bptsh: t.db: an update stopped halfway, and is now finished
  32
  t.db: clean.

If it stored another value, the journal is neither applied nor dropped.

  $ torn; cp before.db redone.db; echo 'i 0 ze' | bptsh redone.db; cp redone.db t.db
  $ bptsh t.db; cmp t.db redone.db; ls t.db*; diagnose | grep journal-
  bptsh: t.db.journal does not match t.db, which another program must have changed; remove the journal and check the table with bptfsck
  t.db
  t.db.journal
  warning journal-foreign: the journal beside the file does not match it

Files that only have our names are left alone, even empty ones, and updates are still safe.

  $ torn; rm t.db*; cp before.db t.db; echo mine > t.db.undo; : > t.db.journal
  $ echo 'i 0 zero' | planted torn t.db; bptsh t.db; cmp t.db before.db
  bptsh: t.db: an update stopped halfway, and is now taken back
  $ head -c 9000 /dev/zero > t.db.journal; bptfsck --set 1.parent=7 t.db; bptfsck --undo t.db; bptfsck --undo t.db
  page 1 parent: none -> page 7
  t.db: restored byte for byte.
  bptfsck: nothing to undo: there is no undo file beside t.db
  [8]
  $ bptload -q --force --generate 3 t.db; wc -c t.db.*
  9000 t.db.journal
     5 t.db.undo
  9005 total

Older undo files may be deleted.

  $ table slotted; for page in 3 4 5; do cp t.db before.db; bptfsck --set 1.sibling=$page t.db > /dev/null; done
  $ rm t.db.undo t.db.undo.2; bptfsck --set 1.sibling=7 t.db > /dev/null; ls t.db*
  t.db
  t.db.undo.3
  t.db.undo.4
  $ bptfsck --undo t.db; bptfsck --undo t.db; cmp t.db before.db
  t.db: restored byte for byte.
  t.db: restored byte for byte.

Another program changes the table under bptsh, which reads it again. One that replaces it stops bptsh
from writing to a file that has lost its name.

  $ table fixed; bptload -q --format fixed --generate 20 theirs.db; mkfifo commands
  $ bptsh t.db < commands > answers 2>&1 & exec 3> commands
  $ ask() { echo "f $1" >&3; until grep -q "^$1	" answers; do sleep 0.01; done; }
  $ ask 1; cat theirs.db > t.db; echo 'i 21 new' >&3; ask 20; count t.db
  21
  $ mv theirs.db t.db; echo 'i 22 new' >&3; exec 3>&-; wait; tail -n 1 answers; count t.db
  bptsh: standard input, line 4: another program has replaced, moved or removed t.db; nothing was written
  20

A file that is written all the time gets no verdict of damage, even from a writer without locks.

  $ table slotted; plant 1.sibling=4
  $ perl -e 'open F, "+<t.db"; until (-e "stop") { sysseek F, 4000, 0; syswrite F, "x" }' &
  $ for try in $(seq 500); do bptfsck t.db 2>&1 | grep 'in use' && break; done; : > stop; wait
  bptfsck: t.db is in use: another program is writing to it; try again when that is done

Mode and owner stay, and what is made from a private table is private.

  $ table slotted; chmod 640 t.db; chown 65534 t.db 2>/dev/null; owner=$(stat -c %u t.db)
  $ echo "13 new" | bptload -q --append --delimiter ' ' t.db 2>/dev/null; plant '1.offset[1]=3960'
  $ bptfsck --repair -o private.db t.db > /dev/null; bptfsck --repair t.db > /dev/null
  [1]
  $ stat -c '%a %n' t.db* private.db*; stat -c %u t.db* | grep -vx "$owner"
  640 t.db
  640 t.db.lost+found
  640 t.db.undo
  640 private.db
  640 private.db.lost+found
  [1]

File systems without locks, and those that call data a hole.

  $ table fixed; echo 'i 13 new' | shim NO_LOCKS=1 bptsh t.db; count t.db
  bptsh: warning: the file system of t.db has no locks; let no other program write to it now
  13
  $ bptload -q --force --generate 20000 t.db; fill 0; cp t.db before.db
  $ shim ALL_HOLES=1 bptfsck --repair t.db | grep kept; shim ALL_HOLES=1 bptfsck --undo t.db; cmp t.db before.db
  kept: 20000 records
  t.db: restored byte for byte.

A report is not written over a table.

  $ bptcross --junit t.db ours=bptsh; cmp t.db before.db
  bptcross: t.db is a table or another binary file; it is not overwritten
