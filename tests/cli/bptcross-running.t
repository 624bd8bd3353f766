How commands are run. None of this may be held against an engine.

  $ . "$ROOT/tests/engines/helpers.bash"
  $ printf 'i 1 one\nf 1\n' > one.log; blame() { bptcross --memory-limit 0 --ops one.log --blame "$@"; }

An argument that matches a local name stays as it is, and a script is still found.

  $ mkdir fixed; blame 'bptsh --format fixed'
  bptsh --format fixed: no failure with this log: every answer was right and every file sound.
  $ echo 'exec bptsh "$@"' > run.sh; blame 'sh run.sh'; blame 'sh ./run.sh'
  sh run.sh: no failure with this log: every answer was right and every file sound.
  sh ./run.sh: no failure with this log: every answer was right and every file sound.

The current folder's name is in CP949, where the system allows that.

  $ name=$(printf '\260\372\301\246'); mkdir "$name" 2>/dev/null || { name=plain; mkdir plain; }
  $ (cd "$name"; cp ../one.log ../run.sh .; blame 'sh ./run.sh')
  sh ./run.sh: no failure with this log: every answer was right and every file sound.

An ignored SIGCHLD is inherited, and would lose every exit status.

  $ (trap '' CHLD; exec bptcross --memory-limit 0 --ops one.log --blame bptsh)
  bptsh: no failure with this log: every answer was right and every file sound.

Slow is not stuck: the whole run takes longer than the limit, but it keeps reading.

  $ cat > slow <<'END'
  > #!/bin/sh
  > while read -r line; do echo "$line"; case $line in *nap) sleep 0.3;; esac; done | bptsh "$1"
  > END
  $ chmod +x slow; seq 8 | sed 's/.*/i & nap/' > naps.log
  $ bptcross --memory-limit 0 --timeout 2 --ops naps.log --blame ./slow
  ./slow: no failure with this log: every answer was right and every file sound.

Nor does time count while bptcross and the engine are suspended. This engine stops both.

  $ cat > stopper <<'END'
  > #!/bin/bash
  > log=$(cat)
  > if [[ $log == *halt* ]] && mkdir "$HERE/once" 2>/dev/null; then
  >     kill -STOP "$(<"$HERE/pid")"; sleep 2.2; kill -CONT "$(<"$HERE/pid")"; sleep 0.1
  > fi
  > bptsh "$1" <<<"$log"
  > END
  $ chmod +x stopper; echo 'i 1 halt' > halt.log
  $ HERE=$PWD sh -c 'echo $$ > pid; exec bptcross --memory-limit 0 --timeout 2 --ops halt.log --blame ./stopper' | cat; ls -d once
  ./stopper: no failure with this log: every answer was right and every file sound.
  once

An engine that was built with a sanitizer runs under the default memory limit.

  $ course good; bptcross --adapter good/include/bpt.h > adapter.c
  $ $CC -D_GNU_SOURCE -fsanitize=address -Igood/include adapter.c good/src/bpt.c good/src/file.c -o sanitized
  $ bptcross --blame ./sanitized --workload misses
  ./sanitized: no failure in the chosen workloads (seed 1): every answer was right and every file sound.

When its sanitizer stops it, the report is given in short.

  $ course spill 's/^    leaf->next = right_at;/{ volatile char c = all[LEAF_MAX + 1].value[0]; }/'
  $ $CC -g -D_GNU_SOURCE -fsanitize=address -Ispill/include adapter.c spill/src/bpt.c spill/src/file.c -o spilling
  $ bptcross --blame ./spilling --workload misses --budget 0 --json | jq -r '.failure, .messages[0], (.messages[1] | split(" ")[1])'
  crash
  AddressSanitizer: stack-buffer-overflow
  split_leaf

A fitted adapter passes return values on.

  $ edit good/src/bpt.c 's|return -1; /\* absent|return 0; /* absent|'
  $ $CC -D_GNU_SOURCE -Igood/include adapter.c good/src/bpt.c good/src/file.c -o plain; verdict ./plain --workload misses
  misses: wrong return value: delete 1 (line 2) returned 0, which means success, but the key was not in the table

The next run clears away the folders of one that was killed.

  $ mkdir temporary; printf '#!/bin/sh\nkill -KILL "$(cat "$HERE/pid")"\n' > killer; chmod +x killer
  $ (HERE=$PWD TMPDIR=$PWD/temporary sh -c 'echo $$ > pid; exec bptcross --ops halt.log --blame ./killer'; true) 2>/dev/null
  $ ls temporary | grep -q bptcross && echo left; TMPDIR=$PWD/temporary bptcross --memory-limit 0 --ops halt.log --blame bptsh; ls temporary
  left
  bptsh: no failure with this log: every answer was right and every file sound.

The command that starts the debugger keeps the engine inside its wrapper.

  $ bptcross --memory-limit 0 --wrapper 'nice -n 1' --budget 0 --workload basic --blame 'planted lose' | grep -o 'nice.* gdb'
  nice -n 1 env gdb
