/* Reading a source file's top level, one statement at a time. */
#include "engine/source.h"

enum {
    MAX_STATEMENT = 256,
    MAX_SCOPES = 16,
    MAX_ALIASES = 20000,
    MAX_FUNCTIONS = 2000
};

typedef struct {
    const char *rest, *names;
    size_t source;
    Functions *found;
    TypeAliases aliases;
    Token statement[MAX_STATEMENT];
    size_t length;
    Token scopes[MAX_SCOPES]; /* empty for extern "C" and unnamed namespaces */
    size_t depth;
} Scanner;

/* Returns whether the body was a stub. */
static bool skip_body(Scanner *scanner)
{
    bool is_stub = true;
    for (size_t depth = 1; depth > 0;) {
        Token token = next_token(&scanner->rest);
        if (token.size == 0)
            break;
        depth += token_is(token, "{");
        depth -= token_is(token, "}");
        is_stub = is_stub && is_among(token_word(token).text, "return 0 1 - NULL ; }");
    }
    return is_stub;
}

static size_t index_of(const Scanner *scanner, const char *text)
{
    size_t index = 0;
    while (index < scanner->length && !token_is(scanner->statement[index], text))
        index++;
    return index;
}

static bool read_parameters(const Scanner *scanner, size_t first, Function *function)
{
    const Token *tokens = scanner->statement;
    for (size_t i = first, nesting = 0; i < scanner->length; i++) {
        bool closes = nesting == 0 && token_is(tokens[i], ")");
        if (closes || (nesting == 0 && token_is(tokens[i], ","))) {
            Type type = read_type(tokens + first, i - first, &scanner->aliases);
            if (function->count == MAX_PARAMETERS)
                return false;
            if (i > first && (type.base != BASE_VOID || type.pointers > 0))
                function->parameters[function->count++] = type;
            first = i + 1;
        }
        if (closes)
            return true;
        nesting += token_is(tokens[i], "(") || token_is(tokens[i], "<");
        nesting -= nesting > 0 && (token_is(tokens[i], ")") || token_is(tokens[i], ">"));
    }
    return false;
}

static void note_function(Scanner *scanner, bool is_defined, bool is_stub)
{
    const Token *tokens = scanner->statement;
    size_t open = index_of(scanner, "(");
    if (open < 2 || open == scanner->length || index_of(scanner, "=") < open ||
        token_is(tokens[0], "template") || token_is(tokens[open - 2], "::") ||
        !is_among(token_word(tokens[open - 1]).text, scanner->names))
        return;
    Function function = {.name = token_word(tokens[open - 1]),
                         .result = read_type(tokens, open - 1, &scanner->aliases),
                         .is_defined = is_defined,
                         .is_stub = is_stub,
                         .source = scanner->source};
    for (size_t i = 0; i < scanner->depth; i++)
        if (scanner->scopes[i].size > 0)
            bpt_append(function.scope.text, sizeof function.scope.text,
                       "%s::", token_word(scanner->scopes[i]).text);
    if (read_parameters(scanner, open + 1, &function) && scanner->found->count < MAX_FUNCTIONS)
        CLI_PUSH(*scanner->found, function);
}

static void open_brace(Scanner *scanner)
{
    size_t keyword = index_of(scanner, "namespace"), length = scanner->length;
    bool is_linkage = length == 2 && token_is(scanner->statement[0], "extern");
    if ((is_linkage || keyword < length) && scanner->depth < MAX_SCOPES) {
        scanner->scopes[scanner->depth++] =
            keyword + 1 < length ? scanner->statement[keyword + 1] : (Token){"", 0};
        scanner->length = 0;
        return;
    }
    bool is_stub = skip_body(scanner);
    if (index_of(scanner, "(") < length) { /* otherwise the statement goes on, as a struct does */
        note_function(scanner, true, is_stub);
        scanner->length = 0;
    }
}

void find_functions(const char *text, const char *names, size_t source, Functions *found)
{
    Scanner scanner = {text, names, source, found, .length = 0};
    for (Token token; (token = next_token(&scanner.rest)).size > 0;) {
        if (token_is(token, "{")) {
            open_brace(&scanner);
        } else if (token_is(token, "}")) {
            scanner.depth -= scanner.depth > 0;
            scanner.length = 0;
        } else if (token_is(token, ";")) {
            if (scanner.aliases.count < MAX_ALIASES)
                note_alias(scanner.statement, scanner.length, &scanner.aliases);
            note_function(&scanner, false, false);
            scanner.length = 0;
        } else if (scanner.length < MAX_STATEMENT) {
            scanner.statement[scanner.length++] = token;
        }
    }
    free(scanner.aliases.items);
}
