# One line to a unit; test/meson.build lists the settings.
units += {'inverse_operators': {}}
units += {'shooting': {}}
