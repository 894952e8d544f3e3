"""Builds and runs the README's program outside the checkout, by the route that the first argument names. With a second
argument, `compiled`, it is built with the compiled part."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Callable

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
FOLDERS = ["include", "test", "bench", "docs", ".ci"]

sys.path.insert(0, str(HERE.parent / "tools"))

from snippets import programs  # noqa: E402

_, PROGRAM, PRINTED = next(programs(ROOT / "README.md"))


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


def consumer(tool: str, compiled: bool) -> None:
    shutil.copytree(HERE / (f"{tool}_compiled" if compiled else tool), "consumer")
    Path("consumer/first.cpp").write_text(PROGRAM)


def by_cmake(setting: str, compiled: bool) -> None:
    require("cmake")
    consumer("cmake", compiled)
    run("cmake", "-GNinja", "-Sconsumer", "-Bbuild", setting)
    run("cmake", "--build", "build")


def by_pkg_config(compiled: bool) -> None:
    require("pkg-config")
    query = partial(run, "pkg-config", "adomian", PKG_CONFIG_LIBDIR=str(installation() / "share/pkgconfig"))
    flags = shlex.split(query("--cflags"))
    if compiled:
        flags += ["-DADOMIAN_SEPARATE_COMPILATION", query("--variable=includedir").strip() + "/adomian/src.cpp"]
    Path("first.cpp").write_text(PROGRAM)
    os.mkdir("build")
    run(*shlex.split(os.environ.get("CXX", "c++")), "-std=c++20", *flags, "first.cpp", "-o", "build/first")


def by_wrap(compiled: bool) -> None:
    consumer("meson", compiled)
    os.mkdir("consumer/subprojects")
    names = "adomian, adomian-compiled" if compiled else "adomian"
    Path("consumer/subprojects/adomian.wrap").write_text(
        f"[wrap-git]\nurl = {repository().as_uri()}\nrevision = main\n\n[provide]\ndependency_names = {names}\n")
    run("meson", "setup", "--force-fallback-for=adomian", "build", "consumer")
    run("meson", "compile", "-C", "build")


def main(route: str, compiled: bool) -> None:
    routes: dict[str, Callable[[], None]] = {
        "pkg-config": lambda: by_pkg_config(compiled),
        "find_package": lambda: by_cmake(f"-DCMAKE_PREFIX_PATH={installation()}", compiled),
        "wrap": lambda: by_wrap(compiled),
        "fetch_content": lambda: by_cmake(f"-DADOMIAN_URL={repository().as_uri()}", compiled),
    }
    routes[route]()
    if not compiled and (ours := [path for path in Path("build").rglob("*.o") if path.name != "first.cpp.o"]):
        sys.exit(f"the consumer built more than its own program: {ours}")
    symbols = run("nm", "build/first", *Path("build").glob("*.so"))
    if ("link_the_compiled_part" in symbols) != compiled:
        sys.exit(f"the program was built {'without' if compiled else 'with'} the compiled part")
    if (output := run("build/first")) != PRINTED:
        sys.exit(f"the README shows\n{PRINTED}but its program printed\n{output}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        main(sys.argv[1], sys.argv[2:] == ["compiled"])
