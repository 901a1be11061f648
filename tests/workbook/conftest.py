import shutil

import pytest

from weibkit.workbook import book


@pytest.fixture
def edit_data(tmp_path, monkeypatch):
    """Point the package at a copy of data/, and return a function that changes text in one of its files."""
    monkeypatch.setattr(book, "DATA", shutil.copytree(book.DATA, tmp_path / "data"))

    def edit(name, old, new):
        path = book.DATA / name
        assert old in path.read_text("utf-8")
        path.write_text(path.read_text("utf-8").replace(old, new, 1), "utf-8")

    return edit
