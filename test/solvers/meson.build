# One line to a unit; ../meson.build lists the settings.
units += {'decompose': {}}
units += {'verdicts': {}}
units += {'pde_series': {}}
units += {'pde_chebyshev': {}}
units += {'caputo': {}}
units += {'pade': {}}
units += {'wynn': {}}
units += {'integrate': {}}
units += {'events': {}}
units += {'ensemble': {'dependencies': [openmp]}}
units += {'switches': {}}
