/* The table of cases. Each grows its tree through the engine, which small pages make quick. */
#include "engine/badger/badger.h"

enum {
    ORDERS = SHUFFLED + 4, /* the last ones are shuffled in other ways */
    OPERATOR_PAIRS = 4,
    ONE_PAGE = 3, /* keys; a small leaf has room for about 10, and an internal page for about 14 */
    FEW_LEAVES = 32,
    ONE_INTERNAL_SPLIT = 170,
    HEIGHT_4 = 2000
};

typedef struct CaseKind CaseKind;

struct CaseKind {
    const char *name, *topic;
    OpKind op;
    uint32_t keys, positions;
    void (*write)(const CaseKind *kind, uint32_t position, uint64_t seed, Log *log);
    uint32_t key_type;
};

static KeyOrder order_at(uint32_t position)
{
    return (KeyOrder)bpt_min(position, SHUFFLED);
}

static void write_inserts(const CaseKind *kind, uint32_t position, uint64_t seed, Log *log)
{
    add_keys(log, OP_INSERT, kind->keys, order_at(position), seed + position);
}

static void write_finds(const CaseKind *kind, uint32_t position, uint64_t seed, Log *log)
{
    write_inserts(kind, position, seed, log);
    add_lookups(log, 1);
}

static void write_reopening(const CaseKind *kind, uint32_t position, uint64_t seed, Log *log)
{
    add_keys(log, OP_INSERT, kind->keys, ASCENDING, seed + position);
    CLI_PUSH(*log, ((Op){.kind = OP_REOPEN}));
    for (int64_t i = 1; i <= FEW_LEAVES; i++)
        CLI_PUSH(*log, ((Op){FIRST_KEY + i * KEY_SPACING + 5, OP_INSERT, .size = 0}));
    CLI_PUSH(*log, ((Op){.kind = OP_REOPEN}));
}

static void write_deletes(const CaseKind *kind, uint32_t position, uint64_t seed, Log *log)
{
    write_inserts(kind, position, seed, log);
    add_keys(log, OP_DELETE, kind->keys, order_at(position), seed + position + ORDERS);
}

static void add_scan(Log *log, int64_t low, int64_t high, uint32_t pair)
{
    CLI_PUSH(*log, ((Op){low, OP_SCAN, .open_ends = (uint8_t)pair, .last_key = high}));
}

/* Every key is a bound in turn, so every edge of a leaf is one too. */
static void add_scans(const CaseKind *kind, uint32_t pair, int64_t shift, Log *log)
{
    add_keys(log, OP_INSERT, kind->keys, ASCENDING, 0);
    for (int64_t i = 0; i + 3 <= kind->keys; i++)
        for (int64_t width = 3; width > 0; width--) {
            int64_t low = FIRST_KEY + i * KEY_SPACING + shift;
            add_scan(log, low, low + width * KEY_SPACING - 2 * shift, pair);
        }
}

static void write_scans_on_keys(const CaseKind *kind, uint32_t pair, uint64_t seed, Log *log)
{
    (void)seed;
    add_scans(kind, pair, 0, log);
}

static void write_scans_between(const CaseKind *kind, uint32_t pair, uint64_t seed, Log *log)
{
    (void)seed;
    add_scans(kind, pair, 3, log);
}

static void write_scans_beyond(const CaseKind *kind, uint32_t pair, uint64_t seed, Log *log)
{
    int64_t last = FIRST_KEY + (int64_t)kind->keys * KEY_SPACING;
    add_keys(log, OP_INSERT, kind->keys, ASCENDING, seed);
    add_scan(log, FIRST_KEY - 100, FIRST_KEY + 25, pair);
    add_scan(log, FIRST_KEY - 100, FIRST_KEY - 50, pair);
    add_scan(log, last - 25, last + 100, pair);
    add_scan(log, last, last + 100, pair);
    add_scan(log, last + 50, last + 100, pair);
    add_scan(log, FIRST_KEY - 100, last + 100, pair);
}

static void write_call(const CaseKind *kind, uint32_t position, uint64_t seed, Log *log)
{
    add_keys(log, OP_INSERT, kind->keys, ASCENDING, seed);
    CLI_PUSH(*log, special_call((SpecialCall)position));
}

/* Simple kinds come first, since a fault is shown with the first case that has it. */
static const CaseKind kinds[] = {
    {"create an index", "open", OP_INSERT, 0, 1, write_inserts},
    {"insert", "insert", OP_INSERT, ONE_PAGE, SHUFFLED + 1, write_inserts},
    {"leaf split", "leaf split", OP_INSERT, FEW_LEAVES, ORDERS, write_inserts},
    {"internal split", "internal split", OP_INSERT, ONE_INTERNAL_SPLIT, ORDERS, write_inserts},
    {"splits up to height 4", "internal split", OP_INSERT, HEIGHT_4, ORDERS, write_inserts},
    {"find in one leaf", "find", OP_FIND, ONE_PAGE, 1, write_finds},
    {"find", "find", OP_FIND, FEW_LEAVES, SHUFFLED + 1, write_finds},
    {"find at height 3", "find", OP_FIND, ONE_INTERNAL_SPLIT, SHUFFLED + 1, write_finds},
    {"scan with bounds on keys", "scan", OP_SCAN, FEW_LEAVES, OPERATOR_PAIRS, write_scans_on_keys},
    {"scan with bounds between keys", "scan", OP_SCAN, FEW_LEAVES, OPERATOR_PAIRS,
     write_scans_between},
    {"scan with bounds beyond the keys", "scan ends", OP_SCAN, FEW_LEAVES, OPERATOR_PAIRS,
     write_scans_beyond},
    {"scan at height 3", "scan", OP_SCAN, ONE_INTERNAL_SPLIT, OPERATOR_PAIRS, write_scans_on_keys},
    {"exception", "exception", OP_CALL, FEW_LEAVES, EMPTY_RANGE, write_call},
    {"reopen a new index", "open", OP_REOPEN, 0, 1, write_reopening},
    {"reopen after leaf splits", "open", OP_REOPEN, FEW_LEAVES, 1, write_reopening},
    {"reopen after internal splits", "open", OP_REOPEN, ONE_INTERNAL_SPLIT, 1, write_reopening},
    {"buffer rules in leaf splits", "buffer", OP_INSERT, FEW_LEAVES, SHUFFLED + 1, write_inserts},
    {"buffer rules in internal splits", "buffer", OP_INSERT, ONE_INTERNAL_SPLIT, SHUFFLED + 1,
     write_inserts},
    {"buffer rules in scans", "buffer", OP_SCAN, FEW_LEAVES, OPERATOR_PAIRS, write_scans_beyond},
    {"buffer rules in reopening", "buffer", OP_REOPEN, FEW_LEAVES, 1, write_reopening},
    {"delete", "delete", OP_DELETE, ONE_PAGE, SHUFFLED + 1, write_deletes},
    {"leaf merge and borrowing", "leaf merge", OP_DELETE, FEW_LEAVES, SHUFFLED + 1, write_deletes},
    {"internal merge and borrowing", "internal merge", OP_DELETE, ONE_INTERNAL_SPLIT, SHUFFLED + 1,
     write_deletes},
    {"leaf split with double keys", "leaf split", OP_FIND, FEW_LEAVES, SHUFFLED + 1, write_finds,
     1},
    {"internal split with double keys", "internal split", OP_INSERT, HEIGHT_4 / 4, SHUFFLED + 1,
     write_inserts, 1},
    {"leaf split with string keys", "leaf split", OP_FIND, FEW_LEAVES, SHUFFLED + 1, write_finds,
     2},
    {"internal split with string keys", "internal split", OP_INSERT, HEIGHT_4 / 4, SHUFFLED + 1,
     write_inserts, 2},
};

static bpt_word place_at(const CaseKind *kind, uint32_t position)
{
    static const char *const orders[] = {"ascending keys", "descending keys", "keys from both ends",
                                         "keys from the middle", "random keys"};
    if (kind->positions == 1)
        return (bpt_word){""};
    if (kind->op == OP_CALL)
        return bpt_wordf("%s", name_of_call((SpecialCall)position));
    if (kind->op == OP_SCAN)
        return bpt_wordf("%s and %s", position & OPEN_LOW ? "GT" : "GTE",
                         position & OPEN_HIGH ? "LT" : "LTE");
    return position > SHUFFLED ? bpt_wordf("random keys %u", position - SHUFFLED + 1)
                               : bpt_wordf("%s", orders[position]);
}

void list_badger_cases(const Runner *runner, const Connection *connection, uint64_t seed,
                       Cases *cases)
{
    (void)runner;
    *cases = (Cases){.seed = seed};
    for (const CaseKind *kind = kinds; kind < kinds + BPT_COUNT(kinds); kind++) {
        const Engine *engine = &connection->variants[kind->key_type];
        for (uint32_t position = 0; position < kind->positions; position++)
            CLI_PUSH(cases->list, ((Case){.engine = engine,
                                          .kind = kind->name,
                                          .topic = kind->topic,
                                          .group = group_of(kind->topic, kind->op),
                                          .place = place_at(kind, position),
                                          .op = kind->op,
                                          .row = (size_t)(kind - kinds),
                                          .position = position,
                                          .is_long = true,
                                          .ignores_rules = strcmp(kind->topic, "buffer") != 0,
                                          .why_skipped = engine->failure ? engine->failure
                                                         : kind->op == OP_DELETE &&
                                                                 !(engine->abilities & CAN_DELETE)
                                                             ? "it has no deleteEntry"
                                                             : NULL}));
    }
}

bpt_status set_up_badger_case(const Runner *runner, const Cases *cases, const Case *one,
                              CaseInput *input, bpt_error *error)
{
    (void)runner, (void)error;
    *input = (CaseInput){.tree_pages = 0};
    kinds[one->row].write(&kinds[one->row], one->position, cases->seed, &input->log);
    return BPT_OK;
}
