/* Putting a plan and its changes into words. */
#include "engine/explain.h"

enum {
    MAX_LINES = 10
};

static bpt_word plain_change(const Plan *plan, const PlanLevel *leaves)
{
    Numbers old = items_of(plan->before, leaves->page, true);
    const bpt_model_entry *entry =
        bpt_model_find(plan->model, bpt_key_from_int(BPT_KEY_I64, plan->op->key));
    bool was_there = leaves->page && find_number(&old, plan->op->key) >= 0;
    bpt_word leaf = page_word(leaves->page, true);
    free(old.items);
    if (plan->op->kind == OP_INSERT)
        return was_there && !plan->may_keep_deleted
                   ? bpt_wordf("had nothing to do, as %s has that key", leaf.text)
                   : bpt_wordf("had to put a record into %s", leaf.text);
    if (!was_there || !entry)
        return bpt_wordf("had nothing to do, as the key is not in the table");
    return bpt_wordf("had to %s %s",
                     plan->may_keep_deleted ? "flag a record in" : "take a record out of",
                     leaf.text);
}

static bpt_word move_word(const Plan *plan, const PlanLevel *level, bool is_leaf)
{
    bpt_word from = bpt_wordf("%s %" PRIu64, is_leaf ? "leaf" : "internal page", level->from),
             to = page_word(level->to, is_leaf);
    switch (level->move) {
    case MOVE_START:
        return level->to ? bpt_wordf("started the tree with %s", to.text)
                         : bpt_wordf("had to start the tree");
    case MOVE_SPLIT:
        return bpt_wordf("split %s into itself and the new %s", from.text, to.text);
    case MOVE_SHIFT:
        return bpt_wordf("moved %s from %s to %s (%s)", is_leaf ? "records" : "children", from.text,
                         to.text, plan->op->kind == OP_INSERT ? "rotation" : "borrowing");
    case MOVE_MERGE:
        return level->to ? bpt_wordf("merged %s into %s", from.text, to.text)
                         : bpt_wordf("removed %s", from.text);
    default:
        return plain_change(plan, level);
    }
}

char *describe_plan(const Plan *plan)
{
    Strings parts = {0};
    Text text = {0};
    for (size_t i = 0; i < plan->levels.count; i++)
        if (i == 0 || plan->levels.items[i].move != MOVE_NONE)
            strings_add(&parts, "%s", move_word(plan, &plan->levels.items[i], i == 0).text);
    if (plan->new_root)
        strings_add(&parts, "made page %" PRIu64 " the new root", plan->new_root);
    if (plan->dropped_root)
        strings_add(&parts, "dropped the empty root");
    for (size_t i = 0; i < parts.count; i++)
        text_add(&text, "%s%s",
                 i == 0                 ? ""
                 : i + 1 == parts.count ? " and "
                                        : ", ",
                 parts.items[i]);
    strings_free(&parts);
    return text.items;
}

static void add_change(Text *line, const char *field, bpt_word old, bpt_word new, bool is_new)
{
    const char *gap = ends_with(text_of(line), ":") ? " " : "; ";
    if (is_new)
        text_add(line, "%s%s%s", gap, field, new.text);
    else if (strcmp(old.text, new.text) != 0)
        text_add(line, "%s%s%s -> %s", gap, field, old.text, new.text);
}

static bpt_word link_at(const bpt_node *node, bpt_spot spot)
{
    return bpt_link_word(
        bpt_link_decode(node->format, bpt_spot_get(spot, node->bytes), BPT_MAX_PAGES));
}

/* With the same number of entries, the first that differs is what there is to see. */
static void add_entry_change(Text *line, const bpt_node *old, const bpt_node *new)
{
    for (uint32_t i = 0; old->count == new->count &&i < new->count; i++) {
        size_t length = line->count;
        add_change(line, bpt_wordf("key %u: ", i).text, bpt_wordf("%" PRId64, key_at(old, i)),
                   bpt_wordf("%" PRId64, key_at(new, i)), false);
        if (!new->is_leaf)
            add_change(line, bpt_wordf("child %u: ", i + 1).text,
                       bpt_link_word(bpt_node_child(old, i + 1, BPT_MAX_PAGES)),
                       bpt_link_word(bpt_node_child(new, i + 1, BPT_MAX_PAGES)), false);
        if (line->count > length)
            return;
    }
}

/* Returns whether only its parent changed. */
static bool describe_page(const Plan *plan, uint64_t page, Text *line)
{
    PageView views[2];
    const bpt_node *old = view_as_marked(plan->before, page, &views[0]),
                   *new = view_as_marked(plan->after, page, &views[1]);
    const bpt_format *format = new->format;
    bool is_new = !is_in_tree(plan->before, page);
    text_add(line, "%s%s:", is_new ? "new " : "",
             page_word(page, (is_new ? new : old)->is_leaf).text);
    size_t start = line->count;
    if (is_free(plan->after, page) && !is_in_tree(plan->after, page)) {
        text_add(line, " freed");
        return false;
    }
    add_change(line, "", contents_word(old), contents_word(new), is_new);
    if (!is_new && old->is_leaf == new->is_leaf)
        add_entry_change(line, old, new);
    bpt_spot link = new->is_leaf ? format->sibling
                                 : (bpt_spot){format->internal.items.at, format->pointer_width};
    add_change(line, new->is_leaf ? "sibling " : "first child ", link_at(old, link),
               link_at(new, link), is_new);
    if (!is_in_tree(plan->after, page))
        text_add(line, "%s not in the tree", line->count > start ? ";" : "");
    bool is_otherwise_same = line->count == start;
    if (bpt_has(format->parent))
        add_change(line, "parent ", link_at(old, format->parent), link_at(new, format->parent),
                   is_new);
    line->count = line->count == start ? 0 : line->count;
    return is_otherwise_same;
}

Strings describe_changes(const Plan *plan, uint64_t faulty_page)
{
    Strings lines = {0};
    Text line = {0};
    size_t others = 0, adopted = 0;
    text_add(&line, "header:");
    add_change(&line, "root ", bpt_link_word(plan->before->header.root),
               bpt_link_word(plan->after->header.root), false);
    if (!ends_with(line.items, ":"))
        strings_add(&lines, "%s", line.items);
    for (size_t i = 0; i < plan->changed.count; i++) {
        uint64_t page = (uint64_t)plan->changed.items[i];
        line.count = 0;
        bool only_parent = describe_page(plan, page, &line);
        if (line.count == 0)
            continue;
        if (page == faulty_page || (only_parent ? adopted++ < 2 : lines.count < MAX_LINES))
            strings_add(&lines, "%s", line.items);
        else
            others += !only_parent;
    }
    if (adopted > 2)
        strings_add(&lines, "and the parent of %s",
                    bpt_word_plural(adopted - 2, "more page", "more pages").text);
    if (others)
        strings_add(&lines, "and %s", bpt_word_plural(others, "more page", "more pages").text);
    free(line.items);
    return lines;
}
