# One line to a unit; test/meson.build lists the settings.
units += {'polynomials': {}}
units += {'stream': {'tuned': true}}
units += {'workspace': {'alone': true}}  # it replaces operator new
units += {'grid': {'tuned': true, 'dependencies': [openmp]}}
units += {'sequences': {}}
units += {'globals': {'cpp_args': ['-Werror=shadow']}}
