/*
 * Flags in a fixed leaf's reserved bytes, by which some engines delete a record without removing
 * it.
 *
 *   deleted-bits:   record i is deleted if bit i % 8 of byte 16 + i / 8 is set
 *   deleted-bytes:  record i is deleted if byte 16 + i is 1
 */
#ifndef FORMAT_DELETED_H
#define FORMAT_DELETED_H

#include "bpt/node.h"

#define BPT_DELETION_TRAITS ((uint32_t)(BPT_TRAIT_DELETED_BITS | BPT_TRAIT_DELETED_BYTES))
/* In a format's `open`: no leaf has been seen to use its reserved bytes, but not all were seen. */
#define BPT_OPEN_RESERVED (1U << 11)

static inline bool bpt_has_deletion_flags(const bpt_format *format)
{
    return format->traits & BPT_DELETION_TRAITS;
}

static inline bool bpt_may_have_deletion_flags(const bpt_format *format)
{
    return format->base == BPT_FIXED;
}

typedef struct {
    uint32_t at;
    uint8_t mask, deleted; /* the flag's bits in that byte, and their value when it is set */
} bpt_flag;

/* The format must have flags. */
bpt_flag bpt_deletion_flag(const bpt_format *format, uint32_t index);
/* Does nothing in a format without flags. */
void bpt_set_deleted(const bpt_format *format, uint8_t *leaf, uint32_t index, bool deleted);
uint32_t bpt_deleted_count(const bpt_node *leaf);

/* What a node's reserved bytes could be. */
typedef struct {
    bool used;       /* they are not all zeros */
    uint32_t fits;   /* the traits under which they are nothing but flags */
    uint32_t tidy;   /* those of them that set no flag behind the count */
    uint64_t digest; /* of the bytes */
} bpt_reserved;

bpt_reserved bpt_reserved_of(const bpt_node *node);

#endif
