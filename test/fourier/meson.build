# One line to a unit; ../meson.build lists the settings.
units += {'fourier': {}}
units += {'cancellation': {}}
