/* A log's operations, kept in a file so that a long log takes no memory. */
#ifndef REPLAY_SCRIPT_H
#define REPLAY_SCRIPT_H

#include "common/cli.h"

typedef struct {
    FILE *file;
    size_t length;
    uint8_t value[BPT_FIXED_VALUE]; /* of the operation that was last read */
} Script;

/* `path` is a new file for it. The script must be closed in any case. */
bpt_status script_load(Script *script, const char *path, const char *log, const bpt_format *format,
                       bpt_text_options options, bpt_error *error);
/* `step` counts from 1. The value lasts until the next call. */
bpt_status script_read(Script *script, size_t step, bpt_op *op, bpt_error *error);
/* "insert 5", and for a step that is being shown its value and line too. */
bpt_word script_op_word(const bpt_format *format, const bpt_op *op, bool in_full);
void script_close(Script *script);

#endif
