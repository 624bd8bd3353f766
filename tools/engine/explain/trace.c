/* Running a log with the tracer on, and reading what it wrote. */
#include "engine/explain.h"

enum {
    SAMPLES = 25
};

/* A line of the tracer's: a word and up to three numbers. */
typedef struct {
    bpt_word kind;
    int64_t numbers[3];
    bpt_bytes rest;
} TraceEvent;

typedef struct {
    Trace *trace;
    Symbols symbols;
    BPT_VEC(TraceEvent) events; /* of the last session, and the counts of all */
    Numbers functions;          /* the address of each of trace->called */
    size_t stops;
} TraceReading;

static bool is_kind(const TraceEvent *event, const char *kind)
{
    return strcmp(event->kind.text, kind) == 0;
}

static void read_events(TraceReading *reading, bpt_bytes text)
{
    for (bpt_bytes line; take_line(&text, &line);) {
        const uint8_t *space = memchr(line.data, ' ', line.size);
        size_t length = space ? (size_t)(space - line.data) : line.size, kept = 0;
        TraceEvent event = {bpt_word_bytes((bpt_bytes){line.data, length}, 16),
                            {0},
                            {line.data + length, line.size - length}};
        for (size_t i = 0; i < (is_kind(&event, "write") ? 2U : 3U); i++)
            if (take_prefix(&event.rest, " "))
                take_number(&event.rest, &event.numbers[i]);
        for (size_t i = 0; is_kind(&event, "session") && i < reading->events.count; i++)
            if (is_kind(&reading->events.items[i], "ran"))
                reading->events.items[kept++] = reading->events.items[i];
        reading->events.count = is_kind(&event, "session") ? kept : reading->events.count;
        CLI_PUSH(reading->events, event);
    }
}

/* A return address is that of the instruction after the call, which may be on the next line. */
static void want_symbols(TraceReading *reading)
{
    for (size_t i = 0; i < reading->events.count; i++) {
        const TraceEvent *event = &reading->events.items[i];
        if (is_among(event->kind.text, "call frame at"))
            want_symbol(&reading->symbols, event->numbers[0]);
        if (is_among(event->kind.text, "call frame at"))
            want_symbol(&reading->symbols, event->numbers[!is_kind(event, "at")] - 1);
    }
}

static bool is_same_function(const SourceLocation *a, const SourceLocation *b)
{
    return a && b && strcmp(a->function.text, b->function.text) == 0;
}

static void note_call(TraceReading *reading, const TraceEvent *event)
{
    Trace *trace = reading->trace;
    const SourceLocation *place = place_of(&reading->symbols, event->numbers[0]),
                         *site = place_of(&reading->symbols, event->numbers[1] - 1);
    int64_t caller = find_number(&reading->functions, event->numbers[2]);
    if (place && caller >= 0 && (size_t)caller < trace->called.count)
        trace->called.items[caller].callees++;
    if (!place || find_number(&reading->functions, event->numbers[0]) >= 0)
        return;
    CalledFunction called = {*place, site ? *site : (SourceLocation){.line = 0}, 0, 0};
    for (size_t i = 0; i < reading->events.count; i++) {
        const TraceEvent *count = &reading->events.items[i];
        if (count->numbers[0] == event->numbers[0] && is_kind(count, "ran"))
            called.earlier += (uint64_t)count->numbers[1];
    }
    CLI_PUSH(trace->called, called);
    CLI_PUSH(reading->functions, event->numbers[0]);
}

/* The frames after the event at `index`. The line of a stop comes from the real stack. */
static Stack stack_after(const TraceReading *reading, size_t index)
{
    const TraceEvent *event = reading->events.items + index + 1,
                     *end = reading->events.items + reading->events.count;
    Stack stack = {0};
    for (; event < end && is_kind(event, "frame"); event++) {
        const SourceLocation *function = place_of(&reading->symbols, event->numbers[0]),
                             *site = place_of(&reading->symbols, event->numbers[1] - 1);
        if (function)
            CLI_PUSH(stack, is_same_function(site, function) ? *site : *function);
    }
    bool has_frames = stack.count > 0;
    /* At a stop, our handler and the system's return to it come before the one exact address. */
    const size_t exact = is_kind(&reading->events.items[index], "stop") ? 2 : SIZE_MAX;
    for (size_t seen = 0; event < end && is_kind(event, "at"); event++, seen++) {
        const SourceLocation *place =
            place_of(&reading->symbols, event->numbers[0] - (seen != exact));
        if (place && !has_frames) {
            CLI_PUSH(stack, *place);
        } else if (is_same_function(place, stack.items)) {
            stack.items[0] = *place;
            break;
        }
    }
    return stack;
}

static void note_write(TraceReading *reading, size_t index)
{
    const TraceEvent *event = &reading->events.items[index];
    PageWrite write = {event->numbers[0] != 0,
                       (uint32_t)event->numbers[1] % BPT_TABLE_PAGE,
                       {0},
                       stack_after(reading, index)};
    for (size_t i = 1; i + 1 < event->rest.size && write.at + write.bytes.count < BPT_TABLE_PAGE;
         i += 2) {
        char digits[] = {(char)event->rest.data[i], (char)event->rest.data[i + 1], '\0'};
        text_add_bytes(&write.bytes, &(uint8_t){(uint8_t)strtoul(digits, NULL, 16)}, 1);
    }
    CLI_PUSH(reading->trace->writes, write);
}

/* Of several samples, the outer frames that they share end in the function that has the loop. */
static void note_stop(TraceReading *reading, size_t index)
{
    Trace *trace = reading->trace;
    Stack sample = stack_after(reading, index), *kept = &trace->stop;
    size_t shared = 0;
    if (reading->stops++ == 0) {
        *kept = sample;
        trace->stopped_in_closing = reading->events.items[index].numbers[0];
        trace->stop_depth = (uint64_t)reading->events.items[index].numbers[1];
        return;
    }
    for (bool goes_on = true; goes_on && shared < kept->count && shared < sample.count; shared++) {
        const SourceLocation *a = &kept->items[kept->count - 1 - shared],
                             *b = &sample.items[sample.count - 1 - shared];
        if (!is_same_function(a, b))
            break;
        goes_on = a->line == b->line;
    }
    if (shared > 0) {
        memmove(kept->items, kept->items + kept->count - shared, shared * sizeof(SourceLocation));
        kept->count = shared;
    }
    free(sample.items);
}

static Outcome run_traced(const Runner *runner, const Engine *engine, const TraceRequest *request,
                          const char *folder)
{
    Ops ops = request->ops;
    size_t step = 0;
    while (step < ops.count && ops.items[ops.count - 1 - step].kind != OP_REOPEN)
        step++;
    char *setting = formatted(
        "%" PRId64 " %d %" PRId64 " %" PRId64 " %s %s", (int64_t)step + request->of_closing,
        request->hangs ? SAMPLES : 0, request->watched[0], request->watched[1],
        engine_file(engine, ops.count ? ops.items[ops.count - 1].table : 0).text, GATHERED "trace");
    Text exports = {0};
    text_add_word(&exports, "BPTCROSS_TRACE=", setting);
    Outcome outcome = run_trial(
        runner, &(Trial){engine, ops, request->start, .exports = exports.items, .gather = folder});
    free(exports.items);
    free(setting);
    return outcome;
}

bpt_status trace_last_op(const Runner *runner, const Connection *connection, const Build *build,
                         const TraceRequest *request, Trace *trace, bpt_error *error)
{
    CliText folder = join_path(runner->scratch, "trace.XXXXXX");
    if (!mkdtemp(folder.text))
        return bpt_fail_errno(error, "cannot make a folder in %s", runner->scratch);
    TraceReading reading = {trace, .stops = 0};
    Text text = {0};
    Engine engine = connection->engine;
    engine.command = command_for(build);
    trace->outcome = run_traced(runner, &engine, request, folder.text);
    free(engine.command);
    Strings files = list_folder(folder.text);
    bpt_status status =
        files.count
            ? read_text(join_path(folder.text, files.items[0]).text, &text, error)
            : bpt_fail(error, BPT_IO, "functions cannot be named: the engine left no trace");
    read_events(&reading, bytes_of_text(&text));
    want_symbols(&reading);
    if (status == BPT_OK)
        status = look_up_symbols(runner, &connection->project, build, &reading.symbols, error);
    for (size_t i = 0; status == BPT_OK && i < reading.events.count; i++) {
        const TraceEvent *event = &reading.events.items[i];
        if (is_kind(event, "call"))
            note_call(&reading, event);
        else if (is_kind(event, "write"))
            note_write(&reading, i);
        else if (is_kind(event, "stop"))
            note_stop(&reading, i);
    }
    remove_tree(folder.text);
    strings_free(&files);
    free_symbols(&reading.symbols);
    free(reading.events.items);
    free(reading.functions.items);
    free(text.items);
    return status;
}

void free_trace(Trace *trace)
{
    for (size_t i = 0; i < trace->writes.count; i++) {
        free(trace->writes.items[i].bytes.items);
        free(trace->writes.items[i].stack.items);
    }
    free(trace->writes.items);
    free(trace->called.items);
    free(trace->stop.items);
    *trace = (Trace){.stop_depth = 0};
}
