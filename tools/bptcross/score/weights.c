/* The usual weights, and the file of --points. */
#include "bptcross/score/score.h"

#include "io/files.h"

enum {
    MOST_WEIGHT = 1000000,
    MOST_LOGS = 200,
    LONGEST_NAME = 30
};

static const Group usual_groups[] = {
    {{"find"}, 10},         {{"insert"}, 15}, {{"split"}, 25},
    {{"delete"}, 10},       {{"merge"}, 25},  {{"reopen"}, 5},
    {{"compatibility"}, 5}, {{"buffer"}, 10}, {{WORKLOAD_GROUP}, 5}};

typedef struct {
    Weights *weights;
    const char *folder; /* of the file */
    bpt_text_options options;
    bool has_weight[MOST_GROUPS], has_any_weight;
} Reading;

/* A name that is new must get a log. */
static bpt_status find_group(Weights *weights, bpt_bytes name, size_t *index, bpt_error *error)
{
    for (*index = 0; *index < weights->count; ++*index)
        if (bpt_bytes_equal(name, bpt_bytes_of(weights->groups[*index].name.text)))
            return BPT_OK;
    if (weights->count == MOST_GROUPS || name.size == 0 || name.size > LONGEST_NAME)
        return bpt_fail(error, BPT_BAD_INPUT,
                        "there can be %d groups, each with a name of 1 to %d bytes", MOST_GROUPS,
                        LONGEST_NAME);
    weights->groups[weights->count++] = (Group){bpt_word_bytes(name, LONGEST_NAME), .weight = 0};
    return BPT_OK;
}

static bpt_status read_log(Reading *reading, size_t group, bpt_bytes name, bpt_error *error)
{
    Weights *weights = reading->weights;
    while (name.size > 0 && strchr(" \t\r", name.data[name.size - 1]))
        name.size--;
    if (name.size == 0 || weights->own_cases.count == MOST_LOGS)
        return bpt_fail(error, BPT_BAD_INPUT, "write log GROUP FILE, for at most %d files",
                        MOST_LOGS);
    OwnCase one = {formatted("log %.*s", (int32_t)name.size, (const char *)name.data),
                   weights->groups[group].name.text, .log = {0}};
    const char *file = one.name + strlen("log ");
    CliText path = *file == '/' ? join_path("", file + 1) : join_path(reading->folder, file);
    Text text = {0};
    cli_note_file(CLI_READS, "the log", path.text);
    bpt_status status = load_log(path.text, reading->options, &one.log, &one.variant, error);
    text_add(&text, "%s %s %s\n", one.name, one.group, one.variant.text);
    format_ops(&text, ops_of(&one.log, one.log.count));
    weights->hash = bpt_hash(weights->hash, bytes_of_text(&text).data, text.count);
    CLI_PUSH(weights->own_cases, one);
    free(text.items);
    return status;
}

static bpt_status read_line(Reading *reading, bpt_bytes line, bpt_error *error)
{
    bpt_bytes first = bpt_take_word(&line);
    int64_t weight = 0;
    size_t group = 0;
    if (first.size == 0 || *first.data == '#')
        return BPT_OK;
    bool is_log = bpt_bytes_equal(first, bpt_bytes_of("log")),
         is_rule = bpt_bytes_equal(first, bpt_bytes_of("require"));
    BPT_TRY(find_group(reading->weights, is_log || is_rule ? bpt_take_word(&line) : first, &group,
                       error));
    if (is_log)
        return read_log(reading, group, line, error);
    bpt_bytes number = is_rule ? bpt_bytes_of("0") : bpt_take_word(&line);
    if (!take_number(&number, &weight) || number.size > 0 || weight < 0 || weight > MOST_WEIGHT ||
        (line.size > 0 && *line.data != '#'))
        return bpt_fail(error, BPT_BAD_INPUT,
                        "write GROUP WEIGHT with a whole number, require GROUP, or log GROUP FILE");
    if (!is_rule && reading->has_weight[group])
        return bpt_fail(error, BPT_BAD_INPUT, "%s has a weight already",
                        reading->weights->groups[group].name.text);
    reading->weights->groups[group].is_required |= is_rule;
    reading->weights->groups[group].weight =
        is_rule ? reading->weights->groups[group].weight : (uint64_t)weight;
    reading->has_weight[group] |= !is_rule;
    reading->has_any_weight |= !is_rule;
    return BPT_OK;
}

/* A mistyped name would otherwise be a group that silently counts for nothing. */
static bpt_status settle_weights(Reading *reading, bpt_error *error)
{
    Weights *weights = reading->weights;
    uint64_t total = 0;
    for (size_t i = 0; i < weights->count; i++) {
        bool has_log = false;
        for (size_t at = 0; at < weights->own_cases.count; at++)
            has_log |= weights->own_cases.items[at].group == weights->groups[i].name.text;
        if (i >= BPT_COUNT(usual_groups) && !(has_log && reading->has_weight[i]))
            return bpt_fail(
                error, BPT_BAD_INPUT,
                "the new group \"%s\" needs a weight and a log; the usual groups are find, insert, "
                "split, delete, merge, reopen, compatibility, buffer and workloads",
                weights->groups[i].name.text);
        weights->groups[i].weight *= reading->has_weight[i] || !reading->has_any_weight;
        total += weights->groups[i].weight;
    }
    return total > 0 ? BPT_OK : bpt_fail(error, BPT_BAD_INPUT, "all weights are 0");
}

bpt_status load_weights(const char *path, bpt_text_options options, Weights *weights,
                        bpt_error *error)
{
    *weights = (Weights){.count = BPT_COUNT(usual_groups)};
    memcpy(weights->groups, usual_groups, sizeof usual_groups);
    if (!path)
        return BPT_OK;
    bpt_lines *lines = NULL;
    bpt_bytes line;
    BPT_TRY(bpt_lines_open(&lines, path, NULL, NULL, error));
    char *folder = cli_need(bpt_folder_of(path));
    Reading reading = {weights, folder, options, .has_any_weight = false};
    bpt_status status = BPT_OK;
    while (status == BPT_OK && (status = bpt_lines_next(lines, &line, error)) == BPT_OK)
        if ((status = read_line(&reading, line, error)) != BPT_OK)
            bpt_lines_blame(lines, bpt_lines_number(lines), status, error);
    if (status == BPT_END && (status = settle_weights(&reading, error)) != BPT_OK)
        bpt_fail_at(error, status, "%s", path);
    bpt_lines_close(lines);
    free(folder);
    return status;
}

void free_weights(Weights *weights)
{
    for (size_t i = 0; i < weights->own_cases.count; i++) {
        free(weights->own_cases.items[i].name);
        free(weights->own_cases.items[i].log.items);
    }
    free(weights->own_cases.items);
}
