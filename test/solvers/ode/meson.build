# One line to a unit; test/meson.build lists the settings.
units += {'integrate': {'tuned': true}}
units += {'events': {}}
units += {'ensemble': {'tuned': true, 'dependencies': [openmp]}}
units += {'event_rounding': {'tuned': true, 'cpp_args': get_option('optimization') == '0' ? ['-O1'] : []}}
units += {'hard_models': {'tuned': true}}
units += {'switches': {}}
units += {'precisions': {'slow': true, 'dependencies': [mpfr]}}
units += {'states': {}}
units += {'parameters': {}}
units += {'sensitivities': {'tuned': true}}
