/* The types in a declaration, as far as they decide how a function is called. */
#ifndef BPTCROSS_TYPES_H
#define BPTCROSS_TYPES_H

#include "bptcross/connect/tokens.h"

typedef enum {
    BASE_OTHER,
    BASE_INT, /* plain int, whose results follow the course's rule */
    BASE_INTEGER,
    BASE_BOOL,
    BASE_CHAR,
    BASE_VOID,
    BASE_STRING, /* std::string */
    BASE_VECTOR
} BaseType;

typedef struct {
    BaseType base;
    uint32_t pointers;
    bool is_reference;
    bpt_word spelling; /* as a cast, without any & */
    bpt_word name;     /* of what is declared; may be empty */
} Type;

typedef struct {
    Token name;
    BaseType base;
    uint32_t pointers;
} Alias;

typedef BPT_VEC(Alias) Aliases;

/* Reads a parameter, a typedef after its keyword, or a return type. */
Type read_type(const Token *tokens, size_t count, const Aliases *aliases);
/* Notes what a typedef or a `using NAME =` stands for. Ignores any other statement. */
void note_alias(const Token *tokens, size_t count, Aliases *aliases);

#endif
