"""Sphinx's settings for the manual. ``tox -e docs`` builds it."""

import nltk_dms

project = "nltk-dms"
release = nltk_dms.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.viewcode"]

# The source folder is the repository's root, so that a link works here if it works in a checkout.
root_doc = "docs/index"
include_patterns = ["README.md", "docs/**", "nltk_dms/english/MODEL_CARD.md"]
exclude_patterns = [".*", "build"]
myst_heading_anchors = 4

# The API reference. In a docstring, a name in single backticks links to its entry, if it has one.
default_role = "py:obj"
autodoc_member_order = "bysource"
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented_params"
autodoc_preserve_defaults = True
autodoc_default_options = {
    "members": True,
    # What our classes inherit from each other, but not from these.
    "inherited-members": "TaggerI, ParserI, TokenizerI, CorpusReader, BaseException, list, tuple",
}
napoleon_google_docstring = False
napoleon_use_ivar = True
python_use_unqualified_type_names = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"nltk-dms {release}"
html_extra_path = ["index.html"]
html_show_copyright = False
html_copy_source = False
