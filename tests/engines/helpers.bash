# shellcheck shell=bash
# Copies of the projects in this folder, with changes, for the transcripts of bptcross.

# The second build would double the time of every case. Those that test it say `command bptcross`.
bptcross() {
    command bptcross --no-sanitizer "$@"
}

# edit FILE SED_SCRIPT: complains if that changes nothing, so no bug goes unplanted unseen.
edit() {
    sed "$2" "$1" >"$1.new"
    cmp -s "$1" "$1.new" && echo "edit changed nothing: $2"
    mv "$1.new" "$1"
}

# course FOLDER [SED_SCRIPT]: the C project, with its tree's code edited.
course() {
    rm -rf "$1"
    cp -R "$ROOT/tests/engines/course" "$1"
    [[ -z ${2-} ]] || edit "$1/src/bpt.c" "$2"
}

# flagging FOLDER [SED_SCRIPT]: the same, but it only marks what it deletes.
flagging() {
    course "$1" 's/^\(int \|char \*\)db_/\1plain_db_/'
    cat "$ROOT/tests/engines/flagging.h" >>"$1/src/bpt.c"
    [[ -z ${2-} ]] || edit "$1/src/bpt.c" "$2"
}

# with_flags FOLDER bits|bytes: a flagging project's marks also go where those formats have them.
with_flags() {
    local set='copy.reserved[i] = 1'
    [[ $2 == bytes ]] || set='copy.reserved[i / 8] |= 1 << i % 8'
    edit "$1/src/file.c" "s#^    if (pwrite(table, in,#    page copy = *in; in = \&copy; if (at) memset(copy.reserved, 0, 104);\\
    for (int i = 0; at \&\& copy.is_leaf \&\& i < copy.count; i++) if (*copy.records[i].value == 33) $set;\\
&#"
}

# cmake_project FOLDER [SED_SCRIPT]: the C++ project, with its API's code edited.
cmake_project() {
    local from=$ROOT/tests/engines
    rm -rf "$1"
    cp -R "$from/cmake" "$1"
    cat "$from/course/include/bpt.h" "$from/course/src/file.c" "$from/course/src/bpt.c" |
        grep -v '^#include' >"$1/db/src/tree.inc"
    [[ -z ${2-} ]] || edit "$1/db/src/db.cc" "$2"
}

# verdict ENGINE [OPTION]...: blame's workload, failure and reason, without shrinking.
verdict() {
    bptcross --budget 0 --json --blame "$@" |
        jq -r 'if .failed then "\(.workload): \(.failure): \(.reason)" else "passed" end,
               "warning: " + .warnings[], "note: " + .notes[]'
}

# classes FOLDER [SED_SCRIPT]: the project in real C++, with its tree's code edited.
classes() {
    rm -rf "$1"
    cp -R "$ROOT/tests/engines/classes" "$1"
    [[ -z ${2-} ]] || edit "$1/tree.cpp" "$2"
}

# badger FOLDER [SED_SCRIPT]: the BadgerDB project, with its index's code edited.
badger() {
    rm -rf "$1"
    cp -R "$ROOT/tests/engines/badger" "$1"
    [[ -z ${2-} ]] || edit "$1/src/btree.cpp" "$2"
}
