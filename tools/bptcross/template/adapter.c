/*
 * Turns a B+ tree library into an engine for bptcross: `engine FILE < LOG`. This is both C and
 * C++; compile it as the library is compiled. bptcross(1) explains the macros.
 */
#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The library's headers, and the shape of its API. */
#ifndef ENGINE_HEADER
#define ENGINE_HEADER "db.h"
#endif
#include ENGINE_HEADER
/* End of the library's part. */

#ifndef ENGINE_INSERT_ARGS
#define ENGINE_INSERT_ARGS 4 /* (table, key, value, size); 3 without size; 2 without table too */
#endif
#ifndef ENGINE_INIT_ARGS
#define ENGINE_INIT_ARGS 0 /* 1 for a buffer count, 5 with recovery, -1 for no init_db */
#endif
#ifndef ENGINE_SHUTDOWN
#define ENGINE_SHUTDOWN 1 /* whether there is a shutdown_db */
#endif
#ifndef ENGINE_TRANSACTIONS
#define ENGINE_TRANSACTIONS 0 /* whether db_find takes the result of trx_begin */
#endif
#ifndef ENGINE_SHORT_NAMES
#define ENGINE_SHORT_NAMES 0 /* insert, find and delete, where find returns the value */
#endif
#ifndef ENGINE_OPEN
#define ENGINE_OPEN open_table
#endif

#if ENGINE_INSERT_ARGS == 2
#define ADAPTER_TABLE
#else
#define ADAPTER_TABLE adapter_table,
#endif

enum {
    ADAPTER_BUFFERS = 1000,
    ADAPTER_VALUE_ROOM = 65536
};

static int64_t adapter_table;
static char adapter_value[ADAPTER_VALUE_ROOM];

static bool adapter_open(char *path)
{
#if ENGINE_INIT_ARGS == 0
    init_db();
#elif ENGINE_INIT_ARGS == 1
    init_db(ADAPTER_BUFFERS);
#elif ENGINE_INIT_ARGS == 5
    static char log_path[] = "recovery.log", message_path[] = "recovery.txt";
    init_db(ADAPTER_BUFFERS, 0, 0, log_path, message_path);
#endif
    adapter_table = ENGINE_OPEN(path);
    return adapter_table >= 0;
}

/* Engines copy a whole value field, whatever the value's length, so it gets a padded buffer. */
static void adapter_insert(int64_t key, const char *value)
{
    size_t size = strlen(value);
    memset(adapter_value, 0, 256);
    memcpy(adapter_value, value, size + 1);
#if ENGINE_SHORT_NAMES
    insert(ADAPTER_TABLE key, adapter_value);
#elif ENGINE_INSERT_ARGS == 4
    db_insert(ADAPTER_TABLE key, adapter_value, (uint16_t)size);
#else
    db_insert(ADAPTER_TABLE key, adapter_value);
#endif
}

static void adapter_delete(int64_t key)
{
#if ENGINE_SHORT_NAMES
    delete (ADAPTER_TABLE key);
#else
    db_delete(ADAPTER_TABLE key);
#endif
}

#if ENGINE_INSERT_ARGS == 4
#define ADAPTER_SIZE , size
#else
#define ADAPTER_SIZE
#endif

/* The value, or NULL. *size stays as it is where values are C strings. */
static const char *adapter_find(int64_t key, uint16_t *size)
{
    (void)size;
    memset(adapter_value, 0, 256);
#if ENGINE_SHORT_NAMES
    return (const char *)find(ADAPTER_TABLE key);
#elif ENGINE_TRANSACTIONS
    int transaction = trx_begin();
    int failed = db_find(ADAPTER_TABLE key, adapter_value ADAPTER_SIZE, transaction);
    trx_commit(transaction);
    return failed ? NULL : adapter_value;
#else
    return db_find(ADAPTER_TABLE key, adapter_value ADAPTER_SIZE) ? NULL : adapter_value;
#endif
}

static void adapter_run(char *line, FILE *answers)
{
    char *rest = NULL;
    line[strcspn(line, "\r\n")] = '\0';
    int64_t key = strtoll(line + strcspn(line, " \t"), &rest, 10);
    if (line[0] == 'i') {
        adapter_insert(key, rest + strspn(rest, " \t"));
    } else if (line[0] == 'd') {
        adapter_delete(key);
    } else if (line[0] == 'f') {
        uint16_t size = 120;
        const char *value = adapter_find(key, &size);
        fprintf(answers, "%" PRId64 "\t%.*s\n", key, value ? size : 8, value ? value : "NOTFOUND");
        fflush(answers);
    }
}

int main(int argc, char **argv)
{
    static char line[ADAPTER_VALUE_ROOM];
    /* Whatever the library prints goes to standard error, where it cannot run into an answer. */
    FILE *answers = fdopen(dup(STDOUT_FILENO), "w");
    dup2(STDERR_FILENO, STDOUT_FILENO);
    if (argc != 2 || !answers || !adapter_open(argv[1])) {
        fprintf(stderr, "%s\n", argc == 2 ? "cannot open the table" : "usage: engine FILE < LOG");
        return 1;
    }
    while (fgets(line, sizeof line, stdin))
        adapter_run(line, answers);
#if ENGINE_SHUTDOWN
    shutdown_db();
#endif
    return fclose(answers) != 0;
}
