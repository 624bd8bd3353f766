/* A stream of bytes in some encoding, delivered as UTF-8. */
#ifndef TEXT_DECODER_H
#define TEXT_DECODER_H

#include "bpt/io.h"

#include <iconv.h>

typedef struct {
    int32_t fd;
    const char *name, *encoding;
    bpt_cancel cancel;
    bool started, converts, at_end;
    iconv_t converter;
    size_t raw_start, raw_end;
    char raw[1 << 16];
} bpt_decoder;

/*
 * Gives up to *size bytes, at least one, or BPT_END. After all the good bytes before it, a byte
 * that cannot be decoded is dropped with BPT_BAD_INPUT and no message.
 */
bpt_status bpt_decoder_read(bpt_decoder *decoder, uint8_t *out, size_t *size, bpt_error *error);
/* Forgets everything read so far. */
void bpt_decoder_reset(bpt_decoder *decoder);
bool bpt_decoder_is_raw(const bpt_decoder *decoder);

#endif
