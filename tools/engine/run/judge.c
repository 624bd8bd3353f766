/* Judging the file that an engine left. */
#include "engine/run.h"

#include "common/show.h"
#include "format/deleted.h"

void add_leaf_records(bpt_model *records, const bpt_visit *visit)
{
    const bpt_node *leaf = &visit->node;
    for (uint32_t i = 0; visit->arrival == BPT_ARRIVED && leaf->is_leaf && i < leaf->count; i++) {
        int64_t key = number_of_key(leaf->format->key_type, bpt_node_key(leaf, i));
        bpt_bytes value = bpt_node_record(leaf, i);
        if (!value.data)
            continue;
        bpt_op op = {BPT_OP_INSERT, bpt_key_from_int(BPT_KEY_I64, key),
                     bpt_value_text(leaf->format, value), 0};
        op.value.size *= !bpt_has_record_ids(leaf->format);
        cli_need(bpt_model_apply(records, &op, NULL) == BPT_OK ? records : NULL);
    }
}

static bpt_step collect_records(void *context, const bpt_visit *visit)
{
    add_leaf_records(context, visit);
    return BPT_WALK_INTO;
}

/* Adds the deleted records that the file still stores to `wanted`, and returns how many. */
static uint64_t expect_dead_records(bpt_image *image, const bpt_model *model, bpt_model *wanted)
{
    bpt_model stored = {0};
    uint64_t count = 0;
    bpt_walk(image, NULL, collect_records, &stored, NULL);
    for (size_t i = 0; i < stored.capacity; i++) {
        const bpt_model_entry *entry = &stored.entries[i];
        const bpt_model_entry *known = entry->live ? bpt_model_find(model, entry->key) : NULL;
        if (!known || known->live)
            continue;
        int64_t key = bpt_key_to_int(BPT_KEY_I64, entry->key);
        bpt_op op = {BPT_OP_INSERT, bpt_key_from_int(image->format.key_type, key),
                     bpt_model_value(&stored, entry), 0};
        count += bpt_model_apply(wanted, &op, NULL) == BPT_OK;
    }
    bpt_model_free(&stored);
    return count;
}

uint64_t count_lost_pages(bpt_image *image, const bpt_report *report)
{
    uint64_t lost = report->leaked_pages;
    uint8_t bytes[BPT_MAX_PAGE];
    for (uint64_t page = image->pages; lost > 0 && page-- > 1; lost--) {
        bpt_image_read(image, page, bytes);
        if (bpt_pagemap_get(&report->map, page) & (BPT_CELL_IN_TREE | BPT_CELL_FREE) ||
            !bpt_page_is_blank(&image->format, bytes))
            break;
    }
    return lost;
}

static void judge_report(const bpt_report *report, Outcome *outcome)
{
    const bpt_finding *firsts[BPT_CODE_COUNT];
    if (report->errors == 0 || first_findings(report, firsts) == 0)
        return;
    bpt_word more = bpt_word_plural(report->errors - 1, "more error", "more errors");
    outcome->code = firsts[0]->code;
    conclude(outcome, bpt_code_in_family(outcome->code, "content") ? WRONG_RECORDS : DAMAGED,
             "%s: %s%s", bpt_problem_of(outcome->code)->name, firsts[0]->message,
             report->errors > 1 ? bpt_wordf(" (and %s)", more.text).text : "");
}

static void judge_leaks(bpt_image *image, const Expectation *expected, const bpt_report *report,
                        Outcome *outcome)
{
    outcome->lost_pages = count_lost_pages(image, report);
    if (outcome->lost_pages > expected->spare_pages)
        snprintf(outcome->flaws[FLAW_LEAK].reason, sizeof outcome->flaws[FLAW_LEAK].reason,
                 "%s neither in the tree nor on the free list, and can never be used again",
                 bpt_word_plural(outcome->lost_pages, "page is", "pages are").text);
}

static void judge_image(bpt_image *image, const Expectation *expected, bpt_report *report,
                        Outcome *outcome)
{
    bpt_model copy = {0};
    bpt_error error;
    bool differs = image->format.key_type != BPT_KEY_I64 || expected->may_keep_deleted;
    bpt_status status =
        differs ? convert_model(&copy, &image->format, expected->model, &error) : BPT_OK;
    if (status == BPT_OK && expected->may_keep_deleted)
        outcome->dead_records = expect_dead_records(image, expected->model, &copy);
    bpt_check_options options = {.model = differs ? &copy : expected->model, .keep = 1};
    if (status == BPT_OK && bpt_check(image, &options, report, &error) == BPT_OK) {
        judge_report(report, outcome);
        judge_leaks(image, expected, report, outcome);
    } else {
        conclude(outcome, NOT_RUN, "%s", error.message);
    }
    outcome->dead_records += report->deleted;
    outcome->tree_pages = report->tree_pages;
    outcome->records = report->records;
    outcome->has_format = report->records > 0;
    outcome->format = image->format;
    bpt_model_free(&copy);
}

void set_deletion_trait(bpt_format *format, uint32_t trait)
{
    format->traits =
        (format->traits & ~(uint32_t)BPT_DELETION_TRAITS) | (trait & BPT_DELETION_TRAITS);
    format->open &= ~(uint32_t)BPT_DELETION_TRAITS;
}

void judge_file(const Expectation *expected, bpt_report *report, Outcome *outcome)
{
    bpt_image image;
    bpt_error error;
    if (bpt_image_open(&image, expected->path, &expected->reading, &error) == BPT_OK) {
        set_deletion_trait(&image.format, expected->deletion_trait);
        judge_image(&image, expected, report, outcome);
    } else if (expected->model->live > 0) { /* some engines write nothing until there is a record */
        const char *cause = strstr(error.message, expected->path);
        conclude(outcome, UNREADABLE, "%s%s", cause ? base_name(expected->path) : "",
                 cause ? cause + strlen(expected->path) : error.message);
    }
    bpt_image_close(&image);
}
