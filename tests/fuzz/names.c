/* Format names. A name that is accepted must print, read back, and give a file that checks clean.
 */
#include "fuzz/support.h"

static void ensure_usable(const bpt_format *format)
{
    bpt_load_options options = {format, .orders = {2, 2}, .min_pages = 1, .no_sync = true};
    bpt_image image;
    bpt_report report;
    bpt_error error;
    clear_scratch();
    ENSURE(bpt_load(TABLE, &(bpt_input){BPT_INPUT_GENERATED, .count = 14}, &options, NULL,
                    &error) == BPT_OK &&
               bpt_image_open(&image, TABLE, &(bpt_image_options){.format = format}, &error) ==
                   BPT_OK &&
               bpt_check(&image, &(bpt_check_options){.keep = 1}, &report, &error) == BPT_OK,
           error.message);
    ENSURE(report.errors == 0 && report.records == 14,
           report.findings.count ? report.findings.items[0].message : "records");
    bpt_report_free(&report);
    bpt_image_close(&image);
}

/* The first byte chooses a name to start from, and the rest replaces a part of it. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bpt_bytes input = {data, size};
    const char *start = sample_format_name(take(&input, 1));
    size_t length = strlen(start), from = take(&input, 1) % (length + 1),
           to = bpt_min(length, from + take(&input, 1));
    char *name = calloc(1, length + input.size + 1);
    bpt_format format, again;
    bpt_error error;
    ENSURE(name, "memory");
    snprintf(name, length + input.size + 1, "%.*s%.*s%s", (int)from, start, (int)input.size,
             (const char *)input.data, start + to);
    if (bpt_format_parse(name, &format, &error) == BPT_OK) {
        bpt_word printed = bpt_format_name(&format);
        ENSURE(bpt_format_parse(printed.text, &again, &error) == BPT_OK, error.message);
        ENSURE(strcmp(printed.text, bpt_format_name(&again).text) == 0, name);
        ensure_usable(&format);
    }
    free(name);
    return 0;
}
