What every tool promises.

  $ tools='bptfsck bptdump bptload bptsh bptcross bptview'
  $ for tool in $tools; do $tool --version | head -n 1; $tool --help | grep -c -e ^Examples: -e '^  --format F'; done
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
  $ for tool in $tools; do $tool --version | sed 1d; done | uniq | sed 's/ [0-9]*-/ CHECKSUM-/'
  build CHECKSUM-1.0.0
  $ for tool in $tools; do $tool --nonsense 2>/dev/null; echo $?; done | sort -u
  16
  $ bptfsck; bptfsck --format slotted,foo t.db; bptfsck --format fixed,slot16 t.db; bptfsck --salvage t.db; bptfsck --merge-policy lazy t.db
  bptfsck: name a file to check
  Try 'bptfsck --help'.
  bptfsck: --format: unknown trait "foo"; the traits are magic=N, slot16, byte-pointers, body-offsets, null-ones, unsigned-keys, deleted-bits and deleted-bytes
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

  $ printf '1\t\\x1b[2J\\xc2\\x9b\\xff"\\\\\n' | bptload -q --format fixed $'a\033b.db' 2>/dev/null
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

The program in libdb(3) compiles and does what the page says.

  $ sed -n '/^\.SH EXAMPLE/,/^\.EE/p' "$ROOT/man/libdb.3" | sed '1,/^\.EX/d;$d;s/\\-/-/g;s/\\&//;s/\\e/\\/g' > example.c
  $ $CC $SANITIZE -pthread -Wall -Werror -I"$ROOT/libdb/include" example.c "$BUILD/lib/libdb.a" -o example
  $ rm -f t.db*; printf '5\tfive\n6\tsix\n7\tseven\n' | bptload -q --format fixed t.db; ./example
  six
  seven
