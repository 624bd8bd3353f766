/* Comparing pages without checking a file a second time. */
#ifndef COMPARE_CHECKED_H
#define COMPARE_CHECKED_H

#include "bpt/compare.h"

/* As bpt_compare_pages. `report` is that of the first file, or NULL. */
bpt_status bpt_compare_checked_pages(bpt_image *first, const bpt_report *report, bpt_image *second,
                                     const bpt_change_listener *listener, bpt_error *error);

#endif
