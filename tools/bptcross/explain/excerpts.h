/* Short excerpts: of what an engine said before it died, and of its source. */
#ifndef BPTCROSS_EXCERPTS_H
#define BPTCROSS_EXCERPTS_H

#include "bptcross/run/process.h"

/* Its last few lines, or a sanitizer's report in short. They are printable. */
Strings last_messages(const Run *run);
/* A few numbered lines of a source file, one of them marked. Nothing if it cannot be read. */
Strings source_lines(const char *path, uint32_t marked, uint32_t before, uint32_t after);

#endif
