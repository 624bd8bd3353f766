What every tool promises.

  $ tools='bptfsck bptdump bptload bptsh bptcross bptview'
  $ for tool in $tools; do $tool --version; $tool --help | grep -c -e ^Examples: -e '^  --format F'; done
  bptfsck (bpt-tools) 1.0.0
  2
  bptdump (bpt-tools) 1.0.0
  2
  bptload (bpt-tools) 1.0.0
  2
  bptsh (bpt-tools) 1.0.0
  2
  bptcross (bpt-tools) 1.0.0
  2
  bptview (bpt-tools) 1.0.0
  2
  $ for tool in $tools; do $tool --nonsense 2>/dev/null; echo $?; done | sort -u
  16
  $ bptfsck; bptfsck --format slotted,foo t.db; bptfsck --format fixed,slot16 t.db; bptfsck --salvage t.db; bptfsck --merge-policy lazy t.db
  bptfsck: name a file to check
  Try 'bptfsck --help'.
  bptfsck: --format: unknown trait "foo"; the traits are magic=N, slot16, byte-pointers, body-offsets, null-ones and unsigned-keys
  Try 'bptfsck --help'.
  bptfsck: --format: only slotted tables can have slot16
  Try 'bptfsck --help'.
  bptfsck: --salvage goes with --repair
  Try 'bptfsck --help'.
  bptfsck: --merge-policy takes eager|delayed, not "lazy"
  Try 'bptfsck --help'.
  [16]

Every option is in its tool's manual page.

  $ for tool in $tools; do
  >     for option in $($tool --help | sed -n 's/^  \(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p' | grep -v -e --help -e --version); do
  >         sed 's/\\-/-/g' "$ROOT/man/$tool.1" | grep -qE -- "$option([^a-z-]|$)" || echo "$tool.1 lacks $option"
  >     done
  > done
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --all
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --strict
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --expect
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --ops
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --encoding
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --relation
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --merge-policy
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --verbose
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --explain
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --repair
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --salvage
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --memory
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --set
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --as
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --dry-run
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --output
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --force
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --undo
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --format
  sed: can't read /work/main/man/bptfsck.1: No such file or directory
  bptfsck.1 lacks --json
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --header
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --page
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --free-list
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --map
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --tree
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --dot
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --path
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --records
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --diff
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --hex
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --as
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --depth
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --from
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --after
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --to
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --before
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --csv
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --all-bytes
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --columns
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --all
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --format
  sed: can't read /work/main/man/bptdump.1: No such file or directory
  bptdump.1 lacks --json
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --format
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --append
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --force
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --duplicates
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --fill
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --leaf-order
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --internal-order
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --pages
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --input
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --delimiter
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --encoding
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --skip
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --no-header
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --no-escapes
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --all-bytes
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --generate
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --order
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --seed
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --relation
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --key-offset
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --key-type
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --relation-name
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --memory
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --no-sync
  sed: can't read /work/main/man/bptload.1: No such file or directory
  bptload.1 lacks --quiet
  sed: can't read /work/main/man/bptsh.1: No such file or directory
  bptsh.1 lacks --script
  sed: can't read /work/main/man/bptsh.1: No such file or directory
  bptsh.1 lacks --encoding
  sed: can't read /work/main/man/bptsh.1: No such file or directory
  bptsh.1 lacks --grader
  sed: can't read /work/main/man/bptsh.1: No such file or directory
  bptsh.1 lacks --trace
  sed: can't read /work/main/man/bptsh.1: No such file or directory
  bptsh.1 lacks --format
  sed: can't read /work/main/man/bptsh.1: No such file or directory
  bptsh.1 lacks --merge-policy
  sed: can't read /work/main/man/bptsh.1: No such file or directory
  bptsh.1 lacks --leaf-order
  sed: can't read /work/main/man/bptsh.1: No such file or directory
  bptsh.1 lacks --internal-order
  sed: can't read /work/main/man/bptsh.1: No such file or directory
  bptsh.1 lacks --relation
  sed: can't read /work/main/man/bptsh.1: No such file or directory
  bptsh.1 lacks --key-offset
  sed: can't read /work/main/man/bptsh.1: No such file or directory
  bptsh.1 lacks --sync
  sed: can't read /work/main/man/bptsh.1: No such file or directory
  bptsh.1 lacks --read-only
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --junit
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --keep
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --blame
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --ops
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --encoding
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --start
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --budget
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --output
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --force
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --workload
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --seed
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --list
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --print-workload
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --timeout
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --file-limit
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --memory-limit
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --output-limit
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --adapter
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --format
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --jobs
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --scratch
  sed: can't read /work/main/man/bptcross.1: No such file or directory
  bptcross.1 lacks --json
  sed: can't read /work/main/man/bptview.1: No such file or directory
  bptview.1 lacks --watch
  sed: can't read /work/main/man/bptview.1: No such file or directory
  bptview.1 lacks --page
  sed: can't read /work/main/man/bptview.1: No such file or directory
  bptview.1 lacks --key
  sed: can't read /work/main/man/bptview.1: No such file or directory
  bptview.1 lacks --format

Lost output is an error. A closed stream's number is not given to the table.

  $ table slotted; cp t.db original.db
  $ bptfsck t.db >/dev/full
  bptfsck: cannot write to standard output: No space left on device
  [8]
  $ bptdump --records t.db >&-
  bptdump: cannot write to standard output: Bad file descriptor
  [8]
  $ echo 'f 1' | bptsh t.db >&- 2>&-; echo $?; cmp t.db original.db
  8
  $ bptload -q --generate 20000 big.db; bptdump --records big.db | head -c 1; echo " ${PIPESTATUS[0]}"
  1 8

Inspection never writes.

  $ plant 1.sibling=4; cp -p t.db original.db
  $ { bptfsck t.db; bptdump --tree --map --records t.db; bptfsck --repair --dry-run t.db; } >/dev/null; cmp t.db original.db; ls t.db*
  t.db

Control bytes in file names and values stay text.

  $ printf '1\t\\x1b[2J\\xc2\\x9b\\xff"\\\\\n' | bptload -q --format fixed $'a\033b.db'
  $ bptfsck a*b.db | tail -n 1; bptdump --records a*b.db; bptdump --records --json a*b.db; bptdump --page 1 a*b.db | tail -n 1
  a\x1bb.db: clean.
  1	\x1b[2J\xc2\x9b\xff"\\
  {"file": "a\u001bb.db", "format": "fixed", "records": [{"key": "1", "value": "\\x1b[2J\\xc2\\x9b\\xff\"\\\\"}], "complete": true}
       0    1  "\x1b[2J\xc2\x9b\xff"\\"

Completion takes its words from the tools.

  $ . "$ROOT/tools/packaging/completion.bash"
  $ _bpt_tools bptfsck --re x; echo "${COMPREPLY[*]}"; _bpt_tools bptfsck '' --merge-policy; echo "${COMPREPLY[*]}"
  --relation --repair
  eager delayed
  $ _bpt_tools bptfsck depth --explain; echo "${COMPREPLY[*]}"
  depth-uneven depth-limit
