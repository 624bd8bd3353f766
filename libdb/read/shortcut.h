/* A walk that does not read the pages which its caller knows already. */
#ifndef READ_SHORTCUT_H
#define READ_SHORTCUT_H

#include "bpt/walk.h"

/* Gets each child before it is read. True: the caller has dealt with it, and marked the map. */
typedef bool (*bpt_shortcut)(void *context, const bpt_visit *visit);

/* As bpt_walk, where `shortcut` may be NULL. */
bpt_status bpt_walk_with_shortcut(bpt_image *image, const bpt_walk_options *options,
                                  bpt_shortcut shortcut, bpt_visitor visitor, void *context,
                                  bpt_error *error);

#endif
