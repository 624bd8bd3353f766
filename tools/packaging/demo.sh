#!/bin/sh
# `make demo`: a sound table and a damaged one, checked and dumped, in the current folder.
set -u

# Shows a command and runs it. It must end with the given status.
show() {
    expected=$1
    shift
    printf '\n$ %s\n' "$*"
    "$@"
    [ $? = "$expected" ] || exit 1
}

show 0 bptload --generate 3300 sound.db
show 0 bptfsck sound.db
show 0 bptdump sound.db
show 0 bptfsck --set 17.sibling=19 -o team3.db sound.db
show 4 bptfsck team3.db
bptdump --page 17 team3.db >page.txt
printf '\n$ bptdump --page 17 team3.db\n'
cut -c 1-78 page.txt | sed '15,$d'
rm page.txt
printf '  ...\n\nThe tables are in %s. Try bptview team3.db there.\n' "$PWD"
