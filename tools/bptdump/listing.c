/* Text is printed from batches of leaves, on several threads. JSON goes out record by record. */
#include "bptdump/bptdump.h"

#include "detect/deletions.h"
#include "format/has.h"
#include "format/members.h"
#include "read/batches.h"

#include <unistd.h>

enum {
    FLUSH_SIZE = 1 << 16,
    BATCH_TEXT = 1 << 20 /* more than sound leaves give, even if every byte is escaped */
};

typedef struct {
    _Alignas(BPT_CACHE_LINE) ListingTally tally;
    size_t length;
    char *text; /* NULL until it is needed */
} TextBuffer;

typedef struct {
    Dump *dump;
    const bpt_record_style *style;
    bpt_range range;
    TextBuffer whole, batches[BPT_BATCH_SLOTS];
} RecordListing;

void print_value_json(bpt_json *json, const bpt_record_style *style, bpt_bytes value)
{
    if (bpt_has_record_ids(style->format)) {
        bpt_json_number(json, "page", bpt_get32(value.data));
        bpt_json_number(json, "slot", bpt_get16(value.data + 4));
    } else if (style->values == BPT_VALUE_COLUMNS) {
        bpt_json_array(json, "columns");
        for (size_t i = 0; i < style->columns; i++)
            bpt_json_key(json, NULL, BPT_KEY_I64, bpt_key_load(BPT_KEY_I64, value.data + 8 * i));
        bpt_json_end(json);
    } else {
        bpt_json_bytes(json, "value", bpt_value_shown(style, value));
    }
}

/* stdio would make two system calls of it. It gets what is left, and so learns of any error. */
static void flush(TextBuffer *buffer)
{
    ssize_t written = buffer->length > 0 && fflush(stdout) == 0
                          ? write(fileno(stdout), buffer->text, buffer->length)
                          : 0;
    size_t done = written > 0 ? (size_t)written : 0;
    fwrite(buffer->text + done, 1, buffer->length - done, stdout);
    buffer->length = 0;
}

/* For a stretch of keys that follows those of the tally. */
static void count_keys(ListingTally *tally, uint64_t keys, bpt_key first, bpt_key last)
{
    if (tally->keys == 0) {
        tally->first = first;
    } else if (!bpt_key_less(tally->last, first)) {
        tally->disorders++;
        keys -= bpt_key_equal(tally->last, first);
    }
    tally->keys += keys;
    tally->last = last;
}

static void add_record(const RecordListing *listing, TextBuffer *buffer, bpt_key key,
                       bpt_bytes value)
{
    bpt_json *json = listing->dump->json;
    count_keys(&buffer->tally, 1, key, key);
    if (json) {
        bpt_json_object(json, NULL);
        bpt_json_key(json, "key", listing->style->format->key_type, key);
        print_value_json(json, listing->style, value);
        bpt_json_end(json);
    } else {
        buffer->length +=
            bpt_record_print(buffer->text + buffer->length, listing->style, key, value);
    }
}

/* Takes the entries from `next` on, until the text has `enough`. Returns where it stopped. */
static uint32_t add_entries(const RecordListing *listing, TextBuffer *buffer, const bpt_node *leaf,
                            uint32_t next, size_t enough)
{
    for (; next < leaf->count && buffer->length < enough; next++) {
        bpt_key key = bpt_node_key(leaf, next);
        if (!bpt_range_holds(&listing->range, key) || bpt_node_is_deleted(leaf, next))
            continue;
        bpt_bytes value = bpt_node_value(leaf, next);
        if (value.data)
            add_record(listing, buffer, key, value);
        else
            buffer->tally.unreadable++;
    }
    return next;
}

static void count_visit(ListingTally *tally, const bpt_visit *visit, uint64_t pages)
{
    tally->gaps += visit->arrival != BPT_ARRIVED || bpt_node_lacks_entries(&visit->node);
    follow_chain_check(&tally->chain, visit, pages);
}

static bpt_step list_visit(void *context, const bpt_visit *visit)
{
    RecordListing *listing = context;
    TextBuffer *whole = &listing->whole;
    const bpt_node *leaf = &visit->node;
    count_visit(&whole->tally, visit, listing->dump->image.pages);
    if (visit->arrival != BPT_ARRIVED || !leaf->is_leaf)
        return BPT_WALK_INTO;
    bpt_notice_reserved(&listing->dump->image, leaf);
    for (uint32_t next = 0;
         (next = add_entries(listing, whole, leaf, next, FLUSH_SIZE)) < leaf->count;)
        flush(whole);
    return ferror(stdout) ? BPT_WALK_STOP : BPT_WALK_INTO;
}

static bool take_leaf(void *context, size_t slot, bool is_first, const bpt_visit *visit)
{
    RecordListing *listing = context;
    TextBuffer *batch = &listing->batches[slot];
    if (is_first)
        *batch = (TextBuffer){.text = batch->text ? batch->text
                                                  : malloc(BATCH_TEXT + BPT_MAX_RECORD_TEXT)};
    count_visit(&batch->tally, visit, listing->dump->image.pages);
    return batch->text && !bpt_has_first_flags(&visit->node) &&
           add_entries(listing, batch, &visit->node, 0, BATCH_TEXT) == visit->node.count;
}

static bool deliver_batch(void *context, size_t slot)
{
    RecordListing *listing = context;
    ListingTally *whole = &listing->whole.tally;
    const ListingTally *batch = &listing->batches[slot].tally;
    if (batch->keys > 0)
        count_keys(whole, batch->keys, batch->first, batch->last);
    whole->gaps += batch->gaps;
    whole->unreadable += batch->unreadable;
    whole->disorders += batch->disorders;
    join_chain_checks(&whole->chain, &batch->chain);
    flush(&listing->batches[slot]);
    return !ferror(stdout);
}

bpt_status list_records(Dump *dump, const bpt_record_style *style, bpt_range range,
                        ListingTally *tally, bpt_error *error)
{
    const bpt_batch_worker worker = {take_leaf, deliver_batch};
    RecordListing listing = {
        dump, style, range, {.text = cli_need(malloc(FLUSH_SIZE + BPT_MAX_RECORD_TEXT))}};
    bpt_status status = dump->json ? bpt_walk(&dump->image, &(bpt_walk_options){.only = range},
                                              list_visit, &listing, error)
                                   : bpt_walk_in_batches(&dump->image, &range, &worker, list_visit,
                                                         &listing, error);
    flush(&listing.whole);
    *tally = listing.whole.tally;
    free(listing.whole.text);
    for (size_t i = 0; i < BPT_BATCH_SLOTS; i++)
        free(listing.batches[i].text);
    return status;
}
