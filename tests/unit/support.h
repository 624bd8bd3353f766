/* What the suites share. Each test runs in a process and a scratch folder of its own. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "bpt/check.h"
#include "bpt/load.h"
#include "bpt/repair.h"

#include <criterion/criterion.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define TABLE "t.db"
/* Criterion ignores --timeout, so each suite has its own; it only ends a test that hangs. */
#define SUITE(name) TestSuite(name, .init = enter_scratch, .fini = leave_scratch, .timeout = 1800)

extern bpt_error failure;
#define MUST(call) cr_assert((call) == BPT_OK, "%s: %s", #call, failure.message)
/* Criterion reports every assertion to its parent process, which is too slow for inner loops. */
#define REQUIRE(condition, ...)                                                                    \
    do {                                                                                           \
        if (!(condition))                                                                          \
            cr_assert_fail(__VA_ARGS__);                                                           \
    } while (0)

void enter_scratch(void);
void leave_scratch(void);

/* A sample of formats that has every base, every trait and every index layout. NULL ends it. */
extern const char *const table_formats[], *const index_formats[];
/*
 * With THOROUGH set, as under `make check-sanitized`, the slow suites try everything. Without it
 * they take every third of those formats, and one update for each combination of splits and merges.
 */
const char *const *next_format(const char *const *name);
bool is_worth_trying(uint32_t kinds_of_event);
/* A suite that chooses its updates in that way must try more crashes than this. */
uint64_t fewest_cases(void);
/* A trace that sets a bit for each kind of event, on a leaf or above, in a uint32_t. */
void note_kind(void *kinds, const bpt_event *event);
bpt_format format_named(const char *name);

typedef struct {
    uint8_t *data;
    size_t size;
} Contents;

Contents read_file(const char *path);
void write_file(const char *path, const void *data, size_t size);
bool file_equals(const char *path, Contents contents);
/* Removes every file of the scratch folder, and returns how many there were. */
size_t clear_scratch(void);

/* Makes TABLE with the keys 1 to `count`, with no free pages unless `pages` asks for them. */
void generate(const char *format, uint64_t count, bpt_orders orders, uint64_t pages);
bpt_table *open_table_with(bpt_table_options options);
/* A record for this key that suits the format. The value lasts until the next call. */
bpt_op sample_record(const bpt_format *format, int64_t number, size_t size);

/* Checks the file, in `format` if that is not NULL. The report must be freed. */
bpt_report check_file(const char *path, const bpt_format *format, const bpt_model *model);
void require_sound(const char *path, const bpt_format *format, const bpt_model *model,
                   const char *context);
/* The records that the tree leads to, each with its page as the line. */
bpt_model records_of(const char *path, const bpt_format *format);
bpt_model records_set_aside(const bpt_repair_report *report);
bool model_holds(const bpt_model *model, bpt_key key, bpt_bytes value);
/* Whether the key lies in a range that the report says may be lost. */
bool is_announced(const bpt_repair_report *report, bpt_key key);

/* faults.c stands in for libdb's system calls. */
typedef enum {
    FAULT_ONCE,      /* one call fails */
    FAULT_DISK_FULL, /* from one call on, every write fails; the first is half done */
    FAULT_KILL,      /* from one call on, nothing reaches the disk */
    FAULT_KILL_TORN, /* the same, but the first write is partly done */
    FAULT_KINDS,
} FaultKind;

/* Lets `calls` calls through first. */
void arm_fault(FaultKind kind, uint64_t calls);
/* Returns whether the fault struck. */
bool disarm_fault(void);
/* A letter for each call since the last look: w for a write and s for a sync, in capitals on `fd`.
 */
const char *recent_calls(int32_t fd);

#endif
