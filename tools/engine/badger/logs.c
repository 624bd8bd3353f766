/* The parts from which logs are made, and the workloads, which run with the real page size. */
#include "engine/badger/badger.h"

struct Generator {
    Log log;
    uint64_t seed;
};

static const struct {
    const char *exception, *name;
} calls[SPECIAL_CALLS] = {
    [BAD_LOW_OPERATOR] = {"BadOpcodesException", "a scan with LTE as its low operator"},
    [BAD_HIGH_OPERATOR] = {"BadOpcodesException", "a scan with GT as its high operator"},
    [LOW_ABOVE_HIGH] = {"BadScanrangeException", "a scan with low above high"},
    [NEXT_WITHOUT_SCAN] = {"ScanNotInitializedException", "scanNext before startScan"},
    [END_WITHOUT_SCAN] = {"ScanNotInitializedException", "endScan before startScan"},
    [EMPTY_RANGE] = {"NoSuchKeyFoundException", "startScan on a range without keys"},
    [OTHER_KEY_TYPE] = {"BadIndexInfoException", "reopening with another key type"},
    [SECOND_SCAN] = {"nothing", "startScan during a scan"},
    [CLOSING_IN_SCAN] = {"nothing", "closing during a scan"}};

const char *name_of_call(SpecialCall call)
{
    return calls[call].name;
}

Op special_call(SpecialCall call)
{
    Op op = {call, OP_CALL, .size = 0};
    op.size = (uint8_t)snprintf((char *)op.value, sizeof op.value, "%s from %s",
                                calls[call].exception, calls[call].name);
    return op;
}

/* The key at the start must not disturb the order. */
static int64_t keys_below(size_t count, KeyOrder order)
{
    return order == ASCENDING ? 0 : (int64_t)(order == DESCENDING ? count : count / 2);
}

int64_t lowest_key(size_t count, KeyOrder order)
{
    return FIRST_KEY - keys_below(count, order) * KEY_SPACING;
}

static size_t rank_at(size_t turn, size_t count, KeyOrder order)
{
    size_t inwards = order == OUTWARDS ? count - 1 - turn : turn;
    if (order == INWARDS || order == OUTWARDS)
        return inwards % 2 ? count - 1 - inwards / 2 : inwards / 2;
    return order == DESCENDING ? count - 1 - turn : turn;
}

void add_keys(Log *log, OpKind kind, size_t count, KeyOrder order, uint64_t seed)
{
    size_t first = log->count;
    for (size_t turn = 0; turn < count; turn++) {
        int64_t place = (int64_t)rank_at(turn, count, order) - keys_below(count, order);
        CLI_PUSH(*log, ((Op){FIRST_KEY + (place + (place >= 0)) * KEY_SPACING, kind, .size = 0}));
        Op *last = &log->items[log->count - 1],
           *other = order == SHUFFLED ? &log->items[first + bpt_random(&seed) % (turn + 1)] : last;
        Op moved = *other;
        *other = *last;
        *last = moved;
    }
}

void add_lookups(Log *log, size_t stride)
{
    int64_t low = FIRST_KEY, high = FIRST_KEY;
    for (size_t i = 0, count = log->count; i < count; i++) {
        Op op = log->items[i];
        if (op.kind != OP_INSERT)
            continue;
        low = op.key < low ? op.key : low;
        high = op.key > high ? op.key : high;
        if (stride && i % stride == 0)
            CLI_PUSH(*log, ((Op){op.key, OP_FIND, .size = 0}));
    }
    CLI_PUSH(*log, ((Op){low, OP_SCAN, .last_key = high}));
}

static void write_basic(Generator *generator)
{
    add_keys(&generator->log, OP_INSERT, 5000, SHUFFLED, generator->seed);
    CLI_PUSH(generator->log, ((Op){.kind = OP_REOPEN}));
    add_lookups(&generator->log, 25);
}

static void write_deep(Generator *generator)
{
    add_keys(&generator->log, OP_INSERT, 360000, ASCENDING, 0);
    for (size_t i = 0; i < 360000; i += 4999)
        CLI_PUSH(generator->log, ((Op){FIRST_KEY + (int64_t)i * KEY_SPACING, OP_FIND, .size = 0}));
}

const Workload badger_workloads[] = {
    {"basic", "leaf splits, reopening and scans, with the real page size", write_basic},
    {"deep", "an internal split with the real page size", write_deep, .adds_no_code = true,
     .waits_for_cases = true},
    {NULL}};

_Static_assert(BPT_COUNT(badger_workloads) == BADGER_WORKLOADS + 1,
               "BADGER_WORKLOADS is out of date");

Log make_badger_workload(const Workload *workload, uint64_t seed, const bpt_format *format)
{
    Generator generator = {{0}, seed};
    (void)format;
    workload->write(&generator);
    return generator.log;
}

/* The record ids of a table from elsewhere do not stand for its keys, so no scan could be judged.
 */
Log make_badger_follow_up(const bpt_model *records, uint64_t seed)
{
    Log log = {0};
    (void)records;
    add_keys(&log, OP_INSERT, 2000, SHUFFLED, seed);
    return log;
}
