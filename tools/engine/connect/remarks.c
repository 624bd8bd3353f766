/* Notes, warnings and progress. */
#include "engine/connect.h"

#include <pthread.h>

static pthread_mutex_t speaking = PTHREAD_MUTEX_INITIALIZER;
static bpt_word current_step;

void print_connect_error(const Connection *connection, const char *name)
{
    const Submissions *projects = &connection->submissions;
    cli_message("%s: %s%s", name, connection->engine.failure,
                projects->count > 1 ? "; name one of them:" : "");
    for (size_t i = 0; projects->count > 1 && i < projects->count; i++)
        fprintf(stderr, "  %s\n", cli_quoted(projects->items[i].name).text);
}

void add_remarks(Document *document, const Connection *connection, const char *name)
{
    const Strings *lists[] = {&connection->warnings, &connection->notes};
    for (size_t kind = 0; kind < BPT_COUNT(lists); kind++)
        for (size_t i = 0; i < lists[kind]->count; i++)
            add_line(document, LINE_PLAIN, "%s%s%s: %s", name ? name : "", name ? ": " : "",
                     kind ? "note" : "warning", lists[kind]->items[i]);
}

void print_strings_json(bpt_json *json, const char *name, const Strings *list)
{
    bpt_json_array(json, name);
    for (size_t i = 0; i < list->count; i++)
        bpt_json_string(json, NULL, list->items[i]);
    bpt_json_end(json);
}

void print_remarks_json(bpt_json *json, const Connection *connection)
{
    print_strings_json(json, "warnings", &connection->warnings);
    print_strings_json(json, "notes", &connection->notes);
}

/* A line that wraps could not be replaced by the next. */
static void show_line(const char *ending)
{
    const size_t widest = 70;
    cli_progress(
        bpt_wordf("%s%s", bpt_word_bytes(bpt_bytes_of(current_step.text), widest).text, ending)
            .text);
}

static void show_step(const char *doing)
{
    pthread_mutex_lock(&speaking);
    current_step = bpt_wordf("%s", doing);
    show_line("");
    pthread_mutex_unlock(&speaking);
}

static void show_wait(uint64_t percent)
{
    pthread_mutex_lock(&speaking);
    show_line(bpt_wordf(", %" PRIu64 "%%", percent).text);
    pthread_mutex_unlock(&speaking);
}

static void show_command(const char *command)
{
    size_t size = strlen(command);
    char *safe = cli_need(calloc(4 * size + 1, 1));
    bpt_escape(safe, bpt_bytes_of(command));
    pthread_mutex_lock(&speaking);
    cli_progress(NULL);
    fprintf(stderr, "+ %s\n", safe);
    pthread_mutex_unlock(&speaking);
    free(safe);
}

Listener terminal_listener(bool verbose)
{
    return (Listener){show_step, show_wait, verbose ? show_command : NULL};
}
