/* Splitting source text into tokens. */
#include "engine/source.h"

#include <ctype.h>

static bool is_word_byte(char byte)
{
    return isalnum((uint8_t)byte) || byte == '_';
}

/* A backslash joins the next line to this one. */
static const char *line_end(const char *at)
{
    for (; *at && *at != '\n'; at++)
        if (*at == '\\')
            at += starts_with(at + 1, "\r\n") ? 2 : at[1] == '\n';
    return at;
}

/* What follows the # of a preprocessor line, or "" on any other line. */
static const char *directive_at(const char *line)
{
    line += strspn(line, " \t");
    return *line == '#' ? line + 1 + strspn(line + 1, " \t") : "";
}

static const char *after_directive(const char *at)
{
    bool is_dead = starts_with(directive_at(at), "if 0");
    at = line_end(at);
    for (uint32_t depth = is_dead; depth > 0 && *at; at = line_end(at + 1)) {
        const char *directive = directive_at(at + 1);
        if (starts_with(directive, "if"))
            depth++;
        else if (starts_with(directive, "endif") || (depth == 1 && starts_with(directive, "el")))
            depth--;
    }
    return at;
}

static const char *after_comment(const char *at)
{
    for (at += 2; *at && !starts_with(at, "*/");)
        at++;
    return *at ? at + 2 : at;
}

static const char *after_blanks(const char *at)
{
    for (;;) {
        if (isspace((uint8_t)*at) || (uint8_t)*at > 0x7f) /* as in a byte order mark */
            at++;
        else if (*at == '#')
            at = after_directive(at);
        else if (starts_with(at, "//"))
            at = line_end(at);
        else if (starts_with(at, "/*"))
            at = after_comment(at);
        else
            return at;
    }
}

static const char *after_literal(const char *at)
{
    char quote = *at++;
    while (*at && *at != quote && *at != '\n')
        at += *at == '\\' && at[1] ? 2 : 1;
    return at + (*at == quote);
}

Token next_token(const char **text)
{
    const char *start = after_blanks(*text), *end = start;
    if (*end == '"' || *end == '\'')
        end = after_literal(end);
    else if (!is_word_byte(*end))
        end += starts_with(end, "::") ? 2 : *end != '\0';
    else /* a number may have quotes between its digits */
        while (is_word_byte(*end) || (*end == '\'' && isdigit((uint8_t)*start)))
            end++;
    *text = end;
    return (Token){start, (size_t)(end - start)};
}

bool token_is(Token token, const char *text)
{
    return token.size == strlen(text) && memcmp(token.at, text, token.size) == 0;
}

bool token_is_word(Token token)
{
    return token.size > 0 && is_word_byte(*token.at);
}

bpt_word token_word(Token token)
{
    return bpt_wordf("%.*s", (int32_t)bpt_min(token.size, sizeof(bpt_word)), token.at);
}
