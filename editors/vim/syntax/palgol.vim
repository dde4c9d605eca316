" Highlighting for Palgol.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

syntax keyword palgolDeclaration param input output extern
syntax keyword palgolKeyword for in end do until if else let local remote stop where assert fix
syntax keyword palgolReducer minimum maximum sum product and or mode
syntax keyword palgolType bool int float vertex edge
syntax keyword palgolConstant true false inf iteration
syntax keyword palgolGraph V Id Nbr In Out

syntax match palgolField "\<\u\w*"
syntax match palgolFunction "\<\(size\|contains\|distinct\|range\|common\|sort\|random\)\ze\s*("
syntax match palgolFunction "\<\(min\|max\|abs\|sqrt\|exp\|log\|pow\|floor\|div\)\ze\s*("
syntax match palgolNumber "\<\d\+\(\.\d\+\)\=\([eE][-+]\=\d\+\)\=\>"
syntax match palgolNumber "\<0[xX]\x\+\>"
syntax match palgolOperator ":=\|[<>]?=\|++=\|[-+*|&]=\|<-\|←"
syntax region palgolString start=+"+ skip=+\\.+ end=+"+ oneline
syntax match palgolComment "\(#\|//\).*" contains=@Spell

highlight default link palgolDeclaration PreProc
highlight default link palgolKeyword Keyword
highlight default link palgolReducer Function
highlight default link palgolFunction Function
highlight default link palgolType Type
highlight default link palgolConstant Constant
highlight default link palgolGraph Special
highlight default link palgolField Identifier
highlight default link palgolNumber Number
highlight default link palgolOperator Operator
highlight default link palgolString String
highlight default link palgolComment Comment

let b:current_syntax = 'palgol'
