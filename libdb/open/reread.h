/* Reading a file that was just written, as the next tool will: through detection. */
#ifndef OPEN_REREAD_H
#define OPEN_REREAD_H

#include "bpt/image.h"

/* Reads `file` as with --format and the name of `format`. The image borrows the file. */
bpt_status bpt_reread(bpt_image *image, const bpt_file *file, const bpt_format *format,
                      bpt_error *error);
/*
 * Whether a sound file in `format` is refused, or read as damaged or with other records, unless
 * that format is given. A small file can lack what showed the layout of the one it was made from.
 */
bool bpt_needs_format(const char *path, const bpt_format *format);

#endif
