/* Cutting decoded text into lines. */
#include "text/syntax.h"

#include "text/decoder.h"

#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct bpt_lines {
    bpt_decoder decoder;
    bool owns_fd;
    off_t origin; /* where the text starts, or -1 in a pipe */
    uint64_t number;
    size_t start, end;
    size_t checked; /* the bytes before this are UTF-8 without NULs */
    uint8_t line_end;
    bool undecodable; /* the line being gathered has lost a byte */
    bool loss_ahead;  /* looking ahead met such a byte, which came after all that is buffered */
    uint8_t buffer[3 * BPT_MAX_LINE];
};

bpt_status bpt_lines_open(bpt_lines **lines, const char *path, const char *encoding,
                          bpt_cancel cancel, bpt_error *error)
{
    struct stat info;
    bool is_stdin = strcmp(path, "-") == 0;
    bpt_lines *new = *lines = calloc(1, sizeof **lines);
    if (!new)
        return bpt_fail_memory(error);
    new->decoder.fd = is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    new->decoder.name = is_stdin ? "standard input" : path;
    new->decoder.encoding = encoding;
    new->decoder.cancel = cancel;
    if (new->decoder.fd < 0) {
        bpt_status status = bpt_fail_errno(error, "cannot open %s", path);
        free(new);
        *lines = NULL;
        return status;
    }
    new->owns_fd = !is_stdin;
    new->origin = fstat(new->decoder.fd, &info) == 0 && S_ISREG(info.st_mode)
                      ? lseek(new->decoder.fd, 0, SEEK_CUR)
                      : -1;
    return BPT_OK;
}

void bpt_lines_close(bpt_lines *lines)
{
    if (!lines)
        return;
    bpt_decoder_reset(&lines->decoder);
    if (lines->owns_fd)
        close(lines->decoder.fd);
    free(lines);
}

uint64_t bpt_lines_number(const bpt_lines *lines)
{
    return lines->number;
}

bool bpt_lines_ready(const bpt_lines *lines)
{
    const int32_t moment_ms = 50;
    const bpt_decoder *decoder = &lines->decoder;
    return lines->start < lines->end || decoder->raw_start < decoder->raw_end ||
           poll(&(struct pollfd){decoder->fd, POLLIN, 0}, 1, moment_ms) > 0;
}

bool bpt_lines_can_rewind(const bpt_lines *lines)
{
    return lines->origin >= 0;
}

bpt_status bpt_lines_rewind(bpt_lines *lines, bpt_error *error)
{
    if (lseek(lines->decoder.fd, lines->origin, SEEK_SET) < 0)
        return bpt_fail_errno(error, "cannot read %s again", lines->decoder.name);
    bpt_decoder_reset(&lines->decoder);
    lines->number = lines->start = lines->end = lines->checked = 0;
    lines->undecodable = lines->loss_ahead = false;
    return BPT_OK;
}

bpt_status bpt_lines_blame(const bpt_lines *lines, uint64_t line, bpt_status status,
                           bpt_error *error)
{
    return bpt_fail_at(error, status, "%s, line %" PRIu64, lines->decoder.name,
                       line ? line : lines->number);
}

static void check_new_bytes(bpt_lines *lines)
{
    bpt_bytes fresh = {lines->buffer + lines->checked, lines->end - lines->checked};
    const uint8_t *nul = memchr(fresh.data, 0, fresh.size);
    if (nul)
        fresh.size = (size_t)(nul - fresh.data);
    lines->checked =
        bpt_decoder_is_raw(&lines->decoder) ? lines->end : lines->checked + bpt_utf8_prefix(fresh);
}

/* Old Macintosh programs, and Excel when asked for their format, end lines with a bare return. */
static void choose_line_end(bpt_lines *lines, size_t from)
{
    const uint8_t *first_return = memchr(lines->buffer + from, '\r', lines->end - from);
    const uint8_t *first_newline = memchr(lines->buffer + from, '\n', lines->end - from);
    size_t returns = 0, newlines = 0;
    for (size_t i = from; i < lines->end; i++) {
        returns +=
            lines->buffer[i] == '\r' && i + 1 < lines->end && !strchr("\r\n", lines->buffer[i + 1]);
        newlines += lines->buffer[i] == '\n';
    }
    if (returns > newlines && (!first_newline || first_return < first_newline))
        lines->line_end = '\r';
    else if (first_newline)
        lines->line_end = '\n';
}

static bpt_status read_more(bpt_lines *lines, bpt_error *error)
{
    size_t kept = lines->end, size = sizeof lines->buffer - kept;
    BPT_TRY(bpt_decoder_read(&lines->decoder, lines->buffer + kept, &size, error));
    lines->end += size;
    check_new_bytes(lines);
    if (!lines->line_end) /* the bytes before these did not decide, but the last one may now */
        choose_line_end(lines, kept - (kept > 0));
    return BPT_OK;
}

static bpt_status refill(bpt_lines *lines, bpt_error *error)
{
    lines->end -= lines->start;
    if (lines->start > 0)
        memmove(lines->buffer, lines->buffer + lines->start, lines->end);
    lines->checked -= lines->start;
    lines->start = 0;
    bpt_status status = lines->loss_ahead ? BPT_BAD_INPUT : read_more(lines, error);
    lines->loss_ahead = false;
    lines->undecodable |= status == BPT_BAD_INPUT;
    return status == BPT_BAD_INPUT ? BPT_OK : status;
}

static bpt_status refuse_bytes(bpt_lines *lines, size_t stop, bpt_error *error)
{
    uint8_t byte = lines->buffer[lines->checked];
    bool has_nul = memchr(lines->buffer + lines->checked, 0, stop - lines->checked) != NULL;
    lines->checked = lines->start;
    check_new_bytes(lines);
    if (has_nul)
        bpt_fail(error, BPT_BAD_INPUT, "the line has a NUL byte, so this is not text%s",
                 lines->number > 2 ? "" : ", unless it needs --encoding UTF-16LE or UTF-16BE");
    else
        bpt_fail(error, BPT_BAD_INPUT,
                 "byte 0x%02x is not UTF-8; name the encoding with --encoding, such as CP949, or "
                 "\"bytes\" to store them as they are",
                 byte);
    return bpt_lines_blame(lines, 0, BPT_BAD_INPUT, error);
}

static bpt_bytes without_marks(bpt_bytes line)
{
    const uint8_t end_of_file_mark = 0x1a;
    while (line.size >= 3 && line.data[0] == 0xef && line.data[1] == 0xbb && line.data[2] == 0xbf)
        line = (bpt_bytes){line.data + 3, line.size - 3};
    while (line.size > 0 && line.data[line.size - 1] == '\r')
        line.size--;
    if (line.size == 1 && line.data[0] == end_of_file_mark)
        line.size = 0;
    return line;
}

static bpt_status deliver(bpt_lines *lines, size_t stop, bpt_bytes *line, bpt_error *error)
{
    *line = without_marks((bpt_bytes){lines->buffer + lines->start, stop - lines->start});
    lines->start = bpt_min(stop + 1, lines->end);
    lines->number++;
    if (line->size > BPT_MAX_LINE) {
        bpt_fail(error, BPT_LIMIT, "the line is longer than the limit of %d bytes", BPT_MAX_LINE);
        return bpt_lines_blame(lines, 0, BPT_LIMIT, error);
    }
    if (lines->checked < stop)
        return refuse_bytes(lines, stop, error);
    if (!lines->undecodable)
        return BPT_OK;
    lines->undecodable = false;
    bpt_fail(error, BPT_BAD_INPUT, "the text is not valid %s", lines->decoder.encoding);
    return bpt_lines_blame(lines, 0, BPT_BAD_INPUT, error);
}

bpt_status bpt_lines_next(bpt_lines *lines, bpt_bytes *line, bpt_error *error)
{
    /* Text with many bad bytes comes in tiny pieces, so no byte is searched twice. */
    for (size_t searched = 0;;) {
        size_t available = lines->end - lines->start;
        uint8_t line_end = lines->line_end;
        const uint8_t *stop = memchr(lines->buffer + lines->start + searched,
                                     line_end ? line_end : '\n', available - searched);
        if (stop)
            return deliver(lines, (size_t)(stop - lines->buffer), line, error);
        bpt_status status = available > 2 * (size_t)BPT_MAX_LINE ? BPT_END : refill(lines, error);
        if (status == BPT_END && (available > 0 || lines->undecodable))
            return deliver(lines, lines->end, line, error);
        BPT_TRY(status);
        searched = lines->line_end == line_end ? available : 0;
    }
}

bool bpt_lines_peek(bpt_lines *lines, size_t *offset, bpt_bytes *line)
{
    const size_t room = 64; /* the decoder needs some for one character */
    size_t limit = bpt_min(lines->start + BPT_MAX_LINE, sizeof lines->buffer - room);
    bpt_status status = BPT_OK;
    while (status == BPT_OK && !lines->loss_ahead && lines->end < limit) {
        status = read_more(lines, NULL); /* a failure to read comes again when the line is taken */
        lines->loss_ahead = status == BPT_BAD_INPUT;
    }
    size_t from = lines->start + *offset, end = bpt_min(lines->end, limit);
    if (from >= end)
        return false;
    const uint8_t *first = lines->buffer + from,
                  *stop = memchr(first, lines->line_end ? lines->line_end : '\n', end - from);
    size_t size = stop ? (size_t)(stop - first) : end - from;
    *line = without_marks((bpt_bytes){first, size});
    *offset += size + 1;
    return stop || status == BPT_END;
}
