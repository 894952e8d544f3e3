google_benchmark = dependency('benchmark')
benchmark_main = cpp.find_library('benchmark_main')
heyoka = dependency('heyoka', method: 'cmake', modules: ['heyoka::heyoka'], required: false, include_type: 'system')
# Its pkg-config file asks for a Boost library that its package does not bring.
adolc = cpp.find_library('adolc', has_headers: ['adolc/adolc.h'], required: false)

optional = {'ADOLC': adolc, 'EIGEN': eigen, 'HEYOKA': heyoka, 'OPENMP': openmp, 'XSIMD': xsimd}

# One line to a program: `programs += {'name': ['ADOLC', ...]}` builds name.cpp with those of the listed libraries
# that are found, and defines ADOMIAN_BENCH_ADOLC and so on for them. A program need not have a main().
programs = {}

foreach name, wanted : programs
  flags = ['-march=native', '-ffp-contract=fast', '-Wno-psabi']
  libraries = []
  foreach key : wanted
    if optional[key].found()
      flags += '-DADOMIAN_BENCH_' + key
      libraries += optional[key]
    endif
  endforeach
  program = executable(name, name + '.cpp', cpp_args: flags, override_options: ['optimization=3', 'b_ndebug=true'],
    dependencies: [adomian_dep, benchmark_main, google_benchmark, dependency('threads'), libraries])
  benchmark(name, program, timeout: 0)
endforeach
