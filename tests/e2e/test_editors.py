"""Highlighting in Vim and by the TextMate grammar, error lists in both, and bash completion."""

import json
import re
import shutil
from pathlib import Path

import pytest

import harness
from harness import execute

pytestmark = pytest.mark.no_sanitize
needs_vim = pytest.mark.skipif(not shutil.which("vim"), reason="needs Vim")

VSCODE = harness.ROOT / "editors" / "vscode"
EXTENSION = json.loads((VSCODE / "package.json").read_text())["contributes"]

# Vim's group, the TextMate scope, and lines that must have them up to any parenthesis.
CLASSES = [
    ("Declaration", "keyword.other", "param input output extern".split()),
    ("Keyword", "keyword.control",
     "for in end do until if else let local remote stop where assert fix".split()),
    ("Reducer", "support.function.reducer", "minimum maximum sum product and or mode".split()),
    ("Function", "support.function.builtin",
     "size( contains( distinct( range( common( sort( random( min( max( abs( sqrt( exp( log( pow( "
     "floor( div(".split()),
    ("Type", "storage.type", "bool int float vertex edge".split()),
    ("Constant", "constant.language", "true false inf iteration".split()),
    ("Graph", "variable.language", "V Id Nbr In Out".split()),
    ("Field", "variable.other", "D Inside Rank_2".split()),
    ("Number", "constant.numeric", "0 0.85 1e-9 2.5E3 0x2a".split()),
    ("Operator", "keyword.operator", ":= += -= *= <?= >?= |= &= ++= <- ←".split()),
    ("String", "string.quoted", ['"for # \\" end"']),
    ("Comment", "comment.line", ['# for "x"', "// end"]),
    ("", "", "format x1 sizes( min myField".split()),
]
SAMPLES = [(line, group, scope) for group, scope, lines in CLASSES for line in lines]
TWO_ERRORS = 'for v in V\n  local X[v] := y  # a.pal:9:9: error: no\n  local Y[v] := 1 + z\nend\n'


def in_vim(file: Path, *commands: str, answer: str) -> list[str]:
    """The lines of the list `answer`, after the commands have run on the file."""
    written = file.with_name("answer")
    setup = [f"set encoding=utf-8 runtimepath={harness.ROOT}/editors/vim,$VIMRUNTIME",
             "filetype plugin indent on", "syntax on", f"edit {file.name}"]
    lines = [*setup, *commands, f"call writefile({answer}, '{written}')", "qall!"]
    file.with_name("script.vim").write_text("\n".join(lines) + "\n")
    execute("vim", "-N", "-u", "NONE", "-i", "NONE", "-n", "-es", "-S", "script.vim",
            cwd=file.parent, env={"PATH": f"{harness.PALGOLC.parent}:/usr/bin:/bin", "SHELL": "sh"})
    return written.read_text().splitlines()


@needs_vim
def test_vim_highlights_each_class(tmp_path: Path) -> None:
    file = tmp_path / "sample.pal"
    file.write_text("".join(f"{line}\n" for line, _, _ in SAMPLES))
    group_at = "synIDattr(synID(line, column, 1), 'name')"
    groups = f"uniq(map(range(1, len(trim(getline(line), '('))), {{_, column -> {group_at}}}))"
    found = in_vim(file, answer=f"map(range(1, line('$')), {{_, line -> join({groups})}})")
    assert found == [group and f"palgol{group}" for _, group, _ in SAMPLES]


@needs_vim
def test_vim_lists_errors_in_quickfix(tmp_path: Path) -> None:
    file = tmp_path / "bad.pal"
    file.write_text(TWO_ERRORS)
    entries = "map(getqflist(), {_, e -> join([bufname(e.bufnr), e.lnum, e.col, e.type])})"
    assert in_vim(file, "silent make", answer=entries) == ["bad.pal 2 17 e", "bad.pal 3 21 e"]


@needs_vim
def test_vim_indents_new_blocks_and_moves_no_line(tmp_path: Path) -> None:
    typed = in_vim(tmp_path / "new.pal", "set shiftwidth=2 expandtab backspace=2",
                   r'execute "normal ido\rfor v in V\rlocal X[v] := 1\r\<C-D>end"', "normal gg=G",
                   answer="getline(1, '$')")
    assert typed == ["do", "  for v in V", "    local X[v] := 1", "  end"]


def test_the_textmate_grammar_scopes_each_class() -> None:
    rules = json.loads((VSCODE / EXTENSION["grammars"][0]["path"]).read_text())["patterns"]
    for line, _, scope in SAMPLES:
        # TextMate takes the match that starts first, and among those the first rule's.
        matches = [(found.start(), index, found[0]) for index, rule in enumerate(rules)
                   if (found := re.search(rule["match"], line))]
        assert bool(matches) == bool(scope), line
        if matches:
            _, index, text = min(matches)
            assert text == line.rstrip("(") and rules[index]["name"].startswith(scope), line


def test_the_vscode_extension_matches_errors(tmp_path: Path) -> None:
    assert json.loads((VSCODE / EXTENSION["languages"][0]["configuration"]).read_text())["comments"]
    (tmp_path / "bad.pal").write_text(TWO_ERRORS)
    said = harness.palgolc("--check", "bad.pal", cwd=tmp_path, status=1).stderr
    found = re.findall(EXTENSION["problemMatchers"][0]["pattern"]["regexp"], said, re.MULTILINE)
    assert [entry[:3] for entry in found] == [("bad.pal", "2", "17"), ("bad.pal", "3", "21")]


@pytest.mark.parametrize("typed, offered", [
    ("ru", "run"),
    ("run sv", "sv"),
    ("run m", "msf|mine.pal"),
    ("run -n 2 pager", "pagerank"),
    ("run sv my", "my graph.txt"),
    ("sv m", "more.c"),
    ("--e", "--emit"),
    ("--emit =", "c|plan|dot"),
    ("--emit = p", "plan"),
    ("--emit = c pager", "pagerank"),
    ("-O", "-O0|-O1|-O2"),
    ("-fno-f", "-fno-fuse"),
    ("--in", ""),
    ("run sv --in", "--input|--interpret"),
    ("run sv --format m", "mtx|metis"),
    ("run pagerank g -p d", "damping="),
    ("run bipartite_matching g --input L", "Left="),
    ("list s", ""),
])
def test_bash_completes(typed: str, offered: str, tmp_path: Path) -> None:
    for name in ("mine.pal", "my graph.txt", "more.c"):
        (tmp_path / name).touch()
    complete = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        $(complete -p palgolc | cut -d ' ' -f 3); IFS='|'; printf %s "${COMPREPLY[*]}" """
    outcome = execute("bash", "-c", complete, harness.ROOT / "packaging" / "palgolc.bash",
                      harness.PALGOLC, *typed.split(), cwd=tmp_path)
    assert (outcome.stdout, outcome.stderr) == (offered, "")
