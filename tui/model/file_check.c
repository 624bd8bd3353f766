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
    Survey *survey = context;
    if (survey->findings.count < MAX_LISTED_FINDINGS &&
        survey->report.counts[finding->code] <= FINDINGS_PER_CODE)
        CLI_PUSH(survey->findings, *finding);
}

static void note_parent(void *context, const bpt_visit *visit)
{
    Survey *survey = context;
    lineage_note(&survey->lineage, visit);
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
    Surveyor *surveyor = context;
    Survey *survey = surveyor->survey;
    size_t size = survey->page_size;
    if (!bpt_all_zero(bytes, size))
        bpt_pagemap_set(&survey->hashes, page, (uint32_t)bpt_hash(0, bytes, size) | 1);
    if (survey->snapshot)
        memcpy(survey->snapshot + page * size, bytes, size);
    return !surveyor->cancelled;
}

static bpt_status remember_pages(Surveyor *surveyor)
{
    Survey *survey = surveyor->survey;
    bpt_image *image = &surveyor->image;
    uint8_t header[BPT_MAX_PAGE];
    BPT_TRY(bpt_pagemap_init(&survey->hashes, image->pages, &survey->error));
    survey->page_size = image->format.page_size;
    survey->snapshot =
        image->file.size <= SNAPSHOT_LIMIT ? calloc(image->pages, survey->page_size) : NULL;
    bpt_image_read(image, 0, header);
    remember_page(surveyor, 0, header);
    bpt_image_scan(image, 1, image->pages, remember_page, surveyor);
    return BPT_OK;
}

static bpt_status take_survey(Surveyor *surveyor)
{
    Survey *survey = surveyor->survey;
    bpt_image *image = &surveyor->image;
    /* While a program is being watched, its journal is no news. */
    bpt_check_options options = {.model = surveyor->model,
                                 .own_journal = surveyor->watching,
                                 .cancel = &surveyor->cancelled,
                                 .on_finding = note_finding,
                                 .on_visit = note_parent,
                                 .context = survey};
    if (surveyor->watching)
        BPT_TRY(remember_pages(surveyor));
    BPT_TRY(lineage_init(&survey->lineage, image->pages, &survey->error));
    BPT_TRY(bpt_check(image, &options, &survey->report, &survey->error));
    BPT_TRY(bpt_file_confirm(&image->file, &survey->error));
    BPT_SORT(survey->findings, compare_findings);
    lineage_finish(&survey->lineage, &survey->report);
    bpt_free_cursor list = {bpt_image_header(image).first_free, survey->report.free_pages};
    while (list.left > 0 && survey->free_runs.count < MAX_FREE_RUNS && !surveyor->cancelled)
        CLI_PUSH(survey->free_runs, bpt_free_list_take(image, &list));
    return BPT_OK;
}

static void *work(void *context)
{
    Surveyor *surveyor = context;
    surveyor->survey->error.status = take_survey(surveyor);
    atomic_store(&surveyor->finished, true);
    return NULL;
}

void surveyor_start(Surveyor *surveyor, const bpt_image *image, bool watching,
                    const bpt_model *model)
{
    surveyor->model = model;
    surveyor->image = *image;
    surveyor->watching = watching;
    surveyor->cancelled = 0;
    surveyor->survey = cli_need(calloc(1, sizeof(Survey)));
    atomic_store(&surveyor->finished, false);
    surveyor->running = start_or_run(&surveyor->thread, work, surveyor);
}

Survey *surveyor_collect(Surveyor *surveyor, bool wait)
{
    Survey *survey = surveyor->survey;
    if (!survey || (!wait && !atomic_load(&surveyor->finished)))
        return NULL;
    if (surveyor->running)
        pthread_join(surveyor->thread, NULL);
    surveyor->running = false;
    surveyor->survey = NULL;
    return survey;
}

void surveyor_cancel(Surveyor *surveyor)
{
    surveyor->cancelled = 1;
    survey_free(surveyor_collect(surveyor, true));
}

void survey_free(Survey *survey)
{
    if (!survey)
        return;
    bpt_report_free(&survey->report);
    lineage_free(&survey->lineage);
    bpt_pagemap_free(&survey->hashes);
    free(survey->findings.items);
    free(survey->free_runs.items);
    free(survey->snapshot);
    free(survey);
}

uint32_t survey_cell(const Survey *survey, uint64_t page)
{
    return survey ? bpt_pagemap_get(&survey->report.map, page) : 0;
}

bool page_changed(const Survey *before, const Survey *now, uint64_t page)
{
    return before && now && before->hashes.chunks && now->hashes.chunks &&
           bpt_pagemap_get(&before->hashes, page) != bpt_pagemap_get(&now->hashes, page);
}

const uint8_t *survey_bytes(const Survey *survey, uint64_t page)
{
    return survey && survey->snapshot && page < survey->hashes.pages
               ? survey->snapshot + page * survey->page_size
               : NULL;
}
