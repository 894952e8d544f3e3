project('adomian', 'cpp',
  version: '0.3.0',
  license: 'BSL-1.0',
  meson_version: '>=1.0.1',
  default_options: ['cpp_std=c++20', 'warning_level=3', 'pkgconfig.relocatable=true'])

boost = dependency('boost', version: '>=1.74', include_type: 'system')
adomian_dep = declare_dependency(include_directories: 'include', dependencies: boost)
meson.override_dependency('adomian', adomian_dep)

# A source and not a library, so that it is built with exactly the flags of the target that uses it.
adomian_compiled_dep = declare_dependency(sources: files('include/adomian/src.cpp'),
  compile_args: '-DADOMIAN_SEPARATE_COMPILATION', dependencies: adomian_dep)
meson.override_dependency('adomian-compiled', adomian_compiled_dep)

if meson.is_subproject()
  subdir_done()
endif

cpp = meson.get_compiler('cpp')
fs = import('fs')
python = find_program('python3')
add_project_arguments('-Wconversion', '-Wshadow', language: 'cpp')

install_subdir('include/adomian', install_dir: get_option('includedir'))

import('pkgconfig').generate(
  name: 'adomian',
  description: 'Adomian polynomials of any callable, generated at compile time',
  install_dir: get_option('datadir') / 'pkgconfig')

package_dir = get_option('datadir') / 'cmake' / 'adomian'
include_from_package = run_command(python, '-c', 'import os, sys; print(os.path.relpath(*sys.argv[1:]))',
  get_option('prefix') / get_option('includedir'), get_option('prefix') / package_dir, check: true).stdout().strip()
foreach name : ['adomian-config.cmake', 'adomian-config-version.cmake']
  configure_file(input: name + '.in', output: name, install_dir: package_dir,
    configuration: {'version': meson.project_version(), 'include_from_package': include_from_package})
endforeach
install_data('adomian-boost.cmake', install_dir: package_dir)

# What the tests and examples use. They share their flags, so they can share one build of the compiled part.
# Under the sanitizers the solvers' tests spend most of their time in it, so there it is optimised.
compiled_part = static_library('compiled', dependencies: adomian_compiled_dep, build_by_default: false,
  override_options: get_option('b_sanitize') == 'none' ? [] : ['optimization=1'])
library_dep = adomian_dep
if get_option('compiled')
  library_dep = declare_dependency(link_with: compiled_part,
    compile_args: '-DADOMIAN_SEPARATE_COMPILATION', dependencies: adomian_dep)
endif

subdir('test')
subdir('docs')
if get_option('benchmarks')
  subdir('bench')
endif
