# One line to a unit; ../meson.build lists the settings.
units += {'series': {}}
units += {'chebyshev': {}}
units += {'chebyshev_resolution': {}}
