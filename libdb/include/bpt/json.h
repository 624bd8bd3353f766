/* Writing JSON to a stream, on one line. `name` is NULL at the top and inside arrays. */
#ifndef BPT_JSON_H
#define BPT_JSON_H

#include "finding.h"
#include "key.h"

#include <stdio.h>

BPT_BEGIN_DECLS

typedef struct {
    FILE *out;
    uint32_t depth;
    bool needs_comma;
    char closers[16];
} bpt_json;

void bpt_json_object(bpt_json *json, const char *name);
void bpt_json_array(bpt_json *json, const char *name);
/* Closes the innermost object or array; the outermost also ends the line. */
void bpt_json_end(bpt_json *json);

/* NULL gives null. */
void bpt_json_string(bpt_json *json, const char *name, const char *text);
/* A file's bytes, with the escapes of records as text inside the string. */
void bpt_json_bytes(bpt_json *json, const char *name, bpt_bytes bytes);
void bpt_json_number(bpt_json *json, const char *name, uint64_t number);
void bpt_json_bool(bpt_json *json, const char *name, bool value);
/* Keys are strings, because many readers round 64-bit numbers. */
void bpt_json_key(bpt_json *json, const char *name, bpt_key_type type, bpt_key key);
void bpt_json_range(bpt_json *json, const char *name, bpt_key_type type, const bpt_range *range);
void bpt_json_finding(bpt_json *json, const bpt_finding *finding);

BPT_END_DECLS
#endif
