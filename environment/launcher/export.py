"""Notebooks for readers who have no kernel and no network. It runs in the virtual environment."""

import html
from typing import Any
from xml.etree import ElementTree

from jinja2 import pass_context
from latex2mathml.converter import convert_to_element
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from traitlets.config import Config

WIDGET = "application/vnd.jupyter.widget-view+json"
# Those that Windows, macOS and Linux bring. Chromium does not always find one by itself.
MATH_FONTS = "'Latin Modern Math','STIX Two Math','Cambria Math','DejaVu Math TeX Gyre',math"
FUNCTIONS = ("ln", "log", "exp", "sin", "cos", "tan", "tanh")


def keep_stills(notebook: Any) -> None:
    """Sliders die with their kernel, and JupyterLab would show an error in place of the still."""
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if "text/html" in data:
                data.pop(WIDGET, None)


def before_saving(model: Any, **_: Any) -> None:
    if model.get("type") == "notebook" and model.get("content"):
        keep_stills(model["content"])


def typeset(latex: str, *, block: bool) -> str:
    """Gives MathML, which browsers draw by themselves; what is not understood stays as typed."""
    try:
        tree = convert_to_element(
            latex.replace("{aligned}", "{align*}"), display="block" if block else "inline"
        )
    except Exception:  # The converter's errors share no base class.
        return f"<code>{html.escape(latex)}</code>"
    tree.set("style", f"font-family:{MATH_FONTS}")
    # The converter leaves no space after ln or cos, and takes the sign \sim for a tilde.
    for name in tree.iter("mi"):
        if name.text == "&#x0007E;":
            name.tag, name.text = "mo", "&#x0223C;"
        elif name.text in FUNCTIONS:
            name.set("style", "padding:0 0.12em")
    # Room at its sides makes the outer bar of a nested fraction the longer.
    for fraction in tree.iter("mfrac"):
        fraction.set("style", "padding:0 0.3em")
    # Chromium knows no columnalign, and aligns the cells of a formula only by its own words.
    for cell in tree.iter("mtd"):
        side = cell.get("columnalign", "center")
        cell.set("style", f"text-align:{side};text-align:-webkit-{side};padding:0.25ex 0.15em")
    # The converter writes symbols as references, which must not be escaped again; text must be.
    return ElementTree.tostring(tree, encoding="unicode").replace("&amp;#x", "&#x")


class _Typesetter(IPythonRenderer):
    def block_math(self, body: str) -> str:
        return typeset(body, block=True)

    def inline_math(self, body: str) -> str:
        return typeset(body, block=False)

    def latex_environment(self, name: str, body: str) -> str:
        return typeset(f"\\begin{{{name}}}{body}\\end{{{name}}}", block=True)


@pass_context
def _markdown_to_html(context: Any, source: str) -> str:
    attachments = context.get("cell", {}).get("attachments", {})
    return MarkdownWithMath(renderer=_Typesetter(escape=False, attachments=attachments)).render(
        source
    )


def _typeset_outputs(notebook: Any, resources: Any) -> tuple[Any, Any]:
    keep_stills(notebook)
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if "text/latex" in data and "text/html" not in data:
                data["text/html"] = _markdown_to_html({}, data["text/latex"])
    return notebook, resources


# Nothing here needs RequireJS or MathJax, and offline a page waits for them before it shows.
CONFIG = Config(
    HTMLExporter={
        "require_js_url": "",
        "mathjax_url": "",
        "filters": {"markdown2html": _markdown_to_html},
        "preprocessors": [_typeset_outputs],
    }
)


def to_html(notebook: Any, title: str) -> str:
    page, _ = HTMLExporter(config=CONFIG).from_notebook_node(
        notebook, {"metadata": {"name": title}}
    )
    return str(page)
