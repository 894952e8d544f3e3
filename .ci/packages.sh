# shellcheck shell=bash disable=SC2034
# The settings and the Debian 12 packages that each task needs. Sourced by ../run and by run.

# The compilers are quicker with huge pages, and g++ with fewer garbage collections.
export GLIBC_TUNABLES=glibc.malloc.hugetlb=1:glibc.malloc.top_pad=67108864
quick_gcc=--param=ggc-min-heapsize=2097152

example_packages=(g++ meson ninja-build pkg-config libboost-dev)
test_packages=("${example_packages[@]}" libgtest-dev cmake git)
bench_packages=("${example_packages[@]}" libbenchmark-dev libadolc-dev libxsimd-dev libeigen3-dev)
docs_packages=(mkdocs mkdocs-material python3-pymdownx python3-pygments)
mpi_packages=(mpich libmpich-dev)
ci_packages=(
  "${docs_packages[@]}" "${mpi_packages[@]}" clang-22 clang-tidy-22
  "${test_packages[@]}" "${bench_packages[@]}" googletest python3-sympy libmpfr-dev libginac-dev texlive-latex-base
  clang-14 libclang-rt-14-dev clang-19 libomp-19-dev libc++-19-dev libc++abi-19-dev
  clang-format-19 clang-tidy-19 shellcheck flake8 mypy g++-aarch64-linux-gnu qemu-user
)

as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

update_packages() { as_root apt-get update -qq >&2; }

install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "No apt-get here; assuming that the like of these are installed: $*" >&2
    return
  fi
  local package missing=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  update_packages &&
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >&2
}
