/* Which pages differ between two files in more than their junk. */
#ifndef REPLAY_DIFFERENCE_H
#define REPLAY_DIFFERENCE_H

#include "replay/frame.h"

/* Notes them in the picture, and says so. `before` is NULL where there was no file yet. */
void note_differences(bpt_image *before, const bpt_report *old_report, bpt_image *after,
                      const bpt_report *report, Picture *picture);

#endif
