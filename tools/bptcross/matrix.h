/* Every writer against every reader. */
#ifndef BPTCROSS_MATRIX_H
#define BPTCROSS_MATRIX_H

#include "bptcross/bptcross.h"

typedef enum {
    FAULT_NONE,
    FAULT_WRITER,
    FAULT_FORMAT,
    FAULT_READER
} Fault;

/* The first failure of one pair, or of one writer alone. */
typedef struct {
    Fault fault;
    Verdict verdict;
    const char *workload;
    char *reason, *difference, *repeat, *result;
    uint32_t passed; /* workloads */
} Cell;

typedef struct {
    const Engine *engine;
    bool has_format;
    bpt_format format; /* what it writes */
    Cell alone;
    Cell *readers; /* by the reader's index */
} Team;

typedef struct {
    const Settings *settings;
    Bench *bench;
    Team *teams; /* the reference is the first */
    size_t count;
    char *kept_in;  /* the folder of failures, once there is one */
    bool all_fixed; /* so values may use the whole range of that format */
} Matrix;

static inline bool can_read(const Team *team)
{
    return !team->engine->table;
}

/* A pair's own failure, or else its writer's. */
const Cell *cell_of(const Matrix *matrix, size_t writer, size_t reader);
void print_matrix(const Matrix *matrix);
void print_matrix_json(const Matrix *matrix);
bpt_status write_junit(const Matrix *matrix, const char *path, bpt_error *error);

/* A failure with all it takes to repeat it. `start` may be NULL, and `result` may not exist. */
typedef struct {
    const char *label;
    const Engine *engine;
    Ops ops;
    const char *start, *result;
} Evidence;

void keep_evidence(Matrix *matrix, const Evidence *evidence, Cell *cell);

#endif
