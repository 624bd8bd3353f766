/* Conditions of this machine under which even a correct engine fails. */
#include "engine/run.h"

#include <sys/resource.h>
#include <sys/statvfs.h>

enum {
    LEAST_OPEN_FILES = 128, /* the adapter keeps its own files above number 100 */
    LEAST_FREE_BYTES = 16 << 20
};

static bpt_status check_folder(const char *folder, bool runs_programs, bpt_error *error)
{
    struct statvfs space;
    if (statvfs(folder, &space) != 0)
        return bpt_fail_errno(error, "cannot use the scratch folder %s", folder);
    if ((uint64_t)space.f_bavail * space.f_frsize < LEAST_FREE_BYTES)
        return bpt_fail(error, BPT_IO, "the disk of %s is full; make room, or give --scratch",
                        folder);
#ifdef ST_NOEXEC
    if (runs_programs && space.f_flag & ST_NOEXEC)
        return bpt_fail(error, BPT_IO,
                        "programs cannot run in %s (noexec); set TMPDIR, or give --scratch",
                        folder);
#endif
    (void)runs_programs;
    return BPT_OK;
}

/* A macro, since systems disagree on the type of `resource`. */
#define IS_BELOW(resource, limit, needed)                                                          \
    (getrlimit(resource, &(limit)) == 0 && (limit).rlim_cur != RLIM_INFINITY &&                    \
     (uint64_t)(limit).rlim_cur < (needed))

bpt_status check_machine(const Runner *runner, bool is_built, bpt_error *error)
{
    const Limits *limits = &runner->limits;
    struct rlimit limit;
    BPT_TRY(check_folder(runner->scratch, false, error));
    BPT_TRY(check_folder(runner->programs, is_built, error));
    if (IS_BELOW(RLIMIT_NOFILE, limit, LEAST_OPEN_FILES))
        return bpt_fail(error, BPT_LIMIT, "ulimit -n allows only %" PRIu64 " open files; allow %d",
                        (uint64_t)limit.rlim_cur, LEAST_OPEN_FILES);
    if (IS_BELOW(RLIMIT_AS, limit, limits->memory ? limits->memory : UINT64_MAX))
        return bpt_fail(error, BPT_LIMIT,
                        "ulimit -v allows only %" PRIu64 " MiB; raise it, or lower --memory-limit",
                        (uint64_t)limit.rlim_cur >> 20);
    if (IS_BELOW(RLIMIT_FSIZE, limit, limits->file_size))
        return bpt_fail(error, BPT_LIMIT,
                        "ulimit -f allows only %" PRIu64 " MiB; raise it, or lower --file-limit",
                        (uint64_t)limit.rlim_cur >> 20);
    return BPT_OK;
}
