/*
 * Does nothing unless BPTCROSS_TRACE is "STEP SAMPLES TABLE". It then records events up to the end
 * of the run, and writes in how many steps before STEP each piece of code ran. It also writes the
 * stack at a crash, or SAMPLES times while STEP does not end. With SAMPLES -1 no signal is caught.
 */
#include "engine/template/tracer.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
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

enum {
    DEPTH = 256,
    SHOWN_DEPTH = 24,
    SLOTS = 16384,
    HIGH_FILE = 101
};

typedef struct {
    int64_t code, last_step, steps;
} Slot;

static _Thread_local bool is_on; /* in the thread that runs the operations */

static struct {
    int64_t step, traced_step, samples;
    int32_t out;
    uintptr_t base;
    struct {
        void *function, *site;
        uint32_t call;
    } stack[DEPTH];
    size_t depth;
    Slot slots[SLOTS];
} trace;

void tracer_enter(void *function, void *site) NAMED("__cyg_profile_func_enter");
void tracer_leave(void *function, void *site) NAMED("__cyg_profile_func_exit");

__attribute__((format(printf, 1, 2))) static void say(const char *format, ...)
{
    static char line[128];
    va_list arguments;
    va_start(arguments, format);
    struct iovec part = {line, (size_t)vsnprintf(line, sizeof line, format, arguments)};
    va_end(arguments);
    if (writev(trace.out, &part, 1) < 0)
        is_on = false;
}

int64_t tracer_offset(const void *address)
{
    return address ? (int64_t)((uintptr_t)address - trace.base) : 0;
}

bool tracer_is_on(void)
{
    return is_on;
}

/* When the table is nearly full, places share a slot, which only blurs their counts. */
static void count(int64_t code)
{
    Slot *slot = &trace.slots[((uint64_t)code * 2654435761U >> 4) % SLOTS];
    for (size_t tries = 0; tries < 32 && slot->code && slot->code != code; tries++)
        slot = slot + 1 < trace.slots + SLOTS ? slot + 1 : trace.slots;
    if (!slot->code)
        *slot = (Slot){code, -1, 0};
    slot->steps += slot->last_step != trace.step;
    slot->last_step = trace.step;
}

static uint32_t running_call(void)
{
    return trace.depth ? trace.stack[(trace.depth - 1) % DEPTH].call : 0;
}

/* Recording may itself copy memory. */
static uint32_t add_event(Event event, const void *code, uint32_t call)
{
    int64_t offset = tracer_offset(code);
    event.code = offset > 0 && offset <= UINT32_MAX ? (uint32_t)offset : 0;
    event.call = call;
    is_on = false;
    if (event.code && trace.step < trace.traced_step)
        count(event.code);
    uint32_t index = recorder_add(event);
    is_on = true;
    return index;
}

void tracer_note(Event event, const void *code)
{
    if (is_on)
        add_event(event, code, running_call());
}

void tracer_note_with_stack(Event event, const void *code)
{
    void *addresses[SHOWN_DEPTH];
    uint32_t call = running_call();
    bool is_needed = trace.depth == 0 && trace.step >= trace.traced_step;
    for (int32_t i = is_needed ? RETURN_ADDRESSES(addresses, SHOWN_DEPTH) : 0;
         i-- > 0 && addresses[i] != code;)
        call = add_event((Event){EVENT_CALL, .value = 0}, addresses[i], call);
    add_event(event, code, call);
}

void tracer_push(Event frame, void *function, void *site)
{
    if (!is_on)
        return;
    frame.value = (uint64_t)tracer_offset(function);
    if (trace.step < trace.traced_step)
        count(tracer_offset(function));
    trace.stack[trace.depth % DEPTH].call = add_event(frame, site, running_call());
    trace.stack[trace.depth % DEPTH].function = function;
    trace.stack[trace.depth++ % DEPTH].site = site;
}

/* The last store must be looked at while its variable still exists. */
void tracer_pop(void)
{
    tracer_note((Event){EVENT_STEP, .value = 0}, NULL);
    trace.depth -= is_on && trace.depth > 0;
}

/* All addresses of code are return addresses, which lie behind what they stand for. */
void tracer_enter(void *function, void *site)
{
    tracer_push((Event){EVENT_CALL, .value = 0}, (char *)function + 1, site);
}

void tracer_leave(void *function, void *site)
{
    (void)function, (void)site;
    tracer_pop();
}

/* Each function, innermost first, with the place in it from which the next was called. */
static void say_stack(const void *innermost)
{
    for (size_t up = 1; up <= trace.depth && up <= SHOWN_DEPTH; up++) {
        size_t at = (trace.depth - up) % DEPTH;
        say("frame %" PRId64 " %" PRId64 "\n", tracer_offset(trace.stack[at].function),
            tracer_offset(up == 1 ? innermost : trace.stack[(at + 1) % DEPTH].site));
    }
}

static void say_counts(void)
{
    for (Slot *slot = trace.slots; slot < trace.slots + SLOTS; slot++) {
        if (slot->steps > 0)
            say("ran %" PRId64 " %" PRId64 "\n", slot->code, slot->steps);
        slot->steps = 0;
    }
}

/* Our own stack comes first: if the real one is smashed, walking it ends the process. */
static void on_signal(int number)
{
    void *addresses[SHOWN_DEPTH];
    say_counts();
    say("stop %d %zu\n", trace.step > trace.traced_step, trace.depth);
    say_stack(NULL);
    for (int32_t i = 0, count = RETURN_ADDRESSES(addresses, SHOWN_DEPTH); i < count; i++)
        say("at %" PRId64 "\n", tracer_offset(addresses[i]));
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
    if (is_on)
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
    if (!is_on)
        return;
    if (++trace.step <= trace.traced_step)
        recorder_make_room();
    tracer_note((Event){EVENT_STEP, .value = (uint64_t)trace.step}, NULL);
    if (trace.step == trace.traced_step) {
        say_counts();
        start_sampling();
    }
}

__attribute__((constructor)) static void start(void)
{
    char *rest = getenv("BPTCROSS_TRACE");
    void *first[1];
    /* This loads the unwinder while that is safe. It is done in every run, or the heap of a traced
     * one would differ, and with it what a stray pointer hits. */
    (void)RETURN_ADDRESSES(first, 1);
#ifdef __APPLE__ /* its programs are linked at a base other than 0 */
    trace.base = (uintptr_t)_dyld_get_image_vmaddr_slide(0);
#elif defined(__PIE__)
    Dl_info own;
    trace.base = dladdr(&trace, &own) ? (uintptr_t)own.dli_fbase : 0;
#endif
    if (!rest)
        return;
    trace.traced_step = strtoll(rest, &rest, 10);
    trace.samples = strtoll(rest, &rest, 10);
    if (*rest)
        recorder_open(rest + 1);
    int32_t file = openat(AT_FDCWD, STACKS_FILE, O_WRONLY | O_CREAT | O_APPEND, 0600);
    trace.out = fcntl(file, F_DUPFD, HIGH_FILE);
    close(file);
    is_on = atexit(on_exiting) == 0;
    say("session\n");
    if (trace.samples >= 0)
        catch_signals();
    if (trace.traced_step == 0)
        start_sampling();
}
