/* The course's page types. */
#ifndef BPT_COURSE_PAGE_H
#define BPT_COURSE_PAGE_H

#include <stdint.h>

typedef uint64_t pagenum_t;

typedef struct page_t {
    uint8_t data[4096];
} page_t;

#endif
