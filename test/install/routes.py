"""Builds and runs the first example outside the checkout, by the route that the argument names."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
FOLDERS = ["include", "test", "bench", "docs", ".ci"]


def run(*command: str | Path, **environment: str) -> str:
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    result = subprocess.run(command, env=inherited | environment, capture_output=True, encoding="utf-8")
    if result.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))}\n{result.stdout}{result.stderr}")
    return result.stdout


def require(*programs: str) -> None:
    for program in programs:
        if not shutil.which(program):
            print(f"{program} is missing")
            sys.exit(77)


def repository() -> Path:
    """Commits the sources as they stand to a new repository: they may come from a tarball, or have been edited."""
    require("git")
    copy = Path("adomian").resolve()
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, copy / folder)
    for path in filter(Path.is_file, ROOT.iterdir()):
        if path.name != ".git":
            shutil.copy(path, copy)
    run("git", "init", "--initial-branch=main", copy)
    run("git", "-C", copy, "add", ".")
    run("git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false",
        "commit", "--message=Snapshot")
    return copy


def installation() -> Path:
    """Installs from a release tarball, then removes the sources and moves the prefix."""
    sources = repository()
    run("meson", "setup", "-Dtests=disabled", "release", sources)
    run("meson", "dist", "-C", "release", "--formats=gztar", "--no-tests")
    shutil.unpack_archive(next(Path("release/meson-dist").glob("*.tar.gz")), "unpacked")
    run("meson", "setup", "-Dtests=disabled", f"--prefix={Path('prefix').resolve()}", "staging",
        next(Path("unpacked").iterdir()))
    run("meson", "install", "-C", "staging")
    shutil.rmtree(sources)
    shutil.rmtree("unpacked")
    return Path("prefix").rename("moved").resolve()


def consumer(kind: str) -> None:
    shutil.copytree(HERE / kind, "consumer")
    shutil.copy(ROOT / "docs/examples/first.cpp", "consumer")


def by_cmake(setting: str) -> None:
    require("cmake")
    consumer("cmake")
    run("cmake", "-GNinja", "-Sconsumer", "-Bbuild", setting)
    run("cmake", "--build", "build")


def by_pkg_config() -> None:
    require("pkg-config")
    flags = run("pkg-config", "--cflags", "adomian", PKG_CONFIG_LIBDIR=str(installation() / "share/pkgconfig"))
    example = shutil.copy(ROOT / "docs/examples/first.cpp", ".")
    os.mkdir("build")
    run(*shlex.split(os.environ.get("CXX", "c++")), "-std=c++20", *shlex.split(flags), example, "-o", "build/first")


def by_wrap() -> None:
    consumer("meson")
    os.mkdir("consumer/subprojects")
    Path("consumer/subprojects/adomian.wrap").write_text(
        f"[wrap-git]\nurl = {repository().as_uri()}\nrevision = main\n\n[provide]\ndependency_names = adomian\n")
    run("meson", "setup", "--force-fallback-for=adomian", "build", "consumer")
    run("meson", "compile", "-C", "build")


def main(route: str) -> None:
    routes: dict[str, Callable[[], None]] = {
        "pkg-config": by_pkg_config,
        "find_package": lambda: by_cmake(f"-DCMAKE_PREFIX_PATH={installation()}"),
        "wrap": by_wrap,
        "fetch_content": lambda: by_cmake(f"-DADOMIAN_URL={repository().as_uri()}"),
    }
    routes[route]()
    if ours := [path for path in Path("build").rglob("*.o") if path.name != "first.cpp.o"]:
        sys.exit(f"the consumer built more than its own program: {ours}")
    if not re.search(r"A_?10\b", output := run("build/first")):
        sys.exit(f"the example did not get to A_10:\n{output}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        main(sys.argv[1])
