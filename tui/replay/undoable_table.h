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
    StepTotals totals;
    bool was_rewound;          /* so the engine's cache is out of date */
    BPT_VEC(uint64_t) touched; /* the pages that a copy lacks, some more than once */
    size_t distinct;           /* how many they were when last sorted */
    StepView *view;            /* of the operation in progress, or NULL */
} UndoableTable;

/* The table must stay where it is, and be closed in any case. */
bpt_status undoable_open(UndoableTable *undoable, const char *table, const char *rewind,
                         bpt_table_options options, bpt_error *error);
/* `view`, if not NULL, gets the story and the changes. To refuse an operation is no failure. */
bpt_status undoable_apply(UndoableTable *undoable, const bpt_op *op, StepView *view,
                          bpt_error *error);
bpt_status undoable_undo(UndoableTable *undoable, bpt_error *error);
bpt_image *undoable_image(UndoableTable *undoable);
/* Brings a copy of the table up to date, which was so at the last call or at the start. */
bpt_status undoable_update_copy(UndoableTable *undoable, bpt_file *copy, bpt_error *error);
void undoable_close(UndoableTable *undoable);

#endif
