/* Every field of the field table is corrupted in turn, in every format. */
#include "bpt/field.h"
#include "bpt/repair.h"
#include "support.h"

SUITE(fields);

#define REPAIRED "r.db"

typedef enum {
    ZEROS,
    ONES,
    ONE_BIT,
    PLUS_ONE,
    MINUS_ONE,
    RANDOM,
    CORRUPTIONS
} Corruption;

typedef struct {
    bpt_format format;
    Contents sound;
    bpt_model records; /* with their pages */
    bpt_model deleted;
    uint64_t random, tried;
    char context[256];
} Subject;

static void corrupt(uint8_t *at, uint32_t width, Corruption corruption, uint64_t *random)
{
    uint32_t number_width = width >= 8 ? 8 : width >= 4 ? 4 : width >= 2 ? 2 : 1;
    uint64_t bit = bpt_random(random) % (8 * (uint64_t)width);
    if (corruption <= ONES)
        memset(at, corruption == ONES ? 0xff : 0, width);
    else if (corruption == ONE_BIT)
        at[bit / 8] ^= (uint8_t)(1 << bit % 8);
    else if (corruption != RANDOM)
        bpt_put(at, number_width,
                bpt_get(at, number_width) + (corruption == PLUS_ONE ? 1 : UINT64_MAX));
    for (uint32_t i = 0; corruption == RANDOM && i < width; i++)
        at[i] = (uint8_t)bpt_random(random);
}

/* The deleted keys' leaves stay in the file as freed pages or orphans, as other engines leave them.
 */
static void make_subject(Subject *subject, const char *name)
{
    *subject = (Subject){format_named(name), .random = 1};
    generate(name, 24, (bpt_orders){3, 3}, 14);
    Contents full = read_file(TABLE);
    bpt_table *table = open_table_with(
        (bpt_table_options){&subject->format, .merge = BPT_MERGE_DELAYED, .orders = {3, 3}});
    for (int64_t key = 7; key <= 12; key++) {
        bpt_delete(table, bpt_table_key(table, key), NULL);
        bpt_model_apply(&subject->deleted,
                        &(bpt_op){BPT_OP_INSERT, bpt_table_key(table, key), .origin = 0}, NULL);
    }
    MUST(bpt_table_close(table, &failure));
    subject->sound = read_file(TABLE);
    subject->records = records_of(TABLE, &subject->format);
    bpt_report report = check_file(TABLE, NULL, NULL);
    for (uint64_t page = 2; page < report.map.pages; page++) {
        uint64_t at = bpt_page_offset(&subject->format, page) + subject->format.parent.width;
        if (!(bpt_pagemap_get(&report.map, page) & BPT_CELL_IN_TREE))
            memcpy(subject->sound.data + at, full.data + at,
                   subject->format.page_size - subject->format.parent.width);
    }
    bpt_report_free(&report);
    free(full.data);
}

static void require_survivors(const Subject *subject, uint64_t damaged_page,
                              const bpt_format *format)
{
    bpt_model found = records_of(REPAIRED, format), kept = {0};
    bpt_model_copy(&kept, subject->format.key_type, &found, format->key_type, NULL);
    for (size_t i = 0; i < subject->records.capacity; i++) {
        const bpt_model_entry *entry = &subject->records.entries[i];
        REQUIRE(!entry->live || entry->line == damaged_page ||
                    model_holds(&kept, entry->key, bpt_model_value(&subject->records, entry)),
                "%s: key %s is lost", subject->context,
                bpt_key_word(subject->format.key_type, entry->key).text);
    }
    bpt_model_free(&found);
    bpt_model_free(&kept);
}

static bpt_fix repair(const Subject *subject, const char *input, const char *output,
                      bpt_format *format)
{
    bpt_repair_report report;
    REQUIRE(bpt_repair(input, &(bpt_repair_options){.change = {.output = output}}, &report,
                       &failure) == BPT_OK,
            "%s: %s", subject->context, failure.message);
    bpt_fix method = report.method;
    *format = report.format;
    bpt_repair_report_free(&report);
    return method;
}

static void try_corruption(Subject *subject, uint64_t page, const bpt_field *field,
                           Corruption corruption)
{
    uint8_t saved[BPT_MAX_PAGE],
        *at = subject->sound.data + bpt_page_offset(&subject->format, page) + field->at;
    bpt_format format, again;
    snprintf(subject->context, sizeof subject->context,
             "%.80s, page %" PRIu64 " %.40s, corruption %d", bpt_format_name(&subject->format).text,
             page, bpt_field_name(field).text, corruption);
    clear_scratch();
    memcpy(saved, at, field->width);
    corrupt(at, field->width, corruption, &subject->random);
    write_file(TABLE, subject->sound.data, subject->sound.size);
    memcpy(at, saved, field->width);
    repair(subject, TABLE, REPAIRED, &format);
    require_sound(REPAIRED, NULL, NULL, subject->context);
    REQUIRE(repair(subject, REPAIRED, NULL, &again) == BPT_FIX_NOTHING,
            "%s: a second repair changed it", subject->context);
    require_survivors(subject, page, &format);
    subject->tried++;
}

static void corrupt_every_field(const char *name)
{
    static bpt_fields fields;
    Subject subject;
    make_subject(&subject, name);
    write_file(TABLE, subject.sound.data, subject.sound.size);
    bpt_report report = check_file(TABLE, NULL, NULL);
    cr_assert(report.errors == 0 && report.height == 3 && report.records == 18, "%s", name);
    for (uint64_t page = 0; page < report.map.pages; page++) {
        bpt_page_kind kind =
            bpt_page_reading(&subject.format, page, bpt_pagemap_get(&report.map, page));
        bpt_fields_of(&fields, &subject.format,
                      subject.sound.data + bpt_page_offset(&subject.format, page), kind);
        for (uint32_t i = 0; i < fields.count * CORRUPTIONS; i++)
            try_corruption(&subject, page, &fields.items[i / CORRUPTIONS],
                           (Corruption)(i % CORRUPTIONS));
    }
    cr_assert_gt(subject.tried, 600);
    bpt_report_free(&report);
    bpt_model_free(&subject.records);
    bpt_model_free(&subject.deleted);
    free(subject.sound.data);
}

Test(fields, of_tables)
{
    for (const char *const *name = table_formats; *name; name = next_format(name))
        corrupt_every_field(*name);
}

Test(fields, of_indexes)
{
    for (const char *const *name = index_formats; *name; name = next_format(name))
        corrupt_every_field(*name);
}

/* Whole pages wiped: now it also matters that the deleted keys stay deleted. */
static void wipe_every_page(const char *name)
{
    Subject subject;
    bpt_format format;
    make_subject(&subject, name);
    for (uint64_t i = 0; i < 2 * bpt_page_total(&subject.format, subject.sound.size); i++) {
        uint64_t page = i / 2;
        bpt_field whole = {"page", -1, 0, bpt_page_length(&subject.format, page), BPT_FIELD_UNUSED};
        try_corruption(&subject, page, &whole, i % 2 ? RANDOM : ZEROS);
        repair(&subject, REPAIRED, NULL, &format);
        bpt_model kept = records_of(REPAIRED, &format);
        for (size_t j = 0; j < subject.deleted.capacity; j++)
            cr_assert(!subject.deleted.entries[j].live ||
                          !bpt_model_find(&kept, subject.deleted.entries[j].key),
                      "%s: a deleted key is back", subject.context);
        bpt_model_free(&kept);
    }
    bpt_model_free(&subject.records);
    bpt_model_free(&subject.deleted);
    free(subject.sound.data);
}

Test(fields, whole_pages)
{
    const char *const names[] = {"slotted", "slotted,magic=2022,slot16,byte-pointers", "fixed",
                                 "badger,key=int,layout=S", "badger,key=double,layout=A"};
    for (size_t i = 0; i < BPT_COUNT(names); i++)
        wipe_every_page(names[i]);
}
