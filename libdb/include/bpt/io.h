/* Files: reading untrusted ones, locking them, and putting new ones in place in one step. */
#ifndef BPT_IO_H
#define BPT_IO_H

#include "bytes.h"

#include <signal.h>

BPT_BEGIN_DECLS

typedef enum {
    BPT_INSPECT, /* read, and disturb no writer */
    BPT_SHARED,  /* read, and keep writers out */
    BPT_EXCLUSIVE,
} bpt_access;

typedef struct {
    int32_t fd;
    uint64_t size;
    char *path;                   /* NULL while closed */
    bpt_error failure;            /* the first read that failed */
    struct bpt_file_state *state; /* libdb's own */
} bpt_file;

/* Long jobs stop with BPT_CANCELLED once this, which a signal handler may set, is not 0. */
typedef const volatile sig_atomic_t *bpt_cancel;
bpt_status bpt_check_cancel(bpt_cancel cancel, bpt_error *error);

/* `path` followed by `suffix`, to be freed; NULL when memory is short. */
char *bpt_path_with(const char *path, const char *suffix);
bool bpt_path_exists(const char *path);
bool bpt_same_file(const char *a, const char *b);

/* Opens an existing regular file. Never waits for a FIFO, and only briefly for a lock. */
bpt_status bpt_file_open(bpt_file *file, const char *path, bpt_access access, bpt_error *error);
void bpt_file_close(bpt_file *file);
/*
 * Bytes past the end read as zeros. So do bytes that cannot be read, and then the failure is kept
 * for bpt_file_status: a walk tests once at its end instead of at every page.
 */
void bpt_file_read(bpt_file *file, uint64_t offset, uint8_t *out, size_t size);
bpt_status bpt_file_status(const bpt_file *file, bpt_error *error);
/* The first stretch at or after *start that is not surely a hole. False when none is left. */
bool bpt_file_next_data(const bpt_file *file, uint64_t *start, uint64_t *end);

bpt_status bpt_file_write(bpt_file *file, uint64_t offset, const uint8_t *data, size_t size,
                          bpt_error *error);
bpt_status bpt_file_resize(bpt_file *file, uint64_t size, bpt_error *error);
bpt_status bpt_file_sync(bpt_file *file, bpt_error *error);
/* Copies into an empty file, in which long runs of zeros become holes. */
bpt_status bpt_file_copy(bpt_file *from, bpt_file *to, bpt_error *error);

/* A file that is written under a temporary name beside its target. */
typedef struct {
    bpt_file file;
    char *target;
} bpt_staged;

bpt_status bpt_staged_open(bpt_staged *staged, const char *target, bpt_error *error);
/* Gives it the target's name; BPT_EXISTS if that is taken and `replace` is false. */
bpt_status bpt_staged_publish(bpt_staged *staged, bool replace, bool sync, bpt_error *error);
/* Always called last. Removes the file unless it was published. */
void bpt_staged_close(bpt_staged *staged);

BPT_END_DECLS
#endif
