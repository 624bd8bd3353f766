/* All that was found about one student, as named texts. It is saved, so that a run can resume. */
#ifndef BPTCROSS_RECORD_H
#define BPTCROSS_RECORD_H

#include "common/texts.h"

typedef struct {
    char *name, *value;
} Field;

typedef BPT_VEC(Field) Record;

/* A name may be added more than once. */
void record_add(Record *record, const char *name, const char *format, ...) BPT_PRINTF(3, 4);
/* The value of that name with this index, or NULL. */
const char *record_item(const Record *record, const char *name, size_t index);
/* The first value of that name, or "". */
const char *record_get(const Record *record, const char *name);
bool record_is(const Record *record, const char *name, const char *value);

bpt_status save_record(const Record *record, const char *path, bpt_error *error);
/* A file that is missing, cut short or changed gives an empty record. */
Record load_record(const char *path);
void free_record(Record *record);

#endif
