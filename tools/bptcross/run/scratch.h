/* The folders in which engines are built and run, and the files in them. */
#ifndef BPTCROSS_SCRATCH_H
#define BPTCROSS_SCRATCH_H

#include "bptcross/run/texts.h"

#include <unistd.h> /* where macOS declares mkdtemp */

#define SCRATCH_PREFIX "bptcross."

/* $TMPDIR, or /tmp. */
const char *temporary_folder(void);
/* A fresh private folder, in the temporary one if `parent` is NULL. NULL on failure. */
char *make_scratch(const char *parent, bpt_error *error);
/* `name`, or with a number after it if that has something in it. To be freed; NULL on failure. */
char *make_new_folder(const char *name, bpt_error *error);
void remove_tree(const char *path);

CliText join_path(const char *folder, const char *name);
const char *base_name(const char *path);
/* The path from `folder` on, if it lies in there, and otherwise all of it. */
const char *path_within(const char *folder, const char *path);
bool is_folder(const char *path);
/* And not a link to one. */
bool is_regular_file(const char *path);
/* The names in a folder, sorted, without the hidden ones. */
Strings list_folder(const char *path);

bpt_status copy_file(const char *from, const char *to, bpt_error *error);
/* Appends the start of a regular file, as much as any source file needs. */
bpt_status read_text(const char *path, Text *text, bpt_error *error);
bpt_status write_text(const char *path, const Text *text, bpt_error *error);

#endif
