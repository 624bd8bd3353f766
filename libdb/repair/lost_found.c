/* Writing the records that a repair sets aside, as text that bptload reads. */
#include "repair/lost_found.h"
#include "format/has.h"
#include "io/files.h"

#include <math.h>
#include <stdlib.h>

enum {
    BUFFER_SIZE = 4 * BPT_MAX_RECORD_TEXT
};

static bpt_status create(bpt_lost_found *file, bpt_error *error)
{
    file->buffer = file->buffer ? file->buffer : malloc(BUFFER_SIZE);
    if (!file->buffer)
        return bpt_fail_memory(error);
    char *path = bpt_path_with(file->beside, file->suffix);
    for (uint32_t number = 2; path && bpt_path_exists(path); number++) {
        free(path);
        path = bpt_path_with(file->beside, bpt_wordf("%s.%u", file->suffix, number).text);
    }
    bpt_status status = path ? bpt_staged_open(&file->staged, path, error) : bpt_fail_memory(error);
    free(path);
    if (status == BPT_OK)
        (file->in_place ? bpt_file_match : bpt_file_restrict_like)(&file->staged.file, file->input);
    return status;
}

static bpt_status flush(bpt_lost_found *file, bpt_error *error)
{
    size_t size = file->pending;
    file->pending = 0;
    return bpt_file_write(&file->staged.file, file->staged.file.size, (const uint8_t *)file->buffer,
                          size, error);
}

/* Damage can give a record that bptload refuses, or a double that is not a number. */
static bool is_loadable(const bpt_format *format, bpt_key key, bpt_bytes value)
{
    if (format->key_type == BPT_KEY_DOUBLE && (bpt_key_less(key, bpt_key_from_double(-INFINITY)) ||
                                               bpt_key_less(bpt_key_from_double(INFINITY), key)))
        return false;
    return bpt_has_padded_values(format) || bpt_record_validate(format, key, value, NULL) == BPT_OK;
}

bpt_status bpt_lost_found_add(bpt_lost_found *file, bpt_key key, bpt_bytes value, bpt_error *error)
{
    if (!file->beside)
        return BPT_OK;
    if (!file->staged.file.path)
        BPT_TRY(create(file, error));
    if (file->pending + 2 * (size_t)BPT_MAX_RECORD_TEXT > BUFFER_SIZE)
        BPT_TRY(flush(file, error));
    if (!is_loadable(file->format, key, value)) { /* as a comment it stays, and the rest loads */
        memcpy(file->buffer + file->pending, "# ", 2);
        file->pending += 2;
    }
    file->pending += bpt_record_print(
        file->buffer + file->pending,
        &(bpt_record_style){file->format, .values = BPT_VALUE_UNPADDED}, key, value);
    return BPT_OK;
}

bpt_status bpt_lost_found_publish(bpt_lost_found *file, char **path, bpt_error *error)
{
    if (!file->staged.file.path)
        return BPT_OK;
    BPT_TRY(flush(file, error));
    BPT_TRY(bpt_staged_publish(&file->staged, false, true, error));
    *path = file->staged.target;
    file->staged.target = NULL;
    return BPT_OK;
}

void bpt_lost_found_discard(bpt_lost_found *file)
{
    bpt_staged_close(&file->staged);
    free(file->buffer);
    file->buffer = NULL;
    file->pending = 0;
}
