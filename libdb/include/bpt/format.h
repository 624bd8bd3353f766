/*
 * A file format as data: where each field lies, and which fields exist. bpt-formats(5) has it all.
 *
 *   table:  | header, 4096 | page 1, 4096 | page 2 | ...
 *   index:  | header, 16 | page 1, 8192 | page 2 | ...       (BadgerDB; one page is the meta page)
 *
 *   table node:    0 parent | 8 is_leaf | 12 count | 112 free space | 120 sibling or child 0 | body
 *     internal body:   key 0, child 1, key 1, child 2, ...
 *     fixed body:      key 0, value 0, key 1, value 1, ...
 *     slotted body:    (key, size, offset) ... -> gap <- ... values
 *   index node:    an array of keys beside an array of record ids or children
 *
 * Either way a node is two columns, keys and items, each with a start and a stride.
 */
#ifndef BPT_FORMAT_H
#define BPT_FORMAT_H

#include "key.h"

BPT_BEGIN_DECLS

#define BPT_TABLE_PAGE 4096
#define BPT_MAX_PAGE 8192
#define BPT_MAX_PAGES UINT64_C(0xffffffff)
#define BPT_MAX_HEIGHT 128
#define BPT_MAX_ENTRIES 2048 /* more than any page can hold */

#define BPT_FIXED_VALUE 120
#define BPT_SLOTTED_VALUE_MIN 50 /* the assignment's range; libdb also writes shorter values */
#define BPT_SLOTTED_VALUE_MAX 112
#define BPT_MAX_SLOTS 64
#define BPT_SPLIT_BYTES 1984
#define BPT_MERGE_FREE_SPACE 2500
#define BPT_RECORD_ID_SIZE 6
#define BPT_RELATION_NAME_SIZE 20

typedef enum {
    BPT_SLOTTED,
    BPT_FIXED,
    BPT_BADGER
} bpt_base;

enum {
    BPT_TRAIT_MAGIC = 1 << 0,
    BPT_TRAIT_SLOT16 = 1 << 1,
    BPT_TRAIT_BYTE_POINTERS = 1 << 2,
    BPT_TRAIT_BODY_OFFSETS = 1 << 3,
    BPT_TRAIT_NULL_ONES = 1 << 4,
    BPT_TRAIT_UNSIGNED_KEYS = 1 << 5,
    /* These are not traits, but can be left open like one. */
    BPT_OPEN_BASE = 1 << 6,
    BPT_OPEN_KEY_TYPE = 1 << 7,
    BPT_OPEN_LAYOUT = 1 << 8,
    /* Traits again. Where one is open, the bytes hint at it and nothing is written. */
    BPT_TRAIT_DELETED_BITS = 1 << 9,
    BPT_TRAIT_DELETED_BYTES = 1 << 10,
};

/* The pointers that can be null. Writers that know all-ones differ in where they use it. */
typedef enum {
    BPT_NULL_ROOT = 1 << 0,
    BPT_NULL_FREE = 1 << 1,
    BPT_NULL_PARENT = 1 << 2,
    BPT_NULL_SIBLING = 1 << 3,
} bpt_null_place;

typedef enum {
    BPT_MERGE_DEFAULT,
    BPT_MERGE_EAGER,
    BPT_MERGE_DELAYED
} bpt_merge_policy;

/* One field. Width 0 means that the format has no such field. */
typedef struct {
    uint32_t at, width;
} bpt_spot;

typedef struct {
    uint32_t at, stride, width;
} bpt_column;

typedef struct {
    uint32_t capacity; /* in keys */
    bpt_spot count;    /* without one, a mark ends the entries */
    bpt_column keys;
    bpt_column items; /* children, values, record ids, or the rest of each slot */
} bpt_node_layout;

typedef struct {
    bpt_spot magic, first_free, page_count;                  /* in page 0 */
    bpt_spot root, root_is_leaf, height;                     /* in the meta page */
    bpt_spot relation_name, attribute_offset, key_type_code; /* in the meta page of an index */
} bpt_header_layout;

/* What an index node's count member holds. */
typedef enum {
    BPT_COUNTS_KEYS,
    BPT_COUNTS_CHILDREN, /* one more */
    BPT_COUNTS_LAST,     /* one less: the index of the last key */
    BPT_COUNTS_FREE,     /* the declared capacity less the keys */
} bpt_count_meaning;

/* The key of an unused entry. Any of them is all NULs in a string. */
typedef enum {
    BPT_MARK_NONE,
    BPT_MARK_MINUS_ONE,
    BPT_MARK_MAX,
    BPT_MARK_MIN
} bpt_key_mark;

/* Page numbers that some writers add to an index node. They are kept right, but never followed. */
typedef enum {
    BPT_MEMBER_PARENT,
    BPT_MEMBER_LEFT, /* the leaf before */
    BPT_MEMBER_SELF,
    BPT_MEMBER_COUNT
} bpt_member;

/* A member with one value in every node of a kind, or several in a row: a type, or guard bytes. */
typedef struct {
    bpt_spot spot;
    uint32_t repeats, value;
} bpt_tag;

#define BPT_MAX_TAGS 3

/* How a writer's node struct goes beyond the stock one. All zeros is no change. */
typedef struct {
    uint32_t declared; /* the capacity, if it is more than the page has room for */
    bpt_count_meaning count;
    bpt_key_mark unused_key;
    bool unused_ones; /* the page number of an unused entry is all ones */
    bpt_spot links[BPT_MEMBER_COUNT];
    bpt_tag tags[BPT_MAX_TAGS];
    uint32_t known_keys; /* if the file does not show the capacity, the most that it shows to fit */
} bpt_node_members;

/* The level of a parent of leaves, and of the pages above: `higher`, or one more at each step. */
typedef struct {
    uint32_t lowest, higher;
    bool counts_up;
} bpt_level_rule;

typedef struct {
    bpt_base base;
    uint32_t traits;
    uint32_t open; /* what neither the file nor the user has decided */
    uint64_t magic;
    uint32_t zero_nulls; /* with null-ones, the places where the writer uses 0 all the same */
    char family;         /* an index's layout letter, or 0 when offsets were spelled out */

    bpt_key_type key_type;
    uint32_t page_size, header_size;
    uint64_t meta_page; /* holds the root; 0 in a table, and in an index that has no such page */
    uint32_t pointer_width, pointer_unit;
    bpt_header_layout header;
    bpt_spot parent, is_leaf, level, free_space, sibling;
    bpt_node_layout leaf, internal;
    uint32_t body;        /* where a table's entries start */
    uint32_t offset_base; /* what slot offsets count from */

    bool key_ends_entries;     /* the end mark is an unused key, not a zero page number */
    bool inclusive_separators; /* a separator may equal the last key on its left */
    bool root_never_leaf;
    uint32_t new_file_pages;

    bpt_node_members members[2]; /* of an index's internal pages, and of its leaves */
    bpt_level_rule level_rule;
    bool meta_is_given; /* so detection does not look for the meta page's members */
    /* An inferred layout is written only as far as the file has shown it. */
    uint32_t known_height; /* 0 for any */
    bool has_unknown_member;
    char
        or_damaged_family; /* a letter that reads the same entries, with a fault in a page or two */
    uint32_t no_page;      /* if not 0, an index has this in the place of all ones for "no page" */
} bpt_format;

bpt_format bpt_format_table(bpt_base base, uint32_t traits, uint64_t magic);
/* False when the family is unknown or has no layout for that key type. */
bool bpt_format_index(bpt_format *format, char family, bpt_key_type key_type);
#define BPT_INDEX_FAMILIES "SADBGHKL"
/* Lays out an index's meta page with the name at byte 0, or at 1 behind a root-is-leaf flag. */
void bpt_format_place_meta(bpt_format *format, uint32_t name_at);

/* Whether the two put some field in different places, as far as both are decided. */
bool bpt_formats_conflict(const bpt_format *a, const bpt_format *b);

bpt_status bpt_format_parse(const char *name, bpt_format *format, bpt_error *error);
bpt_word bpt_format_name(const bpt_format *format);
/* The names of the set bits of `open` or `traits`, joined by commas. */
bpt_word bpt_trait_names(uint32_t bits);
const char *bpt_key_type_name(bpt_key_type type);

static inline bool bpt_has(bpt_spot spot)
{
    return spot.width != 0;
}

/* Whether the meta page tells a leaf root from an internal one. */
static inline bool bpt_records_root_kind(const bpt_format *format)
{
    return bpt_has(format->header.root_is_leaf) || bpt_has(format->header.height);
}

static inline uint64_t bpt_spot_get(bpt_spot spot, const uint8_t *page)
{
    return bpt_get(page + spot.at, spot.width);
}

static inline void bpt_spot_put(bpt_spot spot, uint8_t *page, uint64_t value)
{
    bpt_put(page + spot.at, spot.width, value);
}

static inline uint32_t bpt_column_at(bpt_column column, uint32_t index)
{
    return column.at + column.stride * index;
}

uint64_t bpt_page_offset(const bpt_format *format, uint64_t page);
uint32_t bpt_page_length(const bpt_format *format, uint64_t page);
/* The page that holds the byte at `offset`. */
uint64_t bpt_page_at(const bpt_format *format, uint64_t offset);
/* How many pages a file of this size has, counting the header and a short last page. */
uint64_t bpt_page_total(const bpt_format *format, uint64_t file_size);
/* Whether the page was allocated but never written. */
bool bpt_page_is_blank(const bpt_format *format, const uint8_t *page);
/* Whether an index page has its allocation mark and nothing else. All zeros is an empty leaf. */
bool bpt_page_is_only_marked(const bpt_format *format, const uint8_t *page);

typedef enum {
    BPT_LINK_NONE,
    BPT_LINK_PAGE,     /* a page of this file */
    BPT_LINK_PAST_END, /* a page number, but the file is not that long */
    BPT_LINK_JUNK,     /* no page number at all, or the meta page */
} bpt_link_state;

typedef struct {
    uint64_t raw, page;
    bpt_link_state state;
} bpt_link;

bpt_link bpt_link_decode(const bpt_format *format, uint64_t raw, uint64_t pages);
/* `place` says how to write page 0, which is none. */
uint64_t bpt_link_encode(const bpt_format *format, uint64_t page, bpt_null_place place);
/* "page 7", "none", or a description of what is stored instead. */
bpt_word bpt_link_word(bpt_link link);

/* Whether the link names exactly `page`, where 0 is none. */
static inline bool bpt_link_is(bpt_link link, uint64_t page)
{
    return page ? link.state == BPT_LINK_PAGE && link.page == page : link.state == BPT_LINK_NONE;
}

/* What a user means by a stored value: a fixed one ends at its first NUL. */
bpt_bytes bpt_value_text(const bpt_format *format, bpt_bytes value);
/* A fixed value without its zero padding, which a writer puts back. */
bpt_bytes bpt_value_unpadded(const bpt_format *format, bpt_bytes value);
/* For messages: a quoted beginning, or a record id. */
bpt_word bpt_value_word(const bpt_format *format, bpt_bytes value, size_t limit);
/* Whether libdb would store this record in this format. */
bpt_status bpt_record_validate(const bpt_format *format, bpt_key key, bpt_bytes value,
                               bpt_error *error);
void bpt_record_id_put(uint8_t *out, uint32_t page, uint16_t slot);

BPT_END_DECLS
#endif
