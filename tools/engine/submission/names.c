/* Getting Korean file names out of an archive unharmed. */
#include "engine/submission.h"

#include <fcntl.h>
#include <iconv.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* A zip file's list of entries, and the record at its end. */
enum {
    END_SIZE = 22,
    END_LIST_OFFSET = 16,
    LONGEST_COMMENT = 65535,
    ENTRY_SIZE = 46,
    ENTRY_SYSTEM = 5,
    ENTRY_FLAGS = 8,    /* the lowest bit means a password */
    ENTRY_LENGTHS = 28, /* of its name, its extra fields and its comment */
    ENTRY_ATTRIBUTES = 38,
    UNIX = 3
};

/* Hangul in Unicode: a syllable is a first consonant, a vowel, and perhaps a last consonant. */
enum {
    FIRST_CONSONANT = 0x1100,
    CONSONANTS = 19,
    FIRST_VOWEL = 0x1161,
    VOWELS = 21,
    NO_ENDING = 0x11a7,
    ENDINGS = 28,
    FIRST_SYLLABLE = 0xac00,
    LETTER_SIZE = 3 /* in UTF-8 */
};

/* unzip converts a name from Windows as if it were Western text, but leaves one from Unix alone.
 * Returns whether an entry has a password. */
static bool mark_entries(uint8_t *bytes, uint64_t size)
{
    bool is_locked = false;
    uint64_t end = size - END_SIZE;
    while (end > 0 && size - end < END_SIZE + LONGEST_COMMENT &&
           memcmp(bytes + end, "PK\5\6", 4) != 0)
        end--;
    for (uint64_t at = bpt_get32(bytes + end + END_LIST_OFFSET);
         at + ENTRY_SIZE <= end && memcmp(bytes + at, "PK\1\2", 4) == 0;) {
        uint8_t *entry = bytes + at, *lengths = entry + ENTRY_LENGTHS;
        is_locked |= entry[ENTRY_FLAGS] & 1;
        entry[ENTRY_SYSTEM] = UNIX;
        bpt_put(entry + ENTRY_ATTRIBUTES, 4, 0);
        for (uint64_t i = at + ENTRY_SIZE; i < bpt_min(at + ENTRY_SIZE + bpt_get16(lengths), end);
             i++)
            bytes[i] = bytes[i] == '\\' ? '/' : bytes[i];
        at += ENTRY_SIZE + (uint64_t)bpt_get16(lengths) + bpt_get16(lengths + 2) +
              bpt_get16(lengths + 4);
    }
    return is_locked;
}

bpt_status make_zip_plain(const char *path, bpt_error *error)
{
    struct stat info;
    int32_t file = chmod(path, 0600) == 0 ? open(path, O_RDWR | O_CLOEXEC) : -1;
    if (file < 0)
        return bpt_fail_errno(error, "cannot open %s", path);
    size_t size = fstat(file, &info) == 0 ? (size_t)info.st_size : 0;
    uint8_t *bytes = size < END_SIZE
                         ? MAP_FAILED
                         : mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    bool is_locked = bytes != MAP_FAILED && mark_entries(bytes, size);
    if (bytes != MAP_FAILED)
        munmap(bytes, size);
    close(file);
    return is_locked ? bpt_fail(error, BPT_BAD_INPUT, "the archive has a password") : BPT_OK;
}

/* Takes a letter of this range off the text, and gives its place in the range; or -1. */
static int32_t take_letter(const char **text, int32_t first, int32_t count)
{
    const uint8_t *at = (const uint8_t *)*text;
    bool is_whole = (at[0] & 0xf0) == 0xe0 && at[1] && at[2];
    int32_t place =
        is_whole ? ((at[0] & 0xf) << 12 | (at[1] & 0x3f) << 6 | (at[2] & 0x3f)) - first : -1;
    if (place < 0 || place >= count)
        return -1;
    *text += LETTER_SIZE;
    return place;
}

static char *join_syllables(const char *name)
{
    Text joined = {0};
    while (*name) {
        const char *rest = name;
        int32_t consonant = take_letter(&rest, FIRST_CONSONANT, CONSONANTS),
                vowel = consonant < 0 ? -1 : take_letter(&rest, FIRST_VOWEL, VOWELS);
        if (vowel < 0) {
            text_add_bytes(&joined, name++, 1);
            continue;
        }
        int32_t code = FIRST_SYLLABLE + (consonant * VOWELS + vowel) * ENDINGS + 1 +
                       take_letter(&rest, NO_ENDING + 1, ENDINGS - 1);
        text_add(&joined, "%c%c%c", 0xe0 | code >> 12, 0x80 | (code >> 6 & 0x3f),
                 0x80 | (code & 0x3f));
        name = rest;
    }
    return joined.items ? joined.items : formatted("%s", "");
}

char *readable_name(const char *name)
{
    size_t size = strlen(name), room = 2 * size;
    if (bpt_utf8_prefix(bpt_bytes_of(name)) == size)
        return join_syllables(name);
    iconv_t converter = iconv_open("UTF-8", "CP949");
    char *copy = formatted("%s", name), *in = copy, *converted = cli_need(calloc(room + 1, 1)),
         *out = converted;
    bool is_open = (intptr_t)converter != -1,
         is_korean = is_open && iconv(converter, &in, &size, &out, &room) != (size_t)-1;
    if (is_open)
        iconv_close(converter);
    free(is_korean ? copy : converted);
    return is_korean ? converted : copy;
}
