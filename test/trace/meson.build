# One line to a unit; ../meson.build lists the settings.
units += {'plan': {}}
units += {'captures': {'tuned': true}}
