# Sums the lines of llvm-cov's report by folder.
$1 ~ /^(libdb|tools)\/.*\.c$/ {
    folder = $1
    sub(/\/[^\/]*$/, "", folder)
    lines[folder] += $8
    missed[folder] += $9
    if (folder ~ /^libdb/) {
        lines["libdb"] += $8
        missed["libdb"] += $9
    }
}
END {
    for (folder in lines)
        printf "%-26s %5d of %5d lines %5.1f%%\n", folder, lines[folder] - missed[folder],
            lines[folder], 100 - 100 * missed[folder] / lines[folder]
}
