/* The checker's first pass and the walk in batches save time, and change no result. */
#include "read/batches.h"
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

/* Sums, so that those of batches add up. Each visit of a leaf counts with its place in the walk. */
typedef struct {
    uint64_t leaves, sum, weighted_sum;
} Trace;

typedef struct {
    Trace whole, batches[BPT_BATCH_SLOTS];
    uint64_t other_visits;
    uint64_t in_batches, refused_page, deliveries_left;
} Tracer;

static void extend_trace(Trace *trace, Trace more)
{
    trace->weighted_sum += more.weighted_sum + trace->leaves * more.sum;
    trace->sum += more.sum;
    trace->leaves += more.leaves;
}

static Trace trace_of(const bpt_visit *visit)
{
    const uint64_t place[] = {visit->link.page, visit->parent, visit->index, visit->arrival};
    uint64_t hash = 0;
    mix(&hash, place, sizeof place);
    if (visit->arrival == BPT_ARRIVED)
        mix(&hash, visit->node.bytes, visit->node.format->page_size);
    return (Trace){1, hash, hash};
}

static bpt_step trace_visit(void *context, const bpt_visit *visit)
{
    Tracer *tracer = context;
    if (visit->arrival == BPT_ARRIVED && !visit->node.is_leaf)
        mix(&tracer->other_visits, &(uint64_t){trace_of(visit).sum}, sizeof(uint64_t));
    else
        extend_trace(&tracer->whole, trace_of(visit));
    return BPT_WALK_INTO;
}

static bool trace_leaf(void *context, size_t slot, bool is_first, const bpt_visit *visit)
{
    Tracer *tracer = context;
    if (is_first)
        tracer->batches[slot] = (Trace){0};
    extend_trace(&tracer->batches[slot], trace_of(visit));
    return visit->link.page != tracer->refused_page;
}

static bool trace_batch(void *context, size_t slot)
{
    Tracer *tracer = context;
    extend_trace(&tracer->whole, tracer->batches[slot]);
    tracer->in_batches += tracer->batches[slot].leaves;
    return --tracer->deliveries_left > 0;
}

static bpt_status walk_in_batches(bpt_image *image, bpt_range only, Tracer *tracer)
{
    return bpt_walk_in_batches(image, &only, &(bpt_batch_worker){trace_leaf, trace_batch},
                               trace_visit, tracer, &failure);
}

/* Returns the tracer of the walk in batches. */
static Tracer compare_walks(const bpt_format *format, bpt_range only, uint64_t refused_page)
{
    Tracer plain = {0}, batched = {.refused_page = refused_page};
    bpt_image image;
    REQUIRE(
        bpt_image_open(&image, TABLE, &(bpt_image_options){.format = format}, &failure) == BPT_OK &&
            bpt_walk(&image, &(bpt_walk_options){.only = only}, trace_visit, &plain, &failure) ==
                BPT_OK &&
            walk_in_batches(&image, only, &batched) == BPT_OK,
        "%s", failure.message);
    bpt_image_close(&image);
    REQUIRE(memcmp(&plain.whole, &batched.whole, sizeof(Trace)) == 0 &&
                plain.other_visits == batched.other_visits,
            "the visits differ");
    return batched;
}

Test(fast_paths, every_leaf_of_a_sound_tree_comes_in_a_batch)
{
    const char *const names[] = {"slotted", "fixed,byte-pointers", "badger"};
    for (size_t i = 0; i < BPT_COUNT(names); i++) {
        bpt_format format = format_named(names[i]);
        bpt_range part = {{BPT_OPEN, bpt_key_from_number(format.key_type, 700)},
                          {BPT_CLOSED, bpt_key_from_number(format.key_type, 2500)}};
        clear_scratch();
        generate(names[i], 3001, (bpt_orders){3, 4}, 0);
        Tracer all = compare_walks(&format, (bpt_range){0}, 0),
               some = compare_walks(&format, part, 0);
        cr_assert(all.in_batches > 1000 && all.in_batches == all.whole.leaves);
        cr_assert(some.in_batches < 700 && some.in_batches == some.whole.leaves);
    }
}

/* Makes a child of an internal node name another page, so that it may be met twice. */
static void misdirect(const bpt_format *format, Contents file, uint64_t *seed)
{
    const uint64_t pages = file.size / format->page_size;
    uint8_t *page = NULL;
    do
        page = file.data + (1 + bpt_random(seed) % (pages - 1)) * format->page_size;
    while (bpt_node_view(format, page, false).count == 0 ||
           bpt_page_kind_of(format, page, pages) != BPT_PAGE_INTERNAL);
    bpt_put(page + bpt_column_at(format->internal.items, (uint32_t)(bpt_random(seed) % 3)), 8,
            bpt_random(seed) % 800);
}

Test(fast_paths, batches_change_no_visit_of_a_damaged_tree)
{
    bpt_format format = format_named("slotted");
    uint64_t seed = 1, taken_over = 0;
    generate("slotted", 1500, (bpt_orders){3, 4}, 1024);
    Contents sound = read_file(TABLE), file = read_file(TABLE);
    for (uint32_t round = 0; round < 150; round++) {
        memcpy(file.data, sound.data, sound.size);
        for (uint64_t hits = 1 + bpt_random(&seed) % 4; hits > 0; hits--)
            (round % 2 ? damage : misdirect)(&format, file, &seed);
        write_file(TABLE, file.data, file.size);
        Tracer tracer = compare_walks(&format, (bpt_range){0}, round % 5 ? 0 : 4 * round);
        taken_over += tracer.in_batches > 0 && tracer.in_batches < tracer.whole.leaves;
    }
    cr_assert_gt(taken_over, 50);
    free(sound.data);
    free(file.data);
}

Test(fast_paths, a_walk_in_batches_can_be_ended_and_reports_a_failed_read)
{
    Tracer ended = {.deliveries_left = 3}, failed = {0};
    bpt_image image;
    generate("slotted", 3000, (bpt_orders){3, 4}, 0);
    MUST(bpt_image_open(&image, TABLE, NULL, &failure));
    MUST(walk_in_batches(&image, (bpt_range){0}, &ended));
    cr_assert(ended.deliveries_left == 0 && ended.whole.leaves == 3 * 32);
    cr_assert_eq(truncate(TABLE, (off_t)(image.file.size - 5 * BPT_TABLE_PAGE)), 0);
    cr_assert_eq(walk_in_batches(&image, (bpt_range){0}, &failed), BPT_IO);
    cr_assert_str_eq(failure.message, TABLE " shrank while it was being read");
    bpt_image_close(&image);
}
