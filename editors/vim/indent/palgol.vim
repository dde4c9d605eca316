" Indentation is part of Palgol's meaning, so this only proposes it for new lines: a line that has
" text keeps its place.
if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal autoindent indentexpr=PalgolIndent() indentkeys=o,O
let b:undo_indent = 'setlocal autoindent< indentexpr< indentkeys<'

function! PalgolIndent() abort
  if getline(v:lnum) =~# '\S'
    return -1
  endif
  let above = prevnonblank(v:lnum - 1)
  return indent(above) + (getline(above) =~# '^\s*\<\(for\|do\|if\|else\)\>' ? shiftwidth() : 0)
endfunction
