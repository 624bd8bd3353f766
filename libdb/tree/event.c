/* The engine's narration of splits, merges and redistributions. */
#include "bpt/table.h"

#include <inttypes.h>

static bpt_word root_word(const bpt_event *event, const char *key)
{
    if (event->kind == BPT_EVENT_NEW_ROOT && event->is_leaf)
        return bpt_wordf("new root: leaf %" PRIu64 " starts the tree", event->page);
    if (event->kind == BPT_EVENT_NEW_ROOT)
        return bpt_wordf("new root: page %" PRIu64 " with separator %s, above page %" PRIu64,
                         event->page, key, event->other);
    if (event->page == 0)
        return bpt_wordf("root removed: leaf %" PRIu64 " is empty, and so is the table",
                         event->other);
    return bpt_wordf("root collapse: page %" PRIu64 " is replaced by its only child, page %" PRIu64,
                     event->other, event->page);
}

bpt_word bpt_event_word(const bpt_format *format, const bpt_event *event)
{
    const char *kind = event->is_leaf ? "leaf" : "internal",
               *side = event->other_is_left ? "left" : "right";
    bpt_word moved = event->is_leaf ? bpt_word_plural(event->moved, "record", "records")
                                    : bpt_word_plural(event->moved, "key", "keys");
    bpt_word key = bpt_key_word(format->key_type, event->separator);
    uint64_t left = event->other_is_left ? event->other : event->page,
             right = event->other_is_left ? event->page : event->other;
    switch (event->kind) {
    case BPT_EVENT_SPLIT:
        return bpt_wordf("%s split: page %" PRIu64 " moves %s to new page %" PRIu64 "; %s goes up",
                         kind, event->page, moved.text, event->other, key.text);
    case BPT_EVENT_MERGE:
        return bpt_wordf("%s merge with the %s neighbour: page %" PRIu64 " goes into page %" PRIu64
                         " with %s; separator %s leaves the parent",
                         kind, side, right, left, moved.text, key.text);
    case BPT_EVENT_BORROW:
        return bpt_wordf("%s redistribution from the %s neighbour: page %" PRIu64
                         " takes %s from page %" PRIu64 "; the separator becomes %s",
                         kind, side, event->page, moved.text, event->other, key.text);
    case BPT_EVENT_GROWTH:
        return bpt_wordf("file growth: from %" PRIu64 " to %" PRIu64 " pages", event->other,
                         event->page);
    default:
        return root_word(event, key.text);
    }
}
