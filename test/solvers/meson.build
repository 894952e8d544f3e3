# One line to a unit; ../meson.build lists the settings.
units += {'decompose': {}}
units += {'pade': {}}
units += {'wynn': {}}
units += {'integrate': {}}
units += {'events': {}}
units += {'ensemble': {'dependencies': [openmp]}}
