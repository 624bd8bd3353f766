/* The table of cases. Most start one operation before a split or a merge, in a tree that we build.
 */
#include "engine/hanyang/tables.h"

#define WIDE_KEY_STEP ((INT64_C(1) << 33) + 12346) /* no key keeps its order if cut to an int */

/* How full a page is. */
typedef enum {
    NO_PAGE,
    ROOMY, /* it can gain or lose an entry */
    INNER, /* the same, and the path always takes its middle child */
    FULL,
    LEAST,
    SINGLE,    /* a root with one entry */
    JUST_FITS, /* a neighbour that a merge would fill exactly */
    JUST_OVER  /* and one with an entry more */
} Fill;

enum {
    ANY_CHANGE = INT32_MAX
};

typedef struct CaseKind CaseKind;

/* What a case's log is written from. */
typedef struct {
    const CaseKind *kind;
    const BuiltTable *table;
    int64_t key, key_step; /* `key` is the record at the case's position */
    int64_t new_key;       /* and this one would be inserted there */
    uint64_t seed;
} CaseKeys;

struct CaseKind {
    const char *name, *topic;
    OpKind op;
    Fill levels[CASE_HEIGHT]; /* on the path, from the leaf up; none is no start table */
    int32_t change;           /* in the number of the tree's pages, if the engine does as named */
    Fill neighbours;          /* of the highest page that is full or at its least */
    void (*write)(const CaseKeys *keys, Log *log); /* NULL: the one operation, at each position */
    bool misses;                                   /* the operation must change nothing */
    bool is_uniform; /* the pages off the path are filled alike, and not nearly empty */
};

static void add(Log *log, OpKind kind, int64_t key)
{
    CLI_PUSH(*log, case_op(kind, key));
}

static void write_one_op(const CaseKeys *keys, Log *log)
{
    bool is_new = (keys->kind->op == OP_INSERT) != keys->kind->misses;
    int64_t key = is_new ? keys->new_key : keys->key;
    add(log, keys->kind->op, key);
    add(log, OP_FIND, key);
    add(log, OP_FIND, keys->key + keys->key_step);
    add(log, OP_FIND, keys->key - keys->key_step);
}

static void write_creation(const CaseKeys *keys, Log *log)
{
    add(log, OP_FIND, keys->new_key);
    write_one_op(keys, log);
}

static void write_reopening(const CaseKeys *keys, Log *log)
{
    add(log, OP_REOPEN, 0);
    write_creation(keys, log);
    add(log, OP_REOPEN, 0);
    add(log, OP_FIND, keys->new_key);
}

static void write_emptying(const CaseKeys *keys, Log *log)
{
    add(log, OP_INSERT, keys->key);
    add(log, OP_DELETE, keys->key);
    add(log, OP_REOPEN, 0);
    add(log, OP_FIND, keys->key);
    add(log, OP_INSERT, keys->new_key);
    add(log, OP_FIND, keys->new_key);
}

/* More splits than there are free pages. */
static void write_growth(const CaseKeys *keys, Log *log)
{
    for (int64_t i = 1; i <= (int64_t)SPARE_PAGES * BPT_MAX_SLOTS / 2; i++)
        add(log, OP_INSERT, ((int64_t)keys->table->start.records.live + i) * keys->key_step);
}

static void write_reuse(const CaseKeys *keys, Log *log)
{
    for (int64_t i = 1; i <= (int64_t)keys->table->start.records.live; i++)
        add(log, OP_DELETE, i * keys->key_step);
    write_growth(keys, log);
}

static void write_finds(const CaseKeys *keys, Log *log)
{
    for (int64_t i = 1; i <= (int64_t)keys->table->start.records.live; i += 7)
        add(log, OP_FIND, i * keys->key_step);
}

static void write_mixture(const CaseKeys *keys, Log *log)
{
    *log = make_follow_up(&keys->table->start.records, keys->seed);
}

/* Simple kinds come first, since a fault is shown with the first case that has it. */
static const CaseKind kinds[] = {
    {"create a table", "open", OP_INSERT, {NO_PAGE}, ANY_CHANGE, .write = write_creation},
    {"reopen an empty table", "open", OP_INSERT, {NO_PAGE}, ANY_CHANGE, .write = write_reopening},
    {"find", "find", OP_FIND, {FULL, FULL, ROOMY}, 0},
    {"find an absent key", "find", OP_FIND, {FULL, ROOMY}, 0, .misses = true},
    {"read a table that libdb wrote",
     "compatibility",
     OP_FIND,
     {FULL, ROOMY, SINGLE},
     0,
     .write = write_finds,
     .is_uniform = true},
    {"insert into the root leaf", "insert", OP_INSERT, {ROOMY}, 0},
    {"insert", "insert", OP_INSERT, {ROOMY, ROOMY}, 0},
    {"insert a key again", "insert", OP_INSERT, {FULL, ROOMY}, 0, .misses = true},
    {"reopen a deep table",
     "open",
     OP_INSERT,
     {ROOMY, ROOMY, ROOMY, ROOMY},
     0,
     .write = write_reopening},
    {"split of the root leaf", "leaf split", OP_INSERT, {FULL}, 2},
    {"leaf split", "leaf split", OP_INSERT, {FULL, ROOMY}, 1},
    {"leaf split at height 3", "leaf split", OP_INSERT, {FULL, ROOMY, INNER}, 1},
    {"rotation", "rotation", OP_INSERT, {FULL, ROOMY}, 0, ROOMY},
    {"rotation at height 3", "rotation", OP_INSERT, {FULL, ROOMY, INNER}, 0, ROOMY},
    {"file growth", "free pages", OP_INSERT, {FULL}, ANY_CHANGE, .write = write_growth},
    {"split of an internal root", "internal split", OP_INSERT, {FULL, FULL}, 3},
    {"internal split", "internal split", OP_INSERT, {FULL, FULL, ROOMY}, 2},
    {"splits up to a new root at height 4", "internal split", OP_INSERT, {FULL, FULL, FULL}, 4},
    {"splits at height 4", "internal split", OP_INSERT, {FULL, FULL, FULL, ROOMY}, 3},

    {"delete from the root leaf", "delete", OP_DELETE, {ROOMY}, 0},
    {"delete", "delete", OP_DELETE, {ROOMY, ROOMY}, 0},
    {"delete an absent key", "delete", OP_DELETE, {ROOMY, ROOMY}, 0, .misses = true},
    {"delete the last record", "emptying", OP_DELETE, {SINGLE}, ANY_CHANGE},
    {"reopen an emptied table",
     "emptying",
     OP_DELETE,
     {NO_PAGE},
     ANY_CHANGE,
     .write = write_emptying},
    {"leaf merge", "leaf merge", OP_DELETE, {LEAST, ROOMY}, -1},
    {"leaf merge at height 3", "leaf merge", OP_DELETE, {LEAST, ROOMY, INNER}, -1},
    {"leaf merge that just fits", "leaf merge", OP_DELETE, {LEAST, ROOMY}, ANY_CHANGE, JUST_FITS},
    {"leaf merge that removes the root", "root", OP_DELETE, {LEAST, SINGLE}, -2},
    {"leaf borrowing", "leaf borrowing", OP_DELETE, {LEAST, ROOMY}, 0, FULL},
    {"leaf borrowing when a merge just does not fit",
     "leaf borrowing",
     OP_DELETE,
     {LEAST, ROOMY},
     0,
     JUST_OVER},
    {"reuse of freed pages",
     "free pages",
     OP_DELETE,
     {LEAST, ROOMY},
     ANY_CHANGE,
     .write = write_reuse,
     .is_uniform = true},
    {"internal merge", "internal merge", OP_DELETE, {LEAST, LEAST, ROOMY}, -2},
    {"internal merge that just fits",
     "internal merge",
     OP_DELETE,
     {LEAST, LEAST, ROOMY},
     ANY_CHANGE,
     JUST_FITS},
    {"internal merge that removes the root", "root", OP_DELETE, {LEAST, LEAST, SINGLE}, -3},
    {"merges at height 4", "internal merge", OP_DELETE, {LEAST, LEAST, LEAST, ROOMY}, -3},
    {"internal borrowing", "internal borrowing", OP_DELETE, {LEAST, LEAST, ROOMY}, -1, FULL},
    {"internal borrowing when a merge just does not fit",
     "internal borrowing",
     OP_DELETE,
     {LEAST, LEAST, ROOMY},
     -1,
     JUST_OVER},
    {"borrowing at height 4",
     "internal borrowing",
     OP_DELETE,
     {LEAST, LEAST, LEAST, SINGLE},
     -2,
     FULL},

    {"many operations on full pages",
     "many",
     OP_INSERT,
     {FULL, FULL, SINGLE},
     ANY_CHANGE,
     .write = write_mixture,
     .is_uniform = true},
    {"many operations on pages at their least",
     "many",
     OP_DELETE,
     {LEAST, LEAST, ROOMY},
     ANY_CHANGE,
     FULL,
     write_mixture,
     .is_uniform = true},
};

typedef enum {
    FIRST,
    BEFORE_MIDDLE,
    MIDDLE,
    AFTER_MIDDLE,
    LAST,
    POSITIONS
} Position;

static uint32_t index_at(Position position, uint32_t last)
{
    uint32_t middle = (last + 1) / 2;
    const uint32_t indexes[] = {0, middle - (middle > 0), middle, middle + (middle < last), last};
    return indexes[position];
}

static uint32_t entries_for(Fill fill, FillLimits limits, bool is_leaf, bool is_root, OpKind op)
{
    const uint32_t enough = is_leaf ? 6 : 4; /* for five positions */
    uint32_t roomy = is_root        ? enough
                     : limits.least ? (uint32_t)bpt_max(limits.least + 2, enough)
                                    : limits.most;
    /* An internal merge also takes the parent's key. */
    uint32_t fits = limits.most - (limits.least - 1) - !is_leaf;
    switch (fill) {
    case FULL:
        return limits.most;
    case LEAST:
        return limits.least;
    case SINGLE:
        return 1;
    case JUST_FITS:
    case JUST_OVER:
        return (uint32_t)bpt_min(bpt_max(fits + (fill == JUST_OVER), limits.least), limits.most);
    default:
        return (uint32_t)bpt_min(roomy, limits.most - (op == OP_INSERT));
    }
}

/* Only pages that the operation may touch need to be as full as the engine would keep them. */
static Fill neighbours_at(const CaseKind *kind, uint32_t level)
{
    Fill own = kind->levels[level];
    bool is_highest = level + 1 == CASE_HEIGHT || kind->levels[level + 1] != own;
    if (is_highest && kind->neighbours && (own == FULL || own == LEAST))
        return kind->neighbours;
    return level == 0 || own == LEAST || kind->is_uniform ? own : SINGLE;
}

static TreeFill fill_for(const CaseKind *kind, const Policy *policy, const Case *one)
{
    TreeFill fill = {0,
                     {{0}},
                     one->has_wide_keys ? WIDE_KEY_STEP : KEY_STEP,
                     SPARE_PAGES,
                     kind->write == write_growth};
    while (fill.height < CASE_HEIGHT && kind->levels[fill.height] != NO_PAGE)
        fill.height++;
    for (uint32_t i = 0; i < fill.height; i++) {
        FillLimits limits = i == 0 ? policy->leaf : policy->internal;
        LevelFill *level = &fill.levels[i];
        level->target =
            entries_for(kind->levels[i], limits, i == 0, i + 1 == fill.height, kind->op);
        level->neighbours = entries_for(neighbours_at(kind, i), limits, i == 0, false, kind->op);
        level->others = kind->is_uniform ? level->target : 1;
        bool takes_record = i == 0 && (kind->op != OP_INSERT || kind->misses);
        level->index = index_at(kind->levels[i] == INNER ? MIDDLE : (Position)one->position,
                                level->target - takes_record);
    }
    return fill;
}

static const char *why_skipped(const CaseKind *kind, const Policy *policy, const Engine *engine)
{
    if (kind->op == OP_DELETE && !(engine->abilities & CAN_DELETE))
        return "it cannot delete";
    if (kind->levels[0] != NO_PAGE && policy->why_no_tables)
        return policy->why_no_tables;
    if (kind->levels[0] == LEAST && !policy->leaf.least)
        return engine->flags_deletes ? "it only flags deleted records"
                                     : "it was not seen to merge two leaves";
    if (kind->levels[1] == LEAST && !policy->internal.least)
        return "it was not seen to merge two internal pages";
    return NULL;
}

void list_cases(const Runner *runner, const Connection *connection, uint64_t seed, Cases *cases)
{
    static const char *const positions[] = {"first", "before the middle", "in the middle",
                                            "after the middle", "last"};
    const Engine *engine = &connection->engine;
    *cases = (Cases){learn_policy(runner, engine), seed, .list = {0}};
    for (const CaseKind *kind = kinds; kind < kinds + BPT_COUNT(kinds); kind++)
        for (uint32_t i = 0; i < (kind->write ? 1 : 2 * POSITIONS); i++) {
            Case one = {.engine = engine,
                        .kind = kind->name,
                        .topic = kind->topic,
                        .group = group_of(kind->topic, kind->op),
                        .op = kind->op,
                        .row = (size_t)(kind - kinds),
                        .position = kind->write ? MIDDLE : i % POSITIONS,
                        .has_wide_keys = i >= POSITIONS,
                        .is_long = kind->is_uniform || kind->write == write_growth,
                        .why_skipped = why_skipped(kind, cases->policy, engine)};
            if (!kind->write)
                one.place =
                    bpt_wordf("%skey %s", kind->op == OP_INSERT && !kind->misses ? "new " : "",
                              positions[one.position]);
            CLI_PUSH(cases->list, one);
        }
}

static CaseKeys keys_for(const CaseKind *kind, const TreeFill *fill, const BuiltTable *table)
{
    int64_t step = fill->key_step, index = fill->levels[0].index;
    int64_t key = fill->height ? table->first_keys.items[table->target_leaf] + index * step : step;
    /* A key below a leaf's first belongs to the leaf before, if there is one. */
    bool goes_after = index == 0 && table->target_leaf > 0;
    return (CaseKeys){kind, table, key, step, goes_after ? key + step / 2 : key - step / 2, 0};
}

bpt_status set_up_case(const Runner *runner, const Cases *cases, const Case *one, CaseInput *input,
                       bpt_error *error)
{
    const CaseKind *kind = &kinds[one->row];
    TreeFill fill = fill_for(kind, cases->policy, one);
    BuiltTable table = {.nodes = 0};
    bpt_status status =
        fill.height ? build_table(runner, cases->policy, &fill, &table, error) : BPT_OK;
    *input = (CaseInput){table.start, .tree_pages = kind->change == ANY_CHANGE
                                                        ? 0
                                                        : (int64_t)table.nodes + kind->change};
    if (status == BPT_OK) {
        CaseKeys keys = keys_for(kind, &fill, &table);
        keys.seed = cases->seed;
        (kind->write ? kind->write : write_one_op)(&keys, &input->log);
        fit_log(&input->log, one->engine->abilities);
    }
    free(table.first_keys.items);
    return status;
}
