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
    SIGNATURE(0, "PK\3\4", "a zip archive; unpack it first"),
    SIGNATURE(257, "ustar\00000", "a tar archive; unpack it first"),
    SIGNATURE(257, "ustar  \0", "a tar archive; unpack it first"),
    SIGNATURE(0, "7z\xbc\xaf\x27\x1c", "a 7z archive; unpack it first"),
    SIGNATURE(0, "Rar!\x1a\7", "a RAR archive; unpack it first"),
    SIGNATURE(0, "ALZ\1", "an ALZ archive; unpack it first"),
    SIGNATURE(0, "EGGA", "an EGG archive; unpack it first"),
    SIGNATURE(0, "MSCF\0\0\0\0", "a cabinet archive; unpack it first"),
    SIGNATURE(0, "070701", "a cpio archive; unpack it first"),
    SIGNATURE(0, "070707", "a cpio archive; unpack it first"),
    SIGNATURE(4, "1AY&SY", "compressed with bzip2; unpack it first"),
    SIGNATURE(0, "\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    SIGNATURE(0, "\4\x22\x4d\x18", "compressed with lz4; unpack it first"),
    SIGNATURE(0, "LZIP\1", "compressed with lzip; unpack it first"),
    SIGNATURE(0, "\0\5\x16\7\0\2\0\0", "what macOS stores about the file of this name without ._"),
    SIGNATURE(0, "\211PNG", "a PNG image"),
    SIGNATURE(0, "%PDF-", "a PDF document"),
    SIGNATURE(0, "!<arch>\n", "a static library"),
    SIGNATURE(0, "version https://git-lfs", "a Git LFS pointer; fetch the file itself"),
    SIGNATURE(8, "\0\0\0\0\x62\x31\5\0", "a Berkeley DB database"),
    SIGNATURE(16, "\xde\xc0\xef\xbe\1\0\0\0", "an LMDB database"),
};

const char *bpt_known_signature(bpt_file *file)
{
    uint8_t start[512];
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
    if (bpt_get16(start) == 0xfeff && size > 64 && bpt_all_zero(start + 48, 8))
        return "a binary file that was converted to UTF-16 text, as > does in PowerShell; copy "
               "the original again";
    if (controls == 0 || bpt_get16(start) == 0xfeff || bpt_get16(start) == 0xfffe)
        return "a text file";
    return "binary data with no table header and no tree pages";
}

bpt_status bpt_refuse_other_file(bpt_file *file, bpt_error *error)
{
    const char *known = bpt_known_signature(file);
    return bpt_fail(error, BPT_NOT_A_TABLE, "%s: not a table: it seems to be %s", file->path,
                    known ? known : guess(file));
}
