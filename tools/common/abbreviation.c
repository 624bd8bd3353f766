/* What a shortened option means: what it meant in the first release in which it meant anything. */
#include "common/cli.h"

/*
 * The options that each release added to each tool, oldest first. New options go into a new row at
 * the end. A row that was released never changes, or scripts that shorten its options would break.
 */
static const struct {
    const char *tool, *names;
} releases[] = {
    {"bptfsck", "all strict expect ops encoding relation merge-policy verbose explain repair "
                "salvage memory set as dry-run output force undo format json help version"},
    {"bptdump", "header page free-list map tree dot path records diff hex as depth from after to "
                "before csv all-bytes columns all format json help version"},
    {"bptload", "format append force duplicates fill leaf-order internal-order pages input "
                "delimiter encoding skip no-header no-escapes all-bytes generate order seed "
                "relation key-offset key-type relation-name memory no-sync quiet help version"},
    {"bptsh", "script encoding grader trace format merge-policy leaf-order internal-order relation "
              "key-offset sync read-only help version"},
    {"bptcross",
     "junit keep blame ops encoding start budget output force workload seed list print-workload "
     "timeout file-limit memory-limit output-limit adapter format jobs scratch json help version"},
    {"bptview", "watch page key format help version"},

    {"bptfsck", "start table table-id junit"},
    {"bptdump", "draw around width bom"},
    {"bptload",
     "empty-value drop-empty key-column value-column quotes table table-id input-format"},
    {"bptsh", "table-id"},
    {"bptcross", "table table-id html grade csv wrapper no-sanitizer verbose"},
    {"bptview", "ops engine step wrapper timeout encoding table table-id leaf-order internal-order "
                "merge-policy"},

    {"bptcross", "skeleton points gradescope case"},
};

bpt_bytes cli_released_option(const char *tool, bpt_bytes word)
{
    bpt_bytes found = {0};
    size_t matches = 0;
    for (size_t i = 0; i < BPT_COUNT(releases) && matches != 1; i++) {
        bpt_bytes names = bpt_bytes_of(strcmp(releases[i].tool, tool) ? "" : releases[i].names);
        while (names.size > 0) {
            bpt_bytes name = bpt_take_word(&names);
            if (name.size < word.size || memcmp(name.data, word.data, word.size) != 0)
                continue;
            if (name.size == word.size)
                return name;
            found = name;
            matches++;
        }
    }
    return matches == 1 ? found : (bpt_bytes){0};
}
