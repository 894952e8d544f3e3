"""Checks the links of a built site."""

import re
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit


def github_anchor(heading: str, separator: str) -> str:
    """The site has GitHub's anchors, so that a link that works in one works in the other."""
    return re.sub(r"[^\w\- ]|[²³¹⁰-₟¼-¾]", "", heading.lower()).replace(" ", separator)


class Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors = {""}
        self.links: set[tuple[str, str]] = set()
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if name == "id" and value:
                self.anchors.add(value)
            elif name in ("href", "src") and value:
                self.links.add((tag, value))


def broken_links(site: Path) -> list[str]:
    """Links to other sites are not followed, but nothing may be loaded from one."""
    pages = {path: Page(path) for path in sorted(site.rglob("*.html"))}
    faults = []
    for path, page in pages.items():
        for tag, link in sorted(page.links):
            url = urlsplit(link)
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            if url.scheme or url.netloc:
                fault = "" if tag == "a" else "needs the network"
            elif not (target.is_file() and target.is_relative_to(site)):
                fault = "leads to no file"
            elif target in pages and unquote(url.fragment) not in pages[target].anchors:
                fault = "leads to no heading"
            else:
                fault = ""
            if fault:
                faults.append(f"{path.relative_to(site)}: {link} {fault}")
    return faults
