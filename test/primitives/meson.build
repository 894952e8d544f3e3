# One line to a unit; ../meson.build lists the settings.
units += {'rach': {}}
units += {'batches': {'dependencies': [xsimd]}}
units += {'hard_inputs': {}}
