/* What one line of an operation log says, whatever the lines around it. */
#ifndef TEXT_COMMAND_H
#define TEXT_COMMAND_H

#include "text/words.h"

typedef enum {
    BPT_COMMAND_NOTHING, /* a blank line, or one that is passed over */
    BPT_COMMAND_COMMENT,
    BPT_COMMAND_OPERATION,
    BPT_COMMAND_SCAN,
    BPT_COMMAND_TREE,
    BPT_COMMAND_CHECK,
    BPT_COMMAND_REORGANIZE,
    BPT_COMMAND_OPEN,
    BPT_COMMAND_HELP,
    BPT_COMMAND_QUIT,
    BPT_COMMAND_HARMLESS, /* of the courses' own programs, and known to change no record */
    BPT_COMMAND_MISUSED,  /* a known name with arguments that it does not take */
    BPT_COMMAND_UNKNOWN
} bpt_command_kind;

typedef struct {
    bpt_command_kind kind;
    bpt_bytes name, arguments; /* the arguments of open are the file's name, without quotes */
    bpt_op op;
    uint8_t id[BPT_RECORD_ID_SIZE];
} bpt_command;

/* Of an operation this sets only op.kind. `format` may be NULL. */
void bpt_command_classify(bpt_command *command, const bpt_format *format, bpt_bytes line);
/* Takes the key and value of an operation of op->kind from `rest`, and leaves what follows. */
bpt_status bpt_take_operands(const bpt_format *format, bpt_bytes *rest, bpt_op *op, uint8_t *id,
                             bpt_error *error);
/* Whether the word, which is no command, is the start of insert, delete or find. */
bool bpt_is_cut_verb(bpt_bytes word);
bpt_status bpt_refuse_verb(bpt_bytes verb, bpt_status status, bpt_error *error);
bpt_status bpt_refuse_surplus(const bpt_op *op, bpt_bytes surplus, bpt_error *error);
bpt_status bpt_parse_record_id(bpt_bytes page, bpt_bytes slot, uint8_t *id, bpt_error *error);

#endif
