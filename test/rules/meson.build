# One line to a unit; ../meson.build lists the settings.
units += {'rach': {}}
units += {'batches': {'dependencies': [xsimd]}}
units += {'constant_expressions': {}}
units += {'functions': {}}
units += {'hard_inputs': {}}
units += {'other_numbers': {}}
units += {'random_graphs': {}}
