/* Connecting an engine: building or trying it, and then learning its habits. */

#include "engine/connect/parts.h"
#include "engine/course.h"

char *command_for(const Build *build)
{
    Text command = {0};
    text_add(&command, "exec");
    text_add_word(&command, "", build->program);
    return command.items;
}

const Build *traced_build(const Runner *runner, Connection *connection, const Engine *engine)
{
    Builds *builds = &connection->builds[engine->builds];
    Build *traced = &builds->traced;
    bpt_error error = {BPT_OK, ""};
    for (Tracing tracing = TRACE_MEMORY; builds->plain.program && !builds->has_tried_tracing;
         tracing--) {
        free_build(traced);
        *traced = (Build){.tracing = tracing, .c_as_cxx = builds->plain.c_as_cxx};
        if (build_project(runner, engine->course, builds, "", traced, &error) == BPT_CANCELLED)
            break;
        builds->has_tried_tracing = (traced->program && traced->tracing) || tracing == TRACE_CALLS;
    }
    return traced->program && traced->tracing ? traced : NULL;
}

void use_variant(Connection *connection, const char *name)
{
    for (Engine *variant = connection->variants;
         *name && variant < connection->variants + MOST_VARIANTS; variant++)
        if (strcmp(variant->variant.text, name) == 0) {
            Engine own = connection->engine;
            connection->engine = *variant;
            *variant = own;
        }
}

static bpt_status find_any_project(const Runner *runner, const char *folder, Project *project,
                                   const Course **course, bpt_error *error)
{
    bpt_status status = BPT_NOT_FOUND;
    for (size_t i = 0; status == BPT_NOT_FOUND && runner->courses[i]; i++) {
        free_project(project);
        *course = runner->courses[i];
        status = (*course)->find_project(folder, project, error);
    }
    return status;
}

static bpt_status find_and_build(const Runner *runner, const char *folder, Connection *connection,
                                 bpt_error *error)
{
    Builds *builds = &connection->builds[0];
    BPT_TRY(
        find_any_project(runner, folder, &connection->project, &connection->engine.course, error));
    free_build(&builds->plain);
    *builds = (Builds){&connection->project,
                       {.c_as_cxx = connection->project.settings.compiles_c_as_cxx}};
    ask_make_for_flags(runner, &connection->project);
    bpt_status status =
        build_project(runner, connection->engine.course, builds, "", &builds->plain, error);
    connection->is_untested =
        status == BPT_IO || (status != BPT_OK && check_machine(runner, true, error) != BPT_OK);
    return status;
}

/* A project that is whole may be laid out in its own way, so the skeleton comes second. */
static bpt_status build_with_skeleton(const Runner *runner, Connection *connection,
                                      bpt_error *error)
{
    CliText folder;
    Strings added = {0};
    bpt_status status = find_and_build(runner, connection->engine.folder, connection, error);
    if (status != BPT_OK && !connection->is_untested && runner->skeleton &&
        add_skeleton(runner, connection->engine.folder, &folder, &added, NULL) == BPT_OK &&
        added.count > 0) {
        status = find_and_build(runner, folder.text, connection, error);
        strings_add(&connection->notes, "from the skeleton come %s", some_names(&added, 6).text);
    }
    strings_free(&added);
    return status;
}

static void choose_submission(const Runner *runner, Connection *connection)
{
    Engine *engine = &connection->engine;
    list_submissions(runner, engine->typed, true, &connection->submissions);
    const Submission *first = connection->submissions.items;
    engine->folder = first->folder;
    connection->is_untested = first->is_untested;
    if (connection->submissions.count > 1)
        engine->failure = formatted("it holds %zu projects", connection->submissions.count);
    else if (first->failure)
        engine->failure = formatted("%s", first->failure);
}

static void connect_folder(const Runner *runner, Connection *connection)
{
    Engine *engine = &connection->engine;
    const Build *build = &connection->builds[0].plain;
    bpt_error error;
    report_progress(runner, "building %s", engine->typed);
    bpt_status status = build_with_skeleton(runner, connection, &error);
    if (status != BPT_OK) {
        engine->failure = formatted("%s", error.message);
        return;
    }
    engine->command = command_for(build);
    engine->is_built = true;
    engine->abilities = build->abilities;
    for (size_t i = 0; i < connection->project.notes.count; i++)
        strings_add(&connection->notes, "%s", connection->project.notes.items[i]);
    for (size_t i = 0; i < build->notes.count; i++)
        strings_add(&connection->notes, "%s", build->notes.items[i]);
}

void connect_engine(const Runner *runner, Connection *connection)
{
    Engine *engine = &connection->engine;
    for (size_t i = 0; runner->courses[i]; i++)
        engine->course = runner->courses[i];
    if (!engine->folder && !engine->failure && is_submission(engine->typed))
        choose_submission(runner, connection);
    if (engine->failure)
        return;
    if (engine->folder) {
        connect_folder(runner, connection);
    } else {
        report_progress(runner, "trying %s", engine->typed);
        make_command_absolute(engine);
        learn_dialect(runner, engine, &connection->notes);
    }
    if (!engine->failure)
        engine->course->learn_habits(runner, connection);
    if (engine->failure && !connection->is_untested)
        advise_on_failure(engine->typed, &engine->failure);
}

void free_connection(Connection *connection)
{
    free(connection->engine.command);
    free(connection->engine.failure);
    strings_free(&connection->engine.needed);
    free_project(&connection->project);
    free_submissions(&connection->submissions);
    free_project(&connection->copy);
    for (Builds *builds = connection->builds;
         builds < connection->builds + BPT_COUNT(connection->builds); builds++) {
        free_build(&builds->plain);
        free_build(&builds->traced);
        for (size_t i = 0; i < BPT_COUNT(builds->profiles); i++)
            free(builds->profiles[i].items);
    }
    for (size_t i = 0; i < MOST_VARIANTS; i++) {
        free(connection->variants[i].command);
        free(connection->variants[i].failure);
    }
    free_build(&connection->sanitized);
    strings_free(&connection->functions_run);
    strings_free(&connection->notes);
    strings_free(&connection->warnings);
}
