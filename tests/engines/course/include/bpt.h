/* A B+ tree of fixed records, whose pointers are byte offsets. */
#ifndef COURSE_BPT_H
#define COURSE_BPT_H

#include <fcntl.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    PAGE = 4096,
    VALUE = 120,
    LEAF_MAX = 31,
    INTERNAL_MAX = 248
};

typedef struct {
    int64_t key;
    char value[VALUE];
} record;

typedef struct {
    int64_t key, child;
} branch;

typedef struct {
    int64_t parent; /* or, in a free page, the next free one */
    int32_t is_leaf, count;
    char reserved[104];
    int64_t next; /* the right sibling, or the leftmost child */
    union {
        record records[LEAF_MAX];
        branch branches[INTERNAL_MAX];
    };
} page;

typedef struct {
    int64_t first_free, root, pages;
} header;

extern int table;

void read_page(int64_t at, page *out);
void write_page(int64_t at, const page *in);
header read_header(void);
void set_root(int64_t at);
int64_t new_page(void);
void free_page(int64_t at);

int open_table(char *pathname);
int db_insert(int64_t key, char *value);
char *db_find(int64_t key);
int db_delete(int64_t key);

#endif
