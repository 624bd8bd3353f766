/* Format names, such as "slotted,magic=2022,slot16" and "badger,key=int,layout=S". */
#include "format/deleted.h"
#include "format/index_layout.h"

#include <inttypes.h>
#include <stdio.h>

static const char *const base_names[] = {"slotted", "fixed", "badger"};
static const char *const bit_names[] = {
    "magic", "slot16", "byte-pointers", "body-offsets", "null-ones",     "unsigned-keys",
    "base",  "key",    "layout",        "deleted-bits", "deleted-bytes",
};
static const uint32_t not_traits = BPT_OPEN_BASE | BPT_OPEN_KEY_TYPE | BPT_OPEN_LAYOUT;
static const uint32_t slotted_only = BPT_TRAIT_MAGIC | BPT_TRAIT_SLOT16 | BPT_TRAIT_BODY_OFFSETS;

bpt_word bpt_trait_names(uint32_t bits)
{
    bpt_word word = {""};
    for (size_t i = 0; i < BPT_COUNT(bit_names); i++)
        if (bits >> i & 1)
            bpt_append(word.text, sizeof word.text, "%s%s", *word.text ? "," : "", bit_names[i]);
    return word;
}

bpt_word bpt_format_name(const bpt_format *format)
{
    if (format->base == BPT_BADGER)
        return bpt_index_name(format);
    bpt_word name = bpt_wordf("%s", base_names[format->base]);
    if (format->traits & BPT_TRAIT_MAGIC)
        bpt_append(name.text, sizeof name.text, ",magic=%" PRIu64, format->magic);
    uint32_t others = format->traits & ~(uint32_t)BPT_TRAIT_MAGIC;
    if (others)
        bpt_append(name.text, sizeof name.text, ",%s", bpt_trait_names(others).text);
    return name;
}

static uint32_t trait_named(const char *part, uint64_t *magic)
{
    const char *year = bpt_after_prefix(part, "magic=");
    if (year)
        return bpt_parse_u64(year, magic) ? BPT_TRAIT_MAGIC : 0;
    for (uint32_t i = 1; i < BPT_COUNT(bit_names); i++)
        if (strcmp(part, bit_names[i]) == 0)
            return 1U << i & ~not_traits;
    return 0;
}

static bpt_status parse_table(bpt_base base, char **rest, bpt_format *format, bpt_error *error)
{
    uint32_t traits = 0;
    uint64_t magic = 0;
    for (char *part = NULL; (part = strtok_r(NULL, ",", rest)) != NULL;) {
        uint32_t trait = trait_named(part, &magic);
        if (!trait)
            return bpt_fail(
                error, BPT_INVALID,
                "unknown trait \"%s\"; the traits are magic=N, slot16, byte-pointers, "
                "body-offsets, null-ones, unsigned-keys, deleted-bits and deleted-bytes",
                part);
        if (base == BPT_FIXED && trait & slotted_only)
            return bpt_fail(error, BPT_INVALID, "only slotted tables can have %s", part);
        if (base != BPT_FIXED && trait & BPT_DELETION_TRAITS)
            return bpt_fail(error, BPT_INVALID, "only fixed tables can have %s", part);
        traits |= trait;
        if ((traits & BPT_DELETION_TRAITS) == BPT_DELETION_TRAITS)
            return bpt_fail(error, BPT_INVALID,
                            "a table has deleted-bits or deleted-bytes, not both");
    }
    *format = bpt_format_table(base, traits, magic);
    return BPT_OK;
}

bpt_status bpt_format_parse(const char *name, bpt_format *format, bpt_error *error)
{
    bpt_word copy = bpt_wordf("%s", name);
    char *rest = NULL;
    const char *first = strcmp(copy.text, name) == 0 ? strtok_r(copy.text, ",", &rest) : NULL;
    for (bpt_base base = BPT_SLOTTED; first && base <= BPT_BADGER; base++)
        if (strcmp(first, base_names[base]) == 0)
            return base == BPT_BADGER ? bpt_index_parse(&rest, format, error)
                                      : parse_table(base, &rest, format, error);
    return bpt_fail(error, BPT_INVALID,
                    "unknown format \"%s\"; a format starts with slotted, fixed or badger", name);
}
