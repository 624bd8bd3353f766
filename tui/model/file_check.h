/* Everything that takes a pass over the whole file. It is made on a thread of its own. */
#ifndef MODEL_FILE_CHECK_H
#define MODEL_FILE_CHECK_H

#include "common/parent_map.h"
#include "common/show.h"

#include <pthread.h>
#include <stdatomic.h>

#define MAX_LISTED_FINDINGS 20000

typedef struct {
    bpt_error error;
    bpt_report report;
    BPT_VEC(bpt_finding) findings; /* errors first, then by code and page */
    BPT_VEC(bpt_run) free_runs;
    Lineage lineage;
    /* For watching: a hash of each page, and all the bytes if the file is not large. */
    bpt_pagemap hashes;
    uint8_t *snapshot;
    uint32_t page_size;
} Survey;

typedef struct {
    bool running;
    atomic_bool finished;
    volatile sig_atomic_t cancelled;
    pthread_t thread;
    bpt_image image; /* the thread's own view of the viewer's descriptor */
    bool watching;
    const bpt_model *model;
    Survey *survey;
} Surveyor;

/* The image, and the records that it should hold if they are known, must last until the survey has
 * been collected. */
void surveyor_start(Surveyor *surveyor, const bpt_image *image, bool watching,
                    const bpt_model *model);
/* The finished survey, to be freed, or NULL if there is none (yet, unless `wait`). */
Survey *surveyor_collect(Surveyor *surveyor, bool wait);
void surveyor_cancel(Surveyor *surveyor);
void survey_free(Survey *survey);

/* All of these take NULL for no survey. */
uint32_t survey_cell(const Survey *survey, uint64_t page);
bool page_changed(const Survey *before, const Survey *now, uint64_t page);
const uint8_t *survey_bytes(const Survey *survey, uint64_t page);

#endif
