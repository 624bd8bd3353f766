/* Making index layouts from a seed. */
#include "layouts.h"

#include "support.h"

typedef enum {
    KEYS,
    ITEMS,
    LINK, /* the sibling or the level */
    COUNT,
    PARENT,
    LEFT,
    TAG,
    GUARD, /* stays zero */
    MEMBERS
} Member;

typedef struct {
    uint64_t state;
    bpt_key_type type;
    bool is_loose;
    bool has[MEMBERS];
    const char *count_meaning, *unused;
} Plan;

static uint32_t pick(Plan *plan, uint32_t choices)
{
    return (uint32_t)(bpt_random(&plan->state) % choices);
}

static uint32_t lay_out(Plan *plan, const Member *order, bool is_leaf, uint32_t capacity,
                        uint32_t *at)
{
    const uint32_t key = bpt_key_width(plan->type);
    const uint32_t sizes[MEMBERS] = {
        key * capacity, is_leaf ? 8 * capacity : 4 * capacity + 4, 4, 4, 4, 4, 4, 24};
    uint32_t end = 0;
    for (size_t i = 0; i < MEMBERS; i++) {
        Member member = order[i];
        uint32_t alignment = member == KEYS && plan->type == BPT_KEY_DOUBLE ? 8 : 4;
        if (!plan->has[member] || (member == LEFT && !is_leaf))
            continue;
        end += plan->is_loose ? 4 * pick(plan, 60) : 0;
        at[member] = (end + alignment - 1) / alignment * alignment;
        end = at[member] + sizes[member];
    }
    return end;
}

static bpt_word random_node(Plan *plan, bool is_leaf)
{
    Member order[MEMBERS];
    uint32_t at[MEMBERS] = {0}, key = bpt_key_width(plan->type);
    for (uint32_t i = 0; i < MEMBERS; i++) {
        uint32_t place = pick(plan, i + 1);
        order[i] = i == place ? (Member)i : order[place];
        order[place] = (Member)i;
    }
    uint32_t capacity = (BPT_MAX_PAGE - (is_leaf ? 4U : 8U)) / (key + (is_leaf ? 8U : 4U));
    bool forgets_to_shrink = !plan->is_loose && order[MEMBERS - 1] <= ITEMS && pick(plan, 2);
    capacity -= plan->is_loose ? 130 + pick(plan, 200) : 0;
    while (lay_out(plan, order, is_leaf, capacity, at) > BPT_MAX_PAGE && !forgets_to_shrink)
        capacity--;
    bpt_word count = plan->has[COUNT] ? bpt_word_number(at[COUNT]) : bpt_wordf("-");
    bpt_word name = is_leaf ? bpt_wordf("leaf=%u:%s:%u:%u:%u", capacity, count.text, at[KEYS],
                                        at[ITEMS], at[LINK])
                            : bpt_wordf("internal=%u:%u:%s:%u:%u%s", capacity, at[LINK], count.text,
                                        at[KEYS], at[ITEMS], plan->count_meaning);
    bpt_append(name.text, sizeof name.text, "%s%s%s%s", plan->unused,
               plan->has[PARENT] ? bpt_wordf(":parent@%u", at[PARENT]).text : "",
               plan->has[LEFT] && is_leaf ? bpt_wordf(":left@%u", at[LEFT]).text : "",
               plan->has[TAG] && is_leaf ? bpt_wordf(":1@%u", at[TAG]).text : "");
    return name;
}

static bpt_format random_layout(uint64_t seed, bool is_loose)
{
    static const char *const levels[] = {"", "", ",level=0+", ",level=1+", ",level=0:1"};
    static const char *const metas[] = {",meta=2:0:20:24:28", ",meta=1:4:24:28:0",
                                        ",meta=1:0:20:24:32:height@28", ",root=internal",
                                        ",null-ones"};
    Plan plan = {seed, .is_loose = is_loose, .has = {true, true, true}, "", ""};
    plan.type = (bpt_key_type)(BPT_KEY_I32 + pick(&plan, 3));
    plan.has[COUNT] = pick(&plan, 3) > 0;
    for (Member member = PARENT; member < MEMBERS && !is_loose; member++)
        plan.has[member] = pick(&plan, 4) == 0;
    if (!is_loose && plan.has[COUNT] && pick(&plan, 5) == 0)
        plan.count_meaning = ":count=children";
    if (!is_loose && !plan.has[COUNT] && plan.type != BPT_KEY_STRING && pick(&plan, 3) == 0)
        plan.unused = ":unused=max";
    bpt_word leaf = random_node(&plan, true), internal = random_node(&plan, false);
    const char *level = is_loose ? "" : levels[pick(&plan, BPT_COUNT(levels))];
    uint32_t meta = pick(&plan, 2 * BPT_COUNT(metas));
    return format_named(bpt_wordf("badger,key=%s,%s,%s%s%s", bpt_key_type_name(plan.type),
                                  leaf.text, internal.text, level,
                                  is_loose || meta >= BPT_COUNT(metas) ? "" : metas[meta])
                            .text);
}

bpt_format random_structs(uint64_t seed)
{
    return random_layout(seed, false);
}

bpt_format random_offsets(uint64_t seed)
{
    return random_layout(seed, true);
}
