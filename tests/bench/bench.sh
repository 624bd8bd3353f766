#!/bin/bash
# bench.sh BUILD SIZE...: our tools beside their peers. bpt-tools(7) has the method and figures.
set -euo pipefail
build=$1 root=$PWD size=
shift
export PATH="$build/bin:$build/tests:$PATH" LC_ALL=C
work=$(mktemp -d "${BENCH_DIR:-$build}/bench.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"
declare -A seconds

# sample NAME STATUS OUTPUT COMMAND...: one more run of a job, after removing OUTPUT* unless it is -.
sample() {
    local name=$1 expected=$2 output=$3 status=0
    shift 3
    [[ $output == - ]] || { rm -rf "$output"* && sync; }
    measure "$@" >>"$name.samples" || status=$?
    [[ $status == "$expected" ]] || { echo "$name: exit status $status" >&2 && exit 1; }
}

# conclude NAME: the median of its runs.
conclude() {
    local name=$1 peak count
    count=$(wc -l <"$name.samples")
    read -r "seconds[$name $size]" peak < <(sort -n "$name.samples" | sed -n "$(((count + 1) / 2))p")
    rm "$name.samples"
    printf '  %-32s %9.4f s %8.1f MiB\n' "$name" "${seconds[$name $size]}" "$((peak * 10 / 1024))e-1"
}

# run NAME STATUS OUTPUT COMMAND...: some runs. No further one starts after 15 seconds.
run() {
    local round start=$SECONDS
    for ((round = 0; round < rounds && SECONDS - start < 15; round++)); do sample "$@"; done
    conclude "$1"
}

# race [NAME OUTPUT COMMAND]...: jobs take turns, so that a slow minute of the machine is slow for
# them all. Past the usual number of rounds, none starts after 30 seconds.
race() {
    local jobs=("$@") round i start=$SECONDS
    for ((round = 0; round < rounds || (round <= 8 * rounds && SECONDS - start < 30); round++)); do
        for ((i = 0; i < $#; i += 3)); do eval "sample \"\${jobs[i]}\" 0 ${jobs[i + 1]} ${jobs[i + 2]}"; done
    done
    for ((i = 0; i < $#; i += 3)); do conclude "${jobs[i]}"; done
}

# judge TEXT SLOW FAST OPERATOR TARGET: the ratio of two times against its target.
judge() {
    awk -v text="$1" -v slow="$2" -v fast="$3" -v operator="$4" -v target="$5" 'BEGIN {
        ratio = slow / fast
        met = operator == ">=" ? ratio >= target : ratio <= target
        printf "  %-54s %6.2fx  target %s %-3s %s\n", text, ratio, operator, target, met ? "met" : "MISSED" }'
}

compare() {
    judge "$1 / $2" "${seconds[$1 $size]}" "${seconds[$2 $size]}" "$3" "$4"
}

make_inputs() {
    bptload -q --force --no-sync --generate "$size" seed.db
    bptdump --records seed.db | awk -F '\t' '{ print 2 * $1 "\t" $2 }' >sorted.tsv
    shuf --random-source=<(bptdump --records seed.db) sorted.tsv >shuffled.tsv
    awk -F '\t' '{ printf "%010d\n%s\n", $1, $2 }' sorted.tsv >pairs.txt
    { printf 'VERSION=3\nformat=print\ntype=btree\nmapsize=8589934592\nHEADER=END\n' && sed 's/^/ /' pairs.txt && echo DATA=END; } >lmdb.txt
    rm seed.db
}

loads() {
    local import=('create table t (k integer primary key, v text)' '.mode tabs')
    run 'bptload shuffled' 0 ours.db bptload ours.db shuffled.tsv
    run 'sqlite3 .import shuffled' 0 random.sqlite sqlite3 random.sqlite "${import[@]}" '.import shuffled.tsv t'
    race 'bptload sorted' ours.db 'bptload ours.db sorted.tsv' \
        'dd with fsync (the disk alone)' copy 'dd if=ours.db of=copy bs=1M conv=fsync status=none' \
        db_load peer.bdb 'db_load -T -t btree -f pairs.txt peer.bdb' \
        'sqlite3 .import sorted' peer.sqlite "sqlite3 peer.sqlite ${import[*]@Q} '.import sorted.tsv t'"
    run mdb_load 0 peer.mdb mdb_load -n -f lmdb.txt peer.mdb
    rm copy pairs.txt lmdb.txt
}

# The table that students have: one insert for each record, in random order, as SQLite's got them.
reads_of_random() {
    local memory
    memory=$(mktemp -d -p "${BENCH_MEMORY_DIR:-/dev/shm}") # only to make it sooner
    sed 's/^/i /;s/\t/ /' shuffled.tsv | bptsh --table-id none "$memory/random.db"
    cp "$memory/random.db" . && rm -r "$memory" && sync
    cat random.* >/dev/null
    race 'bptfsck, random' - 'bptfsck random.db' 'cat, random' - 'cat random.db' \
        'sqlite3 integrity_check, random' - 'sqlite3 random.sqlite "pragma integrity_check"'
    race 'bptdump --records, random' - 'bptdump --records random.db' \
        'sqlite3 select, random' - 'sqlite3 random.sqlite "select * from t"'
    rm random.* shuffled.tsv
}

reads() {
    cat ours.db peer.* >/dev/null
    race bptfsck - 'bptfsck ours.db' cat - 'cat ours.db' \
        'sqlite3 integrity_check' - 'sqlite3 peer.sqlite "pragma integrity_check"'
    run db_verify 0 - db_verify -q peer.bdb
    race 'bptdump --records' - 'bptdump --records ours.db' \
        'sqlite3 select' - 'sqlite3 peer.sqlite "select * from t"'
    run mdb_dump 0 - mdb_dump -n -p peer.mdb
}

# An operation cannot be repeated on the same table, so the two take turns at parts of one series,
# and the times are added. The deletes take out what the inserts put in.
single_operations() {
    local kind=$1 total=$((size < 100000 ? size : 100000)) parts=5 part name
    for ((part = 0; part < parts; part++)); do
        local stretch=("$size" $((part * total / parts)) $((total / parts)))
        sample "libdb $kind" 0 - single-ops libdb "$kind" ours.db "${stretch[@]}"
        sample "sqlite $kind" 0 - single-ops sqlite "$kind" peer.sqlite "${stretch[@]}"
    done
    for name in "libdb $kind" "sqlite $kind"; do
        awk '{ time += $1; if ($2 > peak) peak = $2 } END { print time, peak }' "$name.samples" >sum
        mv sum "$name.samples"
        conclude "$name"
    done
}

changes() {
    bptfsck --set 2.is_leaf=7 --set 2.count=9999 --force -o damaged.db ours.db >/dev/null
    run 'repair by rebuilding' 1 repaired.db bptfsck --repair -o repaired.db damaged.db
    rm damaged.db repaired.db*
    single_operations insert
    single_operations find
    single_operations delete
}

ratios() {
    local fastest=db_load peer kind
    for peer in mdb_load 'sqlite3 .import sorted'; do
        awk "BEGIN { exit !(${seconds[$peer $size]} < ${seconds[$fastest $size]}) }" && fastest=$peer
    done
    compare 'sqlite3 integrity_check, random' 'bptfsck, random' '>=' 7
    compare 'bptfsck, random' 'cat, random' '<=' 2
    compare 'sqlite3 select, random' 'bptdump --records, random' '>=' 4
    compare 'sqlite3 integrity_check' bptfsck '>=' 4
    compare bptfsck cat '<=' 1.1
    compare "$fastest" 'bptload sorted' '>=' 5
    compare 'sqlite3 .import shuffled' 'bptload shuffled' '>=' 10
    compare 'sqlite3 select' 'bptdump --records' '>=' 3
    compare 'repair by rebuilding' 'bptload sorted' '<=' 2
    for kind in insert find delete; do compare "sqlite $kind" "libdb $kind" '>=' 2; done
}

for size in "$@"; do
    echo "$size records: median time, peak memory"
    rounds=$((size > 2000000 ? 3 : 5))
    make_inputs
    loads
    reads_of_random
    reads
    changes
    ratios
    rm -f ./*
done

if [[ $# == 2 && $2 == $((10 * $1)) ]]; then
    echo 'Ten times the records'
    for job in {bptfsck,'bptdump --records'}{', random',} 'bptload sorted' 'bptload shuffled' 'repair by rebuilding'; do
        judge "$job" "${seconds[$job $2]}" "${seconds[$job $1]}" '<=' 12
    done
fi

echo 'A class of 200 files of 10 MiB, each with 12000 records inserted at random'
bptcross --print-workload churn | grep -m 12000 '^i' >class.log || true
bptsh 0.db <class.log
for student in $(seq 199); do cp 0.db "$student.db"; done
rounds=5
run bptfsck 0 - bptfsck ./*.db
rm -f ./*

# bash -c "$first_fault" BPTCROSS ends when the first fault is on the screen.
# shellcheck disable=SC2016
first_fault='exec 3< <(exec "$0" --blame faulty 2>/dev/null); grep -q -m 1 " fails " <&3 && kill $!'
release=2bb3189
echo "bptcross --blame on the C++ test project, beside release $release"
mkdir released
git -C "$root" archive "$release" | tar -x -C released
make -s -C released -j 4 >/dev/null
cp -R "$root/tests/engines/classes" sound
cp -R sound faulty
sed -i '/^        adopt(pair.left);$/d' faulty/tree.cpp
for version in released current; do
    program=$([[ $version == released ]] && echo released/build || echo "$build")/bin/bptcross
    run "pass, $version" 0 - "$program" --blame sound
    run "first fault, $version" 0 - bash -c "$first_fault" "$program"
done
compare 'pass, current' 'pass, released' '<=' 0.5
compare 'first fault, current' 'first fault, released' '<=' 0.25

echo "bptcross --blame on the BadgerDB test project, beside compiling it"
cp -R "$root/tests/engines/badger" index
run 'compile' 0 - c++ -g -c index/src/*.cpp
run 'pass, BadgerDB' 0 - bptcross --blame index
compare 'pass, BadgerDB' compile '<=' 3
