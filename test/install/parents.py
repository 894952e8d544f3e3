"""Tries the CMake files in projects that ask more of them than routes.py does. Arguments may name some cases."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from routes import ROOT, require, run

VERSION = re.findall(r"\bversion: '([\d.]+)'", (ROOT / "meson.build").read_text())[0]
SUBDIRECTORY = f'add_subdirectory("{ROOT}" adomian)\n'
PACKAGE = "find_package(adomian REQUIRED)\n"
SOURCE = "#include <adomian/support/utility.hpp>\n#include <boost/version.hpp>\n"


def project(body: str, *settings: str, source: str = "", languages: str = "CXX") -> list[str]:
    """Writes a project in a new folder, and returns the command that configures it. Its last word is the build."""
    folder = Path(tempfile.mkdtemp(dir=".")).resolve()
    (folder / "CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.19)\nproject(parent LANGUAGES {languages})\n{body}")
    (folder / "unit.cpp").write_text(SOURCE + source)
    return ["cmake", "-GNinja", "-Werror=dev", f"-DCMAKE_PREFIX_PATH={Path('prefix').resolve()}", *settings,
            "-S", str(folder), "-B", str(folder / "build")]


def build(body: str, *settings: str, source: str = "", link: str = "adomian::adomian", then: str = "") -> str:
    command = project(f"{body}add_library(unit OBJECT unit.cpp)\ntarget_link_libraries(unit PUBLIC {link})\n{then}",
                      *settings, source=source)
    run(*command)
    run("cmake", "--build", command[-1])
    return command[-1]


def other_boost(version: int) -> Path:
    """Headers without a CMake package, as an unpacked Boost is."""
    folder = Path(f"boost{version}").resolve()
    (folder / "boost").mkdir(parents=True, exist_ok=True)
    (folder / "boost/version.hpp").write_text(f"#define BOOST_VERSION {version}\n")
    return folder


def export_set() -> None:
    """A parent exports a library that links adomian, and its own users then get adomian with it."""
    parent = build(SUBDIRECTORY, then="install(TARGETS unit EXPORT parent)\nexport(EXPORT parent)\n"
                   "install(EXPORT parent NAMESPACE parent:: DESTINATION share)\n")
    run("cmake", "--install", parent, "--prefix", "bundle")
    bundle = Path("bundle").rename("moved").resolve()
    build(f'find_package(adomian {VERSION} EXACT REQUIRED)\ninclude("{bundle}/share/parent.cmake")\n',
          f"-DCMAKE_PREFIX_PATH={bundle}", link="parent::unit")


def plans_the_compiled_part(body: str, link: str, *settings: str, languages: str = "CXX") -> None:
    """Configures a target that links `link`, which must then compile src.cpp with its own flags."""
    command = project(f"{body}add_library(unit SHARED unit.cpp)\ntarget_link_libraries(unit PRIVATE {link})\n"
                      "target_compile_options(unit PRIVATE -fno-rtti)\n", *settings, languages=languages)
    run(*command)
    steps = re.findall(r".*/src\.cpp$", run("ninja", "-C", command[-1], "-t", "commands"), re.MULTILINE)
    if len(steps) != 1 or not {"-fno-rtti", "-fPIC", "-DADOMIAN_SEPARATE_COMPILATION"} <= set(steps[0].split()):
        sys.exit(f"the compiled part would be built by {steps}")


def exported_compiled_part() -> None:
    parent = project(f"{SUBDIRECTORY}add_library(models INTERFACE)\n"
                     "target_link_libraries(models INTERFACE adomian::compiled)\n"
                     "install(TARGETS models EXPORT parent)\nexport(EXPORT parent)\n"
                     "install(EXPORT parent NAMESPACE parent:: DESTINATION share)\n")
    run(*parent)
    run("cmake", "--install", parent[-1], "--prefix", "with_models")
    bundle = Path("with_models").rename("moved_with_models").resolve()
    plans_the_compiled_part(f'{PACKAGE}include("{bundle}/share/parent.cmake")\n', "parent::models",
                            f"-DCMAKE_PREFIX_PATH={bundle}")


def shared_compiled_part() -> None:
    """The manual's way to build it once for several targets."""
    manual = (ROOT / "docs/install.md").read_text()
    recipe = re.findall(r"add_library\(adomian_once.*?COMPILATION\)\n", manual, re.DOTALL)
    plans_the_compiled_part(PACKAGE + recipe[0], "adomian_once", "-DCMAKE_CXX_FLAGS=-fno-rtti -fPIC")


def late_language() -> None:
    """The package can be found before C++ is enabled, and by a project that never enables it."""
    run(*project(PACKAGE, languages="NONE"))
    plans_the_compiled_part(f"{PACKAGE}enable_language(CXX)\n", "adomian::compiled", languages="NONE")


def no_install() -> None:
    run("cmake", "--install", build(SUBDIRECTORY, "-DADOMIAN_INSTALL=OFF"), "--prefix", "nothing")
    if Path("nothing").exists():
        sys.exit("something was installed")


def parents_boost() -> None:
    """The parent's Boost::headers is the one used, whether it is imported or a target of the parent's build."""
    imported = "add_library(Boost::headers INTERFACE IMPORTED)\n", "Boost::headers"
    built = "add_library(ours INTERFACE)\nadd_library(Boost::headers ALIAS ours)\n", "ours"
    # In a Boost that is itself a subdirectory, Boost::headers is empty and each library has a target.
    modular = built[0] + "add_library(mp11 INTERFACE)\nadd_library(Boost::mp11 ALIAS mp11)\n", "mp11"
    for route in SUBDIRECTORY, PACKAGE:
        for targets, name in imported, built, modular:
            build(f'{targets}target_include_directories({name} INTERFACE "{other_boost(109900)}")\n{route}',
                  source="static_assert(BOOST_VERSION == 109900);\n")


def unpacked_boost() -> None:
    """BOOST_ROOT is followed, and a Boost that is too old is refused."""
    for route in SUBDIRECTORY, PACKAGE:
        build(route, "-DBoost_NO_BOOST_CMAKE=ON", f"-DBOOST_ROOT={other_boost(109900)}",
              source="static_assert(BOOST_VERSION == 109900);\n")
        result = subprocess.run(project(route, "-DBoost_NO_BOOST_CMAKE=ON", f"-DBOOST_ROOT={other_boost(107300)}"),
                                capture_output=True, text=True)
        if result.returncode == 0 or "1.74" not in result.stderr:
            sys.exit(f"Boost 1.73 was not refused by name\n{result.stderr}")


def without_find_boost() -> None:
    """From CMake 3.30 on, loading the module FindBoost draws a warning from policy CMP0167. Here it is an error."""
    Path("FindBoost.cmake").write_text('message(FATAL_ERROR "FindBoost was loaded")\n')
    for route in SUBDIRECTORY, PACKAGE:
        build(route, f"-DCMAKE_MODULE_PATH={Path.cwd()}")


def versions() -> None:
    accepted = ["0.1", "0.1.0", VERSION, f"{VERSION} EXACT", "0.1...<99", f"0.1...{VERSION}", f"{VERSION}...99"]
    refused = ["0.0.1...<0.1", "0.0.1...0.1", f"0.1...<{VERSION}", "0.1 EXACT", "99", "98...99"]
    run(*project("".join(
        f"unset(adomian_DIR CACHE)\nfind_package(adomian {request} QUIET)\n"
        f'if({"NOT" if request in accepted else ""} adomian_FOUND)\n'
        f'  message(SEND_ERROR "wrong answer to {request}")\nendif()\n' for request in accepted + refused)))


if __name__ == "__main__":
    require("cmake")
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        run("meson", "setup", "-Dtests=disabled", f"--prefix={Path('prefix').resolve()}", "staging", ROOT)
        run("meson", "install", "-C", "staging")
        for case in [export_set, exported_compiled_part, shared_compiled_part, late_language, no_install, parents_boost,
                     unpacked_boost, without_find_boost, versions]:
            if case.__name__ in sys.argv[1:] or not sys.argv[1:]:
                print(case.__name__, flush=True)
                case()
