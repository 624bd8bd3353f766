/* The kinds of clue that lead from a trace to a line. Each function adds the suspects that it
 * finds. */
#ifndef ENGINE_EXPLAIN_CLUES_H
#define ENGINE_EXPLAIN_CLUES_H

#include "engine/explain.h"

typedef struct {
    const Failure *failure;
    Analysis *analysis;
    const Trace *trace;
    double best_share; /* of the lines that the operation ran outside helpers */
    Suspects suspects;
    bool has_junk; /* it stopped, or the wrong bytes were never set */
} Evidence;

/* rating.c: choosing among lines by how often the runs that reach them fail. */
#define OBSERVED true
#define INFERRED false

/* Whether a line with this failure share may be the one, if another has the share `best`. */
bool is_likely(double share, double best);
/* The highest of the frames outside helpers. */
double best_share(Frames frames);
/* The innermost frame that is likely. */
size_t likely_frame(Frames frames);
/* Adds that frame, unless its function is a suspect already. Returns whether there is one. */
bool add_suspect(Evidence *evidence, Frames frames, bool is_observed, const char *format, ...)
    BPT_PRINTF(4, 5);
bool is_suspect(const Evidence *evidence, const SourceLocation *place);
/* "line 7", or with its file if that is not the other place's. */
bpt_word line_word(const SourceLocation *place, const SourceLocation *other);

/* wrong_bytes.c: where in the file the fault shows. */
typedef struct {
    uint64_t page;
    bpt_spot spot;
} PageField;

enum {
    MOST_NEIGHBOURS = 2
};

typedef struct {
    PageField field; /* its width is 0 if only the page is known */
    bool is_link, is_separator;
    PageField count; /* of an entry's page, if a wrong one would explain the fault as well */
    PageField other; /* the rest of the entry */
    PageField neighbours[MOST_NEIGHBOURS]; /* entries that the same code should have moved */
    PageField slot;                        /* that says where a wrong value lies */
    bool is_surplus;                       /* there is an entry too many */
    bool is_misplaced; /* the operation's own entry is there, but in the wrong place */
} WrongBytes;

/* False if the files do not show any. */
bool find_wrong_bytes(Analysis *analysis, WrongBytes *out);
uint64_t offset_of_field(const Analysis *analysis, PageField field);
uint64_t value_of_field(Tree *tree, PageField field);

/* hops.c */
bool is_in_operation(const Trace *trace, const Flow *flow, size_t hop);
/* The hop that most likely has the mistake, as an index into the flow; its count if there is none.
 */
size_t likely_hop(const Trace *trace, const Flow *flow);

/* wrong_value.c */
void blame_wrong_bytes(Evidence *evidence, const WrongBytes *bytes);

/* missing_step.c */
/* Whether the field was changed in memory, later than the event `after`, and not in the file. */
bool blame_lost_change(Evidence *evidence, PageField field, size_t after);
/* Points to where the fields nearest to it were set. */
void blame_missing_step(Evidence *evidence, const WrongBytes *bytes);

/* compiler_clues.c */
void blame_narrowing(Evidence *evidence);
void blame_warnings(Evidence *evidence);

/* run_clues.c: for faults that leave no wrong bytes. */
void blame_rule_break(Evidence *evidence);
void blame_oversized_node(Evidence *evidence);
void blame_new_file(Evidence *evidence);
void blame_reopening(Evidence *evidence);
void blame_overflow(Evidence *evidence);
void blame_unset_memory(Evidence *evidence);
void blame_stop(Evidence *evidence);
void blame_search(Evidence *evidence);

#endif
