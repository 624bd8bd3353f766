/* Reading types, through any typedefs. */
#include "engine/source.h"

#define STORAGE                                                                                    \
    "extern static inline __inline __inline__ register __extension__ __restrict restrict"
#define QUALIFIERS "const volatile struct class union enum typename"
#define SIZES "long short unsigned signed"

static void resolve(Type *type, Token word, const TypeAliases *aliases)
{
    static const struct {
        const char *words;
        BaseType base;
    } known[] = {
        {"int", BASE_INT},
        {"bool _Bool", BASE_BOOL},
        {"char", BASE_CHAR},
        {"void", BASE_VOID},
        {"string string_view", BASE_STRING},
        {"vector", BASE_VECTOR},
        {SIZES " int16_t uint16_t int32_t uint32_t int64_t uint64_t size_t off_t", BASE_INTEGER}};
    for (size_t i = 0; i < BPT_COUNT(known); i++)
        if (is_among(token_word(word).text, known[i].words)) {
            bool is_sized_int = known[i].base == BASE_INT && type->base == BASE_INTEGER;
            type->base = is_sized_int ? BASE_INTEGER : known[i].base;
            return;
        }
    for (size_t i = aliases->count; i-- > 0;) {
        const TypeAlias *alias = &aliases->items[i];
        if (alias->name.size == word.size && memcmp(alias->name.at, word.at, word.size) == 0) {
            type->base = alias->base == BASE_INT ? BASE_INTEGER : alias->base;
            type->pointers += alias->pointers;
            return;
        }
    }
}

static void spell(Type *type, const char *word)
{
    const char *so_far = type->spelling.text;
    bool joins = !*so_far || ends_with(so_far, "::") || strchr(":<>,", *word);
    bpt_append(type->spelling.text, sizeof type->spelling.text, "%s%s", joins ? "" : " ", word);
}

Type read_type(const Token *tokens, size_t count, const TypeAliases *aliases)
{
    Type type = {BASE_OTHER, .pointers = 0};
    bool has_base = false;
    for (size_t i = 0, nesting = 0; i < count && !token_is(tokens[i], "="); i++) {
        bpt_word word = token_word(tokens[i]);
        bool is_array = token_is(tokens[i], "["),
             is_scope = i + 1 < count && token_is(tokens[i + 1], "::");
        bool is_name = nesting == 0 && token_is_word(tokens[i]) && !is_scope &&
                       !is_among(word.text, QUALIFIERS);
        nesting += token_is(tokens[i], "<");
        nesting -= nesting > 0 && token_is(tokens[i], ">");
        type.pointers += nesting == 0 && (is_array || token_is(tokens[i], "*"));
        type.is_reference |= token_is(tokens[i], "&");
        if (is_among(word.text, STORAGE " &") || *word.text == '"')
            continue;
        if (is_name && has_base && !is_among(word.text, SIZES " int char")) {
            type.name = word;
            continue;
        }
        if (is_name)
            resolve(&type, tokens[i], aliases);
        has_base |= is_name;
        spell(&type, is_array ? "*" : word.text);
        if (is_array)
            break;
    }
    return type;
}

void note_alias(const Token *tokens, size_t count, TypeAliases *aliases)
{
    if (count > 3 && token_is(tokens[0], "using") && token_is(tokens[2], "=")) {
        Type type = read_type(tokens + 3, count - 3, aliases);
        CLI_PUSH(*aliases, ((TypeAlias){tokens[1], type.base, type.pointers}));
    } else if (count > 2 && token_is(tokens[0], "typedef")) {
        Type type = read_type(tokens + 1, count - 1, aliases);
        for (size_t i = count; *type.name.text && i-- > 1;)
            if (token_is(tokens[i], type.name.text))
                CLI_PUSH(*aliases, ((TypeAlias){tokens[i], type.base, type.pointers}));
    }
}
