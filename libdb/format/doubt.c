/* What an index does not show of its layout, and the writes that this rules out. */
#include "format/members.h"

const char *bpt_layout_doubt(const bpt_format *format)
{
    static const char *const by_height[] = {
        NULL,
        "where each member of an internal page lies",
        "what the level and the other members hold in a tree of 3 levels",
        "whether the level is a flag or a height",
    };
    if (format->has_unknown_member)
        return "what one member of the structs means";
    return by_height[bpt_min(format->known_height, BPT_COUNT(by_height) - 1)];
}

bpt_status bpt_layout_allows(const bpt_format *format, uint32_t height, bpt_error *error)
{
    if (!format->has_unknown_member && (!format->known_height || height <= format->known_height))
        return BPT_OK;
    return bpt_fail(error, BPT_INVALID,
                    "cannot write this without a guess: the index does not show %s. Compare %s "
                    "with the engine's structs and give --format; see bpt-formats(5)",
                    bpt_layout_doubt(format), bpt_format_name(format).text);
}
