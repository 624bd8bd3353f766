/* Inferring the plan, a level at a time from the leaves up, by where the entries went. */
#include "engine/explain.h"

enum {
    MAX_CHANGED = 4096
};

static size_t height_of(const Plan *plan, const PlanLevel *level)
{
    return (size_t)(level - plan->levels.items);
}

/* The entries that an old page would have if nothing moved between the pages of its level. */
static Numbers due_entries(const Plan *plan, const PlanLevel *level, uint64_t page)
{
    bool is_leaf = height_of(plan, level) == 0;
    Numbers old = page ? items_of(plan->before, page, is_leaf) : (Numbers){0}, due = {0};
    for (size_t i = 0; !is_leaf && i < level[-1].order.count; i++) {
        int64_t child = level[-1].order.items[i];
        if (is_in_tree(plan->before, (uint64_t)child) ? find_number(&old, child) >= 0
                                                      : page == level->page)
            CLI_PUSH(due, child);
    }
    for (size_t i = 0; is_leaf && i < old.count; i++)
        if (old.items[i] != plan->op->key)
            CLI_PUSH(due, old.items[i]);
    if (is_leaf && page == level->page && plan->op->kind == OP_INSERT)
        CLI_PUSH(due, plan->op->key);
    free(old.items);
    return due;
}

/* How many of the entries of `from` are now in `to`. `all` says whether that is every one. */
static size_t count_moved(const Plan *plan, const PlanLevel *level, uint64_t from, uint64_t to,
                          bool *all)
{
    Numbers due = due_entries(plan, level, from),
            now = items_of(plan->after, to, height_of(plan, level) == 0);
    size_t moved = 0;
    for (size_t i = 0; i < due.count; i++)
        moved += find_number(&now, due.items[i]) >= 0;
    if (all)
        *all = moved == due.count;
    free(due.items);
    free(now.items);
    return moved;
}

/* One key is no proof where the type is wrong too: a new root, read as a leaf, has one. */
static uint64_t find_new_page(const Plan *plan, const PlanLevel *level)
{
    bool is_leaf = height_of(plan, level) == 0;
    uint64_t best = 0;
    PageView view;
    for (size_t i = 0, most = 1; i < plan->changed.count; i++) {
        uint64_t page = (uint64_t)plan->changed.items[i];
        if (is_in_tree(plan->before, page))
            continue;
        size_t moved = count_moved(plan, level, level->page, page, NULL);
        moved += moved > 0 && is_marked_leaf(view_page(plan->after, page, true, &view)) == is_leaf;
        best = moved > most ? page : best;
        most = bpt_max(most, moved);
    }
    if (best || !is_leaf || !level->page)
        return best;
    bpt_link next = bpt_node_sibling(view_page(plan->after, level->page, true, &view),
                                     plan->after->image.pages);
    bool is_new = next.state == BPT_LINK_PAGE && !is_in_tree(plan->before, next.page);
    return is_new && page_differs(plan->before, plan->after, level->page) ? next.page : 0;
}

/* A page that takes entries from another keeps some of its own. */
static bool is_overwritten(const Plan *plan, const PlanLevel *level, uint64_t page)
{
    bool had_none = false;
    return count_moved(plan, level, page, page, &had_none) == 0 && !had_none &&
           plan->op->kind == OP_INSERT;
}

static void consider_exchange(const Plan *plan, PlanLevel *level, uint64_t from, uint64_t to,
                              size_t *best)
{
    const size_t decisive = BPT_MAX_ENTRIES;
    bool all = false, is_delete = plan->op->kind == OP_DELETE, freed = is_free(plan->after, from);
    size_t moved = count_moved(plan, level, from, to, &all);
    /* A freed page may still show what it held, so which one was freed weighs most. */
    size_t weight = moved == 0 ? 0
                               : moved + decisive * (1 + (size_t)freed) -
                                     decisive * (size_t)is_free(plan->after, to);
    if (weight <= *best || is_overwritten(plan, level, to))
        return;
    *best = weight;
    /* To borrow a neighbour's only entry takes all that it has, too. */
    bool is_borrowed = moved == 1 && from != level->page && is_in_tree(plan->after, from);
    level->move = is_delete && (freed || (all && !is_borrowed)) ? MOVE_MERGE : MOVE_SHIFT;
    level->from = from;
    level->to = to;
}

static void find_exchange(const Plan *plan, PlanLevel *level)
{
    int64_t at = find_number(&level->old_order, (int64_t)level->page);
    size_t best = 0;
    for (size_t i = 0; i < level->old_order.count; i++) {
        uint64_t other = (uint64_t)level->old_order.items[i];
        bool is_neighbour = (int64_t)i == at - 1 || (int64_t)i == at + 1;
        if (other == level->page ||
            !(is_neighbour || find_number(&plan->changed, (int64_t)other) >= 0))
            continue;
        consider_exchange(plan, level, level->page, other, &best);
        consider_exchange(plan, level, other, level->page, &best);
        if (best == 0 && is_neighbour && plan->op->kind == OP_DELETE &&
            is_free(plan->after, other)) {
            level->move = MOVE_MERGE; /* in which nothing was copied */
            level->from = other;
            level->to = level->page;
        }
    }
}

/* Whether the leaf before it now links past it. */
static bool is_unlinked(const Plan *plan, const PlanLevel *level)
{
    const Numbers *order = &level->old_order;
    int64_t at = find_number(order, (int64_t)level->page);
    PageView view;
    if (height_of(plan, level) > 0 || at < 1)
        return false;
    const bpt_node *previous = view_page(plan->after, (uint64_t)order->items[at - 1], true, &view);
    return bpt_link_is(bpt_node_sibling(previous, plan->after->image.pages),
                       (size_t)at + 1 < order->count ? (uint64_t)order->items[at + 1] : 0);
}

static void find_move(const Plan *plan, PlanLevel *level)
{
    uint64_t fresh = plan->op->kind == OP_INSERT ? find_new_page(plan, level) : 0;
    if (fresh || !level->page) {
        level->move = level->page                   ? MOVE_SPLIT
                      : plan->op->kind == OP_INSERT ? MOVE_START
                                                    : MOVE_NONE;
        level->from = level->page;
        level->to = fresh;
        return;
    }
    find_exchange(plan, level);
    Numbers due = due_entries(plan, level, level->page);
    bool is_dropped =
        is_free(plan->after, level->page) ||
        (due.count == 0 && (!is_in_tree(plan->after, level->page) || is_unlinked(plan, level)));
    if (level->move == MOVE_NONE && plan->op->kind == OP_DELETE && is_dropped &&
        level->old_order.count > 1) {
        level->move = MOVE_MERGE;
        level->from = level->page;
    }
    free(due.items);
}

/* Nearly every engine puts the new page on the right, but the left is as good. */
static bool is_new_on_left(const Plan *plan, const PlanLevel *level)
{
    PageView old, new;
    bool is_leaf = height_of(plan, level) == 0;
    const bpt_node *from = view_page(plan->after, level->from, is_leaf, &old),
                   *to = view_page(plan->after, level->to, is_leaf, &new);
    return from->count > 0 && to->count > 0 &&
           key_is_less(plan->after, key_at(to, 0), key_at(from, 0)) &&
           key_is_less(plan->after, key_at(to, to->count - 1), key_at(from, from->count - 1));
}

static bool has_part(const Plan *plan, const PlanLevel *level, uint64_t page)
{
    bool has = page == level->page || page == level->from || page == level->to;
    for (size_t i = 0; height_of(plan, level) > 0 && i < level[-1].sources.count; i++)
        has |= parent_in(plan->before, (uint64_t)level[-1].sources.items[i]) == page;
    return has;
}

static void add_survivor(PlanLevel *level, uint64_t page)
{
    CLI_PUSH(level->order, (int64_t)page);
    CLI_PUSH(level->survivors, (int64_t)page);
}

static void add_entries(const Plan *plan, PlanLevel *level, uint64_t page)
{
    Numbers due = due_entries(plan, level, page);
    for (size_t i = 0; i < due.count; i++)
        CLI_PUSH(level->entries, due.items[i]);
    free(due.items);
}

static void settle_level(const Plan *plan, PlanLevel *level)
{
    if (level->move == MOVE_START && level->to)
        add_survivor(level, level->to);
    if (level->move == MOVE_START)
        add_entries(plan, level, 0);
    for (size_t i = 0; i < level->old_order.count; i++) {
        uint64_t page = (uint64_t)level->old_order.items[i];
        bool splits = level->move == MOVE_SPLIT && page == level->from;
        if (!has_part(plan, level, page)) {
            CLI_PUSH(level->order, (int64_t)page);
            continue;
        }
        CLI_PUSH(level->sources, (int64_t)page);
        add_entries(plan, level, page);
        if (splits && is_new_on_left(plan, level))
            add_survivor(level, level->to);
        if (level->move != MOVE_MERGE || page != level->from)
            add_survivor(level, page);
        if (splits && !is_new_on_left(plan, level))
            add_survivor(level, level->to);
    }
}

static void lay_out_levels(Plan *plan)
{
    Tree *before = plan->before;
    uint32_t height = before->exists ? before->report.height : 0;
    bpt_path *path = cli_need(calloc(1, sizeof *path));
    if (before->nodes.count > 0)
        bpt_descend(&before->image, before->header.root, BPT_PAGE_UNKNOWN, BPT_AIM_KEY,
                    key_of_number(before->format.key_type, plan->op->key), path);
    for (uint32_t up = 0; up < bpt_max(height, 1); up++) {
        PlanLevel level = {up < path->length ? path->steps[path->length - 1 - up].page : 0,
                           MOVE_NONE};
        for (size_t i = 0; i < before->nodes.count; i++)
            if (before->nodes.items[i].depth + 1 + up == height)
                CLI_PUSH(level.old_order, (int64_t)before->nodes.items[i].page);
        CLI_PUSH(plan->levels, level);
    }
    free(path);
}

/* An empty root may stay, so it counts as dropped only if the engine began to drop it. */
static void settle_root(Plan *plan)
{
    PlanLevel *top = &plan->levels.items[plan->levels.count - 1];
    bool is_leaf = plan->levels.count == 1;
    plan->root = top->move == MOVE_START ? top->to : top->page;
    for (size_t i = 0; top->move == MOVE_SPLIT && i < plan->changed.count; i++) {
        uint64_t page = (uint64_t)plan->changed.items[i];
        Numbers children = items_of(plan->after, page, false);
        PageView view;
        if (!is_in_tree(plan->before, page) && page != top->to &&
            !is_marked_leaf(view_page(plan->after, page, false, &view)) &&
            (find_number(&children, (int64_t)top->from) >= 0 ||
             find_number(&children, (int64_t)top->to) >= 0))
            plan->root = plan->new_root = page;
        free(children.items);
    }
    if (top->page && top->entries.count == !is_leaf && plan->op->kind == OP_DELETE &&
        (is_free(plan->after, top->page) || !bpt_link_is(plan->after->header.root, top->page) ||
         !is_in_tree(plan->after, top->page))) {
        plan->dropped_root = top->page;
        plan->root = is_leaf ? 0 : (uint64_t)top->entries.items[0];
        top->order.count = top->survivors.count = top->entries.count = 0;
    }
}

static bool note_if_changed(void *context, uint64_t page, const uint8_t *bytes)
{
    Plan *plan = context;
    PageView old;
    /* Of a file that has grown, most new pages are only links of the free list. */
    bool is_only_link =
        bpt_all_zero(bytes + plan->after->format.pointer_width,
                     plan->after->format.page_size - plan->after->format.pointer_width);
    if (page != plan->after->format.meta_page &&
        (!is_only_link || is_in_tree(plan->before, page)) &&
        memcmp(view_page(plan->before, page, true, &old)->bytes, bytes,
               plan->after->format.page_size) != 0 &&
        (!is_free(plan->after, page) || is_in_tree(plan->before, page) ||
         is_in_tree(plan->after, page)))
        CLI_PUSH(plan->changed, (int64_t)page);
    return plan->changed.count < MAX_CHANGED;
}

void infer_plan(Plan *plan)
{
    if (plan->after->exists)
        bpt_image_scan(&plan->after->image, 1, plan->after->image.pages, note_if_changed, plan);
    lay_out_levels(plan);
    for (PlanLevel *level = plan->levels.items; level < plan->levels.items + plan->levels.count;
         level++) {
        find_move(plan, level);
        settle_level(plan, level);
    }
    settle_root(plan);
}

void free_plan(Plan *plan)
{
    for (size_t i = 0; i < plan->levels.count; i++) {
        PlanLevel *level = &plan->levels.items[i];
        free(level->old_order.items);
        free(level->order.items);
        free(level->sources.items);
        free(level->survivors.items);
        free(level->entries.items);
    }
    free(plan->levels.items);
    free(plan->changed.items);
}
