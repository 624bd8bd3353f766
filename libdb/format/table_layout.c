/* The layouts of the 4 KiB table file. */
#include "format/deleted.h"
#include "format/index_layout.h"

enum {
    BODY = 128,
    KEY_SIZE = 8,
    POINTER_SIZE = 8,
    BRANCH_SIZE = KEY_SIZE + POINTER_SIZE,
    NEW_SLOTTED_PAGES = 2560,
};

static bpt_header_layout header_layout(bpt_base base, uint32_t traits)
{
    if (base == BPT_FIXED)
        return (bpt_header_layout){.first_free = {0, 8}, .root = {8, 8}, .page_count = {16, 8}};
    if (traits & BPT_TRAIT_MAGIC)
        return (bpt_header_layout){
            .magic = {0, 8}, .first_free = {8, 8}, .page_count = {16, 8}, .root = {24, 8}};
    return (bpt_header_layout){.first_free = {0, 8}, .page_count = {8, 8}, .root = {16, 8}};
}

static bpt_node_layout node_layout(uint32_t entry_size, uint32_t first_item)
{
    return (bpt_node_layout){
        .capacity = (BPT_TABLE_PAGE - BODY) / entry_size,
        .count = {12, 4},
        .keys = {BODY, entry_size, KEY_SIZE},
        .items = {first_item, entry_size, entry_size - KEY_SIZE},
    };
}

bpt_format bpt_format_table(bpt_base base, uint32_t traits, uint64_t magic)
{
    bool slotted = base == BPT_SLOTTED;
    uint32_t slot_size = traits & BPT_TRAIT_SLOT16 ? 16 : 12;
    return (bpt_format){
        .base = base,
        .traits = traits,
        .magic = traits & BPT_TRAIT_MAGIC ? magic : 0,
        .key_type = traits & BPT_TRAIT_UNSIGNED_KEYS ? BPT_KEY_U64 : BPT_KEY_I64,
        .page_size = BPT_TABLE_PAGE,
        .header_size = BPT_TABLE_PAGE,
        .pointer_width = POINTER_SIZE,
        .pointer_unit = traits & BPT_TRAIT_BYTE_POINTERS ? BPT_TABLE_PAGE : 1,
        .header = header_layout(base, traits),
        .parent = {0, 8},
        .is_leaf = {8, 4},
        .free_space = {112, slotted ? 8 : 0},
        .sibling = {120, 8},
        .leaf = node_layout(slotted ? slot_size : KEY_SIZE + BPT_FIXED_VALUE, BODY + KEY_SIZE),
        .internal = node_layout(BRANCH_SIZE, BODY - POINTER_SIZE),
        .body = BODY,
        .offset_base = traits & BPT_TRAIT_BODY_OFFSETS ? BODY : 0,
        .new_file_pages = slotted ? NEW_SLOTTED_PAGES : 1,
    };
}

bool bpt_formats_conflict(const bpt_format *a, const bpt_format *b)
{
    uint32_t open = a->open | b->open;
    if (a->base != b->base)
        return !(open & BPT_OPEN_BASE) || a->page_size != b->page_size;
    if (a->base == BPT_BADGER)
        return a->key_type != b->key_type ||
               (!bpt_index_layouts_agree(a, b) && !(open & BPT_OPEN_LAYOUT));
    /* Until a record is deleted, a table with flags is the same as one without. */
    bool one_has_no_flags = !bpt_has_deletion_flags(a) || !bpt_has_deletion_flags(b);
    open |= one_has_no_flags ? BPT_DELETION_TRAITS : 0;
    return (a->traits ^ b->traits) & ~(open | BPT_TRAIT_NULL_ONES | BPT_TRAIT_UNSIGNED_KEYS);
}
