/* The checker's first pass saves reads, and must change nothing that it reports. */
#include "support.h"

SUITE(preview);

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

Test(preview, changes_no_report_of_a_damaged_table)
{
    for (const char *const *name = table_formats; *name; name++)
        compare_on_damage(*name, 90, 600, 3);
}

Test(preview, changes_no_report_of_a_table_that_takes_several_threads)
{
    compare_on_damage("slotted", 24000, 4, 400);
}
