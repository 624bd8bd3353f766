/* Narrowing a wrong step, or else a finding, down to the first field that is wrong. */
#include "engine/explain/clues.h"

#include "common/show.h"

/* The entries of the pages that had a part on one level, as they are now. */
typedef struct {
    Analysis *analysis;
    const PlanLevel *level;
    bool is_leaf;
    Numbers entries, pages, slots;
} Entries;

uint64_t offset_of_field(const Analysis *analysis, PageField field)
{
    return bpt_page_offset(&analysis->trees[AFTER].format, field.page) + field.spot.at;
}

uint64_t value_of_field(Tree *tree, PageField field)
{
    PageView view;
    field.spot.width = (uint32_t)bpt_min(field.spot.width, 8);
    return bpt_spot_get(field.spot, view_page(tree, field.page, true, &view)->bytes);
}

static PageField in_column(uint64_t page, bpt_column column, int64_t slot, uint32_t slots)
{
    if (slot < 0 || slot >= slots)
        return (PageField){page, {0, 0}};
    return (PageField){page,
                       {bpt_column_at(column, (uint32_t)slot), (uint32_t)bpt_min(column.width, 8)}};
}

/* `is_key` chooses the column. An internal page has one more child than keys. */
static void point_at_entry(const bpt_format *format, bool is_leaf, bool is_key, uint64_t page,
                           int64_t slot, WrongBytes *out)
{
    const bpt_node_layout *layout = is_leaf ? &format->leaf : &format->internal;
    bpt_column own = is_key ? layout->keys : layout->items,
               other = is_key ? layout->items : layout->keys;
    uint32_t slots = layout->capacity + (!is_leaf && !is_key);
    out->field = in_column(page, own, slot, slots);
    out->other = in_column(page, other,
                           slot + (is_leaf  ? 0
                                   : is_key ? 1
                                            : -1),
                           layout->capacity + (!is_leaf && is_key));
    out->neighbours[0] = in_column(page, own, slot - 1, slots);
    out->neighbours[1] = in_column(page, own, slot + 1, slots);
}

static void list_entries(Entries *now)
{
    for (size_t i = 0; i < now->level->survivors.count; i++) {
        int64_t page = now->level->survivors.items[i];
        Numbers own = items_of(&now->analysis->trees[AFTER], (uint64_t)page, now->is_leaf);
        for (size_t slot = 0; slot < own.count; slot++) {
            CLI_PUSH(now->entries, own.items[slot]);
            CLI_PUSH(now->pages, page);
            CLI_PUSH(now->slots, (int64_t)slot);
        }
        free(own.items);
    }
}

static int compare_numbers(const void *left, const void *right)
{
    int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

static PageField count_field(const Entries *now, uint64_t page)
{
    const bpt_format *format = &now->analysis->trees[AFTER].format;
    return (PageField){page, now->is_leaf ? format->leaf.count : format->internal.count};
}

/* An entry is missing where a page ends. It may lie just behind that page's count. */
static void point_at_gap(const Entries *now, size_t at, int64_t lost, WrongBytes *out)
{
    Tree *after = &now->analysis->trees[AFTER];
    uint64_t page = (uint64_t)(at ? now->pages.items[at - 1] : now->level->survivors.items[0]);
    point_at_entry(&after->format, now->is_leaf, now->is_leaf, page,
                   at ? now->slots.items[at - 1] + 1 : 0, out);
    uint64_t raw = value_of_field(after, out->field),
             mask = out->field.spot.width < 8 ? UINT32_MAX : UINT64_MAX;
    if (now->is_leaf ? raw == ((uint64_t)lost & mask)
                     : bpt_link_decode(&after->format, raw, BPT_MAX_PAGES).page == (uint64_t)lost)
        out->count = count_field(now, page);
    if (at < now->entries.count) {
        WrongBytes next;
        point_at_entry(&after->format, now->is_leaf, now->is_leaf, (uint64_t)now->pages.items[at],
                       0, &next);
        out->neighbours[1] = next.field;
    }
}

static bool point_at_difference(const Entries *now, const Numbers *wanted, WrongBytes *out)
{
    size_t at = 0;
    while (at < wanted->count && at < now->entries.count &&
           now->entries.items[at] == wanted->items[at])
        at++;
    bool is_lost = at < wanted->count && find_number(&now->entries, wanted->items[at]) < 0;
    bool is_extra =
        at < now->entries.count &&
        (find_number(wanted, now->entries.items[at]) < (int64_t)at ||
         find_number(&(Numbers){now->entries.items + at + 1, now->entries.count - at - 1, 0},
                     now->entries.items[at]) >= 0);
    out->is_surplus = is_extra && !is_lost;
    if (is_lost && !is_extra &&
        (at == now->entries.count || (at > 0 && now->slots.items[at] == 0))) {
        point_at_gap(now, at, wanted->items[at], out);
        return true;
    }
    if (at == now->entries.count)
        return false;
    uint64_t page = (uint64_t)now->pages.items[at];
    point_at_entry(&now->analysis->trees[AFTER].format, now->is_leaf, now->is_leaf, page,
                   now->slots.items[at], out);
    if (is_extra && !is_lost && (at + 1 == now->entries.count || now->slots.items[at + 1] == 0))
        out->count = count_field(now, page);
    out->is_misplaced = now->entries.count == wanted->count && now->is_leaf;
    for (size_t i = 0; i < wanted->count; i++)
        out->is_misplaced &= find_number(&now->entries, wanted->items[i]) >= 0;
    return true;
}

static bool find_wrong_entry(Analysis *analysis, uint64_t page, WrongBytes *out)
{
    const Plan *plan = &analysis->plan;
    size_t height = 0;
    while (height < plan->levels.count &&
           find_number(&plan->levels.items[height].survivors, (int64_t)page) < 0)
        height++;
    if (height == plan->levels.count && page != plan->new_root)
        return false;
    int64_t root = (int64_t)page;
    const PlanLevel *level =
        height < plan->levels.count
            ? &plan->levels.items[height]
            : &(PlanLevel){.survivors = {&root, 1, 1},
                           .entries = plan->levels.items[height - 1].survivors};
    Entries now = {analysis, level, height == 0, .entries = {0}};
    Numbers wanted = {0};
    for (size_t i = 0; i < level->entries.count; i++)
        CLI_PUSH(wanted, level->entries.items[i]);
    if (now.is_leaf)
        BPT_SORT(wanted, compare_numbers);
    list_entries(&now);
    bool is_found = point_at_difference(&now, &wanted, out);
    free(wanted.items);
    free(now.entries.items);
    free(now.pages.items);
    free(now.slots.items);
    return is_found;
}

/* The slot whose key, item or value has this byte, or -1. */
static int64_t slot_with(const bpt_node *node, uint32_t at, bool *is_key, bool *is_value)
{
    for (uint32_t slot = 0; slot < node->count; slot++) {
        bpt_extent value = node->is_leaf ? bpt_node_extent(node, slot) : (bpt_extent){0, 0};
        *is_key = covers(bpt_column_at(node->layout->keys, slot), node->layout->keys.width, at);
        *is_value = covers(value.at, value.size, at);
        if (*is_key || *is_value ||
            (node->is_leaf &&
             covers(bpt_column_at(node->layout->items, slot), node->layout->items.width, at)))
            return slot;
    }
    return -1;
}

static void point_at_field(Analysis *analysis, PageField field, WrongBytes *out)
{
    Tree *after = &analysis->trees[AFTER];
    PageView view;
    const bpt_node *node = view_as_marked(after, field.page, &view);
    bool is_key = false, is_value = false;
    int64_t slot = field.page == after->format.meta_page
                       ? -1
                       : slot_with(node, field.spot.at, &is_key, &is_value);
    if (slot >= 0)
        point_at_entry(&after->format, node->is_leaf, is_key, field.page, slot, out);
    if (slot >= 0 && is_value && bpt_is_slotted_leaf(node))
        out->slot = (PageField){field.page, {out->field.spot.at + 2, 2}};
    out->field = field;
    out->is_link = slot < 0;
    out->is_separator = slot >= 0 && !node->is_leaf;
}

bool find_wrong_bytes(Analysis *analysis, WrongBytes *out)
{
    const WrongStep *step = &analysis->wrong_step;
    const bpt_finding *firsts[BPT_CODE_COUNT];
    *out = (WrongBytes){{step->page, {0, 0}}, .is_link = false};
    if (analysis->has_wrong_step) {
        if (bpt_has(step->field))
            point_at_field(analysis, (PageField){step->page, step->field}, out);
        else
            find_wrong_entry(analysis, step->page, out);
        return true;
    }
    if (analysis->report.errors == 0 || first_findings(&analysis->report, firsts) == 0 ||
        bpt_code_in_family(firsts[0]->code, "content"))
        return false;
    out->field = (PageField){firsts[0]->page, field_of_finding(firsts[0])};
    return true;
}
