/* A repair report: its words, its sums and its memory. */
#include "repair/salvage.h"

#include <stdlib.h>

bpt_label bpt_action_label(bpt_action action)
{
    static const bpt_label labels[BPT_ACTION_COUNT] = {
        [BPT_ACTION_RECOVERED] = {"recover", "recover from the update or repair that was cut off"},
        [BPT_ACTION_ROOT] = {"root", "set the root"},
        [BPT_ACTION_MAGIC] = {"magic", "set the magic number"},
        [BPT_ACTION_HEIGHT] = {"height", "set the height in the meta page"},
        [BPT_ACTION_PAGE_COUNT] = {"page-count", "set the page count"},
        [BPT_ACTION_PADDING] = {"pad", "pad the last page"},
        [BPT_ACTION_PARENT] = {"parent", "set the parent"},
        [BPT_ACTION_SIBLING] = {"sibling", "set the sibling link"},
        [BPT_ACTION_SORT] = {"sort", "sort the leaf"},
        [BPT_ACTION_COMPACT] = {"compact", "close the holes between values"},
        [BPT_ACTION_FREE_SPACE] = {"free-space", "set the free space"},
        [BPT_ACTION_CUT_FREE_LIST] = {"end-free-list", "end the free list before its wrong link"},
        [BPT_ACTION_FREE_PAGE] = {"free", "put the unused page on the free list"},
        [BPT_ACTION_ADOPT] = {"adopt",
                              "keep the unreachable leaf, whose links show that it is in use"},
        [BPT_ACTION_SALVAGE] = {"salvage", "keep the unreachable leaf, as --salvage asks"},
        [BPT_ACTION_REBUILD] = {"rebuild", "build a new tree from the records"},
        [BPT_ACTION_RESTORE] = {"restore",
                                "remove the bytes that were added when the file was copied"},
    };
    return labels[action];
}

bpt_label bpt_aside_label(bpt_aside reason)
{
    static const bpt_label labels[BPT_ASIDE_COUNT] = {
        [BPT_ASIDE_STRAY] = {"stray", "in unreachable leaves; they may have been deleted"},
        [BPT_ASIDE_UNCOUNTED] = {"uncounted",
                                 "in leaves whose count may be wrong; they may have been deleted"},
        [BPT_ASIDE_FREED] = {"freed", "in leaves on the free list; they may have been deleted"},
        [BPT_ASIDE_OVERLAP] = {"overlap", "with values that overlap, so the bytes may be wrong"},
        [BPT_ASIDE_VERSION] = {"version",
                               "with a different value from the record kept for their key"},
        [BPT_ASIDE_MISPLACED] = {"misplaced", "outside their leaf's key range; they may be junk, "
                                              "or may have been deleted"},
        [BPT_ASIDE_OVERWRITTEN] = {"overwritten", "in a part of a leaf that was overwritten, so "
                                                  "the bytes may be wrong"},
    };
    return labels[reason];
}

void bpt_note_action(bpt_repair_report *report, bpt_action action, uint64_t page)
{
    if (report->actions[action].count++ == 0 || page < report->actions[action].first_page)
        report->actions[action].first_page = page;
}

uint64_t bpt_repair_set_aside(const bpt_repair_report *report)
{
    uint64_t total = 0;
    for (bpt_aside reason = 0; reason < BPT_ASIDE_COUNT; reason++)
        total += report->set_aside[reason];
    return total;
}

void bpt_repair_report_free(bpt_repair_report *report)
{
    free(report->lost_ranges.items);
    free(report->lost_and_found);
    free(report->more_versions);
    free(report->undo_file);
    *report = (bpt_repair_report){0};
}
