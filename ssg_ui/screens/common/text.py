"""Putting users' text on a Streamlit page, where most strings would be read as Markdown."""

from __future__ import annotations

import html
import re

import streamlit as st

from ...pictures.words import printable, resolved

__all__ = ["literal", "paragraph", "show"]


def literal(text: str, fractions: bool = True) -> str:
    """Markdown that shows exactly `text`. Escapes would not do: Streamlit still finds emoji and links in them."""
    line = printable(resolved(text, fractions))
    fence = "`" * (max(map(len, re.findall("`+", line)), default=0) + 1)
    return f"{fence} {line} {fence}"


def show(level: str, text: str) -> None:
    """An error, warning, info or success box."""
    getattr(st, level)("  \n".join(map(literal, text.split("\n"))))


def paragraph(text: str, tag: str = "p", fractions: bool = True) -> None:
    st.html(f'<{tag} class="ssg-text">{html.escape(printable(resolved(text, fractions)))}</{tag}>')
