/*
 * Following a byte back through the events. Variables in registers are not seen, so a store is
 * taken to copy the latest load that had the same value.
 */
#include "engine/trace.h"

enum {
    NEARBY = 8,     /* events, between the load and the store of a value that is common */
    MOST_COPIES = 8 /* of one page in memory at a time */
};

static bool is_whole_page(const Trace *trace, const Event *event)
{
    return event->size >= trace->page_size - trace->page_size / 64;
}

static bool changes_memory(const Event *event)
{
    return event->kind != EVENT_STEP && event->kind != EVENT_LOAD && event->kind != EVENT_WRITE;
}

static size_t last_change(const Trace *trace, uint64_t address, size_t before)
{
    while (before-- > 1) {
        const Event *event = &trace->events[before];
        if (covers(event->address, event->size, address) && changes_memory(event))
            return before;
    }
    return 0;
}

static size_t last_write(const Trace *trace, uint64_t offset, size_t before)
{
    while (before-- > 1) {
        const Event *event = &trace->events[before];
        if (event->kind == EVENT_WRITE && covers(event->source, event->size, offset))
            return before;
    }
    return 0;
}

static size_t load_of_value(const Trace *trace, size_t store)
{
    const Event *stored = &trace->events[store];
    bool is_common = stored->size < 8 || stored->value == 0;
    for (size_t i = store; stored->size <= 8 && i-- > 1 && (!is_common || store - i <= NEARBY);) {
        const Event *event = &trace->events[i];
        bool is_load = event->kind == EVENT_LOAD && event->size == stored->size;
        if (event->kind == EVENT_STEP ||
            (is_load && event->address == stored->address && store - i <= 2))
            return 0; /* as in count++ */
        if (is_load && event->value == stored->value && event->address != stored->address)
            return i;
    }
    return 0;
}

static void add_hop(Flow *flow, size_t event)
{
    if (flow->count < MOST_HOPS)
        flow->hops[flow->count++] = event;
}

static size_t follow_value(const Trace *trace, Flow *flow, size_t store, uint64_t *address)
{
    size_t load = load_of_value(trace, store);
    if (load) {
        add_hop(flow, load);
        *address = trace->events[load].address + (*address - trace->events[store].address);
    }
    return load;
}

/* A variable that holds an argument or a result has no store, but its value was loaded somewhere.
 */
static bool is_argument(const Trace *trace, const Event *copy, size_t index)
{
    return copy->size <= 8 &&
           trace->events[last_change(trace, copy->source, index)].kind == EVENT_CALL;
}

/* Takes one step back from this event, and returns the event before which to go on, or 0. */
static size_t step_back(const Trace *trace, Flow *flow, size_t index, uint64_t *address)
{
    const Event *event = &trace->events[index];
    bool is_page = is_whole_page(trace, event);
    flow->since = index;
    flow->source = *address;
    if (event->kind == EVENT_CALL || event->kind == EVENT_ALLOCATE) {
        flow->origin = event->kind == EVENT_CALL ? (is_page ? FROM_UNSET : FROM_UNKNOWN)
                       : event->value            ? FROM_ZEROS
                                                 : FROM_UNSET;
        return 0;
    }
    if (event->kind == EVENT_READ) {
        flow->source = event->source + (*address - event->address);
        flow->origin = FROM_FILE;
        size_t write = last_write(trace, flow->source, index);
        write = write < trace->first ? 0 : write; /* the file was right before the operation */
        *address = trace->events[write].address + (flow->source - trace->events[write].source);
        if (write && !is_whole_page(trace, &trace->events[write]))
            add_hop(flow, write);
        return write;
    }
    if (!is_page)
        add_hop(flow, index);
    if (event->kind == EVENT_COPY && !is_argument(trace, event, index)) {
        *address = event->source + (*address - event->address);
        return index;
    }
    flow->origin = is_page ? FROM_ZEROS : FROM_CODE;
    return follow_value(trace, flow, index, address);
}

static void follow(const Trace *trace, Flow *flow, uint64_t address, size_t before)
{
    for (size_t steps = 0; before > 0 && steps < 2 * MOST_HOPS; steps++) {
        size_t index = last_change(trace, address, before);
        flow->origin = FROM_UNKNOWN;
        before = index ? step_back(trace, flow, index, &address) : 0;
    }
}

Flow flow_to_memory(const Trace *trace, uint64_t address, size_t before)
{
    Flow flow = {.source = address};
    follow(trace, &flow, address, before);
    return flow;
}

Flow flow_to_file(const Trace *trace, uint64_t offset)
{
    Flow flow = {last_write(trace, offset, trace->count), .origin = FROM_FILE, .source = offset};
    const Event *write = &trace->events[flow.write];
    if (flow.write && !is_whole_page(trace, write))
        add_hop(&flow, flow.write);
    follow(trace, &flow, write->address + (offset - write->source), flow.write);
    return flow;
}

/* The addresses at which memory holds one byte of the file, as whole pages are read and copied. */
typedef struct {
    uint64_t addresses[MOST_COPIES];
    size_t count;
} Copies;

/* The one among these bytes, or 0. */
static uint64_t copy_within(const Copies *copies, uint64_t start, uint64_t size)
{
    for (size_t i = 0; i < copies->count; i++)
        if (covers(start, size, copies->addresses[i]))
            return copies->addresses[i];
    return 0;
}

static void add_copy(Copies *copies, uint64_t address)
{
    if (copies->count == MOST_COPIES)
        memmove(copies->addresses, copies->addresses + 1, --copies->count * sizeof address);
    copies->addresses[copies->count++] = address;
}

/* `offset` is where the file has that byte now, or UINT64_MAX. */
static void update_copies(const Trace *trace, Copies *copies, const Event *event, uint64_t offset)
{
    bool is_page = is_whole_page(trace, event);
    uint64_t source =
        event->kind == EVENT_COPY && is_page ? copy_within(copies, event->source, event->size) : 0;
    bool replaces = changes_memory(event) &&
                    (is_page || (event->kind != EVENT_STORE && event->kind != EVENT_COPY));
    for (size_t i = copies->count; replaces && i-- > 0;)
        if (covers(event->address, event->size, copies->addresses[i]))
            copies->addresses[i] = copies->addresses[--copies->count];
    if (source)
        add_copy(copies, event->address + (source - event->source));
    uint64_t own = event->address + (offset - event->source);
    if (event->kind >= EVENT_READ && covers(event->source, event->size, offset) &&
        !copy_within(copies, own, 1))
        add_copy(copies, own);
}

static size_t last_store_to(const Trace *trace, uint64_t offset, uint32_t size, uint64_t *address)
{
    Copies copies = {.count = 0};
    size_t last = 0;
    for (size_t i = 1; i < trace->closing; i++) {
        const Event *event = &trace->events[i];
        bool is_store = (event->kind == EVENT_STORE || event->kind == EVENT_COPY) &&
                        !is_whole_page(trace, event);
        uint64_t hit = is_store ? copy_within(&copies, event->address - size + 1,
                                              (uint64_t)event->size + size - 1)
                                : 0;
        if (hit && i >= trace->first) {
            last = i;
            *address = hit;
        }
        update_copies(trace, &copies, event, offset);
    }
    return last;
}

static void find_fate(const Trace *trace, LostChange *change, uint64_t address, uint64_t offset)
{
    Copies copies = {{address}, 1};
    for (size_t i = change->store + 1; i < trace->count; i++) {
        const Event *event = &trace->events[i];
        bool is_in_file =
            change->fate == OVERWRITTEN && !change->write && event->kind == EVENT_READ;
        update_copies(trace, &copies, event, is_in_file ? offset : UINT64_MAX);
        if (event->kind != EVENT_WRITE)
            continue;
        uint64_t copy = copy_within(&copies, event->address, trace->page_size);
        bool is_in_place = copy && event->source + (copy - event->address) == offset;
        if (covers(event->source, event->size, offset) &&
            (is_in_place || change->fate == OVERWRITTEN))
            *change = (LostChange){change->store,
                                   is_in_place     ? 0
                                   : change->write ? change->write
                                                   : i,
                                   OVERWRITTEN};
        else if (copy && change->fate == NEVER_WRITTEN &&
                 (is_in_place || is_whole_page(trace, event)))
            *change =
                (LostChange){change->store, i, is_in_place ? WRITTEN_SHORT : WRITTEN_ELSEWHERE};
    }
}

LostChange find_lost_change(const Trace *trace, uint64_t offset, uint32_t size, size_t after)
{
    uint64_t address = 0;
    LostChange change = {last_store_to(trace, offset, size, &address), 0, NEVER_WRITTEN};
    if (change.store <= after)
        return (LostChange){0, 0, NEVER_WRITTEN};
    find_fate(trace, &change, address, offset);
    size_t earlier = last_write(trace, offset, change.store);
    const Event *write = &trace->events[earlier];
    if (change.fate == NEVER_WRITTEN && earlier >= trace->first &&
        covers(write->address, write->size, address) &&
        is_same_function(own_place(trace, earlier), own_place(trace, change.store)))
        change = (LostChange){change.store, earlier, WRITTEN_BEFORE};
    if (change.fate == OVERWRITTEN && !change.write) /* it is in the file */
        change.store = 0;
    return change;
}
