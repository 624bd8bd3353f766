/* The text readers. Every record that they give must print and read back as itself. */
#include "fuzz/support.h"

typedef struct {
    bpt_record_style style;
    FILE *copy;
    uint64_t digest;
} Reading;

static bpt_status take_op(void *context, const bpt_op *op, bpt_error *error)
{
    Reading *reading = context;
    char line[BPT_MAX_RECORD_TEXT];
    (void)error;
    if (op->kind != BPT_OP_INSERT ||
        bpt_record_validate(reading->style.format, op->key, op->value, NULL) != BPT_OK)
        return BPT_OK;
    reading->digest =
        bpt_hash(reading->digest + op->key.high + op->key.low, op->value.data, op->value.size);
    if (reading->copy)
        fwrite(line, 1, bpt_record_print(line, &reading->style, op->key, op->value), reading->copy);
    return BPT_OK;
}

static bpt_status read_text(const char *path, const bpt_text_options *options, Reading *reading,
                            bpt_error *error)
{
    bpt_lines *lines = NULL;
    BPT_TRY(bpt_lines_open(&lines, path, options->encoding, NULL, error));
    bpt_status status =
        bpt_text_read(lines, reading->style.format, options, NULL, take_op, reading, error);
    bpt_lines_close(lines);
    return status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const formats[] = {"slotted", "badger", "badger,key=double",
                                          "badger,key=string"},
                             *const encodings[] = {NULL, NULL, "CP949", "bytes"};
    bpt_bytes input = {data, size};
    uint64_t flags = take(&input, 2);
    bpt_word original = scratch_path("in"), copy = scratch_path("copy");
    bpt_format format;
    bpt_error error;
    bpt_format_parse(formats[flags & 3], &format, NULL);
    write_stretched(original.text, &input);
    Reading first = {{&format, .csv = false}, fopen(copy.text, "w"), 0},
            second = {first.style, NULL, 0};
    ENSURE(first.copy, "the copy");
    read_text(
        original.text,
        &(bpt_text_options){(bpt_syntax)(flags >> 2 & 3), .encoding = encodings[flags >> 4 & 3],
                            .key_column = flags >> 6 & 1 ? "2" : NULL,
                            .value_column = flags >> 7 & 1 ? "value" : NULL,
                            .quotes = (bpt_quotes)((flags >> 8 & 3) % 3),
                            .table_ids = (bpt_table_ids)((flags >> 10 & 3) % 3), .table_id = 1,
                            .table = flags >> 12 & 1 ? "t.db" : NULL, .skip = flags >> 13 & 1,
                            .no_header = flags >> 14 & 1, .no_escapes = flags >> 15},
        &first, &error);
    fclose(first.copy);
    ENSURE(read_text(copy.text, &(bpt_text_options){BPT_SYNTAX_AUTO, .skip = 0}, &second, &error) ==
               BPT_OK,
           error.message);
    ENSURE(first.digest == second.digest, "the records changed on the way");
    return 0;
}
