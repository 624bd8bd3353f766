/* The checker's first pass and the walk on a second thread save time, and change no result. */
#include "read/walk_ahead.h"
#include "support.h"

#include <unistd.h>

SUITE(fast_paths);

static void mix(uint64_t *hash, const void *data, size_t size)
{
    *hash = bpt_hash(*hash, data, size);
}

static void add_to_hash(void *hash, const bpt_finding *finding)
{
    const int64_t place[] = {finding->code, (int64_t)finding->page, finding->slot, finding->byte};
    mix(hash, place, sizeof place);
    mix(hash, finding->message, strlen(finding->message));
}

static void ignore_visit(void *context, const bpt_visit *visit)
{
    (void)context, (void)visit;
}

/* A hash of the findings in their order, the totals and the page map. */
static uint64_t check_and_hash(const bpt_format *format, bpt_check_options options, bool *damaged)
{
    bpt_image image;
    bpt_report report;
    uint64_t hash = 0;
    options.on_finding = add_to_hash;
    options.context = &hash;
    REQUIRE(bpt_image_open(&image, TABLE, &(bpt_image_options){.format = format}, &failure) ==
                    BPT_OK &&
                bpt_check(&image, &options, &report, &failure) == BPT_OK,
            "%s", failure.message);
    const uint64_t totals[] = {report.records,      report.doubtful,     report.whole,
                               report.height,       report.tree_pages,   report.free_pages,
                               report.leaked_pages, report.stray_leaves, report.deleted};
    mix(&hash, totals, sizeof totals);
    mix(&hash, report.levels, sizeof report.levels);
    for (uint64_t page = 0; page < image.pages; page++)
        mix(&hash, &(uint32_t){bpt_pagemap_get(&report.map, page)}, sizeof(uint32_t));
    *damaged = report.errors > 0;
    bpt_report_free(&report);
    bpt_image_close(&image);
    return hash;
}

/* Changes a field of the page header, or of one of the first entries, or any byte. */
static void damage(const bpt_format *format, Contents file, uint64_t *seed)
{
    const uint64_t pages = file.size / format->page_size;
    const uint32_t places[] = {format->parent.at,
                               format->is_leaf.at,
                               format->leaf.count.at,
                               format->sibling.at,
                               (uint32_t)(bpt_random(seed) % 128),
                               format->leaf.items.at + (uint32_t)(bpt_random(seed) % 48),
                               (uint32_t)(bpt_random(seed) % format->page_size)};
    uint8_t *byte = file.data + (1 + bpt_random(seed) % (pages - 1)) * format->page_size +
                    places[bpt_random(seed) % BPT_COUNT(places)];
    *byte = (uint8_t)(bpt_random(seed) % 2 ? bpt_random(seed) % pages : *byte - 1U);
}

static void compare_on_damage(const char *name, uint64_t count, uint32_t rounds, uint32_t most_hits)
{
    bpt_format format = format_named(name);
    uint64_t seed = count, damaged_rounds = 0;
    generate(name, count, (bpt_orders){6, 5}, count / 4);
    Contents sound = read_file(TABLE), file = read_file(TABLE);
    for (uint32_t round = 0; round < rounds; round++) {
        bool damaged = false;
        memcpy(file.data, sound.data, sound.size);
        for (uint64_t hits = 1 + bpt_random(&seed) % most_hits; hits > 0; hits--)
            damage(&format, file, &seed);
        write_file(TABLE, file.data, file.size);
        bpt_check_options options = {.merge = round % 8 ? BPT_MERGE_DELAYED : BPT_MERGE_EAGER};
        uint64_t with_preview = check_and_hash(&format, options, &damaged);
        options.on_visit = ignore_visit; /* has to be shown every leaf */
        REQUIRE(with_preview == check_and_hash(&format, options, &damaged), "%s, round %" PRIu32,
                name, round);
        damaged_rounds += damaged;
    }
    cr_assert_gt(damaged_rounds, rounds / 3);
    free(sound.data);
    free(file.data);
}

Test(fast_paths, the_first_pass_changes_no_report_of_a_damaged_table)
{
    for (const char *const *name = table_formats; *name; name++)
        compare_on_damage(*name, 90, 600, 3);
}

Test(fast_paths, the_first_pass_changes_no_report_of_a_table_that_takes_several_threads)
{
    compare_on_damage("slotted", 24000, 4, 400);
}

typedef struct {
    uint64_t hash, visits_left;
} Trace;

static bpt_step trace_visit(void *context, const bpt_visit *visit)
{
    Trace *trace = context;
    const uint64_t place[] = {visit->link.page, visit->parent, visit->arrival};
    mix(&trace->hash, place, sizeof place);
    if (visit->arrival == BPT_ARRIVED)
        mix(&trace->hash, visit->node.bytes, visit->node.format->page_size);
    return --trace->visits_left ? BPT_WALK_INTO : BPT_WALK_STOP;
}

Test(fast_paths, a_walk_ahead_makes_the_same_visits_wherever_it_is_stopped)
{
    const uint64_t stops[] = {1, 63, 64, 65, 256, 1000, UINT64_MAX};
    bpt_format format = format_named("slotted");
    bpt_image image;
    uint64_t seed = 1;
    generate("slotted", 12000, (bpt_orders){6, 5}, 0);
    Contents file = read_file(TABLE);
    for (uint32_t hits = 0; hits < 30; hits++)
        damage(&format, file, &seed);
    write_file(TABLE, file.data, file.size);
    free(file.data);
    MUST(bpt_image_open(&image, TABLE, NULL, &failure));
    cr_assert_gt(image.pages, 2048);
    for (size_t i = 0; i < BPT_COUNT(stops); i++) {
        Trace plain = {0, stops[i]}, ahead = plain;
        MUST(bpt_walk(&image, NULL, trace_visit, &plain, &failure));
        MUST(bpt_walk_ahead(&image, NULL, trace_visit, &ahead, &failure));
        cr_assert(plain.hash == ahead.hash && plain.visits_left == ahead.visits_left);
    }
    cr_assert_eq(truncate(TABLE, (off_t)(file.size / 2)), 0);
    cr_assert_eq(bpt_walk_ahead(&image, NULL, trace_visit, &(Trace){0, UINT64_MAX}, &failure),
                 BPT_IO);
    cr_assert_str_eq(failure.message, TABLE " shrank while it was being read");
    bpt_image_close(&image);
}
