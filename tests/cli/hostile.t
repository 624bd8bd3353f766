Files that try to exhaust the tools. Each runs within a cap on memory and processor time.

A header that claims 2^60 pages.

  $ table slotted; plant 0.page_count=0x1000000000000000; capped diagnose
  t.db: slotted, 10 pages, height 3, 12 records
  warning header-page-count: the page count is 1152921504606846976, but the file has 10 pages
    likely cause: the count is not updated as the file grows or counts something else, or a crash or a copy cut the file short
  t.db: sound, 1 warning.
  $ capped bptfsck --repair t.db >/dev/null; diagnose | tail -n 1
  t.db: clean.

A sparse file of 1 TiB.

  $ table slotted; resize '1<<40'; capped diagnose
  t.db: slotted, 268435456 pages, height 3, 12 records
  warning header-page-count: the page count is 10, but the file has 268435456 pages
    likely cause: the count is not updated as the file grows or counts something else, or a crash or a copy cut the file short
  warning leak-pages: pages 10-268435455 are neither in the tree nor on the free list
    likely cause: pages were dropped without being freed, or a grown file's new pages were not linked in
  another likely cause: the program crashed or was killed halfway through a split or merge
  t.db: sound, 2 warnings.
  $ capped bptdump --map t.db | tail -n 2; capped bptdump --diff t.db t.db | tail -n 1
  10              leaked  (warning)
  11-268435455    leaked
  pages: the same
  $ capped bptfsck --repair t.db | grep -e rebuilding -e kept; capped bptfsck --undo t.db; wc -c < t.db
  actions (rebuilding):
  kept: 12 records
  t.db: restored byte for byte.
  1099511627776
  $ fill 0; capped diagnose | grep -v note: | head -n 2
  t.db: slotted, 268435456 pages, height 0, 0 records
  error header-zeroed: the header is all zeros, but the file holds 268435455 more pages

A million findings, counted and then listed.

  $ table fixed; seq 1000000 | sed 's/.*/i & x/' > big.log
  $ bptfsck --json --ops big.log t.db | jq -c .counts; bptfsck --all --ops big.log t.db | wc -l
  {"content-missing":999988,"content-wrong-value":12}
  1000006

A line of 1 GiB, and a quote that never closes.

  $ head -c 1073741824 /dev/zero | tr '\0' 7 | capped bptload new.db
  bptload: standard input, line 1: the line is longer than the limit of 65536 bytes
  [8]
  $ (printf '1,"'; yes) | capped bptload new.db; echo new.db*
  bptload: standard input, line 1: a quote opens here and is never closed; if quotes are part of the values, use --quotes plain
  new.db*

Quoted newlines let one row span several lines, each just within the limit.

  $ printf '1,a\n%060000d,"\n%060000d\n",%060000d,"\n"\n' 2 0 0 | bptload new.db
  bptload: standard input, line 2: the row is longer than the limit of 65536 bytes
  [8]
