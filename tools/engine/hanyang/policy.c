/*
 * Learning how full an engine lets its pages become, and whether it can start from our tables.
 *
 * An engine may go wrong on a page that is fuller or emptier than it would ever make one, and that
 * is no fault. So each limit is approached in steps: a start table has only fills that the engine
 * has reached in the step before.
 */
#include "engine/hanyang/tables.h"

#include "common/bisect.h"

enum {
    ROOT_KEYS = 2 /* that fit into the smallest internal page of any B+ tree */
};

typedef struct {
    const Runner *runner;
    const Engine *engine;
    Policy *policy;
    bool has_hung; /* then nothing more is tried, since each run would take a whole timeout */
} Learner;

/* The tree after a run, even if it is damaged. Its height is 0 if there is none. */
typedef struct {
    bool is_right;
    uint32_t height;
    bpt_level top[2]; /* the root, and the pages under it */
    uint64_t free_pages;
} Observation;

/* Frees the log. */
static Observation observe(Learner *learner, const StartTable *start, Log log, const char *keep)
{
    bpt_report *report = cli_need(calloc(1, sizeof *report));
    Outcome outcome = {NOT_RUN, .reason = ""};
    if (!learner->has_hung)
        outcome = run_trial(learner->runner, &(Trial){learner->engine, ops_of(&log, log.count),
                                                      start, keep, report});
    learner->has_hung |= outcome.verdict == TIMED_OUT;
    Observation seen = {outcome.verdict == PASSED && !*outcome.flaws[FLAW_LEAK].reason,
                        report->height,
                        {report->levels[0], report->levels[1]},
                        report->free_pages};
    bpt_report_free(report);
    free(report);
    free(log.items);
    return seen;
}

static void add_run(Log *log, OpKind kind, int64_t first, uint64_t count)
{
    for (int64_t key = first; count > 0; count--, key += KEY_STEP)
        CLI_PUSH(*log, case_op(kind, key));
}

static Observation grow(Learner *learner, uint64_t records, const char *keep)
{
    Log log = {0};
    add_run(&log, OP_INSERT, KEY_STEP, records);
    return observe(learner, NULL, log, keep);
}

static bpt_status overfills_leaf(void *context, size_t records, bool *is_bad, bpt_error *error)
{
    Observation seen = grow(context, records, NULL);
    (void)error;
    *is_bad = !seen.is_right || seen.height != 1;
    return BPT_OK;
}

static uint32_t learn_leaf_capacity(Learner *learner)
{
    uint32_t usual = leaf_capacity(&learner->policy->format, CASE_VALUE_SIZE);
    Interval records = {0, usual};
    bool is_smaller = false;
    overfills_leaf(learner, usual, &is_smaller, NULL);
    if (is_smaller)
        bisect(&records, overfills_leaf, learner, NULL);
    return is_smaller ? (uint32_t)records.good : usual;
}

static uint32_t records_at_end(bpt_image *image, bpt_aim end, uint32_t most)
{
    bpt_path *path = cli_need(malloc(sizeof *path));
    bpt_link root = bpt_image_header(image).root;
    bool arrives = bpt_descend(image, root, BPT_PAGE_UNKNOWN, end, (bpt_key){0}, path);
    uint32_t count = arrives && path->leaf.count > 0 ? path->leaf.count : most;
    free(path);
    return (uint32_t)bpt_min(count, most);
}

/* Has the engine grow a small tree. Takes its header, and describes a tree of the same shape. */
static bool copy_own_table(Learner *learner, uint32_t records, TreeFill *copy)
{
    Policy *policy = learner->policy;
    CliText folder;
    bpt_image image;
    if (make_run_folder(learner->runner, learner->engine, &folder, NULL) != BPT_OK)
        return false;
    CliText path = join_path(folder.text, "the engine's own table");
    Observation seen = grow(learner, records, path.text);
    bool is_open = seen.is_right &&
                   bpt_image_open(&image, path.text,
                                  &(bpt_image_options){.format = &policy->format}, NULL) == BPT_OK;
    if (is_open) {
        uint32_t first = records_at_end(&image, BPT_AIM_FIRST, policy->leaf.most);
        uint32_t keys = seen.height == 2 ? (uint32_t)seen.top[0].keys : ROOT_KEYS;
        bpt_image_read(&image, 0, policy->header);
        policy->own_pages = image.pages;
        *copy = (TreeFill){(uint32_t)bpt_min(seen.height, 2),
                           {{records_at_end(&image, BPT_AIM_LAST, policy->leaf.most), first, first},
                            {keys, .index = keys}},
                           KEY_STEP,
                           bpt_max(seen.free_pages, SPARE_PAGES)};
        bpt_image_close(&image);
    }
    remove_tree(folder.text);
    return is_open;
}

/* Finds or deletes all `records`, or adds many. Without a start, the engine first inserts them. */
static bool works_on(Learner *learner, const StartTable *start, uint64_t records, OpKind kind)
{
    Log log = {0};
    if (!start) {
        add_run(&log, OP_INSERT, KEY_STEP, records);
        CLI_PUSH(log, case_op(OP_REOPEN, 0));
    }
    if (kind == OP_INSERT)
        add_run(&log, kind, 1, SPARE_PAGES * learner->policy->leaf.most);
    else
        add_run(&log, kind, KEY_STEP, records);
    return observe(learner, start, log, NULL).is_right;
}

/*
 * A change that also fails on the engine's own table is its fault, and the cases should show it.
 * But no case can tell anything if it cannot even find our records.
 */
static bool takes_table(Learner *learner, const TreeFill *fill, OpKind kind)
{
    BuiltTable table;
    bool is_built = build_table(learner->runner, learner->policy, fill, &table, NULL) == BPT_OK;
    uint64_t records = table.start.records.live;
    bool is_taken = is_built && (works_on(learner, &table.start, records, kind) ||
                                 (kind != OP_FIND && !works_on(learner, NULL, records, kind)));
    free_table(&table);
    return is_taken;
}

static bool reads_tables(Learner *learner)
{
    const LevelFill thin = {1, 1, 1, 0};
    return takes_table(learner, &(TreeFill){1, {thin}, KEY_STEP, SPARE_PAGES}, OP_FIND) &&
           takes_table(learner,
                       &(TreeFill){CASE_HEIGHT, {thin, thin, thin, thin}, KEY_STEP, SPARE_PAGES},
                       OP_FIND);
}

static const char *why_no_tables(Learner *learner)
{
    Policy *policy = learner->policy;
    TreeFill copy;
    policy->leaf.most = learn_leaf_capacity(learner);
    if (policy->leaf.most < 2 || !(copy_own_table(learner, 2 * policy->leaf.most, &copy) ||
                                   copy_own_table(learner, policy->leaf.most, &copy)))
        return "it cannot fill one leaf yet";
    policy->needs_long_file = !reads_tables(learner);
    if (policy->needs_long_file && !reads_tables(learner))
        return "it cannot read a table that libdb wrote in its format";
    if (!takes_table(learner, &copy, OP_INSERT) ||
        (learner->engine->abilities & CAN_DELETE && !takes_table(learner, &copy, OP_DELETE)))
        return "it cannot change a table that libdb wrote in its format";
    return NULL;
}

/* Moves a fill by up to `step` entries. Returns the new fill, or 0 if a page split or merged. */
typedef uint32_t (*FillStep)(Learner *learner, uint32_t fill, uint32_t step);

/* Splits `step` of the full leaves under a root. */
static uint32_t fill_root(Learner *learner, uint32_t keys, uint32_t step)
{
    uint32_t full = learner->policy->leaf.most;
    TreeFill fill = {2, {{full, full, full}, {keys}}, KEY_STEP, SPARE_PAGES + step};
    BuiltTable table;
    Log log = {0};
    bool is_built = build_table(learner->runner, learner->policy, &fill, &table, NULL) == BPT_OK;
    for (size_t i = 0; is_built && i < bpt_min(step, table.first_keys.count); i++)
        CLI_PUSH(log, case_op(OP_INSERT, table.first_keys.items[i] + 1));
    Observation seen = is_built ? observe(learner, &table.start, log, NULL) : (Observation){0};
    free_table(&table);
    return seen.height == 2 && seen.top[0].keys > keys ? (uint32_t)seen.top[0].keys : 0;
}

/* The two pages under a root have `total` entries, and lose one in turn. */
static uint32_t drain_pair(Learner *learner, uint32_t height, uint32_t total, uint32_t step)
{
    uint32_t least = learner->policy->leaf.least, left = total - total / 2;
    TreeFill fill = {height, {{least, least, least}}, KEY_STEP, SPARE_PAGES};
    BuiltTable table;
    Log log = {0};
    fill.levels[height - 2] = (LevelFill){left, total / 2, .index = 0};
    fill.levels[height - 1] = (LevelFill){1, .index = 0};
    bool is_built = build_table(learner->runner, learner->policy, &fill, &table, NULL) == BPT_OK;
    for (uint32_t i = 0; is_built && i < step && (height == 2 || i / 2 * 2 < total / 2); i++) {
        const int64_t *first = table.first_keys.items;
        /* An internal page loses a key when every second leaf merges with its neighbour. */
        int64_t key = height == 2 ? first[i % 2] + (int64_t)(i / 2) * KEY_STEP
                                  : first[i % 2 * (left + 1) + i / 2 * 2 + 1];
        add_run(&log, OP_DELETE, key, 1);
    }
    Observation seen = is_built ? observe(learner, &table.start, log, NULL) : (Observation){0};
    free_table(&table);
    bool has_pair = seen.height == height && seen.top[0].keys == 1;
    return has_pair && seen.top[1].keys < total ? (uint32_t)seen.top[1].keys : 0;
}

static uint32_t drain_leaves(Learner *learner, uint32_t total, uint32_t step)
{
    return drain_pair(learner, 2, total, step);
}

static uint32_t drain_internals(Learner *learner, uint32_t total, uint32_t step)
{
    return drain_pair(learner, 3, total, step);
}

/* Each step at most doubles or halves the fill. After one has gone too far, the rest is bisected.
 */
static uint32_t approach(Learner *learner, FillStep move, uint32_t fill, uint32_t bound)
{
    bool rises = bound > fill;
    for (uint32_t misses = 0; rises ? fill < bound : fill > bound;) {
        uint32_t room = rises ? bound - fill : fill - bound;
        /* The limit is often the fill that was reached, half a page, and a step of 1 shows that. */
        uint32_t step = misses == 1 ? 1 : misses ? (room + 1) / 2 : room;
        step = (uint32_t)bpt_min(step, rises ? fill + 1 : fill / 2);
        uint32_t reached = move(learner, fill, step);
        if (!reached)
            bound = rises ? fill + step - 1 : fill - step + 1;
        misses += !reached || misses == 1;
        fill = reached ? reached : fill;
    }
    return fill;
}

/* 0 if two such pages would not even fit into one, so that no merge was seen. */
static uint32_t learn_least(Learner *learner, FillStep drain, uint32_t most)
{
    uint32_t least = approach(learner, drain, 2 * most, 2) / 2;
    return least <= most / 2 + 1 ? least : 0;
}

Policy *learn_policy(const Runner *runner, const Engine *engine)
{
    Policy *policy = cli_need(calloc(1, sizeof *policy));
    Learner learner = {runner, engine, policy, false};
    policy->format = writable_format(&engine->format);
    policy->why_no_tables = !engine->has_format || engine->has_own_layout
                                ? "the format of its file is not known"
                                : why_no_tables(&learner);
    if (learner.has_hung)
        policy->why_no_tables = "it hangs on a small table";
    if (policy->why_no_tables)
        return policy;
    uint32_t most = approach(&learner, fill_root, ROOT_KEYS, policy->format.internal.capacity);
    policy->internal.most = most;
    if (engine->abilities & CAN_DELETE && !engine->flags_deletes)
        policy->leaf.least = learn_least(&learner, drain_leaves, policy->leaf.most);
    if (policy->leaf.least)
        policy->internal.least = learn_least(&learner, drain_internals, most);
    return policy;
}
