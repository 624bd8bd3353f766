/* What the members beside the arrays and the count are for: links, the level, and tags. */
#ifndef DETECT_ROLES_H
#define DETECT_ROLES_H

#include "detect/study.h"

/* Each works these out afresh for one kind of node. False if no valid layout comes of it. */
bool bpt_find_leaf_roles(const bpt_study *leaves, bpt_format *format, bool with_parent);
bool bpt_find_internal_roles(const bpt_study *internals, bpt_format *format);

#endif
