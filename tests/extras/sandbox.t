The wrapper in bptcross(1), taken from that page, keeps an engine from writing outside its folder,
and blame works through it.

  $ . "$ROOT/tests/engines/helpers.bash"
  $ eval "$(sed -n 's/\\-/-/g; s/\\(aq/'\''/g; /^box=/,/^.EE/p' "$ROOT/man/bptcross.1" | sed '/^bptcross/,$d')"
  $ course p "s|^    left->next = right->next;|fopen(\"$PWD/outside\", \"w\"); { volatile char c = pages[1].left.reserved[0]; }|"
  $ grade() { command bptcross --grade --workload basic --json "$@" p | jq -r '.students[0] | .verdict, .blame.suspects[0].function, (.warnings[0] | .[:28])'; ls outside 2> /dev/null || echo "nothing outside"; }
  $ grade --wrapper "$box"
  fail
  merge_leaves
  memory error in merge_leaves
  nothing outside
  $ grade
  fail
  merge_leaves
  memory error in merge_leaves
  outside

The viewer's command in a report keeps the wrapper.

  $ rm outside; eval "view $(command bptcross --blame p --workload basic --budget 0 --json --wrapper "$box" | jq -r '.view | @sh')"
  $ await ': merge_leaves'; ls outside 2> /dev/null || echo "nothing outside"
  nothing outside
