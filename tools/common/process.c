/* A tool's dealings with its surroundings: streams, signals, the terminal. */
#include "base/base.h"
#include "common/cli.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <time.h>
#include <unistd.h>

static const char *tool;
static bool colours, showing_progress;
static volatile sig_atomic_t interrupted;

/* A file may be opened more than once, but its notice is news only the first time. */
static void pass_on(const char *notice)
{
    static _Thread_local uint64_t last;
    uint64_t hash = bpt_hash(0, (const uint8_t *)notice, strlen(notice));
    if (hash != last)
        cli_message("%s", notice);
    last = hash;
}

void cli_set_up(const char *tool_name)
{
    const char *no_colour = getenv("NO_COLOR"), *terminal = getenv("TERM");
    tool = tool_name;
    bpt_listen_for_notices(pass_on);
    /* Otherwise a table could get a closed stream's number, and have messages written into it. */
    for (int32_t fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0 &&
            open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
            exit(EXIT_FAILED);
    /* As errors these can be cleaned up after; as signals they cannot. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    colours = isatty(STDOUT_FILENO) && !(no_colour && *no_colour) &&
              !(terminal && strcmp(terminal, "dumb") == 0);
}

static void note_signal(int number)
{
    interrupted = number;
}

bpt_cancel cli_catch_signals(void)
{
    static const int32_t signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    struct sigaction action = {.sa_handler = note_signal},
                     old; /* no SA_RESTART: a read must return */
    for (size_t i = 0; i < BPT_COUNT(signals); i++)
        if (signals[i] != SIGHUP ||
            (sigaction(SIGHUP, NULL, &old) == 0 && old.sa_handler != SIG_IGN)) /* nohup */
            sigaction(signals[i], &action, NULL);
    return &interrupted;
}

CliText cli_safe(const char *text)
{
    const size_t widest = 8;
    CliText safe;
    size_t length = 0;
    for (bpt_bytes rest = bpt_bytes_of(text);
         rest.size > 0 && length + widest < sizeof safe.text;) {
        size_t step = bpt_max(1, bpt_utf8_length(rest.data, rest.size));
        if (rest.data[0] == '\\')
            safe.text[length++] = '\\';
        else
            length += bpt_escape(safe.text + length, (bpt_bytes){rest.data, step});
        rest = (bpt_bytes){rest.data + step, rest.size - step};
    }
    safe.text[length] = '\0';
    return safe;
}

static void say(const char *format, va_list arguments) BPT_PRINTF(1, 0);

static void say(const char *format, va_list arguments)
{
    CliText line;
    vsnprintf(line.text, sizeof line.text, format, arguments);
    cli_progress(NULL);
    fflush(stdout);
    fprintf(stderr, "%s: %s\n", tool, cli_safe(line.text).text);
}

void cli_message(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

void cli_usage_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try '%s --help'.\n", tool);
    exit(EXIT_USAGE);
}

int32_t cli_fail(const bpt_error *error)
{
    cli_message("%s", error->message);
    return EXIT_FAILED;
}

void *cli_need(void *memory)
{
    if (!memory) {
        cli_message("out of memory");
        exit(EXIT_FAILED);
    }
    return memory;
}

int cli_finish(int32_t status)
{
    cli_progress(NULL);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    /* A failed flush drops the buffer and the reason with it, so ask the stream once more. */
    errno = EIO;
    fputc('\n', stdout);
    fflush(stdout);
    if (errno != EPIPE) /* `| head` is no cause for a message */
        cli_message("cannot write to standard output: %s", strerror(errno));
    return status | EXIT_FAILED;
}

const char *cli_colour(CliColour colour)
{
    static const char *const sequences[] = {"\033[0m", "\033[1m", "\033[1;31m", "\033[32m",
                                            "\033[33m"};
    return colours ? sequences[colour] : "";
}

void cli_progress(const char *text)
{
    if (text ? isatty(STDERR_FILENO) : showing_progress)
        fprintf(stderr, "\r%s\033[K", text ? text : "");
    showing_progress = text && isatty(STDERR_FILENO);
}

double cli_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
