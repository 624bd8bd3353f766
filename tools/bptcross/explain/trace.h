/* What an engine's code did in a log's last operation, as template/tracer.c records it. */
#ifndef BPTCROSS_TRACE_H
#define BPTCROSS_TRACE_H

#include "bptcross/explain/symbols.h"

/* The project's own functions, innermost first. */
typedef BPT_VEC(Place) Stack;

typedef struct {
    Place place, caller; /* the function's first line, and where it was first called, if known */
    uint64_t earlier;    /* how many of the operations before ran it */
    uint32_t callees;    /* how many of the project's functions it called */
} Called;

typedef struct {
    size_t which; /* of the two watched pages */
    uint32_t at;
    Text bytes;
    Stack stack;
} Write;

typedef struct {
    BPT_VEC(Called) called; /* in the order of their first calls */
    BPT_VEC(Write) writes;
    Stack stop; /* where it crashed, or what all samples of a hang share */
    uint64_t stop_depth;
    bool stopped_in_closing;
} Trace;

typedef struct {
    Ops ops;
    const Start *start;
    bool hangs;
    bool of_closing; /* instead of the last operation */
    bool is_light;   /* only the stack at a crash, for one that goes away when calls are traced */
    int64_t watched[2]; /* the byte offsets of pages, or -1 */
} TraceRequest;

/* The engine must be a folder that was built for tracing. The trace must be freed in any case. */
bpt_status trace_last_op(const Bench *bench, const Connection *connection,
                         const TraceRequest *request, Trace *trace, bpt_error *error);
void free_trace(Trace *trace);

#endif
