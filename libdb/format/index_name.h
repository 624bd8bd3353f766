/* The names of index formats, such as "badger,key=int,layout=S". */
#ifndef FORMAT_INDEX_NAME_H
#define FORMAT_INDEX_NAME_H

#include "bpt/format.h"

bpt_word bpt_index_name(const bpt_format *format);
/* Whether the name has room for all that the format says. */
bool bpt_index_name_is_whole(const bpt_format *format);
/* `rest` is strtok_r's state after "badger". */
bpt_status bpt_index_parse(char **rest, bpt_format *format, bpt_error *error);

/* What follows `prefix` in `text`, or NULL if it starts otherwise. */
static inline const char *bpt_after_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

#endif
