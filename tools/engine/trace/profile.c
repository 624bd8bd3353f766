/* Rating each line by the runs that reach it. A line that is in many runs that pass is seldom
 * wrong. */
#include "engine/trace.h"

#include "common/parallel.h"

/* No step is traced, so the tracer only counts. */
#define ONLY_COUNT "BPTCROSS_TRACE='9223372036854775807 0'"
#define WRAPPER_WORDS                                                                              \
    "write flush sync save store commit buf pin evict lru read load fetch lock latch print log "   \
    "set_ get_ exception"

enum {
    ACCESSOR_LINES = 4
};

typedef struct {
    const Runner *runner;
    const Cases *cases;
    Engine engine;
    bool has_wide_keys;
    CliText folders[2]; /* for the counts of runs that pass, and that fail */
} ProfileRuns;

static int compare_tallies(const void *left, const void *right)
{
    const Tally *a = left, *b = right;
    return (a->code > b->code) - (a->code < b->code);
}

static Tally *tally_of(const Profile *profile, size_t count, int64_t code)
{
    return count ? bsearch(&(Tally){code, 0, 0}, profile->items, count, sizeof(Tally),
                           compare_tallies)
                 : NULL;
}

/* A run of several sessions names a new address more than once, so equal ones are joined. */
static void sort_tallies(Profile *profile)
{
    size_t last = 0;
    BPT_SORT(*profile, compare_tallies);
    for (size_t i = 1; i < profile->count; i++) {
        Tally tally = profile->items[i];
        if (tally.code == profile->items[last].code) {
            profile->items[last].passed += tally.passed;
            profile->items[last].failed += tally.failed;
        } else {
            profile->items[++last] = tally;
        }
    }
    profile->count = last + 1;
}

void add_counts(Profile *profile, bpt_bytes text, bool has_failed, uint64_t weight)
{
    size_t sorted = profile->count;
    int64_t code = 0, steps = 0;
    for (bpt_bytes line; take_line(&text, &line);) {
        if (!take_prefix(&line, "ran ") || !take_number(&line, &code) || !take_prefix(&line, " ") ||
            !take_number(&line, &steps))
            continue;
        Tally *tally = tally_of(profile, sorted, code);
        if (!tally) {
            CLI_PUSH(*profile, ((Tally){code, 0, 0}));
            tally = &profile->items[profile->count - 1];
        }
        *(has_failed ? &tally->failed : &tally->passed) += weight ? weight : (uint32_t)steps;
    }
    if (profile->count > sorted)
        sort_tallies(profile);
}

/* A case at every other position reaches the same code. A long one that fails reaches too much. */
static void run_case(void *context, size_t index)
{
    const ProfileRuns *runs = context;
    const Case *one = &runs->cases->list.items[index];
    Verdict verdict = one->outcome.verdict;
    bool has_failed = one->result == CASE_FAILED;
    bool is_telling = has_failed ? *one->place.text && verdict != TIMED_OUT && verdict != OVER_LIMIT
                                 : verdict == PASSED && one->position % 2 == 0;
    if (is_telling && !one->is_long && one->has_wide_keys == runs->has_wide_keys)
        try_case(
            runs->runner, runs->cases, one,
            (Trial){&runs->engine, .exports = ONLY_COUNT, .gather = runs->folders[has_failed].text},
            &(int64_t){0});
}

static void read_counts(Profile *profile, const char *folder, bool has_failed)
{
    Strings names = list_folder(folder);
    for (size_t i = 0; i < names.count; i++) {
        Text text = {0};
        read_text(join_path(folder, names.items[i]).text, &text, NULL);
        add_counts(profile, bytes_of_text(&text), has_failed, 1);
        free(text.items);
    }
    strings_free(&names);
    remove_tree(folder);
}

const Profile *profile_cases(const Runner *runner, const Engine *engine, Builds *builds,
                             const Cases *cases, bool has_wide_keys)
{
    const double patience = 0.5; /* an engine may hang only when it is traced */
    Profile *profile = &builds->profiles[has_wide_keys];
    Runner hasty = *runner;
    CliText name = join_path(runner->scratch, "counts.XXXXXX");
    ProfileRuns runs = {&hasty, cases, *engine, has_wide_keys, {name, name}};
    if (profile->count > 0 || !cases || !mkdtemp(runs.folders[0].text) ||
        !mkdtemp(runs.folders[1].text))
        return profile;
    hasty.limits.step_seconds = patience;
    runs.engine.command = command_for(&builds->traced);
    run_jobs(&(Jobs){run_case, NULL, &runs, runner->jobs}, cases->list.count);
    for (size_t i = 0; i < BPT_COUNT(runs.folders); i++)
        read_counts(profile, runs.folders[i].text, i);
    free(runs.engine.command);
    return profile;
}

static double failure_share(const Profile *cases, const Profile *earlier_steps, int64_t code)
{
    const Tally *tally = cases ? tally_of(cases, cases->count, code) : NULL,
                *earlier = tally_of(earlier_steps, earlier_steps->count, code);
    double failed = 1 + (tally ? (double)tally->failed : 0);
    return failed /
           (failed + (tally ? (double)tally->passed : 0) + (earlier ? (double)earlier->passed : 0));
}

static bool is_wrapper(const SourceLocation *place)
{
    const char *scope = strrchr(place->function.text, ':'),
               *name = scope ? scope + 1 : place->function.text;
    return name_has(name, WRAPPER_WORDS) && !name_has(name, TREE_WORDS);
}

/* The addresses of one function lie side by side. An accessor is short, and has several users. */
static void rate_function(SourceLocation *places, const uint8_t *site_counts, size_t count)
{
    uint32_t first = UINT32_MAX, last = 0, sites = 0;
    for (size_t i = 0; i < count; i++) {
        first = (uint32_t)bpt_min(first, places[i].line);
        last = (uint32_t)bpt_max(last, places[i].line);
        sites += site_counts[i];
    }
    for (size_t i = 0; i < count; i++)
        places[i].is_helper = (last - first <= ACCESSOR_LINES && sites > 1) || is_wrapper(places);
}

/* For each address, from how many places it was called, up to 2. To be freed. */
static uint8_t *count_sites(const Trace *trace)
{
    const Symbols *symbols = &trace->symbols;
    uint8_t *counts = cli_need(calloc(symbols->addresses.count + 1, sizeof *counts));
    uint32_t *sites = cli_need(calloc(symbols->addresses.count + 1, sizeof *sites));
    for (const Event *event = trace->events; event < trace->events + trace->count; event++) {
        const SourceLocation *callee =
            event->kind == EVENT_CALL ? place_of(symbols, (uint32_t)event->value) : NULL;
        size_t at = callee ? (size_t)(callee - symbols->places) : symbols->addresses.count;
        if (counts[at] < 2 && sites[at] != event->code)
            counts[at]++;
        sites[at] = event->code;
    }
    free(sites);
    return counts;
}

void rate_places(Trace *trace, const Profile *cases, const Profile *earlier_steps)
{
    const Numbers *addresses = &trace->symbols.addresses;
    SourceLocation *places = trace->symbols.places;
    uint8_t *site_counts = count_sites(trace);
    trace->has_profile = cases && cases->count > 0;
    for (size_t i = 0, first = 0; i < addresses->count; i++) {
        places[i].failure_share = failure_share(cases, earlier_steps, addresses->items[i]);
        if (i + 1 == addresses->count || !is_same_function(&places[i], &places[i + 1])) {
            rate_function(places + first, site_counts + first, i + 1 - first);
            first = i + 1;
        }
    }
    free(site_counts);
}
