/* Watching an engine's code run, and asking where a byte came from. Start at trace_last_op. */
#ifndef ENGINE_TRACE_H
#define ENGINE_TRACE_H

#include "engine/course.h"
#include "engine/event.h"

/* symbols.c: from return addresses in a program that was built to places in its project. */
typedef struct {
    bpt_word function; /* demangled, without parameters */
    char file[256];    /* from the project's folder on; empty for code that is not the project's */
    uint32_t line;
    double failure_share; /* of the runs that reach this line, from 0 to 1; only in a trace */
    bool is_helper;       /* its function only passes data on; only in a trace */
} SourceLocation;

typedef struct {
    Numbers addresses; /* in order */
    SourceLocation *places;
} Symbols;

void want_symbol(Symbols *symbols, int64_t address);
/* Fails, and says what to install, if there is no tool for it. */
bpt_status look_up_symbols(const Runner *runner, const Build *build, Symbols *symbols,
                           bpt_error *error);
/* NULL unless the address was wanted, and is in the project's own code. */
const SourceLocation *place_of(const Symbols *symbols, int64_t address);
void free_symbols(Symbols *symbols);
/* "coalesce_nodes (src/bpt.c:621)". */
CliText location_text(const SourceLocation *place);
/* Either may be NULL. */
bool is_same_function(const SourceLocation *a, const SourceLocation *b);
bool is_same_line(const SourceLocation *a, const SourceLocation *b);
/* Whether the name has one of these parts in any case. They have spaces between them. */
bool name_has(const char *name, const char *parts);

#define TREE_WORDS "insert delet erase remove split merg coales redistr borrow rotat adjust reorg"

/* coverage.c */
/* After check_memory_in_tests, adds a note that names the tree's functions that never ran. */
void note_unused_functions(const Runner *runner, Connection *connection);

/* profile.c: which code the runs that pass reach too. */
/* Runs the cases with such keys in the traced build, on the first call. */
const Profile *profile_cases(const Runner *runner, const Engine *engine, Builds *builds,
                             const Cases *cases, bool has_wide_keys);
/* Adds the counts in a tracer's text. `weight` is 1 to count a run, and 0 to count its steps. */
void add_counts(Profile *profile, bpt_bytes text, bool has_failed, uint64_t weight);
typedef struct Trace Trace;
/* Fills in is_helper, and each place's failure share with the traced run as one more that failed.
 */
void rate_places(Trace *trace, const Profile *cases, const Profile *earlier_steps);

/* trace.c */
/* The project's own functions, innermost first. */
typedef BPT_VEC(SourceLocation) Stack;

struct Trace {
    Event *events; /* of the last session; event 0 is none */
    size_t count;
    size_t opened;         /* the first event after opening, or 0 if opening is not among them */
    size_t first, closing; /* the operation's first event, and the first after it */
    uint32_t page_size;
    bool has_profile;
    Symbols symbols;
    Stack stop; /* where it crashed, or what all samples of a hang share */
    uint64_t stop_depth;
    bool stopped_in_closing;
    Outcome outcome; /* of the run that was traced */
};

typedef struct {
    Ops ops;
    const StartTable *start;
    bool hangs;
    uint32_t page_size;
    const Profile *profile; /* or NULL */
} TraceRequest;

/* A plain build tells only its reads and writes. The trace must be freed in any case. */
bpt_status trace_last_op(const Runner *runner, const Engine *own, const Build *build,
                         const TraceRequest *request, Trace *trace, bpt_error *error);
void free_trace(Trace *trace);

enum {
    MOST_FRAMES = 16
};

/* The lines that were running at an event, innermost first. */
typedef struct {
    const SourceLocation *places[MOST_FRAMES];
    size_t count;
    size_t own; /* the first that is not in a helper, or the last */
} Frames;

Frames frames_at(const Trace *trace, size_t event);
Frames frames_of(const Stack *stack);
/* That first one, or NULL. */
const SourceLocation *own_place(const Trace *trace, size_t event);

/* flow.c: following bytes through copies. An event is given by its index, and 0 is none. */
enum {
    MOST_HOPS = 48
};

typedef enum {
    FROM_UNKNOWN, /* from before the trace, or from code that it cannot see */
    FROM_CODE,    /* the last hop computed it */
    FROM_FILE,
    FROM_ZEROS, /* memory that was cleared, and then not set */
    FROM_UNSET
} Origin;

/* The way of one byte, from its end back. A copy of a whole page is no hop. */
typedef struct {
    size_t write; /* that put it into the file */
    size_t hops[MOST_HOPS], count;
    Origin origin;
    uint64_t source; /* its first address, or with FROM_FILE its offset */
    size_t since;    /* the event that read, cleared or allocated it there */
} Flow;

static inline bool covers(uint64_t start, uint64_t size, uint64_t at)
{
    return at >= start && at - start < size;
}

/* Of the byte that the file has at this offset in the end. */
Flow flow_to_file(const Trace *trace, uint64_t offset);
Flow flow_to_memory(const Trace *trace, uint64_t address, size_t before);

typedef enum {
    NEVER_WRITTEN,
    WRITTEN_BEFORE,    /* and not after */
    WRITTEN_SHORT,     /* the write ends before the byte */
    WRITTEN_ELSEWHERE, /* to another page */
    OVERWRITTEN
} Fate;

/* A change to a copy of a page in memory that the file does not have in the end. */
typedef struct {
    size_t store, write;
    Fate fate;
} LostChange;

/* The operation's last such change to the bytes at this offset that comes after `after`. */
LostChange find_lost_change(const Trace *trace, uint64_t offset, uint32_t size, size_t after);

#endif
