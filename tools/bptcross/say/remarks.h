/* Printing what connecting and advising found. */
#ifndef BPTCROSS_REMARKS_H
#define BPTCROSS_REMARKS_H

#include "bpt/json.h"
#include "bptcross/connect/connect.h"
#include "bptcross/say/document.h"

/* Why the engine cannot be run, as a message, with the projects to choose from if there are any. */
void say_why_unconnected(const Connection *connection, const char *name);
/* Its warnings and notes, a line each, after `name` unless that is NULL. */
void add_remarks(Document *document, const Connection *connection, const char *name);
void print_remarks_json(bpt_json *json, const Connection *connection);
void print_strings_json(bpt_json *json, const char *name, const Strings *list);
/* Progress on a terminal, and the commands of builds if `verbose`. */
Listener terminal_listener(bool verbose);

#endif
