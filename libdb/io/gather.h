/* Reading many scattered stretches of a file, with one system call where the system has a way. */
#ifndef IO_GATHER_H
#define IO_GATHER_H

#include "bpt/io.h"

enum {
    BPT_GATHER_MOST = 32
};

/* For one thread at a time. All zeros is a new one. */
typedef struct {
    struct bpt_ring *ring; /* NULL before the first read, and where the system has none */
    bool has_asked;
} bpt_gatherer;

typedef struct {
    bpt_file *file;
    uint8_t *out;  /* for the stretches, one after the other */
    uint32_t size; /* of each */
    size_t count;
    uint64_t offsets[BPT_GATHER_MOST];
} bpt_gathering;

/* As bpt_file_read of each stretch. */
void bpt_gather(bpt_gatherer *gatherer, const bpt_gathering *wanted);
void bpt_gatherer_free(bpt_gatherer *gatherer);

#endif
