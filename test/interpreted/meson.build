# One line to a unit; test/meson.build lists the settings.
units += {'engine': {'tuned': true}}
