#include "bptcross/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    SHELL_CANNOT_RUN = 126,
    SHELL_NOT_FOUND = 127,
    SHELL_SIGNAL_BASE = 128,
    TAIL = 120
};

typedef struct {
    pid_t pid;
    struct pollfd pipes[2]; /* its standard output and error */
    uint64_t received;
    size_t tail_size;
    uint8_t tail[2 * TAIL];
} Child;

/* A macro, since systems disagree on the type of `resource`. */
#define LIMIT(resource, amount)                                                                    \
    setrlimit(resource, &(struct rlimit){(rlim_t)(amount), (rlim_t)(amount)})

/* Other threads exist, so between fork and exec only system calls are safe. */
static _Noreturn void become_engine(const char *script, const char *folder, const char *input,
                                    const int *outputs, const Limits *limits)
{
    setpgid(0, 0);
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    LIMIT(RLIMIT_CORE, 0);
    LIMIT(RLIMIT_FSIZE, limits->file_size);
    LIMIT(RLIMIT_CPU, (uint64_t)limits->seconds * 8 + 8); /* in case bptcross itself is killed */
    if (limits->memory)
        LIMIT(RLIMIT_AS, limits->memory);
    int32_t log = open(input, O_RDONLY | O_CLOEXEC);
    if (log >= 0 && chdir(folder) == 0 && dup2(log, STDIN_FILENO) >= 0 &&
        dup2(outputs[0], STDOUT_FILENO) >= 0 && dup2(outputs[1], STDERR_FILENO) >= 0)
        execl("/bin/sh", "sh", "-c", script, (char *)NULL);
    _exit(SHELL_CANNOT_RUN);
}

static void start(Child *child, const char *command, const char *folder, const char *input,
                  const Limits *limits)
{
    /* Without the lock, another thread's child could inherit a pipe before it is marked. */
    static pthread_mutex_t forking = PTHREAD_MUTEX_INITIALIZER;
    char *script = cli_need(bpt_path_with(command, " " TABLE_NAME));
    int outputs[2] = {-1, -1};
    pthread_mutex_lock(&forking);
    for (size_t i = 0; i < 2; i++) {
        int ends[2] = {-1, -1};
        if (pipe(ends) == 0) {
            fcntl(ends[0], F_SETFD, FD_CLOEXEC);
            fcntl(ends[1], F_SETFD, FD_CLOEXEC);
        }
        child->pipes[i] = (struct pollfd){ends[0], POLLIN, 0};
        outputs[i] = ends[1];
    }
    child->pid = fork();
    if (child->pid == 0)
        become_engine(script, folder, input, outputs, limits);
    if (child->pid > 0)
        setpgid(child->pid, child->pid);
    close(outputs[0]);
    close(outputs[1]);
    pthread_mutex_unlock(&forking);
    free(script);
}

static void keep_tail(Child *child, const uint8_t *data, size_t size)
{
    size_t fresh = bpt_min(size, TAIL), kept = bpt_min(child->tail_size, TAIL - fresh);
    memmove(child->tail, child->tail + child->tail_size - kept, kept);
    memcpy(child->tail + kept, data + size - fresh, fresh);
    child->tail_size = kept + fresh;
}

/* Returns whether anything came. */
static bool collect(Child *child, Run *run, int32_t wait_ms)
{
    uint8_t data[1 << 16];
    if (poll(child->pipes, 2, wait_ms) <= 0)
        return false;
    for (size_t i = 0; i < 2; i++) {
        ssize_t size = child->pipes[i].revents ? read(child->pipes[i].fd, data, sizeof data) : -1;
        if (size == 0) {
            close(child->pipes[i].fd);
            child->pipes[i].fd = -1;
        } else if (size > 0 && i == 1) {
            keep_tail(child, data, (size_t)size);
        } else if (size > 0) {
            cli_need(BPT_RESERVE(run->output, (size_t)size) ? run : NULL);
            memcpy(run->output.items + run->output.count, data, (size_t)size);
            run->output.count += (size_t)size;
        }
        child->received += size > 0 ? (uint64_t)size : 0;
    }
    return true;
}

/* The child is left unreaped, so that its number cannot be reused before its group is killed. */
static bool has_ended(const Child *child)
{
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)child->pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           info.si_pid != 0;
}

static Ending watch(Child *child, const Limits *limits, Run *run)
{
    double deadline = cli_seconds() + limits->seconds;
    for (;;) {
        bool ended = has_ended(child),
             pipes_open = child->pipes[0].fd >= 0 || child->pipes[1].fd >= 0;
        if (ended)
            kill(-child->pid, SIGKILL);
        if (!collect(child, run, ended ? 0 : pipes_open ? 20 : 1) && ended)
            return END_EXITED;
        if (child->received > limits->output)
            return END_FLOODED;
        if (cli_seconds() > deadline || *limits->cancel)
            return END_TIMED_OUT;
    }
}

static bpt_word last_line(const Child *child)
{
    size_t end = child->tail_size;
    while (end > 0 && child->tail[end - 1] <= ' ')
        end--;
    size_t start = end;
    while (start > 0 && child->tail[start - 1] != '\n')
        start--;
    return bpt_word_bytes((bpt_bytes){child->tail + start, end - start}, TAIL);
}

void run_command(const char *command, const char *folder, const char *input, const Limits *limits,
                 Run *run)
{
    Child child = {0};
    int status = SHELL_CANNOT_RUN << 8;
    start(&child, command, folder, input, limits);
    run->ending = child.pid > 0 ? watch(&child, limits, run) : END_NOT_STARTED;
    if (child.pid > 0) {
        kill(-child.pid, SIGKILL);
        kill(child.pid, SIGKILL);
        while (waitpid(child.pid, &status, 0) < 0 && errno == EINTR)
            continue;
    }
    close(child.pipes[0].fd);
    close(child.pipes[1].fd);
    run->last_words = last_line(&child);
    run->code = WIFSIGNALED(status) ? SHELL_SIGNAL_BASE + WTERMSIG(status) : WEXITSTATUS(status);
    if (run->ending == END_EXITED && run->code > SHELL_SIGNAL_BASE &&
        run->code < SHELL_SIGNAL_BASE + 32) {
        run->ending = END_SIGNALLED;
        run->code -= SHELL_SIGNAL_BASE;
    } else if (run->ending == END_EXITED &&
               (run->code == SHELL_CANNOT_RUN || run->code == SHELL_NOT_FOUND)) {
        run->ending = END_NOT_STARTED;
    }
}

/* A program's name needs a slash to be a path, as in any shell; its arguments do not. */
static bool is_relative_path(const char *word, bool is_program)
{
    struct stat info;
    return word[0] != '/' && (!is_program || strchr(word, '/')) && stat(word, &info) == 0;
}

char *anchor_command(const char *command)
{
    char *text = NULL, *here = cli_need(realpath(".", NULL));
    size_t size = 0;
    FILE *out = cli_need(open_memstream(&text, &size));
    for (const char *at = command; *at;) {
        bool quoted = *at == '\'' || *at == '"';
        size_t length = strcspn(at + quoted, quoted ? (char[]){*at, '\0'} : " ");
        char *word = cli_need(strndup(at + quoted, length));
        if (length > 0 && is_relative_path(word, at == command))
            fprintf(out, "%s/", cli_quoted(here).text);
        length = strnlen(at, bpt_max(1, length + 2 * (size_t)quoted));
        fwrite(at, 1, length, out);
        at += length;
        free(word);
    }
    fclose(out);
    free(here);
    return cli_need(text);
}
