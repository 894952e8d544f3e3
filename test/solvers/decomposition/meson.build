# One line to a unit; test/meson.build lists the settings.
units += {'decompose': {}}
units += {'verdicts': {}}
units += {'pde_series': {}}
units += {'pde_chebyshev': {}}
