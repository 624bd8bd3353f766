/*
 * Turns a B+ tree library into an engine for bptcross: `engine FILE < LOG`. This is both C and
 * C++; compile it as the library is compiled. bptcross(1) explains the macros.
 */
#if !defined(_POSIX_C_SOURCE) && !defined(__APPLE__)
#define _POSIX_C_SOURCE 200809L
#endif
#include <fcntl.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

typedef int64_t adapter_number;

/* What the calls may use. */
#ifdef __cplusplus
extern "C" {
#endif
#define ADAPTER_NO_RESULT ((adapter_number)1 << 40)
extern adapter_number adapter_size, adapter_spare[];
extern char adapter_log[], adapter_messages[];
adapter_number adapter_transaction(void);
void adapter_answer(adapter_number key, const char *value, adapter_number size);
#ifdef __cplusplus
}
#endif
/* End of what the calls may use. */

/* The library's headers, and the calls of its API. */
#ifndef ENGINE_HEADER
#define ENGINE_HEADER "db.h"
#endif
#include ENGINE_HEADER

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
#define ADAPTER_ABILITIES "delete"
#define ADAPTER_TABLE
#else
#define ADAPTER_ABILITIES "delete tables"
#define ADAPTER_TABLE table,
#endif
#if ENGINE_INSERT_ARGS == 4
#define ADAPTER_SIZE(size) , size
#else
#define ADAPTER_SIZE(size)
#endif
#if ENGINE_TRANSACTIONS
#define ADAPTER_TRANSACTION , adapter_transaction()
#define adapter_begin() trx_begin()
#define adapter_commit(transaction) trx_commit(transaction)
#else
#define ADAPTER_TRANSACTION
#define adapter_begin() 0
#define adapter_commit(transaction) (void)(transaction)
#endif
#define ADAPTER_CLOSING "shutdown"
#define adapter_open(path) ENGINE_OPEN(path)
#define adapter_scan(table, first, last) (void)(last)
#define adapter_reorganize(table) (void)(table)
#define adapter_close(table) (void)(table)

static void adapter_init(void)
{
#if ENGINE_INIT_ARGS == 0
    init_db();
#elif ENGINE_INIT_ARGS == 1
    init_db(1000);
#elif ENGINE_INIT_ARGS == 5
    init_db(1000, 0, 0, adapter_log, adapter_messages);
#endif
}

/* These macros do not say what a function returns, so the results are not judged. */
static adapter_number adapter_insert(adapter_number table, adapter_number key, char *value)
{
    (void)table;
#if ENGINE_SHORT_NAMES
    insert(ADAPTER_TABLE key, value);
#else
    db_insert(ADAPTER_TABLE key, value ADAPTER_SIZE((uint16_t)adapter_size));
#endif
    return ADAPTER_NO_RESULT;
}

static adapter_number adapter_delete(adapter_number table, adapter_number key)
{
    (void)table;
#if ENGINE_SHORT_NAMES
    delete (ADAPTER_TABLE key);
#else
    db_delete(ADAPTER_TABLE key);
#endif
    return ADAPTER_NO_RESULT;
}

static const char *adapter_find(adapter_number table, adapter_number key, char *value)
{
    (void)table, (void)value;
#if ENGINE_SHORT_NAMES
    return (const char *)find(ADAPTER_TABLE key);
#else
    uint16_t size = (uint16_t)adapter_size;
    bool failed = db_find(ADAPTER_TABLE key, value ADAPTER_SIZE(&size) ADAPTER_TRANSACTION) != 0;
    adapter_size = size;
    return failed ? NULL : value;
#endif
}

static void adapter_shutdown(void)
{
#if ENGINE_SHUTDOWN
    shutdown_db();
#endif
}
/* End of the library's part. */

#ifndef ADAPTER_STEP
#define ADAPTER_STEP() (void)0 /* before each operation, and before closing */
#endif

enum {
    ADAPTER_ROOM = 65536,
    ADAPTER_FIELD = 120,
    ADAPTER_PADDED = 256,
    ADAPTER_HIGH_FILE = 100 /* some libraries count on their first file being number 3 */
};

adapter_number adapter_size, adapter_spare[1024];
char adapter_log[] = "recovery.log", adapter_messages[] = "recovery.txt";

static FILE *adapter_answers;
static bool adapter_reports, adapter_in_transaction;
static adapter_number adapter_open_transaction, adapter_tables[2];
static char adapter_paths[2][4096];
static int32_t adapter_opened, adapter_current;
static int64_t adapter_time_in_calls, adapter_time_reorganizing;

/* Processor time in nanoseconds, so that a busy machine counts against nobody. */
static int64_t adapter_clock(void)
{
    struct timespec now = {0, 0};
    if (adapter_reports)
        clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

/* The peak so far in KiB. Linux can leave out the program's code, and whatever ran before it. */
static int64_t adapter_memory(void)
{
    static char status[4096];
    struct rusage usage;
    int32_t file = open("/proc/self/status", O_RDONLY);
    ssize_t size = file < 0 ? -1 : read(file, status, sizeof status - 1);
    if (file >= 0)
        close(file);
    status[size > 0 ? size : 0] = '\0';
    const char *peak = strstr(status, "VmHWM:"), *code = strstr(status, "RssFile:"),
               *shared = strstr(status, "RssShmem:");
    if (peak && code && shared)
        return strtoll(strchr(peak, ':') + 1, NULL, 10) - strtoll(strchr(code, ':') + 1, NULL, 10) -
               strtoll(strchr(shared, ':') + 1, NULL, 10);
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return usage.ru_maxrss / 1024;
#else
    return usage.ru_maxrss;
#endif
}

adapter_number adapter_transaction(void)
{
    adapter_in_transaction = true;
    return adapter_open_transaction = adapter_begin();
}

void adapter_answer(adapter_number key, const char *value, adapter_number size)
{
    fprintf(adapter_answers, "%" PRId64 "\t%.*s\n", key, value ? (int32_t)(size & 0xffff) : 8,
            value ? value : "NOTFOUND");
}

static void adapter_use_table(int32_t index)
{
    for (; adapter_opened <= index; adapter_opened++) {
        adapter_tables[adapter_opened] = adapter_open(adapter_paths[adapter_opened]);
        if (adapter_tables[adapter_opened] < 0) {
            fprintf(stderr, "cannot open the %stable\n", adapter_opened ? "second " : "");
            exit(1);
        }
    }
    adapter_current = index;
}

/* Engines copy a whole value field, whatever the value's length, so it gets a padded buffer. */
static adapter_number adapter_operate(char verb, adapter_number key, const char *rest)
{
    static char value[ADAPTER_ROOM];
    adapter_number table = adapter_tables[adapter_current];
    memset(value, 0, ADAPTER_PADDED);
    adapter_size = verb == 'i' ? (adapter_number)strlen(rest) : ADAPTER_FIELD;
    if (verb == 'i') {
        memcpy(value, rest, (size_t)adapter_size + 1);
        return adapter_insert(table, key, value);
    }
    if (verb == 'd')
        return adapter_delete(table, key);
    if (verb == 's') {
        adapter_scan(table, key, strtoll(rest, NULL, 10));
    } else if (verb == 'r') {
        adapter_reorganize(table);
    } else {
        adapter_size = *rest ? strtoll(rest, NULL, 10) : adapter_size; /* some need to be told */
        const char *found = adapter_find(table, key, value);
        adapter_answer(key, found, adapter_size);
    }
    return ADAPTER_NO_RESULT;
}

static void adapter_run(char *line)
{
    char *rest = NULL;
    bool is_extra = strncmp(line, "# scan ", 7) == 0 || strncmp(line, "# reorganize", 12) == 0;
    if (strncmp(line, "# table ", 8) == 0)
        adapter_use_table(line[8] == '2');
    line[strcspn(line, "\r\n")] = '\0';
    if (!is_extra && (!*line || !strchr("idf", *line)))
        return;
    line += is_extra ? 2 : 0;
    adapter_number key = strtoll(line + strcspn(line, " \t"), &rest, 10);
    ADAPTER_STEP();
    int64_t began = adapter_clock();
    adapter_number result = adapter_operate(*line, key, rest + strspn(rest, " \t"));
    if (adapter_in_transaction)
        adapter_commit(adapter_open_transaction);
    adapter_in_transaction = false;
    *(*line == 'r' ? &adapter_time_reorganizing : &adapter_time_in_calls) +=
        adapter_clock() - began;
    if (adapter_reports && result != ADAPTER_NO_RESULT)
        fprintf(adapter_answers, "#done %" PRId64 "\n", result);
    else if (adapter_reports)
        fputs("#done\n", adapter_answers);
    fflush(adapter_answers);
}

/* Some libraries need both calls, and in others one undoes the other. bptcross tries which. */
static void adapter_finish(void)
{
    const char *calls = getenv("BPTCROSS_CLOSING");
    calls = calls ? calls : ADAPTER_CLOSING;
    for (int32_t i = 0; i < adapter_opened && strstr(calls, "close"); i++)
        adapter_close(adapter_tables[i]);
    if (strstr(calls, "shutdown"))
        adapter_shutdown();
}

int main(int argc, char **argv)
{
    static char line[ADAPTER_ROOM];
    /* Whatever the library prints goes to standard error, where it cannot run into an answer. */
    adapter_answers = fdopen(fcntl(STDOUT_FILENO, F_DUPFD, ADAPTER_HIGH_FILE), "w");
    dup2(STDERR_FILENO, STDOUT_FILENO);
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (argc != 2 || !*argv[1] || !adapter_answers) {
        fputs("usage: engine FILE < LOG\n", stderr);
        return 1;
    }
    snprintf(adapter_paths[0], sizeof adapter_paths[0], "%s", argv[1]);
    if (strncmp(argv[1], "DATA1", 5) == 0)
        snprintf(adapter_paths[1], sizeof adapter_paths[1], "DATA2%s", argv[1] + 5);
    else
        snprintf(adapter_paths[1], sizeof adapter_paths[1], "%s2", argv[1]);
    adapter_reports = getenv("BPTCROSS_REPORT") != NULL;
    if (adapter_reports)
        fputs("#adapter " ADAPTER_ABILITIES "\n", adapter_answers);
    int64_t own_memory = adapter_memory(), began = adapter_clock();
    adapter_init();
    adapter_use_table(0);
    adapter_time_in_calls += adapter_clock() - began;
    while (fgets(line, sizeof line, stdin))
        adapter_run(line);
    ADAPTER_STEP();
    began = adapter_clock();
    adapter_finish();
    adapter_time_in_calls += adapter_clock() - began;
    if (adapter_reports)
        fprintf(adapter_answers, "#usage %" PRId64 " %" PRId64 " %" PRId64 "\n",
                adapter_time_in_calls, adapter_time_reorganizing, adapter_memory() - own_memory);
    return fclose(adapter_answers) != 0;
}
