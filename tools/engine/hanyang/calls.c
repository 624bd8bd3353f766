/* Each API function gets a wrapper of one fixed shape, so that the adapter needs to know no other.
 */
#include "engine/hanyang/hanyang.h"

#define TABLE_AND_KEY "adapter_number adapter_table, adapter_number adapter_key"

static const struct {
    const char *result, *name, *parameters;
} wrappers[ROLE_COUNT] = {
    [ROLE_OPEN] = {"adapter_number", "open", "char *adapter_text"},
    [ROLE_INSERT] = {"adapter_number", "insert", TABLE_AND_KEY ", char *adapter_text"},
    [ROLE_FIND] = {"const char *", "find", TABLE_AND_KEY ", char *adapter_text"},
    [ROLE_DELETE] = {"adapter_number", "delete", TABLE_AND_KEY},
    [ROLE_INIT] = {"void", "init", "void"},
    [ROLE_SCAN] = {"void", "scan", TABLE_AND_KEY ", adapter_number adapter_last"},
    [ROLE_REORGANIZE] = {"void", "reorganize", "adapter_number adapter_table"},
    [ROLE_CLOSE] = {"void", "close", "adapter_number adapter_table"},
    [ROLE_SHUTDOWN] = {"void", "shutdown", "void"},
    [ROLE_BEGIN] = {"adapter_number", "begin", "void"},
    [ROLE_COMMIT] = {"void", "commit", "adapter_number adapter_table"},
};

static void write_head(Text *out, Role role, const char *linkage)
{
    text_add(out, "%s%s%sadapter_%s(%s)", linkage, wrappers[role].result,
             ends_with(wrappers[role].result, "*") ? "" : " ", wrappers[role].name,
             wrappers[role].parameters);
}

void declare_call(Text *out, Role role)
{
    write_head(out, role, "");
    text_add(out, ";\n");
}

/* A buffer count comes first. With recovery, the other numbers are flags, and the texts name logs.
 */
static const char *init_argument(const char *shape, size_t index)
{
    if (shape[index] == SHAPE_TEXT)
        return strchr(shape, SHAPE_TEXT) == shape + index ? "adapter_log" : "adapter_messages";
    return index == 0 || !strchr(shape, SHAPE_TEXT) ? "1000" : "0";
}

/* What follows the key is the value, its size, a transaction, or an output that we do not need. */
static const char *after_key(const Api *api, Role role, const char *rest, size_t index)
{
    static const char *const vectors[] = {"&adapter_keys", "&adapter_values", "&adapter_sizes"};
    bool follows_value = index == 1 && strchr("to", rest[0]);
    if (role == ROLE_SCAN)
        return index == 0 ? "adapter_last" : vectors[(index - 1) % BPT_COUNT(vectors)];
    if (rest[index] == SHAPE_TEXT || (role == ROLE_INSERT && index == 0))
        return "adapter_text";
    if (rest[index] == SHAPE_TEXT_OUT)
        return "&adapter_text";
    if (rest[index] == SHAPE_NUMBER)
        return follows_value && api->has_sizes ? "adapter_size" : "adapter_transaction()";
    return follows_value && rest[index] == SHAPE_NUMBER_OUT ? "&adapter_size" : "adapter_spare";
}

static const char *argument_for(const Api *api, Role role, const char *shape, size_t index)
{
    size_t key_at = api->has_tables;
    if (role == ROLE_INIT)
        return init_argument(shape, index);
    if (role == ROLE_OPEN) /* 2018 asks for a number of columns; 16 fill a record */
        return index == 0 ? "adapter_text" : "16";
    if (role > ROLE_SCAN || index < key_at)
        return "adapter_table";
    return index == key_at ? "adapter_key"
                           : after_key(api, role, shape + key_at + 1, index - key_at - 1);
}

static void write_invocation(Text *out, const Api *api, Role role)
{
    const Function *function = api->roles[role];
    bpt_word shape = shape_of(function);
    text_add(out, "%s%s(", function->scope.text, function->name.text);
    for (size_t i = 0; i < function->count; i++) {
        const Type *type = &function->parameters[i];
        bool refers = type->is_reference && !strchr("nt", shape.text[i]);
        text_add(out, "%s%s(%s%s)%s", i ? ", " : "", refers ? "*" : "", type->spelling.text,
                 refers ? " *" : "", argument_for(api, role, shape.text, i));
    }
    text_add(out, ")");
}

/* The text before and after the call. Only int and bool say by the course's rule how it went. */
static void choose_frame(Role role, const Type *result, const char **before, const char **after)
{
    bool is_pointer = result->pointers > 0, is_bool = !is_pointer && result->base == BASE_BOOL,
         is_void = !is_pointer && result->base == BASE_VOID;
    *before = "return ";
    *after = ";";
    if (role == ROLE_FIND && is_pointer && result->base == BASE_OTHER) {
        *after = NULL; /* it returns a record */
    } else if (role == ROLE_FIND) {
        *before = is_pointer ? "return (const char *)" : is_void ? "" : "return ";
        *after = is_pointer ? ";"
                 : is_void  ? ";\n    return *adapter_text ? adapter_text : 0;"
                 : is_bool  ? " ? adapter_text : 0;"
                            : " ? 0 : adapter_text;";
    } else if (strcmp(wrappers[role].result, "void") == 0) {
        *before = "";
    } else if (is_bool) {
        *after = " ? 0 : -1;";
    } else if (role == ROLE_OPEN || role == ROLE_BEGIN ? is_void || is_pointer
                                                       : is_pointer || result->base != BASE_INT) {
        *before = "";
        *after = role == ROLE_OPEN ? ";\n    return 0;" : ";\n    return ADAPTER_NO_RESULT;";
    }
}

static void write_body(Text *out, const Api *api, Role role)
{
    const Function *function = api->roles[role];
    const char *before = NULL, *after = NULL;
    choose_frame(role, &function->result, &before, &after);
    for (size_t i = function->count - 3; role == ROLE_SCAN && i < function->count; i++) {
        const Type *vector = &function->parameters[i];
        text_add(out, "    %.*s %s;\n",
                 (int32_t)strlen(vector->spelling.text) - 2 * !!vector->pointers,
                 vector->spelling.text, argument_for(api, role, shape_of(function).text, i) + 1);
    }
    if (after)
        text_add(out, "    %s", before);
    else
        text_add(out, "    %s adapter_record = ", function->result.spelling.text);
    write_invocation(out, api, role);
    text_add(out, "%s\n",
             after ? after : ";\n    return adapter_record ? adapter_record->value : 0;");
    if (role == ROLE_SCAN)
        text_add(out,
                 "    for (size_t adapter_at = 0; adapter_at < adapter_keys.size(); adapter_at++)\n"
                 "        adapter_answer(adapter_keys[adapter_at], adapter_values.at(adapter_at),\n"
                 "                       adapter_sizes.at(adapter_at));\n");
}

void write_call(Text *out, const Api *api, Role role, const char *linkage)
{
    text_add(out, "\n");
    write_head(out, role, linkage);
    text_add(out, "\n{\n");
    if (api->roles[role])
        write_body(out, api, role);
    else if (strcmp(wrappers[role].result, "void") != 0)
        text_add(out, "    return %s;\n", role == ROLE_BEGIN ? "0" : "ADAPTER_NO_RESULT");
    text_add(out, "}\n");
}
