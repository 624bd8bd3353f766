A clean file is left alone.

  $ table slotted; cp t.db clean.db; bptfsck --repair t.db; cmp t.db clean.db; ls t.db*
  t.db: slotted, 0 errors, 0 warnings
  t.db: nothing to repair.
  t.db

A dry run reports and writes nothing.

  $ fill 3; cp t.db damaged.db; bptfsck --repair --dry-run t.db
  t.db: slotted, 1 error, 0 warnings
  actions (rebuilding):
    build a new tree from the records
  kept: 9 records
  moved to lost+found: 0 records
  may be lost: 1 key range
    keys [4, 7)
  t.db: this was a dry run; nothing was written.
  [4]
  $ cmp t.db damaged.db; ls t.db*
  t.db

In place, with undo.

  $ bptfsck --repair --json t.db
  {"file": "t.db", "format": "slotted", "verdict": "damaged", "method": "rebuild", "dry_run": false, "kept": 9, "kept_misplaced": 0, "set_aside": 0, "copies": 0, "stale": 0, "unreadable": 0, "lost_range_count": 1, "needs_salvage": false, "actions": [{"action": "rebuild", "message": "build a new tree from the records", "count": 1, "first_page": 0}], "set_aside_reasons": {}, "lost_ranges": [{"low": "4", "low_included": true, "high": "7", "high_included": false}], "output": null, "lost_and_found": null, "more_versions": null, "undo_file": "t.db.undo"}
  [1]
  $ bptfsck --repair t.db
  t.db: slotted, 0 errors, 0 warnings
  t.db: nothing to repair.
  $ bptfsck --undo t.db; cmp t.db damaged.db; ls t.db*
  t.db: restored byte for byte.
  t.db
  $ bptfsck --undo t.db
  bptfsck: nothing to undo: there is no undo file beside t.db
  [8]

Undo refuses once the table has changed, even in a page that the repair did not touch.

  $ table slotted; plant 1.sibling=4; bptfsck --repair t.db | tail -n 2; poke '5*4096+50' 01; bptfsck --undo t.db
  t.db: repaired, and checked again: no errors.
    bptfsck --undo t.db takes it back, from t.db.undo
  bptfsck: t.db has changed since t.db.undo was made; undoing would damage it
  [8]

-o overwrites nothing unasked.

  $ bptfsck --repair -o clean.db damaged.db; bptfsck --repair -o damaged.db --force damaged.db
  bptfsck: clean.db already exists; --force replaces it
  bptfsck: the output is the input itself; leave out -o to change it in place
  [8]
  $ bptfsck --repair -o clean.db --force damaged.db | tail -n 1
  clean.db: repaired, and checked again: no errors, but records may be lost.

Nor does the lost-and-found file.

  $ table slotted; plant '1.offset[1]=3960'; echo mine > t.db.lost+found; bptfsck --repair t.db | grep 'they are'; cat t.db.lost+found
    they are in t.db.lost+found.2, which bptload can read
  mine

A writer keeps repair out.

  $ table slotted; mkfifo commands; bptsh t.db < commands > answers & exec 3> commands; echo 'f 99' >&3
  $ until [ -s answers ]; do sleep 0.01; done; bptfsck --repair t.db; bptsh t.db; bptload --append t.db; exec 3>&-; wait
  bptfsck: t.db is locked by another program
  bptsh: t.db is locked by another program
  bptload: t.db is locked by another program

A wrong --format must not rebuild a sound table in place.

  $ bptfsck --repair --format fixed t.db
  bptfsck: t.db is slotted, not fixed; bptload converts between formats
  [8]

Surgery. Each change has its own undo.

  $ cp t.db clean.db; bptfsck --set 1.sibling=none --set '1.value[0]=new\ttext' t.db | cut -c 1-40
  page 1 sibling: page 3 -> none
  page 1 value[0]: "v1opqrstuvwxyzabcdefgh
  $ bptfsck --json --as leaf --set 8.count=3 t.db; ls t.db*
  {"file": "t.db", "dry_run": false, "undo_file": "t.db.undo.2", "edits": [{"page": 8, "field": "count", "before": "0", "after": "3"}]}
  t.db
  t.db.undo
  t.db.undo.2
  $ bptfsck --undo t.db; bptfsck --undo t.db; cmp t.db clean.db
  t.db: restored byte for byte.
  t.db: restored byte for byte.
  $ for edit in 1.color=3 99.count=1 '1.size[0]=70000' '1.key[0]=x' count; do bptfsck --set "$edit" t.db; done; cmp t.db clean.db
  bptfsck: page 1 (leaf) has no field "color"; it has parent, is_leaf, count, free_space, sibling, key[0], size[0], offset[0], value[0]
  bptfsck: there is no page 99; t.db has pages 0 to 9
  bptfsck: "70000" is not a number that fits the 2 bytes of size[0]
  bptfsck: key "x" is not a whole number
  bptfsck: --set takes PAGE.FIELD=VALUE, such as 17.sibling=none, not "count"
  Try 'bptfsck --help'.
