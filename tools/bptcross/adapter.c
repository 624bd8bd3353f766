/* --adapter: the template, fitted to the prototypes in a library's headers. */
#include "bptcross/bptcross.h"

#include <ctype.h>
#include <errno.h>

enum {
    MAX_HEADER_BYTES = 1 << 20,
    MAX_ARGUMENTS = 8
};

typedef enum {
    INIT_DB,
    SHUTDOWN_DB,
    OPEN_TABLE,
    OPEN_DB,
    DB_INSERT,
    DB_FIND,
    INSERT,
    TRX_BEGIN,
    FUNCTION_COUNT
} Function;

static const char *const function_names[FUNCTION_COUNT] = {"init_db", "shutdown_db", "open_table",
                                                           "open_db", "db_insert",   "db_find",
                                                           "insert",  "trx_begin"};

/* For each function, bit n is set if it is declared with n parameters. */
typedef uint32_t Arities[FUNCTION_COUNT];

static const char *const template_lines[] = {
#include "adapter_lines.inc"
};

static void blank_comments(char *text)
{
    for (char *at = text; (at = strchr(at, '/')) != NULL; at++) {
        char *close = at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        if (close)
            memset(at, ' ', (size_t)(close + 2 - at));
        else if (at[1] == '/')
            memset(at, ' ', strcspn(at, "\n"));
    }
}

static uint32_t count_parameters(const char *list)
{
    list += strspn(list, " \t\r\n");
    if (*list == ')' || (strncmp(list, "void", 4) == 0 && list[4 + strspn(list + 4, " ")] == ')'))
        return 0;
    uint32_t count = 1;
    for (; *list && *list != ')' && count < MAX_ARGUMENTS; list++)
        count += *list == ',';
    return count;
}

static void note_declarations(const char *text, Arities arities)
{
    for (Function function = 0; function < FUNCTION_COUNT; function++) {
        const char *name = function_names[function];
        for (const char *at = text; (at = strstr(at, name)) != NULL; at++) {
            const char *after = at + strlen(name) + strspn(at + strlen(name), " \t\r\n");
            bool starts_word = at == text || !(isalnum((uint8_t)at[-1]) || strchr("_.>:", at[-1]));
            if (starts_word && *after == '(')
                arities[function] |= 1U << count_parameters(after + 1);
        }
    }
}

static bool read_header(const char *path, Arities arities)
{
    FILE *file = fopen(path, "r");
    if (!file || strpbrk(path, "\"\n")) {
        cli_message("cannot use %s: %s", path,
                    file ? "C cannot include a name with a quote in it" : strerror(errno));
        if (file)
            fclose(file);
        return false;
    }
    char *text = cli_need(calloc(MAX_HEADER_BYTES + 1, 1));
    text[fread(text, 1, MAX_HEADER_BYTES, file)] = '\0';
    fclose(file);
    blank_comments(text);
    note_declarations(text, arities);
    free(text);
    return true;
}

/* The first of these parameter counts that the function is declared with, or -1. */
static int32_t arity_among(uint32_t declared, const char *counts)
{
    for (; *counts; counts++)
        if (declared >> (*counts - '0') & 1)
            return *counts - '0';
    return -1;
}

static void print_shape(CliOperands headers, const Arities arities)
{
    bool short_names = arity_among(arities[DB_INSERT], "432") < 0;
    int32_t insert = short_names ? arity_among(arities[INSERT], arities[OPEN_TABLE] ? "32" : "2")
                                 : arity_among(arities[DB_INSERT], "432");
    for (size_t i = 0; i < headers.count; i++) {
        char *path = realpath(headers.items[i], NULL);
        printf("#include \"%s\"\n", path ? path : headers.items[i]);
        free(path);
    }
    printf("#define ENGINE_INSERT_ARGS %d\n", insert);
    printf("#define ENGINE_INIT_ARGS %d\n", arity_among(arities[INIT_DB], "015"));
    printf("#define ENGINE_SHUTDOWN %d\n", arities[SHUTDOWN_DB] != 0);
    printf("#define ENGINE_TRANSACTIONS %d\n", !short_names && !(arities[DB_FIND] >> insert & 1));
    printf("#define ENGINE_SHORT_NAMES %d\n", short_names);
    printf("#define ENGINE_OPEN %s\n", arities[OPEN_TABLE] ? "open_table" : "open_db");
}

static const char *what_is_missing(const Arities arities)
{
    if (!arities[OPEN_TABLE] && !arities[OPEN_DB])
        return "open_table or open_db";
    if (arity_among(arities[DB_INSERT], "432") < 0)
        return arity_among(arities[INSERT], "32") < 0 ? "db_insert or insert" : NULL;
    bool find_is_plain = arities[DB_FIND] & arities[DB_INSERT];
    return !arities[DB_FIND]                       ? "db_find"
           : !find_is_plain && !arities[TRX_BEGIN] ? "trx_begin, which this db_find needs"
                                                   : NULL;
}

int32_t print_adapter(CliOperands headers)
{
    Arities arities = {0};
    for (size_t i = 0; i < headers.count; i++)
        if (!read_header(headers.items[i], arities))
            return EXIT_FAILED;
    if (headers.count > 0 && what_is_missing(arities)) {
        cli_message("these headers do not declare %s; name the one that does as well",
                    what_is_missing(arities));
        return EXIT_FAILED;
    }
    bool replacing = false;
    for (size_t i = 0; i < BPT_COUNT(template_lines); i++) {
        replacing &= !strstr(template_lines[i], "End of the library's part");
        if (!replacing)
            puts(template_lines[i]);
        if (headers.count > 0 && strstr(template_lines[i], "The library's headers")) {
            print_shape(headers, arities);
            replacing = true;
        }
    }
    return EXIT_FINE;
}
