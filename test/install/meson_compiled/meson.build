project('consumer', 'cpp', default_options: ['cpp_std=c++20', 'debug=false'])

# The program links only if the compiled part gets this flag too.
add_project_arguments('-fno-exceptions', language: 'cpp')

executable('first', 'first.cpp', dependencies: dependency('adomian-compiled'))
