/* Checking the file in the background. */
#include "model/file_check.h"
#include "common/parallel.h"
#include "io/watch.h"

enum {
    SNAPSHOT_LIMIT = 64 << 20,
    MAX_FREE_RUNS = 1 << 20,
    FINDINGS_PER_CODE = 4000
};

static void note_finding(void *context, const bpt_finding *finding)
{
    FileCheck *check = context;
    if (check->findings.count < MAX_LISTED_FINDINGS &&
        check->report.counts[finding->code] <= FINDINGS_PER_CODE)
        CLI_PUSH(check->findings, *finding);
}

static void note_parent(void *context, const bpt_visit *visit)
{
    FileCheck *check = context;
    parent_map_note(&check->parent_map, visit);
}

static int compare_findings(const void *left, const void *right)
{
    const bpt_finding *a = left, *b = right;
    bpt_severity first = bpt_problem_of(a->code)->severity,
                 second = bpt_problem_of(b->code)->severity;
    if (first != second)
        return first == BPT_ERROR ? -1 : 1;
    if (a->code != b->code)
        return (int32_t)a->code - (int32_t)b->code;
    return a->page != b->page ? (a->page > b->page) - (a->page < b->page) : a->slot - b->slot;
}

static bool remember_page(void *context, uint64_t page, const uint8_t *bytes)
{
    BackgroundCheck *background = context;
    FileCheck *check = background->check;
    size_t size = check->page_size;
    if (!bpt_all_zero(bytes, size))
        bpt_pagemap_set(&check->hashes, page, (uint32_t)bpt_hash(0, bytes, size) | 1);
    if (check->snapshot)
        memcpy(check->snapshot + page * size, bytes, size);
    return !background->cancelled;
}

static bpt_status remember_pages(BackgroundCheck *background)
{
    FileCheck *check = background->check;
    bpt_image *image = &background->image;
    uint8_t header[BPT_MAX_PAGE];
    BPT_TRY(bpt_pagemap_init(&check->hashes, image->pages, &check->error));
    check->page_size = image->format.page_size;
    check->snapshot =
        image->file.size <= SNAPSHOT_LIMIT ? calloc(image->pages, check->page_size) : NULL;
    bpt_image_read(image, 0, header);
    remember_page(background, 0, header);
    bpt_image_scan(image, 1, image->pages, remember_page, background);
    return BPT_OK;
}

static bpt_status take_check(BackgroundCheck *background)
{
    FileCheck *check = background->check;
    bpt_image *image = &background->image;
    /* While a program is being watched, its journal is no news. */
    bpt_check_options options = {.model = background->model,
                                 .own_journal = background->watching,
                                 .cancel = &background->cancelled,
                                 .on_finding = note_finding,
                                 .on_visit = note_parent,
                                 .context = check};
    if (background->watching)
        BPT_TRY(remember_pages(background));
    BPT_TRY(parent_map_init(&check->parent_map, image->pages, &check->error));
    BPT_TRY(bpt_check(image, &options, &check->report, &check->error));
    BPT_TRY(bpt_file_confirm(&image->file, &check->error));
    BPT_SORT(check->findings, compare_findings);
    parent_map_finish(&check->parent_map, &check->report);
    bpt_free_cursor list = {bpt_image_header(image).first_free, check->report.free_pages};
    while (list.left > 0 && check->free_runs.count < MAX_FREE_RUNS && !background->cancelled)
        CLI_PUSH(check->free_runs, bpt_free_list_take(image, &list));
    return BPT_OK;
}

static void *work(void *context)
{
    BackgroundCheck *background = context;
    background->check->error.status = take_check(background);
    atomic_store(&background->finished, true);
    return NULL;
}

void background_check_start(BackgroundCheck *background, const bpt_image *image, bool watching,
                            const bpt_model *model)
{
    background->model = model;
    background->image = *image;
    background->watching = watching;
    background->cancelled = 0;
    background->check = cli_need(calloc(1, sizeof(FileCheck)));
    atomic_store(&background->finished, false);
    background->running = start_or_run(&background->thread, work, background);
}

FileCheck *background_check_collect(BackgroundCheck *background, bool wait)
{
    FileCheck *check = background->check;
    if (!check || (!wait && !atomic_load(&background->finished)))
        return NULL;
    if (background->running)
        pthread_join(background->thread, NULL);
    background->running = false;
    background->check = NULL;
    return check;
}

void background_check_cancel(BackgroundCheck *background)
{
    background->cancelled = 1;
    file_check_free(background_check_collect(background, true));
}

void file_check_free(FileCheck *check)
{
    if (!check)
        return;
    bpt_report_free(&check->report);
    parent_map_free(&check->parent_map);
    bpt_pagemap_free(&check->hashes);
    free(check->findings.items);
    free(check->free_runs.items);
    free(check->snapshot);
    free(check);
}

uint32_t checked_cell(const FileCheck *check, uint64_t page)
{
    return check ? bpt_pagemap_get(&check->report.map, page) : 0;
}

bool page_changed(const FileCheck *before, const FileCheck *now, uint64_t page)
{
    return before && now && before->hashes.chunks && now->hashes.chunks &&
           bpt_pagemap_get(&before->hashes, page) != bpt_pagemap_get(&now->hashes, page);
}

const uint8_t *checked_bytes(const FileCheck *check, uint64_t page)
{
    return check && check->snapshot && page < check->hashes.pages
               ? check->snapshot + page * check->page_size
               : NULL;
}
