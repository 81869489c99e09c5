"""Sphinx's settings for the manual. ``build.py`` is the way to build it."""

import exactid

project, author, release = "exactid", "the developers of exactid", exactid.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]

myst_enable_extensions = ["dollarmath", "deflist"]
myst_heading_anchors = 3
smartquotes_action = "D"  # Dashes only: quotes stay as Python needs them.
highlight_language = "text"  # for the equations in docstrings
nb_execution_mode = "off"  # The lessons are stored with their outputs, and the tests run them.
nb_merge_streams = True

default_role = "py:obj"
autodoc_member_order, autodoc_typehints = "bysource", "none"
add_module_names = False
napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_use_rtype = False
toc_object_entries_show_parents = "hide"

html_theme, html_title = "furo", "exactid"
html_show_copyright = html_copy_source = html_show_sourcelink = False
html_static_path, html_css_files = ["static"], ["manual.css"]


def _hide_colons(app, what, name, value, options, lines):
    """napoleon would take the words before a colon in a property's first line for its type."""
    if what == "property" and lines:
        lines[0] = lines[0].replace(": ", "\N{MODIFIER LETTER COLON} ")


def _restore_colons(app, what, name, value, options, lines):
    lines[:] = [line.replace("\N{MODIFIER LETTER COLON}", ":") for line in lines]


def _hide_constructors(app, what, name, value, options, signature, returns):
    """Users are given results, and do not construct them."""
    is_result = what == "class" and signature and "Parameters" not in (value.__doc__ or "")
    return ("", None) if is_result else None


def setup(app):
    app.connect("autodoc-process-docstring", _hide_colons, priority=400)
    app.connect("autodoc-process-docstring", _restore_colons, priority=600)
    app.connect("autodoc-process-signature", _hide_constructors)
