# One line to a unit; test/meson.build lists the settings.
units += {'constant_expressions': {}}
units += {'functions': {'tuned': true}}
units += {'other_numbers': {}}
units += {'operators': {}}
units += {'piecewise': {}}
units += {'piecewise_numbers': {}}
units += {'tables': {}}
units += {'special': {}}
units += {'user_rules': {}}
