/* Keeping a report from being written over a table. */
#include "common/cli.h"

#include <sys/stat.h>

void cli_spare_table(const char *option, const char *path)
{
    uint8_t start[BPT_MAX_PAGE];
    struct stat info;
    bpt_file file;
    if (!path || stat(path, &info) != 0 || !S_ISREG(info.st_mode) ||
        bpt_file_open(&file, path, BPT_INSPECT, NULL) != BPT_OK)
        return;
    size_t size = bpt_min(file.size, sizeof start);
    bpt_file_read(&file, 0, start, size);
    bpt_file_close(&file);
    /* A table that is too damaged to be recognised still has NULs, and a report has none. */
    if (memchr(start, 0, size)) {
        cli_message("%s: %s is a table or another binary file; it is not overwritten", option,
                    path);
        exit(EXIT_FAILED);
    }
}
