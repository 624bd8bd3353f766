/* Telling what a crash in the middle of an operation can leave from what only a bug can. */
#include "check/effect.h"

enum {
    MOST_WRONG_LINKS = 4,
    MOST_ERRORS_PER_LEVEL = 2 * BPT_MAX_ENTRIES
};

/* Each page is as before or after the operation, so the fault lies between pages, not in one. */
static bool lies_between_pages(bpt_code code)
{
    static const char *const families[] = {"pointer", "parent",   "sibling",
                                           "depth",   "freelist", "leak"};
    for (size_t i = 0; i < BPT_COUNT(families); i++)
        if (bpt_code_in_family(code, families[i]))
            return true;
    return code == BPT_ORDER_RANGE || code == BPT_ORDER_SEPARATOR_EQUAL ||
           code == BPT_ORDER_DUPLICATE || code == BPT_NODE_WRONG_TYPE || code == BPT_HEADER_HEIGHT;
}

bool bpt_is_structural_error(bpt_code code)
{
    return bpt_problem_of(code)->severity == BPT_ERROR &&
           bpt_problem_of(code)->fix != BPT_FIX_NOTHING;
}

bool bpt_could_be_crash(const bpt_report *report)
{
    uint64_t between = bpt_report_family_count(report, "leak");
    for (bpt_code code = 0; code < BPT_CODE_COUNT; code++) {
        if (!report->counts[code] || !bpt_is_structural_error(code))
            continue;
        if (!lies_between_pages(code))
            return false;
        between += report->counts[code];
    }
    return between > 0 && between <= MOST_ERRORS_PER_LEVEL * ((uint64_t)report->height + 1) &&
           bpt_report_family_count(report, "sibling") <= MOST_WRONG_LINKS &&
           bpt_report_family_count(report, "leak") <= MOST_WRONG_LINKS + (uint64_t)report->height;
}
