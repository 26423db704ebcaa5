"""Compiling LaTeX, where pdflatex and poppler are installed."""

import shutil
import subprocess

import pytest


def typeset(file, *packages):
    """Return the text on the pages that a LaTeX file makes."""
    tools = all(map(shutil.which, ("pdflatex", "kpsewhich", "pdftotext")))
    if not tools or subprocess.run(["kpsewhich", *(f"{name}.sty" for name in packages)], stdout=-1).returncode:
        pytest.skip(f"this needs pdftotext, and pdflatex with {', '.join(packages)}")
    command = ["pdflatex", "-no-shell-escape", "-halt-on-error", "-interaction=nonstopmode", file.name]
    run = subprocess.run(command, cwd=file.parent, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-1500:]
    return subprocess.check_output(["pdftotext", "-layout", file.with_suffix(".pdf"), "-"], text=True)
