"""Write the measured figures into the README and the manual: python benchmarks/tables.py

Under each comment `<!-- name -->`, a page has what the function of that name gives.
"""

import re
from pathlib import Path

import day_tables
import headline
import paper_tables
import proof_tables

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "docs" / "benchmarks.md", *sorted((ROOT / "docs" / "benchmarks").glob("*.md"))]
WRITERS = vars(headline) | vars(proof_tables) | vars(day_tables) | vars(paper_tables)


def rewritten(page: str) -> str:
    return re.sub(r"<!-- (\w+) -->\n\n(?:.+\n)+", lambda old: f"<!-- {old[1]} -->\n\n{_written(old[1])}\n", page)


def rewrite_pages() -> None:
    for page in PAGES:
        page.write_text(rewritten(page.read_text()))


def _written(name: str) -> str:
    if isinstance(content := WRITERS[name](), str):
        return content
    header, *rows = (list(map(str, row)) for row in content)
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


if __name__ == "__main__":
    rewrite_pages()
