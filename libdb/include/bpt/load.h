/* Building a whole table or index bottom-up, from records in any order. All or nothing. */
#ifndef BPT_LOAD_H
#define BPT_LOAD_H

#include "table.h"
#include "text.h"

BPT_BEGIN_DECLS

#define BPT_DEFAULT_MEMORY ((uint64_t)256 << 20)
#define BPT_MIN_MEMORY ((uint64_t)1 << 20)

typedef enum {
    BPT_INPUT_FILE,
    BPT_INPUT_RELATION,
    BPT_INPUT_GENERATED
} bpt_input_kind;
typedef enum {
    BPT_ASCENDING,
    BPT_DESCENDING,
    BPT_SHUFFLED
} bpt_key_order;

typedef struct {
    bpt_input_kind kind;
    const char *path; /* text, a table or an index; "-" is standard input */
    bpt_text_options text;
    bool all_bytes;       /* keep what follows the NUL in a fixed table's values */
    uint64_t count, seed; /* generated records have the keys 1 to count */
    bpt_key_order order;
    const char *empty_value; /* is stored in place of an empty value, which slotted tables refuse */
    bool drop_empty;         /* or else such records are left out */
    const bpt_format *format; /* of an input table; NULL detects it */
} bpt_input;

typedef enum {
    BPT_EXISTING_REFUSE,
    BPT_EXISTING_REPLACE,
    BPT_EXISTING_APPEND
} bpt_existing;
typedef enum {
    BPT_DUPLICATES_REFUSE,
    BPT_DUPLICATES_KEEP_FIRST,
    BPT_DUPLICATES_KEEP_LAST
} bpt_duplicates;

/* All zeros gives the defaults. */
typedef struct {
    const bpt_format *format; /* NULL: that of the target or of an input table, or else slotted */
    bpt_existing existing;
    bpt_duplicates duplicates; /* in a log, a repeated insert never changes anything */
    uint32_t fill;             /* percent, 10 to 100 */
    bpt_orders orders;
    uint64_t min_pages; /* the rest become free pages */
    bpt_index_source index;
    uint64_t memory;
    bool no_sync;
    bpt_cancel cancel;
    /* Optional, called now and then with the number of records read or written so far. */
    void (*progress)(void *context, bool writing, uint64_t records);
    void *context;
} bpt_load_options;

typedef struct {
    bpt_format format;
    uint64_t records, pages;
    uint32_t height;
    uint64_t read, existing, duplicates, deleted;
    uint64_t odd_sizes;     /* slotted values outside 50 to 112 bytes */
    uint64_t dropped_tails; /* fixed values that had more than zeros after their NUL */
    uint64_t spilled_runs;
    uint64_t empty_values; /* replaced or left out, as the input asked */
} bpt_load_result;

/* A NULL `input` makes an empty table. `result` may be NULL. */
bpt_status bpt_load(const char *path, const bpt_input *input, const bpt_load_options *options,
                    bpt_load_result *result, bpt_error *error);

/* The repeatable test value of a key: `size` letters and digits, or 50 to 112 if `size` is 0. */
size_t bpt_sample_value(uint8_t *out, int64_t key, uint64_t seed, size_t size);

BPT_END_DECLS
#endif
