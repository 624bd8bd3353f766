/* Making the scratch folders that runs share, and removing them. */
#include "engine/run.h"

#include <stdarg.h>
#include <sys/statvfs.h>

/* Memory if the system offers it with room, since engines that use O_SYNC lose no time there. */
static const char *fastest_folder(void)
{
    const char *path = "/dev/shm";
    struct statvfs space;
    bool has_room = access(path, W_OK) == 0 && statvfs(path, &space) == 0 &&
                    (uint64_t)space.f_bavail * space.f_frsize >= (uint64_t)1 << 30;
    return has_room ? path : temporary_folder();
}

/* Otherwise a wrapper that does not work would look like a whole class that does not compile. */
static bpt_status try_wrapper(const Runner *runner, bpt_error *error)
{
    const char *folders[] = {runner->scratch, runner->programs};
    bpt_status status = BPT_OK;
    for (size_t i = 0; i < BPT_COUNT(folders) && status == BPT_OK; i++) {
        CliText mark = join_path(folders[i], "mark");
        Run run = {0};
        run_process(&(Launch){"echo > mark", folders[i], .limits = runner->limits}, &run);
        if (remove(mark.text) != 0)
            status = bpt_fail(error, BPT_INVALID,
                              "the wrapper must run a command that can write in its current "
                              "folder, and did not%s%s",
                              *last_message(&run).text ? ": " : "", last_message(&run).text);
        free_run(&run);
    }
    return status;
}

bpt_status open_runner(Runner *runner, const char *parent, bpt_error *error)
{
    runner->scratch =
        make_claimed_scratch(parent ? parent : fastest_folder(), &runner->claims[0], error);
    if (!runner->scratch)
        return BPT_IO;
    /* Some systems will not run programs from memory. */
    runner->programs =
        make_claimed_scratch(parent ? parent : temporary_folder(), &runner->claims[1], error);
    if (!runner->programs)
        return BPT_IO;
    return runner->limits.wrapper ? try_wrapper(runner, error) : BPT_OK;
}

void close_runner(Runner *runner)
{
    drop_claimed_scratch(runner->scratch, runner->claims[0]);
    drop_claimed_scratch(runner->programs, runner->claims[1]);
}

void report_progress(const Runner *runner, const char *format, ...)
{
    bpt_word doing;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(doing.text, sizeof doing.text, format, arguments);
    va_end(arguments);
    if (runner->listener.on_step)
        runner->listener.on_step(doing.text);
}
