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

enum {
    OFFSET_COUNT = 5
};

/* What the parts of an index's name have said so far. */
typedef struct {
    char family;
    bool has_key, has_leaf, has_internal;
    bpt_key_type key_type;
    int32_t leaf[OFFSET_COUNT], internal[OFFSET_COUNT];
} IndexName;

const char *bpt_key_type_name(bpt_key_type type)
{
    static const char *const names[] = {"int64", "uint64", "int", "double", "string"};
    return names[type];
}

bpt_word bpt_trait_names(uint32_t bits)
{
    bpt_word word = {""};
    for (size_t i = 0; i < BPT_COUNT(bit_names); i++)
        if (bits >> i & 1)
            bpt_append(word.text, sizeof word.text, "%s%s", *word.text ? "," : "", bit_names[i]);
    return word;
}

static bpt_word spot_word(bpt_spot spot)
{
    return bpt_has(spot) ? bpt_word_number(spot.at) : bpt_wordf("-");
}

static bpt_word index_format_name(const bpt_format *format)
{
    const char *key = bpt_key_type_name(format->key_type);
    const bpt_node_layout *leaf = &format->leaf, *internal = &format->internal;
    if (format->family)
        return bpt_wordf("badger,key=%s,layout=%c", key, format->family);
    return bpt_wordf("badger,key=%s,leaf=%u:%s:%u:%u:%u,internal=%u:%u:%s:%u:%u", key,
                     leaf->capacity, spot_word(leaf->count).text, leaf->keys.at, leaf->items.at,
                     format->sibling.at, internal->capacity, format->level.at,
                     spot_word(internal->count).text, internal->keys.at, internal->items.at);
}

bpt_word bpt_format_name(const bpt_format *format)
{
    if (format->base == BPT_BADGER)
        return index_format_name(format);
    bpt_word name = bpt_wordf("%s", base_names[format->base]);
    if (format->traits & BPT_TRAIT_MAGIC)
        bpt_append(name.text, sizeof name.text, ",magic=%" PRIu64, format->magic);
    uint32_t others = format->traits & ~(uint32_t)BPT_TRAIT_MAGIC;
    if (others)
        bpt_append(name.text, sizeof name.text, ",%s", bpt_trait_names(others).text);
    return name;
}

static const char *after_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static uint32_t trait_named(const char *part, uint64_t *magic)
{
    const char *year = after_prefix(part, "magic=");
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

static bool parse_offsets(const char *text, int32_t *offsets)
{
    bpt_word copy = bpt_wordf("%s", text);
    char *rest = NULL;
    char *part = strtok_r(copy.text, ":", &rest);
    for (size_t i = 0; i < OFFSET_COUNT; i++, part = strtok_r(NULL, ":", &rest)) {
        uint64_t number = 0;
        bool absent = part && i > 0 && strcmp(part, "-") == 0;
        if (!absent && (!part || !bpt_parse_u64(part, &number) || number > BPT_MAX_PAGE))
            return false;
        offsets[i] = absent ? BPT_NO_FIELD : (int32_t)number;
    }
    return part == NULL;
}

static bool parse_index_part(const char *part, IndexName *name)
{
    const char *value = after_prefix(part, "key=");
    for (bpt_key_type type = BPT_KEY_I32; value && type <= BPT_KEY_STRING; type++)
        if (strcmp(value, bpt_key_type_name(type)) == 0) {
            name->key_type = type;
            return name->has_key = true;
        }
    if ((value = after_prefix(part, "layout=")) != NULL) {
        name->family = value[0];
        return strlen(value) == 1 && strchr(BPT_INDEX_FAMILIES, value[0]);
    }
    if ((value = after_prefix(part, "leaf=")) != NULL)
        return name->has_leaf = parse_offsets(value, name->leaf);
    if ((value = after_prefix(part, "internal=")) != NULL)
        return name->has_internal = parse_offsets(value, name->internal);
    return false;
}

static bpt_status spell_out(const IndexName *name, bpt_format *format, bpt_error *error)
{
    const int32_t *leaf = name->leaf, *in = name->internal;
    if (!name->has_key)
        return bpt_fail(error, BPT_INVALID, "offsets need key=int, key=double or key=string");
    if (name->has_leaf)
        bpt_index_set_leaf(format, (bpt_leaf_offsets){leaf[0], leaf[1], leaf[2], leaf[3], leaf[4]});
    if (name->has_internal)
        bpt_index_set_internal(format, (bpt_internal_offsets){in[0], in[1], in[2], in[3], in[4]});
    format->family = 0;
    format->open = 0;
    return bpt_index_validate(format, error);
}

static bpt_status parse_index(char **rest, bpt_format *format, bpt_error *error)
{
    IndexName name = {.key_type = BPT_KEY_I32};
    for (char *part = NULL; (part = strtok_r(NULL, ",", rest)) != NULL;)
        if (!parse_index_part(part, &name))
            return bpt_fail(error, BPT_INVALID,
                            "cannot read \"%s\"; badger takes key=int|double|string, "
                            "layout=S|A|B|D|G|H|K|L, leaf=CAPACITY:COUNT:KEYS:RIDS:SIBLING and "
                            "internal=CAPACITY:LEVEL:COUNT:KEYS:CHILDREN",
                            part);
    if (!bpt_format_index(format, (char)(name.family ? name.family : 'S'), name.key_type))
        return bpt_fail(error, BPT_INVALID, "layout %c is only known with int keys", name.family);
    format->open = (name.family ? 0U : BPT_OPEN_LAYOUT) | (name.has_key ? 0U : BPT_OPEN_KEY_TYPE);
    return name.has_leaf || name.has_internal ? spell_out(&name, format, error) : BPT_OK;
}

bpt_status bpt_format_parse(const char *name, bpt_format *format, bpt_error *error)
{
    bpt_word copy = bpt_wordf("%s", name);
    char *rest = NULL;
    const char *first = strcmp(copy.text, name) == 0 ? strtok_r(copy.text, ",", &rest) : NULL;
    for (bpt_base base = BPT_SLOTTED; first && base <= BPT_BADGER; base++)
        if (strcmp(first, base_names[base]) == 0)
            return base == BPT_BADGER ? parse_index(&rest, format, error)
                                      : parse_table(base, &rest, format, error);
    return bpt_fail(error, BPT_INVALID,
                    "unknown format \"%s\"; a format starts with slotted, fixed or badger", name);
}
