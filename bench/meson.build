google_benchmark = dependency('benchmark')
benchmark_main = cpp.find_library('benchmark_main')
heyoka = dependency('heyoka', method: 'cmake', modules: ['heyoka::heyoka'], required: false, include_type: 'system')
if heyoka.found()  # clang 19 refuses a header of Boost 1.74 that it includes
  heyoka = declare_dependency(dependencies: heyoka,
    compile_args: cpp.get_supported_arguments('-Wno-enum-constexpr-conversion'))
endif
# Its pkg-config file asks for a Boost library that its package does not bring.
adolc = cpp.find_library('adolc', has_headers: ['adolc/adolc.h'], required: false)

optional = {'ADOLC': adolc, 'HEYOKA': heyoka, 'OPENMP': openmp}

# Each program is name.cpp, and need not have a main(). The settings are
#   with   optional libraries; ADOMIAN_BENCH_ADOLC and so on are defined for those that are found
#   sizes  one program for each, with ADOMIAN_BENCH_SIZE defined
#   source, flags  for another build of a program
#   plain  true for -O2 and no other flag
programs = {
  'overhead': {'sizes': [4, 10, 20]},
  'peers': {'with': ['ADOLC']},
  'partition': {},
  'sizes': {},
  'grid': {'with': ['OPENMP']},
  'grid_avx2': {'source': 'grid', 'flags': cpp.get_supported_arguments('-mno-avx512f')},
  'ode': {'with': ['HEYOKA']},
  'ode_plain': {'source': 'ode', 'with': ['HEYOKA'], 'plain': true},
  'systems': {'with': ['HEYOKA']},
  'sensitivities': {'with': ['HEYOKA']},
  'growth': {},
  'fractional': {},
  'ensemble': {'with': ['HEYOKA']},
  'accuracy': {'flags': '-ffp-contract=off'},
}

foreach name, settings : programs
  plain = settings.get('plain', false)
  flags = [plain ? [] : ['-march=native', '-ffp-contract=fast'], '-Wno-psabi', settings.get('flags', [])]
  libraries = []
  foreach key : settings.get('with', [])
    if optional[key].found()
      flags += '-DADOMIAN_BENCH_' + key
      libraries += optional[key]
    endif
  endforeach
  foreach size : settings.get('sizes', [0])
    full_name = size == 0 ? name : '@0@_@1@'.format(name, size)
    program = executable(full_name, settings.get('source', name) + '.cpp',
      cpp_args: [flags, '-DADOMIAN_BENCH_SIZE=@0@'.format(size)],
      override_options: ['optimization=' + (plain ? '2' : '3'), 'b_ndebug=true'],
      dependencies: [adomian_dep, benchmark_main, google_benchmark, dependency('threads'), libraries])
    benchmark(full_name, program, timeout: 0)
  endforeach
endforeach
