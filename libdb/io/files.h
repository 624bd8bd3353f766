/* File operations that only libdb itself needs. */
#ifndef IO_FILES_H
#define IO_FILES_H

#include "bpt/io.h"

/* Creates the file; BPT_EXISTS if the name is taken, even by a symbolic link. */
bpt_status bpt_file_create(bpt_file *file, const char *path, uint32_t mode, bpt_error *error);
/* Gives a file that replaces `model`, or belongs to it, its mode and as far as allowed its owner.
 */
void bpt_file_match(const bpt_file *file, const bpt_file *model);
/* Keeps from a new file of `model`'s records whoever may not read those. */
void bpt_file_shield(const bpt_file *file, const bpt_file *model);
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

#endif
