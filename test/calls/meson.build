# One line to a unit; ../meson.build lists the settings.
units += {'polynomials': {'tuned': true}}
units += {'stream': {'tuned': true}}
units += {'workspace': {'tuned': true}}
units += {'grid': {'tuned': true, 'dependencies': [openmp]}}
units += {'sequences': {}}
units += {'globals': {'cpp_args': ['-Werror=shadow']}}
