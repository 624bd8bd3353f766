/* Finding the functions that a source file declares or defines outside any class. */
#ifndef BPTCROSS_DECLARATIONS_H
#define BPTCROSS_DECLARATIONS_H

#include "bptcross/connect/types.h"

enum {
    MAX_PARAMETERS = 8
};

typedef struct {
    bpt_word scope, name; /* the scope is "" or "space::" */
    Type result, parameters[MAX_PARAMETERS];
    size_t count;
    bool is_defined;
    bool is_stub;  /* its body is empty, or only returns a constant */
    size_t source; /* for the caller to say where it was found */
} Function;

typedef BPT_VEC(Function) Functions;

/* Appends those with one of these names, which have spaces between them. */
void find_functions(const char *text, const char *names, size_t source, Functions *found);

#endif
