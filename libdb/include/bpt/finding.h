/* What a check can find. One table, in check/catalog.c, says all there is to say about each. */
#ifndef BPT_FINDING_H
#define BPT_FINDING_H

#include "word.h"

BPT_BEGIN_DECLS

/* Programs depend on these values: a new code goes at the end. */
typedef enum {
    BPT_HEADER_ZEROED,
    BPT_HEADER_OVERWRITTEN,
    BPT_HEADER_MAGIC,
    BPT_HEADER_PAGE_COUNT,
    BPT_HEADER_SHORT_PAGE,
    BPT_HEADER_ROOT_UNWRITTEN,
    BPT_HEADER_NO_META,
    BPT_HEADER_KEY_TYPE,
    BPT_HEADER_HEIGHT,
    BPT_POINTER_ROOT,
    BPT_POINTER_STALE_ROOT,
    BPT_POINTER_CHILD,
    BPT_POINTER_NO_NODE,
    BPT_POINTER_CYCLE,
    BPT_POINTER_TWICE,
    BPT_NODE_TYPE,
    BPT_NODE_WRONG_TYPE,
    BPT_NODE_LEVEL,
    BPT_NODE_COUNT,
    BPT_ORDER_SEPARATOR_TRUNCATED,
    BPT_ORDER_TRUNCATED_COMPARE,
    BPT_ORDER_SIGNEDNESS,
    BPT_ORDER_SEPARATOR_EQUAL,
    BPT_ORDER_IN_LEAF,
    BPT_ORDER_IN_INTERNAL,
    BPT_ORDER_DUPLICATE,
    BPT_ORDER_RANGE,
    BPT_PARENT_STALE,
    BPT_PARENT_WRONG,
    BPT_PARENT_OF_ROOT,
    BPT_SIBLING_SKIPS_LEAF,
    BPT_SIBLING_LOOPS,
    BPT_SIBLING_STOPS_EARLY,
    BPT_SIBLING_INTO_FREE,
    BPT_SIBLING_STRAY,
    BPT_SIBLING_BAD_POINTER,
    BPT_DEPTH_UNEVEN,
    BPT_DEPTH_LIMIT,
    BPT_SLOT_BOUNDS,
    BPT_SLOT_OVERLAP,
    BPT_SLOT_RECORD_ID,
    BPT_SLOT_HOLE,
    BPT_SLOT_VALUE_SIZE,
    BPT_SLOT_COUNT,
    BPT_SPACE_WRONG,
    BPT_SPACE_SLOTS_NOT_COUNTED,
    BPT_FREELIST_POINTER,
    BPT_FREELIST_CYCLE,
    BPT_FREELIST_IN_TREE,
    BPT_FREELIST_PAST_END,
    BPT_LEAK_PAGES,
    BPT_LEAK_RECORDS,
    BPT_LEAK_NO_ROOT,
    BPT_FILL_EMPTY,
    BPT_FILL_UNDERFULL,
    BPT_CONTENT_MISSING,
    BPT_CONTENT_EXTRA,
    BPT_CONTENT_WRONG_VALUE,
    BPT_CONTENT_UNINDEXED,
    BPT_CONTENT_DANGLING,
    BPT_CONTENT_WRONG_KEY,
    BPT_CONTENT_INDEXED_TWICE,
    BPT_COMPAT_BASE,
    BPT_COMPAT_MAGIC,
    BPT_COMPAT_SLOT_WIDTH,
    BPT_COMPAT_POINTERS,
    BPT_COMPAT_OFFSETS,
    BPT_COMPAT_NULL,
    BPT_COMPAT_KEY_ORDER,
    BPT_COMPAT_LAYOUT,
    BPT_COMPAT_VALUE_SIZE,
    BPT_COMPAT_SLOT_COUNT,
    BPT_COMPAT_PAGE_COUNT,
    BPT_COMPAT_MISSING_PAGE,
    BPT_COMPAT_HOLES,
    BPT_COMPAT_EMPTY_PAGE,
    BPT_JOURNAL_LEFTOVER,
    BPT_JOURNAL_UNFINISHED,
    BPT_JOURNAL_FOREIGN,
    BPT_JOURNAL_UNDO_PENDING,
    BPT_HEADER_CUT_SHORT,
    BPT_SLOT_MAYBE_DELETED,
    BPT_COMPAT_DELETED,
    BPT_NODE_OVERSIZED,
    BPT_NODE_OVERFLOW,
    BPT_NODE_MEMBER,
    BPT_CODE_COUNT
} bpt_code;

typedef enum {
    BPT_WARNING,
    BPT_ERROR
} bpt_severity;

/* The least that repair must do about a finding. */
typedef enum {
    BPT_FIX_NOTHING,
    BPT_FIX_MEND,
    BPT_FIX_REBUILD
} bpt_fix;

typedef struct {
    const char *name;
    bpt_severity severity;
    bpt_fix fix;
    const char *message; /* with {page}, {slot}, {expected}, {found} and {detail} to fill in */
    const char *meaning, *cause, *remedy;
} bpt_problem;

typedef struct {
    bpt_code code;
    uint64_t page;
    int32_t slot, byte; /* -1 where none applies; `byte` counts from the start of the page */
    bpt_word expected, found;
    char message[400];
} bpt_finding;

const bpt_problem *bpt_problem_of(bpt_code code);
bool bpt_code_in_family(bpt_code code, const char *family);
const char *bpt_severity_name(bpt_severity severity);

BPT_END_DECLS
#endif
