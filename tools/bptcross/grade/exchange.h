/* Students' engines on the reference's table and on each other's. */
#ifndef BPTCROSS_EXCHANGE_H
#define BPTCROSS_EXCHANGE_H

#include "bptcross/grade/class.h"

#define REFERENCE_NAME "the reference"

/* How one engine did on one table. */
typedef struct {
    const char *writer;
    uint64_t table_hash;
    bool is_right;
    bool is_writers_quirk; /* the table is sound, but odd in a way that may stop a correct engine */
    const char *reason;
} Reading;

/* Has the engine write a small table for its peers, and keeps it if it is sound. */
void write_class_table(const Bench *bench, const Class *class, Student *student);
/* Runs it on the reference's table and a few peers', all in its own format, and records how it did.
 */
void read_class_tables(const Bench *bench, const Class *class, Student *student);
/* The recorded reading with this index. False if there is none. */
bool reading_of(const Student *student, size_t index, Reading *reading);
/* How its table differs from what an engine of that format expects. To be freed. */
char *difference_from(const Class *class, const Student *student, const bpt_format *format);

#endif
