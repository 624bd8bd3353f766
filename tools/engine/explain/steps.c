/* The order of the checks, and those of the header: the root and the free list. */
#include "engine/explain/steps.h"

static bool header_is_wrong(const Plan *plan, WrongStep *out)
{
    const bpt_finding *finding = error_on(plan->after, "header", NULL);
    return finding && set_wrong_step(out,
                                     (WrongStep){STEP_ROOT, 0, finding->page,
                                                 field_of_finding(finding), .related = 0},
                                     "%s", finding->message);
}

/* A record that went straight to another leaf looks like a rotation of just that record. */
static bool search_missed(const Plan *plan, WrongStep *out)
{
    const PlanLevel *leaves = plan->levels.items;
    if (plan->op->kind != OP_INSERT || leaves->move != MOVE_SHIFT || leaves->from != leaves->page ||
        page_differs(plan->before, plan->after, leaves->page))
        return false;
    Numbers old = items_of(plan->before, leaves->to, true),
            now = items_of(plan->after, leaves->to, true);
    bool alone = now.count == old.count + 1 && find_number(&now, plan->op->key) >= 0;
    free(old.items);
    free(now.items);
    return alone && error_on(plan->after, "order", NULL) &&
           set_wrong_step(out, (WrongStep){STEP_ENTRIES, 0, leaves->to, .related = 0},
                          "key %" PRId64 " went into leaf %" PRIu64
                          ", but the separators send a search for it to leaf %" PRIu64,
                          plan->op->key, leaves->to, leaves->page);
}

static bool root_is_wrong(const Plan *plan, WrongStep *out)
{
    const bpt_format *format = &plan->after->format;
    size_t height = plan->levels.count - 1;
    const PlanLevel *top = &plan->levels.items[height];
    WrongStep wrong_step = {STEP_ROOT, height, format->meta_page, format->header.root,
                            plan->root ? plan->root : plan->dropped_root};
    int64_t root = (int64_t)plan->new_root;
    if (top->move == MOVE_SPLIT && !root) {
        wrong_step.related = top->to;
        wrong_step.is_left_out = true;
        return set_wrong_step(out, wrong_step,
                              "the root split, but no new root above its halves is in the file");
    }
    if (root && branches_are_wrong(plan, height + 1, &(Numbers){&root, 1, 1}, &top->survivors, out))
        return true;
    if (root && level_is_wrong(
                    plan, (WrongStep){STEP_ROOT, height + 1, plan->new_root, .related = 0}, out)) {
        out->height = height;
        return true;
    }
    if (link_is_wrong(plan, wrong_step,
                      format->meta_page ? "the meta page's root" : "the header's root", plan->root,
                      out))
        return true;
    return plan->root &&
           link_is_wrong(
               plan, (WrongStep){STEP_ROOT, height, plan->root, format->parent, .related = 0},
               bpt_wordf("the parent of the root, page %" PRIu64 ",", plan->root).text, 0, out);
}

static bool page_is_misplaced(const Plan *plan, size_t height, uint64_t page, bool should_be_free,
                              WrongStep *out)
{
    const PlanLevel *level = &plan->levels.items[height];
    WrongStep wrong_step = {STEP_FREEING,
                            height,
                            0,
                            plan->after->format.header.first_free,
                            level->to ? level->to : level->page,
                            true};
    if (!page || is_free(plan->after, page) == should_be_free)
        return false;
    return set_wrong_step(out, wrong_step,
                          should_be_free ? "page %" PRIu64
                                           " left the tree, but is not on the free list"
                                         : "the new page %" PRIu64 " is still on the free list too",
                          page);
}

static bool free_list_is_wrong(const Plan *plan, WrongStep *out)
{
    size_t top = plan->levels.count - 1;
    for (size_t height = 0; height <= top; height++) {
        const PlanLevel *level = &plan->levels.items[height];
        bool is_new = level->move == MOVE_START || level->move == MOVE_SPLIT;
        if (page_is_misplaced(plan, height, is_new ? level->to : 0, false, out))
            return true;
    }
    const bpt_finding *broken = error_on(plan->after, "freelist", NULL);
    WrongStep wrong_step = {
        STEP_FREEING, 0, broken ? broken->page : 0,
        broken ? field_of_finding(broken) : plan->after->format.header.first_free, .related = 0};
    if (page_is_misplaced(plan, top, plan->new_root, false, out) ||
        (broken && set_wrong_step(out, wrong_step, "%s", broken->message)))
        return true;
    if (plan->after->report.errors > 0) /* a leak is then not what failed */
        return false;
    for (size_t height = 0; height <= top; height++) {
        const PlanLevel *level = &plan->levels.items[height];
        if (page_is_misplaced(plan, height, level->move == MOVE_MERGE ? level->from : 0, true, out))
            return true;
    }
    if (page_is_misplaced(plan, top, plan->dropped_root, true, out))
        return true;
    uint64_t had = plan->before->report.leaked_pages, has = plan->after->report.leaked_pages;
    wrong_step.related = plan->levels.items[0].to;
    return has > had &&
           set_wrong_step(out, wrong_step,
                          "%s taken from the free list or added to the file, and not used",
                          bpt_word_plural(has - had, "page was", "pages were").text);
}

/* A neighbour that kept some of its entries may have been meant to give or take the others. */
static bool has_other_entries(const Plan *plan, const PlanLevel *level, uint64_t page)
{
    bool is_leaf = level == plan->levels.items, kept_some = false;
    Numbers old = items_of(plan->before, page, is_leaf), now = items_of(plan->after, page, is_leaf);
    bool differs = old.count != now.count;
    for (size_t i = 0; i < old.count; i++) {
        differs = differs || old.items[i] != now.items[i];
        kept_some |= find_number(&now, old.items[i]) >= 0;
    }
    free(old.items);
    free(now.items);
    int64_t distance = find_number(&level->old_order, (int64_t)page) -
                       find_number(&level->old_order, (int64_t)level->page);
    return differs && !(llabs(distance) == 1 && (kept_some || plan->op->kind == OP_DELETE));
}

/* No step of the plan explains such a page, so the plan itself may be misread. */
static bool other_page_changed(const Plan *plan, WrongStep *out)
{
    for (size_t height = 0; height < plan->levels.count; height++)
        for (size_t i = 0; i < plan->changed.count; i++) {
            const PlanLevel *level = &plan->levels.items[height];
            int64_t page = plan->changed.items[i];
            PageView old, new;
            if (find_number(&level->old_order, page) < 0 ||
                find_number(&level->sources, page) >= 0 || is_free(plan->after, (uint64_t)page) ||
                !has_other_entries(plan, level, (uint64_t)page))
                continue;
            const bpt_node *node = view_page(plan->after, (uint64_t)page, height == 0, &new);
            WrongStep wrong_step = {STEP_UNEXPLAINED,
                                    height,
                                    (uint64_t)page,
                                    {node->layout->keys.at, node->layout->keys.width},
                                    .related = 0};
            const bpt_node *was = view_page(plan->before, (uint64_t)page, height == 0, &old);
            for (uint32_t at = 0; wrong_step.field.at + 8 < node->format->page_size &&
                                  at < was->count && key_at(was, at) == key_at(node, at);
                 at++)
                wrong_step.field.at += node->layout->keys.stride;
            return set_wrong_step(
                out, wrong_step, "%s had %s, and now has %s",
                page_word((uint64_t)page, height == 0).text, contents_word(was).text,
                strcmp(contents_word(was).text, contents_word(node).text) ? contents_word(node).text
                                                                          : "other entries");
        }
    return false;
}

bool find_wrong_step(const Plan *plan, WrongStep *out)
{
    if (header_is_wrong(plan, out) || search_missed(plan, out) || other_page_changed(plan, out) ||
        pages_have_wrong_kind(plan, 0, out) || records_are_wrong(plan, out) ||
        siblings_are_wrong(plan, out))
        return true;
    for (size_t height = 1; height < plan->levels.count; height++) {
        const PlanLevel *level = &plan->levels.items[height];
        if (pages_have_wrong_kind(plan, height, out) ||
            branches_are_wrong(plan, height, &level->survivors, &level->entries, out))
            return true;
    }
    return root_is_wrong(plan, out) ||
           (bpt_has_free_list(&plan->after->format) && free_list_is_wrong(plan, out));
}
