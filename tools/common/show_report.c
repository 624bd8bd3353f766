/* A check's headline and findings as text. */
#include "common/show.h"
#include "format/has.h"

void show_headline(FILE *out, const bpt_image *image, const bpt_report *report)
{
    fprintf(out, "%s%s%s: %s, %s, height %u, %s%s\n", cli_colour(CLI_BOLD),
            cli_safe(image->file.path).text, cli_colour(CLI_PLAIN),
            bpt_format_name(&image->format).text,
            bpt_word_plural(image->pages, "page", "pages").text, report->height,
            bpt_records_word(&image->format, report->records).text,
            report->deleted ? bpt_wordf(" and %" PRIu64 " flagged as deleted", report->deleted).text
                            : "");
    show_undecided(out, &image->format, SHOWN_IN_NAME);
}

void show_finding(FILE *out, const char *indent, const bpt_finding *finding)
{
    const bpt_problem *problem = bpt_problem_of(finding->code);
    fprintf(out, "%s%s%s %s%s: %s\n", indent,
            cli_colour(problem->severity == BPT_ERROR ? CLI_RED : CLI_YELLOW),
            bpt_severity_name(problem->severity), problem->name, cli_colour(CLI_PLAIN),
            finding->message);
}

void show_advice(FILE *out, const char *indent, const bpt_finding *first, const char *path)
{
    const bpt_problem *problem = bpt_problem_of(first->code);
    fprintf(out, "%s  likely cause: %s\n", indent, problem->cause);
    if (bpt_code_in_family(first->code, "compat") || bpt_code_in_family(first->code, "journal"))
        fprintf(out, "%s  remedy: %s\n", indent, problem->remedy);
    else if (path)
        fprintf(out, "%s  look: %s\n", indent,
                cli_command(bpt_wordf("bptdump --page %" PRIu64, first->page).text, path).text);
}

size_t first_findings(const bpt_report *report, const bpt_finding **firsts)
{
    const bpt_finding *by_code[BPT_CODE_COUNT] = {0};
    size_t count = 0;
    for (size_t i = report->findings.count; i-- > 0;)
        by_code[report->findings.items[i].code] = &report->findings.items[i];
    for (uint32_t pass = 0; pass < 2; pass++)
        for (bpt_code code = 0; code < BPT_CODE_COUNT; code++)
            if (by_code[code] && bpt_problem_of(code)->severity == (pass ? BPT_WARNING : BPT_ERROR))
                firsts[count++] = by_code[code];
    return count;
}

void show_findings(FILE *out, const char *indent, const bpt_report *report, const char *path)
{
    const bpt_finding *firsts[BPT_CODE_COUNT];
    size_t count = first_findings(report, firsts);
    for (size_t i = 0; i < count; i++) {
        uint64_t more = report->counts[firsts[i]->code] - 1;
        show_finding(out, indent, firsts[i]);
        if (more > 0)
            fprintf(out, "%s  and %" PRIu64 " more like it%s\n", indent, more,
                    path ? " (--all lists them)" : "");
        show_advice(out, indent, firsts[i], path);
    }
}
