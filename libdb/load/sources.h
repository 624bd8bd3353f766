/* The places that records come from, and telling them apart. */
#ifndef LOAD_SOURCES_H
#define LOAD_SOURCES_H

#include "bpt/load.h"

bpt_status bpt_generate(const bpt_input *input, const bpt_format *format, bpt_sink sink,
                        void *context, bpt_error *error);
/* Every record of a sound file, with its page as the origin. */
bpt_status bpt_each_record(bpt_image *image, bpt_sink sink, void *context, bpt_error *error);
/* Refuses a file with errors, whose records a plain walk might not all find. */
bpt_status bpt_require_sound(bpt_image *image, bpt_cancel cancel, bpt_error *error);
/* Whether the file is to be read as a table rather than as text. */
bool bpt_may_be_table(const char *path);
/* Like bpt_load, but an input without one record does not replace a table that has some. */
bpt_status bpt_load_unless_emptying(const char *path, const bpt_input *input,
                                    const bpt_load_options *options, bpt_load_result *result,
                                    bpt_error *error);

#endif
