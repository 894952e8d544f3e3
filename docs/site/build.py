"""Builds the manual as a site with MkDocs, in the folder that the argument names, and fails on a broken link.

The site has the layout of the repository, so the same relative links serve both. Its navigation is the table of pages
in README.md. Sources that a page links to become pages themselves, since a browser would only offer to save them.
"""

import re
import shutil
import sys
import tempfile
from pathlib import Path

from mkdocs.commands.build import build
from mkdocs.config import load_config

from links import broken_links, github_anchor

HERE = Path(__file__).resolve().parent
CODE = r"^ *```.*?^ *```$|`[^`\n]*`"
CODE_OR_TARGET = re.compile(CODE + r"|(?<=\]\()(?P<path>[^):#\s]+)(?=[#)])", re.MULTILINE | re.DOTALL)


def navigation(root: Path) -> list[dict[str, str]]:
    manual = (root / "README.md").read_text("utf-8").partition("\n## Manual\n")[2]
    cells = "".join(re.findall(r"^\|([^|]*)", manual, re.MULTILINE))
    return [{"Home": "README.md"}, *({title: path} for title, path in re.findall(r"\[(.+?)\]\((.+?\.md)\)", cells))]


def unescape_bars(row: re.Match[str]) -> str:
    """In a table, GitHub drops the backslash before a bar even inside code."""
    return re.sub(CODE, lambda code: code[0].replace(r"\|", "|"), row[0])


def stage(root: Path, folder: Path) -> None:
    """Copies the pages, and the files that they link to."""
    def write(path: Path, content: bytes) -> None:
        copy = folder / path.relative_to(root)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(content)

    def follow(link: re.Match[str]) -> str:
        path = (page.parent / (link["path"] or "")).resolve()
        if not path.is_file() or not path.is_relative_to(root) or path.suffix == ".md":
            return link[0]
        if path.suffix in (".png", ".svg"):
            write(path, path.read_bytes())
            return link[0]
        language = "cpp" if path.suffix in (".cpp", ".hpp") else "text"
        write(path.with_name(path.name + ".md"), f"# {path.name}\n\n```{language}\n{path.read_text()}```\n".encode())
        return link[0] + ".md"

    for page in [root / "README.md", *root.glob("docs/*.md")]:
        text = CODE_OR_TARGET.sub(follow, page.read_text("utf-8"))
        text = re.sub(r"^\|.*", unescape_bars, text, flags=re.MULTILINE)
        write(page, text.encode())


def make(root: Path, site: Path) -> list[str]:
    """Builds the site, and returns its faults."""
    pages = navigation(root)
    with tempfile.TemporaryDirectory() as folder:
        stage(root, Path(folder))
        config = load_config(str(HERE / "mkdocs.yml"), docs_dir=folder, site_dir=str(site), nav=pages)
        config["mdx_configs"]["toc"] = {"permalink": True, "slugify": github_anchor}
        build(config)
    # A page that is opened from a file may load scripts, but neither data nor workers.
    worker = next(site.glob("assets/javascripts/workers/search*.js")).relative_to(site)
    (site / "search/offline.js").write_text(
        f"const searchIndex = {(site / 'search/search_index.json').read_text()};\n"
        f"function searchWorker() {{\n{(site / worker).read_text()}\n}}\n{(HERE / 'offline.js').read_text()}")
    shutil.rmtree(site / "assets/javascripts/lunr", ignore_errors=True)  # other languages
    (site / "404.html").unlink()
    listed = {root / path for page in pages for path in page.values()}
    return broken_links(site) + [f"{page.name} is not in the table of pages in README.md"
                                 for page in sorted(root.glob("docs/*.md")) if page not in listed]


if __name__ == "__main__":
    if faults := make(HERE.parents[1], Path(sys.argv[1]).resolve()):
        sys.exit("\n".join(faults))
    print(f"Open {Path(sys.argv[1]).resolve() / 'index.html'}")
