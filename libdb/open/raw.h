/* Opening a table whose pages its owner may have filled with anything. */
#ifndef OPEN_RAW_H
#define OPEN_RAW_H

#include "bpt/image.h"

/* As bpt_image_open for writing, but a header that fits the file outweighs what the pages hold. */
bpt_status bpt_image_open_raw(bpt_image *image, const char *path, bpt_error *error);

#endif
