/* The checks that leaves and internal pages have in common. */
#include "engine/explain.h"

#include "format/members.h"

#include <stdarg.h>

bool set_wrong_step(WrongStep *out, WrongStep wrong_step, const char *format, ...)
{
    va_list arguments;
    *out = wrong_step;
    va_start(arguments, format);
    vsnprintf(out->text, sizeof out->text, format, arguments);
    va_end(arguments);
    return true;
}

static bpt_link link_in(Tree *tree, uint64_t page, bpt_spot spot)
{
    PageView view;
    return bpt_link_decode(&tree->format,
                           bpt_spot_get(spot, view_page(tree, page, true, &view)->bytes),
                           tree->exists ? tree->image.pages : 0);
}

bool link_is_wrong(const Plan *plan, WrongStep wrong_step, const char *name, uint64_t wanted,
                   WrongStep *out)
{
    bpt_link old = link_in(plan->before, wrong_step.page, wrong_step.field),
             now = link_in(plan->after, wrong_step.page, wrong_step.field);
    if (!bpt_has(wrong_step.field) || bpt_link_is(now, wanted))
        return false;
    bool is_new = wrong_step.page != plan->after->format.meta_page &&
                  !is_in_tree(plan->before, wrong_step.page);
    bool is_freed = now.state == BPT_LINK_PAGE && is_free(plan->after, now.page);
    bool is_number = wanted && now.raw == wanted && plan->after->format.pointer_unit > 1;
    wrong_step.wanted = wanted;
    wrong_step.is_left_out = is_new ? now.raw == 0 : old.raw == now.raw;
    return set_wrong_step(out, wrong_step, "%s should %s %s; it %s %s%s%s", name,
                          is_new                     ? "be"
                          : bpt_link_is(old, wanted) ? "have stayed"
                                                     : "have become",
                          wanted ? page_word(wanted, false).text : "none",
                          is_new               ? "is"
                          : old.raw == now.raw ? "is still"
                                               : "became",
                          bpt_link_word(now).text, is_freed ? ", now free" : "",
                          is_number ? ": the page's number, where its byte offset is needed" : "");
}

bool level_is_wrong(const Plan *plan, WrongStep wrong_step, WrongStep *out)
{
    const bpt_format *format = &plan->after->format;
    PageView view;
    uint64_t level = bpt_spot_get(format->level,
                                  view_page(plan->after, wrong_step.page, false, &view)->bytes),
             wanted = bpt_level_for(format, (uint32_t)wrong_step.height);
    wrong_step.field = format->level;
    return bpt_has(format->level) && level != wanted &&
           set_wrong_step(out, wrong_step,
                          "the level of page %" PRIu64 " should be %" PRIu64
                          ", as its children are %s; it is %" PRId32,
                          wrong_step.page, wanted, wrong_step.height == 1 ? "leaves" : "no leaves",
                          (int32_t)level);
}

static bool page_has_wrong_kind(const Plan *plan, WrongStep wrong_step, WrongStep *out)
{
    bool is_leaf = wrong_step.height == 0, is_new = !is_in_tree(plan->before, wrong_step.page);
    PageView view;
    const bpt_node *node = view_page(plan->after, wrong_step.page, is_leaf, &view);
    uint64_t flag = bpt_spot_get(node->format->is_leaf, node->bytes);
    bpt_word name = page_word(wrong_step.page, is_leaf);
    if (!is_new && is_free(plan->after, wrong_step.page)) {
        wrong_step.step = STEP_FREEING;
        bool is_first = bpt_link_is(plan->after->header.first_free, wrong_step.page);
        if (is_first && !page_differs(plan->before, plan->after, wrong_step.page))
            return set_wrong_step(
                out,
                (WrongStep){STEP_FREEING, wrong_step.height, 0, node->format->header.first_free,
                            .related = 0},
                "the header now names %s as the first free page, but it is still needed",
                name.text);
        return set_wrong_step(out, wrong_step, "%s is now on the free list, but it is still needed",
                              name.text);
    }
    if (is_new && node->count == 0) {
        wrong_step.is_left_out = true;
        return set_wrong_step(out, wrong_step, "the new %s has no entries in the file", name.text);
    }
    wrong_step.field = node->format->is_leaf;
    if (bpt_has(wrong_step.field) && flag != is_leaf)
        return set_wrong_step(out, wrong_step, "is_leaf of %s%s should be %d; it is %" PRIu64,
                              is_new ? "the new " : "", name.text, is_leaf, flag);
    if (!is_leaf && level_is_wrong(plan, wrong_step, out))
        return true;
    wrong_step.field = node->layout->count;
    return node->stored_count > node->count &&
           set_wrong_step(out, wrong_step,
                          "%s now has a count of %" PRId32 ", but a page holds at most %u",
                          name.text, (int32_t)node->stored_count, node->count);
}

static bool is_not_neighbour(const PlanLevel *level, WrongStep wrong_step, WrongStep *out)
{
    bool is_leaf = wrong_step.height == 0;
    uint64_t other = level->from == level->page ? level->to : level->from;
    int64_t at = find_number(&level->old_order, (int64_t)level->page),
            other_at = find_number(&level->old_order, (int64_t)other);
    if (level->move < MOVE_SHIFT || other_at < 0 || llabs(at - other_at) == 1)
        return false;
    wrong_step.page = other;
    return set_wrong_step(
        out, wrong_step, "%s is not a neighbour of %s; on that side the neighbour is %s",
        page_word(other, is_leaf).text, page_word(level->page, is_leaf).text,
        page_word((uint64_t)level->old_order.items[other_at < at ? at - 1 : at + 1], is_leaf).text);
}

bool pages_have_wrong_kind(const Plan *plan, size_t height, WrongStep *out)
{
    const PlanLevel *level = &plan->levels.items[height];
    WrongStep wrong_step = {STEP_ENTRIES, height, .related = level->page};
    if (is_not_neighbour(level, wrong_step, out))
        return true;
    for (size_t i = 0; i < level->survivors.count; i++) {
        wrong_step.page = (uint64_t)level->survivors.items[i];
        if (page_has_wrong_kind(plan, wrong_step, out))
            return true;
    }
    bool gives = level->move == MOVE_SPLIT || level->move == MOVE_SHIFT;
    if (!gives || page_differs(plan->before, plan->after, level->from))
        return false;
    return set_wrong_step(out, (WrongStep){STEP_ENTRIES, height, level->from, {0}, level->to, true},
                          "%s is unchanged, and still has what moved to %s",
                          page_word(level->from, height == 0).text,
                          page_word(level->to, height == 0).text);
}

bpt_spot field_of_finding(const bpt_finding *finding)
{
    return finding->byte < 0 ? (bpt_spot){0, 0} : (bpt_spot){(uint32_t)finding->byte, 2};
}

const bpt_finding *error_on(const Tree *tree, const char *family, const Numbers *pages)
{
    for (size_t i = 0; i < tree->report.findings.count; i++) {
        const bpt_finding *finding = &tree->report.findings.items[i];
        if (bpt_problem_of(finding->code)->severity == BPT_ERROR &&
            bpt_code_in_family(finding->code, family) &&
            (!pages || find_number(pages, (int64_t)finding->page) >= 0))
            return finding;
    }
    return NULL;
}
