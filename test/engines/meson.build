# One line to a unit; ../meson.build lists the settings.
units += {'random_graphs': {'tuned': true}}
units += {'from_data': {'tuned': true}}
units += {'high_orders': {'slow': true}}
units += {'freestanding': {'cpp_args': ['-fno-exceptions', '-fno-rtti']}}
units += {'object_code': {'cpp_args': ['-O2'], 'driver': 'object_code.py'}}
