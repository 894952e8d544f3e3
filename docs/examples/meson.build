# Every program here is an example and a test. One that names an optional library is built with it.
fs = import('fs')
sources = run_command(python, '-c', 'import glob, sys; print(*sorted(glob.glob("*.cpp", root_dir=sys.argv[1])))',
  meson.current_source_dir(), check: true).stdout().split()

foreach source : sources
  name = fs.stem(source)
  libraries = []
  available = true
  foreach word, library : {'xsimd': xsimd, 'Eigen': eigen, 'OpenMP': openmp}
    if fs.read(source).contains(word)
      libraries += library
      available = available and library.found()
    endif
  endforeach
  if available
    program = executable(name, source, dependencies: [adomian_dep, libraries],
      override_options: ['optimization=2'], build_by_default: false)
  endif
  if gtest.found()
    test('examples' / name, available ? program : python, args: available ? [] : skip,
      suite: ['slow', 'examples'], timeout: 120)
  endif
endforeach
