/* What a child does to itself between fork and exec. */
#include "engine/process.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/personality.h>
#endif

#if defined(__linux__) && (defined(__x86_64__) || defined(__aarch64__)) &&                         \
    __has_include(<linux/seccomp.h>)
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#ifdef __x86_64__
#define THIS_ARCHITECTURE AUDIT_ARCH_X86_64
#else
#define THIS_ARCHITECTURE AUDIT_ARCH_AARCH64
#endif

/* sync() waits for every disk of the machine, even when the table is in memory. */
void skip_syncing(void)
{
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, arch)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, THIS_ARCHITECTURE, 0, 5),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_sync, 4, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_syncfs, 3, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_fsync, 2, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_fdatasync, 1, 0),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO), /* with error 0, which is success */
    };
    struct sock_fprog filter = {BPT_COUNT(steps), steps};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0)
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter);
}
#else
void skip_syncing(void)
{
}
#endif

/* A macro, since systems disagree on the type of `resource`. */
#define LIMIT(resource, amount)                                                                    \
    setrlimit(resource, &(struct rlimit){(rlim_t)(amount), (rlim_t)(amount)})

void confine(const Limits *limits)
{
    const uint64_t ample_seconds = 1200;
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    setpgid(0, 0);
#ifdef __linux__
    /* As in a debugger, so that junk is the same each time. A container may refuse it. */
    if (!limits->randomizes)
        personality(ADDR_NO_RANDOMIZE);
#endif
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    LIMIT(RLIMIT_CORE, 0);
    LIMIT(RLIMIT_FSIZE, limits->file_size);
    LIMIT(RLIMIT_CPU, ample_seconds + (uint64_t)limits->seconds * 8); /* if bptcross is killed */
}

/* macOS may accept this limit and still ignore it, so it is tried out. */
static bool limit_address_space(uint64_t size)
{
    return size > SIZE_MAX ||
           (LIMIT(RLIMIT_AS, size) == 0 &&
            mmap(NULL, (size_t)size, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0) == MAP_FAILED);
}

void exec_shell(const char *script, uint64_t memory, const char *memory_in_kib)
{
    /* The watcher is in the script's process group, and so ends with it. */
    static const char watched[] =
        "(while sleep 0.1; do\n"
        "    kill -KILL $(ps -A -o pgid= -o rss= -o pid= |\n"
        "        awk -v group=$$ -v most=\"$2\" '$1 == group && $2 > most { print $3 }')\n"
        "done </dev/null >/dev/null 2>&1 &)\n"
        "exec /bin/sh -c \"$1\" sh";
    if (memory == 0 || limit_address_space(memory))
        execl("/bin/sh", "sh", "-c", script, (char *)NULL);
    else
        execl("/bin/sh", "sh", "-c", watched, "sh", script, memory_in_kib, (char *)NULL);
}
