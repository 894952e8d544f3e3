# One line to a unit; test/meson.build lists the settings.
units += {'series': {}}
units += {'chebyshev': {}}
units += {'chebyshev_resolution': {}}
units += {'new_type': {}}
