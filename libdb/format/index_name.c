/* Printing and parsing the names of index formats. */

#include "format/has.h"
#include "format/index_layout.h"
#include "format/members.h"

#include <inttypes.h>

#define ADD(word, ...) bpt_append((word)->text, sizeof(word)->text, __VA_ARGS__)

enum {
    MAX_PARTS = 80, /* a name has no room for more */
    MAX_LEVEL = 255
};

static const char *const count_names[] = {"count=keys", "count=children", "count=last",
                                          "count=free"};
static const char *const mark_names[] = {"unused=0", "unused=-1", "unused=max", "unused=min"};
static const char ones_name[] = "unused=ones";

static bpt_word spot_word(bpt_spot spot)
{
    if (!bpt_has(spot))
        return bpt_wordf("-");
    return spot.width == 4 ? bpt_word_number(spot.at) : bpt_wordf("%u/%u", spot.at, spot.width);
}

static void add_members(bpt_word *name, const bpt_format *format, bool is_leaf)
{
    const bpt_node_members *members = &format->members[is_leaf];
    bpt_key_mark mark = format->key_ends_entries ? BPT_MARK_MINUS_ONE : members->unused_key;
    if (members->count)
        ADD(name, ":%s", count_names[members->count]);
    if (mark)
        ADD(name, ":%s", mark_names[mark]);
    if (members->unused_ones)
        ADD(name, ":%s",
            format->no_page ? bpt_wordf("unused=%u", format->no_page).text : ones_name);
    for (bpt_member member = 0; member < BPT_MEMBER_COUNT; member++)
        if (bpt_has(members->links[member]))
            ADD(name, ":%s@%s", bpt_member_name(member), spot_word(members->links[member]).text);
    for (const bpt_tag *tag = members->tags; tag < members->tags + BPT_MAX_TAGS; tag++)
        if (tag->repeats)
            ADD(name, ":%d%s@%s", (int32_t)tag->value,
                tag->repeats > 1 ? bpt_wordf("x%u", tag->repeats).text : "",
                spot_word(tag->spot).text);
}

static void add_meta(bpt_word *name, const bpt_format *format)
{
    const bpt_header_layout *header = &format->header;
    bool has_more = bpt_records_root_kind(format);
    if (format->meta_page <= 1 && !has_more && bpt_meta_is_usual(format))
        return;
    ADD(name, ",meta=%" PRIu64 ":%u:%u:%u:%u", bpt_max(format->meta_page, 1),
        header->relation_name.at, header->attribute_offset.at, header->key_type_code.at,
        header->root.at);
    if (bpt_has(header->root_is_leaf))
        ADD(name, ":leaf@%u", header->root_is_leaf.at);
    if (bpt_has(header->height))
        ADD(name, ":height@%s", spot_word(header->height).text);
}

bpt_word bpt_index_name(const bpt_format *format)
{
    const bpt_node_layout *leaf = &format->leaf, *internal = &format->internal;
    const bpt_level_rule rule = format->level_rule;
    bpt_word name = bpt_wordf("badger,key=%s", bpt_key_type_name(format->key_type));
    if (format->family)
        return bpt_wordf("%s,layout=%c", name.text, format->family);
    if (bpt_has_small_pages(format))
        ADD(&name, ",page=%u", format->page_size);
    ADD(&name, ",leaf=%u:%s:%u:%u:%s",
        (uint32_t)bpt_max(leaf->capacity, format->members[1].declared), spot_word(leaf->count).text,
        leaf->keys.at, leaf->items.at, spot_word(format->sibling).text);
    add_members(&name, format, true);
    ADD(&name, ",internal=%u:%s:%s:%u:%u",
        (uint32_t)bpt_max(internal->capacity, format->members[0].declared),
        spot_word(format->level).text, spot_word(internal->count).text, internal->keys.at,
        internal->items.at);
    add_members(&name, format, false);
    if (bpt_has(format->level) && rule.counts_up)
        ADD(&name, ",level=%u+", rule.lowest);
    else if (bpt_has(format->level) && (rule.lowest != 1 || rule.higher != 0))
        ADD(&name, ",level=%u:%u", rule.lowest, rule.higher);
    if (format->traits & BPT_TRAIT_NULL_ONES)
        ADD(&name, ",%s",
            format->no_page ? bpt_wordf("null=%u", format->no_page).text : "null-ones");
    if (format->root_never_leaf)
        ADD(&name, ",root=internal");
    add_meta(&name, format);
    return name;
}

bool bpt_index_name_is_whole(const bpt_format *format)
{
    bpt_word name = bpt_index_name(format);
    return strlen(name.text) + 1 < sizeof name.text;
}

static bool parse_number(const char *text, uint32_t limit, uint32_t *number)
{
    uint64_t wide = 0;
    bool fits = text && bpt_parse_u64(text, &wide) && wide <= limit;
    *number = (uint32_t)wide;
    return fits;
}

/* Ends `text` at the first `separator` and returns what followed it, or NULL. */
static char *split_at(char *text, char separator)
{
    char *at = text ? strchr(text, separator) : NULL;
    if (at)
        *at++ = '\0';
    return at;
}

static char *next_field(char **rest)
{
    char *field = *rest;
    *rest = split_at(field, ':');
    return field;
}

/* "8", "8/2" for a member of 2 bytes, or "-". */
static bool parse_spot(char *text, bpt_spot *spot)
{
    const char *width = split_at(text, '/');
    *spot = (bpt_spot){0, 0};
    if (text && !width && strcmp(text, "-") == 0)
        return true;
    spot->width = 4;
    return parse_number(text, BPT_MAX_PAGE, &spot->at) &&
           (!width || (parse_number(width, 4, &spot->width) && spot->width && spot->width != 3));
}

static bool parse_tag(char *text, bpt_spot spot, bpt_node_members *members)
{
    const char *repeats = split_at(strncmp(text, "0x", 2) == 0 ? text + 2 : text, 'x');
    bool negative = text[0] == '-';
    bpt_tag tag = {spot, 1, 0}, *place = members->tags;
    while (place < members->tags + BPT_MAX_TAGS - 1 && place->repeats)
        place++;
    if (place->repeats || !parse_number(text + negative, UINT32_MAX, &tag.value) ||
        (repeats && !parse_number(repeats, BPT_MAX_PAGE, &tag.repeats)))
        return false;
    tag.value = (negative ? -tag.value : tag.value) & UINT32_MAX >> (32 - 8 * spot.width);
    *place = tag;
    return tag.repeats > 0;
}

/* A writer has one such number, wherever it uses it. */
static bool parse_no_page(const char *text, bpt_format *format)
{
    uint32_t number = 0;
    if (!parse_number(text, UINT32_MAX - 1, &number) || number < BPT_LEAST_NO_PAGE ||
        (format->no_page && format->no_page != number))
        return false;
    format->no_page = number;
    return true;
}

static bool parse_member(char *text, bool is_leaf, bpt_format *format)
{
    bpt_node_members *members = &format->members[is_leaf];
    bpt_spot spot;
    char *place = split_at(text, '@');
    if (place && (!parse_spot(place, &spot) || !bpt_has(spot)))
        return false;
    for (bpt_member member = 0; place && member < BPT_MEMBER_COUNT; member++)
        if (strcmp(text, bpt_member_name(member)) == 0) {
            members->links[member] = spot;
            return spot.width == 4 && (is_leaf || member != BPT_MEMBER_LEFT);
        }
    if (place)
        return parse_tag(text, spot, members);
    for (uint32_t i = 0; i < BPT_COUNT(count_names); i++)
        if (strcmp(text, count_names[i]) == 0) {
            members->count = (bpt_count_meaning)i;
            return true;
        }
    for (uint32_t i = 0; i < BPT_COUNT(mark_names); i++)
        if (strcmp(text, mark_names[i]) == 0) {
            members->unused_key = (bpt_key_mark)i;
            return true;
        }
    return members->unused_ones = strcmp(text, ones_name) == 0 ||
                                  parse_no_page(bpt_after_prefix(text, "unused="), format);
}

static bool parse_node(char *rest, bool is_leaf, bpt_format *format)
{
    bpt_node_layout *layout = is_leaf ? &format->leaf : &format->internal;
    uint32_t capacity = 0;
    format->members[is_leaf] = (bpt_node_members){0};
    bool sound = parse_number(next_field(&rest), BPT_MAX_PAGE, &capacity) &&
                 (is_leaf || parse_spot(next_field(&rest), &format->level)) &&
                 parse_spot(next_field(&rest), &layout->count) &&
                 parse_number(next_field(&rest), BPT_MAX_PAGE, &layout->keys.at) &&
                 parse_number(next_field(&rest), BPT_MAX_PAGE, &layout->items.at) &&
                 (!is_leaf ||
                  (parse_spot(next_field(&rest), &format->sibling) && format->sibling.width == 4));
    while (sound && rest)
        sound = parse_member(next_field(&rest), is_leaf, format);
    if (sound)
        bpt_index_set_capacity(format, is_leaf, capacity);
    return sound;
}

static bool parse_level(char *text, bpt_level_rule *rule)
{
    const char *higher = split_at(text, ':'), *after_plus = higher ? NULL : split_at(text, '+');
    *rule = (bpt_level_rule){.counts_up = after_plus && !*after_plus};
    return parse_number(text, MAX_LEVEL / 2, &rule->lowest) &&
           (rule->counts_up ||
            (parse_number(higher, MAX_LEVEL, &rule->higher) && rule->higher != rule->lowest));
}

static bool parse_meta(char *rest, bpt_format *format)
{
    bpt_header_layout *header = &format->header;
    uint32_t page = 0;
    header->root_is_leaf = header->height = (bpt_spot){0, 0};
    bool sound = parse_number(next_field(&rest), BPT_LAST_META_PAGE, &page) && page > 0 &&
                 parse_number(next_field(&rest), BPT_META_ROOM, &header->relation_name.at) &&
                 parse_number(next_field(&rest), BPT_META_ROOM, &header->attribute_offset.at) &&
                 parse_number(next_field(&rest), BPT_META_ROOM, &header->key_type_code.at) &&
                 parse_number(next_field(&rest), BPT_META_ROOM, &header->root.at);
    while (sound && rest) {
        char *field = next_field(&rest), *place = split_at(field, '@');
        bool is_flag = strcmp(field, "leaf") == 0;
        sound = (is_flag || strcmp(field, "height") == 0) &&
                parse_spot(place, is_flag ? &header->root_is_leaf : &header->height);
    }
    header->root_is_leaf.width = bpt_has(header->root_is_leaf);
    format->meta_page = page;
    format->meta_is_given = true;
    return sound;
}

static bool parse_detail(char *part, bpt_format *format)
{
    char *value = split_at(part, '=');
    if (!value || strcmp(part, "null") == 0) {
        format->traits |= BPT_TRAIT_NULL_ONES;
        return value ? parse_no_page(value, format) : strcmp(part, "null-ones") == 0;
    }
    if (strcmp(part, "leaf") == 0 || strcmp(part, "internal") == 0)
        return parse_node(value, part[0] == 'l', format);
    if (strcmp(part, "level") == 0)
        return parse_level(value, &format->level_rule);
    if (strcmp(part, "meta") == 0)
        return parse_meta(value, format);
    return format->root_never_leaf = strcmp(part, "root") == 0 && strcmp(value, "internal") == 0;
}

static bpt_status refuse_part(const char *part, bpt_error *error)
{
    return bpt_fail(error, BPT_INVALID,
                    "cannot read \"%s\"; badger takes key=int|double|string, page=BYTES, "
                    "layout=S|A|B|D|G|H|K|L, leaf=CAPACITY:COUNT:KEYS:RIDS:SIBLING, "
                    "internal=CAPACITY:LEVEL:COUNT:KEYS:CHILDREN and more; see bpt-formats(5)",
                    part);
}

/* What the parts of a name have said so far. The details change what the key and letter give. */
typedef struct {
    char family;
    bool has_key;
    bpt_key_type key_type;
    uint32_t page_size; /* or 0 */
    const char *details[MAX_PARTS];
    size_t detail_count;
} IndexName;

static bool take_part(const char *part, IndexName *name)
{
    const char *key = bpt_after_prefix(part, "key="), *letter = bpt_after_prefix(part, "layout=");
    for (bpt_key_type type = BPT_KEY_I32; key && type <= BPT_KEY_STRING; type++)
        if (strcmp(key, bpt_key_type_name(type)) == 0) {
            name->key_type = type;
            return name->has_key = true;
        }
    if (bpt_after_prefix(part, "page="))
        return parse_number(part + strlen("page="), BPT_MAX_PAGE, &name->page_size) &&
               name->page_size >= BPT_LEAST_PAGE && name->page_size % 8 == 0;
    if (letter) {
        name->family = letter[0];
        return strlen(letter) == 1 && strchr(BPT_INDEX_FAMILIES, letter[0]);
    }
    if (key || name->detail_count == MAX_PARTS)
        return false;
    name->details[name->detail_count++] = part;
    return true;
}

static bpt_status spell_out(const IndexName *name, bpt_format *format, bpt_error *error)
{
    for (size_t i = 0; i < name->detail_count; i++) {
        bpt_word copy = bpt_wordf("%s", name->details[i]);
        if (!parse_detail(copy.text, format))
            return refuse_part(name->details[i], error);
    }
    if (!name->has_key)
        return bpt_fail(error, BPT_INVALID, "offsets need key=int, key=double or key=string");
    format->family = 0;
    format->open = 0;
    if (!bpt_index_name_is_whole(format))
        return bpt_fail(error, BPT_INVALID, "the layout has too many members to be named");
    return bpt_index_validate(format, error);
}

bpt_status bpt_index_parse(char **rest, bpt_format *format, bpt_error *error)
{
    IndexName name = {.key_type = BPT_KEY_I32};
    for (char *part = NULL; (part = strtok_r(NULL, ",", rest)) != NULL;)
        if (!take_part(part, &name))
            return refuse_part(part, error);
    if (!bpt_format_index(format, (char)(name.family ? name.family : 'S'), name.key_type))
        return bpt_fail(error, BPT_INVALID, "layout %c is only known with int keys", name.family);
    format->open = (name.family ? 0U : BPT_OPEN_LAYOUT) | (name.has_key ? 0U : BPT_OPEN_KEY_TYPE);
    bool is_small = name.page_size && name.page_size != BPT_MAX_PAGE;
    if (is_small && name.family && name.family != 'S')
        return bpt_fail(error, BPT_INVALID, "layout %c is only known with pages of 8192 bytes",
                        name.family);
    if (is_small)
        bpt_index_set_page_size(format, name.page_size);
    return name.detail_count || is_small ? spell_out(&name, format, error) : BPT_OK;
}
