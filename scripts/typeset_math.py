"""An mkdocs hook that turns `math` blocks into MathML, so that the site needs no script from elsewhere."""

import re

from latex2mathml.converter import convert


def on_page_markdown(markdown: str, **_context: object) -> str:
    def typeset(block: re.Match[str]) -> str:
        return f'<div class="formula">{convert(block[1], display="block")}</div>'

    return re.sub(r"^```math\n(.*?)\n```$", typeset, markdown, flags=re.MULTILINE | re.DOTALL)
