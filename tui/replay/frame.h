/* One step of a replay: the table after it, what changed, and what there is to say. */
#ifndef REPLAY_FRAME_H
#define REPLAY_FRAME_H

#include "bpt/check.h"
#include "common/cli.h"

typedef enum {
    TONE_PLAIN,
    TONE_QUIET,
    TONE_TROUBLE,
    TONE_DETAIL /* only for those who ask for all of it */
} Tone;

typedef struct {
    Tone tone;
    char *text; /* it may hold any bytes */
} Sentence;

typedef struct {
    uint64_t page;
    uint8_t *old_bytes;
} ChangedPage;

/* What one engine made of the operation. */
typedef struct {
    CliText path; /* empty if there is no table to show */
    bool owns_file;
    bpt_format format;
    BPT_VEC(ChangedPage) changes; /* in page order */
    BPT_VEC(Sentence) story;
    bool has_model;
    bpt_model model;      /* the records that the table should hold */
    bool has_faulty_page; /* and the story is about this one */
    uint64_t faulty_page;
} StepView;

typedef struct {
    size_t step; /* how many operations are done */
    bpt_word operation, next_operation;
    bool has_key;
    bpt_key key;
    StepView view;
    StepView reference; /* beside a student's engine */
} Frame;

void step_view_say(StepView *view, Tone tone, const char *format, ...) BPT_PRINTF(3, 4);
void step_view_note_change(StepView *view, uint64_t page, const uint8_t *old_bytes);
/* Adds a sentence that lists the changed pages, if there are any. */
void step_view_say_changes(StepView *view, uint64_t old_pages, uint64_t pages);
/* NULL unless the page changed. */
const uint8_t *step_view_old_bytes(const StepView *view, uint64_t page);
void frame_free(Frame *frame);

/* difference.c */
/* Notes them in the view, and says so. `before` is NULL where there was no file yet. */
void note_differences(bpt_image *before, const bpt_report *old_report, bpt_image *after,
                      const bpt_report *report, StepView *view);

#endif
