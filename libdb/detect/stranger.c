/* Naming files that are not tables. */
#include "detect/detect.h"
#include "io/journal.h"

#define SIGNATURE(at, bytes, name)                                                                 \
    {                                                                                              \
        at, sizeof(bytes) - 1, bytes, name                                                         \
    }

/* Each is long enough that no page number at a table's start can match it. */
static const struct {
    size_t at, size;
    const char *bytes, *name;
} signatures[] = {
    SIGNATURE(0, "SQLite format 3", "an SQLite database"),
    SIGNATURE(0, BPT_JOURNAL_MAGIC, "a journal or undo file; name the table beside it"),
    SIGNATURE(0, "\177ELF", "a program (ELF)"),
    SIGNATURE(0, "\3757zXZ", "compressed with xz; unpack it first"),
    SIGNATURE(0, "PK\3\4", "a zip archive"),
    SIGNATURE(0, "\211PNG", "a PNG image"),
    SIGNATURE(0, "%PDF-", "a PDF document"),
    SIGNATURE(0, "!<arch>\n", "a static library"),
    SIGNATURE(0, "version https://git-lfs", "a Git LFS pointer; fetch the file itself"),
    SIGNATURE(8, "\0\0\0\0\x62\x31\5\0", "a Berkeley DB database"),
    SIGNATURE(16, "\xde\xc0\xef\xbe\1\0\0\0", "an LMDB database"),
};

const char *bpt_known_signature(bpt_file *file)
{
    uint8_t start[32];
    bpt_file_read(file, 0, start, sizeof start);
    for (size_t i = 0; i < BPT_COUNT(signatures); i++)
        if (memcmp(start + signatures[i].at, signatures[i].bytes, signatures[i].size) == 0)
            return signatures[i].name;
    return NULL;
}

static const char *guess(bpt_file *file)
{
    uint8_t start[BPT_TABLE_PAGE];
    size_t size = bpt_min(file->size, sizeof start), controls = 0;
    bpt_file_read(file, 0, start, sizeof start);
    for (size_t i = 0; i < size; i++)
        controls += start[i] < ' ' && (start[i] < '\t' || start[i] > '\r');
    if (size == 0)
        return "an empty file";
    if (bpt_all_zero(start, size))
        return "blank: it starts with zeros and has no tree pages";
    if (start[0] == 0x1f && start[1] == 0x8b)
        return "compressed with gzip; unpack it first";
    if (controls == 0 || bpt_get16(start) == 0xfeff || bpt_get16(start) == 0xfffe)
        return "a text file";
    return "binary data with no table header and no tree pages";
}

bpt_status bpt_refuse_stranger(bpt_file *file, bpt_error *error)
{
    const char *known = bpt_known_signature(file);
    return bpt_fail(error, BPT_NOT_A_TABLE, "%s: not a table: it seems to be %s", file->path,
                    known ? known : guess(file));
}
