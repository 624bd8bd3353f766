/* Finding the encoding of a stream, and converting it with iconv. */
#include "text/decoder.h"

#include "text/words.h"

#include <errno.h>
#include <strings.h>
#include <unistd.h>

bool bpt_decoder_is_raw(const bpt_decoder *decoder)
{
    return decoder->encoding && strcasecmp(decoder->encoding, "bytes") == 0;
}

void bpt_decoder_reset(bpt_decoder *decoder)
{
    if (decoder->converts)
        iconv_close(decoder->converter);
    decoder->started = decoder->converts = decoder->at_end = false;
    decoder->raw_start = decoder->raw_end = 0;
}

static bpt_status read_some(bpt_decoder *decoder, void *out, size_t *size, bpt_error *error)
{
    ssize_t got = 0;
    while (!decoder->at_end) {
        BPT_TRY(bpt_check_cancel(decoder->cancel, error));
        got = read(decoder->fd, out, *size);
        if (got >= 0)
            break;
        if (errno != EINTR)
            return bpt_fail_errno(error, "cannot read %s", decoder->name);
    }
    decoder->at_end = got == 0;
    *size = (size_t)got;
    return BPT_OK;
}

static bpt_status read_raw(bpt_decoder *decoder, bpt_error *error)
{
    size_t kept = decoder->raw_end - decoder->raw_start, size = sizeof decoder->raw - kept;
    memmove(decoder->raw, decoder->raw + decoder->raw_start, kept);
    decoder->raw_start = 0;
    decoder->raw_end = kept;
    BPT_TRY(read_some(decoder, decoder->raw + kept, &size, error));
    decoder->raw_end += size;
    return BPT_OK;
}

/* By the byte-order mark, or else by the NULs around the first ASCII characters. */
static const char *wide_encoding(const uint8_t *start, size_t size)
{
    if (size >= 4 && (bpt_get32(start) == 0xfeff || bpt_get32(start) == 0xfffe0000))
        return start[0] ? "UTF-32LE" : "UTF-32BE";
    if (size >= 2 && (bpt_get16(start) == 0xfeff || bpt_get16(start) == 0xfffe))
        return start[0] == 0xff ? "UTF-16LE" : "UTF-16BE";
    if (size >= 4 && !start[0] != !start[1] && !start[0] == !start[2] && !start[1] == !start[3])
        return start[0] ? "UTF-16LE" : "UTF-16BE";
    return NULL;
}

static bpt_status start(bpt_decoder *decoder, bpt_error *error)
{
    const uint8_t *raw = (const uint8_t *)decoder->raw;
    /* A terminal gives a line at a time, and waiting for more would hold up the first answer. */
    do
        BPT_TRY(read_raw(decoder, error));
    while (!decoder->at_end && decoder->raw_end < 4 && !memchr(raw, '\n', decoder->raw_end));
    BPT_TRY(bpt_refuse_packed(decoder->name, (bpt_bytes){raw, decoder->raw_end}, error));
    decoder->started = true;
    const char *encoding = wide_encoding(raw, decoder->raw_end);
    bool marked_utf8 = decoder->raw_end >= 3 && memcmp(raw, "\xef\xbb\xbf", 3) == 0;
    if (!encoding && !marked_utf8)
        encoding = decoder->encoding;
    if (!encoding || bpt_decoder_is_raw(decoder))
        return BPT_OK;
    decoder->converter = iconv_open("UTF-8", encoding);
    decoder->converts = (intptr_t)decoder->converter != -1;
    if (!decoder->converts)
        return bpt_fail(error, BPT_INVALID,
                        "unknown encoding \"%s\"; iconv -l lists the known ones", encoding);
    decoder->encoding = encoding;
    return BPT_OK;
}

/* Some encodings hold a letter back until they see whether an accent follows it. */
static bpt_status flush(bpt_decoder *decoder, uint8_t *out, size_t *size)
{
    char *to = (char *)out;
    size_t to_left = *size;
    iconv(decoder->converter, NULL, NULL, &to, &to_left);
    *size -= to_left;
    return *size ? BPT_OK : BPT_END;
}

static bpt_status convert(bpt_decoder *decoder, uint8_t *out, size_t *size, bpt_error *error)
{
    for (;;) {
        char *from = decoder->raw + decoder->raw_start, *to = (char *)out;
        size_t from_left = decoder->raw_end - decoder->raw_start, to_left = *size;
        bool invalid = iconv(decoder->converter, &from, &from_left, &to, &to_left) == (size_t)-1 &&
                       errno == EILSEQ;
        decoder->raw_start = decoder->raw_end - from_left;
        if (to_left < *size) {
            *size -= to_left;
            return BPT_OK;
        }
        if (invalid || (decoder->at_end && from_left > 0)) {
            decoder->raw_start++;
            return BPT_BAD_INPUT;
        }
        if (decoder->at_end)
            return flush(decoder, out, size);
        BPT_TRY(read_raw(decoder, error));
    }
}

bpt_status bpt_decoder_read(bpt_decoder *decoder, uint8_t *out, size_t *size, bpt_error *error)
{
    if (!decoder->started)
        BPT_TRY(start(decoder, error));
    if (decoder->converts)
        return convert(decoder, out, size, error);
    if (decoder->raw_start == decoder->raw_end) {
        BPT_TRY(read_some(decoder, out, size, error));
        return *size ? BPT_OK : BPT_END;
    }
    *size = bpt_min(*size, decoder->raw_end - decoder->raw_start);
    memcpy(out, decoder->raw + decoder->raw_start, *size);
    decoder->raw_start += *size;
    return BPT_OK;
}
