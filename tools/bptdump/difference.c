/* --diff */
#include "bptdump/bptdump.h"
#include "compare/checked.h"
#include "io/watch.h"

enum {
    SHOWN_CHANGES = 20
};

typedef struct {
    bpt_json *json;
    const bpt_format *formats[2];
    int32_t status;
} DiffListing;

static const char *const side_names[] = {"before", "after"};

static void print_record(void *context, const bpt_record_change *change)
{
    DiffListing *listing = context;
    listing->status |= EXIT_FAULTS;
    bpt_json_object(listing->json, NULL);
    bpt_json_key(listing->json, "key", listing->formats[0]->key_type, change->key);
    for (size_t side = 0; side < 2; side++) {
        if (!change->values[side].data) {
            bpt_json_string(listing->json, side_names[side], NULL);
            continue;
        }
        bpt_json_object(listing->json, side_names[side]);
        print_value_json(listing->json, &(bpt_record_style){.format = listing->formats[side]},
                         change->values[side]);
        bpt_json_end(listing->json);
    }
    bpt_json_end(listing->json);
}

static void print_field(void *context, const bpt_field_change *change)
{
    DiffListing *listing = context;
    bool of_field = *change->field.text;
    listing->status |= EXIT_FAULTS;
    bpt_json_object(listing->json, NULL);
    bpt_json_number(listing->json, "page", change->page);
    bpt_json_string(listing->json, "field", of_field ? change->field.text : NULL);
    for (size_t side = 0; side < 2; side++)
        bpt_json_string(listing->json, side_names[side],
                        !of_field                    ? change->roles[side]
                        : *change->values[side].text ? change->values[side].text
                                                     : NULL);
    bpt_json_end(listing->json);
}

/* Another view may have had the file checked already. */
static const bpt_report *report_of(const Dump *dump)
{
    return dump->is_checked ? &dump->report : NULL;
}

static int32_t compare_as_json(Dump *dump, bpt_image *other, bool same_layout)
{
    DiffListing listing = {dump->json, {&dump->image.format, &other->format}, EXIT_FINE};
    bpt_change_listener listener = {print_record, print_field, &listing};
    bpt_error error;
    bpt_json_object(dump->json, "diff");
    bpt_json_string(dump->json, "file", other->file.path);
    bpt_json_string(dump->json, "format", bpt_format_name(&other->format).text);
    bpt_json_array(dump->json, "records");
    bpt_status status = bpt_compare_records(&dump->image, other, &listener, &error);
    bpt_json_end(dump->json);
    if (status == BPT_OK && same_layout) {
        bpt_json_array(dump->json, "fields");
        status = bpt_compare_checked_pages(&dump->image, report_of(dump), other, &listener, &error);
        bpt_json_end(dump->json);
    }
    bpt_json_end(dump->json);
    return status == BPT_OK ? listing.status : cli_fail(&error);
}

static int32_t compare_as_text(Dump *dump, bpt_image *other, bool same_layout)
{
    uint64_t limit = dump->settings->all ? UINT64_MAX : SHOWN_CHANGES;
    printf("--- %s (%s)\n", cli_safe(dump->image.file.path).text,
           bpt_format_name(&dump->image.format).text);
    printf("+++ %s (%s)\n", cli_safe(other->file.path).text, bpt_format_name(&other->format).text);
    int32_t status = show_record_changes(&dump->image, other, limit);
    if (!same_layout)
        puts("pages: not compared, since the formats differ");
    return status < EXIT_FAILED && same_layout
               ? status | show_page_changes(&dump->image, other, limit, report_of(dump))
               : status;
}

int32_t dump_difference(Dump *dump)
{
    const bpt_format *format = &dump->image.format;
    bpt_image other;
    bpt_error error;
    if (bpt_image_open(
            &other, dump->settings->other,
            &(bpt_image_options){cli_format(&dump->settings->format), format, BPT_INSPECT},
            &error) != BPT_OK)
        return cli_fail(&error);
    bool same_layout = !bpt_formats_conflict(format, &other.format);
    int32_t status = (dump->json ? compare_as_json : compare_as_text)(dump, &other, same_layout);
    if (bpt_file_confirm(&other.file, &error) != BPT_OK)
        status = cli_fail(&error);
    bpt_image_close(&other);
    return status;
}
