/* Texts of any length, and lists of them. Memory that runs out ends the tool. */
#ifndef COMMON_TEXTS_H
#define COMMON_TEXTS_H

#include "common/cli.h"

#include <stdarg.h>

/* All zeros is empty. Once anything was added, `items` is a C string. */
typedef BPT_VEC(char) Text;
typedef BPT_VEC(char *) Strings;
/* Keys, page numbers or addresses. */
typedef BPT_VEC(int64_t) Numbers;

void text_add(Text *text, const char *format, ...) BPT_PRINTF(2, 3);
void text_add_bytes(Text *text, const void *data, size_t size);
/* NULL ends the lines. */
void text_add_lines(Text *text, const char *const *lines);
/* Adds a space, then `prefix` and `word` as one word of a shell command, whatever its bytes. */
void text_add_word(Text *text, const char *prefix, const char *word);
/* How long the first word of a shell command is, with any quotes in it. */
size_t first_word_length(const char *command);
const char *text_of(const Text *text);

static inline bpt_bytes bytes_of_text(const Text *text)
{
    return (bpt_bytes){(const uint8_t *)text_of(text), text->count};
}

/* A new string, to be freed. */
char *formatted(const char *format, ...) BPT_PRINTF(1, 2);
char *vformatted(const char *format, va_list arguments) BPT_PRINTF(1, 0);

/* Adds the text unless the list has it already. */
void strings_add(Strings *list, const char *format, ...) BPT_PRINTF(2, 3);
bool strings_have(const Strings *list, const char *text);
void strings_sort(Strings *list);
/* "kim, lee and 3 more". */
CliText some_names(const Strings *names, size_t most);
void strings_free(Strings *list);

/* The index, or -1. */
int64_t find_number(const Numbers *numbers, int64_t number);

/* Takes the next line off `rest`, without its end. False when none is left. */
bool take_line(bpt_bytes *rest, bpt_bytes *line);
/* Takes `prefix` off `rest` if it starts so. */
bool take_prefix(bpt_bytes *rest, const char *prefix);
/* Takes a decimal number off `rest` if it starts with one. */
bool take_number(bpt_bytes *rest, int64_t *number);
bool starts_with(const char *text, const char *prefix);
bool ends_with(const char *text, const char *suffix);
/* Whether `word` is one of these, which have spaces between them. */
bool is_among(const char *word, const char *words);

#endif
