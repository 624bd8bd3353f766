/* What bptfsck's modes share. */
#ifndef BPTFSCK_H
#define BPTFSCK_H

#include "bpt/json.h"
#include "bpt/repair.h"
#include "bpt/text.h"
#include "bptfsck/prospect.h"
#include "common/show.h"

typedef struct {
    bool json, strict, all, verbose;
    CliFormat format, expect;
    uint32_t merge_policy;
    CliList ops, start;
    const char *encoding, *table, *table_id, *relation, *explain, *junit;
    bpt_text_options text; /* how the logs are read */

    bool repair, dry_run, salvage, force, undo;
    const char *output;
    uint64_t memory;
    CliList edits;
    uint32_t edit_kind;
} Settings;

/* One file's check, from its start to its row in the closing table. */
typedef struct {
    const Settings *settings;
    const char *path;
    bpt_image image;
    bpt_check_options options;
    bpt_report report;
    Prospect prospect;
    bpt_error error; /* why it could not be checked */
} Inspection;

/* Each returns an exit status. */
int32_t check_files(const Settings *settings, CliOperands files);
int32_t repair_file(const Settings *settings, const char *path);
int32_t edit_file(const Settings *settings, const char *path);
int32_t undo_file(const Settings *settings, const char *path);
int32_t explain(const char *name, bool json);

bpt_change_options change_options(const Settings *settings);
int32_t fail_to_change(const Settings *settings, const char *path, const bpt_error *error);

/* The logs' outcome in the terms of this format. It lasts until forget_log. Thread-safe. */
const bpt_model *log_model(const Settings *settings, const bpt_format *format, bpt_error *error);
void forget_log(const Settings *settings);

/* Not counting compat-* findings, which are no fault of the file. */
const char *verdict_of(const Inspection *inspection);
/* Whether another engine could use the file: a log is about this engine, not about that. */
bool is_compatible(const bpt_report *report);
void print_report(FILE *out, Inspection *inspection);
void print_report_json(FILE *out, Inspection *inspection);

#endif
