project('consumer', 'cpp', default_options: ['cpp_std=c++20', 'debug=false'])

executable('first', 'first.cpp', dependencies: dependency('adomian'))
