/* Working out and saying what the damage does. The figures are those of repair's own account. */
#include "bptfsck/bptfsck.h"

#include "format/has.h"
#include "repair/account.h"

typedef struct {
    bpt_searcher *searcher;
    uint64_t misses;
} SearchMisses;

static void start_searches(void *context)
{
    ((SearchMisses *)context)->misses = 0;
}

static void search_for(void *context, bpt_key key, bool kept)
{
    SearchMisses *searches = context;
    searches->misses += kept && !bpt_searcher_finds(searches->searcher, key);
}

static bool has_structural_error(const bpt_report *report)
{
    for (bpt_code code = 0; code < BPT_CODE_COUNT; code++)
        if (report->counts[code] && bpt_is_structural_error(code))
            return true;
    return false;
}

bpt_status make_forecast(bpt_image *image, const bpt_report *report, Forecast *forecast,
                         bpt_error *error)
{
    *forecast = (Forecast){.known = has_structural_error(report)};
    if (!forecast->known)
        return BPT_OK;
    SearchMisses searches = {cli_need(bpt_searcher_open(image)), 0};
    bpt_status status =
        bpt_forecast(image, &(bpt_key_listener){start_searches, search_for, &searches},
                     &forecast->repair, error);
    bpt_searcher_close(searches.searcher);
    forecast->search_misses = searches.misses;
    return status == BPT_OK ? bpt_scan_siblings(image, &forecast->scan, error) : status;
}

void print_effect(FILE *out, const Forecast *forecast)
{
    const bpt_repair_report *repair = &forecast->repair;
    if (!forecast->known || repair->kept == 0)
        return;
    fprintf(out,
            "effect: of %s%s, a search misses %s; a scan along the siblings sees %" PRIu64 "%s\n",
            bpt_records_word(&repair->format, repair->kept).text,
            repair->lost_range_count ? " still there" : "",
            forecast->search_misses ? bpt_word_number(forecast->search_misses).text : "none",
            forecast->scan.records, forecast->scan.loops ? " and then loops" : "");
}

static void print_nothing_lost(FILE *out, const bpt_format *format, uint64_t records)
{
    fprintf(out, " %s%s %s readable; bptfsck --repair would lose none.", records > 1 ? "All " : "",
            bpt_records_word(format, records).text, records == 1 ? "is" : "are");
}

void print_forecast(FILE *out, const bpt_report *report, const Forecast *forecast)
{
    const bpt_repair_report *repair = &forecast->repair;
    uint64_t aside = bpt_repair_set_aside(repair);
    bpt_word kept = bpt_records_word(&repair->format, repair->kept);
    if (!aside && !repair->lost_range_count) {
        if (repair->kept == report->records && repair->kept && !forecast->search_misses)
            print_nothing_lost(out, &repair->format, repair->kept);
        else
            fprintf(out, " bptfsck --repair would keep %s and lose none.", kept.text);
        return;
    }
    fprintf(out, " bptfsck --repair would keep %s", kept.text);
    if (aside)
        fprintf(out, " and move %" PRIu64 " to lost+found", aside);
    if (repair->lost_range_count)
        fprintf(out, "; records may be lost in %s",
                bpt_word_plural(repair->lost_range_count, "key range", "key ranges").text);
    fputs(aside > repair->kept ? ". Most would be moved to lost+found: add --dry-run to see why."
                               : ". Add --dry-run for details.",
          out);
}

void print_forecast_json(bpt_json *json, const bpt_report *report, const Forecast *forecast)
{
    const bpt_repair_report *repair = &forecast->repair;
    bpt_json_number(json, "search_misses", forecast->search_misses);
    bpt_json_number(json, "scan_sees", forecast->known ? forecast->scan.records : report->records);
    bpt_json_bool(json, "scan_loops", forecast->scan.loops);
    if (!forecast->known)
        return;
    bpt_json_object(json, "repair");
    bpt_json_number(json, "kept", repair->kept);
    bpt_json_number(json, "set_aside", bpt_repair_set_aside(repair));
    bpt_json_number(json, "lost_range_count", repair->lost_range_count);
    bpt_json_end(json);
}
