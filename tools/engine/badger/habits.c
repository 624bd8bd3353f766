/* Building the copy with small pages, and learning the format for each page size and key type. */
#include "engine/badger/badger.h"

#include "common/parallel.h"

static const char *const type_names[KEY_TYPES] = {"int", "double", "string"};

/* One engine while its format is learnt. */
typedef struct {
    const Runner *runner;
    Engine *engine;
    uint32_t key_type;
    bpt_word index_name;
    Layout layout;
    bool has_layout;
    bool closes;   /* the index, after each sample */
    Outcome first; /* of the smallest sample */
    Sample samples[SAMPLE_KINDS];
} Learner;

static void read_index_name(bpt_bytes output, bpt_word *name)
{
    for (bpt_bytes line; take_line(&output, &line);)
        if (take_prefix(&line, "#index "))
            *name = bpt_word_bytes(line, 40);
    if (name->text[strspn(name->text,
                          "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.,_-")])
        *name = bpt_wordf("relA.0");
}

static Outcome write_sample(Learner *learner, Sample *sample, size_t keys)
{
    Log log = {0};
    Run run = {0};
    add_keys(&log, OP_INSERT, keys, SHUFFLED, 1);
    if (learner->closes)
        CLI_PUSH(log, ((Op){.kind = OP_REOPEN}));
    bpt_model_free(&sample->keys);
    start_model(&sample->keys, learner->engine, NULL);
    apply_ops(&sample->keys, ops_of(&log, log.count), 0);
    Outcome outcome = run_trial(learner->runner, &(Trial){learner->engine, ops_of(&log, log.count),
                                                          .keep = sample->path.text, .run = &run});
    learner->has_layout = read_layout(bytes_of_text(&run.output), &learner->layout);
    read_index_name(bytes_of_text(&run.output), &learner->index_name);
    free_run(&run);
    free(log.items);
    return outcome;
}

static uint64_t write_and_fit(Learner *learner, bpt_format *format)
{
    bpt_key_type type = (bpt_key_type)(BPT_KEY_I32 + learner->key_type);
    learner->first = write_sample(learner, &learner->samples[ONE_LEAF], 2);
    size_t leaf = learner->has_layout ? (size_t)learner->layout.nodes[0].items.size / 8 : 682;
    if (learner->first.verdict == PASSED &&
        write_sample(learner, &learner->samples[TWO_LEVELS], 7 * leaf / 2).verdict == PASSED &&
        learner->layout.page_size == SMALL_PAGE)
        write_sample(learner, &learner->samples[THREE_LEVELS], 30 * leaf);
    if (learner->has_layout)
        return fit_format(&learner->layout, type, learner->samples, format);
    bpt_image image = {0};
    bool is_inferred =
        bpt_image_open(&image, learner->samples[TWO_LEVELS].path.text, NULL, NULL) == BPT_OK &&
        bpt_has_record_ids(&image.format);
    *format = writable_format(&image.format);
    bpt_image_close(&image);
    return is_inferred ? 0 : UINT64_MAX;
}

/* A project may write the root's number only on closing. Until then it is taken from its object. */
static uint64_t try_root_in_memory(Learner *learner, uint64_t faults)
{
    Engine *engine = learner->engine;
    bpt_word setting = engine->setting;
    bpt_format format;
    Learner closing = *learner;
    closing.closes = true;
    bool closing_helps =
        write_and_fit(&closing, &format) < faults || closing.first.verdict != PASSED;
    memcpy(learner->samples, closing.samples, sizeof closing.samples);
    if (!closing_helps)
        return faults;
    bpt_append(engine->setting.text, sizeof engine->setting.text,
               " BPTCROSS_META=%" PRIu64 " BPTCROSS_ROOT=%u", engine->format.meta_page,
               engine->format.header.root.at);
    uint64_t fewer = write_and_fit(learner, &format);
    if (fewer < faults)
        engine->format = format;
    else
        engine->setting = setting;
    return bpt_min(fewer, faults);
}

static void learn_format(void *context, size_t index)
{
    Learner *learner = (Learner *)context + index;
    Engine *engine = learner->engine;
    CliText folder;
    if (engine->failure || make_run_folder(learner->runner, engine, &folder, NULL) != BPT_OK)
        return;
    for (size_t i = 0; i < SAMPLE_KINDS; i++)
        learner->samples[i].path = join_path(folder.text, bpt_word_number(i).text);
    engine->setting = bpt_wordf("BPTCROSS_KEY=%u", learner->key_type);
    uint64_t faults = write_and_fit(learner, &engine->format);
    if (faults > 0 && faults < UINT64_MAX)
        faults = try_root_in_memory(learner, faults);
    engine->has_format = faults < UINT64_MAX;
    if (*learner->index_name.text)
        bpt_append(engine->setting.text, sizeof engine->setting.text, " BPTCROSS_INDEX=%s",
                   learner->index_name.text);
    for (size_t i = 0; i < SAMPLE_KINDS; i++)
        bpt_model_free(&learner->samples[i].keys);
    remove_tree(folder.text);
}

static void note_oversized_nodes(const Learner *learner, Connection *connection)
{
    static const char *const kinds[] = {"LeafNode", "NonLeafNode"}, *const types[KEY_TYPES] = {
                                                                        "Int", "Double", "String"};
    for (size_t i = 0; learner->has_layout && i < BPT_COUNT(kinds); i++) {
        int64_t excess = learner->layout.nodes[i].whole.size - learner->layout.page_size;
        NamedLine *node = &learner->engine->oversized[i == 0];
        CliText file;
        if (excess <= 0)
            continue;
        node->name = bpt_wordf("%s%s", kinds[i], types[learner->key_type]);
        node->line = line_of_struct(&connection->project, node->name.text, &file);
        node->file = bpt_wordf("%s", file.text);
        if (learner->layout.page_size == BPT_MAX_PAGE)
            strings_add(&connection->warnings,
                        "%s:%u: %s is %" PRId64
                        " bytes larger than a page; make its arrays shorter",
                        node->file.text, node->line, node->name.text, excess);
    }
}

static void add_variants(const Runner *runner, Connection *connection)
{
    Builds *small = &connection->builds[1];
    bpt_error error = {BPT_OK, ""};
    report_progress(runner, "building %s with small pages", connection->engine.typed);
    if (copy_with_small_pages(runner, &connection->project, &connection->copy, &error) == BPT_OK) {
        small->project = &connection->copy;
        build_project(runner, connection->engine.course, small, "", &small->plain, &error);
    }
    for (uint32_t type = 0; type < KEY_TYPES; type++) {
        Engine *variant = &connection->variants[type];
        *variant = connection->engine;
        variant->variant = bpt_wordf("pages of %d bytes, %s keys", SMALL_PAGE, type_names[type]);
        variant->builds = 1;
        variant->command = small->plain.program ? command_for(&small->plain) : NULL;
        variant->failure =
            small->plain.program
                ? NULL
                : formatted("it cannot be built with small pages: %s", error.message);
    }
}

/* Leaving a variant out is no failure, and is said. */
static void judge_variant(const Learner *learner)
{
    Engine *engine = learner->engine;
    if (engine->failure)
        return;
    if (!learner->has_layout)
        engine->failure =
            formatted("btree.h lacks the usual structs for %s keys", type_names[learner->key_type]);
    else if (learner->key_type > 0 && engine->oversized[0].line + engine->oversized[1].line > 0)
        engine->failure = formatted("its nodes for %s keys do not fit a small page",
                                    type_names[learner->key_type]);
    else if (learner->key_type > 0 && (learner->first.verdict != PASSED || !engine->has_format))
        engine->failure = formatted("it cannot store %s keys yet", type_names[learner->key_type]);
}

void learn_badger_habits(const Runner *runner, Connection *connection)
{
    Engine *engine = &connection->engine;
    Learner learners[1 + KEY_TYPES] = {{runner, engine, 0}};
    engine->spare_pages = UINT32_MAX; /* BadgerDB cannot free a page */
    add_variants(runner, connection);
    for (uint32_t type = 0; type < KEY_TYPES; type++)
        learners[1 + type] =
            (Learner){runner, &connection->variants[type], type, .has_layout = false};
    run_jobs(&(Jobs){learn_format, NULL, learners, runner->jobs}, BPT_COUNT(learners));
    for (size_t i = 0; i < BPT_COUNT(learners); i++) {
        note_oversized_nodes(&learners[i], connection);
        if (i > 0)
            judge_variant(&learners[i]);
    }
    const Outcome *first = &learners[0].first;
    connection->is_untested = first->verdict == NOT_RUN;
    if (first->verdict == NOT_RUN || first->verdict == NOT_STARTED)
        engine->failure = formatted("%s", first->reason);
    else if (first->verdict == PASSED && !*learners[0].index_name.text)
        engine->failure =
            formatted("it is not finished: it does not use any page of an index file");
    else if (first->verdict == PASSED && !engine->has_format)
        strings_add(&connection->notes,
                    "the layout of its nodes is not known, so only its scans are judged");
    /* The rule for levels shows only in a deep tree. */
    if (engine->has_format && connection->variants[0].has_format)
        engine->format.level_rule = connection->variants[0].format.level_rule;
    if (strstr(connection->variants[0].setting.text, "ROOT")) /* and so may this habit */
        engine->setting = connection->variants[0].setting;
}
