/* Ranges of keys. */
#include "bpt/key.h"

static bool ends_before(bpt_bound high, bpt_bound low)
{
    if (high.kind == BPT_UNBOUNDED || low.kind == BPT_UNBOUNDED)
        return false;
    if (bpt_key_equal(high.key, low.key))
        return high.kind == BPT_OPEN || low.kind == BPT_OPEN;
    return bpt_key_less(high.key, low.key);
}

bool bpt_ranges_meet(const bpt_range *a, const bpt_range *b)
{
    return !ends_before(a->high, b->low) && !ends_before(b->high, a->low);
}

bpt_status bpt_range_validate(bpt_key_type type, const bpt_range *range, bpt_error *error)
{
    if (range->low.kind == BPT_UNBOUNDED || range->high.kind == BPT_UNBOUNDED ||
        !bpt_key_less(range->high.key, range->low.key))
        return BPT_OK;
    return bpt_fail(error, BPT_INVALID, "the low bound %s is above the high bound %s",
                    bpt_key_word(type, range->low.key).text,
                    bpt_key_word(type, range->high.key).text);
}

bpt_word bpt_range_word(bpt_key_type type, const bpt_range *range)
{
    bpt_bound low = range->low, high = range->high;
    return bpt_wordf("%c%s, %s%c", low.kind == BPT_CLOSED ? '[' : '(',
                     low.kind == BPT_UNBOUNDED ? "-inf" : bpt_key_word(type, low.key).text,
                     high.kind == BPT_UNBOUNDED ? "+inf" : bpt_key_word(type, high.key).text,
                     high.kind == BPT_CLOSED ? ']' : ')');
}
