/* Short texts, and numbers in them. */
#include "bpt/word.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

bpt_word bpt_wordf(const char *format, ...)
{
    bpt_word word;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(word.text, sizeof word.text, format, arguments);
    va_end(arguments);
    return word;
}

void bpt_append(char *text, size_t capacity, const char *format, ...)
{
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, capacity - used, format, arguments);
    va_end(arguments);
}

bpt_word bpt_word_number(uint64_t number)
{
    return bpt_wordf("%" PRIu64, number);
}

bpt_word bpt_word_plural(uint64_t count, const char *one, const char *many)
{
    return bpt_wordf("%" PRIu64 " %s", count, count == 1 ? one : many);
}

bool bpt_parse_u64(const char *text, uint64_t *number)
{
    bool hex = text[0] == '0' && text[1] == 'x';
    const char *digits = hex ? text + 2 : text;
    if (!*digits || digits[strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789")])
        return false;
    errno = 0;
    *number = strtoull(digits, NULL, hex ? 16 : 10);
    return errno == 0;
}
