/*
 * Linked into every engine that bptcross builds. It does nothing unless BPTCROSS_TRACE is "STEP
 * SAMPLES OFFSET OFFSET TABLE PATH". It then appends to PATH what explain/trace.c reads: who wrote
 * to the pages at the two offsets in that step, and the stack at a crash or while the step does not
 * end. In a build with -finstrument-functions, also which functions ran before the step and in it.
 */
#include <dlfcn.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <unistd.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif
#if __has_include(<execinfo.h>)
#include <execinfo.h>
#define RETURN_ADDRESSES(out, room) backtrace(out, room)
#else
#define RETURN_ADDRESSES(out, room) 0
#endif

#define SPELLED(text) #text
#define PREFIXED(prefix, name) SPELLED(prefix) name
#define NAMED(name) __asm__(PREFIXED(__USER_LABEL_PREFIX__, name)) __attribute__((weak))

enum {
    PAGE = 4096,
    DEPTH = 256,
    SHOWN_DEPTH = 24,
    SLOTS = 16384,
    MOST_WRITES = 400,
    HIGH_FILE = 101
};

typedef struct {
    void *address;
    int64_t last_step, steps;
} Slot;

static _Thread_local bool is_on; /* in the thread that runs the operations */
static struct {
    int64_t step, traced_step, samples, writes, watched[2];
    int32_t out;
    char table[256];
    uintptr_t base;
    struct {
        void *function, *site;
    } stack[DEPTH];
    size_t depth;
    Slot functions[SLOTS], sites[SLOTS];
} trace;

void nosync_check_write(int file, const void *data, size_t size);
void tracer_step(void);
void tracer_enter(void *function, void *site) NAMED("__cyg_profile_func_enter");
void tracer_leave(void *function, void *site) NAMED("__cyg_profile_func_exit");
ssize_t tracer_write(int file, const void *data, size_t size) NAMED("write");
ssize_t tracer_pwrite(int file, const void *data, size_t size, off_t at) NAMED("pwrite");
ssize_t tracer_pwrite64(int file, const void *data, size_t size, off_t at) NAMED("pwrite64");
size_t tracer_fwrite(const void *data, size_t size, size_t count, FILE *stream) NAMED("fwrite");

__attribute__((format(printf, 1, 2))) static void say(const char *format, ...)
{
    static char line[2 * PAGE + 64];
    va_list arguments;
    va_start(arguments, format);
    struct iovec part = {line, (size_t)vsnprintf(line, sizeof line, format, arguments)};
    va_end(arguments);
    if (writev(trace.out, &part, 1) < 0)
        is_on = false;
}

static int64_t offset_of(const void *address)
{
    return address ? (int64_t)((uintptr_t)address - trace.base) : 0;
}

/* When the table is nearly full, functions share a slot, which only blurs their counts. */
static Slot *slot_of(Slot *slots, void *address)
{
    size_t at = (size_t)((uintptr_t)address * 2654435761U >> 4) % SLOTS;
    for (size_t tries = 0; tries < 32 && slots[at].address && slots[at].address != address; tries++)
        at = (at + 1) % SLOTS;
    if (!slots[at].address)
        slots[at] = (Slot){address, -1, 0};
    return &slots[at];
}

void tracer_enter(void *function, void *site)
{
    if (!is_on)
        return;
    bool is_traced = trace.step == trace.traced_step;
    Slot *slot = is_traced
                     ? slot_of(trace.sites, (void *)((char *)site + (uintptr_t)function * 1000003))
                     : slot_of(trace.functions, function);
    if (slot->last_step != trace.step && is_traced)
        say("call %" PRId64 " %" PRId64 " %" PRId64 "\n", offset_of(function), offset_of(site),
            trace.depth ? offset_of(trace.stack[(trace.depth - 1) % DEPTH].function) : 0);
    slot->steps += slot->last_step != trace.step;
    slot->last_step = trace.step;
    trace.stack[trace.depth % DEPTH].function = function;
    trace.stack[trace.depth++ % DEPTH].site = site;
}

void tracer_leave(void *function, void *site)
{
    (void)function, (void)site;
    trace.depth -= is_on && trace.depth > 0;
}

/* Each function, innermost first, with the place in it from which the next was called. */
static void say_stack(const void *innermost)
{
    for (size_t up = 1; up <= trace.depth && up <= SHOWN_DEPTH; up++) {
        size_t at = (trace.depth - up) % DEPTH;
        say("frame %" PRId64 " %" PRId64 "\n", offset_of(trace.stack[at].function),
            offset_of(up == 1 ? innermost : trace.stack[(at + 1) % DEPTH].site));
    }
}

static void say_counts(void)
{
    for (Slot *slot = trace.functions; slot < trace.functions + SLOTS; slot++) {
        if (slot->steps > 0)
            say("ran %" PRId64 " %" PRId64 "\n", offset_of(slot->address), slot->steps);
        slot->steps = 0;
    }
}

static void note_write(int32_t file, const uint8_t *data, size_t size, int64_t at, void *caller)
{
    static char hex[2 * PAGE + 1];
    struct stat table, written;
    if (stat(trace.table, &table) != 0 || fstat(file, &written) != 0 ||
        table.st_ino != written.st_ino || table.st_dev != written.st_dev)
        return;
    for (size_t which = 0; which < 2; which++) {
        int64_t page = trace.watched[which], first = at > page ? at : page;
        int64_t end = at + (int64_t)size < page + PAGE ? at + (int64_t)size : page + PAGE;
        if (page < 0 || first >= end || trace.writes++ >= MOST_WRITES)
            continue;
        for (int64_t i = first; i < end; i++)
            snprintf(hex + 2 * (i - first), 3, "%02x", data[i - at]);
        say("write %zu %" PRId64 " %s\n", which, first - page, hex);
        say_stack(caller);
        void *addresses[SHOWN_DEPTH];
        for (int32_t i = 0, count = trace.depth ? 0 : RETURN_ADDRESSES(addresses, SHOWN_DEPTH);
             i < count; i++)
            say("at %" PRId64 "\n", offset_of(addresses[i]));
    }
}

static bool is_in_traced_step(void)
{
    return is_on && trace.step == trace.traced_step;
}

/* Sets a pointer to the function of this name that ours stands in front of. */
#define FIND_REAL(pointer, name)                                                                   \
    (*(void **)&(pointer) = (pointer) ? *(void **)&(pointer) : dlsym(RTLD_NEXT, name))

ssize_t tracer_write(int file, const void *data, size_t size)
{
    static ssize_t (*real)(int, const void *, size_t);
    FIND_REAL(real, "write");
    nosync_check_write(file, data, size);
    if (is_in_traced_step())
        note_write(file, data, size, lseek(file, 0, SEEK_CUR), __builtin_return_address(0));
    return real(file, data, size);
}

static ssize_t write_at(int file, const void *data, size_t size, off_t at, void *caller)
{
    static ssize_t (*real)(int, const void *, size_t, off_t);
    FIND_REAL(real, "pwrite");
    nosync_check_write(file, data, size);
    if (is_in_traced_step())
        note_write(file, data, size, at, caller);
    return real(file, data, size, at);
}

ssize_t tracer_pwrite(int file, const void *data, size_t size, off_t at)
{
    return write_at(file, data, size, at, __builtin_return_address(0));
}

ssize_t tracer_pwrite64(int file, const void *data, size_t size, off_t at)
{
    return write_at(file, data, size, at, __builtin_return_address(0));
}

size_t tracer_fwrite(const void *data, size_t size, size_t count, FILE *stream)
{
    static size_t (*real)(const void *, size_t, size_t, FILE *);
    FIND_REAL(real, "fwrite");
    if (is_in_traced_step())
        note_write(fileno(stream), data, size * count, ftello(stream), __builtin_return_address(0));
    return real(data, size, count, stream);
}

/* Our own stack comes first: if the real one is smashed, walking it ends the process. */
static void on_signal(int number)
{
    void *addresses[SHOWN_DEPTH];
    say("stop %d %zu\n", is_on && trace.step > trace.traced_step, trace.depth);
    say_stack(NULL);
    for (int32_t i = 0, count = RETURN_ADDRESSES(addresses, SHOWN_DEPTH); i < count; i++)
        say("at %" PRId64 "\n", offset_of(addresses[i]));
    if (number != SIGALRM) {
        signal(number, SIG_DFL);
        raise(number);
    } else if (--trace.samples == 0) {
        _exit(1);
    }
}

static void catch_signals(void)
{
    static const int32_t signals[] = {SIGSEGV, SIGBUS,  SIGFPE,  SIGILL,
                                      SIGTRAP, SIGABRT, SIGXFSZ, SIGALRM};
    static char spare_stack[1 << 17]; /* endless recursion leaves none */
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_ONSTACK | SA_RESTART};
    sigaltstack(&(stack_t){.ss_sp = spare_stack, .ss_size = sizeof spare_stack}, NULL);
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++)
        sigaction(signals[i], &action, NULL);
}

/* A library that calls exit() in the middle of an operation. */
static void on_exiting(void)
{
    if (is_on && (trace.depth > 0 || trace.step == trace.traced_step)) {
        trace.samples = -1;
        on_signal(SIGALRM);
    }
    if (is_on && trace.step < trace.traced_step)
        say_counts();
}

static void start_sampling(void)
{
    const struct itimerval timer = {{0, 7000}, {0, 300000}};
    if (trace.samples > 0)
        setitimer(ITIMER_REAL, &timer, NULL);
}

void tracer_step(void)
{
    if (is_on && ++trace.step == trace.traced_step) {
        say_counts();
        start_sampling();
    }
}

__attribute__((constructor)) static void start(void)
{
    char *rest = getenv("BPTCROSS_TRACE");
    int64_t *numbers[] = {&trace.traced_step, &trace.samples, trace.watched, trace.watched + 1};
    void *first[1];
    /* This loads the unwinder while that is safe. It is done in every run, or the heap of a traced
     * one would differ, and with it what a stray pointer hits. */
    (void)RETURN_ADDRESSES(first, 1);
    if (!rest)
        return;
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        *numbers[i] = strtoll(rest, &rest, 10);
    size_t length = strcspn(++rest, " ");
    snprintf(trace.table, sizeof trace.table, "%.*s", (int32_t)length, rest);
    int32_t file = openat(AT_FDCWD, rest + length + 1, O_WRONLY | O_CREAT | O_APPEND, 0600);
    trace.out = fcntl(file, F_DUPFD, HIGH_FILE);
    close(file);
#ifdef __APPLE__ /* its programs are linked at a base other than 0 */
    trace.base = (uintptr_t)_dyld_get_image_vmaddr_slide(0);
#elif defined(__PIE__)
    Dl_info own;
    trace.base = dladdr(&trace, &own) ? (uintptr_t)own.dli_fbase : 0;
#endif
    is_on = atexit(on_exiting) == 0;
    say("session\n");
    if (trace.traced_step != INT64_MAX) /* or only calls are counted, beside a sanitizer */
        catch_signals();
    if (trace.traced_step == 0)
        start_sampling();
}
