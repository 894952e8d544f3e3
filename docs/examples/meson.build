# Every program here is an example and a test. One that names an optional library is built with it.
sources = run_command(python, '-c', 'import glob, sys; print(*sorted(glob.glob("*.cpp", root_dir=sys.argv[1])))',
  meson.current_source_dir(), check: true).stdout().split()

mpi = dependency('mpich', required: false, include_type: 'system')
mpiexec = find_program('mpiexec.mpich', 'mpiexec.hydra', required: false)
if not mpiexec.found()
  mpi = dependency('', required: false)
endif
# Two ranks are forked on this machine, and talk through shared memory alone.
two_ranks = ['-launcher', 'fork', '-hosts', 'localhost', '-localhost', 'localhost', '-n', '2',
             '-genv', 'UCX_TLS', 'self,sm']

foreach source : sources
  name = fs.stem(source)
  libraries = []
  available = true
  foreach word, library : {'xsimd': xsimd, 'Eigen': eigen, 'OpenMP': openmp, '<mpi.h>': mpi}
    if fs.read(source).contains(word)
      libraries += library
      available = available and library.found()
    endif
  endforeach
  if available
    program = executable(name, source, dependencies: [library_dep, libraries],
      override_options: ['optimization=2'], build_by_default: false)
  endif
  if not gtest.found()
    continue
  endif
  command = [python, skip]
  if available
    command = fs.read(source).contains('<mpi.h>') ? [mpiexec, [two_ranks, program]] : [program, []]
  endif
  test('examples' / name, command[0], args: command[1], suite: ['slow', 'examples'], timeout: 120)
endforeach
