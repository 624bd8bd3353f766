/* What bptfsck's modes share. */
#ifndef BPTFSCK_BPTFSCK_H
#define BPTFSCK_BPTFSCK_H

#include "bpt/json.h"
#include "bpt/repair.h"
#include "check/effect.h"
#include "common/show.h"

/* forecast.c: what a damaged file's faults do to its engine, and what a repair would save. */
typedef struct {
    bool known;             /* false for a file whose structure is sound */
    uint64_t search_misses; /* among the records that a repair would keep */
    bpt_chain_scan scan;
    bpt_repair_report repair;
} Forecast;

/* forecast->repair must be freed whatever the status. */
bpt_status make_forecast(bpt_image *image, const bpt_report *report, Forecast *forecast,
                         bpt_error *error);
/* A line on what searches and scans get. */
void print_effect(FILE *out, const Forecast *forecast);
/* The end of the last line: what can be read, and what a repair would do. */
void print_forecast(FILE *out, const bpt_report *report, const Forecast *forecast);
void print_forecast_json(bpt_json *json, const bpt_report *report, const Forecast *forecast);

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
} FsckSettings;

/* One file's check, from its start to its row in the closing table. */
typedef struct {
    const FsckSettings *settings;
    const char *path;
    bpt_image image;
    bpt_check_options options;
    bpt_report report;
    Forecast forecast;
    bpt_error error; /* why it could not be checked */
} Inspection;

/* Each returns an exit status. */
int32_t check_files(const FsckSettings *settings, CliOperands files);
int32_t repair_file(const FsckSettings *settings, const char *path);
int32_t edit_file(const FsckSettings *settings, const char *path);
int32_t undo_file(const FsckSettings *settings, const char *path);
int32_t explain(const char *name, bool json);

bpt_change_options change_options(const FsckSettings *settings);
int32_t fail_to_change(const FsckSettings *settings, const char *path, const bpt_error *error);

/* The logs' outcome in the terms of this format. It lasts until forget_log. Thread-safe. */
const bpt_model *log_model(const FsckSettings *settings, const bpt_format *format,
                           bpt_error *error);
void forget_log(const FsckSettings *settings);

/* Not counting compat-* findings, which are no fault of the file. */
const char *verdict_of(const Inspection *inspection);
/* Whether another engine could use the file: a log is about this engine, not about that. */
bool is_compatible(const bpt_report *report);
void print_report(FILE *out, Inspection *inspection);
void print_report_json(FILE *out, Inspection *inspection);

/* folders.c: folders among the files to check. */
typedef BPT_VEC(char *) FileList;

/* The operands, with the tables under each folder in its place. Returns an exit status. */
int32_t expand_folders(CliOperands operands, FileList *files);
void free_files(FileList *files);

#endif
