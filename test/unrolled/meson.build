# One line to a unit; test/meson.build lists the settings.
units += {'plan': {}}
units += {'object_code': {'cpp_args': ['-O2'], 'driver': 'object_code.py'}}
