# shellcheck shell=bash
# Completion for all the tools. Options and their choices come from --help, so they stay current.
_bpt_tools() {
    local tool=$1 current=$2 previous=$3 words=
    case $previous in
    --format | --expect) words="slotted fixed badger slotted,magic=2022 slotted,slot16 fixed,byte-pointers" ;;
    --explain) words="all $("$tool" --explain all | sed -n 's/^\([a-z][a-z-]*\) (.*/\1/p')" ;;
    --workload | --print-workload) words=$("$tool" --list | cut -d ' ' -f 1) ;;
    --*) words=$("$tool" --help | sed -n "s/^ *$previous \([a-z]*|[a-z|]*\).*/\1/p" | tr '|' ' ') ;;
    esac
    if [[ -z $words && $current == -* ]]; then
        words=$("$tool" --help | sed -n 's/^  \(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p')
    fi
    local word
    COMPREPLY=()
    for word in $words; do
        [[ $word == "$current"* ]] && COMPREPLY+=("$word")
    done
    return 0
}
complete -o default -F _bpt_tools bptfsck bptdump bptload bptsh bptcross bptview
