/* The members of an index node besides its entries: level, tags, added links, and its size. */
#include "format/members.h"
#include "check/checker.h"

static void check_level(bpt_checker *checker, const bpt_visit *visit)
{
    const bpt_format *format = checker->format;
    bpt_level_rule rule = format->level_rule;
    if (visit->node.is_leaf || bpt_level_is_valid(format, visit->node.bytes))
        return;
    uint32_t low = (uint32_t)bpt_min(rule.lowest, rule.higher),
             high = (uint32_t)bpt_max(rule.lowest, rule.higher);
    REPORT(checker, BPT_NODE_LEVEL, AT_FIELD(visit->link.page, format->level),
           .expected = rule.counts_up ? "a height" : bpt_wordf("%u or %u", low, high).text,
           .detail = rule.counts_up ? "no height" : bpt_wordf("neither %u nor %u", low, high).text,
           .found = bpt_word_number(bpt_spot_get(format->level, visit->node.bytes)).text);
}

static void check_size(bpt_checker *checker, const bpt_visit *visit)
{
    const bpt_node *node = &visit->node;
    uint32_t declared = bpt_members_of(node)->declared, spilled = bpt_node_spilled(node);
    if (declared && !checker->oversize_reported[node->is_leaf])
        REPORT(checker, BPT_NODE_OVERSIZED, AT_PAGE(visit->link.page),
               .detail = node->is_leaf ? "leaf" : "internal",
               .found = bpt_wordf("%u keys in at least %u bytes", declared,
                                  bpt_declared_size(node->format, node->is_leaf))
                            .text,
               .expected = bpt_word_number(node->layout->capacity).text);
    checker->oversize_reported[node->is_leaf] = true;
    if (!spilled)
        return;
    checker->report->whole = false;
    REPORT(checker, BPT_NODE_OVERFLOW, AT_FIELD(visit->link.page, node->layout->count),
           .found = bpt_word_number(node->count + spilled).text,
           .expected = bpt_word_number(node->count).text,
           .detail = bpt_wordf("has %u keys, but only %u fit in it; the rest are lost",
                               node->count + spilled, node->count)
                         .text);
}

static void check_link(bpt_checker *checker, const bpt_visit *visit, bpt_member member,
                       uint64_t page)
{
    bpt_spot spot = bpt_members_of(&visit->node)->links[member];
    uint64_t raw = bpt_spot_get(spot, visit->node.bytes);
    if (!bpt_has(spot) || raw == page || (page == 0 && raw == bpt_no_page(checker->format)))
        return;
    REPORT(checker, BPT_NODE_MEMBER, AT_FIELD(visit->link.page, spot),
           .detail = bpt_member_name(member), .found = bpt_word_number(raw).text,
           .expected = bpt_word_number(page).text);
}

void bpt_check_members(bpt_checker *checker, const bpt_visit *visit)
{
    const bpt_node *node = &visit->node;
    bpt_tag tag = bpt_wrong_tag(node->format, node->is_leaf, node->bytes);
    check_level(checker, visit);
    check_size(checker, visit);
    check_link(checker, visit, BPT_MEMBER_PARENT, visit->parent);
    check_link(checker, visit, BPT_MEMBER_SELF, visit->link.page);
    if (checker->previous_leaf || checker->report->whole) /* after a gap, none is known */
        check_link(checker, visit, BPT_MEMBER_LEFT, checker->previous_leaf);
    if (bpt_has(tag.spot))
        REPORT(checker, BPT_NODE_MEMBER, AT_FIELD(visit->link.page, tag.spot), .detail = "tag",
               .found = bpt_word_number(bpt_spot_get(tag.spot, node->bytes)).text,
               .expected = bpt_word_number(tag.value).text);
}
