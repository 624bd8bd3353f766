/* Wording a reader's notes and advice. */
#include "text/notes.h"

#include <stdarg.h>
#include <stdio.h>

void bpt_note(bpt_notes *notes, bpt_note_kind kind, uint64_t line, const char *format, ...)
{
    const bpt_text_options *options = notes->options;
    bool wanted = options->on_note && bpt_note_is_new(notes, kind);
    notes->said |= 1U << kind;
    if (!wanted)
        return;
    bpt_error note;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note.message, sizeof note.message, format, arguments);
    va_end(arguments);
    bpt_lines_blame(notes->lines, line, BPT_OK, &note);
    options->on_note(options->context, kind >= BPT_FIRST_WARNING, note.message);
}

const char *bpt_advice(const bpt_text_options *options, const char *option, const char *with,
                       const char *without)
{
    return options->has_option && options->has_option(option) ? with : without;
}
