# One line to a unit; test/meson.build lists the settings.
units += {'rach': {}}
units += {'hard_inputs': {}}
