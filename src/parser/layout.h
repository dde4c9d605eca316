/* Turns line ends and indentation into tokens, in the diagnostics' arena. */
#ifndef PARSER_LAYOUT_H
#define PARSER_LAYOUT_H

#include "parser/token.h"

/* In `laid`, each logical line ends in a NEWLINE, INDENT and DEDENT pair up around blocks, and EOF
 * comes last. Returns false, after an error, if it had to guess which block a line belongs to. */
bool lay_out(Diagnostics *diagnostics, const Tokens *tokens, Tokens *laid);

#endif
