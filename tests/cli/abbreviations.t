A shortened option keeps the meaning that it had when it was released. These are the options that
each release added. Like the table in tools/common/abbreviation.c, the list only grows at its end.

  $ cat > released <<'END'
  > bptfsck all strict expect ops encoding relation merge-policy verbose explain repair salvage memory set as dry-run output force undo format json help version
  > bptdump header page free-list map tree dot path records diff hex as depth from after to before csv all-bytes columns all format json help version
  > bptload format append force duplicates fill leaf-order internal-order pages input delimiter encoding skip no-header no-escapes all-bytes generate order seed relation key-offset key-type relation-name memory no-sync quiet help version
  > bptsh script encoding grader trace format merge-policy leaf-order internal-order relation key-offset sync read-only help version
  > bptcross junit keep blame ops encoding start budget output force workload seed list print-workload timeout file-limit memory-limit output-limit adapter format jobs scratch json help version
  > bptview watch page key format help version
  > bptfsck start table table-id junit
  > bptdump draw around width bom
  > bptload empty-value drop-empty key-column value-column quotes table table-id input-format
  > bptsh table-id
  > bptcross table table-id html grade csv wrapper no-sanitizer verbose
  > bptview ops engine step wrapper timeout encoding table table-id leaf-order internal-order merge-policy
  > bptcross skeleton points gradescope case
  > END

Each word that a release took for an option, by the rule of getopt_long: a whole name, or the start
of only one. No word has had two meanings.

  $ awk '{
  >     for (i = 2; i <= NF; i++) {
  >         whole[$1 " " $i]
  >         for (n = 1; n <= length($i); n++) { word = $1 " " substr($i, 1, n); count[word]++; name[word] = $i }
  >     }
  >     for (word in count) if (word in whole) print word, substr(word, index(word, " ") + 1); else if (count[word] == 1) print word, name[word]
  > }' released | sort -u > promises
  $ wc -l < promises; cut -d ' ' -f 1,2 promises | uniq -d
  800

Each still means that option, which a missing or unwanted value makes the tool name. Only the
whole word --blame needs no value.

  $ tools=$(cut -d ' ' -f 1 released | sort -u)
  $ for tool in $tools; do $tool --help | sed -n "s/^  \(-., \)\{0,1\}--\([a-z-]*\) \([^ ]\{0,1\}\).*/$tool \2 \3/p"; done > options
  $ awk 'NR == FNR { is_flag[$1, $2] = NF == 2; next }
  >      { print $1, $2 (is_flag[$1, $3] ? "=x" : ""), $3, (is_flag[$1, $3] ? "takes no" : "needs a") }' options promises | grep -v '^bptcross blame ' |
  > while read -r tool word name complaint; do
  >     $tool "--$word" 2> said; read -r line < said
  >     [[ $line == "$tool: --$name $complaint value" ]] && echo kept || echo "--$word was --$name, but $line"
  > done | uniq -c | sed 's/^ *//'
  799 kept

An option that is listed here is new. Add it to a new line above, and to a new row of abbreviation.c.

  $ while read -r tool name _; do grep -qx "$tool $name $name" promises || echo "$tool --$name"; done < options

A value may follow in either way, and one that looks like an option stays a value.

  $ table fixed; bptdump t.db --rec --b 3 | cut -f 1; bptdump --rec --b=2 t.db | cut -f 1
  1
  2
  1
  $ bptfsck --junit --j --j t.db | cut -c 1-16; ls -- --j; bptfsck -- --st
  {"file": "t.db",
  --j
  bptfsck: cannot open --st: No such file or directory
  [8]
  $ bptfsck --s t.db; bptfsck --=x t.db
  bptfsck: unknown or ambiguous option --s
  Try 'bptfsck --help'.
  bptfsck: unknown or ambiguous option --=x
  Try 'bptfsck --help'.
  [16]
