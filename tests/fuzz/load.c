/* Loading from each kind of input: the result holds what was read, or the target is as it was. */
#include "fuzz/support.h"

#include <unistd.h>

#define SOURCE scratch_path("source")

typedef enum {
    FROM_TEXT,
    FROM_TABLE,
    FROM_RELATION,
    GENERATED
} Source;

static bpt_status apply(void *model, const bpt_op *op, bpt_error *error)
{
    return bpt_model_apply(model, op, error);
}

/* The records of the input, read without the loader. False for an input that has no such reader. */
static bool read_records(const bpt_input *input, Source source, const bpt_format *format,
                         uint32_t key_offset, bpt_model *model)
{
    bpt_lines *lines = NULL;
    if (source == FROM_RELATION)
        return bpt_relation_scan(&(bpt_relation){input->path, key_offset, format->key_type}, apply,
                                 model, NULL) == BPT_OK;
    bool is_read = source == FROM_TEXT && !input->empty_value && !input->drop_empty &&
                   bpt_lines_open(&lines, input->path, NULL, NULL, NULL) == BPT_OK &&
                   bpt_text_read(lines, format, &input->text, NULL, apply, model, NULL) == BPT_OK;
    bpt_lines_close(lines);
    return is_read;
}

static bpt_load_options take_options(bpt_bytes *input, bpt_format *format)
{
    uint64_t flags = take(input, 1), name = take(input, 1), fill = take(input, 1),
             orders = take(input, 1), offset = take(input, 1);
    bpt_format_parse(sample_format_name(name), format, NULL);
    return (bpt_load_options){flags & 1 ? format : NULL,
                              (bpt_existing)((flags >> 1 & 3) % 3),
                              (bpt_duplicates)((flags >> 3 & 3) % 3),
                              (uint32_t)fill,
                              {(uint32_t)orders % 16, (uint32_t)orders / 16},
                              .min_pages = 1,
                              .index = {flags & 32 ? "relation" : NULL, (uint32_t)offset},
                              .memory = BPT_MIN_MEMORY,
                              .no_sync = true};
}

/* Makes the source, and the target if there is to be one. */
static void make_files(Source source, bool has_target, bpt_bytes *input)
{
    clear_scratch();
    if (has_target || source == FROM_TABLE || source == FROM_RELATION)
        make_damaged_table(input, NULL);
    if (source == FROM_TEXT)
        write_stretched(SOURCE.text, input);
    else if (source != GENERATED)
        ENSURE((has_target ? link : rename)(TABLE, SOURCE.text) == 0, "the source");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bpt_bytes bytes = {data, size};
    bpt_format format;
    bpt_word path = SOURCE;
    uint64_t flags = take(&bytes, 1), count = take(&bytes, 1);
    Source source = (Source)(flags & 3);
    bpt_load_options options = take_options(&bytes, &format);
    bool has_target = flags & 4,
         spills = count == UINT8_MAX && !options.orders.leaf && !options.fill;
    bpt_input input = {source == GENERATED       ? BPT_INPUT_GENERATED
                       : source == FROM_RELATION ? BPT_INPUT_RELATION
                                                 : BPT_INPUT_FILE,
                       path.text,
                       .all_bytes = flags & 8,
                       .count = spills ? 20000 : count,
                       .order = (bpt_key_order)((flags >> 4 & 3) % 3),
                       .empty_value = flags & 64 ? "empty" : NULL,
                       .drop_empty = flags & 128};
    bpt_load_result result;
    bpt_model model = {0};
    make_files(source, has_target, &bytes);
    uint64_t before = has_target ? hash_file(TABLE) : 0;
    if (bpt_load(TABLE, &input, &options, &result, NULL) != BPT_OK) {
        ENSURE(has_target ? hash_file(TABLE) == before : !bpt_path_exists(TABLE),
               "a load that failed has written");
    } else {
        bool first_wins = !result.existing && options.duplicates != BPT_DUPLICATES_KEEP_LAST;
        bool is_known = first_wins && read_records(&input, source, &result.format,
                                                   options.index.key_offset, &model);
        ENSURE(source != GENERATED || result.existing || result.records == input.count, "count");
        ensure_sound(TABLE, &result.format, result.records, is_known ? &model : NULL);
    }
    bpt_model_free(&model);
    ENSURE(clear_scratch() <= 2, "a temporary file was left");
    return 0;
}
