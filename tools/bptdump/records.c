/* --records */
#include "bptdump/bptdump.h"
#include "detect/deletions.h"
#include "format/has.h"
#include "read/read.h"

enum {
    MAX_COLUMNS = BPT_FIXED_VALUE / 8
};

static bpt_range wanted_range(const Dump *dump)
{
    const DumpSettings *settings = dump->settings;
    bpt_range range = {0};
    bpt_error error;
    if (settings->from || settings->after)
        range.low = settings->from
                        ? (bpt_bound){BPT_CLOSED, key_argument(dump, "from", settings->from)}
                        : (bpt_bound){BPT_OPEN, key_argument(dump, "after", settings->after)};
    if (settings->to || settings->before)
        range.high = settings->to
                         ? (bpt_bound){BPT_CLOSED, key_argument(dump, "to", settings->to)}
                         : (bpt_bound){BPT_OPEN, key_argument(dump, "before", settings->before)};
    if (bpt_range_validate(dump->image.format.key_type, &range, &error) != BPT_OK)
        cli_usage_error("%s", error.message);
    return range;
}

static bpt_record_style wanted_style(Dump *dump)
{
    const DumpSettings *settings = dump->settings;
    bpt_record_style style = {&dump->image.format, settings->csv,
                              settings->all_bytes ? BPT_VALUE_ALL_BYTES : BPT_VALUE_TEXT, 0};
    if (!settings->as_columns)
        return style;
    if (!bpt_has_padded_values(&dump->image.format))
        cli_usage_error("--columns is for fixed tables");
    uint32_t recorded = bpt_value_columns(&dump->image);
    style.values = BPT_VALUE_COLUMNS;
    style.columns = recorded ? recorded : MAX_COLUMNS;
    return style;
}

static void print_csv_header(const bpt_record_style *style, bool marked)
{
    if (marked)
        fputs("\xef\xbb\xbf", stdout);
    if (bpt_has_record_ids(style->format)) {
        puts(style->format->key_type == BPT_KEY_STRING ? "escaped_key,page,slot" : "key,page,slot");
        return;
    }
    printf("key%s", style->columns ? "" : "," BPT_ESCAPED_COLUMN);
    for (uint32_t i = 0; i < style->columns; i++)
        printf(",column%u", i + 2);
    putchar('\n');
}

static int32_t conclude(bpt_image *image, bpt_range range, const ListingTally *tally)
{
    bpt_warn_of_deletions(image);
    if (tally->disorders)
        cli_message("the keys are not all in order, because the tree is damaged; see bptfsck");
    if (tally->gaps + tally->unreadable == 0)
        return ferror(stdout) ? EXIT_FINE
                              : report_omissions(image, &tally->chain, range, tally->keys);
    cli_message("records are missing: could not read %s and %s; bptfsck --repair may get more",
                bpt_word_plural(tally->gaps, "subtree", "subtrees").text,
                bpt_word_plural(tally->unreadable, "value", "values").text);
    return EXIT_FAULTS;
}

int32_t dump_records(Dump *dump)
{
    bpt_range range = wanted_range(dump);
    bpt_record_style style = wanted_style(dump);
    ListingTally tally;
    bpt_error error;
    if (dump->json)
        bpt_json_array(dump->json, "records");
    else if (style.csv)
        print_csv_header(&style, dump->settings->bom);
    int32_t status = list_records(dump, &style, range, &tally, &error) == BPT_OK
                         ? conclude(&dump->image, range, &tally)
                         : cli_fail(&error);
    if (dump->json) {
        bpt_json_end(dump->json);
        bpt_json_bool(dump->json, "complete", status == EXIT_FINE);
    }
    return status;
}
