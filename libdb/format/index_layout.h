/* Where the members of a BadgerDB index's structs lie. */
#ifndef FORMAT_INDEX_LAYOUT_H
#define FORMAT_INDEX_LAYOUT_H

#include "bpt/format.h"

enum {
    BPT_MAX_RELATION_SLOTS = (BPT_MAX_PAGE - 16) / 6,
    BPT_LAST_META_PAGE = 8,
    BPT_LEAST_PAGE = 64,
    BPT_LEAST_NO_PAGE = 999999, /* a smaller number for "no page" could well be a page */
    BPT_META_ROOM = 256,        /* the meta page's members lie before this byte */
    BPT_MAX_PARTS = 4 + BPT_MEMBER_COUNT + BPT_MAX_TAGS,
    BPT_FIRST_MEMBER_PART = 2
};

/* The bytes of a node that a layout gives a meaning: its two arrays, then every other member. */
typedef struct {
    bpt_spot spots[BPT_MAX_PARTS];
} bpt_parts;

/* Fails for small pages, which libdb does not write. */
bpt_status bpt_require_usual_pages(const bpt_format *format, bpt_error *error);
/* Gives the format the stock nodes for pages of this size. */
void bpt_index_set_page_size(bpt_format *format, uint32_t size);

bpt_parts bpt_index_parts(const bpt_format *format, bool is_leaf);

static inline bool bpt_spots_overlap(bpt_spot a, bpt_spot b)
{
    return bpt_max(a.at, b.at) < bpt_min(a.at + a.width, b.at + b.width);
}

/* Takes the capacity that the struct declares, and works out how much of it is inside the page. */
void bpt_index_set_capacity(bpt_format *format, bool is_leaf, uint32_t declared);
/* Refuses members that leave the page or run into each other. An array may pass the page's end. */
bpt_status bpt_index_validate(const bpt_format *format, bpt_error *error);
/* Whether the name, offset, type and root lie where bpt_format_place_meta puts them. */
bool bpt_meta_is_usual(const bpt_format *format);
/* Whether the arrays, the count and the sibling or level of such a node lie in the same places. */
bool bpt_index_nodes_agree(const bpt_format *a, const bpt_format *b, bool is_leaf);
/* Whether an engine with the structs of one would find the entries of the other. */
bool bpt_index_layouts_agree(const bpt_format *a, const bpt_format *b);

/* index_name.c: the names of index formats, such as "badger,key=int,layout=S". */
bpt_word bpt_index_name(const bpt_format *format);
/* Whether the name has room for all that the format says. */
bool bpt_index_name_is_whole(const bpt_format *format);
/* `rest` is strtok_r's state after "badger". */
bpt_status bpt_index_parse(char **rest, bpt_format *format, bpt_error *error);

/* What follows `prefix` in `text`, or NULL if it starts otherwise. */
static inline const char *bpt_after_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

#endif
