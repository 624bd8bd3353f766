/* Which entries of a leaf are records, when its count or some of its bytes cannot be believed. */
#include "repair/entries.h"

#include "format/has.h"

enum {
    SECTOR = 512,
    /* A sector of random bytes has 221 different ones, give or take 5. Text has under 100. */
    NOISE_VARIETY = 196,
    SHORTEST_BLANK = 4, /* chunks; a true key, or a few of them, fills fewer */
    SHORTEST_RUN = 3,   /* away from the count, one or two entries in order may be mere chance */
};

bpt_node bpt_with_count(const bpt_node *leaf, uint32_t count)
{
    bpt_node counted = *leaf;
    counted.count = counted.stored_count = count;
    return counted;
}

uint32_t bpt_infer_count(const bpt_node *leaf)
{
    if (!bpt_is_slotted_leaf(leaf))
        return 0;
    uint64_t wanted = BPT_TABLE_PAGE - leaf->format->body -
                      bpt_spot_get(leaf->format->free_space, leaf->bytes),
             used = 0;
    uint32_t count = 0;
    while (used < wanted && count < leaf->layout->capacity)
        used += leaf->layout->keys.stride + bpt_node_extent(leaf, count++).size;
    bpt_node counted = bpt_with_count(leaf, count);
    return used == wanted && bpt_leaf_space(&counted).packed &&
                   bpt_node_sorted_prefix(&counted) == count
               ? count
               : 0;
}

static bool is_marked_as_leaf(const bpt_node *node)
{
    return !bpt_has(node->format->is_leaf) || bpt_spot_get(node->format->is_leaf, node->bytes) == 1;
}

static bool could_be_record(const bpt_node *leaf, uint32_t index, uint64_t pages)
{
    bpt_node longer = bpt_with_count(leaf, index + 1);
    bpt_bytes value = bpt_node_value(&longer, index);
    if (!value.data || bpt_value_unpadded(leaf->format, value).size == 0 ||
        value.data + value.size > leaf->bytes + leaf->format->page_size - leaf->missing)
        return false;
    /* Each eighth entry of an internal page reads as a fixed record that starts with a child. */
    return is_marked_as_leaf(leaf) || bpt_node_child(&longer, index, pages).state != BPT_LINK_PAGE;
}

bpt_entry_run bpt_next_leftovers(const bpt_node *leaf, uint32_t from, uint64_t pages)
{
    /* Live values move over those that a slot behind the count points to. */
    uint32_t limit = bpt_is_slotted_leaf(leaf) && leaf->count > 0 ? bpt_infer_count(leaf)
                                                                  : leaf->layout->capacity;
    for (uint32_t first = from, end = 0; first < limit; first = (uint32_t)bpt_max(end, first + 1)) {
        end = first;
        while (end < limit && could_be_record(leaf, end, pages) &&
               (end == first || bpt_key_less(bpt_node_key(leaf, end - 1), bpt_node_key(leaf, end))))
            end++;
        if (end - first >= (first == leaf->count && is_marked_as_leaf(leaf) ? 1 : SHORTEST_RUN))
            return (bpt_entry_run){first, end};
    }
    return (bpt_entry_run){0, 0};
}

static bool is_filled_with(const bpt_node *leaf, uint32_t chunk, uint8_t byte)
{
    const uint8_t *bytes = leaf->bytes + chunk * BPT_ENTRY_CHUNK;
    return bytes[0] == byte && memcmp(bytes, bytes + 1, BPT_ENTRY_CHUNK - 1) == 0;
}

static void mark_blank_around(const bpt_node *leaf, uint32_t at, bpt_overwritten *parts)
{
    uint32_t first = at / BPT_ENTRY_CHUNK, end = first;
    while (end < leaf->format->page_size / BPT_ENTRY_CHUNK &&
           is_filled_with(leaf, end, leaf->bytes[at]))
        end++;
    while (end > first && first > 0 && is_filled_with(leaf, first - 1, leaf->bytes[at]))
        first--;
    for (uint32_t chunk = first; end - first >= SHORTEST_BLANK && chunk < end; chunk++)
        parts->blank[chunk] = parts->any = true;
}

static void mark_noise(const bpt_node *leaf, bool *noise)
{
    /* An index's short header puts the disk's sectors a little ahead of the page's. */
    const uint32_t lead = leaf->format->header_size % SECTOR;
    for (uint32_t start = 0; start < leaf->format->page_size; start += SECTOR) {
        bool seen[UINT8_MAX + 1] = {false};
        uint32_t variety = 0;
        for (const uint8_t *at = leaf->bytes + start; at < leaf->bytes + start + SECTOR; at++) {
            variety += !seen[*at];
            seen[*at] = true;
        }
        for (uint32_t at = start ? start - lead : 0; at < start + SECTOR; at += BPT_ENTRY_CHUNK)
            noise[at / BPT_ENTRY_CHUNK] |= variety >= NOISE_VARIETY;
    }
}

static bool breaks_order(const bpt_node *leaf, uint32_t index)
{
    bpt_key key = bpt_node_key(leaf, index);
    return (index > 0 && !bpt_key_less(bpt_node_key(leaf, index - 1), key)) ||
           (index + 1 < leaf->count && !bpt_key_less(key, bpt_node_key(leaf, index + 1)));
}

/* Zeros and random bytes are legal data, so they count only where they make a key wrong. */
void bpt_find_overwritten(const bpt_node *leaf, const bpt_range *place, bpt_overwritten *parts)
{
    bool is_bounded = place->low.kind != BPT_UNBOUNDED && place->high.kind != BPT_UNBOUNDED,
         has_junk_key = false;
    *parts = (bpt_overwritten){false};
    mark_noise(leaf, parts->noise);
    for (uint32_t i = 0; i < leaf->count; i++) {
        uint32_t at = bpt_column_at(leaf->layout->keys, i);
        bool is_outside = !bpt_range_holds(place, bpt_node_key(leaf, i));
        if (!is_outside && !breaks_order(leaf, i))
            continue;
        has_junk_key |= parts->noise[at / BPT_ENTRY_CHUNK] && (is_outside || !is_bounded);
        if (!parts->blank[at / BPT_ENTRY_CHUNK])
            mark_blank_around(leaf, at, parts);
    }
    parts->any |= has_junk_key;
    if (!has_junk_key)
        memset(parts->noise, 0, sizeof parts->noise);
}

static bool touches(const bool *chunks, uint32_t at, uint32_t size)
{
    for (uint32_t chunk = at / BPT_ENTRY_CHUNK; chunk * BPT_ENTRY_CHUNK < at + size; chunk++)
        if (chunks[chunk])
            return true;
    return false;
}

bpt_entry_state bpt_entry_state_of(const bpt_node *leaf, uint32_t index, const bpt_range *place,
                                   const bpt_overwritten *parts)
{
    if (!parts->any)
        return ENTRY_WHOLE;
    uint32_t key = bpt_column_at(leaf->layout->keys, index), width = leaf->layout->keys.width;
    if (touches(parts->blank, key, width))
        return ENTRY_GONE;
    if (touches(parts->noise, key, width))
        return bpt_range_holds(place, bpt_node_key(leaf, index)) ? ENTRY_IN_DOUBT : ENTRY_GONE;
    /* A padded value lies beside its key, and its own zeros may run on into the blank. */
    bpt_extent value = bpt_node_extent(leaf, index);
    return !bpt_has_padded_values(leaf->format) && bpt_node_value(leaf, index).data &&
                   (touches(parts->blank, value.at, value.size) ||
                    touches(parts->noise, value.at, value.size))
               ? ENTRY_IN_DOUBT
               : ENTRY_WHOLE;
}
