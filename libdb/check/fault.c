/* Turning a fault into a finding. */
#include "check/checker.h"

#include <stdlib.h>

static bpt_word placeholder_text(const bpt_fault *fault, const char *name)
{
    const char *text = name[0] == 'e'   ? fault->expected
                       : name[0] == 'f' ? fault->found
                                        : fault->detail;
    if (name[0] == 'p')
        return bpt_word_number(fault->page);
    return name[0] == 's' ? bpt_wordf("%d", fault->slot) : bpt_wordf("%s", text ? text : "");
}

static bpt_finding put_into_words(const bpt_fault *fault)
{
    bpt_finding finding = {fault->code,
                           fault->page,
                           fault->slot,
                           fault->byte,
                           placeholder_text(fault, "expected"),
                           placeholder_text(fault, "found"),
                           ""};
    for (const char *rest = bpt_problem_of(fault->code)->message; *rest;) {
        size_t plain = strcspn(rest, "{");
        bpt_append(finding.message, sizeof finding.message, "%.*s%s", (int32_t)plain, rest,
                   rest[plain] ? placeholder_text(fault, rest + plain + 1).text : "");
        rest += rest[plain] ? strcspn(rest, "}") + 1 : plain;
    }
    return finding;
}

void bpt_report_fault(bpt_checker *checker, bpt_fault fault)
{
    bpt_report *report = checker->report;
    const bpt_check_options *options = checker->options;
    bool is_error = bpt_problem_of(fault.code)->severity == BPT_ERROR;
    bool keep = report->counts[fault.code]++ < options->keep;
    ++*(is_error ? &report->errors : &report->warnings);
    bpt_cell_mark(&report->map, fault.page, is_error ? BPT_CELL_ERROR : BPT_CELL_WARNING);
    if (!keep && !options->on_finding)
        return;
    bpt_finding finding = put_into_words(&fault);
    if (keep && !BPT_PUSH(report->findings, finding))
        checker->out_of_memory = true;
    if (options->on_finding)
        options->on_finding(options->context, &finding);
}

void bpt_notice_null(bpt_checker *checker, bpt_link link)
{
    if (link.state == BPT_LINK_NONE && link.raw == UINT64_MAX)
        checker->image->format.traits |= BPT_TRAIT_NULL_ONES;
}

bpt_word bpt_link_hint(const bpt_checker *checker, bpt_link link)
{
    const bpt_format *format = checker->format;
    uint64_t pages = checker->image->pages;
    bpt_link low_half = bpt_link_decode(format, link.raw & UINT32_MAX, pages);
    if (link.state == BPT_LINK_NONE || link.state == BPT_LINK_PAGE ||
        format->pointer_width < sizeof(uint64_t))
        return bpt_wordf("%s", "");
    if (link.state == BPT_LINK_PAST_END && link.page < checker->header.page_count)
        return bpt_wordf("; the header counts that page, so the file was cut short");
    if (low_half.state == BPT_LINK_PAGE)
        return bpt_wordf("; its low 32 bits are %s, so the upper half is junk",
                         bpt_link_word(low_half).text);
    if (format->pointer_unit != 1 && link.raw <= pages)
        return bpt_wordf("; it looks like a page number, but this file has byte offsets");
    return bpt_wordf("%s", "");
}
