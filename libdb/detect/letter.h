/*
 * A changed struct, or a known one that is damaged? Damage can be bent into some other layout, the
 * more easily the fewer entries there are, and would then pass for sound.
 */
#ifndef DETECT_LETTER_H
#define DETECT_LETTER_H

#include "detect/fit.h"

/*
 * Whether the letter reads some leaf without a flaw, and the inferred layout improves no more pages
 * than it spoils. A layout that was bent to fit one damaged page always spoils another.
 */
bool bpt_letter_stands(const bpt_sample *sample, const bpt_fit *inferred, const bpt_fit *named,
                       bool only_leaves);
/* Whether the inferred layout is to be believed rather than the best one that has a letter. */
bool bpt_beats_letter(const bpt_sample *sample, const bpt_fit *inferred, const bpt_fit *named);
/* Then only the engine's source can tell whether it has other structs, or a bug. */
bool bpt_could_be_damaged_letter(const bpt_fit *inferred, const bpt_fit *named);

#endif
