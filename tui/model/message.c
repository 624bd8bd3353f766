/* The line of the screen that answers a key. */
#include "model/app.h"

#include <stdarg.h>

void app_say(App *app, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(app->message, sizeof app->message, format, arguments);
    va_end(arguments);
}
