/* Making a failing log short. */
#ifndef BPTCROSS_SHRINK_H
#define BPTCROSS_SHRINK_H

#include "engine/explain.h"

/* Removes operations for as long as the same failure remains and there is time. */
void shrink(Case *inquiry);

#endif
