/* Small experiments, run by the engine and by libdb, whose trees are then compared. */
#include "engine/hanyang/hanyang.h"

enum {
    VALUE_SIZE = 100,
    SPACING = 100
};

typedef struct {
    bool is_known;
    uint32_t height, leaves;
    uint32_t first_leaves[2]; /* their numbers of records */
    uint32_t first_internal;  /* the keys of the first page under the root */
} Shape;

typedef struct {
    const Runner *runner;
    Connection *connection;
    bpt_format format;
    Log log;
} Experiment;

static bpt_step measure(void *context, const bpt_visit *visit)
{
    Shape *shape = context;
    if (visit->arrival != BPT_ARRIVED)
        return BPT_WALK_PAST;
    shape->height = (uint32_t)bpt_max(shape->height, visit->depth + 1);
    if (visit->node.is_leaf && shape->leaves < BPT_COUNT(shape->first_leaves))
        shape->first_leaves[shape->leaves] = visit->node.count;
    shape->leaves += visit->node.is_leaf;
    if (!visit->node.is_leaf && visit->depth == 1 && visit->index == 0)
        shape->first_internal = visit->node.count;
    return BPT_WALK_INTO;
}

/* Of libdb's tree if a policy is given, and otherwise of the engine's. */
static Shape shape_after(const Experiment *experiment, const bpt_merge_policy *policy)
{
    const Engine *engine = &experiment->connection->engine;
    Ops ops = ops_of(&experiment->log, experiment->log.count);
    Shape shape = {false};
    CliText folder;
    bpt_image image;
    if (make_run_folder(experiment->runner, engine, &folder, NULL) != BPT_OK)
        return shape;
    CliText path = join_path(folder.text, "shape of the tree");
    bpt_table_options options = {&experiment->format, .create = true,
                                 .merge = policy ? *policy : 0};
    Text answers = {0};
    bool ran =
        policy ? run_reference(path.text, &options, ops, &answers, NULL) == BPT_OK
               : run_trial(experiment->runner, &(Trial){engine, ops, .keep = path.text}).verdict ==
                     PASSED;
    if (ran && bpt_image_open(&image, path.text, &(bpt_image_options){.prefer = &engine->format},
                              NULL) == BPT_OK) {
        shape.is_known = bpt_walk(&image, NULL, measure, &shape, NULL) == BPT_OK;
        bpt_image_close(&image);
    }
    remove_tree(folder.text);
    return shape;
}

static void start_ascending(Experiment *experiment, uint32_t count)
{
    experiment->log.count = 0;
    for (int64_t i = 1; i <= count; i++)
        CLI_PUSH(experiment->log, sample_insert(i * SPACING, 0, VALUE_SIZE));
}

static const bpt_merge_policy eager = BPT_MERGE_EAGER;

/* Returns whether the engine splits as the assignment does. */
static bool try_leaf_split(Experiment *experiment, uint32_t capacity)
{
    Strings *notes = &experiment->connection->notes;
    start_ascending(experiment, capacity + 1);
    Shape ours = shape_after(experiment, &eager), theirs = shape_after(experiment, NULL);
    if (!ours.is_known || !theirs.is_known)
        return false;
    if (theirs.leaves != ours.leaves)
        strings_add(notes, "%u records of %d bytes make %s; by the assignment's rule they make %u",
                    capacity + 1, VALUE_SIZE, bpt_word_plural(theirs.leaves, "leaf", "leaves").text,
                    ours.leaves);
    else if (theirs.first_leaves[0] != ours.first_leaves[0])
        strings_add(notes,
                    "a full leaf splits into %u and %u records; the assignment's rule gives %u "
                    "and %u",
                    theirs.first_leaves[0], theirs.first_leaves[1], ours.first_leaves[0],
                    ours.first_leaves[1]);
    return theirs.leaves == ours.leaves;
}

/* Overfills the left leaf while the right one has room. */
static void try_rotation(Experiment *experiment, uint32_t capacity, uint32_t left)
{
    start_ascending(experiment, capacity + 1);
    for (int64_t i = 1; i <= capacity + 1 - left; i++)
        CLI_PUSH(experiment->log, sample_insert(SPACING + i, 0, VALUE_SIZE));
    Shape theirs = shape_after(experiment, NULL);
    if (theirs.is_known && theirs.leaves == 2)
        strings_add(&experiment->connection->notes,
                    "a full leaf passes records to its sibling before it splits (rotation), which "
                    "only some years ask for");
}

static void try_internal_split(Experiment *experiment, uint32_t left)
{
    uint32_t capacity = experiment->format.internal.capacity;
    start_ascending(experiment, left * (capacity + 8));
    Shape ours = shape_after(experiment, &eager), theirs = shape_after(experiment, NULL);
    if (ours.is_known && theirs.is_known && theirs.height == ours.height &&
        theirs.first_internal != ours.first_internal)
        strings_add(&experiment->connection->notes,
                    "a full internal page keeps %u keys when it splits; the assignment's rule "
                    "keeps %u",
                    theirs.first_internal, ours.first_internal);
}

/* Deletes all but two records of the first leaf. */
static void try_merge(Experiment *experiment, uint32_t capacity, uint32_t left)
{
    bool has_threshold = bpt_has_slots(&experiment->format);
    start_ascending(experiment, 2 * capacity);
    for (int64_t i = 1; i + 2 <= left; i++)
        CLI_PUSH(experiment->log, ((Op){i * SPACING, OP_DELETE, .size = 0}));
    Shape ours = shape_after(experiment, &eager), theirs = shape_after(experiment, NULL);
    if (!ours.is_known || !theirs.is_known)
        return;
    if (theirs.first_leaves[0] == 2)
        strings_add(&experiment->connection->notes,
                    "a leaf with only 2 records left is not merged (delayed merge)%s",
                    has_threshold ? "; the assignment merges or refills at 2500 bytes of free space"
                                  : ", which most years ask for");
    else if (has_threshold && theirs.leaves != ours.leaves)
        strings_add(&experiment->connection->notes,
                    "deleting from the first leaf leaves %u leaves; the assignment's rules for "
                    "merging leave %u",
                    theirs.leaves, ours.leaves);
}

uint32_t leaf_capacity(const bpt_format *format, uint32_t value_size)
{
    return bpt_has_slots(format)
               ? (format->page_size - format->body) / (format->leaf.keys.stride + value_size)
               : format->leaf.capacity;
}

void compare_with_rules(const Runner *runner, Connection *connection)
{
    const Engine *engine = &connection->engine;
    if (engine->failure || !engine->has_format)
        return;
    Experiment experiment = {runner, connection, writable_format(&engine->format), {0}};
    uint32_t capacity = leaf_capacity(&experiment.format, VALUE_SIZE);
    report_progress(runner, "comparing %s with the assignment's rules", engine->typed);
    if (try_leaf_split(&experiment, capacity)) {
        uint32_t left = shape_after(&experiment, NULL).first_leaves[0];
        try_rotation(&experiment, capacity, left);
        try_internal_split(&experiment, (uint32_t)bpt_max(left, capacity / 2 + 1));
        if (engine->abilities & CAN_DELETE && !engine->flags_deletes)
            try_merge(&experiment, capacity, left);
    }
    free(experiment.log.items);
}
