# One line to a unit; test/meson.build lists the settings.
units += {'fourier': {}}
units += {'cancellation': {}}
