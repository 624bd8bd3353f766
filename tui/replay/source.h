/* Where the steps of a replay come from. Step N is the table after the first N operations. */
#ifndef REPLAY_SOURCE_H
#define REPLAY_SOURCE_H

#include "bpt/table.h"
#include "replay/frame.h"

#include <stdatomic.h>

typedef struct {
    const char *log, *start, *engine; /* the last two may be NULL */
    bpt_text_options text;
    bpt_table_options table; /* for our engine */
    const char *wrapper;     /* around a student's engine, or NULL */
    uint64_t timeout;        /* for that engine, in seconds */
} ReplaySettings;

typedef enum {
    HEALTH_SOUND,
    HEALTH_WARNING,
    HEALTH_FLAW, /* a fault that loses no record */
    HEALTH_ERROR,
    HEALTH_STOPPED /* the engine crashed or hung, at this step or before it */
} Health;

/* A quick look at a step, for searching. */
typedef struct {
    Health health;  /* what the table had at the start does not count */
    uint64_t shape; /* it changes with every split and merge */
    size_t noticed; /* the step at which the trouble is likely to begin, or 0 */
} StepSummary;

/* Only one call runs at a time, and all but `publish` and `close` on a thread of their own. */
typedef struct StepSource StepSource;
struct StepSource {
    /* Optional: comes first. */
    bpt_status (*connect)(StepSource *source, bpt_error *error);
    /* Without `checks`, the health may be left sound unless the engine stopped. */
    bpt_status (*summary)(StepSource *source, size_t step, bool checks, StepSummary *summary,
                          bpt_error *error);
    bpt_status (*show)(StepSource *source, size_t step, Frame *frame, bpt_error *error);
    /* Optional: completes the last frame's file, while nothing reads that of the frame before. */
    bpt_status (*publish)(StepSource *source, bpt_error *error);
    /* Says on standard error why it could not connect, if so. */
    void (*close)(StepSource *source);

    _Atomic size_t length;
    size_t checked_singly; /* how many steps a search can afford to check one by one */
    bool may_stop;
    _Atomic size_t reached; /* the step that it is working on */
    volatile sig_atomic_t cancelled;
};

/* The source must be closed in any case. Step 0 can be shown at once, on any thread. */
bpt_status open_reference_engine(StepSource **source, const ReplaySettings *settings,
                                 bpt_error *error);
bpt_status open_student_engine(StepSource **source, const ReplaySettings *settings,
                               bpt_error *error);

/* start.c */
/* Writes it to a new file: the user's table as it will be once recovered, or an empty one. */
bpt_status copy_start(const ReplaySettings *settings, const char *path, bpt_format *format,
                      bpt_error *error);
/* Makes a message about the copy name the file that the user knows. Returns `status`. */
bpt_status name_original_file(const ReplaySettings *settings, const char *copy, bpt_status status,
                              bpt_error *error);
/* Says what step 0 is. */
void describe_start(const ReplaySettings *settings, size_t length, StepView *view);

/* seek.c: finding the step that a key asks for, with few looks at a source. */
typedef enum {
    SEEK_CONNECT,
    SEEK_STEPS, /* so many forward or back */
    SEEK_OPERATION,
    SEEK_SPLIT_OR_MERGE, /* the next split or merge, or if negative the last */
    SEEK_FINDING
} SeekKind;

typedef struct {
    SeekKind kind;
    int64_t amount;
} SeekRequest;

typedef struct {
    size_t step;     /* where the replay is, and then where it should go */
    bpt_word remark; /* for the user, if it is not just what was asked for */
} Destination;

bpt_status seek(StepSource *source, SeekRequest request, Destination *to, bpt_error *error);

#endif
