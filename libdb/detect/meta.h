/* Finding an index's meta page, and the members in it. */
#ifndef DETECT_META_H
#define DETECT_META_H

#include "detect/sample.h"

typedef struct {
    uint64_t page; /* 0 when no page has a relation's name */
    uint32_t name_at;
    bool has_key_type; /* in the usual place */
    bpt_key_type key_type;
} bpt_meta_page;

bpt_meta_page bpt_find_meta_page(bpt_file *file);
/* Lays the meta page out in the usual way, or chooses the page that should have been one. */
void bpt_assume_meta(bpt_format *format, const bpt_sample *sample, bpt_meta_page meta);
/* Once the nodes can be read: finds members that were moved or added. False if one stays unknown.
 */
bool bpt_infer_meta(bpt_format *format, const bpt_sample *sample, bpt_meta_page meta);

#endif
