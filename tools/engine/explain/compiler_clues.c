/* Matching the compiler's warnings with the lines that ran. */
#include "engine/explain/clues.h"

#define KEY_WORDS "key prime"

enum {
    LONGEST_STATEMENT = 3, /* in lines */
    LONGEST_FUNCTION = 300
};

typedef struct {
    SourceLocation place; /* in the function that has it */
    const char *message;
    size_t event; /* the first on that line, or 0 */
} Warning;

bool has_wide_keys(const Failure *failure, Analysis *analysis)
{
    Tree *before = &analysis->trees[BEFORE];
    const Op *op = last_op(failure);
    PageView view;
    const bpt_node *root = view_as_marked(before, before->header.root.page, &view);
    bool is_wide = op && op->key != (int32_t)op->key;
    for (uint32_t i = 0; before->nodes.count > 0 && i < root->count; i++)
        is_wide |= key_at(root, i) != (int32_t)key_at(root, i);
    return is_wide;
}

/* False unless the operation ran code on both sides of that line, or on it. */
static bool locate(const Trace *trace, const char *text, Warning *out)
{
    size_t length = strcspn(text, ":");
    const SourceLocation *above = NULL, *below = NULL;
    uint32_t line = (uint32_t)strtoul(text + length + (text[length] != '\0'), NULL, 10);
    *out = (Warning){.message = strstr(text, "warning: ")};
    for (size_t i = trace->first; i < trace->closing; i++) {
        const Event *event = &trace->events[i];
        for (uint32_t is_entry = 0; is_entry <= (event->kind == EVENT_CALL); is_entry++) {
            const SourceLocation *place =
                place_of(&trace->symbols, is_entry ? (uint32_t)event->value : event->code);
            if (!place || strncmp(place->file, text, length) != 0 || place->file[length])
                continue;
            above = place->line <= line && (!above || place->line > above->line) ? place : above;
            below = place->line >= line && (!below || place->line < below->line) ? place : below;
            out->event = !out->event && !is_entry && place->line == line ? i : out->event;
        }
    }
    if (!out->message || !above ||
        (!is_same_function(above, below) && line - above->line > LONGEST_STATEMENT))
        return false;
    out->message += strlen("warning: ");
    out->place = *above;
    out->place.line = line;
    return true;
}

/* These lines of the place's file, as one text. To be freed. */
static char *source_text(const Evidence *evidence, const SourceLocation *place, uint32_t first,
                         uint32_t last)
{
    Text text = {0}, part = {0};
    bpt_bytes line;
    read_text(join_path(evidence->failure->connection->project.root, place->file).text, &text,
              NULL);
    bpt_bytes rest = bytes_of_text(&text);
    text_add(&part, "%s", "");
    for (uint32_t number = 1; number <= last && take_line(&rest, &line); number++)
        if (number >= first)
            text_add(&part, "%.*s\n", (int32_t)line.size, (const char *)line.data);
    free(text.items);
    return part.items;
}

/* The last of these lines that declares an int with that name, or with NULL, one named like a key.
 */
static uint32_t find_declaration(const Evidence *evidence, const SourceLocation *place,
                                 uint32_t before, uint32_t after, bpt_word *name)
{
    uint32_t first = place->line > before ? place->line - before : 1, found = 0;
    char *text = source_text(evidence, place, first, place->line + after);
    bpt_word wanted = *name;
    bool is_int = false;
    Token previous = {"", 0};
    for (const char *rest = text; previous.size || rest == text;) {
        Token token = next_token(&rest);
        bpt_word word = token_word(token);
        bool is_named =
            *wanted.text ? token_is(token, wanted.text)
                         : name_has(word.text, KEY_WORDS) && !name_has(word.text, "index idx num");
        if (is_int && is_named && is_among(token_word(previous).text, "int int32_t uint32_t ,")) {
            *name = word;
            found = first;
            for (const char *at = text; at < token.at; at++)
                found += *at == '\n';
        }
        is_int = is_among(word.text, "int int32_t uint32_t") ||
                 (is_int && !is_among(word.text, "; ( ) {"));
        previous = token;
        if (token.size == 0)
            break;
    }
    free(text);
    return found;
}

/* The int parameter that is named like a key, of a function that is called from that statement. */
static bool find_parameter(const Evidence *evidence, const Warning *warning, SourceLocation *out,
                           bpt_word *name)
{
    const Trace *trace = evidence->trace;
    for (size_t i = trace->first; i < trace->closing; i++) {
        const SourceLocation *site = place_of(&trace->symbols, trace->events[i].code),
                             *callee = place_of(&trace->symbols, (uint32_t)trace->events[i].value);
        if (trace->events[i].kind != EVENT_CALL || !callee ||
            !is_same_function(site, &warning->place) || site->line > warning->place.line ||
            site->line + 1 < warning->place.line)
            continue;
        *out = *callee;
        *name = (bpt_word){""};
        out->line = find_declaration(evidence, callee, LONGEST_STATEMENT, 0, name);
        return out->line > 0;
    }
    return false;
}

static bool find_variable(const Evidence *evidence, const Warning *warning, SourceLocation *out,
                          bpt_word *name)
{
    char *text = source_text(evidence, &warning->place, warning->place.line, warning->place.line);
    const char *rest = text;
    Token previous = {"", 0}, token = next_token(&rest);
    for (; token.size > 0 && !token_is(token, "="); token = next_token(&rest))
        previous = token;
    *name = token.size && token_is_word(previous) ? token_word(previous) : (bpt_word){""};
    *out = warning->place;
    out->line = *name->text ? find_declaration(evidence, out, LONGEST_FUNCTION, 0, name) : 0;
    free(text);
    return out->line > 0;
}

/* Page numbers and sizes are narrowed as well, and do no harm. */
static bool cuts_a_key(const Evidence *evidence, const Warning *warning)
{
    const char *source_type = strchr(warning->message, '\'');
    if (!strstr(warning->message, "conversion") || !source_type ||
        !name_has(warning->message, "long") ||
        name_has(bpt_wordf("%.*s", (int32_t)strcspn(source_type, " "), source_type).text,
                 "page size off"))
        return false;
    char *text = source_text(evidence, &warning->place, warning->place.line, warning->place.line);
    bool is_key = name_has(text + strspn(text, " \t"), KEY_WORDS);
    free(text);
    return is_key;
}

static void add_place(Evidence *evidence, const SourceLocation *place, const char *why)
{
    add_suspect(evidence, (Frames){{place}, 1, 0}, INFERRED, "%s", why);
}

/* The adapter calls the API with a cast, so the compiler says nothing there. */
static void blame_api_parameter(Evidence *evidence)
{
    const Trace *trace = evidence->trace;
    const SourceLocation *api = NULL;
    bpt_word name = {""};
    for (size_t i = trace->first; !api && i < trace->closing; i++)
        api = trace->events[i].kind == EVENT_CALL
                  ? place_of(&trace->symbols, (uint32_t)trace->events[i].value)
                  : NULL;
    SourceLocation declaration = api ? *api : (SourceLocation){.line = 0};
    declaration.line = api ? find_declaration(evidence, api, 1, 0, &name) : 0;
    declaration.failure_share = 1;
    if (declaration.line > 0)
        add_place(evidence, &declaration,
                  bpt_wordf("declares %s as an int, but keys have 64 bits", name.text).text);
}

void blame_narrowing(Evidence *evidence)
{
    const Strings *warnings = &builds_of(evidence->failure)->traced.warnings;
    Warning best = {.message = NULL}, warning;
    for (size_t i = 0; i < warnings->count; i++)
        if (locate(evidence->trace, warnings->items[i], &warning) &&
            cuts_a_key(evidence, &warning) &&
            (!best.message || warning.place.failure_share > best.place.failure_share ||
             (warning.place.failure_share == best.place.failure_share &&
              warning.event - 1 < best.event - 1)))
            best = warning;
    SourceLocation declaration;
    bpt_word name;
    blame_api_parameter(evidence);
    if (!best.message)
        return;
    if (find_parameter(evidence, &best, &declaration, &name) ||
        find_variable(evidence, &best, &declaration, &name)) {
        declaration.failure_share = best.place.failure_share;
        char *why = formatted("declares %s as an int; %s puts a 64-bit key into it", name.text,
                              line_word(&best.place, &declaration).text);
        add_place(evidence, &declaration, why);
        free(why);
    }
    add_place(evidence, &best.place, "cuts a 64-bit key to an int");
}

void blame_warnings(Evidence *evidence)
{
    const Strings *warnings = &builds_of(evidence->failure)->traced.warnings;
    const Stack *stop = &evidence->trace->stop;
    /* A build that only fails in another way may have met another mistake. */
    bool is_undefined = evidence->analysis->depends_on_build &&
                        (evidence->has_junk || evidence->trace->outcome.verdict == PASSED);
    Warning warning;
    for (size_t i = 0; i < warnings->count; i++) {
        if (strstr(warnings->items[i], "conversion") ||
            !locate(evidence->trace, warnings->items[i], &warning))
            continue;
        bool is_return = strstr(warning.message, "return-type"), is_running = false;
        for (size_t at = 0; at < stop->count; at++)
            is_running |= is_same_function(&stop->items[at], &warning.place) &&
                          stop->items[at].line >= warning.place.line &&
                          stop->items[at].line <= warning.place.line + LONGEST_STATEMENT;
        if (is_running || is_undefined ||
            (is_return && evidence->failure->outcome.verdict == WRONG_RESULT))
            add_place(evidence, &warning.place,
                      bpt_wordf("ran, and the compiler warns: %.*s",
                                (int32_t)strcspn(warning.message, "[") - 1, warning.message)
                          .text);
    }
}
