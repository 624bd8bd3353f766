# Makes bpt-findings(7) from `bptfsck --explain all`, so that the two cannot disagree.
BEGIN {
    print ".TH BPT-FINDINGS 7 2026-12-20 bpt-tools"
    print ".SH NAME"
    print "bpt-findings \\- what each finding of bptfsck means"
    print ".SH DESCRIPTION"
    print "A code starts with its family."
    print "An error makes the file damaged; with a warning the records are still safe."
}
/^[a-z]/ {
    split($1, parts, "-")
    if (parts[1] != family)
        print ".SS " parts[1]
    family = parts[1]
    print ".TP"
    print "\\fB" $1 "\\fP " $2
    next
}
NF {
    label = substr($0, 3, 14)
    text = substr($0, 17)
    gsub(/--/, "\\-\\-", text)
    if (label ~ /cause|remedy/)
        print ".br\n.I " (label ~ /cause/ ? "Likely cause:" : "Remedy:")
    print "\\&" text
}
END {
    print ".SH SEE ALSO"
    print ".BR bptfsck (1)"
}
