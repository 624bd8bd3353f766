/* The workloads. Their sizes follow from the format: 16 large records to a half-full leaf, 249
 * leaves to an internal page, 2560 pages to a new file. */
#include "engine/hanyang/workloads.h"

#include "bpt/load.h"
#include "format/has.h"

enum {
    ANY_SIZE = 0,
    FIND_EVERY = 16,
    SWEEP = 1500,
    SPACING = 10
};

struct Author {
    Log log;
    uint64_t random;
    uint8_t smallest, largest; /* value sizes */
    BPT_VEC(int64_t) live;     /* the keys in the table */
};

static uint64_t below(Author *author, uint64_t limit)
{
    return bpt_random(&author->random) % limit;
}

Op sample_insert(int64_t key, uint64_t seed, uint8_t size)
{
    Op op = {key, OP_INSERT, .size = 0};
    op.size = (uint8_t)bpt_sample_value(op.value, key, seed, size);
    return op;
}

static void add(Author *author, OpKind kind, int64_t key, uint8_t size)
{
    Op op = kind == OP_INSERT ? sample_insert(key, bpt_random(&author->random), size)
                              : (Op){key, kind, .size = 0};
    CLI_PUSH(author->log, op);
}

static void maybe_find(Author *author)
{
    if (author->live.count > 0 && below(author, FIND_EVERY) == 0)
        add(author, OP_FIND, author->live.items[below(author, author->live.count)], 0);
}

static void insert(Author *author, int64_t key, uint8_t size)
{
    add(author, OP_INSERT, key, size);
    CLI_PUSH(author->live, key);
    maybe_find(author);
}

static void delete_at(Author *author, size_t index)
{
    int64_t *keys = author->live.items, key = keys[index];
    memmove(keys + index, keys + index + 1, (--author->live.count - index) * sizeof *keys);
    add(author, OP_DELETE, key, 0);
    if (below(author, FIND_EVERY) == 0)
        add(author, OP_FIND, key, 0);
    maybe_find(author);
}

static void delete_random(Author *author, size_t count)
{
    while (count-- > 0 && author->live.count > 0)
        delete_at(author, below(author, author->live.count));
}

static int compare_keys(const void *left, const void *right)
{
    int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

/* Deletes `count` neighbouring keys, which start `percent` of the way through the table. */
static void delete_run(Author *author, size_t percent, size_t count, bool downwards)
{
    BPT_SORT(author->live, compare_keys);
    count = bpt_min(count, author->live.count);
    size_t first = (author->live.count - count) * percent / 100;
    while (count-- > 0)
        delete_at(author, downwards ? first + count : first);
}

static void insert_ascending(Author *author, int64_t first, size_t count, uint8_t size)
{
    for (size_t i = 0; i < count; i++)
        insert(author, first + (int64_t)i * SPACING, size);
}

static void insert_shuffled(Author *author, int64_t first, size_t count, uint8_t size)
{
    int64_t *keys = cli_need(calloc(count, sizeof *keys));
    for (size_t i = 0; i < count; i++) {
        size_t other = below(author, i + 1);
        keys[i] = keys[other];
        keys[other] = first + (int64_t)i * SPACING;
    }
    for (size_t i = 0; i < count; i++)
        insert(author, keys[i], size);
    free(keys);
}

static void sweep(Author *author)
{
    BPT_SORT(author->live, compare_keys);
    for (size_t i = 0; i < author->live.count; i += 1 + author->live.count / SWEEP)
        add(author, OP_FIND, author->live.items[i], 0);
}

static void write_basic(Author *author)
{
    insert_shuffled(author, SPACING, 300, ANY_SIZE);
    add(author, OP_REOPEN, 0, 0);
    delete_run(author, 0, 50, false); /* runs empty whole leaves, as delayed merging needs */
    delete_run(author, 60, 70, true);
    delete_random(author, 100);
    insert_shuffled(author, SPACING + 5, 100, ANY_SIZE);
}

static void write_misses(Author *author)
{
    add(author, OP_FIND, 1, 0);
    add(author, OP_DELETE, 1, 0);
    insert_shuffled(author, SPACING, 100, ANY_SIZE);
    for (size_t i = 0; i < author->live.count; i++) {
        add(author, OP_INSERT, author->live.items[i], ANY_SIZE);
        add(author, i % 2 ? OP_DELETE : OP_FIND, author->live.items[i] + 1, 0);
    }
    for (size_t i = 0; i < 10; i++) { /* an engine that flags its deletions still has these keys */
        int64_t key = author->live.items[i];
        add(author, OP_DELETE, key, 0);
        add(author, OP_DELETE, key, 0);
        add(author, OP_INSERT, key, ANY_SIZE);
    }
}

static void write_wide(Author *author)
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
        insert(author, (int64_t)bpt_random(&author->random) / 2, ANY_SIZE);
        if (i % 60 == 59)
            insert(author, edges[i / 60], ANY_SIZE);
    }
    delete_random(author, 150);
}

static void write_sizes(Author *author)
{
    insert_shuffled(author, SPACING, 400, author->smallest);
    insert_shuffled(author, SPACING + 3, 400, author->largest);
    delete_random(author, 500);
    insert_ascending(author, SPACING + 6, 200, author->smallest);
}

static void write_deep(Author *author)
{
    insert_ascending(author, SPACING, 9000, author->largest);
    add(author, OP_REOPEN, 0, 0);
    insert_shuffled(author, SPACING + 5, 3000, ANY_SIZE);
}

static void write_trim(Author *author)
{
    insert_ascending(author, SPACING, 9000, author->largest);
    delete_run(author, 0, 2500, false);
    delete_run(author, 100, 1500, true);
    delete_run(author, 50, 2500, false);
}

static void write_churn(Author *author)
{
    insert_shuffled(author, SPACING, 16000, ANY_SIZE);
    delete_run(author, 0, 2500, false);
    delete_run(author, 100, 3500, true);
    add(author, OP_REOPEN, 0, 0);
    delete_random(author, 7500);
    insert_shuffled(author, SPACING + 5, 1500, ANY_SIZE);
}

static void write_drain(Author *author)
{
    insert_shuffled(author, SPACING, 1500, ANY_SIZE);
    delete_random(author, 1500);
    add(author, OP_FIND, SPACING, 0);
    add(author, OP_REOPEN, 0, 0);
    insert_shuffled(author, SPACING, 200, ANY_SIZE);
}

static void write_grow(Author *author)
{
    insert_ascending(author, SPACING, 44000, author->largest);
}

/* Separators that do not fit an int, in every kind of internal split and merge. */
static void write_wider(Author *author)
{
    const int64_t step = (INT64_C(1) << 33) + 12345;
    for (int64_t i = 1; i <= 6200; i++)
        insert(author, (i <= 4200 ? 2 * i : 2 * (i - 4200) + 1) * step, author->largest);
    for (int64_t i = 8401; i <= 10600; i++)
        insert(author, i * step, author->largest);
    delete_run(author, 100, 2500, true);
    delete_run(author, 0, 3000, false);
}

/* No bound is a key, since the years differ on whether the ends belong to the range. */
static void add_scans(Author *author, int64_t highest)
{
    for (size_t i = 0; i < 12; i++) {
        int64_t first = (int64_t)below(author, (uint64_t)highest / SPACING) * SPACING + 1;
        int64_t width = (int64_t)below(author, i % 2 ? 10 : 200) * SPACING + 1;
        CLI_PUSH(author->log, ((Op){i ? first : 1, OP_SCAN,
                                    .last_key = i ? first + width : highest + SPACING + 1}));
    }
}

static void write_scan(Author *author)
{
    insert_shuffled(author, SPACING, 600, ANY_SIZE);
    add_scans(author, 600 * SPACING);
    delete_run(author, 30, 150, false);
    delete_random(author, 150);
    add_scans(author, 600 * SPACING);
}

/* The same page numbers and many of the same keys in both, so that any mix-up shows. */
static void write_tables(Author *author)
{
    Author second = {.random = bpt_random(&author->random)};
    write_basic(&second);
    write_basic(author);
    Log first = author->log;
    author->log = (Log){0};
    for (size_t i = 0; i < bpt_max(first.count, second.log.count); i++) {
        if (i < first.count)
            CLI_PUSH(author->log, first.items[i]);
        if (i < second.log.count && second.log.items[i].kind != OP_REOPEN) {
            second.log.items[i].table = 1;
            CLI_PUSH(author->log, second.log.items[i]);
        }
    }
    free(first.items);
    free(second.log.items);
    free(second.live.items);
}

static void write_tidy(Author *author)
{
    insert_shuffled(author, SPACING, 400, ANY_SIZE);
    delete_random(author, 150);
    add(author, OP_REORGANIZE, 0, 0);
    add(author, OP_REOPEN, 0, 0);
    insert_ascending(author, SPACING + 5, 9000, author->largest);
    delete_run(author, 40, 600, false);
    delete_random(author, 400);
    add(author, OP_REORGANIZE, 0, 0);
    add(author, OP_REOPEN, 0, 0); /* the course calls it only as the program ends */
}

/* The tree's main paths come first, since blame reports the first failure in full. */
const Workload workloads[] = {
    {"basic", "leaf splits and merges, and reopening", write_basic},
    {"deep", "three levels and internal splits", write_deep},
    {"trim", "deleting runs from both ends and the middle; internal merges", write_trim},
    {"churn", "random inserts and deletes; borrowing from both sides", write_churn},
    {"drain", "deleting everything, then starting again", write_drain},
    {"sizes", "the smallest and the largest values", write_sizes},
    {"wide", "negative and 64-bit keys", write_wide},
    {"misses", "an empty table, repeated keys and absent ones", write_misses},
    {"wider", "64-bit keys in internal splits and merges", write_wider},
    {"grow", "more pages than a new file has", write_grow},
    {"scan", "ranges, where there is a db_scan", write_scan, CAN_SCAN},
    {"tables", "two tables at once, where there are table ids", write_tables, CAN_OPEN_TWO},
    {"tidy", "the file after db_reorganize, where there is one", write_tidy, CAN_REORGANIZE},
};
const size_t workload_count = BPT_COUNT(workloads);

const Workload *workload_named(const char *name)
{
    for (size_t i = 0; i < workload_count; i++)
        if (strcmp(workloads[i].name, name) == 0)
            return &workloads[i];
    return NULL;
}

bool is_chosen(const Choice *choice, const Workload *workload, uint32_t abilities)
{
    bool is_named = choice->names.count == 0;
    for (size_t i = 0; i < choice->names.count; i++)
        is_named |= strcmp(choice->names.items[i], workload->name) == 0;
    return is_named && !(workload->needs & ~abilities);
}

bpt_status check_choice(const Choice *choice, uint32_t abilities, const char *who, bpt_error *error)
{
    for (size_t i = 0; i < choice->names.count; i++) {
        const Workload *workload = workload_named(choice->names.items[i]);
        if (workload && workload->needs & ~abilities)
            return bpt_fail(error, BPT_INVALID, "%s run workload %s: %s", who, workload->name,
                            workload->purpose);
    }
    return BPT_OK;
}

static Log finish(Author *author)
{
    sweep(author);
    free(author->live.items);
    return author->log;
}

Log make_workload(const Workload *workload, uint64_t seed, const bpt_format *format)
{
    bool sized = bpt_has_slots(format);
    /* A fixed value is a C string to most engines, so it must leave room for the NUL. */
    Author author = {.random =
                         bpt_hash(seed, (const uint8_t *)workload->name, strlen(workload->name)),
                     .smallest = sized ? BPT_SLOTTED_VALUE_MIN : 1,
                     .largest = sized ? BPT_SLOTTED_VALUE_MAX : BPT_FIXED_VALUE - 1};
    workload->write(&author);
    return finish(&author);
}

/* An engine cannot give a value with a line end or a NUL in it as an answer. */
static bool can_be_answered(bpt_bytes value)
{
    return !memchr(value.data, '\n', value.size) && !memchr(value.data, '\r', value.size) &&
           !memchr(value.data, 0, value.size);
}

Log make_follow_up(const bpt_model *records, uint64_t seed)
{
    Author author = {.random = seed};
    for (size_t i = 0; i < records->capacity; i++)
        if (records->entries[i].live &&
            can_be_answered(bpt_model_value(records, &records->entries[i])))
            CLI_PUSH(author.live, bpt_key_to_int(BPT_KEY_I64, records->entries[i].key));
    sweep(&author);
    size_t old = author.live.count, stride = 1 + old / 600;
    for (size_t i = 0; i < bpt_max(old, 100); i += stride) {
        int64_t key = i < old ? author.live.items[i] : (int64_t)i * SPACING;
        if (key < INT64_MAX && !bpt_model_find(records, bpt_key_from_int(BPT_KEY_I64, key + 1)))
            insert(&author, key + 1, ANY_SIZE);
    }
    delete_run(&author, 30, bpt_min(author.live.count / 4, 400), false);
    delete_random(&author, bpt_min(author.live.count / 4, 400));
    return finish(&author);
}
