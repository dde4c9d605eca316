" Puts palgolc's errors in the quickfix list. The lines that show the source are left out.
if exists('current_compiler')
  finish
endif
let current_compiler = 'palgolc'

CompilerSet makeprg=palgolc\ --check\ %:S
CompilerSet errorformat=%-G\ %.%#,%f:%l:%c:\ %trror:\ %m,%f:%l:\ %trror:\ %m,%+Gpalgolc:\ %m,%-G%.%#
