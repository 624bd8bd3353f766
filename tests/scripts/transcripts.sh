#!/bin/bash
# Runs transcripts: transcripts.sh [--accept] FILE...
#
# In a .t file, "  $ " starts a command, "  > " continues it, other lines indented by two spaces
# are its expected output, "  [N]" is its exit status if that is not 0, and the rest is prose. The
# commands of one file share a shell and a scratch folder. A README or man page is tested by its
# examples, which are the blocks that start with a prompt; they do not show exit statuses.
set -u
root=$(cd "$(dirname "$0")/../.." && pwd)
export ROOT=$root PATH="$BUILD/bin:$BUILD/tests:$PATH" LC_ALL=C
unset NO_COLOR TMUX TMPDIR

examples_of() {
    awk '
        /^(```console|\.EX)$/ { inside = 1; first = 1; next }
        /^(```|\.EE)$/ { inside = 0; print ""; next }
        inside && first { first = 0; inside = /^\$ / }
        inside && FILENAME !~ /\.md$/ {
            gsub(/\\-/, "-"); gsub(/\\\(aq/, "\047"); gsub(/\\&/, ""); gsub(/\\e/, "\\")
        }
        inside { print "  " $0 }' "$1"
}

# The script prints the transcript again, with what really happens as the output.
script_of() {
    awk -v statuses="$2" '
        function quoted(text) { gsub(/\047/, "\047\\\047\047", text); return "\047" text "\047" }
        function finish() {
            if (command != "")
                print "{\n" command "} >\"$OUTPUT\" 2>&1 </dev/null; show_output " (statuses ? "$?" : 0)
            command = ""
        }
        /^  \$ / { finish() }
        /^  \$ / || (/^  > / && command != "" && !answered) {
            print "printf \"%s\\n\" " quoted($0); command = command substr($0, 5) "\n"; answered = 0; next
        }
        /^  / { answered = 1; next }
        { finish(); print "printf \"%s\\n\" " quoted($0) }
        END { finish() }' "$1"
}

run_one() {
    local file=$1 accept=$2 work statuses=1 result=0
    work=$(mktemp -d)
    mkdir "$work/scratch"
    if [[ $file == *.t ]]; then
        cp "$file" "$work/expected"
    else
        statuses=0
        examples_of "$file" >"$work/expected"
        cp "$BUILD/tests/engine" "$work/scratch"
    fi
    { echo ". \"\$ROOT/tests/scripts/helpers.bash\"" && script_of "$work/expected" $statuses; } >"$work/script"
    (cd "$work/scratch" && OUTPUT=$work/output bash "$work/script" >"$work/actual" 2>&1)
    if [[ $accept == yes ]]; then
        cp "$work/actual" "$file"
    elif ! diff -u --label "$file" --label "what happened" "$work/expected" "$work/actual" >"$work/diff"; then
        cat "$work/diff"
        result=1
    fi
    rm -rf "$work"
    return $result
}

# xargs calls this script again for each file: --one ACCEPT RESULTS FILE.
if [[ ${1-} == --one ]]; then
    run_one "$4" "$2" >"$3/${4//\//-}.diff" && touch "$3/${4//\//-}.passed"
    exit 0
fi

accept=no files=()
[[ ${1-} == --accept ]] && accept=yes && shift
for file in "$@"; do
    if [[ $file == *.t ]] || examples_of "$file" | grep -q .; then files+=("$file"); fi
done
((${#files[@]} > 0)) || { echo "transcripts: none to run" && exit 1; }
results=$(mktemp -d)
# Much of a transcript is waiting, so one more runs than there are processors.
printf '%s\0' "${files[@]}" |
    xargs -0 -n 1 -P $(($(getconf _NPROCESSORS_ONLN) + 1)) bash "$0" --one $accept "$results"
passed=$(find "$results" -name '*.passed' | wc -l) failed=$((${#files[@]} - passed))
find "$results" -name '*.diff' -exec cat {} +
rm -r "$results"
echo "transcripts: $((passed)) passed, $failed failed"
[[ $failed == 0 ]]
