# The optional dependencies of tests, examples and benchmarks.
xsimd = dependency('xsimd', required: false, include_type: 'system')
eigen = dependency('eigen3', required: false, include_type: 'system')
mpfr = dependency('mpfr', required: false, include_type: 'system')
ginac = dependency('ginac', required: false, include_type: 'system')
# Meson 1.0 does not recognise the OpenMP of clang 19. Nothing here needs <omp.h>.
openmp = dependency('', required: false)
if cpp.links('int main() {\n#pragma omp parallel\n{}\n}', args: '-fopenmp', name: 'OpenMP')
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

# With -Dmerge, the units of these folders become one program each, and share what they instantiate.
programs = {
  'functions': ['combinatorics', 'scalars', 'primitives', 'functions'],
  'engines': ['trace', 'unrolled', 'interpreted', 'engines', 'calls'],
  'ode': ['solvers/ode'],
  'series': ['numbers', 'solvers/acceleration', 'solvers/boundary', 'solvers/decomposition', 'solvers/fractional'],
  'adapters': ['adapters'],
  'formulas': ['formulas', 'fourier'],
}
# This one stays header-only with -Dcompiled, so that one build tests both ways of using the library.
header_only_program = 'engines'

# Each folder lists its .cpp files as `units += {'name': {settings}}`. The settings are
#   dependencies  optional libraries: xsimd, eigen, mpfr, ginac, openmp
#   needs         optional programs: sympy, pdflatex
#   cpp_args      more compiler flags
#   driver        a Python script in that folder, run with the path of the program in place of the program itself
#   alone         true never to merge it, as `cpp_args` and `driver` imply
#   slow          true to run it with the main compiler only
#   tuned         true to run it with the flags of the benchmarks too
# A unit is skipped where something optional is missing. One that is merged keeps its names in an unnamed namespace.
# One that is not may have its own main(), and need not use GoogleTest.
merge = get_option('merge')
merged_sources = []
unit_programs = []
foreach program_name, folders : programs
  library = program_name == header_only_program ? adomian_dep : library_dep
  suites_of_merged = {}
  sources = []
  dependencies = []
  foreach folder : folders
    units = {}
    subdir(folder)
    foreach name, unit : units
      suites = [unit.get('slow', false) or 'driver' in unit ? 'slow' : 'unit'] + folder.split('/')
      suites += unit.get('tuned', false) ? ['tuned'] : []
      if merge == 'tuned' and 'tuned' not in suites
        continue
      endif
      available = true
      foreach optional : unit.get('dependencies', []) + unit.get('needs', [])
        available = available and optional.found()
      endforeach
      if not available
        test(folder / name, python, args: skip, suite: suites)
        continue
      endif
      if merge != 'none' and not unit.get('alone', 'cpp_args' in unit or 'driver' in unit)
        suites_of_merged += {folder / name: suites}
        sources += files(folder / name + '.cpp')
        dependencies += unit.get('dependencies', [])
        continue
      endif
      program = executable((folder / name).underscorify(), folder / name + '.cpp',
        cpp_args: unit.get('cpp_args', []),
        dependencies: [library, gtest, unit.get('dependencies', []),
                       'cpp_args' in unit or 'dependencies' in unit ? [] : precompiled])
      unit_programs += program
      if 'driver' in unit
        test(folder / name, sympy.found() ? sympy : python, args: [files(folder / unit['driver']), program],
          suite: suites, timeout: 600)
      else
        test(folder / name, program, suite: suites, timeout: 600)
      endif
    endforeach
  endforeach

  if sources.length() > 0
    source = custom_target(input: [sources, 'tools/run_unit.cpp'], output: 'merged_' + program_name + '.cpp',
      command: [python, files('tools/merge.py'), '@OUTPUT@', '@INPUT@'])
    merged_sources += source
    program = executable('merged_' + program_name, source, dependencies: [library, gtest, dependencies])
    unit_programs += program
    foreach name, suites : suites_of_merged
      test(name, program, args: 'test' / name + '.cpp', suite: suites, timeout: 600)
    endforeach
  endif
endforeach
alias_target('units', unit_programs)
if merge != 'none'
  alias_target('merged_sources', merged_sources)
endif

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

foreach script : ['tools/snippets.py', 'tools/compile_fail.py', 'tools/headers.py', 'builds/compiled_part.py']
  name = fs.stem(script)
  linked = name == 'compiled_part' or (name == 'snippets' and get_option('compiled'))
  # Meson would have malloc fill each block, which only slows the compiler that these scripts run.
  variables = {'MALLOC_PERTURB_': '0', 'COMPILED_PART': linked ? compiled_part.full_path() : ''}
  test(name, python, args: [files(script), compile_command], suite: ['slow', name], priority: 1, timeout: 1200,
    depends: linked ? compiled_part : [], env: variables)
endforeach

test('install/parents', python, args: files('install/parents.py'), env: {'CXX': ' '.join(cpp.cmd_array())},
  suite: ['slow', 'install'], timeout: 300)
foreach route : ['pkg-config', 'find_package', 'wrap', 'fetch_content']
  test('install/' + route, python, args: [files('install/routes.py'), route], env: {'CXX': ' '.join(cpp.cmd_array())},
    suite: ['slow', 'install'], timeout: 300)
endforeach
