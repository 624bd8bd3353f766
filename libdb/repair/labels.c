/* The words of a repair report. */
#include "bpt/repair.h"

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
        [BPT_ACTION_ADOPT] = {"adopt", "take in the cut-off leaf, which its links prove live"},
        [BPT_ACTION_SALVAGE] = {"salvage", "take in the stray leaf, as --salvage asks"},
        [BPT_ACTION_REBUILD] = {"rebuild", "build a new tree from the records"},
        [BPT_ACTION_RESTORE] = {"restore",
                                "remove the bytes that were added on the file's way here"},
    };
    return labels[action];
}

bpt_label bpt_aside_label(bpt_aside reason)
{
    static const bpt_label labels[BPT_ASIDE_COUNT] = {
        [BPT_ASIDE_STRAY] = {"stray",
                             "in leaves that nothing proves live; they may have been deleted"},
        [BPT_ASIDE_UNCOUNTED] = {"uncounted",
                                 "in leaves whose count is in doubt; they may have been deleted"},
        [BPT_ASIDE_FREED] = {"freed", "in freed leaves that the tree still points to"},
        [BPT_ASIDE_OVERLAP] = {"overlap", "with values that overlap, so the bytes may be wrong"},
        [BPT_ASIDE_VERSION] = {"version", "with another value than the record kept for their key"},
    };
    return labels[reason];
}
