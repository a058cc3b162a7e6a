"""Pictures show the right points, in every medium."""

import re
import shutil
import subprocess
import sys

import pytest
from support import needs

from sage_pathcross import LatticePath, PathPairs, PathTuple
from sage_pathcross import LatticePathsWithCrossings as L

# isort: split
from sage.misc.latex import latex
from sage.typeset.ascii_art import ascii_art
from sage.typeset.unicode_art import unicode_art

PATH = L(8, 6, line=1, min_crossings=3)("DUDUUUDUDDUUUD")
PAIR = PathTuple(["NNEEENNNNEENENEE", "NNNNENEENNEENNNNE"], [(0, 1), (1, 0)])
TAGGED = L(3, 3, min_crossings=1).bijection_to_free()("UUDDDU")
EVERYTHING = [
    PATH,
    PAIR,
    TAGGED,
    LatticePath(""),
    LatticePath("NNE", (10**9, 0)),
    LatticePath("UUDDDDUU" * 125),
    L(1, 1, line=10**9)("UD"),
    PathTuple([]),
    PathTuple(["NE", "EN", "", "NN", "EE"]),
]


def test_text():
    assert str(ascii_art(PATH)).count("O") == str(unicode_art(PATH)).count("○") == 3
    assert str(ascii_art(PATH)).count("v") == 4
    assert str(unicode_art(PAIR)).count("○") == 3
    assert str(ascii_art(PathTuple(["ENN", "ENE"]))).splitlines() == [
        "   *",
        "   |",
        "   *~~*",
        "   H",
        "*==v",
    ]
    for x in EVERYTHING:
        assert str(ascii_art(x)).isascii()
        assert unicode_art(x).height() == ascii_art(x).height() > 0


def test_tikz_circles_the_crossings():
    circles = str(latex(PAIR)).split(r"\draw[semithick]")[1]
    assert re.findall(r"\((\d+),(\d+)\)", circles) == [("1", "3"), ("3", "5"), ("6", "8")]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_tikz_compiles(tmp_path):
    if not subprocess.run(["kpsewhich", "tikz.sty"], capture_output=True).stdout:
        pytest.skip("needs TikZ")
    body = "\n\n".join(f"${latex(x)}$" for x in [*EVERYTHING, PATH.parent().formula()])
    preamble = r"\documentclass{article}\usepackage{amsmath,tikz}\begin{document}"
    (tmp_path / "all.tex").write_text(preamble + body + r"\end{document}")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert "Overfull" not in done.stdout


def marked(graphics, marker):
    lines = [g for g in graphics if "markersize" in g.options()]
    return [tuple(p) for g in lines if g.options()["marker"] == marker for p in g]


@needs("sage.plot.all")
def test_plots_mark_crossings_and_valleys():
    assert marked(PATH.plot(), "o") == [(5, 1), (9, 1), (11, 1)]
    assert marked(PATH.plot(), "D") == [(1, -1), (3, -1), (7, 1), (10, 0)]
    assert marked(PATH.plot(line=2, valleys=False), "D") == []
    assert marked(PAIR.plot(), "o") == PAIR.crossings()
    strokes = [g.options() for g in PAIR.plot(thickness=5) if g.options().get("thickness") == 5]
    assert len({s["linestyle"] for s in strokes}) == len({s["rgbcolor"] for s in strokes}) == 2


@needs("sage.plot.all")
def test_charts_show_the_distribution():
    S = L(6, 6)
    assert S.plot_distribution("crossings")[0].datalist == [264, 330, 220, 88, 20, 2]
    assert S.plot_distribution()[0].datalist == S.generating_function().list()
    assert S.plot_distribution("valleys")[0].datalist == [1, 36, 225, 400, 225, 36, 1]
    assert sum(S.plot_distribution(normalize=True)[0].datalist) == pytest.approx(1)


@needs("sage.plot.all")
def test_everything_renders(tmp_path):
    f = PATH.parent().bijection_to_free()
    g = PathPairs([(0, 1), (1, 0)], [(8, 9), (7, 11)], min_crossings=2).bijection_to_free()
    assert sum(hasattr(part, "string") for part in g.plot(PAIR)) == 3
    others = [
        f.plot(PATH, columns=1),
        (~g).plot(g(PAIR), color="red", figsize=4),
        L(0, 0).bijection_to_free().plot(""),
        L(2, 2, crossings=7).plot_distribution(),
        L(600, 600).plot_distribution("crossings"),
    ]
    for i, graphics in enumerate([x.plot() for x in EVERYTHING] + others):
        graphics.save(str(tmp_path / f"{i}.png"))
        assert (tmp_path / f"{i}.png").read_bytes().startswith(b"\x89PNG")


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "sage.plot.all", None)
    S = PATH.parent()
    for draw in PATH.plot, PAIR.plot, S.plot_distribution, lambda: S.bijection_to_free().plot(PATH):
        with pytest.raises(ImportError, match=r"\[plot\].*passagemath-plot"):
            draw()
