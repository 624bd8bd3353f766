/* A file of records that were set aside. It comes into being with its first record. */
#ifndef REPAIR_LOST_FOUND_H
#define REPAIR_LOST_FOUND_H

#include "bpt/text.h"

typedef struct {
    const char *beside, *suffix; /* `beside` is NULL in a dry run */
    const bpt_format *format;
    const bpt_file *input;
    bool in_place; /* beside the input */
    bpt_staged staged;
    size_t pending;
    char *buffer;
} bpt_lost_found;

bpt_status bpt_lost_found_add(bpt_lost_found *file, bpt_key key, bpt_bytes value, bpt_error *error);
/* Makes it durable under a name that was not taken. *path stays NULL if it has no records. */
bpt_status bpt_lost_found_publish(bpt_lost_found *file, char **path, bpt_error *error);
void bpt_lost_found_discard(bpt_lost_found *file);

#endif
