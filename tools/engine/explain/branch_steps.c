/* Checking the children of internal pages, their separators, and the links back up. */
#include "engine/explain/steps.h"

typedef struct {
    const Plan *plan;
    size_t height;
    const PlanLevel *below;
    const Numbers *pages, *wanted;
    Numbers children, owners; /* as they are now */
} Branches;

/* If entries moved on this level too, that is the likelier place of the fault. */
static WrongStep in_branch(const Branches *branches, uint64_t page)
{
    const Plan *plan = branches->plan;
    bool moved = branches->height < plan->levels.count &&
                 plan->levels.items[branches->height].move != MOVE_NONE;
    return (WrongStep){moved ? STEP_ENTRIES : STEP_PARENT_ENTRY, branches->height - !moved, page,
                       .related =
                           branches->below->to ? branches->below->to : branches->below->page};
}

static bpt_word child_word(const Branches *branches, int64_t page)
{
    return page ? page_word((uint64_t)page, branches->height == 1) : bpt_wordf("no page at all");
}

static int64_t first_not_in(const Numbers *numbers, const Numbers *others, size_t *count)
{
    int64_t first = -1;
    for (size_t i = numbers->count; i-- > 0;)
        if (find_number(others, numbers->items[i]) < 0) {
            first = (int64_t)i;
            ++*count;
        }
    return first;
}

static bool child_is_extra(const Branches *branches, int64_t at, int64_t lost, WrongStep *out)
{
    int64_t child = branches->children.items[at];
    WrongStep wrong_step = in_branch(branches, (uint64_t)branches->owners.items[at]);
    bool is_stale = branches->below->move == MOVE_MERGE && child == (int64_t)branches->below->from;
    wrong_step.is_left_out = is_stale && !lost;
    if (is_stale && lost)
        return set_wrong_step(
            out, wrong_step, "the parent, page %" PRIu64 ", lost the entry for %s, not %s",
            wrong_step.page, child_word(branches, lost).text, child_word(branches, child).text);
    if (is_stale)
        return set_wrong_step(out, wrong_step,
                              "the parent, page %" PRIu64 ", still has the entry for %s",
                              wrong_step.page, child_word(branches, child).text);
    return set_wrong_step(out, wrong_step, "child %" PRId64 " of page %" PRIu64 " is %s, %s%s",
                          at - find_number(&branches->owners, (int64_t)wrong_step.page),
                          wrong_step.page, child_word(branches, child).text,
                          lost ? "and no entry is left for " : "which is one entry too many",
                          lost ? child_word(branches, lost).text : "");
}

static bool child_is_lost(const Branches *branches, int64_t lost, size_t count, WrongStep *out)
{
    const Plan *plan = branches->plan;
    bool is_new = !is_in_tree(plan->before, (uint64_t)lost);
    uint64_t parent = parent_in(plan->before, is_new ? branches->below->page : (uint64_t)lost);
    bool survives = find_number(branches->pages, (int64_t)parent) >= 0;
    WrongStep wrong_step = in_branch(branches, survives || branches->pages->count == 0
                                                   ? parent
                                                   : (uint64_t)branches->pages->items[0]);
    wrong_step.is_left_out = is_new;
    if (is_new && count == 1)
        return set_wrong_step(out, wrong_step,
                              "the new %s got no entry in its parent, page %" PRIu64,
                              child_word(branches, lost).text, wrong_step.page);
    if (is_in_tree(plan->after, (uint64_t)lost))
        return set_wrong_step(out, wrong_step,
                              "%s was a child of page %" PRIu64
                              ", and now hangs under page %" PRIu64 ", which is the wrong place",
                              child_word(branches, lost).text, parent,
                              parent_in(plan->after, (uint64_t)lost));
    return set_wrong_step(out, wrong_step,
                          "%s was a child of page %" PRIu64 ", and is no longer in the tree%s",
                          child_word(branches, lost).text, parent,
                          count > 1 ? bpt_wordf(" (%zu children are lost)", count).text : "");
}

static bool children_are_wrong(const Branches *branches, WrongStep *out)
{
    const Numbers *now = &branches->children, *wanted = branches->wanted;
    size_t extras = 0, losses = 0;
    int64_t extra_at = first_not_in(now, wanted, &extras),
            lost_at = first_not_in(wanted, now, &losses);
    int64_t lost = lost_at < 0 ? 0 : wanted->items[lost_at];
    if (extra_at >= 0)
        return child_is_extra(branches, extra_at, lost, out);
    for (size_t i = 0; i < now->count; i++) {
        WrongStep wrong_step = in_branch(branches, (uint64_t)branches->owners.items[i]);
        int64_t first = find_number(now, now->items[i]);
        if (first < (int64_t)i)
            return set_wrong_step(
                out, wrong_step,
                "%s has an entry in page %" PRId64 " and another in page %" PRIu64 "%s%s",
                child_word(branches, now->items[i]).text, branches->owners.items[first],
                wrong_step.page, lost ? ", and none is left for " : "",
                lost ? child_word(branches, lost).text : "");
    }
    if (lost)
        return child_is_lost(branches, lost, losses, out);
    for (size_t i = 0; i < now->count; i++)
        if (now->items[i] != wanted->items[i])
            return set_wrong_step(
                out, in_branch(branches, (uint64_t)branches->owners.items[i]),
                "in page %" PRId64 ", %s comes before %s, but its keys come after",
                branches->owners.items[i], child_word(branches, now->items[i]).text,
                child_word(branches, wanted->items[i]).text);
    return false;
}

/* The first or last key under a page. False if the leaf at that edge is empty. */
static bool edge_key(Tree *tree, uint64_t page, size_t height, bool last, int64_t *key)
{
    PageView view;
    for (; height > 0; height--) {
        const bpt_node *node = view_page(tree, page, false, &view);
        page = bpt_node_child(node, last ? node->count : 0, tree->image.pages).page;
    }
    const bpt_node *leaf = view_page(tree, page, true, &view);
    if (page && leaf->count > 0)
        *key = key_at(leaf, last ? leaf->count - 1 : 0);
    return page && leaf->count > 0;
}

/* Where a wrong separator seems to have come from. */
static bpt_word origin_of(const Branches *branches, int64_t found, uint64_t left, int64_t lowest)
{
    const Plan *plan = branches->plan;
    int64_t key = lowest;
    PageView view;
    for (size_t up = 1; (int32_t)key != found && up < plan->levels.count; up++)
        for (size_t i = 0; i < plan->levels.items[up].sources.count; i++) {
            const bpt_node *node = view_page(
                plan->before, (uint64_t)plan->levels.items[up].sources.items[i], false, &view);
            for (uint32_t at = 0; at < node->count && (int32_t)key != found; at++)
                key = key_at(node, at);
        }
    if ((int32_t)key == found && key != found)
        return bpt_wordf(", which is %" PRId64 " cut to an int", key);
    for (uint32_t last = 0; last < 2; last++)
        if (edge_key(plan->after, left, branches->height - 1, last, &key) && key == found)
            return bpt_wordf(", the %s key of the left one", last ? "last" : "first");
    return bpt_wordf("%s", "");
}

static bool separator_is_wrong(const Branches *branches, uint64_t page, const bpt_node *node,
                               uint32_t index, WrongStep *out)
{
    Tree *after = branches->plan->after;
    uint64_t left = bpt_node_child(node, index, after->image.pages).page,
             right = bpt_node_child(node, index + 1, after->image.pages).page;
    int64_t found = key_at(node, index), highest = 0, lowest = 0;
    if (!edge_key(after, left, branches->height - 1, true, &highest) ||
        !edge_key(after, right, branches->height - 1, false, &lowest) ||
        ((key_is_less(after, highest, found) ||
          (highest == found && after->format.inclusive_separators)) &&
         !key_is_less(after, lowest, found)))
        return false;
    PageView view;
    const bpt_node *old = view_page(branches->plan->before, page, false, &view);
    int32_t old_at = is_in_tree(branches->plan->before, page)
                         ? bpt_node_find_child(old, right, after->image.pages)
                         : -1;
    WrongStep wrong_step = in_branch(branches, page);
    wrong_step.field =
        (bpt_spot){bpt_column_at(node->layout->keys, index), node->layout->keys.width};
    wrong_step.is_left_out = old_at > 0 && key_at(old, (uint32_t)old_at - 1) == found;
    return set_wrong_step(
        out, wrong_step,
        "in page %" PRIu64 ", the separator between %s and %s must be above %" PRId64
        " and at most %" PRId64 "; it is %s%" PRId64 "%s",
        page, child_word(branches, (int64_t)left).text, child_word(branches, (int64_t)right).text,
        highest, lowest, wrong_step.is_left_out ? "still " : "", found,
        wrong_step.is_left_out ? "" : origin_of(branches, found, left, lowest).text);
}

static bool separators_are_wrong(const Branches *branches, WrongStep *out)
{
    PageView view;
    for (size_t i = 0; i < branches->pages->count; i++) {
        uint64_t page = (uint64_t)branches->pages->items[i];
        const bpt_node *node = view_page(branches->plan->after, page, false, &view);
        for (uint32_t at = 0; at < node->count; at++)
            if (separator_is_wrong(branches, page, node, at, out))
                return true;
    }
    return false;
}

static bool parents_are_wrong(const Branches *branches, WrongStep *out)
{
    size_t wrong = 0;
    WrongStep later;
    for (size_t i = 0; i < branches->children.count; i++) {
        int64_t child = branches->children.items[i];
        uint64_t owner = (uint64_t)branches->owners.items[i];
        bool is_new = !is_in_tree(branches->plan->before, (uint64_t)child);
        WrongStep wrong_step = in_branch(branches, (uint64_t)child);
        wrong_step.step = owner == branches->plan->new_root ? STEP_ROOT : STEP_PARENT_LINK;
        wrong_step.field = branches->plan->after->format.parent;
        wrong_step.related = is_new && wrong_step.step != STEP_ROOT ? 0 : owner;
        wrong += link_is_wrong(branches->plan, wrong_step,
                               bpt_wordf("%s's parent", child_word(branches, child).text).text,
                               owner, wrong ? &later : out);
    }
    if (wrong > 1)
        bpt_append(out->text, sizeof out->text, " (%zu children are wrong in this way)", wrong);
    return wrong > 0;
}

bool branches_are_wrong(const Plan *plan, size_t height, const Numbers *pages,
                        const Numbers *children, WrongStep *out)
{
    Branches branches = {plan, height, &plan->levels.items[height - 1], pages, children, {0}, {0}};
    for (size_t i = 0; i < pages->count; i++) {
        Numbers own = items_of(plan->after, (uint64_t)pages->items[i], false);
        for (size_t at = 0; at < own.count; at++) {
            CLI_PUSH(branches.children, own.items[at]);
            CLI_PUSH(branches.owners, pages->items[i]);
        }
        free(own.items);
    }
    bool wrong = children_are_wrong(&branches, out) || separators_are_wrong(&branches, out) ||
                 parents_are_wrong(&branches, out);
    free(branches.children.items);
    free(branches.owners.items);
    return wrong;
}
