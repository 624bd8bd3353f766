/* Knowing archives and documents by their first bytes. */
#include "text/words.h"

#define SIGNATURE(at, bytes, what)                                                                 \
    {                                                                                              \
        at, sizeof(bytes) - 1, bytes, what                                                         \
    }
#define COMPRESSED(program) "compressed with " program "; unpack it first, as with " program " -dc"
#define SPREADSHEET "a spreadsheet, save it as CSV"

/* A question mark stands for any byte. */
static const struct {
    size_t at, size;
    const char *bytes, *what;
} signatures[] = {
    SIGNATURE(0, "\x1f\x8b", COMPRESSED("gzip")),
    SIGNATURE(0, "\x1f\x9d", COMPRESSED("compress")),
    SIGNATURE(0, "\3757zXZ", COMPRESSED("xz")),
    SIGNATURE(0, "]\0\0", COMPRESSED("lzma")),
    SIGNATURE(0, "BZh?1AY&SY", COMPRESSED("bzip2")),
    SIGNATURE(0, "\x28\xb5\x2f\xfd", COMPRESSED("zstd")),
    SIGNATURE(0, "\x04\x22\x4d\x18", COMPRESSED("lz4")),
    SIGNATURE(0, "LZIP\1", COMPRESSED("lzip")),
    SIGNATURE(0, "PK\3\4",
              "a compressed zip archive; unpack it first, or if it is " SPREADSHEET
              " (Excel's xlsx files are such archives)"),
    SIGNATURE(0, "7z\xbc\xaf\x27\x1c", "a compressed 7z archive; unpack it first"),
    SIGNATURE(0, "Rar!\x1a\7", "a compressed rar archive; unpack it first"),
    SIGNATURE(256, "\0ustar", "a tar archive; unpack it first"),
    SIGNATURE(0, "\xd0\xcf\x11\xe0", "an Excel, Word or Hangul document; if it is " SPREADSHEET),
    SIGNATURE(0, "{\\rtf", "a rich text (RTF) document; save it as plain text"),
    SIGNATURE(0, "%PDF-", "a PDF document"),
    SIGNATURE(0, "SQLite format 3\0", "an SQLite database; export its rows as CSV"),
    SIGNATURE(0, "version https://git-lfs", "a Git LFS pointer; fetch the file itself"),
};

static bool matches(size_t index, bpt_bytes start)
{
    size_t at = signatures[index].at, size = signatures[index].size;
    const uint8_t *wanted = (const uint8_t *)signatures[index].bytes;
    for (size_t i = 0; i < size; i++)
        if (at + i >= start.size || (wanted[i] != '?' && wanted[i] != start.data[at + i]))
            return false;
    return true;
}

const char *bpt_packed_kind(bpt_bytes start)
{
    for (size_t i = 0; i < BPT_COUNT(signatures); i++)
        if (matches(i, start))
            return signatures[i].what;
    return NULL;
}

bpt_status bpt_refuse_packed(const char *name, bpt_bytes start, bpt_error *error)
{
    const char *what = bpt_packed_kind(start);
    return what ? bpt_fail(error, BPT_INVALID, "%s is not plain text: it is %s", name, what)
                : BPT_OK;
}
