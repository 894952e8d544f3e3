# The optional dependencies of tests, examples and benchmarks.
xsimd = dependency('xsimd', required: false, include_type: 'system')
eigen = dependency('eigen3', required: false, include_type: 'system')
mpfr = dependency('mpfr', required: false, include_type: 'system')
ginac = dependency('ginac', required: false, include_type: 'system')
# Meson 1.0 does not recognise the OpenMP of clang 19.
openmp = dependency('', required: false)
if cpp.links('#include <omp.h>\nint main() { return omp_get_thread_num(); }', args: '-fopenmp', name: 'OpenMP')
  openmp = declare_dependency(compile_args: '-fopenmp', link_args: '-fopenmp')
endif
pdflatex = find_program('pdflatex', required: false)
foreach candidate : ['python3', '/usr/bin/python3']
  sympy = import('python').find_installation(candidate, modules: ['sympy'], required: false)
  if sympy.found()
    break
  endif
endforeach

gtest = dependency('gtest', main: true, required: get_option('tests'))
if not gtest.found()
  subdir_done()
endif

skip = ['-c', 'import sys; print("an optional dependency is missing"); sys.exit(77)']

# Meson precompiles a header for each target, which gains nothing with one unit to a target.
precompiled = declare_dependency()
if get_option('precompile')
  flags = ['-std=' + get_option('cpp_std'), '-O' + get_option('optimization'), get_option('cpp_args'),
           '-D_FILE_OFFSET_BITS=64', '-DGTEST_HAS_PTHREAD=1', '-pthread', '-fPIC', '-Wpedantic']
  flags += get_option('debug') ? ['-g'] : []
  flags += get_option('b_sanitize') == 'none' ? [] : ['-fsanitize=' + get_option('b_sanitize')]
  header = configure_file(input: 'tools/precompiled.hpp', output: 'precompiled.hpp', copy: true)
  image = custom_target(input: header, output: 'precompiled.hpp.gch', depfile: 'precompiled.d',
    command: [cpp.cmd_array(), flags, '-x', 'c++-header', '@INPUT@', '-o', '@OUTPUT@', '-MD', '-MF', '@DEPFILE@'])
  precompiled = declare_dependency(sources: image,
    compile_args: ['-pthread', '-fPIC', '-include' + meson.current_build_dir() / 'precompiled.hpp'])
endif

# Each folder lists its units, one program to a .cpp file, as `units += {'name': {settings}}`. The settings are
#   dependencies  optional libraries: xsimd, eigen, mpfr, ginac, openmp
#   needs         optional programs: sympy, pdflatex
#   cpp_args      more compiler flags
#   driver        a Python script in that folder, run with the path of the program in place of the program itself
#   slow          true to run it with the main compiler only
#   tuned         true to run it with the flags of the benchmarks too
# A unit is skipped where something optional is missing. A program with its own main() need not use GoogleTest.
foreach folder : ['combinatorics', 'scalars', 'primitives', 'functions', 'trace', 'unrolled', 'interpreted',
                  'engines', 'calls', 'numbers', 'formulas', 'fourier', 'solvers/acceleration', 'solvers/boundary',
                  'solvers/decomposition', 'solvers/fractional', 'solvers/ode', 'adapters']
  units = {}
  subdir(folder)
  foreach name, unit : units
    suites = [unit.get('slow', false) or 'driver' in unit ? 'slow' : 'unit', folder]
    suites += unit.get('tuned', false) ? ['tuned'] : []
    available = true
    foreach optional : unit.get('dependencies', []) + unit.get('needs', [])
      available = available and optional.found()
    endforeach
    if not available
      test(folder / name, python, args: skip, suite: suites)
      continue
    endif
    program = executable((folder / name).underscorify(), folder / name + '.cpp',
      cpp_args: unit.get('cpp_args', []),
      dependencies: [adomian_dep, gtest, unit.get('dependencies', []),
                     'cpp_args' in unit or 'dependencies' in unit ? [] : precompiled])
    if 'driver' in unit
      test(folder / name, sympy.found() ? sympy : python, args: [files(folder / unit['driver']), program],
        suite: suites, timeout: 300)
    else
      test(folder / name, program, suite: suites, timeout: 300)
    endif
  endforeach
endforeach

# The command with which scripts compile: a user's flags, and every warning an error.
compile_command = [cpp.cmd_array(), get_option('cpp_args'), '-std=' + get_option('cpp_std'),
  '-Wall', '-Wextra', '-Wpedantic', '-Wconversion', '-Wshadow', '-Werror',
  '-I' + meson.project_source_root() / 'include', '-I' + meson.current_source_dir()]
foreach library : [xsimd, eigen, ginac]
  if library.found() and library.type_name() == 'pkgconfig'
    foreach flag : run_command(find_program('pkg-config'), '--cflags-only-I', library.name(), check: true).stdout().split()
      compile_command += ['-isystem', flag.substring(2)]
    endforeach
  endif
endforeach

foreach name : ['compile_fail', 'headers', 'snippets']
  test(name, python, args: [files('tools' / name + '.py'), compile_command],
    suite: ['slow', name], is_parallel: false, timeout: 900)
endforeach

test('install/parents', python, args: files('install/parents.py'), env: {'CXX': ' '.join(cpp.cmd_array())},
  suite: ['slow', 'install'], timeout: 300)
foreach route : ['pkg-config', 'find_package', 'wrap', 'fetch_content']
  test('install/' + route, python, args: [files('install/routes.py'), route], env: {'CXX': ' '.join(cpp.cmd_array())},
    suite: ['slow', 'install'], timeout: 300)
endforeach
