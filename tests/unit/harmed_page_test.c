/* One page of a sound file is harmed, and the repair's account is held against the truth. */
#include "support.h"

#include "format/has.h"

SUITE(harmed_page);

#define REPAIRED "r.db"

enum {
    SECTOR = 512,
    MOST_PAGES = 128,
    TRIALS = 12 /* of each injury */
};

typedef enum {
    ZEROED_SECTOR,
    JUNK_SECTOR,
    ZEROED_PAGE,
    JUNK_PAGE,
    OTHER_PAGE,
    STALE_PAGE, /* its last write is lost */
    TORN_PAGE,  /* of its last write, only the first sectors arrive */
    WRONG_SIBLING,
    WRONG_PARENT,
    INJURIES
} Injury;

typedef struct {
    bpt_format format;
    Contents sound;
    bpt_model records, ever_inserted;
    uint8_t before_last_write[MOST_PAGES][BPT_MAX_PAGE];
    bpt_key last_writer[MOST_PAGES]; /* the key of the operation that made that write */
    uint64_t nodes[MOST_PAGES], node_count, random;
    bpt_word context;
} Subject;

typedef struct {
    uint64_t tried, refused, declared;
} Score;

static uint64_t below(Subject *subject, uint64_t limit)
{
    return bpt_random(&subject->random) % limit;
}

static void apply(Subject *subject, const bpt_op *op, bpt_orders orders)
{
    const bpt_format *format = &subject->format;
    const Contents before = subject->sound;
    bpt_table *table =
        open_table_with((bpt_table_options){format, .merge = BPT_MERGE_EAGER, .orders = orders});
    MUST(op->kind == BPT_OP_INSERT ? bpt_insert(table, op->key, op->value, &failure)
                                   : bpt_delete(table, op->key, &failure));
    MUST(bpt_table_close(table, &failure));
    subject->sound = read_file(TABLE);
    for (uint64_t page = 1; page < bpt_min(bpt_page_total(format, before.size), MOST_PAGES);
         page++) {
        uint64_t at = bpt_page_offset(format, page);
        if (memcmp(before.data + at, subject->sound.data + at, format->page_size) == 0)
            continue;
        memcpy(subject->before_last_write[page], before.data + at, format->page_size);
        subject->last_writer[page] = op->key;
    }
    free(before.data);
}

/* Scattered keys go in, and each fourth step deletes one of them. */
static void grow(Subject *subject, const char *name, int64_t count, bpt_orders orders)
{
    const int64_t prime = 99991, stride = 38197;
    subject->format = format_named(name);
    subject->random = bpt_hash((uint64_t)count, (const uint8_t *)name, strlen(name));
    generate(name, 0, orders, 0);
    subject->sound = read_file(TABLE);
    for (int64_t step = 1; step <= count; step++) {
        bpt_op op = sample_record(&subject->format, step * stride % prime, 0);
        bpt_model_apply(&subject->ever_inserted, &op, NULL);
        apply(subject, &op, orders);
        op = sample_record(&subject->format, step / 2 * stride % prime, 0);
        op.kind = BPT_OP_DELETE;
        if (step % 4 == 0)
            apply(subject, &op, orders);
    }
    subject->records = records_of(TABLE, &subject->format);
    bpt_report report = check_file(TABLE, &subject->format, NULL);
    cr_assert(report.errors == 0 && report.height > 1 && report.map.pages <= MOST_PAGES);
    for (uint64_t page = 1; page < report.map.pages; page++)
        if (bpt_pagemap_get(&report.map, page) & BPT_CELL_IN_TREE)
            subject->nodes[subject->node_count++] = page;
    bpt_report_free(&report);
}

/* Returns false if the page has no such part to harm. */
static bool harm(Subject *subject, uint64_t page, Injury injury, uint8_t *bytes)
{
    const bpt_format *format = &subject->format;
    const uint64_t pages = bpt_page_total(format, subject->sound.size),
                   other = subject->nodes[below(subject, subject->node_count)];
    bpt_node node =
        bpt_node_view(format, bytes, bpt_page_kind_of(format, bytes, pages) == BPT_PAGE_LEAF);
    if (injury >= WRONG_SIBLING) {
        bpt_spot spot = injury == WRONG_PARENT ? format->parent : format->sibling;
        bpt_spot_put(spot, bytes, other * format->pointer_unit);
        return bpt_has(spot) && (node.is_leaf || injury == WRONG_PARENT);
    }
    /* Only harm to keys leaves a trace, so a sector has some, but not only the last of all. */
    uint32_t key = bpt_column_at(node.layout->keys, (uint32_t)below(subject, node.count / 2 + 1)),
             from = injury <= JUNK_SECTOR || injury == TORN_PAGE ? key / SECTOR * SECTOR : 0,
             to = injury <= JUNK_SECTOR ? from + SECTOR : format->page_size;
    const uint8_t *source = injury == OTHER_PAGE
                                ? subject->sound.data + bpt_page_offset(format, other)
                            : injury >= STALE_PAGE ? subject->before_last_write[page]
                                                   : NULL;
    for (uint32_t at = from + (injury == TORN_PAGE ? SECTOR : 0); at < to; at++)
        bytes[at] = source ? source[at]
                    : injury == JUNK_SECTOR || injury == JUNK_PAGE
                        ? (uint8_t)below(subject, UINT8_MAX + 1)
                        : 0;
    return true;
}

static void require_account(const Subject *subject, uint64_t page, Injury injury,
                            const bpt_repair_report *report)
{
    bpt_model kept = records_of(REPAIRED, &subject->format), aside = records_set_aside(report);
    const bpt_model *truth = &subject->records;
    const char *context = subject->context.text;
    size_t vague = 0;
    /* A tear can join the halves of two keys. */
    for (const bpt_model_entry *at = kept.entries; at < kept.entries + kept.capacity; at++)
        REQUIRE(!at->live || bpt_model_find(&subject->ever_inserted, at->key) ||
                    (injury == TORN_PAGE && is_announced(report, at->key)),
                "%s: key %s is invented", context,
                bpt_key_word(subject->format.key_type, at->key).text);
    for (const bpt_model_entry *at = truth->entries; at < truth->entries + truth->capacity; at++) {
        /* Nothing shows that an insert into a leaf was ever made, once its write is lost. */
        bool was_never_written = (injury == STALE_PAGE || injury == TORN_PAGE) &&
                                 bpt_key_equal(at->key, subject->last_writer[page]);
        if (!at->live || was_never_written)
            continue;
        bool is_kept = bpt_model_find(&kept, at->key), is_declared = is_announced(report, at->key);
        REQUIRE(is_kept || is_declared || bpt_model_find(&aside, at->key),
                "%s: key %s is lost unannounced", context,
                bpt_key_word(subject->format.key_type, at->key).text);
        vague += is_kept && is_declared;
    }
    REQUIRE(vague <= 3 * (size_t)subject->format.leaf.capacity, "%s: too much is declared",
            context);
    REQUIRE(injury < WRONG_SIBLING || (kept.live == truth->live && report->lost_range_count == 0),
            "%s: nothing was lost, but the repair does not say so", context);
    bpt_model_free(&kept);
    bpt_model_free(&aside);
}

static void try_injury(Subject *subject, Injury injury, Score *score)
{
    const uint64_t page = subject->nodes[below(subject, subject->node_count)];
    bpt_repair_report report;
    Contents harmed = {malloc(subject->sound.size), subject->sound.size};
    memcpy(harmed.data, subject->sound.data, harmed.size);
    subject->context =
        bpt_wordf("%.60s, trial %" PRIu64 ", injury %d to page %" PRIu64,
                  bpt_format_name(&subject->format).text, score->tried, injury, page);
    bool is_harmed =
        harm(subject, page, injury, harmed.data + bpt_page_offset(&subject->format, page));
    clear_scratch();
    write_file(TABLE, harmed.data, harmed.size);
    free(harmed.data);
    if (!is_harmed)
        return;
    score->tried++;
    bpt_status status =
        bpt_repair(TABLE, &(bpt_repair_options){.change = {.output = REPAIRED}}, &report, &failure);
    REQUIRE(status == BPT_OK || status == BPT_NOT_A_TABLE, "%s: %s", subject->context.text,
            failure.message);
    score->refused += status != BPT_OK;
    /* Pages have no checksums, so a stale or torn leaf can be part of a sound tree. */
    if (status == BPT_OK && (report.errors > 0 || (injury != STALE_PAGE && injury != TORN_PAGE)))
        require_account(subject, page, injury, &report);
    score->declared += status == BPT_OK && report.lost_range_count > 0;
    if (status == BPT_OK)
        bpt_repair_report_free(&report);
}

static void sweep(const char *name, int64_t count, bpt_orders orders)
{
    Subject *subject = calloc(1, sizeof *subject);
    Score score = {0};
    grow(subject, name, count, orders);
    for (uint32_t trial = 0; trial < TRIALS * INJURIES; trial++)
        try_injury(subject, (Injury)(trial % INJURIES), &score);
    cr_assert(score.declared > TRIALS && score.refused * 20 <= score.tried,
              "%s: of %" PRIu64 ", %" PRIu64 " declared a loss and %" PRIu64 " were refused", name,
              score.tried, score.declared, score.refused);
    bpt_model_free(&subject->records);
    bpt_model_free(&subject->ever_inserted);
    free(subject->sound.data);
    free(subject);
}

Test(harmed_page, of_a_table)
{
    for (const char *const *name = table_formats; *name; name = next_format(name))
        if (!strstr(*name, "unsigned")) { /* these keys do not show that */
            sweep(*name, 500, (bpt_orders){0});
            sweep(*name, 250, (bpt_orders){8, 4});
        }
}

Test(harmed_page, of_an_index)
{
    for (const char *const *name = index_formats; *name; name = next_format(name))
        if (format_named(*name).family) {
            sweep(*name, 4000, (bpt_orders){0});
            sweep(*name, 800, (bpt_orders){40, 4});
        }
}
