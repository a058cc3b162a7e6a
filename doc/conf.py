project = "sage_pathcross"
author = "The sage_pathcross developers"
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx_copybutton"]
default_role = "math"
highlight_language = "python"
exclude_patterns = ["_build"]
autodoc_member_order = "bysource"
autodoc_typehints = "none"
add_module_names = False
html_show_copyright = False
html_theme = "furo"
html_title = project
copybutton_prompt_text = r"sage: |\.\.\.\.: "
copybutton_prompt_is_regexp = True
# Sage ends an inexact decimal with a question mark, which is not Python.
suppress_warnings = ["misc.highlighting_failure"]
