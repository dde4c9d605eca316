/* The page has no script and fetches nothing, and its security policy holds it to that. */
#include "job/html.h"

static const char STYLE[] =
    ":root{color-scheme:light dark;--page:#f5f6f8;--card:#fff;--ink:#1b2230;--dim:#5d6779;"
    "--rule:#dde1e8;--tint:#f0f3f8}\n"
    "@media(prefers-color-scheme:dark){:root{--page:#11141a;--card:#1a1f28;--ink:#e6e9ef;"
    "--dim:#9aa4b5;--rule:#333b49;--tint:#222835}}\n"
    ".c0{--c:#8794a8}.c1{--c:#3d7fe0}.c2{--c:#ee8f2c}.c3{--c:#22a588}.c4{--c:#d9578a}"
    ".c5{--c:#8d6ce0}.c6{--c:#b3a520}.c7{--c:#2cb0d6}\n"
    "*{box-sizing:border-box}\n"
    "body{margin:0;background:var(--page);color:var(--ink);font:15px/1.5 system-ui,sans-serif}\n"
    "main{max-width:1000px;margin:auto;padding:32px 16px}\n"
    "h1{margin:0;font-size:32px;line-height:1.2}h2{margin:0 0 4px;font-size:19px}\n"
    "h3{margin:20px 0 6px;font-size:15px}h1,p,td,dd{overflow-wrap:anywhere}\n"
    "p{margin:4px 0 12px;color:var(--dim)}\n"
    "code,pre,.picture text{font:13px/1.5 ui-monospace,'DejaVu Sans Mono',Menlo,monospace}\n"
    "pre{margin:0;white-space:pre-wrap;overflow-wrap:anywhere}\n"
    "section,.tiles div{background:var(--card);border:1px solid var(--rule);border-radius:10px}\n"
    "section{margin:16px 0;padding:20px}\n"
    ".tiles{display:grid;grid-template-columns:repeat(4,1fr);gap:10px;margin:20px 0 0}\n"
    "@media(max-width:700px){.tiles{grid-template-columns:1fr 1fr}}\n"
    ".tiles div{padding:10px 16px}dt{color:var(--dim);font-size:13px}\n"
    "dd{margin:0;font-size:22px;font-weight:600}\n"
    "table{width:100%;border-collapse:collapse;margin-top:8px}\n"
    "th,td{padding:6px 0;border-top:1px solid var(--rule);text-align:left;vertical-align:top}\n"
    "th{width:17%;padding-right:16px;color:var(--dim);font-weight:400}\n"
    ".split{display:flex;gap:2px;height:14px;margin:10px 0}\n"
    ".split i{min-width:2px;border-radius:3px;background:var(--c)}\n"
    ".legend{display:flex;flex-wrap:wrap;gap:2px 18px;font-size:13px}\n"
    ".legend i{display:inline-block;width:10px;height:10px;margin-right:6px;border-radius:2px;"
    "background:var(--c)}\n"
    ".picture,.chart{overflow-x:auto}.picture svg{display:block;margin:auto}\n"
    ".chart svg{display:block;width:100%;min-width:640px}.chart text{font-size:12px}\n"
    "text{fill:var(--ink);white-space:pre}text.dim,.chart text{fill:var(--dim)}\n"
    ".end{text-anchor:end}.middle{text-anchor:middle}.picture .bold{font-weight:700}\n"
    ".halo{paint-order:stroke;stroke:var(--card);stroke-width:5}\n"
    ".rule{stroke:var(--rule)}.lifeline{stroke:var(--rule);stroke-width:2;stroke-dasharray:4 4}\n"
    ".box{fill:var(--tint);stroke:var(--rule)}\n"
    ".paint{fill:var(--c)}.unused{opacity:.55}\n"
    ".arrow{fill:none;stroke:var(--dim);stroke-width:1.5;marker-end:url(#head)}\n"
    "#head{fill:var(--dim)}.hit{fill:transparent}.bar:hover .hit{fill:var(--rule)}\n"
    "label{cursor:pointer;font-size:13px}\n"
    "#log:checked~* .linear,#log:not(:checked)~* .log{display:none}\n";

void pg_html_span(pg_span text, pg_buffer *out) {
    for (size_t at = 0; at < text.size;) {
        unsigned char byte = (unsigned char)text.at[at];
        size_t length = pg_span_character_size((pg_span){text.at + at, text.size - at});
        if (length == 0 || byte == 0x7f || (byte < ' ' && byte != '\n' && byte != '\t')) {
            pg_buffer_puts(out, "&#xfffd;");
        } else if (strchr("&<>\"'", byte) != NULL) {
            pg_buffer_printf(out, "&#%d;", byte);
        } else {
            pg_buffer_put(out, text.at + at, length);
        }
        at += length > 0 ? length : 1;
    }
}

void pg_html_text(const char *text, pg_buffer *out) {
    pg_html_span(pg_span_of(text), out);
}

void pg_html_open_picture(const char *label, int width, int height, pg_buffer *out) {
    pg_buffer_printf(
        out, "<div class='picture'><svg role='img' aria-label='%s' width='%d' height='%d'>\n",
        label, width, height);
}

void pg_html_close_picture(pg_buffer *out) {
    pg_buffer_puts(out, "</svg></div>\n");
}

void pg_html_arrow(pg_buffer *out, const char *path_format, ...) {
    pg_buffer_puts(out, "<path class='arrow' d='");
    va_list arguments;
    va_start(arguments, path_format);
    pg_buffer_vprintf(out, path_format, arguments);
    va_end(arguments);
    pg_buffer_puts(out, "'/>\n");
}

const char *pg_html_colour(int state) {
    static const char *const CLASSES[] = {"c1", "c2", "c3", "c4", "c5", "c6", "c7"};
    return state == 0 ? "c0" : CLASSES[(size_t)(state - 1) % (sizeof CLASSES / sizeof *CLASSES)];
}

void pg_html_open_page(const char *title, pg_buffer *out) {
    pg_buffer_puts(out, "<!doctype html>\n<html lang='en'><head><meta charset='utf-8'>\n"
                        "<meta http-equiv='Content-Security-Policy' "
                        "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
                        "<meta name='viewport' content='width=device-width,initial-scale=1'>\n"
                        "<title>");
    pg_html_text(title, out);
    pg_buffer_printf(out,
                     " · Palgol run</title>\n<style>\n%s</style></head>\n<body>"
                     "<svg width='0' height='0' style='position:absolute' aria-hidden='true'>"
                     "<marker id='head' viewBox='0 0 10 10' refX='9' refY='5' markerWidth='6' "
                     "markerHeight='6' orient='auto'><path d='M0 0L10 5L0 10z'/></marker></svg>\n"
                     "<main>\n",
                     STYLE);
}

void pg_html_close_page(pg_buffer *out) {
    pg_buffer_puts(out, "</main></body></html>\n");
}
