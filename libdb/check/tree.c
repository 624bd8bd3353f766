/* The tree's shape: pointers, node types, parents, depth and fill. */
#include "check/checker.h"
#include "detect/deletions.h"
#include "format/has.h"
#include "read/read.h"

#include <inttypes.h>

static void report_bad_pointer(bpt_checker *checker, const bpt_visit *visit, bpt_code code,
                               const char *detail)
{
    const bpt_format *format = checker->format;
    bpt_word found = bpt_link_word(visit->link);
    if (visit->depth > 0)
        REPORT(checker, code, AT_ENTRY(visit->parent, format->internal.items, visit->index),
               .expected = "a node of its own", .found = found.text, .detail = detail);
    else if (!checker->header_lost)
        REPORT(checker, code, AT_FIELD(format->meta_page, format->header.root),
               .expected = "a node", .found = found.text, .detail = detail);
}

static void report_refusal(bpt_checker *checker, const bpt_visit *visit)
{
    const bpt_format *format = checker->format;
    const bpt_node *node = &visit->node;
    switch (visit->arrival) {
    case BPT_BAD_LINK:
        report_bad_pointer(checker, visit, visit->depth ? BPT_POINTER_CHILD : BPT_POINTER_ROOT,
                           bpt_link_hint(checker, visit->link).text);
        break;
    case BPT_CYCLE:
    case BPT_TWICE:
        report_bad_pointer(checker, visit,
                           visit->arrival == BPT_CYCLE ? BPT_POINTER_CYCLE : BPT_POINTER_TWICE,
                           NULL);
        break;
    case BPT_NO_NODE:
        report_bad_pointer(
            checker, visit, BPT_POINTER_NO_NODE,
            visit->depth ? bpt_wordf("child %u of page %" PRIu64, visit->index, visit->parent).text
                         : "the root");
        break;
    case BPT_BAD_TYPE:
        if (bpt_has(format->is_leaf))
            REPORT(checker, BPT_NODE_TYPE, AT_FIELD(visit->link.page, format->is_leaf),
                   .expected = "0 or 1",
                   .found = bpt_word_number(bpt_spot_get(format->is_leaf, node->bytes)).text);
        else
            REPORT(checker, BPT_NODE_OVERFLOW, AT_PAGE(visit->link.page), .expected = "its own tag",
                   .found = "other data", .detail = "begins with the end of another node");
        break;
    case BPT_BAD_COUNT:
        REPORT(checker, BPT_NODE_COUNT, AT_FIELD(visit->link.page, node->layout->count),
               .expected = bpt_word_number(node->layout->capacity).text,
               .found = bpt_word_number(node->stored_count).text);
        break;
    default:
        REPORT(checker, BPT_DEPTH_LIMIT, AT_PAGE(visit->parent),
               .expected = bpt_word_number(BPT_MAX_HEIGHT).text);
    }
}

static void check_type(bpt_checker *checker, const bpt_visit *visit)
{
    const bpt_format *format = checker->format;
    const bpt_node *node = &visit->node;
    uint64_t page = visit->link.page, flag = bpt_spot_get(format->is_leaf, node->bytes);
    if (visit->mistyped)
        REPORT(checker, BPT_NODE_WRONG_TYPE, .page = page, .slot = -1,
               .byte = bpt_has(format->is_leaf) ? (int32_t)format->is_leaf.at : -1,
               .expected = node->is_leaf ? "a leaf" : "internal",
               .found = flag > 1        ? bpt_wordf("type %" PRIu64, flag).text
                        : node->is_leaf ? "internal"
                                        : "a leaf");
}

static bool could_have_been_parent(bpt_checker *checker, bpt_link link)
{
    uint8_t bytes[BPT_MAX_PAGE];
    if (link.state != BPT_LINK_PAGE)
        return false;
    bpt_image_read(checker->image, link.page, bytes);
    return bpt_page_kind_of(checker->format, bytes, checker->image->pages) == BPT_PAGE_INTERNAL;
}

static void check_parent(bpt_checker *checker, const bpt_visit *visit)
{
    bpt_link parent = bpt_node_parent(&visit->node, checker->image->pages);
    if (!bpt_has(checker->format->parent) || bpt_link_is(parent, visit->parent))
        return;
    bpt_cell_mark(&checker->report->map, visit->link.page, CELL_BAD_PARENT);
    if (visit->depth > 0) /* the root's is left to bpt_check_root */
        REPORT(checker,
               could_have_been_parent(checker, parent) ? BPT_PARENT_STALE : BPT_PARENT_WRONG,
               AT_FIELD(visit->link.page, checker->format->parent),
               .found = bpt_link_word(parent).text,
               .expected = bpt_wordf("page %" PRIu64, visit->parent).text);
}

static void report_underfull(bpt_checker *checker, const bpt_visit *visit, const char *kind)
{
    const bpt_node *node = &visit->node;
    bpt_word found = bpt_word_plural(node->count, "key", "keys");
    bpt_word expected = bpt_wordf("at least %u", (node->layout->capacity + node->is_leaf) / 2);
    if (node->is_leaf && bpt_has(checker->format->free_space)) {
        found = bpt_wordf("%" PRId64 " free bytes", bpt_leaf_space(node).free_space);
        expected = bpt_wordf("fewer than %d", BPT_MERGE_FREE_SPACE);
    }
    REPORT(checker, BPT_FILL_UNDERFULL, AT_PAGE(visit->link.page), .found = found.text,
           .expected = expected.text, .detail = kind);
}

bool bpt_leaf_may_be_wiped(const bpt_visit *visit)
{
    const bpt_node *node = &visit->node;
    if (!node->is_leaf || node->count > 0 || !bpt_keeps_empty_leaves(node->format))
        return false;
    if (bpt_all_zero(node->bytes, node->format->page_size))
        return visit->range.low.kind != BPT_UNBOUNDED;
    bpt_node full = *node;
    uint32_t leftovers = 0;
    full.count = node->layout->capacity;
    for (uint32_t i = 0; i < full.count; i++) {
        bpt_bytes value = bpt_node_value(&full, i);
        bpt_key key = bpt_node_key(&full, i);
        bool is_zeroed = bpt_all_zero(node->bytes + bpt_column_at(node->layout->keys, i),
                                      node->layout->keys.width);
        if (value.data && is_zeroed) /* with the count, while its value lies in another sector */
            leftovers += i == 0 || !bpt_bytes_equal(value, bpt_node_value(&full, i - 1));
        else if (value.data && bpt_range_holds(&visit->range, key))
            leftovers += i == 0 || bpt_key_less(bpt_node_key(&full, i - 1), key);
    }
    return leftovers > 1; /* deleting leaves copies of one key behind */
}

static void check_fill(bpt_checker *checker, const bpt_visit *visit)
{
    const bpt_node *node = &visit->node;
    const char *kind = node->is_leaf ? "leaf" : "internal page";
    bool may_be_empty =
        bpt_keeps_empty_leaves(checker->format) || (node->is_leaf && visit->depth == 0);
    if (node->cut)
        return;
    if (node->count == 0 && (!may_be_empty || bpt_leaf_may_be_wiped(visit)))
        REPORT(checker, BPT_FILL_EMPTY, AT_FIELD(visit->link.page, node->layout->count),
               .found = "0", .expected = "at least 1", .detail = kind);
    else if (checker->options->merge == BPT_MERGE_EAGER && visit->depth > 0 &&
             bpt_node_is_underfull(node))
        report_underfull(checker, visit, kind);
}

static void enter_leaf(bpt_checker *checker, const bpt_visit *visit, bpt_link sibling)
{
    bpt_follow_sibling(checker, visit->link.page);
    checker->previous_leaf = visit->link.page;
    checker->previous_link = sibling;
    if (!checker->first_leaf_at[visit->depth])
        checker->first_leaf_at[visit->depth] = visit->link.page;
}

static void count_node(bpt_report *report, const bpt_visit *visit, bool is_leaf, uint32_t keys,
                       uint32_t fill)
{
    bpt_level *level = &report->levels[visit->depth];
    ++*(is_leaf ? &level->leaves : &level->internals);
    level->keys += keys;
    level->fill += fill;
    report->tree_pages++;
    report->height = (uint32_t)bpt_max(report->height, visit->depth + 1);
    bpt_cell_mark(&report->map, visit->link.page, fill << BPT_CELL_FILL_SHIFT);
}

/* A leaf that is plain in itself, and in its place, has no finding but for its sibling link. */
static bool take_previewed_leaf(void *context, const bpt_visit *visit)
{
    bpt_checker *checker = context;
    bpt_report *report = checker->report;
    if (visit->link.state != BPT_LINK_PAGE || visit->depth == BPT_MAX_HEIGHT)
        return false;
    const bpt_page_preview *leaf = &checker->previews[visit->link.page];
    if (leaf->count == 0 || leaf->link != visit->parent ||
        bpt_pagemap_get(&report->map, visit->link.page) ||
        bpt_range_below(&visit->range, (bpt_key){leaf->first, 0}) ||
        bpt_range_above(&visit->range, (bpt_key){leaf->last, 0}))
        return false;
    bpt_cell_mark(&report->map, visit->link.page, BPT_CELL_IN_TREE | BPT_PAGE_LEAF);
    enter_leaf(checker, visit,
               (bpt_link){(uint64_t)leaf->sibling * checker->format->pointer_unit, leaf->sibling,
                          BPT_LINK_PAGE});
    report->records += (uint64_t)leaf->count - leaf->deleted;
    report->deleted += leaf->deleted;
    count_node(report, visit, true, leaf->count, leaf->fill);
    return true;
}

static uint32_t check_leaf(bpt_checker *checker, const bpt_visit *visit)
{
    enter_leaf(checker, visit, bpt_node_sibling(&visit->node, checker->image->pages));
    bpt_check_reserved(checker, visit);
    if (checker->comparison)
        bpt_compare_leaf(checker, visit);
    return bpt_check_values(checker, visit);
}

static void check_node(bpt_checker *checker, const bpt_visit *visit)
{
    const bpt_node *node = &visit->node;
    check_type(checker, visit);
    check_parent(checker, visit);
    if (bpt_has_record_ids(checker->format))
        bpt_check_members(checker, visit);
    bpt_check_order(checker, visit);
    check_fill(checker, visit);
    uint32_t fill = node->is_leaf ? check_leaf(checker, visit) : bpt_node_fill(node);
    count_node(checker->report, visit, node->is_leaf, node->count, fill);
}

static bpt_step check_visit(void *context, const bpt_visit *visit)
{
    bpt_checker *checker = context;
    const bpt_check_options *options = checker->options;
    if (visit->arrival == BPT_ARRIVED)
        bpt_notice_reserved(checker->image, &visit->node);
    if (options->on_visit)
        options->on_visit(options->context, visit);
    bool cut = visit->node.cut && visit->arrival != BPT_TWICE;
    if (visit->arrival == BPT_ARRIVED) {
        checker->root = visit->depth ? checker->root : visit->link.page;
        check_node(checker, visit);
    } else if (!cut) {
        report_refusal(checker, visit);
    }
    if (cut)
        bpt_report_cut(checker, visit);
    if (cut || visit->arrival != BPT_ARRIVED) {
        checker->report->whole = false;
        checker->previous_leaf = 0; /* where its link should lead is unknown */
    }
    return options->cancel && *options->cancel ? BPT_WALK_STOP : BPT_WALK_INTO;
}

static void check_depths(bpt_checker *checker)
{
    const bpt_report *report = checker->report;
    const bpt_format *format = checker->format;
    uint32_t usual = 0;
    for (uint32_t depth = 0; depth < report->height; depth++)
        usual = report->levels[depth].leaves >= report->levels[usual].leaves ? depth : usual;
    for (uint32_t depth = 0; depth < report->height; depth++) {
        uint64_t leaves = report->levels[depth].leaves;
        if (depth != usual && leaves > 0)
            REPORT(checker, BPT_DEPTH_UNEVEN, AT_PAGE(checker->first_leaf_at[depth]),
                   .found = bpt_word_number(depth).text, .expected = bpt_word_number(usual).text,
                   .detail = leaves > 1
                                 ? bpt_wordf(" (%" PRIu64 " leaves are like it)", leaves).text
                                 : "");
    }
    if (bpt_has(format->header.height) && report->whole && report->height &&
        checker->header.height != report->height)
        REPORT(checker, BPT_HEADER_HEIGHT, AT_FIELD(format->meta_page, format->header.height),
               .found = bpt_word_number(checker->header.height).text,
               .expected = bpt_word_number(report->height).text);
}

bpt_status bpt_check_tree(bpt_checker *checker, bpt_error *error)
{
    const bpt_format *format = checker->format;
    bpt_walk_options options = {.root = checker->options->root, .map = &checker->report->map};
    /* An index is created with a root and keeps one. */
    if (bpt_has_meta_page(format) && !options.root && checker->header.root.state == BPT_LINK_NONE)
        check_visit(checker, &(bpt_visit){.arrival = BPT_BAD_LINK});
    BPT_TRY(bpt_walk_with_shortcut(checker->image, &options,
                                   checker->previews ? take_previewed_leaf : NULL, check_visit,
                                   checker, error));
    bpt_follow_sibling(checker, 0);
    check_depths(checker);
    return bpt_check_cancel(checker->options->cancel, error);
}
