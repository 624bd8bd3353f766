/* Naming undo files, and finding them in the table's folder. */
#include "io/journal.h"

#include "bpt/word.h"
#include "io/files.h"

#include <dirent.h>
#include <stdlib.h>

char *bpt_undo_name(const bpt_file *table, uint32_t number)
{
    return bpt_companion_path(table->path,
                              number == 1 ? ".undo" : bpt_wordf(".undo.%u", number).text);
}

/* The number in `name`, if that is an undo file's name and `first` the name of number 1. */
static uint64_t number_in(const char *name, const char *first)
{
    size_t length = strlen(first);
    uint64_t number = 0;
    if (strncmp(name, first, length) != 0)
        return 0;
    if (!name[length])
        return 1;
    return name[length] == '.' && name[length + 1] != '0' &&
                   bpt_parse_u64(name + length + 1, &number) && number > 1
               ? number
               : 0;
}

/* For a folder that may be entered but not listed. */
static uint32_t count_up(const bpt_file *table, uint32_t limit)
{
    uint32_t count = 0;
    for (bool exists = true; exists && count + 1 < limit; count += exists) {
        char *name = bpt_undo_name(table, count + 1);
        exists = name && bpt_path_exists(name);
        free(name);
    }
    return count;
}

uint32_t bpt_undo_number_before(const bpt_file *table, uint32_t limit)
{
    char *first = bpt_undo_name(table, 1), *folder = first ? bpt_folder_of(first) : NULL;
    DIR *listing = folder ? opendir(folder) : NULL;
    uint32_t highest = listing ? 0 : count_up(table, limit);
    const char *slash = listing ? strrchr(first, '/') : NULL;
    for (struct dirent *entry = NULL; listing && (entry = readdir(listing)) != NULL;) {
        uint64_t number = number_in(entry->d_name, slash ? slash + 1 : first);
        highest = number > highest && number < limit ? (uint32_t)number : highest;
    }
    if (listing)
        closedir(listing);
    free(folder);
    free(first);
    return highest;
}
