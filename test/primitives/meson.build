# One line to a unit; ../meson.build lists the settings.
units += {'rach': {}}
units += {'batches': {'tuned': true, 'dependencies': [xsimd]}}
units += {'hard_inputs': {'tuned': true}}
