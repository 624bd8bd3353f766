/* Shortened options, which keep their meaning whatever options are added later. */
#ifndef COMMON_ABBREVIATION_H
#define COMMON_ABBREVIATION_H

#include "bpt/text.h"

/* The option that `word`, without dashes, stands for. Empty if no release gave it a meaning. */
bpt_bytes cli_released_option(const char *tool, bpt_bytes word);

#endif
