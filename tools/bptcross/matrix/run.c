/* Connecting the engines, choosing the reference's format, and playing every round. */
#include "bptcross/matrix/matrix.h"

#include "common/parallel.h"

static bool is_student(const Matrix *matrix, const MatrixRow *row)
{
    return row != matrix->rows && !row->engine->table;
}

static void connect_one(void *context, size_t index)
{
    Matrix *matrix = context;
    MatrixRow *row = &matrix->rows[index];
    if (!is_student(matrix, row))
        return;
    Engine *engine = &row->connection->engine;
    connect_engine(matrix->runner, row->connection);
    if (!engine->failure && engine->abilities & IS_INDEX)
        engine->failure =
            formatted("BadgerDB projects do not exchange files; use --blame or --grade");
    row->has_format = row->engine->has_format;
    row->format = row->engine->format;
}

static void advise_one(void *context, size_t index)
{
    const Matrix *matrix = context;
    const WorkloadChoice *choice = &matrix->settings->workloads;
    Connection *connection = matrix->rows[index].connection;
    Runner alone = *matrix->runner;
    alone.jobs = 1;
    check_memory_in_tests(&alone, connection, choice, &(Cases){0});
    if (choice->names.count == 0)
        connection->engine.course->compare_with_rules(&alone, connection);
}

/* The reference's own file is in the format that most engines write. */
static void choose_reference(Matrix *matrix)
{
    const MatrixRow *end = matrix->rows + matrix->count;
    size_t best = 0;
    for (const MatrixRow *row = matrix->rows; row < end; row++) {
        size_t votes = 0;
        for (const MatrixRow *other = matrix->rows; row->has_format && other < end; other++)
            votes += other->has_format && !bpt_formats_conflict(&other->format, &row->format);
        if (votes > best && !matrix->settings->format.given)
            matrix->runner->reference = writable_format(&row->format);
        best = bpt_max(best, votes);
    }
    set_deletion_trait(&matrix->runner->reference, 0);
    matrix->values = &matrix->runner->reference;
    for (const MatrixRow *row = matrix->rows; row < end; row++)
        if (row->has_format && bpt_has_slots(&row->format))
            matrix->values = &row->engine->format;
}

static int32_t run_all_workloads(Matrix *matrix)
{
    const Course *course = matrix->settings->course;
    const WorkloadChoice *choice = &matrix->settings->workloads;
    bpt_error error;
    size_t started = 0, commands = 0;
    uint32_t abilities = 0;
    run_jobs(&(Jobs){connect_one, NULL, matrix, matrix->runner->jobs}, matrix->count);
    for (const MatrixRow *row = matrix->rows; row < matrix->rows + matrix->count; row++) {
        commands += is_student(matrix, row);
        started += is_student(matrix, row) && !row->engine->failure;
        abilities |= row->engine->abilities;
        if (row->engine->failure)
            print_connect_error(row->connection, row->engine->name);
    }
    if (commands > 0 && started == 0)
        return EXIT_FAILED;
    if (check_choice(course, choice, abilities, "no engine can", &error) != BPT_OK)
        return cli_fail(&error);
    choose_reference(matrix);
    for (size_t i = 0; i <= course->workload_count; i++)
        if ((i == course->workload_count || is_chosen(choice, &course->workloads[i], abilities)) &&
            run_workload(matrix, i < course->workload_count ? &course->workloads[i] : NULL,
                         &error) != BPT_OK)
            return cli_fail(&error);
    run_jobs(&(Jobs){advise_one, NULL, matrix, matrix->runner->jobs}, matrix->count);
    if (bpt_check_cancel(matrix->runner->limits.cancel, &error) != BPT_OK)
        return cli_fail(&error);
    cli_progress(NULL);
    (matrix->settings->json ? print_matrix_json : print_matrix)(matrix);
    int32_t status = started < commands ? EXIT_FAILED : EXIT_FINE;
    for (size_t i = 0; i < matrix->count * matrix->count; i++)
        status |=
            cell_of(matrix, i / matrix->count, i % matrix->count)->fault ? EXIT_FAULTS : EXIT_FINE;
    return matrix->settings->junit && write_junit(matrix, matrix->settings->junit, &error) != BPT_OK
               ? status | cli_fail(&error)
               : status;
}

static void free_cell(PairResult *cell)
{
    free(cell->reason);
    free(cell->difference);
    free(cell->repeat);
    free(cell->result);
}

int32_t run_matrix(const CrossSettings *settings, Runner *runner, Connection *engines, size_t count)
{
    Matrix matrix = {settings, runner, cli_need(calloc(count, sizeof(MatrixRow))),
                     count,    NULL,   NULL};
    for (size_t i = 0; i < count; i++)
        matrix.rows[i] = (MatrixRow){&engines[i], &engines[i].engine,
                                     .readers = cli_need(calloc(count, sizeof(PairResult)))};
    int32_t status = run_all_workloads(&matrix);
    for (MatrixRow *row = matrix.rows; row < matrix.rows + count; row++) {
        for (size_t i = 0; i < count; i++)
            free_cell(&row->readers[i]);
        free_cell(&row->alone);
        free(row->readers);
    }
    free(matrix.rows);
    free(matrix.kept_in);
    return status;
}
