/* Reasons to refuse an index although some layout fits it best. */
#ifndef DETECT_OBJECTIONS_H
#define DETECT_OBJECTIONS_H

#include "detect/fit.h"

/* The image has the winner's format and measure. `inference` may be the winner itself. */
bpt_status bpt_require_clear_winner(bpt_image *image, const bpt_sample *sample,
                                    const bpt_contest *winner, const bpt_contest *inference,
                                    bpt_error *error);

#endif
