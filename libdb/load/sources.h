/* The places besides text and relations that records come from. */
#ifndef LOAD_SOURCES_H
#define LOAD_SOURCES_H

#include "bpt/load.h"

bpt_status bpt_generate(const bpt_input *input, const bpt_format *format, bpt_sink sink,
                        void *context, bpt_error *error);
/* Every record of a sound file, with its page as the origin. */
bpt_status bpt_each_record(bpt_image *image, bpt_sink sink, void *context, bpt_error *error);
/* Refuses a file with errors, whose records a plain walk might not all find. */
bpt_status bpt_require_sound(bpt_image *image, bpt_cancel cancel, bpt_error *error);

#endif
