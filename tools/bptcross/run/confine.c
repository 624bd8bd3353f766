/* What a child does to itself between fork and exec. */
#include "bptcross/run/confine.h"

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
    personality(ADDR_NO_RANDOMIZE); /* as in a debugger, so that junk is the same junk each time */
#endif
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    LIMIT(RLIMIT_CORE, 0);
    LIMIT(RLIMIT_FSIZE, limits->file_size);
    LIMIT(RLIMIT_CPU, ample_seconds + (uint64_t)limits->seconds * 8); /* if bptcross is killed */
    if (limits->memory)
        LIMIT(RLIMIT_AS, limits->memory);
}
