/* One file's report, in words and as JSON. */
#include "bptfsck/bptfsck.h"
#include "format/deleted.h"

static const char crash_cause[] =
    "the program crashed or was killed halfway through a split or merge";

typedef struct {
    FILE *out;
    bpt_json *json;
    bpt_code code;
} FindingListing;

bool is_compatible(const bpt_report *report)
{
    return report->errors == bpt_report_family_count(report, "content");
}

const char *verdict_of(const Inspection *inspection)
{
    const bpt_report *report = &inspection->report;
    if (inspection->error.status != BPT_OK)
        return "unrecognized";
    return report->errors > bpt_report_family_count(report, "compat") ? "damaged"
           : report->warnings                                         ? "warnings"
                                                                      : "clean";
}

static void list_finding(void *context, const bpt_finding *finding)
{
    const FindingListing *listing = context;
    if (listing->json)
        bpt_json_finding(listing->json, finding);
    else if (finding->code == listing->code)
        show_finding(listing->out, "", finding);
}

/* Checking again costs little time, whereas keeping a million findings would cost much memory. */
static void list_again(Inspection *inspection, FindingListing listing)
{
    bpt_check_options options = inspection->options;
    bpt_report report;
    options.keep = 0;
    options.on_finding = list_finding;
    options.context = &listing;
    if (ferror(listing.out))
        return;
    bpt_check(&inspection->image, &options, &report, &inspection->error);
    bpt_report_free(&report);
}

static void print_all_findings(FILE *out, Inspection *inspection)
{
    const bpt_finding *firsts[BPT_CODE_COUNT];
    size_t count = first_findings(&inspection->report, firsts);
    for (size_t i = 0; i < count; i++) {
        list_again(inspection, (FindingListing){out, NULL, firsts[i]->code});
        show_advice(out, "", firsts[i], inspection->path);
    }
}

static void print_summary(FILE *out, const Inspection *inspection)
{
    const bpt_report *report = &inspection->report;
    const bpt_format *expect = inspection->options.expect;
    uint64_t errors = report->errors - bpt_report_family_count(report, "compat");
    fprintf(out, "%s: %s%s%s", cli_safe(inspection->path).text,
            cli_colour(errors ? CLI_RED : CLI_GREEN),
            errors             ? "damaged"
            : report->warnings ? "sound"
                               : "clean",
            cli_colour(CLI_PLAIN));
    if (errors)
        fprintf(out, ", %s", bpt_word_plural(errors, "error", "errors").text);
    if (report->warnings)
        fprintf(out, ", %s", bpt_word_plural(report->warnings, "warning", "warnings").text);
    fputc('.', out);
    if (inspection->forecast.known)
        print_forecast(out, report, &inspection->forecast);
    else if (errors > bpt_report_family_count(report, "content"))
        fputs(" bptfsck --repair recovers it.", out);
    else if (errors)
        fputs(" The structure is sound, but the records are not the right ones.", out);
    else if (inspection->options.model || inspection->options.relation)
        fprintf(out, " It matches the %s.", inspection->options.model ? "log" : "relation");
    if (expect)
        fprintf(out, " %s with %s.", is_compatible(report) ? "Compatible" : "Not compatible",
                expect->open & BPT_OPEN_KEY_TYPE
                    ? bpt_wordf("badger,layout=%c", expect->family).text
                    : bpt_format_name(expect).text);
    fputc('\n', out);
}

static void print_evidence(FILE *out, const char *evidence)
{
    for (size_t length = 0; *evidence; evidence += length + (evidence[length] == '\n')) {
        length = strcspn(evidence, "\n");
        fprintf(out, "  evidence: %.*s\n", (int32_t)length, evidence);
    }
}

void print_report(FILE *out, Inspection *inspection)
{
    bool checked = inspection->error.status == BPT_OK;
    if (checked)
        show_headline(out, &inspection->image, &inspection->report);
    if (checked && inspection->settings->verbose)
        show_undecided(out, &inspection->image.format, ~(uint32_t)SHOWN_IN_NAME);
    if (inspection->settings->verbose)
        print_evidence(out, inspection->image.evidence);
    if (!checked)
        return;
    if (inspection->settings->all)
        print_all_findings(out, inspection);
    else
        show_findings(out, "", &inspection->report, inspection->path);
    if (bpt_could_be_crash(&inspection->report))
        fprintf(out, "another likely cause: %s\n", crash_cause);
    print_effect(out, &inspection->forecast);
    print_summary(out, inspection);
}

static void print_figures(bpt_json *json, const Inspection *inspection)
{
    const bpt_report *report = &inspection->report;
    uint32_t undecided = bpt_image_undecided(&inspection->image.format);
    bpt_json_number(json, "pages", inspection->image.pages);
    bpt_json_number(json, "height", report->height);
    bpt_json_number(json, "errors", report->errors);
    bpt_json_number(json, "warnings", report->warnings);
    bpt_json_number(json, "stray_records", report->stray_records);
    if (bpt_has_deletion_flags(&inspection->image.format))
        bpt_json_number(json, "deleted_records", report->deleted);
    print_forecast_json(json, report, &inspection->forecast);
    if (bpt_could_be_crash(report))
        bpt_json_string(json, "other_cause", crash_cause);
    if (inspection->options.expect)
        bpt_json_bool(json, "compatible", is_compatible(report));
    bpt_json_string(json, "confidence", bpt_confidence_name(inspection->image.confidence));
    bpt_json_number(json, "weighed_pages", inspection->image.measure.written);
    bpt_json_number(json, "explained_pages", inspection->image.measure.explained);
    bpt_json_array(json, "undecided");
    for (uint32_t bit = 1; bit <= undecided; bit <<= 1)
        if (undecided & bit)
            bpt_json_string(json, NULL, bpt_trait_names(bit).text);
    bpt_json_end(json);
    bpt_json_object(json, "counts");
    for (bpt_code code = 0; code < BPT_CODE_COUNT; code++)
        if (report->counts[code])
            bpt_json_number(json, bpt_problem_of(code)->name, report->counts[code]);
    bpt_json_end(json);
}

void print_report_json(FILE *out, Inspection *inspection)
{
    const bpt_report *report = &inspection->report;
    bool checked = inspection->error.status == BPT_OK;
    bpt_json json = {.out = out};
    bpt_json_object(&json, NULL);
    bpt_json_string(&json, "file", inspection->path);
    bpt_json_string(&json, "format",
                    checked ? bpt_format_name(&inspection->image.format).text : NULL);
    bpt_json_string(&json, "verdict", verdict_of(inspection));
    bpt_json_number(&json, "records", checked ? report->records : 0);
    if (checked)
        print_figures(&json, inspection);
    else
        bpt_json_string(&json, "error", inspection->error.message);
    if (inspection->settings->verbose)
        bpt_json_string(&json, "evidence", inspection->image.evidence);
    bpt_json_array(&json, "findings");
    if (checked && inspection->settings->all)
        list_again(inspection, (FindingListing){out, &json, 0});
    for (size_t i = 0; checked && !inspection->settings->all && i < report->findings.count; i++)
        bpt_json_finding(&json, &report->findings.items[i]);
    bpt_json_end(&json);
    bpt_json_end(&json);
}
