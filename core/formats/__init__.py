"""Readers of the file formats that several packages use: tables, workbooks, CoNLL-U and Lark notations."""
