# One line to a unit; test/meson.build lists the settings.
units += {'rach': {}}
units += {'batches': {'dependencies': [xsimd]}}
units += {'hard_inputs': {}}
