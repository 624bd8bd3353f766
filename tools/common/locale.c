/* What the C library's locales know: the terminal's encoding, and the cells that text takes. */
#include "common/cli.h"

#include <langinfo.h>
#include <locale.h>
#include <wchar.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

bool cli_locale_is_utf8(void)
{
    locale_t locale = newlocale(LC_CTYPE_MASK, "", (locale_t)0);
    bool utf8 = locale && strcmp(nl_langinfo_l(CODESET, locale), "UTF-8") == 0;
    if (locale)
        freelocale(locale);
    return utf8;
}

/* The tools print UTF-8 whatever the user's locale is. */
static locale_t utf8_locale(void)
{
    locale_t locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    return locale ? locale : newlocale(LC_CTYPE_MASK, "en_US.UTF-8", (locale_t)0);
}

static wchar_t character_at(const uint8_t *at, size_t length)
{
    uint32_t code = at[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++)
        code = code << 6 | (at[i] & 0x3fU);
    return (wchar_t)code;
}

size_t cli_width(const char *text)
{
    bpt_bytes bytes = bpt_bytes_of(text);
    locale_t utf8 = (locale_t)0, before = (locale_t)0;
    size_t width = 0;
    for (size_t at = 0, length = 0; at < bytes.size; at += length) {
        length = bpt_max(1, bpt_utf8_length(bytes.data + at, bytes.size - at));
        if (length > 1 && !utf8 && (utf8 = utf8_locale()) != (locale_t)0)
            before = uselocale(utf8);
        int32_t cells = length > 1 ? wcwidth(character_at(bytes.data + at, length)) : 1;
        width += cells < 0 ? 1 : (size_t)cells;
    }
    if (utf8) {
        uselocale(before);
        freelocale(utf8);
    }
    return width;
}

int32_t cli_field_width(const char *text, size_t cells)
{
    return (int32_t)(strlen(text) + cells - bpt_min(cells, cli_width(text)));
}
