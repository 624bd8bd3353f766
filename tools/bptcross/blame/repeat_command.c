/* Spelling the command that repeats a failure. */
#include "bptcross/blame/blame.h"

static void add_limits(const CrossSettings *settings, CliText *command)
{
    const struct {
        const char *name, *unit;
        uint64_t value;
    } limits[] = {{"timeout", "", settings->timeout},
                  {"file-limit", "K", settings->file_limit >> 10},
                  {"memory-limit", "K", settings->memory_limit >> 10},
                  {"output-limit", "K", settings->output_limit >> 10}};
    for (size_t i = 0; i < BPT_COUNT(limits); i++)
        if (cli_given(limits[i].name))
            bpt_append(command->text, sizeof command->text, " --%s %" PRIu64 "%s", limits[i].name,
                       limits[i].value, limits[i].unit);
}

CliText blame_command(const CrossSettings *settings, const Engine *engine, const char *log,
                      const char *start, const char *workload)
{
    CliText command = {""};
    bpt_append(command.text, sizeof command.text, "bptcross --blame %s",
               cli_quoted(engine->typed).text);
    if (log)
        bpt_append(command.text, sizeof command.text, " --ops %s", cli_quoted(log).text);
    else
        bpt_append(command.text, sizeof command.text, " --workload %s --seed %" PRIu64, workload,
                   settings->workloads.seed);
    if (start)
        bpt_append(command.text, sizeof command.text, " --start %s", cli_quoted(start).text);
    if (settings->skeleton)
        bpt_append(command.text, sizeof command.text, " --skeleton %s",
                   cli_quoted(settings->skeleton).text);
    if (settings->points && !log)
        bpt_append(command.text, sizeof command.text, " --points %s",
                   cli_quoted(settings->points).text);
    add_limits(settings, &command);
    if (settings->wrapper)
        bpt_append(command.text, sizeof command.text, " --wrapper %s",
                   cli_quoted(settings->wrapper).text);
    return command;
}
