/* File operations that only libdb itself needs. */
#ifndef IO_FILES_H
#define IO_FILES_H

#include "bpt/io.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

/* Creates the file; BPT_EXISTS if the name is taken, even by a symbolic link. */
bpt_status bpt_file_create(bpt_file *file, const char *path, uint32_t mode, bpt_error *error);
/* Gives a file that replaces `model`, or belongs to it, its mode and as far as allowed its owner.
 */
void bpt_file_match(const bpt_file *file, const bpt_file *model);
/* Keeps from a new file of `model`'s records whoever may not read those. */
void bpt_file_restrict_like(const bpt_file *file, const bpt_file *model);
/* Renames the file; BPT_EXISTS if the name is taken and `replace` is false. */
bpt_status bpt_take_name(const char *from, const char *to, bool replace, bpt_error *error);
bool bpt_path_is_file(const char *path);
/* These are to be freed, and NULL when memory is short. */
char *bpt_real_path(const char *path);
char *bpt_folder_of(const char *path);
/* Makes the creation, renaming or removal of `path` durable. */
bpt_status bpt_sync_folder(const char *path, bpt_error *error);
bpt_status bpt_remove(const char *path, bpt_error *error);
/* The name of a file that lives beside `path`, whichever symbolic link `path` came through. */
char *bpt_companion_path(const char *path, const char *suffix);
/* A nameless file in TMPDIR, or else in the folder of `near` if that is not NULL. */
bpt_status bpt_scratch_open(bpt_file *file, const char *near, bpt_error *error);

/*
 * sys.c: every system call by which libdb changes a file. The tests link their own version of
 * these, to fail or cut off each write in turn, so nothing else may be added to sys.c.
 */
int64_t bpt_sys_write(int32_t fd, const uint8_t *data, size_t size, uint64_t offset);
int32_t bpt_sys_resize(int32_t fd, uint64_t size);
int32_t bpt_sys_sync(int32_t fd);
int32_t bpt_sys_rename(const char *from, const char *to);
int32_t bpt_sys_link(const char *from, const char *to);
int32_t bpt_sys_unlink(const char *path);

/* holes.c: going through all the bytes of a file that may be sparse. */
#define BPT_BLOCK 4096
#define BPT_CHUNK (16 * BPT_BLOCK)
#define BPT_NO_CHUNK UINT64_MAX

/* Whether it has more holes than are simply read. */
bool bpt_file_is_mostly_holes(const bpt_file *file);

/* Start with only the file set. Asking for the next hole at each chunk would be slow. */
typedef struct {
    bpt_file *file;
    uint64_t start, end;
} bpt_data_cursor;

/* The first multiple of BPT_BLOCK from `from` on where there may be data, or BPT_NO_CHUNK. */
uint64_t bpt_next_chunk(bpt_data_cursor *cursor, uint64_t from);

/* syncer.c: syncs a growing file on a second thread, so that little is left for the final sync to
 * wait for.
 */
/* All zeros is idle. */
typedef struct {
    pthread_t thread;
    bool started;
    atomic_bool finished;
    int32_t fd, failure;
} bpt_syncer;

/* Starts a sync unless one is still running. */
void bpt_syncer_start(bpt_syncer *syncer, const bpt_file *file);
/* The system reports a failed write only once, so a failure here is one for the final sync too. */
bpt_status bpt_syncer_wait(bpt_syncer *syncer, const bpt_file *file, bpt_error *error);

#endif
