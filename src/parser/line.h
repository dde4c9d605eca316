/* Lines and blocks, for the rules that take whole lines, and the way back from an error. */
#ifndef PARSER_LINE_H
#define PARSER_LINE_H

#include "parser/parser.h"

/* Returns NULL for a construct that is dropped. */
typedef Syntax *LineRule(Parser *parser);

LineRule parse_statement, parse_item;

/* Up to the end of the current block. */
void parse_lines(Parser *parser, LineRule *rule, Syntaxes *into);
/* Ends the line that heads a block, and parses the block. False if the line failed. */
bool parse_block(Parser *parser, Position head, LineRule *rule, Syntaxes *into);
/* Appends what the rule parses, unless that is dropped. */
void line_add(Parser *parser, LineRule *rule, Syntaxes *into);

/* Takes the keyword, and makes its node. */
Syntax *line_start(Parser *parser, SyntaxKind kind);
/* Moves on to the next line. False if this one failed. */
bool line_end(Parser *parser);
/* The same, and returns the node or NULL. */
Syntax *line_finish(Parser *parser, Syntax *node);

/* Gives up on a line, and on the block under it, which `rule` parses. Returns NULL. */
Syntax *line_drop(Parser *parser, LineRule *rule);
/* Skips to the end of a block whose INDENT has been taken. */
void line_skip_block(Parser *parser);
/* False, after an error, if blocks are as deep as they may be. */
bool line_may_nest(Parser *parser);
/* Reports an error that leaves in doubt which block a line belongs to. */
void line_misplaced(Parser *parser, Position at, const char *message);
/* Drops an `end` or `until` where no step or loop of this indentation is open. Returns NULL. */
Syntax *line_stray_closer(Parser *parser, const char *message);
/* Suggests the keyword that the next word is near to, or else `remedy`. `keywords` ends in NULL. */
const char *line_remedy(Parser *parser, const char *const *keywords, const char *remedy);

#endif
