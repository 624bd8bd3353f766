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

static void connect_folder(const Bench *bench, Connection *connection)
{
    Engine *engine = &connection->engine;
    Build *build = &connection->build;
    bpt_error error;
    tell_step(bench, "building %s", engine->typed);
    bpt_status status = find_project(engine->typed, bench->course->api_names,
                                     bench->course->open_names, &connection->project, &error);
    build->c_as_cxx = connection->project.recipe.compiles_c_as_cxx;
    if (status == BPT_OK) {
        status = build_project(bench, &connection->project, "", build, &error);
        connection->lacks_tool = status == BPT_IO;
    }
    if (status != BPT_OK) {
        engine->failure = formatted("%s", error.message);
        return;
    }
    engine->command = command_for(build);
    engine->abilities = build->abilities;
    for (size_t i = 0; i < build->notes.count; i++)
        strings_add(&connection->notes, "%s", build->notes.items[i]);
}

void connect_engine(const Bench *bench, Connection *connection)
{
    Engine *engine = &connection->engine;
    engine->failure = why_no_engine(engine->typed);
    if (engine->failure)
        return;
    if (is_folder(engine->typed)) {
        connect_folder(bench, connection);
    } else {
        tell_step(bench, "trying %s", engine->typed);
        anchor_command(engine);
        learn_dialect(bench, engine, &connection->notes);
    }
    if (!engine->failure)
        bench->course->learn_habits(bench, connection);
    if (engine->failure)
        advise_on_failure(engine->typed, &engine->failure);
}

void free_connection(Connection *connection)
{
    free(connection->engine.command);
    free(connection->engine.failure);
    strings_free(&connection->engine.needed);
    free_project(&connection->project);
    free_build(&connection->build);
    strings_free(&connection->notes);
    strings_free(&connection->warnings);
}
