/* Ranking the functions that may have the fault. Single lines cannot be ranked. */
#ifndef BPTCROSS_SUSPECTS_H
#define BPTCROSS_SUSPECTS_H

#include "bptcross/explain/misstep.h"
#include "bptcross/explain/trace.h"

typedef struct {
    Place place;   /* the line is where it wrote, called or stopped, or else its first */
    Place caller;  /* its file is empty if there is none */
    char why[200]; /* goes after "which" */
    bool is_on_stack;
    double score;
} Suspect;

typedef BPT_VEC(Suspect) Suspects;

typedef struct {
    const Trace *trace;
    Tree *before, *after;
    const Misstep *misstep; /* or NULL; its page and its related page were the watched ones */
    Move move;              /* that the step was part of */
    bool is_about_result;   /* the file and the answers are right */
    bool is_about_hang;     /* which is often in a wrapper itself, waiting for a latch */
    bool is_about_closing;  /* which is what the trace is of */
    const Strings *memory_errors;
} Clues;

/* Best first, and only a few. To be freed. */
Suspects rank_suspects(const Clues *clues);

#endif
