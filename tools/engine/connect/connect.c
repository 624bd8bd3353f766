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

const Build *traced_build(const Runner *runner, Connection *connection)
{
    Build *traced = &connection->traced;
    bpt_error error = {BPT_OK, ""};
    for (Tracing tracing = TRACE_MEMORY;
         connection->build.program && !connection->has_tried_tracing; tracing--) {
        free_build(traced);
        *traced = (Build){.tracing = tracing, .c_as_cxx = connection->build.c_as_cxx};
        if (build_project(runner, &connection->project, "", traced, &error) == BPT_CANCELLED)
            break;
        connection->has_tried_tracing =
            (traced->program && traced->tracing) || tracing == TRACE_CALLS;
    }
    return traced->program && traced->tracing ? traced : NULL;
}

static void connect_folder(const Runner *runner, Connection *connection)
{
    Engine *engine = &connection->engine;
    Build *build = &connection->build;
    bpt_error error;
    report_progress(runner, "building %s", engine->typed);
    bpt_status status = find_project(engine->typed, runner->course->api_names,
                                     runner->course->open_names, &connection->project, &error);
    build->c_as_cxx = connection->project.settings.compiles_c_as_cxx;
    if (status == BPT_OK) {
        ask_make_for_flags(runner, &connection->project);
        status = build_project(runner, &connection->project, "", build, &error);
        connection->is_untested =
            status == BPT_IO || (status != BPT_OK && check_machine(runner, true, &error) != BPT_OK);
    }
    if (status != BPT_OK) {
        engine->failure = formatted("%s", error.message);
        return;
    }
    engine->command = command_for(build);
    engine->is_built = true;
    engine->abilities = build->abilities;
    for (size_t i = 0; i < build->notes.count; i++)
        strings_add(&connection->notes, "%s", build->notes.items[i]);
}

void connect_engine(const Runner *runner, Connection *connection)
{
    Engine *engine = &connection->engine;
    engine->failure = why_no_engine(engine->typed);
    if (engine->failure)
        return;
    if (is_folder(engine->typed)) {
        connect_folder(runner, connection);
    } else {
        report_progress(runner, "trying %s", engine->typed);
        make_command_absolute(engine);
        learn_dialect(runner, engine, &connection->notes);
    }
    if (!engine->failure)
        runner->course->learn_habits(runner, connection);
    if (engine->failure && !connection->is_untested)
        advise_on_failure(engine->typed, &engine->failure);
}

void free_connection(Connection *connection)
{
    free(connection->engine.command);
    free(connection->engine.failure);
    strings_free(&connection->engine.needed);
    free_project(&connection->project);
    free_build(&connection->build);
    free_build(&connection->traced);
    free_build(&connection->sanitized);
    strings_free(&connection->functions_run);
    for (size_t i = 0; i < BPT_COUNT(connection->profiles); i++)
        free(connection->profiles[i].items);
    strings_free(&connection->notes);
    strings_free(&connection->warnings);
}
