/* From addresses in a program that was built from a project to places in its sources. */
#ifndef BPTCROSS_SYMBOLS_H
#define BPTCROSS_SYMBOLS_H

#include "bptcross/connect/connect.h"
#include "bptcross/explain/tree.h"

typedef struct {
    bpt_word function; /* demangled, without parameters */
    char file[256];    /* from the project's folder on; empty for code that is not the project's */
    uint32_t line;
} Place;

typedef struct {
    Numbers addresses;
    Place *places;
} Symbols;

void want_symbol(Symbols *symbols, int64_t address);
/* Fails, and says what to install, if there is no tool for it. */
bpt_status look_up_symbols(const Bench *bench, const Connection *connection, Symbols *symbols,
                           bpt_error *error);
/* NULL unless the address was wanted, and is in the project's own code. */
const Place *place_of(const Symbols *symbols, int64_t address);
void free_symbols(Symbols *symbols);
/* "coalesce_nodes (src/bpt.c:621)". */
CliText place_text(const Place *place);

#endif
