# One line to a unit; test/meson.build lists the settings.
units += {'partitions': {}}
units += {'rational': {}}
