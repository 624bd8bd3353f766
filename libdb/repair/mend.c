/* Repair that corrects fields and moves no record. */
#include "repair/account.h"

#include "format/edit.h"
#include "format/has.h"
#include "format/members.h"

typedef struct {
    bpt_salvage *salvage;
    bpt_image *image;
    const bpt_format *format;
    bpt_file *copy;
    bpt_pagemap used;
    uint64_t root, previous_leaf;
    bpt_link previous_link;
    bpt_status status; /* of the first write that failed */
    bpt_error *error;
} Mender;

static void write_bytes(Mender *mender, uint64_t page, bpt_spot part, const uint8_t *bytes)
{
    if (mender->copy && mender->status == BPT_OK)
        mender->status =
            bpt_file_write(mender->copy, bpt_page_offset(mender->format, page) + part.at, bytes,
                           part.width, mender->error);
}

static void write_number(Mender *mender, uint64_t page, bpt_spot field, uint64_t number)
{
    uint8_t bytes[sizeof number];
    bpt_put(bytes, sizeof bytes, number);
    write_bytes(mender, page, field, bytes);
}

static void correct(Mender *mender, bpt_action action, uint64_t page, bpt_spot field,
                    uint64_t number)
{
    bpt_note_action(mender->salvage->report, action, page);
    write_number(mender, page, field, number);
}

static void link_previous_leaf(Mender *mender, uint64_t next)
{
    if (mender->previous_leaf && !bpt_link_is(mender->previous_link, next))
        correct(mender, BPT_ACTION_SIBLING, mender->previous_leaf, mender->format->sibling,
                bpt_link_encode(mender->format, next, BPT_NULL_SIBLING));
}

static void mend_entries(Mender *mender, uint64_t page, const bpt_node *leaf)
{
    const bpt_format *format = mender->format;
    bool sorted = bpt_node_sorted_prefix(leaf) == leaf->count, slotted = bpt_is_slotted_leaf(leaf);
    bpt_space space = slotted ? bpt_leaf_space(leaf) : (bpt_space){0};
    bool has_holes = slotted && space.free_space != space.values_start - space.slots_end;
    if (!sorted || has_holes) {
        uint8_t bytes[BPT_MAX_PAGE];
        memcpy(bytes, leaf->bytes, format->page_size);
        bpt_leaf_rewrite(format, bytes);
        bpt_note_action(mender->salvage->report, sorted ? BPT_ACTION_COMPACT : BPT_ACTION_SORT,
                        page);
        write_bytes(mender, page, (bpt_spot){0, format->page_size}, bytes);
    } else if (slotted && !bpt_leaf_space_agrees(leaf, &space)) {
        correct(mender, BPT_ACTION_FREE_SPACE, page, format->free_space,
                (uint64_t)space.free_space);
    }
}

static bpt_step mend_node(void *context, const bpt_visit *visit)
{
    Mender *mender = context;
    const bpt_format *format = mender->format;
    const bpt_node *node = &visit->node;
    uint64_t page = visit->link.page;
    if (visit->arrival != BPT_ARRIVED) /* a junk root with nothing behind it */
        return BPT_WALK_PAST;
    mender->root = visit->depth ? mender->root : page;
    if (node->is_leaf) {
        mend_entries(mender, page, node);
        link_previous_leaf(mender, page);
        mender->previous_leaf = page;
        mender->previous_link = bpt_node_sibling(node, mender->image->pages);
    }
    if (bpt_has(format->parent) &&
        !bpt_link_is(bpt_node_parent(node, mender->image->pages), visit->parent))
        correct(mender, BPT_ACTION_PARENT, page, format->parent,
                bpt_link_encode(format, visit->parent, BPT_NULL_PARENT));
    return mender->status == BPT_OK ? BPT_WALK_INTO : BPT_WALK_STOP;
}

/* Keeps the list as far as it is right, and returns its first page. */
static uint64_t keep_free_list(Mender *mender, bpt_link link)
{
    const bpt_spot next_free = bpt_next_free_spot(mender->format);
    uint64_t first = 0, last = 0;
    while (link.state == BPT_LINK_PAGE && !bpt_pagemap_get(&mender->used, link.page) &&
           !mender->used.failed) {
        bpt_pagemap_set(&mender->used, link.page, BPT_CELL_FREE);
        first = first ? first : link.page;
        last = link.page;
        link = bpt_image_link(mender->image, last, next_free);
    }
    if (link.state != BPT_LINK_NONE)
        correct(mender, BPT_ACTION_CUT_FREE_LIST, last,
                last ? next_free : mender->format->header.first_free,
                bpt_link_encode(mender->format, 0, BPT_NULL_FREE));
    return first;
}

static void mend_free_list(Mender *mender, bool header_lost)
{
    const bpt_format *format = mender->format;
    uint64_t kept = header_lost ? 0 : keep_free_list(mender, mender->salvage->header.first_free),
             first = kept;
    for (uint64_t page = mender->image->pages; --page > 0;) {
        if (bpt_pagemap_get(&mender->used, page))
            continue;
        correct(mender, BPT_ACTION_FREE_PAGE, page, bpt_next_free_spot(format),
                bpt_link_encode(format, first, BPT_NULL_FREE));
        first = page;
    }
    if (first != kept || header_lost)
        write_number(mender, 0, format->header.first_free,
                     bpt_link_encode(format, first, BPT_NULL_FREE));
}

static void mend_header(Mender *mender, bool header_lost)
{
    const bpt_format *format = mender->format;
    const bpt_header *header = &mender->salvage->header;
    uint64_t pages = mender->image->pages, height = mender->salvage->check.height;
    if (header_lost)
        write_bytes(mender, 0, (bpt_spot){0, format->header_size}, (uint8_t[BPT_TABLE_PAGE]){0});
    if (header_lost || !bpt_link_is(header->root, mender->root)) {
        correct(mender, BPT_ACTION_ROOT, format->meta_page, format->header.root,
                bpt_link_encode(format, mender->root, BPT_NULL_ROOT));
        write_number(mender, format->meta_page, format->header.root_is_leaf, height == 1);
    }
    if (bpt_has(format->header.height) && header->height != height)
        correct(mender, BPT_ACTION_HEIGHT, format->meta_page, format->header.height, height);
    if (bpt_has(format->header.magic) && (header_lost || header->magic != format->magic))
        correct(mender, BPT_ACTION_MAGIC, 0, format->header.magic, format->magic);
    if (header_lost || header->page_count != pages)
        correct(mender, BPT_ACTION_PAGE_COUNT, 0, format->header.page_count, pages);
    if (mender->image->file.size != bpt_page_offset(format, pages))
        bpt_note_action(mender->salvage->report, BPT_ACTION_PADDING, pages - 1);
    if (mender->copy && mender->status == BPT_OK)
        mender->status =
            bpt_file_resize(mender->copy, bpt_page_offset(format, pages), mender->error);
}

bpt_status bpt_mend(bpt_salvage *salvage, bpt_file *copy, bpt_error *error)
{
    Mender mender = {salvage, salvage->image, &salvage->image->format, copy, .error = error};
    bool header_lost = bpt_header_is_lost(&salvage->check);
    BPT_TRY(bpt_layout_allows(mender.format, salvage->check.height, error));
    BPT_TRY(bpt_pagemap_init(&mender.used, salvage->image->pages, error));
    bpt_status status =
        bpt_walk(mender.image, &(bpt_walk_options){.root = salvage->root, .map = &mender.used},
                 mend_node, &mender, error);
    if (status == BPT_OK) {
        link_previous_leaf(&mender, 0);
        mend_header(&mender, header_lost);
        if (bpt_has_free_list(mender.format))
            mend_free_list(&mender, header_lost);
        status = mender.used.failed ? bpt_fail_memory(error) : mender.status;
    }
    bpt_pagemap_free(&mender.used);
    return status;
}
