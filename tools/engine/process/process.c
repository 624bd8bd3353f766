/* Starting a process, and watching it until it ends or stops making progress. */
#include "engine/process.h"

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
    KEPT_MESSAGES = 32 << 10,
    SMALL_READ = 2048
};

#ifdef __APPLE__
#define RSS_UNIT 1
#else
#define RSS_UNIT 1024
#endif

typedef struct {
    pid_t pid;
    int32_t input;          /* shares its position with the child's standard input */
    struct pollfd pipes[2]; /* its standard output and error */
    uint64_t printed, lines;
    uint64_t chatter; /* on standard error, since the last progress */
} Child;

/* Every wait looks at the clock many times a second, so a longer gap was a suspension. */
double awake_seconds(void)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static double last, total;
    const double longest_gap = 0.25;
    pthread_mutex_lock(&lock);
    double now = cli_seconds();
    total += now - last < longest_gap ? now - last : longest_gap;
    last = now;
    now = total;
    pthread_mutex_unlock(&lock);
    return now;
}

bool is_abandoned(const Limits *limits)
{
    return *limits->cancel || (limits->needed_until && *limits->needed_until > 0 &&
                               awake_seconds() >= *limits->needed_until);
}

static _Noreturn void exec_child(const Launch *launch, int32_t input, const int *outputs,
                                 const char *memory_in_kib)
{
    confine(&launch->limits);
    if (launch->skips_syncing)
        skip_syncing();
    if (chdir(launch->folder) == 0 && dup2(input, STDIN_FILENO) >= 0 &&
        dup2(outputs[0], STDOUT_FILENO) >= 0 && dup2(outputs[1], STDERR_FILENO) >= 0)
        exec_shell(launch->script, launch->limits.memory, memory_in_kib);
    _exit(SHELL_CANNOT_RUN);
}

static void start(Child *child, const Launch *launch)
{
    /* Without the lock, another thread's child could inherit a pipe before it is marked. */
    static pthread_mutex_t forking = PTHREAD_MUTEX_INITIALIZER;
    int outputs[2] = {-1, -1};
    bpt_word memory_in_kib = bpt_word_number(launch->limits.memory >> 10);
    pthread_mutex_lock(&forking);
    signal(SIGCHLD, SIG_DFL); /* if it is ignored, as we may inherit it, no exit status is kept */
    child->input = open(launch->input ? launch->input : "/dev/null", O_RDONLY | O_CLOEXEC);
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
        exec_child(launch, child->input, outputs, memory_in_kib.text);
    if (child->pid > 0)
        setpgid(child->pid, child->pid);
    close(outputs[0]);
    close(outputs[1]);
    pthread_mutex_unlock(&forking);
}

/* A wrapper may need privileges that the filter on syncing would take away. */
static void start_wrapped(Child *child, const Launch *launch)
{
    Launch wrapped = *launch;
    Text script = {0};
    if (launch->limits.wrapper) {
        text_add(&script, "%s /bin/sh -c", launch->limits.wrapper);
        text_add_word(&script, "", launch->script);
        wrapped.script = script.items;
        wrapped.skips_syncing = false;
    }
    start(child, &wrapped);
    free(script.items);
}

static void take_output(Child *child, Run *run, const uint8_t *data, size_t size)
{
    text_add_bytes(&run->output, data, size);
    child->printed += size;
    for (size_t i = 0; i < size; i++)
        child->lines += data[i] == '\n';
}

static void take_messages(Child *child, Run *run, const uint8_t *data, size_t size)
{
    Text *kept = &run->messages;
    child->chatter += size;
    text_add_bytes(kept, data, size);
    if (kept->count > 2 * KEPT_MESSAGES) {
        memmove(kept->items, kept->items + kept->count - KEPT_MESSAGES, KEPT_MESSAGES + 1);
        kept->count = KEPT_MESSAGES;
    }
}

/* Returns whether anything came. */
static bool collect(Child *child, Run *run, int32_t wait_ms)
{
    uint8_t data[1 << 16];
    ssize_t largest = 0;
    if (poll(child->pipes, 2, wait_ms) <= 0)
        return false;
    for (size_t i = 0; i < 2; i++) {
        ssize_t size = child->pipes[i].revents ? read(child->pipes[i].fd, data, sizeof data) : -1;
        if (size == 0) {
            close(child->pipes[i].fd);
            child->pipes[i].fd = -1;
        } else if (size > 0) {
            (i == 0 ? take_output : take_messages)(child, run, data, (size_t)size);
        }
        largest = size > largest ? size : largest;
    }
    if (wait_ms > 0 && largest > 0 && largest < SMALL_READ)
        poll(NULL, 0, 1); /* waking for every line would cost more than the engine does */
    return true;
}

/* The child is left unreaped, so that its number cannot be reused before its group is killed. */
static bool has_ended(const Child *child)
{
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)child->pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           info.si_pid != 0;
}

static uint64_t input_read(const Child *child)
{
    off_t position = lseek(child->input, 0, SEEK_CUR);
    return position > 0 ? (uint64_t)position : 0;
}

/* Each part is bounded, so no process can make progress for ever. */
static uint64_t progress_of(const Child *child, const Launch *launch, uint64_t input_size)
{
    struct stat table;
    return bpt_min(input_read(child), input_size) + bpt_min(child->lines, launch->lines) +
           (launch->table && stat(launch->table, &table) == 0 ? (uint64_t)table.st_size >> 20 : 0);
}

static Ending watch(Child *child, const Launch *launch, Run *run)
{
    const Limits *limits = &launch->limits;
    struct stat input;
    uint64_t furthest = 0, size = fstat(child->input, &input) == 0 ? (uint64_t)input.st_size : 0;
    for (double moved = awake_seconds(), told = moved, began = moved;;) {
        bool ended = has_ended(child),
             pipes_open = child->pipes[0].fd >= 0 || child->pipes[1].fd >= 0;
        if (ended)
            kill(-child->pid, SIGKILL);
        if (!collect(child, run, ended ? 0 : pipes_open ? 20 : 1) && ended)
            return END_EXITED;
        if (child->printed + child->chatter > limits->output)
            return END_FLOODED;
        double now = awake_seconds();
        uint64_t progress = progress_of(child, launch, size);
        if (progress > furthest) {
            furthest = progress;
            moved = now;
            child->chatter = 0;
        }
        if (now - moved > limits->seconds || is_abandoned(limits) ||
            (limits->total_seconds > 0 && now - began > limits->total_seconds))
            return END_TIMED_OUT;
        if (launch->on_wait && size > 0 && now - told > 0.5) {
            launch->on_wait(bpt_min(100, input_read(child) * 100 / size));
            told = now;
        }
    }
}

static void note_status(Run *run, int32_t status)
{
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

void run_process(const Launch *launch, Run *run)
{
    Child child = {0};
    struct rusage usage = {0};
    int status = SHELL_CANNOT_RUN << 8;
    run->messages.count = 0;
    text_add_bytes(&run->messages, "", 0);
    start_wrapped(&child, launch);
    run->ending = child.pid > 0 ? watch(&child, launch, run) : END_NOT_STARTED;
    if (child.pid > 0) {
        kill(-child.pid, SIGKILL);
        kill(child.pid, SIGKILL);
        while (wait4(child.pid, &status, 0, &usage) < 0 && errno == EINTR)
            continue;
    }
    close(child.input);
    close(child.pipes[0].fd);
    close(child.pipes[1].fd);
    run->peak_memory = bpt_max(run->peak_memory, (uint64_t)usage.ru_maxrss * RSS_UNIT);
    run->processor_seconds += (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                              (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
    note_status(run, status);
}

void free_run(Run *run)
{
    free(run->output.items);
    free(run->messages.items);
    *run = (Run){0};
}

bool is_from_shell(const Run *run, bpt_bytes line)
{
    const char *death = run->ending == END_SIGNALLED ? strsignal(run->code) : NULL;
    return death && memmem(line.data, line.size, death, strlen(death));
}

bpt_word last_message(const Run *run)
{
    const size_t longest = 140;
    bpt_bytes line, last = {0};
    for (bpt_bytes rest = bytes_of_text(&run->messages); take_line(&rest, &line);) {
        if (take_prefix(&line, "SUMMARY: "))
            return bpt_word_bytes(line, longest);
        if (line.size > 0 && !is_from_shell(run, line))
            last = line;
    }
    return bpt_word_bytes(last, longest);
}
