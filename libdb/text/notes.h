/* What a reader tells the user besides the records: notes, and advice that the caller can follow.
 */
#ifndef TEXT_NOTES_H
#define TEXT_NOTES_H

#include "bpt/text.h"

typedef enum {
    BPT_NOTE_COLUMNS,
    BPT_NOTE_QUOTES,
    BPT_NOTE_TITLE,
    BPT_NOTE_OTHER_COMMAND,
    BPT_NOTE_AFTER_FIND,
    BPT_FIRST_WARNING, /* from here on, the records may not be the ones that were meant */
    BPT_NOTE_AFTER_DELETE = BPT_FIRST_WARNING,
    BPT_NOTE_AFTER_QUIT,
    BPT_NOTE_BLANK_END,
    BPT_NOTE_DOUBTFUL_COLUMNS,
    BPT_NOTE_ESCAPES,
    BPT_NOTE_LAST_WORD,
    BPT_NOTE_ROWS_IN_QUOTES,
    BPT_NOTE_SAME_TABLE,
    BPT_NOTE_SKIPPED_HEADER,
    BPT_NOTE_TABLE_IDS
} bpt_note_kind;

typedef struct {
    bpt_lines *lines;
    const bpt_text_options *options;
    uint32_t said; /* a bit for each kind */
} bpt_notes;

/* Lets a caller skip the work of wording a note on every line. */
static inline bool bpt_note_is_new(const bpt_notes *notes, bpt_note_kind kind)
{
    return !(notes->said >> kind & 1);
}

/* Only the first note of each kind is passed on. Line 0 is the last line read. */
void bpt_note(bpt_notes *notes, bpt_note_kind kind, uint64_t line, const char *format, ...)
    BPT_PRINTF(4, 5);
/* `with` if the caller has the option of that name, and else `without`. */
const char *bpt_advice(const bpt_text_options *options, const char *option, const char *with,
                       const char *without);

#endif
