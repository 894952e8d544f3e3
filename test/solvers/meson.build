# One line to a unit; ../meson.build lists the settings.
units += {'decompose': {}}
units += {'verdicts': {}}
units += {'pde_series': {}}
units += {'pde_chebyshev': {}}
units += {'caputo': {}}
units += {'pade': {}}
units += {'wynn': {}}
units += {'integrate': {'tuned': true}}
units += {'events': {'tuned': true}}
units += {'ensemble': {'tuned': true, 'dependencies': [openmp]}}
units += {'switches': {'tuned': true}}
