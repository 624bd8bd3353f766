/* Folders among the files to check. */
#ifndef BPTFSCK_FOLDERS_H
#define BPTFSCK_FOLDERS_H

#include "common/cli.h"

typedef BPT_VEC(char *) FileList;

/* The operands, with the tables under each folder in its place. Returns an exit status. */
int32_t expand_folders(CliOperands operands, FileList *files);
void free_files(FileList *files);

#endif
