" Comments for Palgol, and :make to check the file.
if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal comments=:#,:// commentstring=#\ %s suffixesadd=.pal
compiler palgolc

let b:undo_ftplugin = 'setlocal comments< commentstring< suffixesadd< makeprg< errorformat<'
