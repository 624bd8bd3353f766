/* Another table or index as the source of records. */
#include "base/base.h"
#include "bpt/check.h"
#include "detect/deletions.h"
#include "format/has.h"
#include "load/loader.h"

typedef struct {
    bpt_sink sink;
    void *context;
    bpt_status status;
    bpt_error *error;
} LeafFeed;

static bpt_step feed_leaf(void *context, const bpt_visit *visit)
{
    LeafFeed *feed = context;
    const bpt_node *leaf = &visit->node;
    if (visit->arrival != BPT_ARRIVED || bpt_node_flaw(leaf, BPT_MAX_PAGES))
        feed->status =
            bpt_fail(feed->error, BPT_DAMAGED, "the source table changed while it was being read");
    for (uint32_t i = 0; feed->status == BPT_OK && leaf->is_leaf && i < leaf->count; i++)
        if (!bpt_node_is_deleted(leaf, i))
            feed->status = feed->sink(feed->context,
                                      &(bpt_op){BPT_OP_INSERT, bpt_node_key(leaf, i),
                                                bpt_node_value(leaf, i), visit->link.page},
                                      feed->error);
    return feed->status == BPT_OK ? BPT_WALK_INTO : BPT_WALK_STOP;
}

bpt_status bpt_each_record(bpt_image *image, bpt_sink sink, void *context, bpt_error *error)
{
    LeafFeed feed = {sink, context, BPT_OK, error};
    BPT_TRY(bpt_walk(image, NULL, feed_leaf, &feed, error));
    return feed.status;
}

bpt_status bpt_require_sound(bpt_image *image, bpt_cancel cancel, bpt_error *error)
{
    bpt_report report;
    bpt_status status = bpt_check(
        image, &(bpt_check_options){.own_journal = true, .cancel = cancel}, &report, error);
    if (status == BPT_OK && report.errors > 0)
        status =
            bpt_fail(error, BPT_DAMAGED, "%s is damaged (%s); run bptfsck --repair on it first",
                     image->file.path, bpt_word_plural(report.errors, "error", "errors").text);
    if (status == BPT_OK)
        status = bpt_require_known_deletions(image, error);
    if (status == BPT_OK && report.stray_records && bpt_has_free_list(&image->format))
        bpt_notice("warning: leaving out %s that %s has in leaves outside its tree; bptfsck "
                   "--repair would save them",
                   bpt_records_word(&image->format, report.stray_records).text, image->file.path);
    bpt_report_free(&report);
    return status;
}
