/* The findings table. It drives reports, JSON, --explain and bpt-findings(7). */
#include "bpt/finding.h"

static const char rebuilds[] =
    "bptfsck --repair rebuilds the tree from the records that it can read";
static const char mends[] = "bptfsck --repair corrects this without moving any record";
static const char converts[] =
    "bptload --format F NEW FILE converts the file; the engine needs the same change";
static const char relinks[] = "bptfsck --repair links all unused pages into a new free list";
static const char reindexes[] = "bptload --relation builds the index again";

static const bpt_problem problems[BPT_CODE_COUNT] = {
    [BPT_HEADER_ZEROED] =
        {"header-zeroed", BPT_ERROR, BPT_FIX_MEND,
         .message = "the header is all zeros, but the file holds {found}",
         .meaning = "The fields that name the root, the free list and the page count are all zero "
                    "in a file that has other pages in use.",
         .cause = "the header was never written, or an empty buffer was written to page 0",
         .remedy = "bptfsck --repair finds the root among the pages and writes a new header"},
    [BPT_HEADER_OVERWRITTEN] =
        {"header-overwritten", BPT_ERROR, BPT_FIX_MEND,
         .message = "the header page holds {found}, not a header",
         .meaning = "Page 0 has the shape of a tree node, so the root and the free list are lost.",
         .cause = "parent 0 was followed as if it were a page, and a node was written there",
         .remedy = "bptfsck --repair finds the root among the pages and writes a new header"},
    [BPT_HEADER_MAGIC] =
        {"header-magic", BPT_ERROR, BPT_FIX_MEND,
         .message = "the magic number is {found}, not {expected}",
         .meaning = "The header is laid out with a magic number first, but does not hold the "
                    "expected year. Engines refuse such a file.",
         .cause = "another field was written at offset 0, as in the layout without a magic number",
         .remedy = mends},
    [BPT_HEADER_PAGE_COUNT] =
        {"header-page-count", BPT_WARNING, BPT_FIX_MEND,
         .message = "the page count is {found}, but the file has {expected} pages{detail}",
         .meaning = "The page count should be the file's length in pages, header included. An "
                    "engine that trusts it reuses a page that is in use when it grows the file.",
         .cause = "the count is not updated as the file grows or counts something else, or a crash "
                  "or a copy cut the file short",
         .remedy = mends},
    [BPT_HEADER_SHORT_PAGE] = {"header-short-page", BPT_WARNING, BPT_FIX_MEND,
                               .message = "the last page has only {found} of its {expected} bytes",
                               .meaning = "The file does not end at a page boundary, but the tree "
                                          "uses none of the missing bytes.",
                               .cause =
                                   "fields or records are written one by one instead of as whole "
                                   "pages, or bytes were cut off or added when the file was copied",
                               .remedy = "bptfsck --repair pads the page with zeros"},
    [BPT_HEADER_CUT_SHORT] = {"header-cut-short", BPT_ERROR, BPT_FIX_REBUILD,
                              .message = "the file ends after {found} of the {expected} bytes of "
                                         "page {page}, which loses {detail}",
                              .meaning = "The tree uses bytes that the file does not have.",
                              .cause = "a copy or download was cut short, the disk was full, or "
                                       "the engine crashed while writing the page",
                              .remedy = "copy the file again if you can; bptfsck --repair keeps "
                                        "the whole records and names the keys that are lost"},
    [BPT_HEADER_ROOT_UNWRITTEN] =
        {"header-root-unwritten", BPT_WARNING, BPT_FIX_MEND,
         .message = "the header names {found} as the root, but that page was never written",
         .meaning = "A new, empty file already names a root. It is read as an empty table.",
         .cause = "the root's page number is set when the file is created, but the page is only "
                  "written by the first insert",
         .remedy = mends},
    [BPT_HEADER_NO_META] = {"header-no-meta", BPT_ERROR, BPT_FIX_REBUILD,
                            .message = "no meta page names the relation, the key type and the root",
                            .meaning = "None of the first 8 pages of the index is a meta page.",
                            .cause = "the meta page was unpinned without being marked dirty, or "
                                     "the buffer pool was never flushed",
                            .remedy = "bptfsck --repair rebuilds the index; then set the "
                                      "relation's name and key offset with --set"},
    [BPT_HEADER_KEY_TYPE] =
        {"header-key-type", BPT_ERROR, BPT_FIX_REBUILD,
         .message =
             "the meta page says that the keys are {found}, but the pages hold {expected} keys",
         .meaning = "The nodes are laid out for another type of key than the meta page records.",
         .cause =
             "the type was not stored in the meta page, or the int structs are used for every type",
         .remedy = rebuilds},
    [BPT_HEADER_HEIGHT] = {"header-height", BPT_ERROR, BPT_FIX_MEND,
                           .message =
                               "the meta page gives the height as {found}, but it is {expected}",
                           .meaning = "This layout records the tree's height in the meta page.",
                           .cause = "the height was not updated when the root split or collapsed",
                           .remedy = mends},
    [BPT_POINTER_ROOT] =
        {"pointer-root", BPT_ERROR, BPT_FIX_MEND, .message = "the root is {found}{detail}",
         .meaning = "The header's root pointer does not lead to a node.",
         .cause =
             "the root field was never initialised, or was written with the wrong width or unit",
         .remedy = "bptfsck --repair looks for the root among the pages; --salvage also keeps the "
                   "leaves that it cannot place"},
    [BPT_POINTER_STALE_ROOT] =
        {"pointer-stale-root", BPT_ERROR, BPT_FIX_REBUILD,
         .message = "the header names page {page} as the root, but it is a child of {found}",
         .meaning = "Only part of the tree can be reached, because the root has a node above it.",
         .cause = "the root split, and the new root's page number was not written to the header",
         .remedy = rebuilds},
    [BPT_POINTER_CHILD] = {"pointer-child", BPT_ERROR, BPT_FIX_REBUILD,
                           .message = "child {slot} of page {page} is {found}{detail}",
                           .meaning =
                               "An internal page with n keys needs n + 1 children, each a page of "
                               "the file. The keys under this child cannot be found.",
                           .cause = "an entry was not copied in a split or merge, the key count is "
                                    "too high, or the file was cut short",
                           .remedy = rebuilds},
    [BPT_POINTER_NO_NODE] =
        {"pointer-no-node", BPT_ERROR, BPT_FIX_REBUILD,
         .message = "{detail} is {found}, which holds no node",
         .meaning = "The tree points to a page that is blank or was wiped.",
         .cause = "the page was allocated but never written (not marked dirty, "
                  "or not flushed), or it was freed while still in use; in BadgerDB, "
                  "reading page 0 makes the file drop all later writes",
         .remedy = rebuilds},
    [BPT_POINTER_CYCLE] = {"pointer-cycle", BPT_ERROR, BPT_FIX_REBUILD,
                           .message =
                               "child {slot} of page {page} is {found}, one of its own ancestors",
                           .meaning = "A search that takes this pointer never ends.",
                           .cause = "a page was allocated twice, or a split stored the parent's "
                                    "number instead of the new child's",
                           .remedy = rebuilds},
    [BPT_POINTER_TWICE] =
        {"pointer-twice", BPT_ERROR, BPT_FIX_REBUILD,
         .message = "child {slot} of page {page} is {found}, which has another place in the tree",
         .meaning = "Every node has exactly one parent entry.",
         .cause = "entries were shifted by the wrong amount, or a page was allocated twice because "
                  "the free list was not updated",
         .remedy = rebuilds},
    [BPT_NODE_TYPE] =
        {"node-type", BPT_ERROR, BPT_FIX_REBUILD,
         .message = "page {page} has is_leaf {found}, which is neither 0 nor 1",
         .meaning = "The page cannot be read as a node.",
         .cause = "other data was written over the page, or the flag was never initialised",
         .remedy = rebuilds},
    [BPT_NODE_WRONG_TYPE] =
        {"node-wrong-type", BPT_ERROR, BPT_FIX_REBUILD,
         .message = "page {page} is marked as {found}, but is {expected}",
         .meaning = "The page's content clearly contradicts its is_leaf flag, or in an index its "
                    "parent's level or the meta page. It is read as what it is.",
         .cause = "the type was not set on a new page, or a root split kept the old level",
         .remedy = rebuilds},
    [BPT_NODE_LEVEL] = {"node-level", BPT_ERROR, BPT_FIX_REBUILD,
                        .message = "page {page} has level {found}, which is {detail}",
                        .meaning = "An index's level tells whether the children are leaves, as a "
                                   "flag or as a height. This value fits neither.",
                        .cause = "the level was never initialised, or was overwritten",
                        .remedy = rebuilds},
    [BPT_NODE_OVERSIZED] =
        {"node-overflow-risk", BPT_WARNING, BPT_FIX_NOTHING,
         .message = "the {detail} struct declares {found}, but only {expected} fit in a page",
         .meaning = "When such a node fills up, the engine writes past the page, into the next "
                    "frame of its buffer pool. What it writes there is not saved with the node.",
         .cause = "a member was added to the struct without making its arrays shorter",
         .remedy = "subtract the new members in the formula for the array size"},
    [BPT_NODE_OVERFLOW] =
        {"node-overflow", BPT_ERROR, BPT_FIX_REBUILD, .message = "page {page} {detail}",
         .meaning = "The struct is larger than a page, so the end of a full node is not saved with "
                    "it, but overwrites the start of another page. The entries that fit are sound.",
         .cause = "a member was added to the struct without making its arrays shorter",
         .remedy = rebuilds},
    [BPT_NODE_MEMBER] =
        {"node-member", BPT_WARNING, BPT_FIX_REBUILD,
         .message = "the {detail} member of page {page} is {found}, but should be {expected}",
         .meaning = "The engine added this member to the original struct. The entries can be found "
                    "without it, but the engine may rely on it.",
         .cause = "the member is not set in every new node, or not updated after a split",
         .remedy = rebuilds},
    [BPT_NODE_COUNT] = {"node-count", BPT_ERROR, BPT_FIX_REBUILD,
                        .message = "page {page} claims {found} keys, but at most {expected} fit",
                        .meaning = "It is not clear where the entries end.",
                        .cause = "a page was not split when full, a count dropped below zero, or "
                                 "the page was overwritten",
                        .remedy = rebuilds},
    [BPT_ORDER_SEPARATOR_TRUNCATED] =
        {"order-separator-truncated", BPT_ERROR, BPT_FIX_REBUILD,
         .message = "separator {slot} of page {page} is {found}, the low 32 bits of the key "
                    "{expected} that it should be",
         .meaning = "The separator lost its upper half on the way from the leaf to the parent. "
                    "Keys that fit in 32 bits never show this.",
         .cause = "a key passed through an int: look at the variable, parameter or return type "
                  "that carries it to the parent",
         .remedy = rebuilds},
    [BPT_ORDER_TRUNCATED_COMPARE] =
        {"order-truncated-compare", BPT_ERROR, BPT_FIX_REBUILD,
         .message =
             "the keys of page {page} ascend only in their low 32 bits: {found} follows {expected}",
         .meaning = "The page is sorted, but by a truncated key.",
         .cause = "keys are compared as int, or by subtracting them into an int",
         .remedy = rebuilds},
    [BPT_ORDER_SIGNEDNESS] =
        {"order-signedness", BPT_ERROR, BPT_FIX_REBUILD,
         .message = "page {page} has key {found} after {expected}, which is right only for "
                    "{detail} numbers",
         .meaning = "The order breaks only where negative keys meet the others.",
         .cause =
             "a key is held in a variable of the other signedness, such as pagenum_t or uint64_t",
         .remedy = rebuilds},
    [BPT_ORDER_SEPARATOR_EQUAL] =
        {"order-separator-equal", BPT_ERROR, BPT_FIX_REBUILD,
         .message = "leaf {page} ends with key {found}, which equals its upper bound{detail}",
         .meaning = "A key that equals a separator belongs to the child on its right, which is "
                    "where searches go.",
         .cause = "a split sent up the left leaf's last key, or left the right leaf's first key in "
                  "both, or the search compares with <= instead of <",
         .remedy = rebuilds},
    [BPT_ORDER_IN_LEAF] =
        {"order-in-leaf", BPT_ERROR, BPT_FIX_MEND,
         .message = "leaf {page} has key {found} in slot {slot}, after key {expected}",
         .meaning = "Keys must ascend, or a binary search misses some.",
         .cause =
             "the insertion point is wrong, or a merge appended the left leaf to the right one",
         .remedy = "bptfsck --repair sorts the leaf"},
    [BPT_ORDER_IN_INTERNAL] = {"order-in-internal", BPT_ERROR, BPT_FIX_REBUILD,
                               .message =
                                   "page {page} has separator {found} at {slot}, after {expected}",
                               .meaning =
                                   "Separators must ascend, or searches take the wrong child.",
                               .cause = "the new separator was inserted at the wrong index, or a "
                                        "merge brought down the wrong key",
                               .remedy = rebuilds},
    [BPT_ORDER_DUPLICATE] =
        {"order-duplicate", BPT_ERROR, BPT_FIX_REBUILD,
         .message = "page {page} has key {found} a second time, at {slot}",
         .meaning = "Keys are unique.",
         .cause = "insert did not find the existing key, or a split or shift "
                  "copied an entry without removing it",
         .remedy = "bptfsck --repair keeps one version and moves the other to lost+found"},
    [BPT_ORDER_RANGE] =
        {"order-range", BPT_ERROR, BPT_FIX_REBUILD,
         .message = "page {page} has key {found} at {slot}, outside the range {expected}{detail}",
         .meaning = "Every key must lie between the separators of all its ancestors. A search for "
                    "this key goes to another page.",
         .cause = "a separator was not updated after borrowing, or the neighbour used was not the "
                  "adjacent one",
         .remedy = rebuilds},
    [BPT_PARENT_STALE] =
        {"parent-stale", BPT_ERROR, BPT_FIX_MEND,
         .message = "page {page} names {found} as its parent, but is a child of {expected}",
         .meaning = "The parent field names an internal or freed page that does not hold this "
                    "child. The next split or merge here updates the wrong page.",
         .cause = "children were moved in an internal split, merge or borrow without getting their "
                  "new parent",
         .remedy = mends},
    [BPT_PARENT_WRONG] =
        {"parent-wrong", BPT_ERROR, BPT_FIX_MEND,
         .message = "page {page} names {found} as its parent, but is a child of {expected}",
         .meaning = "The parent field names nothing that could have been its parent.",
         .cause = "the parent was not set on a new page or after a root split, or the page was not "
                  "written afterwards",
         .remedy = mends},
    [BPT_PARENT_OF_ROOT] =
        {"parent-of-root", BPT_ERROR, BPT_FIX_MEND,
         .message = "the root, page {page}, names {found} as its parent",
         .meaning = "The root has no parent. Engines often recognise the root by that.",
         .cause = "the old root was replaced by its only child, whose parent field was not cleared",
         .remedy = mends},
    [BPT_SIBLING_SKIPS_LEAF] =
        {"sibling-skips-leaf", BPT_ERROR, BPT_FIX_MEND,
         .message = "leaf {page} links to {found}, but the next leaf in key order is {expected}",
         .meaning = "A range scan misses the leaves in between.",
         .cause = "the old leaf was not relinked, or not written, after a split", .remedy = mends},
    [BPT_SIBLING_LOOPS] =
        {"sibling-loops", BPT_ERROR, BPT_FIX_MEND,
         .message = "leaf {page} links back to {found}; the next leaf in key order is {expected}",
         .meaning = "A range scan repeats records and may never end.",
         .cause =
             "a split set the two links in the wrong order, or a merge went into the wrong leaf",
         .remedy = mends},
    [BPT_SIBLING_STOPS_EARLY] =
        {"sibling-stops-early", BPT_ERROR, BPT_FIX_MEND,
         .message = "leaf {page} has no sibling, but the next leaf in key order is {expected}",
         .meaning = "A range scan ends here and misses all later records.",
         .cause = "a split did not copy the old link into the new leaf, or cleared it while "
                  "splitting the parent",
         .remedy = mends},
    [BPT_SIBLING_INTO_FREE] =
        {"sibling-into-free", BPT_ERROR, BPT_FIX_MEND,
         .message = "leaf {page} links to {found}, which is free; the next leaf in key order is "
                    "{expected}",
         .meaning = "A range scan reads a freed page and returns stale records.",
         .cause = "a merge freed the right leaf without copying its sibling link into the left one",
         .remedy = mends},
    [BPT_SIBLING_STRAY] = {"sibling-stray", BPT_ERROR, BPT_FIX_MEND,
                           .message = "leaf {page} links to {found}, which is not in the tree; the "
                                      "next leaf in key order is {expected}",
                           .meaning = "A range scan finds records that a search does not, or reads "
                                      "a page that was merged away.",
                           .cause = "a new leaf never reached its parent, a root split was not "
                                    "recorded, or a merge did not relink",
                           .remedy = "bptfsck --repair keeps such leaves if they fill a gap in "
                                     "the keys, and otherwise corrects the link"},
    [BPT_SIBLING_BAD_POINTER] =
        {"sibling-bad-pointer", BPT_ERROR, BPT_FIX_MEND,
         .message = "leaf {page} links to {found}, which is no leaf; the next leaf in key order is "
                    "{expected}",
         .meaning = "The sibling field holds neither a leaf of this file nor none.",
         .cause = "the link was never initialised, or was written in the wrong unit or at the "
                  "wrong offset",
         .remedy = mends},
    [BPT_DEPTH_UNEVEN] =
        {"depth-uneven", BPT_ERROR, BPT_FIX_REBUILD,
         .message = "leaf {page} is at depth {found}, but most are at depth {expected}{detail}",
         .meaning = "All leaves are equally far from the root, which is at depth 0.",
         .cause = "an internal page left with one child was replaced by that child instead of "
                  "being merged",
         .remedy = rebuilds},
    [BPT_DEPTH_LIMIT] =
        {"depth-limit", BPT_ERROR, BPT_FIX_REBUILD,
         .message = "the tree goes on below page {page}, beyond the limit of {expected} levels",
         .meaning = "No real tree is this deep, so the check goes no further down.",
         .cause = "every split makes a new root, or child pointers form a chain",
         .remedy = rebuilds},
    [BPT_SLOT_BOUNDS] =
        {"slot-bounds", BPT_ERROR, BPT_FIX_REBUILD,
         .message = "slot {slot} of leaf {page} puts its value at bytes {found}, outside "
                    "{expected}{detail}",
         .meaning = "A value lies between the last slot and the end of the page.",
         .cause = "an offset was not recomputed when the record moved, or slots and values grew "
                  "into each other",
         .remedy = "bptfsck --repair keeps the leaf's other records and names this key as lost"},
    [BPT_SLOT_OVERLAP] =
        {"slot-overlap", BPT_ERROR, BPT_FIX_REBUILD,
         .message =
             "the value of slot {slot} of leaf {page}, bytes {found}, overlaps that of {expected}",
         .meaning = "Two values share bytes, so at least one is wrong.",
         .cause = "a merge or borrow kept the old offsets, or the next offset was computed without "
                  "compacting",
         .remedy = "bptfsck --repair moves the overlapping records to lost+found"},
    [BPT_SLOT_RECORD_ID] =
        {"slot-record-id", BPT_ERROR, BPT_FIX_REBUILD,
         .message =
             "entry {slot} of leaf {page} has the record id {found}; pages and slots start at 1",
         .meaning = "The entry points to no record.",
         .cause = "the count is too high, or keys were shifted without their record ids",
         .remedy = "bptfsck --repair keeps the leaf's other entries and names this key as lost"},
    [BPT_SLOT_HOLE] = {"slot-hole", BPT_WARNING, BPT_FIX_MEND,
                       .message = "leaf {page} has {found} unused bytes between its values",
                       .meaning = "Values should be packed at the end of the page. An engine that "
                                  "computes the next offset from the free space overwrites one.",
                       .cause = "a delete or split did not compact the leaf",
                       .remedy = "bptfsck --repair compacts the leaf"},
    [BPT_SLOT_VALUE_SIZE] =
        {"slot-value-size", BPT_WARNING, BPT_FIX_NOTHING,
         .message =
             "slot {slot} of leaf {page} has a value of size {found}, outside {expected}{detail}",
         .meaning =
             "The assignment allows 50 to 112 bytes, and other engines size their buffers by that.",
         .cause =
             "the test data is outside the assignment's range, or the size counts a terminator",
         .remedy = "pad or shorten the values if other engines must read the file"},
    [BPT_SLOT_COUNT] = {"slot-count", BPT_WARNING, BPT_FIX_NOTHING,
                        .message = "leaf {page} has {found} slots, more than {expected}",
                        .meaning = "With the assignment's values a leaf never has more than 64 "
                                   "slots, and other engines size their arrays by that.",
                        .cause = "the values are shorter than 50 bytes",
                        .remedy =
                            "bptload NEW FILE copies the records into leaves of at most 64 slots"},
    [BPT_SLOT_MAYBE_DELETED] =
        {"slot-maybe-deleted", BPT_WARNING, BPT_FIX_NOTHING,
         .message = "the reserved bytes of leaf {page} may be flags that mark deleted records; "
                    "give --format {detail}",
         .meaning =
             "The bytes have the shape of deletion flags, but too few leaves have them to be sure. "
             "All records are counted as live, and the tools will not write to the file.",
         .cause = "the engine deletes by setting a flag, as the 2025 assignment asks, or it left "
                  "junk there",
         .remedy = "give --format with or without the trait; --ops can also decide it"},
    [BPT_SPACE_WRONG] =
        {"space-wrong", BPT_ERROR, BPT_FIX_MEND,
         .message = "leaf {page} gives its free space as {found}, but it is {expected}",
         .meaning = "Free space is 3968 less all slots and values. Engines decide splits and "
                    "merges, and place values, by it.",
         .cause = "the field was not updated on one path: look at split, merge and redistribution",
         .remedy = mends},
    [BPT_SPACE_SLOTS_NOT_COUNTED] =
        {"space-slots-not-counted", BPT_ERROR, BPT_FIX_MEND,
         .message =
             "leaf {page} gives its free space as {found}, but it is {expected}: off by {detail}",
         .meaning = "The error is a whole number of slots.",
         .cause = "the slot's own bytes are left out when a record is added, moved or removed",
         .remedy = mends},
    [BPT_FREELIST_POINTER] = {"freelist-pointer", BPT_ERROR, BPT_FIX_MEND,
                              .message = "{detail} is {found}",
                              .meaning = "The free list leads out of the file, so the next "
                                         "allocations fail or write far past the end.",
                              .cause = "the link was never initialised, was written in the wrong "
                                       "unit, or the free page was overwritten",
                              .remedy = relinks},
    [BPT_FREELIST_CYCLE] = {"freelist-cycle", BPT_ERROR, BPT_FIX_MEND,
                            .message = "free page {page} links back to {found}",
                            .meaning = "The same pages will be allocated again and again.",
                            .cause = "a page was freed twice", .remedy = relinks},
    [BPT_FREELIST_IN_TREE] = {"freelist-in-tree", BPT_ERROR, BPT_FIX_MEND,
                              .message =
                                  "page {page} is in the tree, and also on the free list {detail}",
                              .meaning = "A later allocation overwrites a live node.",
                              .cause =
                                  "the header was not written after an allocation (or only 8 bytes "
                                  "of it: sizeof a pointer), or the wrong page was freed",
                              .remedy = relinks},
    [BPT_FREELIST_PAST_END] =
        {"freelist-past-end", BPT_WARNING, BPT_FIX_MEND,
         .message = "the free list ends at page {found}, the first past the end of the file",
         .meaning = "The writer uses the next page to be appended as the list's end. Other engines "
                    "expect none there.",
         .cause = "the file grows by following the free list past its end", .remedy = mends},
    [BPT_LEAK_PAGES] = {"leak-pages", BPT_WARNING, BPT_FIX_MEND,
                        .message = "{found} neither in the tree nor on the free list",
                        .meaning = "The space is never used again. No records are in it.",
                        .cause = "pages were dropped without being freed, or a grown file's new "
                                 "pages were not linked in",
                        .remedy = "bptfsck --repair puts the pages on the free list"},
    [BPT_LEAK_RECORDS] =
        {"leak-records", BPT_WARNING, BPT_FIX_MEND,
         .message =
             "page {page} is neither in the tree nor on the free list, and holds {found}{detail}",
         .meaning = "The records cannot be found. They are stale copies if the leaf was merged "
                    "away, and lost data if it was cut off.",
         .cause = "a merged leaf was not freed, or a new leaf never reached its parent",
         .remedy = "bptfsck --repair keeps the leaves that surely belong to the tree, and moves "
                   "the other records to lost+found"},
    [BPT_LEAK_NO_ROOT] = {"leak-no-root", BPT_ERROR, BPT_FIX_MEND,
                          .message = "the table has no root, but holds {found} in {detail}",
                          .meaning = "The table reads as empty although it has well-formed leaves, "
                                     "none of which was emptied by deletes.",
                          .cause = "the header or the buffer pool was never flushed: is the table "
                                   "closed before the program ends?",
                          .remedy = "bptfsck --repair --salvage gets the records"},
    [BPT_FILL_EMPTY] =
        {"fill-empty", BPT_WARNING, BPT_FIX_REBUILD, .message = "{detail} {page} has no keys",
         .meaning =
             "Only a root leaf may be empty, even under delayed merge. An index may have a leaf "
             "that was never filled, but not one that is all zeros or still has its old entries.",
         .cause = "a page that lost its last key was not merged away", .remedy = rebuilds},
    [BPT_FILL_UNDERFULL] =
        {"fill-underfull", BPT_WARNING, BPT_FIX_NOTHING,
         .message = "{detail} {page} holds {found}; eager merging keeps {expected}",
         .meaning = "Reported with --merge-policy eager only.",
         .cause = "a delete did not merge or redistribute, or the threshold differs from the "
                  "assignment's",
         .remedy =
             "nothing is lost; the engine is wrong only if the assignment asks for eager merging"},
    [BPT_CONTENT_MISSING] =
        {"content-missing", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "key {expected} is missing; {detail}",
         .meaning = "A search for the key ends at this page without finding it.",
         .cause = "a copy loop in a split, merge or shift is off by one, or delete removed a "
                  "neighbouring record",
         .remedy = "bptcross --blame finds the operation that loses the record"},
    [BPT_CONTENT_EXTRA] =
        {"content-extra", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "leaf {page} holds key {found}, which {detail}",
         .meaning = "After the log, this record should not exist.",
         .cause = "delete removed another record or was not written, or a count is one too high",
         .remedy = "bptcross --blame finds the operation that goes wrong"},
    [BPT_CONTENT_WRONG_VALUE] = {"content-wrong-value", BPT_ERROR, BPT_FIX_NOTHING,
                                 .message = "leaf {page} has {found} for {detail} {expected}",
                                 .meaning =
                                     "The key is there, with a value that the log did not give it.",
                                 .cause = "values and keys were moved by different amounts, the "
                                          "size is off, or a duplicate insert overwrote it",
                                 .remedy = "bptcross --blame finds the operation that goes wrong"},
    [BPT_CONTENT_UNINDEXED] =
        {"content-unindexed", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "the relation's record {detail} has key {expected}, but no entry points to it",
         .meaning = "Every record of the relation should be in the index.",
         .cause = "the relation scan ended early, or a split dropped an entry",
         .remedy = reindexes},
    [BPT_CONTENT_DANGLING] =
        {"content-dangling", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "the entry for key {found} in leaf {page} points to {detail}, where the "
                    "relation has no record",
         .meaning = "Every entry should point to a record.",
         .cause =
             "record ids were not moved with their keys, or the index belongs to another relation",
         .remedy = reindexes},
    [BPT_CONTENT_WRONG_KEY] =
        {"content-wrong-key", BPT_ERROR, BPT_FIX_NOTHING,
         .message =
             "the entry for key {found} in leaf {page} points to {detail}, whose key is {expected}",
         .meaning = "An entry should point to a record with the same key.",
         .cause = "record ids were not moved with their keys in a shift or split",
         .remedy = reindexes},
    [BPT_CONTENT_INDEXED_TWICE] =
        {"content-indexed-twice", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "the entry for key {found} in leaf {page} is the second to point to {detail}",
         .meaning = "Each record should be indexed once.",
         .cause = "a split left the middle entry in both halves", .remedy = reindexes},
    [BPT_COMPAT_BASE] = {"compat-base", BPT_ERROR, BPT_FIX_NOTHING,
                         .message = "the file is {found}; {detail} wants {expected}",
                         .meaning = "Header and leaves are laid out differently.",
                         .cause = "the two engines follow different years' assignments",
                         .remedy = converts},
    [BPT_COMPAT_MAGIC] = {"compat-magic", BPT_ERROR, BPT_FIX_NOTHING,
                          .message = "the header has {found}; {detail} wants {expected}",
                          .meaning = "A magic number moves every header field by 8 bytes, and "
                                     "engines refuse another year's.",
                          .cause = "the two engines follow different years' assignments",
                          .remedy = converts},
    [BPT_COMPAT_SLOT_WIDTH] =
        {"compat-slot-width", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "slots are {found} bytes; {detail} wants {expected}",
         .meaning = "Every slot but the first is misread.",
         .cause = "the slot has a transaction id, or the compiler padded the struct",
         .remedy = converts},
    [BPT_COMPAT_POINTERS] =
        {"compat-pointers", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "pointers are {found}; {detail} wants {expected}",
         .meaning = "Every pointer leads to the wrong place.",
         .cause = "the engine stores file offsets where page numbers belong, or the reverse",
         .remedy = converts},
    [BPT_COMPAT_OFFSETS] =
        {"compat-offsets", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "value offsets count from {found}; {detail} wants them from {expected}",
         .meaning = "Every value is read from a place that is wrong by 128 bytes.",
         .cause = "offsets index the body array instead of the page, or the reverse",
         .remedy = converts},
    [BPT_COMPAT_NULL] = {"compat-null", BPT_ERROR, BPT_FIX_NOTHING,
                         .message = "all-ones is used for none; {detail} wants 0",
                         .meaning = "The other engine follows all-ones as if it were a page.",
                         .cause = "the engine uses -1 for no page", .remedy = converts},
    [BPT_COMPAT_KEY_ORDER] =
        {"compat-key-order", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "keys are ordered as {found}; {detail} wants {expected}",
         .meaning = "Negative keys are at the wrong end, so searches fail.",
         .cause = "the key type is uint64_t where int64_t is asked for, or the reverse",
         .remedy = converts},
    [BPT_COMPAT_DELETED] =
        {"compat-deleted", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "{found} deleted only by a flag ({expected}), which {detail} does not read",
         .meaning = "The other engine finds the deleted records.",
         .cause = "the engine flags deletions, and the table was not reorganized afterwards",
         .remedy = "reorganize the table, with the engine or with bptsh"},
    [BPT_COMPAT_LAYOUT] = {"compat-layout", BPT_ERROR, BPT_FIX_NOTHING,
                           .message = "the index is {found}; {detail} is wanted",
                           .meaning = "The key type or the node structs differ.",
                           .cause = "one of the two engines changed the original structs",
                           .remedy = converts},
    [BPT_COMPAT_VALUE_SIZE] =
        {"compat-value-size", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "{found} outside 50-112 bytes; {detail} allows no others",
         .meaning =
             "An engine may copy a value into a 112-byte buffer, or split in the wrong place.",
         .cause = "the test data is outside the assignment's range",
         .remedy = "pad or shorten the values"},
    [BPT_COMPAT_SLOT_COUNT] =
        {"compat-slot-count", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "{found} more than 64 slots; {detail} never has more",
         .meaning = "An engine's slot array overflows.",
         .cause = "the values are shorter than 50 bytes",
         .remedy = "bptload NEW FILE copies the records into leaves of at most 64 slots"},
    [BPT_COMPAT_PAGE_COUNT] =
        {"compat-page-count", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "the page count is {found}; {detail} wants the file's {expected}",
         .meaning = "The other engine grows the file from the wrong place.",
         .cause = "the count is stale, or counts something else",
         .remedy = "bptfsck --repair corrects the count"},
    [BPT_COMPAT_MISSING_PAGE] =
        {"compat-missing-page", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "{found}; {detail} reads all bytes of every page that a pointer names",
         .meaning = "The other engine reads too few bytes, or none.",
         .cause = "the engine writes less than whole pages, or names pages before it writes them",
         .remedy = "bptfsck --repair completes the file"},
    [BPT_COMPAT_HOLES] = {"compat-holes", BPT_ERROR, BPT_FIX_NOTHING,
                          .message = "{found} holes between values; {detail} wants them packed",
                          .meaning = "The other engine puts its next value on top of an old one.",
                          .cause = "a delete or split did not compact the leaf",
                          .remedy = "bptfsck --repair compacts the leaves"},
    [BPT_COMPAT_EMPTY_PAGE] = {"compat-empty-page", BPT_ERROR, BPT_FIX_NOTHING,
                               .message = "{found} no keys; {detail} never leaves such a page",
                               .meaning = "The other engine reads a first key that is not there.",
                               .cause = "a page that lost its last key was not merged away",
                               .remedy = "bptfsck --repair rebuilds the tree"},
    [BPT_JOURNAL_LEFTOVER] =
        {"journal-leftover", BPT_WARNING, BPT_FIX_NOTHING,
         .message = "a journal lies beside the file, {detail}",
         .meaning =
             "libdb keeps FILE.journal while it has the table open, and removes it when it closes.",
         .cause = "the writer is still running, or it was killed between two updates",
         .remedy = "the next program that opens the table through libdb removes it"},
    [BPT_JOURNAL_UNFINISHED] =
        {"journal-unfinished", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "an update stopped halfway; the journal beside the file can undo it",
         .meaning = "The tools read the table as the journal restores it, and the other findings "
                    "are of that table. An engine that knows no journals sees a damaged one.",
         .cause = "the writer was killed, or the disk was full",
         .remedy = "open the table once with bptsh, or run bptfsck --repair in place"},
    [BPT_JOURNAL_FOREIGN] =
        {"journal-foreign", BPT_WARNING, BPT_FIX_NOTHING,
         .message = "the journal beside the file does not match it",
         .meaning = "libdb will not write to the table until the journal is gone.",
         .cause = "another program changed or replaced the table after an update was cut off",
         .remedy = "remove FILE.journal"},
    [BPT_JOURNAL_UNDO_PENDING] =
        {"journal-undo-pending", BPT_ERROR, BPT_FIX_NOTHING,
         .message = "a repair stopped halfway; the undo file can restore the table",
         .meaning = "The tools read the table as it was before the repair, and the other findings "
                    "are of that table.",
         .cause = "bptfsck was killed, or the disk was full",
         .remedy =
             "bptfsck --undo restores the table; bptfsck --repair does that and starts again"},
};

const bpt_problem *bpt_problem_of(bpt_code code)
{
    return &problems[code];
}

bool bpt_code_in_family(bpt_code code, const char *family)
{
    size_t length = strlen(family);
    return strncmp(problems[code].name, family, length) == 0 && problems[code].name[length] == '-';
}

const char *bpt_severity_name(bpt_severity severity)
{
    return severity == BPT_ERROR ? "error" : "warning";
}
