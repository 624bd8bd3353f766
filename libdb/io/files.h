/* File operations that only libdb itself needs. */
#ifndef IO_FILES_H
#define IO_FILES_H

#include "bpt/io.h"

/* Creates the file; BPT_EXISTS if the name is taken, even by a symbolic link. */
bpt_status bpt_file_create(bpt_file *file, const char *path, uint32_t mode, bpt_error *error);
/* The permission bits, which a file that holds this one's bytes should share. */
uint32_t bpt_file_mode(const bpt_file *file);
bool bpt_file_has_writer(const bpt_file *file);
/* Makes the creation, renaming or removal of `path` durable. */
bpt_status bpt_sync_folder(const char *path, bpt_error *error);
bpt_status bpt_remove(const char *path, bpt_error *error);
/* The name of a file that lives beside `path`, whichever symbolic link `path` came through. */
char *bpt_companion_path(const char *path, const char *suffix);
/* A nameless file in TMPDIR, or else in the folder of `near` if that is not NULL. */
bpt_status bpt_scratch_open(bpt_file *file, const char *near, bpt_error *error);

#endif
