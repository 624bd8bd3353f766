/* Comparing a file's records with what they should be: a log's outcome, or a relation's records. */
#include "bpt/relation.h"
#include "check/checker.h"
#include "format/has.h"

#include <inttypes.h>
#include <stdlib.h>

/* A record that should be there. For a relation the list is in order of id, else of key. */
typedef struct {
    bpt_key key;
    uint64_t origin; /* the record id, or the log's line */
    bool seen;
} ExpectedRecord;

struct bpt_comparison {
    BPT_VEC(ExpectedRecord) records;
};

static int compare_keys(const void *a, const void *b)
{
    return bpt_key_compare(((const ExpectedRecord *)a)->key, ((const ExpectedRecord *)b)->key);
}

static int compare_origins(const void *left, const void *right)
{
    const ExpectedRecord *a = left, *b = right;
    return (a->origin > b->origin) - (a->origin < b->origin);
}

static ExpectedRecord *look_up(const bpt_comparison *comparison, ExpectedRecord probe,
                               int (*compare)(const void *, const void *))
{
    size_t count = comparison->records.count;
    return count ? bsearch(&probe, comparison->records.items, count, sizeof probe, compare) : NULL;
}

static bpt_status want(void *context, const bpt_op *op, bpt_error *error)
{
    bpt_comparison *comparison = context;
    return BPT_PUSH(comparison->records, ((ExpectedRecord){op->key, op->origin, false}))
               ? BPT_OK
               : bpt_fail_memory(error);
}

bpt_status bpt_comparison_start(bpt_checker *checker, bpt_error *error)
{
    const bpt_check_options *options = checker->options;
    if (!options->model && !options->relation)
        return BPT_OK;
    if (options->relation && !bpt_has_record_ids(checker->format))
        return bpt_fail(error, BPT_INVALID, "%s is a table; only an index has a relation",
                        checker->image->file.path);
    bpt_comparison *comparison = checker->comparison = calloc(1, sizeof *comparison);
    if (!comparison)
        return bpt_fail_memory(error);
    if (options->relation) {
        bpt_relation relation = {options->relation, checker->header.attribute_offset,
                                 checker->format->key_type};
        BPT_TRY(bpt_relation_scan(&relation, want, comparison, error));
        BPT_SORT(comparison->records, compare_origins);
        return BPT_OK;
    }
    for (size_t i = 0; i < options->model->capacity; i++) {
        const bpt_model_entry *entry = &options->model->entries[i];
        if (entry->live)
            BPT_TRY(want(comparison, &(bpt_op){.key = entry->key, .origin = entry->line}, error));
    }
    BPT_SORT(comparison->records, compare_keys);
    return BPT_OK;
}

void bpt_comparison_free(bpt_comparison *comparison)
{
    if (comparison)
        free(comparison->records.items);
    free(comparison);
}

static bpt_word id_word(uint64_t id)
{
    return bpt_wordf("(page %" PRIu64 ", slot %" PRIu64 ")", id >> 16, id & UINT16_MAX);
}

static const bpt_model_source *source_of(const bpt_model *model, uint64_t line)
{
    uint64_t index = line >> BPT_SOURCE_SHIFT;
    return index < model->source_count ? &model->sources[index] : NULL;
}

static bpt_word line_word(const bpt_model *model, uint64_t line)
{
    const size_t shown = 50;
    const bpt_model_source *source = source_of(model, line);
    bpt_bytes name = bpt_bytes_of(source && model->source_count > 1 ? source->name : "the log");
    size_t skip = name.size - bpt_min(name.size, shown); /* the end of a path says the most */
    return bpt_wordf("line %" PRIu64 " of %s%s", line & (BPT_SOURCE_LINE(1, 0) - 1),
                     skip ? "..." : "",
                     bpt_word_bytes((bpt_bytes){name.data + skip, name.size - skip}, shown).text);
}

/* Line 0 is a record that was there before the log began. */
static bpt_word source_word(const bpt_model *model, uint64_t line, const char *verb)
{
    return bpt_wordf("%s %s it", line ? line_word(model, line).text : "the starting table's writer",
                     verb);
}

static bpt_bytes without_line_end(bpt_bytes text)
{
    while (text.size > 0 && text.data[text.size - 1] && strchr(" \t\r\n", text.data[text.size - 1]))
        text.size--;
    return text;
}

/* These come from how an engine reads its commands, and not from its tree. */
static const char *input_mistake(bpt_bytes have, bpt_bytes want)
{
    if (bpt_bytes_equal(without_line_end(have), without_line_end(want)))
        return " (only blanks or a line end at its end differ)";
    bool is_cut = have.size > 0 && have.size < want.size && want.data[have.size] == ' ' &&
                  !memchr(have.data, ' ', have.size) &&
                  memcmp(have.data, want.data, have.size) == 0;
    return is_cut ? " (cut at the first blank, as scanf does)" : "";
}

static void compare_with_relation(bpt_checker *checker, const bpt_visit *visit, uint32_t index,
                                  bpt_bytes value)
{
    bpt_key key = bpt_node_key(&visit->node, index);
    bpt_key_type type = checker->format->key_type;
    uint64_t id = bpt_record_id_number(value.data);
    ExpectedRecord *record =
        look_up(checker->comparison, (ExpectedRecord){.origin = id}, compare_origins);
    bpt_code code = !record                            ? BPT_CONTENT_DANGLING
                    : !bpt_key_equal(record->key, key) ? BPT_CONTENT_WRONG_KEY
                                                       : BPT_CONTENT_INDEXED_TWICE;
    if (code == BPT_CONTENT_INDEXED_TWICE && !record->seen)
        record->seen = true;
    else
        REPORT(checker, code, AT_ENTRY(visit->link.page, visit->node.layout->items, index),
               .found = bpt_key_word(type, key).text,
               .expected = record ? bpt_key_word(type, record->key).text : "a record",
               .detail = id_word(id).text);
}

/* Both values from shortly before their first difference, so that the difference shows. */
static void report_value(bpt_checker *checker, const bpt_visit *visit, uint32_t index,
                         bpt_bytes have, const bpt_model_entry *entry)
{
    const bpt_format *format = checker->format;
    const size_t shown = 32, lead_in = 12;
    bpt_bytes want = bpt_model_value(checker->options->model, entry);
    size_t same = 0;
    while (same < have.size && same < want.size && have.data[same] == want.data[same])
        same++;
    size_t skip = same >= shown ? same - lead_in : 0;
    const char *dots = skip ? "..." : "";
    REPORT(
        checker, BPT_CONTENT_WRONG_VALUE, .page = visit->link.page, .slot = (int32_t)index,
        .byte = (int32_t)bpt_node_extent(&visit->node, index).at,
        .found =
            bpt_wordf(
                "%s%s", dots,
                bpt_value_word(format, (bpt_bytes){have.data + skip, have.size - skip}, shown).text)
                .text,
        .expected =
            bpt_wordf(
                "%s%s", dots,
                bpt_value_word(format, (bpt_bytes){want.data + skip, want.size - skip}, shown).text)
                .text,
        .detail = bpt_wordf("key %s%s; %s", bpt_key_word(format->key_type, entry->key).text,
                            input_mistake(have, want),
                            source_word(checker->options->model, entry->line, "gave").text)
                      .text);
}

static void compare_with_model(bpt_checker *checker, const bpt_visit *visit, uint32_t index,
                               bpt_bytes value)
{
    const bpt_model *model = checker->options->model;
    const bpt_format *format = checker->format;
    bpt_key key = bpt_node_key(&visit->node, index);
    const bpt_model_entry *entry = bpt_model_find(model, key);
    if (!entry || !entry->live) {
        REPORT(checker, BPT_CONTENT_EXTRA,
               AT_ENTRY(visit->link.page, visit->node.layout->keys, index),
               .expected = "no such key", .found = bpt_key_word(format->key_type, key).text,
               .detail = entry ? bpt_wordf("%s deleted", line_word(model, entry->line).text).text
                               : "the log never inserts");
        return;
    }
    look_up(checker->comparison, (ExpectedRecord){.key = key}, compare_keys)->seen = true;
    value = bpt_value_text(format, value);
    const bpt_model_source *source = source_of(model, entry->line);
    bpt_bytes wanted = bpt_value_text(format, bpt_model_value(model, entry));
    bool is_logged = entry->line && (!source || source->is_log);
    if (!(is_logged ? bpt_value_fits_log : bpt_bytes_equal)(value, wanted))
        report_value(checker, visit, index, value, entry);
}

void bpt_compare_leaf(bpt_checker *checker, const bpt_visit *visit)
{
    for (uint32_t i = 0; i < visit->node.count; i++) {
        bpt_bytes value = bpt_node_record(&visit->node, i);
        if (value.data)
            (checker->options->relation ? compare_with_relation
                                        : compare_with_model)(checker, visit, i, value);
    }
}

void bpt_comparison_finish(bpt_checker *checker)
{
    bpt_path path;
    bool in_relation = checker->options->relation != NULL;
    uint64_t page = 0;
    bpt_range reach = {{BPT_OPEN, {UINT64_MAX, UINT64_MAX}},
                       {0}}; /* the keys that lead to `page` */
    for (size_t i = 0; checker->comparison && i < checker->comparison->records.count; i++) {
        const ExpectedRecord *record = &checker->comparison->records.items[i];
        if (record->seen)
            continue;
        if (!bpt_range_holds(&reach, record->key)) {
            bpt_descend(checker->image, checker->header.root, checker->header.root_kind,
                        BPT_AIM_KEY, record->key, &path);
            page = path.length ? path.steps[path.length - 1].page : 0;
            reach = path.end.range;
        }
        REPORT(checker, in_relation ? BPT_CONTENT_UNINDEXED : BPT_CONTENT_MISSING, AT_PAGE(page),
               .found = "nothing",
               .expected = bpt_key_word(checker->format->key_type, record->key).text,
               .detail =
                   (in_relation ? id_word(record->origin)
                                : source_word(checker->options->model, record->origin, "inserted"))
                       .text);
    }
}
