# One line to a unit; ../meson.build lists the settings.
units += {'polynomials': {}}
units += {'stream': {}}
units += {'workspace': {}}
units += {'grid': {'dependencies': [openmp]}}
units += {'sequences': {}}
units += {'globals': {'cpp_args': ['-Werror=shadow']}}
