# One line to a unit; test/meson.build lists the settings.
units += {'random_graphs': {'tuned': true}}
units += {'high_orders': {'slow': true}}
units += {'freestanding': {'cpp_args': ['-fno-exceptions', '-fno-rtti']}}
units += {'fallback': {}}
units += {'random_partitions': {'tuned': true, 'cpp_args': ['-ffp-contract=off']}}
