autocmd BufRead,BufNewFile *.pal setfiletype palgol
