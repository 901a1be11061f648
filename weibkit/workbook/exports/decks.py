"""Slides, cut by the marks in each cell's `slideshow` metadata."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

from nbformat import NotebookNode

from ..runner import is_solution, read
from .markup import HEADING, Markup, page, title_of


@dataclass
class _Slide:
    body: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def slides(paths: Sequence[Path]) -> dict[str, str]:
    """Return a deck for each notebook. Code shows only where its cell has the tag `show-code`."""
    return {f"{path.stem}.slides.html": _deck(path) for path in paths}


def _deck(path: Path) -> str:
    notebook = read(path)
    title, cut = title_of(notebook, path), _cut(notebook, Markup(path, {}))
    if not cut:
        raise ValueError(
            f"no cell of {path.name} starts a slide. Set a Slide Type in JupyterLab's property inspector."
        )
    sections = [
        f'<section><div class="content">{"".join(slide.body)}</div><aside>{"".join(slide.notes)}</aside>'
        f"<footer><span>{escape(title)}</span><span>{number} / {len(cut)}</span></footer></section>"
        for number, slide in enumerate(cut, 1)
    ]
    keys = '<p id="keys">← → move &emsp; N notes &emsp; F full screen</p>'
    return page(title, "\n".join([*sections, keys]), "slides.css", "slides.js")


def _cut(notebook: NotebookNode, markup: Markup) -> list[_Slide]:
    cut: list[_Slide] = []
    last_heading = ""
    for cell in notebook.cells:
        mark = cell.metadata.get("slideshow", {}).get("slide_type") or "-"
        heading = HEADING.match(cell.source) if cell.cell_type == "markdown" else None
        last_heading = heading[0] if heading else last_heading
        if mark in ("slide", "subslide"):
            cut.append(_Slide([] if heading else [markup.prose(last_heading)]))
        if cut and mark != "skip" and not is_solution(cell):
            html = markup.cell(cell, code="show-code" in cell.metadata.get("tags", []))
            (cut[-1].notes if mark == "notes" else cut[-1].body).append(html)
    return cut
