/*
 * Writing a tree in which each page has a given number of entries. Where the format leaves a
 * choice, the table is one that every engine could have grown: a separator is the first key on its
 * right, and the free list ends with the file's last page.
 */
#include "engine/hanyang/tables.h"

#include "format/edit.h"

typedef enum {
    TARGET,
    LEFT_NEIGHBOUR,
    RIGHT_NEIGHBOUR,
    OTHER
} Place;

typedef struct {
    uint8_t bytes[BPT_TABLE_PAGE];
} Page;

typedef struct {
    const bpt_format *format;
    const TreeFill *fill;
    BuiltTable *table;
    int32_t file;
    bool has_failed;
    uint64_t next_page;
    int64_t next_key;
    uint64_t last_leaf; /* it is written when its sibling is known */
    Page waiting;
} TableBuilder;

static void write_page(TableBuilder *builder, uint64_t page, const Page *bytes)
{
    builder->has_failed |= pwrite(builder->file, bytes, sizeof *bytes,
                                  (off_t)(page * sizeof *bytes)) != (ssize_t)sizeof *bytes;
}

static void write_last_leaf(TableBuilder *builder, uint64_t sibling)
{
    bpt_draft leaf = {bpt_node_view(builder->format, builder->waiting.bytes, true),
                      builder->waiting.bytes};
    bpt_draft_set_sibling(&leaf, sibling);
    if (builder->last_leaf)
        write_page(builder, builder->last_leaf, &builder->waiting);
    builder->last_leaf = sibling;
}

static uint32_t entries_at(const LevelFill *level, Place place)
{
    return place == TARGET ? level->target : place == OTHER ? level->others : level->neighbours;
}

/* A neighbour is next to the target in key order, so it may have another parent. */
static Place place_of_child(const LevelFill *level, Place parent, uint32_t child)
{
    if (parent == TARGET)
        return child == level->index       ? TARGET
               : child + 1 == level->index ? LEFT_NEIGHBOUR
               : child == level->index + 1 ? RIGHT_NEIGHBOUR
                                           : OTHER;
    bool touches = parent == LEFT_NEIGHBOUR ? level->index == 0 && child == level->neighbours
                                            : level->index == level->target && child == 0;
    return touches ? parent : OTHER;
}

/* NOLINTNEXTLINE(misc-no-recursion): at most CASE_HEIGHT deep */
static uint64_t count_nodes(const TreeFill *fill, uint32_t level, Place place)
{
    uint64_t nodes = 1;
    for (uint32_t i = 0; level > 0 && i <= entries_at(&fill->levels[level], place); i++)
        nodes += count_nodes(fill, level - 1, place_of_child(&fill->levels[level], place, i));
    return nodes;
}

static void fill_leaf(TableBuilder *builder, bpt_draft *leaf, Place place)
{
    BuiltTable *table = builder->table;
    table->target_leaf = place == TARGET ? table->first_keys.count : table->target_leaf;
    CLI_PUSH(table->first_keys, builder->next_key);
    for (uint32_t i = 0; i < entries_at(builder->fill->levels, place); i++) {
        Op op = case_op(OP_INSERT, builder->next_key);
        bpt_entry entry = {bpt_key_from_int(builder->format->key_type, op.key),
                           {op.value, op.size},
                           .deleted = false};
        bpt_leaf_insert(leaf, i, &entry);
        apply_ops(&table->start.records, (Ops){&op, 1}, 0);
        builder->next_key += builder->fill->key_step;
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): at most CASE_HEIGHT deep */
static uint64_t add_node(TableBuilder *builder, uint32_t level, Place place, uint64_t parent)
{
    const LevelFill *fill = &builder->fill->levels[level];
    uint64_t page = builder->next_page++;
    Page internal, *own = level == 0 ? &builder->waiting : &internal;
    if (level == 0)
        write_last_leaf(builder, page);
    bpt_draft node = bpt_draft_new(builder->format, own->bytes, level == 0);
    bpt_set_parent(builder->format, level == 0, node.bytes, parent);
    if (level == 0)
        fill_leaf(builder, &node, place);
    for (uint32_t i = 0; level > 0 && i <= entries_at(fill, place); i++) {
        bpt_key first = bpt_key_from_int(builder->format->key_type, builder->next_key);
        uint64_t child = add_node(builder, level - 1, place_of_child(fill, place, i), page);
        if (i == 0)
            bpt_draft_set_child(&node, 0, child);
        else
            bpt_internal_insert(&node, i - 1, first, i, child);
    }
    if (level > 0)
        write_page(builder, page, own);
    return page;
}

static uint64_t add_free_list(TableBuilder *builder)
{
    uint64_t first = builder->next_page;
    for (uint64_t left = builder->fill->free_pages; left > 0; left--) {
        uint64_t page = builder->next_page++;
        Page free_page = {{0}};
        bpt_set_next_free(builder->format, free_page.bytes, left > 1 ? page + 1 : 0);
        write_page(builder, page, &free_page);
    }
    return builder->fill->free_pages ? first : 0;
}

/* Whatever else the engine keeps in its header stays, and so does a count that leaves page 0 out.
 */
static Page make_header(const Policy *policy, uint64_t root, uint64_t first_free, uint64_t pages)
{
    const bpt_format *format = &policy->format;
    bool skips_header =
        bpt_spot_get(format->header.page_count, policy->header) + 1 == policy->own_pages;
    Page header;
    memcpy(header.bytes, policy->header, sizeof header.bytes);
    bpt_set_root(format, header.bytes, root, 0);
    bpt_set_first_free(format, header.bytes, first_free);
    bpt_spot_put(format->header.page_count, header.bytes, pages - skips_header);
    return header;
}

bpt_status build_table(const Runner *runner, const Policy *policy, const TreeFill *fill,
                       BuiltTable *table, bpt_error *error)
{
    uint64_t nodes = count_nodes(fill, fill->height - 1, TARGET);
    uint64_t used = 1 + nodes + fill->free_pages;
    bool is_long = (fill->is_long || policy->needs_long_file) && policy->own_pages > used;
    uint64_t blank = is_long ? policy->own_pages - used : 0;
    *table = (BuiltTable){
        {join_path(runner->scratch, "start.XXXXXX"), policy->format, .lost_pages = blank},
        .nodes = nodes};
    char *path = table->start.path.text;
    TableBuilder builder = {
        &policy->format,           fill, table, mkstemp(path), .next_page = 1 + blank,
        .next_key = fill->key_step};
    if (builder.file < 0)
        return bpt_fail_errno(error, "cannot make a file in %s", runner->scratch);
    uint64_t root = add_node(&builder, fill->height - 1, TARGET, 0);
    write_last_leaf(&builder, 0);
    Page header = make_header(policy, root, add_free_list(&builder), used + blank);
    write_page(&builder, 0, &header);
    if (close(builder.file) != 0 || builder.has_failed)
        return bpt_fail_errno(error, "cannot write %s", path);
    return BPT_OK;
}

void free_table(BuiltTable *table)
{
    discard_start(&table->start);
    free(table->first_keys.items);
}
