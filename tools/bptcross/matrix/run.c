/* Connecting the engines, choosing the reference's format, and playing every round. */
#include "bptcross/matrix/matrix.h"

#include "common/parallel.h"
#include "format/has.h"

static bool is_student(const Matrix *matrix, const Team *team)
{
    return team != matrix->teams && !team->engine->table;
}

static void connect_one(void *context, size_t index)
{
    Matrix *matrix = context;
    Team *team = &matrix->teams[index];
    if (!is_student(matrix, team))
        return;
    connect_engine(matrix->bench, team->connection);
    team->has_format = team->engine->has_format;
    team->format = team->engine->format;
}

static void advise_one(void *context, size_t index)
{
    const Matrix *matrix = context;
    const Choice *choice = &matrix->settings->workloads;
    Connection *connection = matrix->teams[index].connection;
    Bench alone = *matrix->bench;
    alone.jobs = 1;
    check_memory_in_workloads(&alone, connection, choice);
    if (choice->names.count == 0)
        alone.course->compare_with_rules(&alone, connection);
}

/* The reference's own file is in the format that most engines write. */
static void choose_reference(Matrix *matrix)
{
    const Team *end = matrix->teams + matrix->count;
    size_t best = 0;
    for (const Team *team = matrix->teams; team < end; team++) {
        size_t votes = 0;
        for (const Team *other = matrix->teams; team->has_format && other < end; other++)
            votes += other->has_format && !bpt_formats_conflict(&other->format, &team->format);
        if (votes > best && !matrix->settings->format.given)
            matrix->bench->reference = writable_format(&team->format);
        best = bpt_max(best, votes);
    }
    set_deletion_trait(&matrix->bench->reference, 0);
    matrix->values = &matrix->bench->reference;
    for (const Team *team = matrix->teams; team < end; team++)
        if (team->has_format && bpt_has_slots(&team->format))
            matrix->values = &team->engine->format;
}

static int32_t play(Matrix *matrix)
{
    const Course *course = matrix->settings->course;
    const Choice *choice = &matrix->settings->workloads;
    bpt_error error;
    size_t started = 0, commands = 0;
    uint32_t abilities = 0;
    run_jobs(&(Jobs){connect_one, NULL, matrix, matrix->bench->jobs}, matrix->count);
    for (const Team *team = matrix->teams; team < matrix->teams + matrix->count; team++) {
        commands += is_student(matrix, team);
        started += is_student(matrix, team) && !team->engine->failure;
        abilities |= team->engine->abilities;
        if (team->engine->failure)
            say_why_unconnected(team->connection, team->engine->name);
    }
    if (commands > 0 && started == 0)
        return EXIT_FAILED;
    if (check_choice(course, choice, abilities, "no engine can", &error) != BPT_OK)
        return cli_fail(&error);
    choose_reference(matrix);
    for (size_t i = 0; i <= course->workload_count; i++)
        if ((i == course->workload_count || is_chosen(choice, &course->workloads[i], abilities)) &&
            play_round(matrix, i < course->workload_count ? &course->workloads[i] : NULL, &error) !=
                BPT_OK)
            return cli_fail(&error);
    run_jobs(&(Jobs){advise_one, NULL, matrix, matrix->bench->jobs}, matrix->count);
    if (bpt_check_cancel(matrix->bench->limits.cancel, &error) != BPT_OK)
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

static void free_cell(Cell *cell)
{
    free(cell->reason);
    free(cell->difference);
    free(cell->repeat);
    free(cell->result);
}

int32_t run_matrix(const Settings *settings, Bench *bench, Connection *engines, size_t count)
{
    Matrix matrix = {settings, bench, cli_need(calloc(count, sizeof(Team))), count, NULL, NULL};
    for (size_t i = 0; i < count; i++)
        matrix.teams[i] = (Team){&engines[i], &engines[i].engine,
                                 .readers = cli_need(calloc(count, sizeof(Cell)))};
    int32_t status = play(&matrix);
    for (Team *team = matrix.teams; team < matrix.teams + count; team++) {
        for (size_t i = 0; i < count; i++)
            free_cell(&team->readers[i]);
        free_cell(&team->alone);
        free(team->readers);
    }
    free(matrix.teams);
    free(matrix.kept_in);
    return status;
}
