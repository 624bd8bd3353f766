/* --records */
#include "bptdump/bptdump.h"
#include "bptdump/omissions.h"
#include "detect/deletions.h"
#include "format/has.h"
#include "format/members.h"
#include "read/cut.h"
#include "read/walk_ahead.h"

enum {
    FLUSH_SIZE = 1 << 16,
    MAX_COLUMNS = BPT_FIXED_VALUE / 8
};

typedef struct {
    Dump *dump;
    bpt_record_style style;
    bpt_range range;
    uint64_t keys, gaps, unreadable, disorders;
    Continuity continuity;
    bpt_bound previous;
    size_t pending;
    char buffer[FLUSH_SIZE + BPT_MAX_RECORD_TEXT];
} Listing;

void print_value_json(bpt_json *json, const bpt_record_style *style, bpt_bytes value)
{
    if (bpt_has_record_ids(style->format)) {
        bpt_json_number(json, "page", bpt_get32(value.data));
        bpt_json_number(json, "slot", bpt_get16(value.data + 4));
    } else if (style->values == BPT_VALUE_COLUMNS) {
        bpt_json_array(json, "columns");
        for (size_t i = 0; i < style->columns; i++)
            bpt_json_key(json, NULL, BPT_KEY_I64, bpt_key_load(BPT_KEY_I64, value.data + 8 * i));
        bpt_json_end(json);
    } else {
        bpt_json_bytes(json, "value", bpt_value_shown(style, value));
    }
}

static void flush(Listing *listing)
{
    fwrite(listing->buffer, 1, listing->pending, stdout);
    listing->pending = 0;
}

static void print_record(Listing *listing, bpt_key key, bpt_bytes value)
{
    bpt_json *json = listing->dump->json;
    listing->disorders +=
        listing->previous.kind == BPT_CLOSED && !bpt_key_less(listing->previous.key, key);
    listing->keys +=
        listing->previous.kind != BPT_CLOSED || !bpt_key_equal(listing->previous.key, key);
    listing->previous = (bpt_bound){BPT_CLOSED, key};
    if (json) {
        bpt_json_object(json, NULL);
        bpt_json_key(json, "key", listing->style.format->key_type, key);
        print_value_json(json, &listing->style, value);
        bpt_json_end(json);
        return;
    }
    listing->pending +=
        bpt_record_print(listing->buffer + listing->pending, &listing->style, key, value);
    if (listing->pending >= FLUSH_SIZE)
        flush(listing);
}

static bpt_step print_leaf(void *context, const bpt_visit *visit)
{
    Listing *listing = context;
    const bpt_node *leaf = &visit->node;
    listing->gaps += visit->arrival != BPT_ARRIVED || bpt_node_lacks_entries(leaf);
    if (visit->arrival == BPT_ARRIVED)
        bpt_notice_reserved(&listing->dump->image, leaf);
    follow_continuity(&listing->continuity, visit, listing->dump->image.pages);
    for (uint32_t i = 0; visit->arrival == BPT_ARRIVED && leaf->is_leaf && i < leaf->count; i++) {
        bpt_key key = bpt_node_key(leaf, i);
        if (!bpt_range_holds(&listing->range, key) || bpt_node_is_deleted(leaf, i))
            continue;
        bpt_bytes value = bpt_node_value(leaf, i);
        if (value.data)
            print_record(listing, key, value);
        else
            listing->unreadable++;
    }
    return ferror(stdout) ? BPT_WALK_STOP : BPT_WALK_INTO;
}

static bpt_range wanted_range(const Dump *dump)
{
    const Settings *settings = dump->settings;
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
    const Settings *settings = dump->settings;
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

static int32_t conclude(Listing *listing)
{
    bpt_warn_of_deletions(&listing->dump->image);
    if (listing->disorders)
        cli_message("the keys are not all in order, because the tree is damaged; see bptfsck");
    if (listing->gaps + listing->unreadable == 0)
        return ferror(stdout) ? EXIT_FINE
                              : report_omissions(&listing->dump->image, &listing->continuity,
                                                 listing->range, listing->keys);
    cli_message("records are missing: could not read %s and %s; bptfsck --repair may get more",
                bpt_word_plural(listing->gaps, "subtree", "subtrees").text,
                bpt_word_plural(listing->unreadable, "value", "values").text);
    return EXIT_FAULTS;
}

int32_t dump_records(Dump *dump)
{
    bpt_range range = wanted_range(dump);
    bpt_record_style style = wanted_style(dump);
    Listing *listing = cli_need(calloc(1, sizeof *listing));
    bpt_error error;
    listing->dump = dump;
    listing->range = range;
    listing->style = style;
    if (dump->json)
        bpt_json_array(dump->json, "records");
    else if (style.csv)
        print_csv_header(&style, dump->settings->bom);
    bpt_status walked = bpt_walk_ahead(&dump->image, &(bpt_walk_options){.only = range}, print_leaf,
                                       listing, &error);
    flush(listing);
    int32_t status = walked == BPT_OK ? conclude(listing) : cli_fail(&error);
    if (dump->json) {
        bpt_json_end(dump->json);
        bpt_json_bool(dump->json, "complete", status == EXIT_FINE);
    }
    free(listing);
    return status;
}
