/* One decoded page as a list of lines: its header fields, then its entries. */
#ifndef MODEL_DECODED_PAGE_H
#define MODEL_DECODED_PAGE_H

#include "bpt/field.h"
#include "model/file_check.h"

#define MAX_HEADER_LINES 16

typedef struct {
    uint64_t page;
    bpt_page_kind kind;
    const char *role;
    uint8_t bytes[BPT_MAX_PAGE];
    const uint8_t *old_bytes; /* before the last change, or NULL */
    bpt_fields fields;
    bpt_entry_table entries;
    const bpt_field *header[MAX_HEADER_LINES];
    size_t header_count;
    BPT_VEC(const bpt_finding *) findings;
} DecodedPage;

/* `kind` may be unknown, and the last two NULL. The page must be decoded again when they change. */
void decode_page(DecodedPage *decoded, bpt_image *image, uint64_t page, bpt_page_kind kind,
                 const FileCheck *check, const uint8_t *old_bytes);
size_t decoded_lines(const DecodedPage *decoded);
/* The fields on a line, some of which may be NULL. Returns how many places there are. */
size_t decoded_line_fields(const DecodedPage *decoded, size_t line,
                           const bpt_field *const **fields);
/* The line that shows this byte, or 0. */
size_t decoded_line_at(const DecodedPage *decoded, uint32_t byte);
const bpt_finding *decoded_finding(const DecodedPage *decoded, const bpt_field *field);
bool decoded_field_changed(const DecodedPage *decoded, const bpt_format *format,
                           const bpt_field *field);

static inline bool decoded_is_node(const DecodedPage *decoded)
{
    return decoded->kind == BPT_PAGE_LEAF || decoded->kind == BPT_PAGE_INTERNAL;
}

#endif
