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
    ParentMap parent_map;
    /* For watching: a hash of each page, and all the bytes if the file is not large. */
    bpt_pagemap hashes;
    uint8_t *snapshot;
    uint32_t page_size;
} FileCheck;

typedef struct {
    bool running;
    atomic_bool finished;
    volatile sig_atomic_t cancelled;
    pthread_t thread;
    bpt_image image; /* the thread's own view of the viewer's descriptor */
    bool watching;
    const bpt_model *model;
    FileCheck *check;
} BackgroundCheck;

/* The image, and the records that it should hold if they are known, must last until the check has
 * been collected. */
void background_check_start(BackgroundCheck *background, const bpt_image *image, bool watching,
                            const bpt_model *model);
/* The finished check, to be freed, or NULL if there is none (yet, unless `wait`). */
FileCheck *background_check_collect(BackgroundCheck *background, bool wait);
void background_check_cancel(BackgroundCheck *background);
void file_check_free(FileCheck *check);

/* All of these take NULL for no check. */
uint32_t checked_cell(const FileCheck *check, uint64_t page);
bool page_changed(const FileCheck *before, const FileCheck *now, uint64_t page);
const uint8_t *checked_bytes(const FileCheck *check, uint64_t page);

#endif
