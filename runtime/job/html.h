/* Writing the report's page. Each function appends to `out`. */
#ifndef PG_JOB_HTML_H
#define PG_JOB_HTML_H

#include "core/buffer.h"
#include "io/span.h"

/* As text, in an element or a quoted attribute. What is not valid UTF-8, or is a control
 * character, becomes U+FFFD. */
void pg_html_span(pg_span text, pg_buffer *out);
void pg_html_text(const char *text, pg_buffer *out);

/* Opens a picture of a fixed size, which scrolls where the page is too narrow. */
void pg_html_open_picture(const char *label, int width, int height, pg_buffer *out);
void pg_html_close_picture(pg_buffer *out);
/* An arrow along an SVG path. */
void pg_html_arrow(pg_buffer *out, const char *path_format, ...) PG_PRINTF(2, 3);

/* The CSS class that gives a state its colour, the same in every picture. */
const char *pg_html_colour(int state);

/* Pictures set their text in a monospaced font, whose characters are at most this wide. */
enum { PG_CHARACTER_PIXELS = 8 };

/* From the doctype to the start of the body, with the style sheet. */
void pg_html_open_page(const char *title, pg_buffer *out);
void pg_html_close_page(pg_buffer *out);

#endif
