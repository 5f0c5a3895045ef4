"""Pictures of trees, dependencies and words: for print, for web pages and for LaTeX."""

from ...core.display import font_families
from .page import open_in_browser, parse_page
from .picture import Caption, Picture, stacked
from .style import Style
from .tree import Tree
from .views.constituents import tree_picture
from .views.dependencies import dependency_picture
from .views.difference import difference_picture
from .views.latex_forest import forest_document, forest_source
from .views.latex_glosses import gloss_document, gloss_source
from .views.word_path import path_picture

__all__ = [
    "Caption",
    "Picture",
    "Style",
    "Tree",
    "dependency_picture",
    "difference_picture",
    "font_families",
    "forest_document",
    "forest_source",
    "gloss_document",
    "gloss_source",
    "open_in_browser",
    "parse_page",
    "path_picture",
    "stacked",
    "tree_picture",
]
