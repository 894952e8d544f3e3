# One line to a unit; ../meson.build lists the settings.
units += {'polynomials': {}}
units += {'stream': {}}
units += {'high_orders': {'slow': true}}
units += {'freestanding': {'cpp_args': ['-fno-exceptions', '-fno-rtti']}}
units += {'object_code': {'cpp_args': ['-O2'], 'driver': 'object_code.py'}}
units += {'workspace': {}}
units += {'grid': {'dependencies': [openmp]}}
units += {'series': {}}
units += {'sequences': {}}
units += {'symbolic': {}}
units += {'symbolic_recursive': {}}
units += {'symbolic_text': {'driver': 'symbolic_text.py', 'needs': [sympy, pdflatex]}}
units += {'paper': {}}
units += {'fourier': {}}
units += {'operators': {}}
units += {'globals': {'cpp_args': ['-Werror=shadow']}}
