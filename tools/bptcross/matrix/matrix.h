/* Every writer against every reader. */
#ifndef BPTCROSS_MATRIX_MATRIX_H
#define BPTCROSS_MATRIX_MATRIX_H

#include "bptcross/settings.h"

typedef enum {
    FAULT_NONE,
    FAULT_WRITER,
    FAULT_FORMAT,
    FAULT_READER
} PartyAtFault;

/* The first failure of one pair, or of one writer alone. */
typedef struct PairResult {
    PartyAtFault fault;
    Verdict verdict;
    const char *workload;
    char *reason, *difference, *repeat, *result;
    const struct PairResult *same_as; /* the failure that stands for this one, and has the files */
    uint32_t passed;                  /* workloads */
} PairResult;

typedef struct {
    Connection *connection;
    const Engine *engine;
    bool has_format;
    bpt_format format; /* what it writes */
    PairResult alone;
    PairResult *readers; /* by the reader's index */
} MatrixRow;

typedef struct {
    const CrossSettings *settings;
    Runner *runner;
    MatrixRow *rows; /* the reference is the first */
    size_t count;
    char *kept_in;            /* the folder of failures, once there is one */
    const bpt_format *values; /* a format whose sizes of value every engine takes */
} Matrix;

static inline bool can_read(const MatrixRow *row)
{
    return !row->engine->table;
}

/* A pair's own failure, or else its writer's. */
static inline const PairResult *cell_of(const Matrix *matrix, size_t writer, size_t reader)
{
    const MatrixRow *row = &matrix->rows[writer];
    return row->alone.fault && row->readers[reader].fault != FAULT_FORMAT ? &row->alone
                                                                          : &row->readers[reader];
}

/* run.c */
/* The first engine is the reference. None is connected yet. Returns an exit status. */
int32_t run_matrix(const CrossSettings *settings, Runner *runner, Connection *engines,
                   size_t count);

/* round.c */
/* Without a workload, the existing tables are read. */
bpt_status run_workload(Matrix *matrix, const Workload *workload, bpt_error *error);

/* keep.c */
/* `start` and `result` may be NULL, and `result` may not exist. */
typedef struct {
    const char *label;
    const Engine *engine;
    Ops ops;
    const char *start, *result;
} FailureFiles;

void keep_failure_files(Matrix *matrix, const FailureFiles *files, PairResult *cell);

/* difference.c */
/* NULL, or to be freed. Sets `of_layout` if it is more than a quirk of this one file. */
char *format_difference(const char *path, const bpt_format *expected, bool *of_layout);

/* report.c: telling the user what the matrix found. */
void print_matrix(const Matrix *matrix);
void print_matrix_json(const Matrix *matrix);
bpt_status write_junit(const Matrix *matrix, const char *path, bpt_error *error);

#endif
