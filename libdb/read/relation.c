/*
 *   page:  0 lower | 2 upper | 4 slots | 6 free slots | 8 own number | 12 next used page | slots
 *   slot:  0 used | 2 offset, from byte 16 | 4 length
 */
#include "bpt/relation.h"

#include "bpt/pagemap.h"
#include "read/read.h"

#include <inttypes.h>

enum {
    PAGE_HEAD = 16,
    SLOT_SIZE = 6,
    SLOT_COUNT_AT = 4,
    NEXT_PAGE_AT = 12,
    FIRST_USED_AT = 4
};

typedef struct {
    const bpt_relation *relation;
    bpt_sink sink;
    void *context;
    bpt_image image;
    bpt_pagemap seen;
} RelationScan;

bool bpt_is_relation_page(const uint8_t *bytes, uint64_t page)
{
    uint32_t lower = bpt_get16(bytes), upper = bpt_get16(bytes + 2), slots = bpt_get16(bytes + 4);
    return lower == slots * 6 && lower <= upper && upper <= BPT_MAX_PAGE - 16 &&
           bpt_get32(bytes + 8) == page;
}

static const uint8_t *slot_at(const uint8_t *bytes, uint32_t number)
{
    return bytes + PAGE_HEAD + (size_t)SLOT_SIZE * (number - 1);
}

static bpt_extent record_extent(const uint8_t *slot)
{
    return (bpt_extent){PAGE_HEAD + (uint32_t)bpt_get16(slot + 2), bpt_get16(slot + 4)};
}

bpt_bytes bpt_relation_record(bpt_file *relation, const uint8_t *id, uint8_t *page)
{
    uint64_t number = bpt_get32(id);
    uint32_t slot = bpt_get16(id + 4);
    if (number == 0 || slot == 0)
        return (bpt_bytes){NULL, 0};
    bpt_file_read(relation, PAGE_HEAD + (number - 1) * BPT_MAX_PAGE, page, BPT_MAX_PAGE);
    if (!bpt_is_relation_page(page, number) || slot > bpt_get16(page + SLOT_COUNT_AT))
        return (bpt_bytes){NULL, 0};
    bpt_extent record = record_extent(slot_at(page, slot));
    bool exists = slot_at(page, slot)[0] && record.at + record.size <= BPT_MAX_PAGE;
    return exists ? (bpt_bytes){page + record.at, record.size} : (bpt_bytes){NULL, 0};
}

static bpt_key key_of(const bpt_relation *relation, const uint8_t *attribute)
{
    if (relation->key_type != BPT_KEY_STRING)
        return bpt_key_load(relation->key_type, attribute);
    return bpt_key_from_string(
        (bpt_bytes){attribute, strnlen((const char *)attribute, BPT_STRING_KEY_SIZE)});
}

static bpt_status scan_page(const RelationScan *scan, uint64_t page, const uint8_t *bytes,
                            bpt_error *error)
{
    const bpt_relation *relation = scan->relation;
    uint64_t key_end = (uint64_t)relation->key_offset + bpt_key_width(relation->key_type);
    for (uint32_t number = 1; number <= bpt_get16(bytes + SLOT_COUNT_AT); number++) {
        const uint8_t *slot = slot_at(bytes, number);
        uint32_t at = record_extent(slot).at, length = record_extent(slot).size;
        if (!slot[0])
            continue;
        if (at + length > BPT_MAX_PAGE || key_end > length)
            return bpt_fail(
                error, BPT_BAD_INPUT, "%s: page %" PRIu64 ", slot %u: the record of %u bytes %s",
                relation->path, page, number, length,
                key_end > length ? "is too short for the key at that offset" : "leaves its page");
        uint8_t id[BPT_RECORD_ID_SIZE];
        bpt_record_id_put(id, (uint32_t)page, (uint16_t)number);
        bpt_op op = {BPT_OP_INSERT,
                     key_of(relation, bytes + at + relation->key_offset),
                     {id, sizeof id},
                     bpt_record_id_number(id)};
        BPT_TRY(scan->sink(scan->context, &op, error));
    }
    return BPT_OK;
}

static bpt_status follow_used_pages(RelationScan *scan, bpt_error *error)
{
    uint8_t bytes[BPT_MAX_PAGE];
    const char *path = scan->relation->path;
    if (scan->image.file.size % BPT_MAX_PAGE != PAGE_HEAD)
        return bpt_fail(error, BPT_BAD_INPUT,
                        "%s is not a BadgerDB relation: its size is not 16 plus whole 8 KiB pages",
                        path);
    bpt_image_read(&scan->image, 0, bytes);
    for (uint64_t page = bpt_get32(bytes + FIRST_USED_AT); page != 0;
         page = bpt_get32(bytes + NEXT_PAGE_AT)) {
        if (page >= scan->image.pages || bpt_pagemap_get(&scan->seen, page))
            return bpt_fail(error, BPT_BAD_INPUT, "%s: the list of used pages %s at page %" PRIu64,
                            path, page >= scan->image.pages ? "leaves the file" : "loops", page);
        bpt_pagemap_set(&scan->seen, page, 1);
        if (scan->seen.failed)
            return bpt_fail_memory(error);
        bpt_image_read(&scan->image, page, bytes);
        BPT_TRY(bpt_file_status(&scan->image.file, error));
        if (!bpt_is_relation_page(bytes, page))
            return bpt_fail(error, BPT_BAD_INPUT,
                            "%s: page %" PRIu64 " is not a page of a BadgerDB relation", path,
                            page);
        BPT_TRY(scan_page(scan, page, bytes, error));
    }
    return BPT_OK;
}

bpt_status bpt_relation_scan(const bpt_relation *relation, bpt_sink sink, void *context,
                             bpt_error *error)
{
    bpt_file file;
    bpt_format container;
    bpt_format_index(&container, 'S', relation->key_type);
    BPT_TRY(bpt_file_open(&file, relation->path, BPT_INSPECT, error));
    RelationScan scan = {relation, sink, context, bpt_image_of(&file, &container), {0}};
    bpt_status status =
        bpt_pagemap_init(&scan.seen, bpt_min(scan.image.pages, BPT_MAX_PAGES), error);
    if (status == BPT_OK)
        status = follow_used_pages(&scan, error);
    bpt_pagemap_free(&scan.seen);
    bpt_file_close(&file);
    return status;
}
