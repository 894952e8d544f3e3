# shellcheck shell=bash disable=SC2034
# The Debian 12 packages that each task needs. Sourced by ../run and by run.

example_packages=(g++ meson ninja-build pkg-config libboost-dev)
test_packages=("${example_packages[@]}" libgtest-dev cmake git)
bench_packages=("${example_packages[@]}" libbenchmark-dev libadolc-dev libxsimd-dev libeigen3-dev)
ci_packages=(
  "${test_packages[@]}" "${bench_packages[@]}" googletest python3-sympy libmpfr-dev libginac-dev texlive-latex-base
  clang-14 clang-19 libclang-rt-19-dev libomp-19-dev libc++-19-dev libc++abi-19-dev
  clang-format-19 clang-tidy-19 shellcheck flake8 mypy g++-aarch64-linux-gnu qemu-user
)

install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "No apt-get here; assuming that the like of these are installed: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >&2
}
