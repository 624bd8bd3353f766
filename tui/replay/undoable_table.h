/* A table on which our engine does operations, and on which they can be taken back. */
#ifndef REPLAY_UNDOABLE_TABLE_H
#define REPLAY_UNDOABLE_TABLE_H

#include "bpt/table.h"
#include "replay/frame.h"
#include "replay/rewind.h"
#include "replay/script.h"

typedef struct {
    bpt_table *table;
    Rewind rewind;
    size_t step;
    Tally tally;
    bool was_rewound;          /* so the engine's cache is out of date */
    BPT_VEC(uint64_t) touched; /* the pages that a copy lacks, some more than once */
    size_t distinct;           /* how many they were when last sorted */
    Picture *picture;          /* of the operation in progress, or NULL */
} Tape;

/* The tape must stay where it is, and be closed in any case. */
bpt_status tape_open(Tape *tape, const char *table, const char *rewind, bpt_table_options options,
                     bpt_error *error);
/* `picture`, if not NULL, gets the story and the changes. To refuse an operation is no failure. */
bpt_status tape_forward(Tape *tape, const bpt_op *op, Picture *picture, bpt_error *error);
bpt_status tape_back(Tape *tape, bpt_error *error);
bpt_image *tape_image(Tape *tape);
/* Brings a copy of the table up to date, which was so at the last call or at the start. */
bpt_status tape_update_copy(Tape *tape, bpt_file *copy, bpt_error *error);
void tape_close(Tape *tape);

#endif
