/* Checking the records and the sibling links. */
#include "engine/explain/steps.h"

#include "format/deleted.h"

/* The records of the leaves that had a part, in their order. */
typedef struct {
    const Plan *plan;
    const PlanLevel *level;
    Numbers keys, pages, slots;
} Records;

static const bpt_model_entry *live_entry(const Plan *plan, int64_t key)
{
    const bpt_model_entry *entry = bpt_model_find(plan->model, bpt_key_from_int(BPT_KEY_I64, key));
    return entry && entry->live ? entry : NULL;
}

static WrongStep in_leaf(const Records *records, uint64_t page)
{
    return (WrongStep){STEP_ENTRIES, 0, page, .related = records->level->page};
}

static Numbers missing_keys(const Records *records)
{
    Numbers missing = {0};
    for (size_t i = 0; i < records->level->entries.count; i++) {
        int64_t key = records->level->entries.items[i];
        if (live_entry(records->plan, key) && find_number(&records->keys, key) < 0)
            CLI_PUSH(missing, key);
    }
    return missing;
}

static bool has_foreign_key(const Records *records, size_t at, const Numbers *missing,
                            WrongStep *out)
{
    const Plan *plan = records->plan;
    int64_t key = records->keys.items[at], slot = records->slots.items[at];
    int64_t first = find_number(&records->keys, key), lost = missing->count ? missing->items[0] : 0;
    WrongStep wrong_step = in_leaf(records, (uint64_t)records->pages.items[at]);
    bpt_word leaf = page_word(wrong_step.page, true);
    bpt_word instead = !missing->count ? bpt_wordf(": one record too many was copied or counted")
                       : (int32_t)lost == key
                           ? bpt_wordf(", which is %" PRId64 " cut to an int", lost)
                           : bpt_wordf(", and key %" PRId64 " is gone", lost);
    if (first < (int64_t)at)
        return set_wrong_step(out, wrong_step,
                              "key %" PRId64 " is in slot %" PRId64 " of leaf %" PRId64
                              " and again in slot %" PRId64 " of %s%s",
                              key, records->slots.items[first], records->pages.items[first], slot,
                              leaf.text, instead.text);
    if (find_number(&records->level->entries, key) >= 0 ||
        (plan->may_keep_deleted && key == plan->op->key))
        return false;
    wrong_step.is_left_out = key == plan->op->key && !missing->count;
    if (key == plan->op->key)
        return set_wrong_step(
            out, wrong_step, "%s still has key %" PRId64 "%s", leaf.text, key,
            missing->count ? bpt_wordf("; key %" PRId64 " was taken out instead", lost).text : "");
    return set_wrong_step(out, wrong_step,
                          "slot %" PRId64 " of %s has key %" PRId64
                          ", which does not belong there%s",
                          slot, leaf.text, key, instead.text);
}

static bool keys_are_missing(const Records *records, const Numbers *missing, WrongStep *out)
{
    const Plan *plan = records->plan;
    const PlanLevel *level = records->level;
    WrongStep wrong_step = in_leaf(records, level->to ? level->to : level->page);
    if (missing->count == 0)
        return false;
    int64_t first = missing->items[0], last = missing->items[missing->count - 1];
    if (missing->count == 1 && first == plan->op->key) {
        wrong_step.is_left_out = true;
        return set_wrong_step(out, wrong_step, "the new record, key %" PRId64 ", is not in %s",
                              first,
                              plan->changed.count == 0    ? "the file: no node changed"
                              : level->move == MOVE_NONE  ? page_word(level->page, true).text
                              : level->move == MOVE_START ? "any leaf"
                                                          : "either leaf");
    }
    Numbers given = items_of(plan->before, level->from, true);
    bool were_given = level->move == MOVE_MERGE && find_number(&given, first) >= 0 &&
                      find_number(&given, last) >= 0;
    free(given.items);
    bpt_word keys = missing->count == 1
                        ? bpt_wordf("the record with key %" PRId64 " was", first)
                        : bpt_wordf("%zu records, keys %" PRId64 " to %" PRId64 ", were",
                                    missing->count, first, last);
    if (were_given)
        return set_wrong_step(out, wrong_step, "%s not copied out of leaf %" PRIu64, keys.text,
                              level->from);
    return set_wrong_step(
        out, wrong_step, "%s lost: %s should have %zu records and %s %zu", keys.text,
        level->survivors.count > 1 ? "together the leaves" : "the leaf", level->entries.count,
        level->survivors.count > 1 ? "have" : "has", records->keys.count);
}

static bool keys_are_wrong(const Records *records, WrongStep *out)
{
    Numbers missing = missing_keys(records);
    bool wrong = false;
    for (size_t i = 0; i < records->keys.count && !wrong; i++)
        wrong = has_foreign_key(records, i, &missing, out);
    wrong = wrong || keys_are_missing(records, &missing, out);
    free(missing.items);
    for (size_t i = 1; i < records->keys.count && !wrong; i++) {
        const int64_t *keys = records->keys.items, *pages = records->pages.items;
        if (key_is_less(records->plan->after, keys[i - 1], keys[i]))
            continue;
        size_t odd = keys[i - 1] == records->plan->op->key ? i - 1 : i;
        wrong = set_wrong_step(out, in_leaf(records, (uint64_t)pages[odd]),
                               "key %" PRId64 " in leaf %" PRId64 " now comes before key %" PRId64
                               " in leaf %" PRId64 "%s",
                               keys[i - 1], pages[i - 1], keys[i], pages[i],
                               (int32_t)keys[i - 1] < (int32_t)keys[i]
                                   ? "; that is their order if they are cut to an int"
                                   : "");
    }
    return wrong;
}

static size_t same_start(bpt_bytes a, bpt_bytes b)
{
    size_t same = 0;
    while (same < a.size && same < b.size && a.data[same] == b.data[same])
        same++;
    return same;
}

static bpt_word whose_value(const Records *records, bpt_bytes value, bpt_bytes wanted)
{
    if (bpt_has_record_ids(&records->plan->after->format))
        return bpt_wordf("a record id that is not its own");
    for (size_t i = 0; i < records->level->entries.count; i++) {
        int64_t key = records->level->entries.items[i];
        const bpt_model_entry *entry = live_entry(records->plan, key);
        if (entry && bpt_bytes_equal(value, bpt_model_value(records->plan->model, entry)))
            return bpt_wordf("the value of key %" PRId64, key);
    }
    size_t same = same_start(value, wanted);
    if (same == value.size || same == wanted.size)
        return bpt_wordf("a value of %zu bytes instead of %zu", value.size, wanted.size);
    return bpt_wordf("a value that is wrong from byte %zu on: \"%s\"", same,
                     bpt_word_bytes(value, 24).text);
}

static bool values_are_wrong(const Records *records, WrongStep *out)
{
    const Plan *plan = records->plan;
    size_t wrong = 0;
    PageView view;
    for (size_t i = 0; i < records->keys.count; i++) {
        uint64_t page = (uint64_t)records->pages.items[i];
        const bpt_model_entry *entry = live_entry(plan, records->keys.items[i]);
        bpt_bytes value = bpt_node_value(view_page(plan->after, page, true, &view),
                                         (uint32_t)records->slots.items[i]);
        if (!entry || !value.data)
            continue;
        value = bpt_value_text(&plan->after->format, value);
        uint8_t id[BPT_RECORD_ID_SIZE];
        bpt_bytes wanted = bpt_has_record_ids(view.node.format)
                               ? record_id_of(records->keys.items[i], id)
                               : bpt_model_value(plan->model, entry);
        WrongStep wrong_step = in_leaf(records, page);
        wrong_step.field = (bpt_spot){
            (uint32_t)(value.data - view.bytes) + (uint32_t)same_start(value, wanted), 1};
        if (bpt_is_slotted_leaf(&view.node) && value.size != wanted.size)
            wrong_step.field.at =
                bpt_column_at(view.node.layout->items, (uint32_t)records->slots.items[i]);
        wrong_step.field.at =
            (uint32_t)bpt_min(wrong_step.field.at, view.node.format->page_size - 1);
        if (!bpt_bytes_equal(value, wanted) && wrong++ == 0)
            set_wrong_step(out, wrong_step, "key %" PRId64 " in leaf %" PRIu64 " now has %s",
                           records->keys.items[i], page, whose_value(records, value, wanted).text);
    }
    if (wrong > 1)
        bpt_append(out->text, sizeof out->text, " (%zu values are wrong; the keys are right)",
                   wrong);
    return wrong > 0;
}

static bool flags_are_wrong(const Records *records, WrongStep *out)
{
    const Plan *plan = records->plan;
    PageView view;
    for (size_t i = 0; bpt_has_deletion_flags(&plan->after->format) && i < records->keys.count;
         i++) {
        int64_t key = records->keys.items[i], slot = records->slots.items[i];
        WrongStep wrong_step = in_leaf(records, (uint64_t)records->pages.items[i]);
        bool is_flagged = bpt_node_is_deleted(view_page(plan->after, wrong_step.page, true, &view),
                                              (uint32_t)slot);
        wrong_step.is_left_out = key != plan->op->key || !is_flagged;
        if (is_flagged == (live_entry(plan, key) != NULL))
            return set_wrong_step(
                out, wrong_step,
                "key %" PRId64 ", in slot %" PRId64 " of leaf %" PRIu64 ", is %s%s", key, slot,
                wrong_step.page,
                is_flagged ? "flagged as deleted, but should be live"
                           : "deleted, but is not flagged",
                plan->op->kind == OP_INSERT ? ": a flag must move with its record" : "");
    }
    return false;
}

static bool checker_finds_error(const Records *records, const char *family, WrongStep *out)
{
    const Tree *after = records->plan->after;
    const bpt_finding *finding = error_on(after, family, &records->level->survivors);
    if (!finding)
        return false;
    WrongStep wrong_step = in_leaf(records, finding->page);
    wrong_step.field = field_of_finding(finding);
    return set_wrong_step(out, wrong_step, "%s", finding->message);
}

bool records_are_wrong(const Plan *plan, WrongStep *out)
{
    Records records = {plan, plan->levels.items, .keys = {0}};
    for (size_t i = 0; i < records.level->survivors.count; i++) {
        int64_t page = records.level->survivors.items[i];
        Numbers keys = items_of(plan->after, (uint64_t)page, true);
        for (size_t slot = 0; slot < keys.count; slot++) {
            CLI_PUSH(records.keys, keys.items[slot]);
            CLI_PUSH(records.pages, page);
            CLI_PUSH(records.slots, (int64_t)slot);
        }
        free(keys.items);
    }
    bool wrong = keys_are_wrong(&records, out) || flags_are_wrong(&records, out) ||
                 checker_finds_error(&records, "slot", out) || values_are_wrong(&records, out) ||
                 checker_finds_error(&records, "space", out);
    free(records.keys.items);
    free(records.pages.items);
    free(records.slots.items);
    return wrong;
}

bool siblings_are_wrong(const Plan *plan, WrongStep *out)
{
    const PlanLevel *level = plan->levels.items;
    const Numbers *order = &level->order;
    for (size_t i = 0; i < order->count; i++) {
        uint64_t page = (uint64_t)order->items[i];
        WrongStep wrong_step = {STEP_SIBLING, 0, page, plan->after->format.sibling,
                                level->to ? level->to : level->page};
        if (link_is_wrong(plan, wrong_step, bpt_wordf("leaf %" PRIu64 "'s sibling", page).text,
                          i + 1 < order->count ? (uint64_t)order->items[i + 1] : 0, out))
            return true;
    }
    return false;
}
