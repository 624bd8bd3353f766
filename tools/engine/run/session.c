/* One run of an engine, and how it ended. */
#include "engine/run.h"

#include <unistd.h>

enum {
    LINES_BESIDES_ANSWERS = 16,
    REORGANIZE_PATIENCE = 4 /* it is one operation, but rewrites the whole table */
};

bpt_status make_run_folder(const Runner *runner, const Engine *engine, CliText *folder,
                           bpt_error *error)
{
    *folder = join_path(runner->scratch, "run.XXXXXX");
    if (!mkdtemp(folder->text))
        return bpt_fail_errno(error, "cannot make a folder in %s", runner->scratch);
    return link_needed_files(engine, folder->text, error);
}

bpt_status link_needed_files(const Engine *engine, const char *folder, bpt_error *error)
{
    for (size_t i = 0; i < engine->needed.count; i++) {
        const char *target = engine->needed.items[i], *name = base_name(target);
        if (strcmp(name, engine_file(engine, 0).text) != 0 &&
            symlink(target, join_path(folder, name).text) != 0)
            return bpt_fail_errno(error, "cannot link %s into %s", target, folder);
    }
    return BPT_OK;
}

static void judge_ending(const Run *run, const Limits *limits, Outcome *outcome)
{
    bpt_word words = last_message(run);
    char *said = formatted("%s%s", *words.text ? LAST_MESSAGE : "", words.text);
    if (run->ending == END_NOT_STARTED)
        conclude(outcome, NOT_STARTED, "the command could not be started%s", said);
    else if (run->ending == END_TIMED_OUT)
        conclude(outcome, TIMED_OUT, "it made no progress within %.1f s", limits->seconds);
    else if (run->ending == END_FLOODED)
        conclude(outcome, OVER_LIMIT, "it printed more than %" PRIu64 " MiB", limits->output >> 20);
    else if (run->ending == END_SIGNALLED && run->code == SIGXFSZ)
        conclude(outcome, OVER_LIMIT,
                 "it wrote past the file-size limit of %" PRIu64
                 " MiB, most likely through a junk page number",
                 limits->file_size >> 20);
    else if (run->ending == END_SIGNALLED)
        conclude(outcome, CRASHED, "it died of signal %d (%s)%s", run->code, strsignal(run->code),
                 said);
    else if (run->code != 0)
        conclude(outcome, CRASHED, "it exited with status %d%s", run->code, said);
    free(said);
}

/* Memory that is never freed is no fault of the table's, so a sanitizer must not fail it. */
static char *script_of(const Runner *runner, const Session *session)
{
    const Engine *engine = session->engine;
    Text script = {0};
    text_add(&script,
             "export BPTCROSS_REPORT=1 ASAN_OPTIONS=\"hard_rss_limit_mb=%" PRIu64
             ":$ASAN_OPTIONS:detect_leaks=0\"; ",
             runner->limits.memory >> 20);
    if (engine->closing)
        text_add(&script, "export BPTCROSS_CLOSING=%s; ", engine->closing);
    if (*engine->setting.text)
        text_add(&script, "export %s; ", engine->setting.text);
    if (session->exports)
        text_add(&script, "export %s; ", session->exports);
    text_add(&script, "%s", engine->command);
    if (!engine->dialect.no_argument)
        text_add_word(&script, "", engine_file(engine, 0).text);
    return script.items;
}

static Limits limits_for(const Runner *runner, const Engine *engine, Ops ops)
{
    Limits limits = runner->limits;
    bool reorganizes = false;
    for (size_t i = 0; i < ops.count; i++)
        reorganizes |= ops.items[i].kind == OP_REORGANIZE;
    if (engine->abilities & CAN_ACKNOWLEDGE && limits.step_seconds < limits.seconds)
        limits.seconds = limits.step_seconds;
    limits.seconds *= reorganizes ? REORGANIZE_PATIENCE : 1;
    limits.memory = engine->is_sanitized ? 0 : limits.memory;
    return limits;
}

void run_session(const Runner *runner, const Session *session, Ops ops, Run *run, Outcome *outcome)
{
    const Engine *engine = session->engine;
    char *input = formatted("%s.log", session->folder); /* out of the engine's own folder */
    char *script = script_of(runner, session);
    CliText table = join_path(session->folder, engine_file(engine, 0).text);
    Launch launch = {script,
                     session->folder,
                     input,
                     table.text,
                     2 * ops.count + LINES_BESIDES_ANSWERS,
                     !engine->must_sync,
                     limits_for(runner, engine, ops),
                     runner->listener.on_wait};
    Text text = {0};
    bpt_error error;
    format_session(engine, ops, &text);
    bpt_status status = write_text(input, &text, &error);
    free(text.items);
    if (status == BPT_OK) {
        run_process(&launch, run);
        text_add(&run->output, "\n");
        judge_ending(run, &launch.limits, outcome);
    } else {
        conclude(outcome, NOT_RUN, "%s", error.message);
    }
    remove(input);
    free(input);
    free(script);
}
