/* Opening and replacing a table, with recovery from an update that was cut off. */
#ifndef OPEN_OPEN_H
#define OPEN_OPEN_H

#include "bpt/image.h"
#include "io/journal.h"

/* Opening a table whose pages its owner may have filled with anything. */
/* As bpt_image_open for writing, but a header that fits the file outweighs what the pages hold. */
bpt_status bpt_image_open_raw(bpt_image *image, const char *path, bpt_error *error);

/* recover.c */
/*
 * With BPT_EXCLUSIVE, makes the table whole and removes the journal or undo file; BPT_DAMAGED if a
 * journal does not belong to it. Otherwise the table is only read as that would leave it.
 * table->state tells what was found. A second call does nothing.
 */
bpt_status bpt_recover(bpt_file *table, bpt_access access, bpt_error *error);
/* The part of that which leaves undo files alone. */
bpt_status bpt_recover_journals(bpt_file *table, bpt_access access, bpt_error *error);
/* Before a table is made at `path`: BPT_DAMAGED if a journal there has an update of another. */
bpt_status bpt_clear_journals(const char *path, bpt_error *error);

/* direction.c: which way to roll a journal whose table is neither as before its update nor as
 * after. */
typedef enum {
    BPT_ROLL_BACK,
    BPT_ROLL_FORWARD,
    BPT_ROLL_NEITHER /* either might destroy what another program wrote */
} bpt_direction;

/* `header` is from bpt_journal_examine. Nothing is written. */
bpt_status bpt_choose_direction(bpt_file *journal, const bpt_journal_header *header,
                                bpt_file *table, bpt_direction *direction, bpt_error *error);

/* reread.c */
/* Reads `file` as with --format and the name of `format`. The image borrows the file. */
bpt_status bpt_reread(bpt_image *image, const bpt_file *file, const bpt_format *format,
                      bpt_error *error);
/*
 * Whether a sound file in `format` is refused, or read as damaged or with other records, unless
 * that format is given. A small file can lack what showed the layout of the one it was made from.
 */
bool bpt_needs_format(const char *path, const bpt_format *format);

/* target.c: a table file that is about to be made, or replaced as a whole. */
typedef struct {
    bpt_staged staged;
    bpt_file old; /* recovered, and locked until the new file has taken its place */
} bpt_target;

/* bpt_target_close must follow, whatever the status. */
bpt_status bpt_target_open(bpt_target *target, const char *path, bool replace, bpt_error *error);
bpt_status bpt_target_publish(bpt_target *target, bool sync, bpt_error *error);
void bpt_target_close(bpt_target *target);

#endif
