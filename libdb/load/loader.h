/* The state of one load: input.c brings records in, load.c folds them and builds. */
#ifndef LOAD_LOADER_H
#define LOAD_LOADER_H

#include "bpt/load.h"
#include "open/open.h"
#include "tree/builder.h"

/* The places that records come from, and telling them apart. */
bpt_status bpt_generate(const bpt_input *input, const bpt_format *format, bpt_sink sink,
                        void *context, bpt_error *error);
/* Every record of a sound file, with its page as the origin. */
bpt_status bpt_each_record(bpt_image *image, bpt_sink sink, void *context, bpt_error *error);
/* Refuses a file with errors, whose records a plain walk might not all find. */
bpt_status bpt_require_sound(bpt_image *image, bpt_cancel cancel, bpt_error *error);
/* Whether the file is to be read as a table rather than as text. */
bool bpt_may_be_table(const char *path);
/* Like bpt_load, but an input without one record does not replace a table that has some. */
bpt_status bpt_load_unless_emptying(const char *path, const bpt_input *input,
                                    const bpt_load_options *options, bpt_load_result *result,
                                    bpt_error *error);

/* The origin of a record that the target already holds. */
#define BPT_FROM_TARGET 0
#define BPT_PROGRESS_STRIDE 65536

typedef struct {
    const bpt_input *input;
    const bpt_load_options *options;
    bool may_empty; /* the target may lose its records to an input that has none */
    bpt_load_result result;
    bpt_target target;
    bpt_build_spec spec;
    bpt_builder *builder;

    bpt_image existing; /* borrows target.old; its path is NULL unless records are appended */
    bpt_image source;
    bpt_lines *lines;
    bpt_syntax syntax;
    bool read_before;
    uint64_t notes_met, notes_given; /* in this reading of the text, and in any */
    bpt_sink sink;
    void *sink_context;

    bool holding; /* the last record, until one with another key shows that it is final */
    bpt_op held;
    uint8_t held_value[BPT_TABLE_PAGE];
} bpt_loader;

bpt_status bpt_input_open(bpt_loader *loader, bpt_error *error);
/* The producer for bpt_sort: the target's own records, then the input's. */
bpt_status bpt_input_produce(void *loader, bpt_sink sink, void *sink_context, bpt_error *error);
/* "line 7", "page 3". */
bpt_word bpt_origin_word(const bpt_loader *loader, uint64_t origin);

#endif
