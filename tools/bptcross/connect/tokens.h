/* C and C++ source as a stream of tokens, without comments and preprocessor lines. */
#ifndef BPTCROSS_TOKENS_H
#define BPTCROSS_TOKENS_H

#include "bptcross/run/texts.h"

typedef struct {
    const char *at;
    size_t size; /* 0 at the end of the text */
} Token;

/* Moves `text` past the token. Whatever is under #if 0 is skipped. */
Token next_token(const char **text);
bool token_is(Token token, const char *text);
bool token_is_word(Token token);
bpt_word token_word(Token token);

#endif
