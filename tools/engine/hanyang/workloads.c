/* The workloads. Their sizes follow from the format: 16 large records to a half-full leaf, 249
 * leaves to an internal page, 2560 pages to a new file. */
#include "engine/hanyang/hanyang.h"

enum {
    ANY_SIZE = 0,
    FIND_EVERY = 16,
    SWEEP = 1500,
    SPACING = 10
};

struct Generator {
    Log log;
    uint64_t random;
    uint8_t smallest, largest; /* value sizes */
    BPT_VEC(int64_t) live;     /* the keys in the table */
};

static uint64_t below(Generator *generator, uint64_t limit)
{
    return bpt_random(&generator->random) % limit;
}

static void add(Generator *generator, OpKind kind, int64_t key, uint8_t size)
{
    Op op = kind == OP_INSERT ? sample_insert(key, bpt_random(&generator->random), size)
                              : (Op){key, kind, .size = 0};
    CLI_PUSH(generator->log, op);
}

static void maybe_find(Generator *generator)
{
    if (generator->live.count > 0 && below(generator, FIND_EVERY) == 0)
        add(generator, OP_FIND, generator->live.items[below(generator, generator->live.count)], 0);
}

static void insert(Generator *generator, int64_t key, uint8_t size)
{
    add(generator, OP_INSERT, key, size);
    CLI_PUSH(generator->live, key);
    maybe_find(generator);
}

static void delete_at(Generator *generator, size_t index)
{
    int64_t *keys = generator->live.items, key = keys[index];
    memmove(keys + index, keys + index + 1, (--generator->live.count - index) * sizeof *keys);
    add(generator, OP_DELETE, key, 0);
    if (below(generator, FIND_EVERY) == 0)
        add(generator, OP_FIND, key, 0);
    maybe_find(generator);
}

static void delete_random(Generator *generator, size_t count)
{
    while (count-- > 0 && generator->live.count > 0)
        delete_at(generator, below(generator, generator->live.count));
}

static int compare_keys(const void *left, const void *right)
{
    int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

/* Deletes `count` neighbouring keys, which start `percent` of the way through the table. */
static void delete_run(Generator *generator, size_t percent, size_t count, bool downwards)
{
    BPT_SORT(generator->live, compare_keys);
    count = bpt_min(count, generator->live.count);
    size_t first = (generator->live.count - count) * percent / 100;
    while (count-- > 0)
        delete_at(generator, downwards ? first + count : first);
}

static void insert_ascending(Generator *generator, int64_t first, size_t count, uint8_t size)
{
    for (size_t i = 0; i < count; i++)
        insert(generator, first + (int64_t)i * SPACING, size);
}

static void insert_shuffled(Generator *generator, int64_t first, size_t count, uint8_t size)
{
    int64_t *keys = cli_need(calloc(count, sizeof *keys));
    for (size_t i = 0; i < count; i++) {
        size_t other = below(generator, i + 1);
        keys[i] = keys[other];
        keys[other] = first + (int64_t)i * SPACING;
    }
    for (size_t i = 0; i < count; i++)
        insert(generator, keys[i], size);
    free(keys);
}

static void sweep(Generator *generator)
{
    BPT_SORT(generator->live, compare_keys);
    for (size_t i = 0; i < generator->live.count; i += 1 + generator->live.count / SWEEP)
        add(generator, OP_FIND, generator->live.items[i], 0);
}

static void write_basic(Generator *generator)
{
    insert_shuffled(generator, SPACING, 300, ANY_SIZE);
    add(generator, OP_REOPEN, 0, 0);
    delete_run(generator, 0, 50, false); /* runs empty whole leaves, as delayed merging needs */
    delete_run(generator, 60, 70, true);
    delete_random(generator, 100);
    insert_shuffled(generator, SPACING + 5, 100, ANY_SIZE);
}

static void write_misses(Generator *generator)
{
    add(generator, OP_FIND, 1, 0);
    add(generator, OP_DELETE, 1, 0);
    insert_shuffled(generator, SPACING, 100, ANY_SIZE);
    for (size_t i = 0; i < generator->live.count; i++) {
        add(generator, OP_INSERT, generator->live.items[i], ANY_SIZE);
        add(generator, i % 2 ? OP_DELETE : OP_FIND, generator->live.items[i] + 1, 0);
    }
    for (size_t i = 0; i < 10; i++) { /* an engine that flags its deletions still has these keys */
        int64_t key = generator->live.items[i];
        add(generator, OP_DELETE, key, 0);
        add(generator, OP_DELETE, key, 0);
        add(generator, OP_INSERT, key, ANY_SIZE);
    }
}

static void write_wide(Generator *generator)
{
    static const int64_t edges[] = {0,
                                    -1,
                                    1,
                                    INT32_MAX,
                                    INT32_MIN,
                                    (int64_t)INT32_MAX + 1,
                                    (int64_t)INT32_MIN - 1,
                                    INT64_C(1) << 32,
                                    INT64_MAX,
                                    INT64_MIN + 1};
    for (size_t i = 0; i < 600; i++) {
        insert(generator, (int64_t)bpt_random(&generator->random) / 2, ANY_SIZE);
        if (i % 60 == 59)
            insert(generator, edges[i / 60], ANY_SIZE);
    }
    delete_random(generator, 150);
}

static void write_sizes(Generator *generator)
{
    insert_shuffled(generator, SPACING, 400, generator->smallest);
    insert_shuffled(generator, SPACING + 3, 400, generator->largest);
    delete_random(generator, 500);
    insert_ascending(generator, SPACING + 6, 200, generator->smallest);
}

static void write_deep(Generator *generator)
{
    insert_ascending(generator, SPACING, 9000, generator->largest);
    add(generator, OP_REOPEN, 0, 0);
    insert_shuffled(generator, SPACING + 5, 3000, ANY_SIZE);
}

static void write_trim(Generator *generator)
{
    insert_ascending(generator, SPACING, 9000, generator->largest);
    delete_run(generator, 0, 2500, false);
    delete_run(generator, 100, 1500, true);
    delete_run(generator, 50, 2500, false);
}

static void write_churn(Generator *generator)
{
    insert_shuffled(generator, SPACING, 16000, ANY_SIZE);
    delete_run(generator, 0, 2500, false);
    delete_run(generator, 100, 3500, true);
    add(generator, OP_REOPEN, 0, 0);
    delete_random(generator, 7500);
    insert_shuffled(generator, SPACING + 5, 1500, ANY_SIZE);
}

static void write_drain(Generator *generator)
{
    insert_shuffled(generator, SPACING, 1500, ANY_SIZE);
    delete_random(generator, 1500);
    add(generator, OP_FIND, SPACING, 0);
    add(generator, OP_REOPEN, 0, 0);
    insert_shuffled(generator, SPACING, 200, ANY_SIZE);
}

static void write_grow(Generator *generator)
{
    insert_ascending(generator, SPACING, 44000, generator->largest);
}

/* Separators that do not fit an int, in every kind of internal split and merge. */
static void write_wider(Generator *generator)
{
    const int64_t step = (INT64_C(1) << 33) + 12345;
    for (int64_t i = 1; i <= 6200; i++)
        insert(generator, (i <= 4200 ? 2 * i : 2 * (i - 4200) + 1) * step, generator->largest);
    for (int64_t i = 8401; i <= 10600; i++)
        insert(generator, i * step, generator->largest);
    delete_run(generator, 100, 2500, true);
    delete_run(generator, 0, 3000, false);
}

/* No bound is a key, since the years differ on whether the ends belong to the range. */
static void add_scans(Generator *generator, int64_t highest)
{
    for (size_t i = 0; i < 12; i++) {
        int64_t first = (int64_t)below(generator, (uint64_t)highest / SPACING) * SPACING + 1;
        int64_t width = (int64_t)below(generator, i % 2 ? 10 : 200) * SPACING + 1;
        CLI_PUSH(generator->log, ((Op){i ? first : 1, OP_SCAN,
                                       .last_key = i ? first + width : highest + SPACING + 1}));
    }
}

static void write_scan(Generator *generator)
{
    insert_shuffled(generator, SPACING, 600, ANY_SIZE);
    add_scans(generator, 600 * SPACING);
    delete_run(generator, 30, 150, false);
    delete_random(generator, 150);
    add_scans(generator, 600 * SPACING);
}

/* The same page numbers and many of the same keys in both, so that any mix-up shows. */
static void write_tables(Generator *generator)
{
    Generator second = {.random = bpt_random(&generator->random)};
    write_basic(&second);
    write_basic(generator);
    Log first = generator->log;
    generator->log = (Log){0};
    for (size_t i = 0; i < bpt_max(first.count, second.log.count); i++) {
        if (i < first.count)
            CLI_PUSH(generator->log, first.items[i]);
        if (i < second.log.count && second.log.items[i].kind != OP_REOPEN) {
            second.log.items[i].table = 1;
            CLI_PUSH(generator->log, second.log.items[i]);
        }
    }
    free(first.items);
    free(second.log.items);
    free(second.live.items);
}

static void write_tidy(Generator *generator)
{
    insert_shuffled(generator, SPACING, 400, ANY_SIZE);
    delete_random(generator, 150);
    add(generator, OP_REORGANIZE, 0, 0);
    add(generator, OP_REOPEN, 0, 0);
    insert_ascending(generator, SPACING + 5, 9000, generator->largest);
    delete_run(generator, 40, 600, false);
    delete_random(generator, 400);
    add(generator, OP_REORGANIZE, 0, 0);
    add(generator, OP_REOPEN, 0, 0); /* the course calls it only as the program ends */
}

/* The tree's main paths come first, since blame reports the first failure in full. */
const Workload workloads[] = {
    {"basic", "leaf splits and merges, and reopening", write_basic},
    {"deep", "three levels and internal splits", write_deep, .adds_no_code = true},
    {"trim", "deleting runs from both ends and the middle; internal merges", write_trim,
     .adds_no_code = true, .replaced_by = "internal merge"},
    {"churn", "random inserts and deletes; borrowing from both sides", write_churn,
     .replaced_by = "internal merge"},
    {"drain", "deleting everything, then starting again", write_drain},
    {"sizes", "the smallest and the largest values", write_sizes},
    {"wide", "negative and 64-bit keys", write_wide},
    {"misses", "an empty table, repeated keys and absent ones", write_misses,
     .has_failing_ops = true},
    {"wider", "64-bit keys in internal splits and merges", write_wider,
     .replaced_by = "internal merge"},
    {"grow", "more pages than a new file has", write_grow, .adds_no_code = true,
     .replaced_by = "file growth"},
    {"scan", "ranges, where there is a db_scan", write_scan, CAN_SCAN},
    {"tables", "two tables at once, where there are table ids", write_tables, CAN_OPEN_TWO},
    {"tidy", "the file after db_reorganize, where there is one", write_tidy, CAN_REORGANIZE},
    {NULL},
};
_Static_assert(BPT_COUNT(workloads) == WORKLOAD_COUNT + 1, "WORKLOAD_COUNT is out of date");

static Log finish(Generator *generator)
{
    sweep(generator);
    free(generator->live.items);
    return generator->log;
}

Log make_workload(const Workload *workload, uint64_t seed, const bpt_format *format)
{
    bool sized = bpt_has_slots(format);
    /* A fixed value is a C string to most engines, so it must leave room for the NUL. */
    Generator generator = {
        .random = bpt_hash(seed, (const uint8_t *)workload->name, strlen(workload->name)),
        .smallest = sized ? BPT_SLOTTED_VALUE_MIN : 1,
        .largest = sized ? BPT_SLOTTED_VALUE_MAX : BPT_FIXED_VALUE - 1};
    workload->write(&generator);
    return finish(&generator);
}

/* An engine cannot give a value with a line end or a NUL in it as an answer. */
static bool can_be_answered(bpt_bytes value)
{
    return !memchr(value.data, '\n', value.size) && !memchr(value.data, '\r', value.size) &&
           !memchr(value.data, 0, value.size);
}

Log make_follow_up(const bpt_model *records, uint64_t seed)
{
    Generator generator = {.random = seed};
    for (size_t i = 0; i < records->capacity; i++)
        if (records->entries[i].live &&
            can_be_answered(bpt_model_value(records, &records->entries[i])))
            CLI_PUSH(generator.live, bpt_key_to_int(BPT_KEY_I64, records->entries[i].key));
    sweep(&generator);
    size_t old = generator.live.count, stride = 1 + old / 600;
    for (size_t i = 0; i < bpt_max(old, 100); i += stride) {
        int64_t key = i < old ? generator.live.items[i] : (int64_t)i * SPACING;
        if (key < INT64_MAX && !bpt_model_find(records, bpt_key_from_int(BPT_KEY_I64, key + 1)))
            insert(&generator, key + 1, ANY_SIZE);
    }
    delete_run(&generator, 30, bpt_min(generator.live.count / 4, 400), false);
    delete_random(&generator, bpt_min(generator.live.count / 4, 400));
    return finish(&generator);
}
