"""Writes a table for pdfLaTeX, which needs the packages booktabs, graphicx and longtable."""

import re
from collections.abc import Iterable

from solver.experiments.analysis.printed_tables import Best, PrintedTable

LONGEST_FLOAT = 40  # rows; a longer table runs on over pages
_SHRINK_IF_WIDE = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"
_NAMED = {"\\": "backslash", "~": "asciitilde", "^": "asciicircum", "<": "less", ">": "greater"}
_GREEK = {"α": "alpha", "β": "beta", "ρ": "rho", "τ": "tau", "η": "eta", "χ": "chi"}
_ESCAPES = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "&%$#_{}"},
        **{sign: f"\\text{name}{{}}" for sign, name in (_NAMED | {"|": "bar"}).items()},
        **{letter: f"$\\{name}$" for letter, name in _GREEK.items()},
        **{sign: f"{{{sign}}}" for sign in "[]*"},  # at a row's start, they would belong to the \\
        **{"²": "$^2$", "−": "$-$", "–": "--", "…": "\\dots{}"},
    }
)


def render(table: PrintedTable, name: str) -> str:
    """Return the table's LaTeX source, with a label made from `name`.

    A long table runs over several pages. A short one is a float, which shrinks if it is too wide.
    """
    columns = "l" * table.text_columns + "r" * (len(table.heads) - table.text_columns)
    caption = f"\\caption{{{escape(table.caption)}}}\\label{{tab:{name.replace('_', '-')}}}"
    head = ["\\toprule", _row(table.heads), "\\midrule"]
    body = [*map(_row, table.rows), "\\bottomrule"]
    if len(table.rows) > LONGEST_FLOAT:
        lines = [f"\\begin{{longtable}}{{{columns}}}", f"{caption}\\\\", *head, "\\endfirsthead"]
        lines += [*head, "\\endhead", *body, "\\end{longtable}"]
    else:
        lines = ["\\begin{table}", "\\centering\\small", caption, _SHRINK_IF_WIDE]
        lines += [
            f"\\begin{{tabular}}{{{columns}}}",
            *head,
            *body,
            "\\end{tabular}}",
            "\\end{table}",
        ]
    return "\n".join(["% Needs \\usepackage{booktabs,graphicx,longtable}", *lines, ""])


def escape(text: str) -> str:
    """Return text on one line, with LaTeX's special characters and Greek letters as commands."""
    return re.sub(r"[\s\x00-\x1f\x7f]+", " ", text).translate(_ESCAPES)


def _row(cells: Iterable[str]) -> str:
    texts = (f"\\textbf{{{escape(c)}}}" if isinstance(c, Best) else escape(c) for c in cells)
    return " & ".join(texts) + " \\\\"
