/*
 * Each level has a page being filled, and holds back the one before it, so that at the end the
 * last two can share their entries and neither is left underfull.
 */
#include "tree/builder.h"

#include "format/has.h"
#include "format/index_layout.h"
#include "format/members.h"
#include "tree/rules.h"

#include <stdlib.h>

enum {
    MAX_LEVELS = 40
}; /* two children to a page, and 2^32 pages */

typedef struct {
    bpt_draft draft;
    uint64_t page; /* a leaf gets its number only when the one before it is written */
    bpt_key first_key;
} OpenNode;

typedef struct {
    OpenNode held, open;
    bool has_held, has_open;
    uint8_t *bytes; /* room for both, once the level is needed */
} OpenLevel;

struct bpt_builder {
    const bpt_build_spec *spec;
    const bpt_format *format;
    bpt_format written; /* the spec's, but an index that had no meta page gets one */
    bpt_rules rules;
    bpt_orders target;   /* keys to a page at the fill factor */
    uint32_t spare_room; /* and bytes to leave in a slotted leaf */
    uint64_t pages, first_free;
    bpt_page_writer writer;
    OpenLevel levels[MAX_LEVELS];
};

static bpt_status write_page(bpt_builder *builder, uint64_t page, const uint8_t *bytes,
                             bpt_error *error)
{
    if (builder->pages > BPT_MAX_PAGES)
        return bpt_fail(error, BPT_LIMIT, "the file would pass the limit of 2^32 pages");
    return bpt_page_writer_put(&builder->writer, page, (bpt_spot){0, builder->format->page_size},
                               bytes, error);
}

static bpt_status write_node(bpt_builder *builder, const OpenNode *node, bpt_error *error)
{
    bpt_put_member(builder->format, node->draft.node.is_leaf, BPT_MEMBER_SELF, node->draft.bytes,
                   node->page);
    return write_page(builder, node->page, node->draft.bytes, error);
}

static bpt_status prepare_level(bpt_builder *builder, uint32_t height, bpt_error *error)
{
    OpenLevel *level = &builder->levels[height];
    if (!level->bytes)
        level->bytes = malloc(2 * (size_t)builder->format->page_size);
    return level->bytes ? BPT_OK : bpt_fail_memory(error);
}

/* The open node becomes the held one, whose place must be empty, and a new one opens. */
static OpenNode *open_node(bpt_builder *builder, uint32_t height, bpt_key first_key)
{
    OpenLevel *level = &builder->levels[height];
    bool first_is_taken = level->has_open && level->open.draft.bytes == level->bytes;
    uint8_t *bytes = level->bytes + (first_is_taken ? builder->format->page_size : 0);
    level->held = level->open;
    level->has_held = level->has_open;
    level->has_open = true;
    level->open = (OpenNode){bpt_draft_new(builder->format, bytes, height == 0), 0, first_key};
    if (height > 0 || !level->has_held)
        level->open.page = builder->pages++;
    if (height > 0)
        bpt_spot_put(builder->format->level, bytes, bpt_level_for(builder->format, height));
    return &level->open;
}

static bool is_full(const bpt_builder *builder, uint32_t height)
{
    const OpenLevel *level = &builder->levels[height];
    return level->has_open && level->open.draft.node.count >= builder->target.internal;
}

/* Enters the node in the level above, which has a place for it, and writes it. */
static bpt_status add_to_parent(bpt_builder *builder, uint32_t height, OpenNode *node,
                                bpt_error *error)
{
    OpenLevel *level = &builder->levels[height];
    OpenNode *parent = &builder->levels[height + 1].open;
    BPT_TRY(bpt_layout_allows(builder->format, height + 2, error));
    BPT_TRY(prepare_level(builder, height + 1, error));
    if (!builder->levels[height + 1].has_open || is_full(builder, height + 1)) {
        parent = open_node(builder, height + 1, node->first_key);
        bpt_draft_set_child(&parent->draft, 0, node->page);
    } else {
        bpt_internal_insert(&parent->draft, parent->draft.node.count, node->first_key,
                            parent->draft.node.count + 1, node->page);
    }
    bpt_set_parent(builder->format, height == 0, node->draft.bytes, parent->page);
    if (height == 0 && node == &level->held) {
        level->open.page = builder->pages++;
        bpt_draft_set_sibling(&node->draft, level->open.page);
        bpt_put_member(builder->format, true, BPT_MEMBER_LEFT, level->open.draft.bytes, node->page);
    }
    level->has_held = false;
    return write_node(builder, node, error);
}

/* A full level above must first pass on its own held node, and so on upwards. */
static bpt_status close_node(bpt_builder *builder, uint32_t height, OpenNode *node,
                             bpt_error *error)
{
    uint32_t top = height;
    while (is_full(builder, top + 1) && builder->levels[top + 1].has_held)
        top++;
    for (; top > height; top--)
        BPT_TRY(add_to_parent(builder, top, &builder->levels[top].held, error));
    return add_to_parent(builder, height, node, error);
}

bpt_status bpt_builder_add(bpt_builder *builder, bpt_key key, bpt_bytes value, bpt_error *error)
{
    OpenLevel *leaves = &builder->levels[0];
    const bpt_node *leaf = &leaves->open.draft.node;
    if (!leaves->has_open || leaf->count >= builder->target.leaf ||
        bpt_entry_cost(builder->format, value.size) + builder->spare_room > bpt_leaf_room(leaf)) {
        if (leaves->has_held)
            BPT_TRY(close_node(builder, 0, &leaves->held, error));
        open_node(builder, 0, key);
    }
    bpt_leaf_insert(&leaves->open.draft, leaf->count, &(bpt_entry){key, value, 0, false});
    return BPT_OK;
}

static bpt_status claim_children(bpt_builder *builder, const OpenLevel *level, bpt_error *error)
{
    const bpt_format *format = builder->format;
    const OpenNode *node = &level->open;
    bpt_spot parent = bpt_parent_spot(format, level == &builder->levels[1]);
    uint8_t pointer[sizeof(uint64_t)];
    bpt_put(pointer, sizeof pointer, bpt_link_encode(format, node->page, BPT_NULL_PARENT));
    for (uint32_t i = 0;
         bpt_has(parent) && !node->draft.node.is_leaf && i <= node->draft.node.count; i++)
        BPT_TRY(bpt_page_writer_put(&builder->writer, bpt_node_child(&node->draft.node, i, 0).page,
                                    parent, pointer, error));
    return BPT_OK;
}

static bpt_status write_free_page(bpt_builder *builder, uint64_t page, uint64_t next,
                                  bpt_error *error)
{
    uint8_t bytes[BPT_MAX_PAGE];
    memset(bytes, 0, builder->format->page_size);
    if (bpt_has_free_list(builder->format))
        bpt_set_next_free(builder->format, bytes, next);
    return write_page(builder, page, bytes, error);
}

static bpt_status balance_last_two(bpt_builder *builder, OpenLevel *level, bpt_error *error)
{
    bpt_pair pair = {&level->held.draft, &level->open.draft, level->open.first_key};
    if (!level->has_held || !bpt_needs_refill(&builder->rules, &level->open.draft.node))
        return BPT_OK;
    if (!bpt_pair_fits_one(&builder->rules, &pair)) {
        bpt_pair_refill(&builder->rules, &pair, false);
        level->open.first_key = pair.separator;
        return claim_children(builder, level, error);
    }
    bpt_pair_merge(&pair);
    if (level->open.page) {
        BPT_TRY(write_free_page(builder, level->open.page, builder->first_free, error));
        builder->first_free = level->open.page;
    }
    level->open = level->held;
    level->has_held = false;
    return claim_children(builder, level, error);
}

static bpt_status finish_tree(bpt_builder *builder, uint64_t *root, uint32_t *height,
                              bpt_error *error)
{
    if (!builder->levels[0].has_open && bpt_has_meta_page(builder->format))
        open_node(builder, 0, (bpt_key){0, 0});
    for (OpenLevel *level = builder->levels; level->has_open; level++) {
        BPT_TRY(balance_last_two(builder, level, error));
        bool is_root = !level->has_held && !level[1].has_open &&
                       (*height > 0 || !builder->format->root_never_leaf);
        if (level->has_held)
            BPT_TRY(close_node(builder, *height, &level->held, error));
        BPT_TRY(is_root ? write_node(builder, &level->open, error)
                        : close_node(builder, *height, &level->open, error));
        *root = level->open.page;
        ++*height;
    }
    return BPT_OK;
}

static bpt_status add_free_pages(bpt_builder *builder, bpt_error *error)
{
    uint64_t first = builder->pages, end = builder->spec->min_pages;
    if (first >= end || !bpt_has_free_list(builder->format))
        return BPT_OK;
    builder->pages = end;
    for (uint64_t page = first; page < end; page++)
        BPT_TRY(
            write_free_page(builder, page, page + 1 < end ? page + 1 : builder->first_free, error));
    builder->first_free = first;
    return BPT_OK;
}

static bpt_status write_header(bpt_builder *builder, uint64_t root, uint32_t height,
                               bpt_error *error)
{
    const bpt_format *format = builder->format;
    const bpt_spot first_used = {4, 4};
    uint8_t bytes[BPT_MAX_PAGE];
    memcpy(bytes, builder->spec->meta, format->page_size);
    bpt_set_root(format, bytes, root, height);
    if (format->meta_page) {
        bpt_spot_put(format->header.key_type_code, bytes, format->key_type - BPT_KEY_I32);
        BPT_TRY(write_page(builder, format->meta_page, bytes, error));
        memset(bytes, 0, format->header_size);
        bpt_spot_put(first_used, bytes, 1);
    }
    bpt_spot_put(format->header.magic, bytes, format->magic);
    bpt_spot_put(format->header.page_count, bytes, builder->pages);
    bpt_set_first_free(format, bytes, builder->first_free);
    BPT_TRY(bpt_page_writer_flush(&builder->writer, error));
    return bpt_file_write(builder->writer.file, 0, bytes, format->header_size, error);
}

bpt_status bpt_builder_finish(bpt_builder *builder, bpt_built *built, bpt_error *error)
{
    uint64_t root = 0;
    *built = (bpt_built){0};
    BPT_TRY(finish_tree(builder, &root, &built->height, error));
    BPT_TRY(add_free_pages(builder, error));
    built->pages = builder->pages;
    BPT_TRY(write_header(builder, root, built->height, error));
    return bpt_syncer_wait(&builder->writer.syncer, builder->writer.file, error);
}

/* An index's meta page keeps its number, which its engine has built in. */
static bpt_status reserve_meta_page(bpt_builder *builder, bpt_error *error)
{
    for (builder->pages = 1; builder->pages <= builder->format->meta_page; builder->pages++)
        BPT_TRY(write_free_page(builder, builder->pages, 0, error));
    return BPT_OK;
}

bpt_status bpt_builder_open(bpt_builder **builder, bpt_file *file, const bpt_build_spec *spec,
                            bpt_error *error)
{
    const bpt_format *format = &spec->format;
    uint32_t fill = spec->fill ? spec->fill : 100;
    bpt_builder *new = *builder = calloc(1, sizeof **builder);
    if (!new)
        return bpt_fail_memory(error);
    new->spec = spec;
    new->written = *format;
    new->written.meta_page = bpt_max(format->meta_page, bpt_has_meta_page(format));
    new->format = new->writer.format = &new->written;
    new->writer.file = file;
    new->writer.will_sync = spec->will_sync;
    new->writer.first = new->writer.end = 1;
    BPT_TRY(bpt_require_usual_pages(format, error));
    BPT_TRY(bpt_layout_allows(format, 1, error));
    BPT_TRY(bpt_rules_init(&new->rules, format, spec->orders, BPT_MERGE_EAGER, error));
    new->target = (bpt_orders){(new->rules.most.leaf *fill + 99) / 100,
                               (new->rules.most.internal *fill + 99) / 100};
    if (bpt_has_slots(format))
        new->spare_room = (BPT_TABLE_PAGE - format->body) * (100 - fill) / 100;
    BPT_TRY(prepare_level(new, 0, error));
    BPT_TRY(bpt_file_resize(file, 0, error));
    return reserve_meta_page(new, error);
}

void bpt_builder_close(bpt_builder *builder)
{
    if (!builder)
        return;
    bpt_syncer_wait(&builder->writer.syncer, builder->writer.file, NULL);
    for (size_t i = 0; i < MAX_LEVELS; i++)
        free(builder->levels[i].bytes);
    free(builder);
}
