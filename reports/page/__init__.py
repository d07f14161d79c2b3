"""A document, or a spreadsheet, as one web page that needs no server and no network."""

from reports.page.assembly import render, render_sheets

__all__ = ["render", "render_sheets"]
