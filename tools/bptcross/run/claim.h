/* Scratch folders that a later run clears away if their own run was killed. */
#ifndef BPTCROSS_CLAIM_H
#define BPTCROSS_CLAIM_H

#include "bpt/error.h"

#include <stdio.h>

/* Marks a scratch folder as in use until the result is closed or the program ends. May be NULL. */
FILE *claim_scratch(const char *scratch);
/* Removes this user's scratch folders in `parent` whose claim has ended, and nothing else. */
void remove_unclaimed_scratch(const char *parent);
/* Clears `parent` in that way, then makes a scratch folder there and claims it. NULL on failure. */
char *make_claimed_scratch(const char *parent, FILE **claim, bpt_error *error);
/* Removes that folder, frees its name and ends the claim. Either may be NULL. */
void drop_claimed_scratch(char *scratch, FILE *claim);

#endif
