/* Setting the bench up and clearing it away. */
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
static bpt_status try_wrapper(const Bench *bench, bpt_error *error)
{
    const char *folders[] = {bench->scratch, bench->programs};
    bpt_status status = BPT_OK;
    for (size_t i = 0; i < BPT_COUNT(folders) && status == BPT_OK; i++) {
        CliText mark = join_path(folders[i], "mark");
        Run run = {0};
        run_process(&(Launch){"echo > mark", folders[i], .limits = bench->limits}, &run);
        if (remove(mark.text) != 0)
            status = bpt_fail(error, BPT_INVALID,
                              "the wrapper must run a command that can write in its current "
                              "folder, and did not%s%s",
                              *last_words(&run).text ? ": " : "", last_words(&run).text);
        free_run(&run);
    }
    return status;
}

bpt_status open_bench(Bench *bench, const char *parent, bpt_error *error)
{
    bench->scratch =
        make_claimed_scratch(parent ? parent : fastest_folder(), &bench->claims[0], error);
    if (!bench->scratch)
        return BPT_IO;
    /* Some systems will not run programs from memory. */
    bench->programs =
        make_claimed_scratch(parent ? parent : temporary_folder(), &bench->claims[1], error);
    if (!bench->programs)
        return BPT_IO;
    return bench->limits.wrapper ? try_wrapper(bench, error) : BPT_OK;
}

void close_bench(Bench *bench)
{
    drop_claimed_scratch(bench->scratch, bench->claims[0]);
    drop_claimed_scratch(bench->programs, bench->claims[1]);
}

void tell_step(const Bench *bench, const char *format, ...)
{
    bpt_word doing;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(doing.text, sizeof doing.text, format, arguments);
    va_end(arguments);
    if (bench->listener.on_step)
        bench->listener.on_step(doing.text);
}
