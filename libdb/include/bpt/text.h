/* Records and operation logs as text. bpt-text(5) describes the syntax. */
#ifndef BPT_TEXT_H
#define BPT_TEXT_H

#include "relation.h"

BPT_BEGIN_DECLS

#define BPT_MAX_LINE 65536

/* Lines of a file, a pipe or a terminal, as UTF-8 and without their line ends. */
typedef struct bpt_lines bpt_lines;

/*
 * `path` may be "-". `encoding` is an iconv name, "bytes" for no decoding at all, or NULL for
 * UTF-8 unless the text is marked as UTF-16 or UTF-32.
 */
bpt_status bpt_lines_open(bpt_lines **lines, const char *path, const char *encoding,
                          bpt_cancel cancel, bpt_error *error);
/* The line lasts until the next call. After BPT_BAD_INPUT the next line can still be read. */
bpt_status bpt_lines_next(bpt_lines *lines, bpt_bytes *line, bpt_error *error);
/* Puts "FILE, line N" before the message, for the last line read if `line` is 0. */
bpt_status bpt_lines_blame(const bpt_lines *lines, uint64_t line, bpt_status status,
                           bpt_error *error);
uint64_t bpt_lines_number(const bpt_lines *lines);
/* Whether more input is there, or comes within a moment. */
bool bpt_lines_ready(const bpt_lines *lines);
bool bpt_lines_can_rewind(const bpt_lines *lines);
bpt_status bpt_lines_rewind(bpt_lines *lines, bpt_error *error);
void bpt_lines_close(bpt_lines *lines);

/* Splits off the first word, which may be in double quotes, and the blanks after it. */
bpt_bytes bpt_take_word(bpt_bytes *rest);
/* Whether `word` is `name` or its first letter, in either case. */
bool bpt_word_is(bpt_bytes word, const char *name);
/* A key as a log or a command line spells it: a string key may have escapes. */
bpt_status bpt_parse_key_word(const bpt_format *format, bpt_bytes word, bpt_key *key,
                              bpt_error *error);
/*
 * One line of a log. BPT_NOT_FOUND when its first word is no operation. The value points into
 * `line`, or for an index into `id`, which has room for a record id.
 */
bpt_status bpt_parse_op(const bpt_format *format, bpt_bytes line, bpt_op *op, uint8_t *id,
                        bpt_error *error);

typedef enum {
    BPT_SYNTAX_AUTO,
    BPT_SYNTAX_TSV,
    BPT_SYNTAX_CSV,
    BPT_SYNTAX_LOG
} bpt_syntax;

typedef enum {
    BPT_QUOTES_AUTO, /* a quote opens a field, but in TSV not one that holds whole records */
    BPT_QUOTES_FIELDS,
    BPT_QUOTES_PLAIN
} bpt_quotes;

typedef enum {
    BPT_IDS_AUTO, /* there are none, and a log that seems to have them is refused */
    BPT_IDS_NONE,
    BPT_IDS_PRESENT /* as in "i TABLE KEY VALUE" */
} bpt_table_ids;

typedef struct {
    bpt_syntax syntax;
    char delimiter;  /* 0 to detect it */
    uint64_t skip;   /* lines to drop unread */
    bool no_header;  /* the first line must be a record */
    bool no_escapes; /* a backslash in TSV is just a backslash */
    const char *encoding;
    /* Optional: told of each line that was taken for a title or header. */
    void (*on_header)(void *context, uint64_t line, bpt_bytes text);
    void (*on_comment)(void *context, bpt_bytes text); /* and of each # line among operations */
    void *context;

    const char *key_column, *value_column; /* a number from 1, or a name in the header */
    bpt_quotes quotes;
    bpt_table_ids table_ids;
    int64_t table_id;       /* with BPT_IDS_PRESENT, the table whose operations are read */
    const char *table;      /* of a log that opens several tables, the one to read */
    const char *table_path; /* the file that the operations are for, if there is just one */
    bpt_word *opened;       /* carries the name of the opened table from one log to the next */
    bool more_follows;      /* another log comes after this one */
    /* Optional: told once of each kind of thing that was passed over or could be meant otherwise.
     */
    void (*on_note)(void *context, bool is_warning, const char *message);
    /* Optional: advice names an option, such as "skip", only if this says that there is one. */
    bool (*has_option)(const char *name);
} bpt_text_options;

/*
 * Gives every record or operation to `sink`, with its line as the origin. *syntax is set first.
 * Only the end of a log can show that it was misread, so after a failure discard what `sink` got.
 */
bpt_status bpt_text_read(bpt_lines *lines, const bpt_format *format,
                         const bpt_text_options *options, bpt_syntax *syntax, bpt_sink sink,
                         void *context, bpt_error *error);

typedef enum {
    BPT_VALUE_TEXT,      /* a fixed value up to its first NUL */
    BPT_VALUE_ALL_BYTES, /* all 120 */
    BPT_VALUE_UNPADDED,  /* all but the zeros at the end */
    BPT_VALUE_COLUMNS,   /* as 64-bit integers */
} bpt_value_style;

typedef struct {
    const bpt_format *format;
    bool csv;
    bpt_value_style values;
    uint32_t columns;
} bpt_record_style;

#define BPT_MAX_RECORD_TEXT (4 * BPT_TABLE_PAGE + 256)
/* The header of CSV in which values have escapes, as they always do in TSV. */
#define BPT_ESCAPED_COLUMN "escaped_value"

/* Writes one line, with its newline but no terminator, and returns its length. */
size_t bpt_record_print(char *out, const bpt_record_style *style, bpt_key key, bpt_bytes value);
/* The part of a stored value that the style shows. */
bpt_bytes bpt_value_shown(const bpt_record_style *style, bpt_bytes value);

BPT_END_DECLS
#endif
