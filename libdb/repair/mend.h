/* Correcting fields where they are, in a tree whose shape and records are intact. */
#ifndef REPAIR_MEND_H
#define REPAIR_MEND_H

#include "repair/salvage.h"

/* `copy` starts as a copy of the input. If it is NULL, the actions are only counted. */
bpt_status bpt_mend(bpt_salvage *salvage, bpt_file *copy, bpt_error *error);

#endif
