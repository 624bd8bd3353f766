/*
 * Small trees in files that holes make large: past the sizes at which threads are used and holes
 * are skipped, and on both sides of the limit on pages. No fast path may change a result.
 */
#include "bpt/repair.h"
#include "fuzz/support.h"
#include "read/batches.h"
#include "read/read.h"

#include <unistd.h>

static void hash_finding(void *hash, const bpt_finding *finding)
{
    uint64_t *so_far = hash;
    *so_far = bpt_hash(*so_far + finding->code + (finding->page << 8),
                       (const uint8_t *)finding->message, strlen(finding->message));
}

static void ignore_visit(void *context, const bpt_visit *visit)
{
    (void)context, (void)visit;
}

/* To be shown every node, the checker has to do without its first pass. */
static uint64_t hash_check(bpt_image image, bool shows_nodes)
{
    uint64_t hash = 0;
    bpt_check_options options = {.on_finding = hash_finding,
                                 .on_visit = shows_nodes ? ignore_visit : NULL,
                                 .context = &hash};
    bpt_report report;
    bpt_error error;
    ENSURE(bpt_check(&image, &options, &report, &error) == BPT_OK, error.message);
    hash += report.records + (report.free_pages << 20) + (report.leaked_pages << 30);
    bpt_report_free(&report);
    return hash;
}

typedef struct {
    uint64_t whole, batches[BPT_BATCH_SLOTS];
} Digests;

static void add_visit(uint64_t *digest, const bpt_visit *visit)
{
    const uint64_t place[] = {visit->link.page, visit->parent, visit->index, visit->arrival};
    *digest += bpt_hash(0, (const uint8_t *)place, sizeof place);
    bpt_digest_visit(digest, visit);
}

static bpt_step digest_visit(void *digests, const bpt_visit *visit)
{
    add_visit(&((Digests *)digests)->whole, visit);
    return BPT_WALK_INTO;
}

static bool digest_leaf(void *digests, size_t slot, bool is_first, const bpt_visit *visit)
{
    uint64_t *digest = &((Digests *)digests)->batches[slot];
    *digest = is_first ? 0 : *digest;
    add_visit(digest, visit);
    return true;
}

static bool add_batch(void *context, size_t slot)
{
    Digests *digests = context;
    digests->whole += digests->batches[slot];
    return true;
}

static void compare_walks(bpt_image *image)
{
    Digests plain = {0}, batched = {0};
    bpt_error error;
    ENSURE(bpt_walk(image, NULL, digest_visit, &plain, &error) == BPT_OK &&
               bpt_walk_in_batches(image, &(bpt_range){0},
                                   &(bpt_batch_worker){digest_leaf, add_batch}, digest_visit,
                                   &batched, &error) == BPT_OK,
           error.message);
    ENSURE(plain.whole == batched.whole, "batches changed the walk");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint64_t page_counts[] = {1025, 4100, 1 << 20, BPT_MAX_PAGES - 1, BPT_MAX_PAGES + 1};
    bpt_bytes input = {data, size};
    uint64_t choice = take(&input, 1), pages = page_counts[choice % 32 % BPT_COUNT(page_counts)];
    bpt_format format;
    make_damaged_table(&input, &format);
    uint64_t length = bpt_page_offset(&format, pages) + (choice & 32 ? 100 : 0);
    bpt_image image;
    bpt_repair_report report;
    bpt_error error;
    if (truncate(TABLE, (off_t)length) != 0)
        return -1; /* this file system has a lower limit */
    bpt_status status =
        bpt_image_open(&image, TABLE, &(bpt_image_options){choice & 64 ? &format : NULL}, &error);
    ENSURE(length / BPT_TABLE_PAGE >= BPT_MAX_PAGES ? status == BPT_LIMIT
                                                    : status == BPT_OK || status == BPT_NOT_A_TABLE,
           status == BPT_OK ? "a file past the limit was opened" : error.message);
    if (status != BPT_OK)
        return 0;
    ENSURE(hash_check(image, false) == hash_check(image, true), "the first pass changed a report");
    compare_walks(&image);
    if (choice & 128) {
        status = bpt_repair(TABLE, &(bpt_repair_options){{&image.format, .dry_run = true}}, &report,
                            &error);
        ENSURE(status == BPT_OK || status == BPT_INVALID, error.message); /* a layout in doubt */
        bpt_repair_report_free(&report);
    }
    bpt_image_close(&image);
    return 0;
}
