/* Scratch space in memory, where a killed run's files would take room until the next boot. */
#ifndef BPTCROSS_MEMORY_FOLDER_H
#define BPTCROSS_MEMORY_FOLDER_H

#include <stdio.h>

/* NULL if the system has none with room. Engines that use O_SYNC lose no time there. */
const char *memory_folder(void);
/* Marks a scratch folder as in use until the result is closed or the program ends. May be NULL. */
FILE *claim_scratch(const char *scratch);
/* Removes this user's scratch folders in `parent` whose claim has ended, and nothing else. */
void remove_unclaimed_scratch(const char *parent);

#endif
