/* What the engine's operations share. */
#ifndef TREE_ENGINE_H
#define TREE_ENGINE_H

#include "bpt/walk.h"
#include "tree/pager.h"
#include "tree/rules.h"

typedef enum {
    BPT_SEEK_KEY,      /* the leaf that holds the key, or would */
    BPT_SEEK_LEFTMOST, /* the first leaf that could hold it */
    BPT_SEEK_ONWARD,   /* the last leaf that could hold it */
    BPT_SEEK_START,    /* the first leaf of all */
} bpt_seek;

struct bpt_table {
    bpt_pager pager;
    const bpt_format *format;
    bpt_table_options options;
    const bpt_format *usual; /* while opening: see bpt_table_open_usual */
    bpt_rules rules;
    bool raw;            /* the pages may hold anything, so the header alone gives the format */
    bool root_unwritten; /* the header names a root that is not there yet */
    bool updating;       /* so pages must be sound in every field, not only searchable */
    uint64_t version;    /* counts updates, for cursors */

    /* The last descent. It has no steps in an empty table. */
    bpt_path_step steps[BPT_MAX_HEIGHT];
    uint32_t depth;
    bpt_node leaf;             /* valid until the next page is read */
    bool found, found_deleted; /* at most one of them */
};

/* A node that has passed inspection, open for changes. */
typedef struct {
    uint64_t page;
    bpt_draft draft;
} bpt_open_node;

/* Opens or creates a table for a program that keeps a structure of its own in the pages. */
bpt_status bpt_table_open_raw(bpt_table **table, const char *path, bpt_error *error);
/* `usual` is the format of a new file, and settles what an existing file does not show. */
bpt_status bpt_table_open_usual(bpt_table **table, const char *path, const bpt_format *usual,
                                bpt_error *error);
/* For the course's APIs, whose values are bytes: closes an index, and fails. */
bpt_status bpt_table_refuse_index(bpt_table **table, bpt_error *error);

bpt_status bpt_engine_descend(bpt_table *table, bpt_seek seek, bpt_key key, bpt_error *error);
bpt_status bpt_engine_damaged(const bpt_table *table, uint64_t page, const char *why,
                              bpt_error *error);
/* Starts any operation: reads the table again if another program has changed it. */
bpt_status bpt_engine_catch_up(bpt_table *table, bpt_error *error);
/* For a caller that has itself put the file into an earlier state, whose format is the same. */
bpt_status bpt_engine_reread(bpt_table *table, bpt_error *error);
/* Starts an update. */
bpt_status bpt_engine_begin(bpt_table *table, bpt_error *error);
bpt_status bpt_engine_finish(bpt_table *table, bpt_status status, bpt_error *error);
void bpt_engine_trace(const bpt_table *table, bpt_event event);

/* The node at that depth of the last descent. */
bpt_status bpt_engine_open(bpt_table *table, uint32_t depth, bpt_open_node *node, bpt_error *error);
/* Inspects and opens child `index` of the node at depth - 1, a neighbour of the node at `depth`. */
bpt_status bpt_engine_open_neighbour(bpt_table *table, uint32_t depth, uint32_t index,
                                     bpt_open_node *node, bpt_error *error);
/* Makes `count` children of `node`, from `first` on, name it as parent instead of `old_parent`. */
bpt_status bpt_engine_adopt(bpt_table *table, const bpt_open_node *node, bool above_leaves,
                            uint32_t first, uint32_t count, uint64_t old_parent, bpt_error *error);
/* Where leaves name their left neighbour, makes the sibling of `leaf` name it. */
bpt_status bpt_engine_link_back(bpt_table *table, const bpt_open_node *leaf, bpt_error *error);
bpt_status bpt_engine_set_root(bpt_table *table, uint64_t page, uint32_t height, bpt_error *error);

bpt_status bpt_engine_allocate(bpt_table *table, uint64_t *page, bpt_error *error);
bpt_status bpt_engine_release(bpt_table *table, uint64_t page, bpt_error *error);

#endif
