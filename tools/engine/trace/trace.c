/* Running a log with the tracer on, and reading what it wrote. */
#include "engine/trace.h"

enum {
    SAMPLES = 25
};

/* A line of the tracer's about a stop: a word and two numbers. */
typedef struct {
    bpt_word kind;
    int64_t numbers[2];
} StackLine;

typedef struct {
    Trace *trace;
    BPT_VEC(StackLine) lines; /* of the last session */
    size_t stops;
} TraceReading;

static bool is_kind(const StackLine *line, const char *kind)
{
    return strcmp(line->kind.text, kind) == 0;
}

static void read_stacks(TraceReading *reading, bpt_bytes text)
{
    for (bpt_bytes rest; take_line(&text, &rest);) {
        const uint8_t *space = memchr(rest.data, ' ', rest.size);
        size_t length = space ? (size_t)(space - rest.data) : rest.size;
        StackLine line = {bpt_word_bytes((bpt_bytes){rest.data, length}, 16), {0}};
        rest = (bpt_bytes){rest.data + length, rest.size - length};
        for (size_t i = 0; i < BPT_COUNT(line.numbers) && take_prefix(&rest, " "); i++)
            take_number(&rest, &line.numbers[i]);
        if (is_kind(&line, "session"))
            reading->lines.count = 0;
        if (is_among(line.kind.text, "stop frame at"))
            CLI_PUSH(reading->lines, line);
    }
}

/* The engine may have written anything into the file. */
static void read_events(Trace *trace, const char *path, uint64_t step)
{
    bpt_file file;
    Event first = {0};
    bool is_open = bpt_file_open(&file, path, BPT_INSPECT, NULL) == BPT_OK;
    if (is_open)
        bpt_file_read(&file, 0, (uint8_t *)&first, sizeof first);
    trace->count = bpt_max(1, bpt_min(first.value, MOST_EVENTS));
    trace->events = cli_need(calloc(trace->count + 1, sizeof first));
    if (is_open) {
        bpt_file_read(&file, sizeof first, (uint8_t *)(trace->events + 1),
                      (trace->count - 1) * sizeof first);
        bpt_file_close(&file);
    }
    trace->first = step == 0 ? 1 : trace->count;
    trace->closing = trace->count;
    for (size_t i = 1; i < trace->count; i++) {
        Event *event = &trace->events[i];
        event->call = event->call < i ? event->call : 0;
        if (event->kind != EVENT_STEP)
            continue;
        trace->opened = event->value == 1 ? i : trace->opened;
        trace->first = event->value == step ? i : trace->first;
        trace->closing = event->value == step + 1 ? i : trace->closing;
    }
}

static void want_symbols(TraceReading *reading)
{
    Trace *trace = reading->trace;
    for (size_t i = 0, seen = 0; i < reading->lines.count; i++) {
        StackLine *line = &reading->lines.items[i];
        /* Our handler and the system's return to it come before the one address that is exact. */
        seen = is_kind(line, "at") ? seen + 1 : 0;
        line->numbers[0] += seen == 3 && line->numbers[0] < INT64_MAX;
        for (size_t at = 0; !is_kind(line, "stop") && at < BPT_COUNT(line->numbers); at++)
            want_symbol(&trace->symbols, line->numbers[at]);
    }
    for (size_t i = trace->count; i-- > 1;) {
        want_symbol(&trace->symbols, trace->events[i].code);
        if (trace->events[i].kind == EVENT_CALL)
            want_symbol(&trace->symbols, (uint32_t)trace->events[i].value);
    }
}

/* The frames after the line at `index`. The line of a stop comes from the real stack. */
static Stack stack_after(const TraceReading *reading, size_t index)
{
    const Symbols *symbols = &reading->trace->symbols;
    const StackLine *line = reading->lines.items + index + 1,
                    *end = reading->lines.items + reading->lines.count;
    Stack stack = {0};
    for (; line < end && is_kind(line, "frame"); line++) {
        const SourceLocation *function = place_of(symbols, line->numbers[0]),
                             *site = place_of(symbols, line->numbers[1]);
        if (function)
            CLI_PUSH(stack, is_same_function(site, function) ? *site : *function);
    }
    bool has_frames = stack.count > 0;
    for (; line < end && is_kind(line, "at"); line++) {
        const SourceLocation *place = place_of(symbols, line->numbers[0]);
        if (place && !has_frames) {
            CLI_PUSH(stack, *place);
        } else if (place && is_same_function(place, stack.items)) {
            stack.items[0] = *place;
            break;
        }
    }
    return stack;
}

/* Of several samples, the outer frames that they share end in the function that has the loop. */
static void note_stop(TraceReading *reading, size_t index)
{
    Trace *trace = reading->trace;
    Stack sample = stack_after(reading, index), *kept = &trace->stop;
    size_t shared = 0;
    if (reading->stops++ == 0) {
        *kept = sample;
        trace->stopped_in_closing = reading->lines.items[index].numbers[0];
        trace->stop_depth = (uint64_t)reading->lines.items[index].numbers[1];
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

static size_t step_of_last_op(Ops ops)
{
    size_t step = 0;
    while (step < ops.count && ops.items[ops.count - 1 - step].kind != OP_REOPEN)
        step++;
    return step;
}

static Outcome run_traced(const Runner *runner, const Engine *engine, const TraceRequest *request,
                          const char *folder)
{
    Ops ops = request->ops;
    bpt_word table = engine_file(engine, ops.count ? ops.items[ops.count - 1].table : 0);
    /* An index's adapter tells the reads and writes itself, as pins and unpins. */
    char *setting = formatted("%zu %d %s", step_of_last_op(ops), request->hangs ? SAMPLES : 0,
                              engine->abilities & IS_INDEX ? "none" : table.text);
    Text exports = {0};
    text_add_word(&exports, "BPTCROSS_TRACE=", setting);
    Outcome outcome = run_trial(
        runner, &(Trial){engine, ops, request->start, .exports = exports.items, .gather = folder});
    free(exports.items);
    free(setting);
    return outcome;
}

static CliText gathered_file(const char *folder, const char *start)
{
    Strings files = list_folder(folder);
    CliText path = {""};
    for (size_t i = 0; i < files.count; i++)
        if (starts_with(files.items[i], start))
            path = join_path(folder, files.items[i]);
    strings_free(&files);
    return path;
}

bpt_status trace_last_op(const Runner *runner, const Engine *own, const Build *build,
                         const TraceRequest *request, Trace *trace, bpt_error *error)
{
    CliText folder = join_path(runner->scratch, "trace.XXXXXX");
    if (!mkdtemp(folder.text))
        return bpt_fail_errno(error, "cannot make a folder in %s", runner->scratch);
    TraceReading reading = {trace, .stops = 0};
    Profile earlier_steps = {0};
    Text text = {0};
    Engine engine = *own;
    engine.command = command_for(build);
    trace->outcome = run_traced(runner, &engine, request, folder.text);
    trace->page_size = request->page_size;
    free(engine.command);
    bpt_status status = read_text(gathered_file(folder.text, STACKS_FILE).text, &text, NULL);
    read_events(trace, gathered_file(folder.text, EVENTS_FILE).text, step_of_last_op(request->ops));
    read_stacks(&reading, bytes_of_text(&text));
    add_counts(&earlier_steps, bytes_of_text(&text), false, 0);
    want_symbols(&reading);
    want_symbol(&trace->symbols, trace->outcome.last_break.code);
    want_symbol(&trace->symbols, trace->outcome.last_break.caller);
    status = status == BPT_OK
                 ? look_up_symbols(runner, build, &trace->symbols, error)
                 : bpt_fail(error, BPT_IO, "functions cannot be named: the engine left no trace");
    if (status == BPT_OK)
        rate_places(trace, request->profile, &earlier_steps);
    for (size_t i = 0; status == BPT_OK && i < reading.lines.count; i++)
        if (is_kind(&reading.lines.items[i], "stop"))
            note_stop(&reading, i);
    remove_tree(folder.text);
    free(reading.lines.items);
    free(earlier_steps.items);
    free(text.items);
    return status;
}

void free_trace(Trace *trace)
{
    free(trace->events);
    free_symbols(&trace->symbols);
    free(trace->stop.items);
    *trace = (Trace){.stop_depth = 0};
}

static void add_frame(Frames *frames, const SourceLocation *place)
{
    if (!place || frames->count == MOST_FRAMES)
        return;
    if (frames->count == 0 || frames->places[frames->own]->is_helper)
        frames->own = frames->count;
    frames->places[frames->count++] = place;
}

Frames frames_at(const Trace *trace, size_t event)
{
    Frames frames = {.count = 0};
    for (size_t left = 4 * MOST_FRAMES; event > 0 && left > 0;
         event = trace->events[event].call, left--)
        add_frame(&frames, place_of(&trace->symbols, trace->events[event].code));
    return frames;
}

Frames frames_of(const Stack *stack)
{
    Frames frames = {.count = 0};
    for (size_t i = 0; i < stack->count; i++)
        add_frame(&frames, &stack->items[i]);
    return frames;
}

const SourceLocation *own_place(const Trace *trace, size_t event)
{
    Frames frames = frames_at(trace, event);
    return frames.count ? frames.places[frames.own] : NULL;
}
