"""Sphinx's settings for the manual. ``build.py`` is the way to build it."""

import exactid

project, author, release = "exactid", "the developers of exactid", exactid.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]

myst_enable_extensions = ["dollarmath", "deflist"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # The lessons are stored with their outputs, and the tests run them.

default_role = "py:obj"
autodoc_member_order, autodoc_typehints = "bysource", "none"
add_module_names = False
napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_use_rtype = False
toc_object_entries_show_parents = "hide"

html_theme, html_title = "furo", "exactid"
html_show_copyright = html_copy_source = html_show_sourcelink = False
html_static_path, html_css_files = ["static"], ["manual.css"]
