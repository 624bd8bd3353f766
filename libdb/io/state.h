/* What libdb remembers about a file that it has opened. Copies of a bpt_file share it. */
#ifndef IO_STATE_H
#define IO_STATE_H

#include "bpt/io.h"
#include "bpt/vec.h"

/* What changes when any program writes to the file. */
typedef struct {
    uint64_t size;
    int64_t seconds, nanoseconds;
} bpt_stamp;

/* A stretch of the file that is read from `source` in another file. */
typedef struct {
    uint64_t offset, length, source;
} bpt_patch;

/* Shows the file as a journal would leave it, without writing. */
typedef struct {
    bool active;
    int32_t fd;
    uint64_t stored_size;       /* of the file itself */
    BPT_VEC(bpt_patch) patches; /* in order, and none overlaps another */
} bpt_overlay;

typedef enum {
    BPT_LEFTOVER_NONE,
    BPT_LEFTOVER_IDLE,       /* a journal with no update half made */
    BPT_LEFTOVER_IN_USE,     /* its writer is running */
    BPT_LEFTOVER_UNFINISHED, /* and the file is read as it will be once recovered */
    BPT_LEFTOVER_FOREIGN,
} bpt_leftover;

struct bpt_file_state {
    char *real_path; /* of a locked file; it still holds after a change of folder */
    uint64_t device, inode;
    bool stamped;   /* false after a write of our own */
    bool was_fresh; /* written so shortly before the stamp that a later write may not show */
    bpt_stamp stamp;
    bpt_overlay overlay;

    bool examined; /* what lies beside the file has been dealt with */
    bpt_leftover journal;
    bool undo_pending; /* a repair was cut off, and the file is read as before it */
    bool recovered;    /* opening it for writing finished or took back such a change */
};

#endif
