# One line to a unit; test/meson.build lists the settings.
units += {'caputo': {}}
units += {'integrate_caputo': {}}
