/* Texts of any length, and lists of them. */
#include "common/texts.h"

#include "bpt/key.h"

#define PLAIN_BYTES "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+=.,/:@"

char *vformatted(const char *format, va_list arguments)
{
    char *text = NULL;
    return cli_need(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *formatted(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = vformatted(format, arguments);
    va_end(arguments);
    return text;
}

void text_add_bytes(Text *text, const void *data, size_t size)
{
    char *items = cli_need(BPT_RESERVE(*text, size + 1) ? text->items : NULL);
    if (size > 0)
        memcpy(items + text->count, data, size);
    text->count += size;
    items[text->count] = '\0';
}

void text_add(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *more = vformatted(format, arguments);
    va_end(arguments);
    text_add_bytes(text, more, strlen(more));
    free(more);
}

void text_add_lines(Text *text, const char *const *lines)
{
    for (; *lines; lines++)
        text_add(text, "%s\n", *lines);
}

void text_add_word(Text *text, const char *prefix, const char *word)
{
    bool plain = *word && !word[strspn(word, PLAIN_BYTES)];
    text_add(text, " %s%s", prefix, plain ? word : "'");
    for (const char *at = word; !plain && *at; at++)
        text_add(text, "%s", *at == '\'' ? "'\\''" : (char[]){*at, '\0'});
    text_add(text, "%s", plain ? "" : "'");
}

size_t first_word_length(const char *command)
{
    size_t length = 0;
    for (char quote = '\0'; command[length] && (quote || command[length] != ' '); length++)
        if (quote ? command[length] == quote : strchr("'\"", command[length]) != NULL)
            quote = (char)(quote ? '\0' : command[length]);
    return length;
}

const char *text_of(const Text *text)
{
    return text->items ? text->items : "";
}

bool strings_have(const Strings *list, const char *text)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i], text) == 0)
            return true;
    return false;
}

void strings_add(Strings *list, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = vformatted(format, arguments);
    va_end(arguments);
    if (strings_have(list, text))
        free(text);
    else
        CLI_PUSH(*list, text);
}

static int compare_strings(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

void strings_sort(Strings *list)
{
    BPT_SORT(*list, compare_strings);
}

CliText some_names(const Strings *names, size_t most)
{
    CliText text = {""};
    for (size_t i = 0; i < bpt_min(names->count, most); i++)
        bpt_append(text.text, sizeof text.text, "%s%s", i ? ", " : "", names->items[i]);
    if (names->count > most)
        bpt_append(text.text, sizeof text.text, " and %zu more", names->count - most);
    return text;
}

void strings_free(Strings *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (Strings){0};
}

int64_t find_number(const Numbers *numbers, int64_t number)
{
    for (size_t i = 0; i < numbers->count; i++)
        if (numbers->items[i] == number)
            return (int64_t)i;
    return -1;
}

bool take_line(bpt_bytes *rest, bpt_bytes *line)
{
    if (rest->size == 0)
        return false;
    const uint8_t *end = memchr(rest->data, '\n', rest->size);
    *line = (bpt_bytes){rest->data, end ? (size_t)(end - rest->data) : rest->size};
    size_t taken = line->size + (end != NULL);
    *rest = (bpt_bytes){rest->data + taken, rest->size - taken};
    line->size -= line->size > 0 && line->data[line->size - 1] == '\r';
    return true;
}

bool take_prefix(bpt_bytes *rest, const char *prefix)
{
    size_t size = strlen(prefix);
    if (size > rest->size || (size > 0 && memcmp(rest->data, prefix, size) != 0))
        return false;
    *rest = (bpt_bytes){rest->data + size, rest->size - size};
    return true;
}

bool take_number(bpt_bytes *rest, int64_t *number)
{
    size_t size = rest->size > 0 && (rest->data[0] == '-' || rest->data[0] == '+');
    while (size < rest->size && rest->data[size] >= '0' && rest->data[size] <= '9')
        size++;
    bpt_key key;
    if (size == 0 ||
        bpt_key_parse(BPT_KEY_I64, (bpt_bytes){rest->data, size}, &key, NULL) != BPT_OK)
        return false;
    *number = bpt_key_to_int(BPT_KEY_I64, key);
    *rest = (bpt_bytes){rest->data + size, rest->size - size};
    return true;
}

bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *text, const char *suffix)
{
    size_t length = strlen(text), size = strlen(suffix);
    return length >= size && strcmp(text + length - size, suffix) == 0;
}

bool is_among(const char *word, const char *words)
{
    size_t length = strlen(word);
    for (const char *at = words; length > 0 && (at = strstr(at, word)) != NULL; at++)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}
