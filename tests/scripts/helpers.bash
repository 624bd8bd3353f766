# shellcheck shell=bash
# What transcripts can use besides the tools. fixtures/README.md introduces these.

# This follows every command, so it starts no process. read succeeds only if it stops at a NUL.
show_output() {
    local text indent=$'\n  '
    IFS= read -r -d '' text <"$OUTPUT" && text+='(cut off at a NUL byte)'
    [[ -z $text ]] || { text=${text%$'\n'} && printf '  %s\n' "${text//$'\n'/$indent}"; }
    [[ $1 == 0 ]] || echo "  [$1]"
    [[ -z ${KEEP_FILES-} ]] || keep_files
}

# The fuzzers start from the files that the transcripts make.
keep_files() {
    find . -maxdepth 1 -type f -size +0 -size -1024k -exec cp -t "$(mktemp -d -p "$KEEP_FILES")" {} +
}

# table FORMAT: t.db afresh, with the keys 1 to 12 in three levels and two free pages.
table() {
    rm -f t.db*
    bptload --quiet --no-sync --format "$1" --generate 12 --leaf-order 3 --internal-order 2 --pages 10 t.db
}

# plant PAGE.FIELD=VALUE...: changes fields of t.db.
plant() {
    local edit arguments=()
    for edit in "$@"; do
        [[ $edit == --* ]] && arguments+=("$edit") || arguments+=(--set "$edit")
    done
    bptfsck "${arguments[@]}" t.db >/dev/null && rm t.db.undo*
}

# poke OFFSET HEX...: writes bytes into t.db, without libdb.
poke() {
    local offset=$(($1)) byte bytes=
    shift
    for byte in "$@"; do bytes+="\\x$byte"; done
    printf '%b' "$bytes" | dd of=t.db bs=1 seek=$offset conv=notrunc 2>/dev/null
}

# poke_text OFFSET TEXT
poke_text() {
    printf '%s' "$2" | dd of=t.db bs=1 seek=$(($1)) conv=notrunc 2>/dev/null
}

# fill PAGE [HEX]: overwrites a 4 KiB page of t.db with one byte, by default zero.
fill() {
    head -c 4096 /dev/zero | tr '\0' "\\$(printf %o "0x${2:-0}")" | dd of=t.db bs=4096 seek="$1" conv=notrunc 2>/dev/null
}

# resize BYTES
resize() {
    dd if=/dev/null of=t.db bs=1 seek=$(($1)) 2>/dev/null
}

# repair [OPTION]...: repairs t.db into r.db, and complains unless a second repair finds nothing.
repair() {
    rm -f r.db*
    bptfsck --repair "$@" -o r.db t.db | sed '1d;/checked again: no errors/d'
    bptfsck --repair --dry-run r.db >/dev/null || echo "r.db needs another repair"
}

# keys FILE: its keys on one line.
keys() {
    bptdump --records "$1" | cut -f 1 | paste -s -d ' ' -
}

# capped COMMAND...: within 100 MiB of address space, which a sanitizer cannot live in, and a
# minute of processor time. Both are there to end a runaway, not to measure anything.
capped() (
    [[ -n $SANITIZE ]] || ulimit -v 102400
    ulimit -t 60
    "$@"
)

# shim VARIABLE=1 COMMAND...: on a system with one of the oddities of tests/shim/system.c.
shim() {
    [[ -f shim.so ]] || $CC -shared -fPIC -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -o shim.so "$ROOT/tests/shim/system.c"
    env LD_PRELOAD="$PWD/shim.so" ASAN_OPTIONS="${ASAN_OPTIONS-}:verify_asan_link_order=0" "$@"
}

# The viewer in tmux: view [VARIABLE=VALUE]... bptview ARGUMENT...
terminal() {
    tmux -u -f /dev/null -S "$PWD/../tmux" "$@"
}

# A hang-up during LeakSanitizer's last scan can leave a process spinning, so this kills outright.
end_view() {
    terminal has-session -t view 2>/dev/null || return 0
    kill -KILL -- "-$(terminal display-message -p -t view '#{pane_pid}')"
    terminal kill-session -t view 2>/dev/null
}

view() {
    end_view
    trap 'end_view; terminal kill-server 2>/dev/null' EXIT
    terminal has-session -t idle 2>/dev/null || terminal new-session -d -s idle 'sleep 600'
    terminal new-session -d -s view -x 80 -y 24 \
        "stty -g >before; env -u LC_ALL TERM=screen LANG=C.UTF-8 $*; echo \"exit \$?\"; stty -g | cmp -s - before && echo restored; sleep 600"
    terminal set-option -g status off
    terminal resize-window -t view -x 80 -y 24
}

press() {
    terminal send-keys -t view "$@"
}

# await TEXT: waits until the screen shows it, so that no test depends on speed.
await() {
    local _
    for _ in {1..600}; do
        [[ $(terminal capture-pane -t view -p) == *"$1"* ]] && return
        sleep 0.05
    done
    echo "the screen never showed: $1"
}

# screen TEXT [SED_SCRIPT]: prints the screen once it shows TEXT and has stopped changing.
screen() {
    local last='' now
    await "$1"
    while now=$(terminal capture-pane -t view -p) && [[ $now != "$last" ]]; do
        last=$now
        sleep 0.05
    done
    sed -n "${2:-p}" <<<"$now"
}

# relation: relA, a BadgerDB relation written byte by byte. Its page 1 has four slots, of which
# the third is unused. A record is an int at 0, a double at 8 and a string at 16:
#   slot 1: 30, 1.5, "pear"    slot 2: 10, -2.0, "apple sauce"    slot 4: 20, 0.25, "fig"
relation() {
    rm -f t.db*
    resize $((16 + 8192))
    poke 0 02 00 00 00 01 00 00 00
    poke 16 18 00 90 1f 04 00 01 00 01 00 00 00 00 00 00 00
    poke 32 01 00 d0 1f 20 00 01 00 b0 1f 20 00 00 00 00 00 00 00 01 00 90 1f 20 00
    poke 32+0x1fd0 1e 00 00 00 00 00 00 00 00 00 00 00 00 00 f8 3f
    poke_text 48+0x1fd0 pear
    poke 32+0x1fb0 0a 00 00 00 00 00 00 00 00 00 00 00 00 00 00 c0
    poke_text 48+0x1fb0 'apple sauce'
    poke 32+0x1f90 14 00 00 00 00 00 00 00 00 00 00 00 00 00 d0 3f
    poke_text 48+0x1f90 fig
    mv t.db relA
}

# diagnose [OPTION]...: bptfsck on t.db, without the lines that every report has.
diagnose() {
    bptfsck "$@" t.db | grep -v -e '^  look:'
    return "${PIPESTATUS[0]}"
}
